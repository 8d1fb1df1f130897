"""What a study found, as tables."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from satpy.arrays import Array
from satpy.studies.measures import Detected, as_columns, leader_measures, overlap_measures, power
from satpy.studies.readings import ByCriteria
from satpy.studies.trials import Trials

MAP_MEASURES = ("power", "tc_a", "tc_c", "auc_ep")
_SIZE_MEASURES = ["sensitivity", "ppv", "misclassification"]


def detected(counts: Array) -> Detected:
    return Detected(counts[..., 0], counts[..., 1])


def _trial_table(trials: Trials, records: Array) -> pd.DataFrame:
    names, flat = trials.setup.layout.locations.names, records.ravel()
    table = {
        "data_set": flat["number"] % trials.datasets,
        "statistic": flat["statistic"],
        "p_value": flat["p_value"],
        "centre": np.append(names.astype(object), np.array([None]))[flat["central"]],
        "true_positives": flat["leading"][:, 0],
        "false_positives": flat["leading"][:, 1],
    }
    return pd.DataFrame(table)


@dataclass(frozen=True, eq=False, repr=False)
class PerformanceMap:
    """How well a cluster is found at each location."""

    _trials: Trials
    _records: Array

    @cached_property
    def table(self) -> pd.DataFrame:
        """A row for each location: power, tc_a, tc_c and auc_ep, and their errors as *_se."""
        leading, size = detected(self._records["leading"]), self._trials.truths[0].size
        measures = {"power": power(leading)} | leader_measures(leading, size)
        names = self._trials.setup.layout.locations.names
        return pd.DataFrame({"location": names} | as_columns(measures))

    @cached_property
    def trials(self) -> pd.DataFrame:
        """A row for each data set of each location: its most likely cluster's statistic and
        p-value and, if that is significant, its centre and its true and false locations."""
        table = _trial_table(self._trials, self._records)
        table.insert(0, "location", self.table["location"].repeat(self._trials.datasets).array)
        return table

    def plot(self, measure: str | None = None, *, ax: Any = None) -> Any:
        """Colour the locations by one measure, or by all four. Returns matplotlib's axes."""
        from satpy.studies.plots import plot_measures

        return plot_measures(self._trials.setup.layout.locations, self.table, measure, ax)

    def __repr__(self) -> str:
        spread = self.table[list(MAP_MEASURES)].quantile([0, 0.25, 0.5, 0.75, 1]).T
        spread.columns = pd.Index(["lowest", "25%", "median", "75%", "highest"])
        return (
            f"A cluster of {self._trials.truths[0].size} at each of {len(self.table):,} locations, "
            f"{self._trials.datasets:,} data sets each\n\n{spread.to_string(float_format='%.3f')}"
        )


@dataclass(frozen=True, eq=False, repr=False)
class SizeStudy:
    """Which reported size each criterion chooses, and how accurate the clusters are then."""

    _trials: Trials
    _reader: ByCriteria
    _records: Array

    def _measures(self, counts: Array) -> dict[str, Any]:
        truth = self._trials.truths[0]
        measures = overlap_measures(detected(counts), truth.size, truth.location_count)
        return {"frequency": int(counts.any(axis=1).sum())} | as_columns(measures)

    @cached_property
    def by_size(self) -> pd.DataFrame:
        """A row for each criterion and size: in how many data sets it was chosen (frequency), and
        their sensitivity, ppv and misclassification, with the errors as *_se."""
        sizes, found = self._records["sizes"], self._records["found"]
        return pd.DataFrame(
            {"criterion": name, "size": size} | self._measures(found[sizes[:, i] == size, i])
            for i, name in enumerate(self._reader.criteria)
            for size in self._reader.sizes
        )

    @cached_property
    def overall(self) -> pd.DataFrame:
        """The same over all sizes, with the power. The last row is for the default size."""
        found = self._records["found"].swapaxes(0, 1)
        rows = [as_columns({"power": power(detected(e))}) | self._measures(e) for e in found]
        return pd.DataFrame(rows, pd.Index(self._reader.names, name="criterion"))

    @cached_property
    def table(self) -> pd.DataFrame:
        """As the papers print it: criteria and measures by sizes, overall and default."""
        rows, blocks = ["frequency", *_SIZE_MEASURES], {}
        for name, own in self.by_size.groupby("criterion", sort=False):
            block = own.set_index("size")[rows].T.rename(columns="{:g}%".format)
            totals = self.overall[rows].T
            blocks[name] = block.assign(overall=totals[name], default=totals["default"])
        return pd.concat(blocks, names=["criterion", "measure"]).rename_axis(columns=None)

    @cached_property
    def trials(self) -> pd.DataFrame:
        """A row for each data set: its most likely cluster, and each criterion's size."""
        chosen = dict(zip(self._reader.criteria, self._records["sizes"].T, strict=False))
        return _trial_table(self._trials, self._records).assign(**chosen)

    def __repr__(self) -> str:
        default = self.overall.loc["default"]
        ppv = self.table[self.table.index.get_level_values("measure") == "ppv"]
        ever_chosen = self.table[ppv.dropna(axis=1, how="all").columns]
        heading = (
            f"{self._trials.datasets:,} data sets; power {default['power']:.3f} "
            f"(standard error {default['power_se']:.3f})"
        )
        parts = [heading] if ever_chosen.empty else [heading, _as_text(ever_chosen)]
        if self._reader.adjacency:
            parts.append(f"Touching locations, for mchs_p: {self._reader.adjacency.source}.")
        return "\n\n".join(parts)


def _as_text(table: pd.DataFrame) -> str:
    def cells(measure: str, values: Array) -> list[str]:
        form = "{:.0f}" if measure == "frequency" else "{:.3f}"
        return ["-" if np.isnan(each) else form.format(each) for each in values]

    rows = [cells(key[1], row) for key, row in zip(table.index, table.to_numpy(), strict=True)]
    return pd.DataFrame(rows, table.index.set_names([None, None]), table.columns).to_string()

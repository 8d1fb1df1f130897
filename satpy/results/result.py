"""What a scan found."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import pandas as pd

from satpy.analysis import Analysis
from satpy.arrays import Floats
from satpy.checks import columns
from satpy.checks.arguments import check_type
from satpy.engine.runner import Workers
from satpy.results import display, tables
from satpy.rounds import Round
from satpy.simulated import replicate_counts
from satpy.steps.power import Alternative, power_table
from satpy.version import __version__

if TYPE_CHECKING:
    from satpy.selection.choice import SizeChoice

_LEVELS = (0.05, 0.01, 0.001, 0.0001, 0.00001)


class InnerScan(NamedTuple):
    """A drilldown into one cluster."""

    cluster: int
    method: str
    """Either "standard" or "bernoulli"."""
    result: "Result | None"
    failure: str = ""
    """Why there is no result."""


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Result:
    """The clusters of a scan, as tables. docs/python.md lists their columns."""

    rounds: Sequence[Round]
    """What the tables are made from. Its layout is not part of the stable interface."""
    workers: Workers
    drilldowns: Sequence[InnerScan] = ()
    """Each has a result of its own, which may have drilldowns in turn."""
    alternatives: Sequence[Alternative] = ()
    """What `power` is made from. Its layout is not part of the stable interface."""
    version: str = __version__

    @property
    def analysis(self) -> Analysis:
        """The settings."""
        return self.rounds[0].setup.analysis

    @cached_property
    def clusters(self) -> pd.DataFrame:
        """A row for each cluster, the most likely first."""
        return tables.cluster_table(self.rounds)

    @cached_property
    def members(self) -> pd.DataFrame:
        """A row for each location ID in each cluster, from its centre outwards."""
        return tables.member_table(self.rounds)

    @cached_property
    def strata(self) -> pd.DataFrame:
        """Each cluster's figures by data set and by category."""
        return tables.stratum_table(self.rounds)

    @cached_property
    def locations(self) -> pd.DataFrame:
        """A row for each location ID in each data set."""
        return tables.location_table(self.rounds[0])

    @cached_property
    def links(self) -> pd.DataFrame:
        """A row for each link of a `Network` inside each cluster."""
        return tables.link_table(self.rounds)

    @cached_property
    def steps(self) -> pd.DataFrame:
        """A row for each step in each cluster of an isotonic scan."""
        return tables.step_table(self.rounds)

    @cached_property
    def power(self) -> pd.DataFrame:
        """A row for each alternative of a power evaluation, and each level."""
        return power_table(self.alternatives)

    def simulated(self, alternative: int | None = None) -> Iterator[Floats]:
        """The data of each replicate that was run, as kind of count x location x interval.

        They are those of the null hypothesis, or of one `alternative`, counted from 1. Locations
        are in the order of their IDs as text, and the kinds of several data sets follow in turn.
        """
        setup = self.rounds[0].setup
        if alternative is None:
            return replicate_counts(setup.data_sets, setup.source, len(self.replicates))
        columns.check_choice("alternative", alternative, range(1, len(self.alternatives) + 1))
        own = self.alternatives[alternative - 1]
        return replicate_counts(setup.data_sets, own.source, len(own.maxima))

    def line_list(self, data: pd.DataFrame) -> pd.DataFrame:
        """The rows of `data` that lie in each cluster, with its number in the column "cluster".

        `data` has the same columns of IDs and dates as the data that were scanned.
        """
        check_type("data", data, pd.DataFrame)
        return tables.line_list(self.rounds, data)

    @cached_property
    def summary(self) -> pd.DataFrame:
        """A row of totals for each data set."""
        return pd.DataFrame([each.summary() for each in self.rounds[0].setup.data_sets])

    @property
    def replicates(self) -> Floats:
        """The largest statistic of each replicate that was run (in the first round)."""
        return self.rounds[0].null.maxima

    @cached_property
    def critical_values(self) -> pd.DataFrame:
        """The statistic needed at each level. Empty if the replicates stopped early."""
        null = self.rounds[0].null
        levels = _LEVELS if len(null.maxima) and not null.stopped_early else ()
        rows = [
            (level, null.critical_value(level), null.gumbel_critical_value(level))
            for level in levels
        ]
        return pd.DataFrame(rows, columns=["alpha", "monte_carlo", "gumbel"])

    @property
    def gini_coefficients(self) -> pd.Series:
        """By size, if `Reporting(gini=...)` was given."""
        return pd.Series(self.rounds[0].gini_coefficients, name="gini", dtype=float).rename_axis(
            "size"
        )

    @property
    def warnings(self) -> list[str]:
        """The defects of SaTScan that an uncorrected scan repeats."""
        _ = self.clusters, self.members  # some defects are met only in making the tables
        return [defect.value for defect in self.rounds[0].setup.layout.defects.met]

    def select_size(
        self,
        criterion: str = "scic1",
        *,
        sizes: Sequence[float] | None = None,
        alpha: float = 0.05,
        adjacency: Any = None,
    ) -> "SizeChoice":
        """Choose the largest reported size, in percent, without changing the replicates.

        `criterion` is gini, scic1, scic2, elbow, mcs_p or mchs_p. For the last, `adjacency` says
        which locations touch: a mapping from an ID to its neighbours, pairs of IDs, or polygons
        indexed by ID. By default it comes from the data's polygons, or else the Delaunay graph.
        """
        from satpy.selection.choice import select_size

        found = self.rounds[0]
        return select_size(
            found.setup,
            self.workers,
            criterion,
            sizes=sizes,
            alpha=alpha,
            adjacency=adjacency,
            null=found.null,
        )

    def plot(self, kind: str | None = None, *, cluster: int | None = None, ax: Any = None) -> Any:
        """Draw the "map", the "replicates", or observed against expected over "time".

        By default the map, or time if the scan is purely temporal. Time is drawn for the area of
        one `cluster`, by default the first. Returns matplotlib's axes.
        """
        from satpy.plots import plot_result

        return plot_result(self, kind, ax, cluster)

    def to_geojson(self, path: str | Path | None = None) -> dict[str, Any]:
        """The clusters and their members as GeoJSON, which is also written to `path` if given.

        It needs latitudes and longitudes, or a GeoDataFrame with a coordinate reference system.
        """
        from satpy.results.geojson import to_geojson

        return to_geojson(self, path)

    def __repr__(self) -> str:
        return display.result_text(self)

    def _repr_html_(self) -> str:
        return display.result_html(self)

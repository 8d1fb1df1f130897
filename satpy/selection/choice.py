"""One sweep over the reported sizes, and the size that a criterion chooses from it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

import pandas as pd

from satpy import columns, display
from satpy.arrays import Array
from satpy.errors import InputError
from satpy.inference import FEWEST_FOR_P_VALUES, Null
from satpy.ranking import MOST_CLUSTERS, rank_clusters
from satpy.rounds import Round, hierarchy, reportable
from satpy.selection.adjacency import adjacency_of
from satpy.selection.criteria import CRITERIA, SIZES, Found, choices, criteria_table
from satpy.selection.gini import lorenz_curve, require_gini
from satpy.setup import Setup

if TYPE_CHECKING:
    from satpy.result import Result


@dataclass(frozen=True, kw_only=True, eq=False)
class Sweep:
    """The candidates at each size. One set of replicates serves them all."""

    setup: Setup
    candidates: Mapping[float, Array]
    null: Null

    def _null_at(self, size: float) -> Null:
        return self.null.as_if_best_were(self.candidates[size]["statistic"].max(initial=0.0))

    def found_at(self, size: float, alpha: float) -> list[Found]:
        """The significant clusters, or else the best."""
        null, candidates = self._null_at(size), self.candidates[size]
        clusters = rank_clusters(
            self.setup, candidates, null, "none", MOST_CLUSTERS, null.floor_for(alpha)
        )
        return [Found(each.region, each.llr, each.is_significant(alpha)) for each in clusters]

    def round_at(self, size: float) -> Round:
        """What a scan with this reported size would give."""
        analysis, null = self.setup.analysis, self._null_at(size)
        report = replace(
            analysis.report, max_share=size, hierarchical=True, overlap="none", gini=None
        )
        setup = replace(self.setup, analysis=replace(analysis, report=report))
        clusters = reportable(hierarchy(setup, self.candidates[size], null), null)
        return Round(setup=setup, null=null, clusters=clusters)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SizeChoice:
    """The reported size that a criterion chose, with what every criterion says at every size."""

    criterion: str
    alpha: float
    table: pd.DataFrame
    """Columns size, clusters (significant ones), gini, scic1, scic2, elbow, mcs_p, mchs_p."""
    adjacency: str | None
    """What told which locations touch, for mchs_p."""
    default: "Result"
    """The result that the choice was made from."""
    _sweep: Sweep

    @cached_property
    def choices(self) -> dict[str, float | None]:
        """Each criterion's size, or None where it has none."""
        return choices(self.table)

    @property
    def size(self) -> float | None:
        """In percent; None if no size has a significant cluster."""
        return self.choices[self.criterion]

    def at(self, size: float) -> "Result":
        """The result with any of the sizes as the largest reported."""
        columns.check_choice("size", size, self._sweep.candidates)
        return replace(self.default, rounds=[self._sweep.round_at(size)])

    @cached_property
    def result(self) -> "Result":
        """The result at the chosen size, or the default one if there is none."""
        return self.default if self.size is None else self.at(self.size)

    @cached_property
    def clusters(self) -> pd.DataFrame:
        """The significant clusters at the chosen size."""
        significant = [each.is_significant(self.alpha) for each in self.result.rounds[0].clusters]
        return self.result.clusters.loc[[each and self.size is not None for each in significant]]

    @property
    def members(self) -> pd.DataFrame:
        members = self.result.members
        return members[members["cluster"].isin(self.clusters["cluster"])]

    @property
    def lorenz(self) -> pd.DataFrame:
        """The Lorenz curve at the chosen size, as cumulative shares."""
        data_sets = self._sweep.setup.data_sets
        require_gini(data_sets[0])
        found = [] if self.size is None else self._sweep.found_at(self.size, self.alpha)
        curve = lorenz_curve(data_sets, [each.region for each in found if each.significant])
        return pd.DataFrame(curve, columns=["outcome", "at_risk"])

    def plot(self, kind: str = "criteria", *, ax: Any = None) -> Any:
        """Draw the "criteria" curves, the "lorenz" curve, or the chosen and default "maps"."""
        from satpy.plots import plot_choice

        return plot_choice(self, kind, ax)

    def __repr__(self) -> str:
        return display.choice_text(self)

    def _repr_html_(self) -> str:
        return display.choice_html(self)


def check_selection(setup: Setup, criterion: str, sizes: Sequence[float] | None) -> list[float]:
    """Refuse what cannot be selected, and return the sizes to sweep."""
    analysis = setup.analysis
    columns.check_choice("criterion", criterion, CRITERIA)
    if analysis.kind != "spatial" or analysis.iterate or len(setup.data_sets) > 1:
        raise InputError(
            "A size can be chosen for a purely spatial scan of one data set, without iteration."
        )
    if not setup.data_sets[0].has_criteria:
        raise InputError(f"The size criteria are not defined for this {analysis.model_name} scan.")
    if not setup.test.has_p_values:
        raise InputError(
            f"Choosing a size needs p-values, and so at least {FEWEST_FOR_P_VALUES} replicates."
        )
    if criterion == "gini":
        require_gini(setup.data_sets[0])
    largest = analysis.window.max_share or 100
    if sizes is None:
        return [float(size) for size in SIZES if size <= largest] or [largest]
    if not len(sizes):
        raise InputError("sizes is empty; give percentages, or leave it out.")
    for size in sizes:
        columns.check_range(f"With windows of up to {largest:g}%, a size", size, 0, largest)
    return sorted(set(map(float, sizes)))


def select_size(
    result: "Result", criterion: str, sizes: Sequence[float] | None, alpha: float, adjacency: Any
) -> SizeChoice:
    setup, null = result.rounds[0].setup, result.rounds[0].null
    sizes = check_selection(setup, criterion, sizes)
    columns.check_range("alpha", alpha, 0, 1)
    touching = adjacency_of(adjacency, setup.layout.locations)
    if touching is None and criterion == "mchs_p":
        raise InputError("mchs_p needs to know which locations touch: give their adjacency.")
    runner = setup.runner(sizes, result.workers)
    if null.stopped_early:  # a larger size may have a stronger cluster, which needs more replicates
        candidates, maxima = runner.scan(
            setup.source, null.test.replicates, null.test.stopping_count
        )
        null = replace(null, maxima=maxima)
    else:
        candidates = runner.observed()
    by_size = {size: candidates[candidates["stop"] == stop] for stop, size in enumerate(sizes)}
    sweep = Sweep(setup=setup, candidates=by_size, null=null)
    found = {size: sweep.found_at(size, alpha) for size in sizes}
    return SizeChoice(
        criterion=criterion,
        alpha=alpha,
        table=criteria_table(setup.data_sets[0], found, touching),
        adjacency=touching.source if touching else None,
        default=result,
        _sweep=sweep,
    )

"""One sweep over the reported sizes, and the size that a criterion chooses from it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd

from satpy.api import completed
from satpy.arrays import Array
from satpy.checks import columns
from satpy.checks.arguments import check_type
from satpy.engine.runner import Workers
from satpy.errors import InputError
from satpy.inference import FEWEST_FOR_P_VALUES, Null
from satpy.ranking import MOST_CLUSTERS, rank_clusters
from satpy.results import display, tables
from satpy.results.result import Result
from satpy.rounds import Round, hierarchy, reportable, tested_candidates
from satpy.selection.adjacency import Adjacency, adjacency_of
from satpy.selection.criteria import CRITERIA, SIZES, Found, choices, criteria_table
from satpy.selection.gini import lorenz_curve, require_gini
from satpy.setup import Setup
from satpy.steps.oliveira import oliveira_f


@dataclass(frozen=True, kw_only=True, eq=False)
class Sweep:
    """The candidates at each size. One set of replicates serves them all."""

    setup: Setup
    candidates: Mapping[float, Array]
    null: Null

    @classmethod
    def of(cls, setup: Setup, stops: Sequence[float], candidates: Array, null: Null) -> Self:
        """From the candidates of one scan with these rising sizes as its stops."""
        by_size = {size: candidates[candidates["stop"] == stop] for stop, size in enumerate(stops)}
        return cls(setup=setup, candidates=by_size, null=null)

    def _null_at(self, size: float) -> Null:
        statistics = self.candidates[size]["statistic"]
        if not len(statistics):  # with no candidate, a scan runs no replicates
            return replace(self.null, maxima=np.empty(0))
        return self.null.as_if_best_were(statistics.max())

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
class Choice:
    """The reported size that a criterion chose, with what every criterion says at every size."""

    criterion: str
    alpha: float
    table: pd.DataFrame
    """Columns size, clusters (significant ones), gini, scic1, scic2, elbow, mcs_p, mchs_p."""
    adjacency: str | None
    """What told which locations touch, for mchs_p."""

    @cached_property
    def choices(self) -> dict[str, float | None]:
        """Each criterion's size, or None where it has none."""
        return choices(self.table)

    @property
    def size(self) -> float | None:
        """In percent; None if no size has a significant cluster."""
        return self.choices[self.criterion]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class SizeChoice(Choice):
    """A choice from one sweep, which also has the result at each size."""

    _sweep: Sweep
    _workers: Workers

    def at(self, size: float) -> Result:
        """The result with any of the sizes as the largest reported."""
        columns.check_choice("size", size, self._sweep.candidates)
        found = self._sweep.round_at(size)
        if bootstrap := found.setup.analysis.report.oliveira:
            shares = oliveira_f(found.setup, found.clusters, bootstrap, self._workers)
            found = replace(found, oliveira_f=shares)
        return completed([found], self._workers)

    @cached_property
    def result(self) -> Result:
        """The result at the chosen size, or at the largest scanned one if none was chosen."""
        return self.at(self.size or largest_size(self._sweep.setup))

    @cached_property
    def default(self) -> Result:
        """For comparison, the clusters at the largest scanned size, without any further steps."""
        found = self._sweep.round_at(largest_size(self._sweep.setup))
        return Result(rounds=[found], workers=self._workers)

    @cached_property
    def clusters(self) -> pd.DataFrame:
        """The significant clusters at the chosen size."""
        significant = tables.significant(self.result.rounds, self.alpha)
        return self.result.clusters[significant & (self.size is not None)]

    @property
    def members(self) -> pd.DataFrame:
        """The locations in those clusters."""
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
        """Draw the "criteria" curves, the "lorenz" curve, or the chosen and default "maps".

        Returns matplotlib's axes: several for the criteria and the maps, and so must `ax` be.
        """
        from satpy.plots import plot_choice

        return plot_choice(self, kind, ax)

    def __repr__(self) -> str:
        return display.choice_text(self)

    def _repr_html_(self) -> str:
        return display.choice_html(self)


def largest_size(setup: Setup) -> float:
    return float(setup.analysis.window.max_share or 100)


def check_selection(setup: Setup, criterion: str, sizes: Sequence[float] | None) -> list[float]:
    """Refuse what cannot be selected, and return the sizes to sweep."""
    analysis, largest = setup.analysis, largest_size(setup)
    columns.check_choice("criterion", criterion, CRITERIA)
    if analysis.kind != "spatial" or analysis.iterate or len(setup.data_sets) > 1:
        raise InputError(
            "A size can be chosen for a purely spatial scan of one data set, without iteration."
        )
    if analysis.window.isotonic or not analysis.is_purely_spatial:
        raise InputError("The size criteria are not defined for isotonic scans or for trends.")
    if not setup.data_sets[0].has_criteria:
        raise InputError(f"The size criteria are not defined for this {analysis.model_name} scan.")
    if analysis.power and analysis.power.only:
        raise InputError("A power evaluation alone finds no clusters, so it has no size to choose.")
    if not setup.test.has_p_values:
        raise InputError(
            f"Choosing a size needs p-values, and so at least {FEWEST_FOR_P_VALUES} replicates."
        )
    if criterion == "gini":
        require_gini(setup.data_sets[0])
    if sizes is None:
        return [float(size) for size in SIZES if size <= largest] or [largest]
    if np.ndim(sizes) != 1 or not len(sizes) or any(size is None for size in sizes):
        raise InputError(f"sizes is {sizes!r}; give a list of percentages, or leave it out.")
    for size in sizes:
        columns.check_range(f"With windows of up to {largest:g}%, a size", size, 0, largest)
    return sorted(set(map(float, sizes)))


def adjacency_for(setup: Setup, criterion: str, given: Any) -> Adjacency | None:
    touching = adjacency_of(given, setup.layout.locations)
    if touching is None and criterion == "mchs_p":
        raise InputError("mchs_p needs to know which locations touch: give their adjacency.")
    return touching


def select_size(
    setup: Setup,
    workers: Workers,
    criterion: str,
    *,
    sizes: Sequence[float] | None,
    alpha: float,
    adjacency: Any,
    null: Null | None = None,
) -> SizeChoice:
    """Without the `null` of an earlier scan, the replicates are run in the sweep's own pass."""
    sizes = check_selection(setup, criterion, sizes)
    check_type("alpha", alpha, float)
    columns.check_range("alpha", alpha, 0, 1)
    touching = adjacency_for(setup, criterion, adjacency)
    stops = sorted({*sizes, largest_size(setup)})
    # A larger size may have a stronger cluster, for which the replicates would not have stopped.
    if null is None or null.stopped_early:
        candidates, null = tested_candidates(setup, stops, workers)
    else:
        candidates = setup.runner(stops, workers).observed()
    sweep = Sweep.of(setup, stops, candidates, null)
    found = {size: sweep.found_at(size, alpha) for size in sizes}
    return SizeChoice(
        criterion=criterion,
        alpha=alpha,
        table=criteria_table(setup.data_sets[0], found, touching),
        adjacency=touching.source if touching else None,
        _sweep=sweep,
        _workers=workers,
    )

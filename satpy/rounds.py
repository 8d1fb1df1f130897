"""One round of scanning, and the clusters that it reports. Only an iterative scan has several."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from satpy.arrays import Array, Floats
from satpy.defects import Defect
from satpy.engine.runner import Workers
from satpy.errors import InputError
from satpy.inference import SMALLEST_P_VALUE, Null
from satpy.options import Gini
from satpy.ranking import LEAST_STATISTIC, MOST_CLUSTERS, Cluster, likelihood_order, rank_clusters
from satpy.selection.gini import gini, require_gini, satscan_curve
from satpy.setup import Setup
from satpy.steps.oliveira import oliveira_f
from satpy.windows.time import Prospective, Retrospective

_MOST_WITHOUT_REPLICATES = 10


@dataclass(frozen=True, kw_only=True, eq=False)
class Round:
    setup: Setup
    null: Null
    clusters: Sequence[Cluster]
    gini_coefficients: dict[float, float] = field(default_factory=dict)
    """By size, if Gini clusters were asked for."""
    oliveira_f: Floats | None = None
    """For each location, if it was asked for."""

    def recurrence(self, cluster: Cluster) -> tuple[float, float]:
        """In years and in days; NaN unless the scan is prospective and has p-values."""
        time = self.setup.analysis.time
        if not isinstance(time, Prospective) or not self.null.test.has_p_values:
            return np.nan, np.nan
        return time.recurrence(self.setup.layout.timeline, cluster.p_value, SMALLEST_P_VALUE)


def scan_rounds(first: Setup, workers: Workers) -> Iterator[Round]:
    iterate, setup = first.analysis.iterate, first
    for number in range(1, iterate.max_rounds + 1 if iterate else 2):
        found = scan_round(setup, workers)
        yield found
        if not iterate or number == iterate.max_rounds or not is_worth_another(found):
            return
        remaining = setup.without(found.clusters[0].region)
        if remaining is None:
            return
        setup = remaining


def is_worth_another(found: Round) -> bool:
    iterate = found.setup.analysis.iterate
    if iterate is None or not found.clusters:
        return False
    if not found.null.test.replicates:
        return True
    if iterate.min_recurrence is not None:
        return bool(np.round(found.recurrence(found.clusters[0])[1]) >= iterate.min_recurrence)
    return found.clusters[0].p_value <= iterate.alpha


def tested_candidates(
    setup: Setup, shares: Sequence[float | None], workers: Workers
) -> tuple[Array, Null]:
    """In one sweep: the candidates up to each of the rising `shares`, and their replicates."""
    test = setup.test
    candidates, maxima = setup.runner(shares, workers).scan(
        setup.source, test.replicates, test.stopping_count
    )
    return candidates, null_of(setup, maxima)


def null_of(setup: Setup, maxima: Floats) -> Null:
    """From the largest statistic that the engine found in each replicate."""
    setup.require_replicates(len(maxima))
    if len(setup.data_sets) == 1 and setup.search.in_lanes and not maxima.all():
        maxima = np.maximum(maxima, setup.data_sets[0].empty_maximum(setup.problem.rules))
    return Null(maxima, setup.test)


def scan_round(setup: Setup, workers: Workers) -> Round:
    test, options = setup.test, setup.analysis.report.gini
    sizes, shares = _reported_shares(setup)
    candidates, null = tested_candidates(setup, shares, workers)
    clusters = hierarchy(setup, candidates[candidates["stop"] == len(shares) - 1], null)
    if options is None:
        clusters, bootstrap = reportable(clusters, null), setup.analysis.report.oliveira
        shares_in = oliveira_f(setup, clusters, bootstrap, workers) if bootstrap else None
        return Round(setup=setup, null=null, clusters=clusters, oliveira_f=shares_in)
    # Without p-values every cluster counts, even one that all the replicates beat.
    floor = None if test.has_p_values else 0.0
    by_size = {
        size: rank_clusters(
            setup, candidates[candidates["stop"] == stop], null, "none", MOST_CLUSTERS, floor
        )
        for stop, size in enumerate(sizes)
    }
    coefficients = {size: _coefficient(setup, each, options) for size, each in by_size.items()}
    best = max(coefficients, key=coefficients.__getitem__)
    for size in sizes if options.all_sizes else [best if coefficients[best] > 0 else sizes[-1]]:
        clusters = _with_gini_clusters(setup, clusters, by_size[size], options)
    return Round(
        setup=setup, null=null, clusters=reportable(clusters, null), gini_coefficients=coefficients
    )


def _reported_shares(setup: Setup) -> tuple[list[float], list[float | None]]:
    """The Gini sizes; and those with the size for hierarchical clusters last."""
    report = setup.analysis.report
    if report.gini is None:
        return [], [report.max_share]
    require_gini(setup.data_sets[0])
    largest = report.max_share or setup.analysis.window.max_share or 100
    sizes = sorted({size for size in report.gini.sizes if size <= largest})
    if not sizes:
        raise InputError(f"Every Gini size is above the largest reported size, {largest}%.")
    further = report.hierarchical and sizes[-1] < largest
    if further and not setup.layout.defects.repeats(Defect.GINI_CAPS_HIERARCHY):
        return sizes, [*sizes, report.max_share]
    return sizes, [*sizes]


def hierarchy(setup: Setup, candidates: Array, null: Null) -> list[Cluster]:
    analysis, report, most = setup.analysis, setup.analysis.report, MOST_CLUSTERS
    if analysis.iterate or not report.hierarchical:
        most = 0 if report.gini else 1
    elif report.overlap == "any" and not isinstance(analysis.time, Retrospective):
        most = len(setup.layout.locations)
    if not len(null.maxima) and not report.gini:
        most = min(most, _MOST_WITHOUT_REPLICATES)
    found = rank_clusters(setup, candidates, null, report.overlap, most)
    return [replace(each, hierarchical=True) for each in found]


def reportable(clusters: Sequence[Cluster], null: Null) -> list[Cluster]:
    count = len(null.maxima)
    kept = [
        each
        for index, each in enumerate(clusters)
        if not index
        or (each.statistic >= LEAST_STATISTIC and (not count or null.rank(each.statistic) <= count))
    ]
    tested = [
        replace(each, p_value=null.p_value(each.statistic, is_best=not index))
        for index, each in enumerate(kept)
    ]
    return tested if count else tested[:_MOST_WITHOUT_REPLICATES]


def _coefficient(setup: Setup, clusters: Sequence[Cluster], options: Gini) -> float:
    regions = [each.region for each in clusters if each.is_significant(options.alpha)]
    return gini(satscan_curve(setup.data_sets, regions)) if regions else 0.0


def _with_gini_clusters(
    setup: Setup, clusters: Sequence[Cluster], added: Sequence[Cluster], options: Gini
) -> list[Cluster]:
    def members(cluster: Cluster) -> bytes:
        return np.sort(cluster.region.members).tobytes()

    merged = list(clusters)
    known = {members(each): index for index, each in reversed(list(enumerate(clusters)))}
    for each in added:
        index = known.get(members(each), len(merged))
        if index == len(merged):
            merged.append(each)
        merged[index] = replace(merged[index], gini=each.is_significant(options.alpha))
    if not merged:
        return []
    return [
        merged[index]
        for index in likelihood_order(setup, np.array([each.window for each in merged]))
    ]

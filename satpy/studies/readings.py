"""What a study takes from a data set that has a significant cluster, besides that cluster."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np

from satpy.arrays import Array, Integers
from satpy.inference import Null
from satpy.models.layout import Region
from satpy.ranking import MOST_CLUSTERS, rank_clusters
from satpy.selection.adjacency import Adjacency
from satpy.selection.choice import Sweep
from satpy.selection.criteria import choices, criteria_table
from satpy.setup import Setup


class Reading(NamedTuple):
    """The locations in all significant clusters, at some reported size."""

    size: float | None
    members: Integers


class Reader(Protocol):
    @property
    def names(self) -> Sequence[str]:
        """One for each reading."""

    @property
    def shares(self) -> Sequence[float | None]:
        """The rising sizes at which it needs candidates. The last is the default."""

    def read(self, setup: Setup, candidates: Array, null: Null, alpha: float) -> list[Reading]: ...


def _together(regions: Iterable[Region]) -> Integers:
    return np.unique(np.concatenate([np.empty(0, np.int64), *(each.members for each in regions)]))


@dataclass(frozen=True)
class AsReported:
    """The significant clusters that the scan's own settings report."""

    shares: Sequence[float | None]
    names = ("default",)

    def read(self, setup: Setup, candidates: Array, null: Null, alpha: float) -> list[Reading]:
        report, best = setup.analysis.report, candidates["statistic"].max()
        null, most = null.as_if_best_were(best), MOST_CLUSTERS if report.hierarchical else 1
        found = rank_clusters(setup, candidates, null, report.overlap, most, null.floor_for(alpha))
        regions = [each.region for each in found if each.is_significant(alpha)]
        return [Reading(report.max_share, _together(regions))]


@dataclass(frozen=True, kw_only=True)
class ByCriteria:
    """The significant clusters at each criterion's size, and at the largest scanned size."""

    criteria: Sequence[str]
    sizes: Sequence[float]
    largest: float
    adjacency: Adjacency | None

    @property
    def names(self) -> list[str]:
        return [*self.criteria, "default"]

    @property
    def shares(self) -> list[float]:
        return sorted({*self.sizes, self.largest})

    def read(self, setup: Setup, candidates: Array, null: Null, alpha: float) -> list[Reading]:
        sweep = Sweep.of(setup, self.shares, candidates, null)
        found = {size: sweep.found_at(size, alpha) for size in self.shares}
        swept = {size: found[size] for size in self.sizes}
        chosen = choices(criteria_table(setup.data_sets[0], swept, self.adjacency))

        def reading(size: float | None) -> Reading:
            clusters = [] if size is None else found[size]
            return Reading(size, _together(each.region for each in clusters if each.significant))

        return [reading(size) for size in (*map(chosen.get, self.criteria), self.largest)]

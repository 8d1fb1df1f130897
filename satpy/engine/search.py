"""How a batch of walks is searched for its best windows.

Most statistics depend only on sums inside a window and on totals that no replicate changes, and
their replicates are screened in vector lanes. The others are searched one replicate at a time.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from satpy.arrays import Array, Floats, Integers
from satpy.engine.maxima import raise_maxima
from satpy.engine.observed import Bests, best_windows
from satpy.engine.problem import CutPeriods, Problem, Rules
from satpy.engine.statistic import Statistic
from satpy.jit import helper
from satpy.windows.walks import Walks


class Search:
    in_lanes: ClassVar[bool] = True

    def best_windows(
        self, problem: Problem, centres: Integers, walks: Walks, floor: float
    ) -> Bests:
        return best_windows(problem, walks, floor)

    def raise_maxima(
        self, problem: Problem, centres: Integers, walks: Walks, tiles: Array, maxima: Floats
    ) -> Iterator[float]:
        """Raise `maxima` (tile x lane) a little at a time, and yield each share that is done."""
        return raise_maxima(problem, walks, tiles, maxima)


@dataclass(frozen=True, kw_only=True, eq=False)
class Sample:
    """The data or one replicate, and the windows in which to search it."""

    problem: Problem
    tails: Floats
    """cut x location x channel"""
    centres: Integers
    walks: Walks
    periods: CutPeriods
    rules: Rules

    def no_bests(self) -> Bests:
        shape = len(self.walks.group), len(self.periods.cuts), self.walks.stops.shape[1]
        return Bests(np.zeros(shape), np.zeros(shape, np.uint32))


class OneByOne(Search, ABC):
    """Searches each replicate as it does the data."""

    in_lanes = False

    @abstractmethod
    def bests(self, sample: Sample) -> Bests: ...

    def maximum(self, sample: Sample) -> float:
        heights = abs(self.bests(sample).statistic).max(axis=(1, 2), initial=0.0)
        return float((heights * sample.walks.penalty).max())

    def best_windows(
        self, problem: Problem, centres: Integers, walks: Walks, floor: float
    ) -> Bests:
        return self.bests(
            Sample(
                problem=problem,
                tails=problem.table.tails,
                centres=centres,
                walks=walks,
                periods=problem.observed,
                rules=problem.rules,
            )
        )

    def raise_maxima(
        self, problem: Problem, centres: Integers, walks: Walks, tiles: Array, maxima: Floats
    ) -> Iterator[float]:
        whole_walks = walks._replace(stops=np.diff(walks.starts).reshape(-1, 1))
        sample = Sample(
            problem=problem,
            tails=problem.table.tails.copy(),
            centres=centres,
            walks=whole_walks,
            periods=problem.simulated,
            rules=problem.replicate_rules,
        )
        channels = np.flatnonzero(problem.table.drawn_channel >= 0)
        for tile, lane in np.ndindex(maxima.shape):
            sample.tails[:, :, channels] = tiles[tile, ..., lane]
            maxima[tile, lane] = np.maximum(maxima[tile, lane], self.maximum(sample))
            yield 1 / maxima.size


@helper
def offer(bests: Bests, walks: Walks, walk: int, period: int, size: int, statistic: float) -> None:
    """Note a window at each stop that it fits, if it is the best there so far."""
    for stop in range(walks.stops.shape[1]):
        best = bests.statistic[walk, period, stop]
        if size <= walks.stops[walk, stop] and abs(statistic) > abs(best):
            bests.statistic[walk, period, stop] = statistic
            bests.size[walk, period, stop] = size


def _nothing(inside: Floats, totals: Floats, constants: Floats, side: int) -> float:
    return 0.0


NOT_BY_SUMS = Statistic(score=_nothing)
"""The statistic of a data set whose own search scores its windows."""

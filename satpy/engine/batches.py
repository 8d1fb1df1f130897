"""A scan's windows, divided into batches of centres that lie close together."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from satpy.arrays import Array, Flags, Floats, Integers
from satpy.engine.candidates import FurtherPeriods, Offers
from satpy.engine.problem import Problem
from satpy.engine.search import Search
from satpy.windows.family import Family
from satpy.windows.walks import Limits, Walks, gather_walks
from satpy.windows.whole_map import WholeMap

# What one batch may hold: the first three bound its memory, the fourth the time of a kernel call.
_MOST_STEPS = 2**24
_MOST_WALKS = 2**12
_MOST_BESTS = 2**21
_MOST_WINDOWS = 2**28
_STEPS_IN_CACHE = 2**21
_WALKS_SHARING_ROWS = 256  # with fewer, making the rows takes as long as adding them
_CENTRES_PER_SCOUT = 12
_PROBES = 8


@dataclass(frozen=True, kw_only=True, eq=False)
class Zoning:
    """A family of windows, with the limits under which it is scanned."""

    family: Family
    limits: Limits
    groups: Integers
    """Each centre's row of `Periods.allowed`."""
    removed: Flags
    """The locations that an iterative scan has taken out."""
    further: FurtherPeriods | None = None
    search: Search = field(default_factory=Search)

    def walks(self, centres: Integers, shape_count: int | None = None) -> Walks:
        shapes = self.family.shapes[:shape_count]
        blocks = (
            block
            for shape in range(len(shapes))
            for block in self.family.neighbours(centres, shape, self.limits)
        )
        penalty = np.repeat([shape.penalty for shape in shapes], len(centres))
        return gather_walks(
            blocks, self.limits, penalty, np.tile(self.groups[centres], len(shapes))
        )

    def batches(self, problem: Problem, threads: int) -> list["Batch"]:
        order, shapes = self.family.visiting_order(), len(self.family.shapes)
        probes = order[:: max(1, len(order) // _PROBES)][:_PROBES]
        steps = shapes * max(1.0, len(self.walks(probes, shape_count=1).members) / len(probes))
        size = min(
            max(_STEPS_IN_CACHE / steps, _WALKS_SHARING_ROWS / shapes),
            _MOST_STEPS / steps,
            _MOST_WALKS / shapes,
            _MOST_BESTS / (shapes * len(problem.periods.spans) * len(self.limits.stops)),
            _MOST_WINDOWS / (steps * max(1, len(problem.replicate_periods.spans))),
        )
        # A sample from all over the map goes first: it soon raises the replicates' maxima, and
        # so the screen for the rest.
        is_scout = (np.arange(len(order)) % _CENTRES_PER_SCOUT == 0) & (len(order) > size)
        parts = [*_split(order[is_scout], size, threads), *_split(order[~is_scout], size, threads)]
        return [Batch(self, centres, steps * len(centres)) for centres in parts]


def _split(centres: Integers, size: float, threads: int) -> list[Integers]:
    """Equal runs of at most `size`, as many for each thread; successive ones lie far apart."""
    count = min(threads * math.ceil(len(centres) / max(1, int(size)) / threads), len(centres))
    parts = np.array_split(centres, count) if count else []
    return [parts[index] for index in np.argsort(np.arange(count) * (5**0.5 - 1) / 2 % 1)]


@dataclass(eq=False)
class Batch:
    zoning: Zoning
    centres: Integers
    steps: float
    """About how many members its walks have in all."""
    _kept: Walks | None = None

    def walks(self, *, keep: bool = False) -> Walks:
        walks = self._kept or self.zoning.walks(self.centres)
        if keep:
            self._kept = walks
        return walks

    def raise_maxima(
        self, problem: Problem, walks: Walks, tiles: Array, maxima: Floats
    ) -> Iterator[float]:
        return self.zoning.search.raise_maxima(problem, self.centres, walks, tiles, maxima)

    def candidates(self, problem: Problem, walks: Walks, floor: float = 0.0) -> Array:
        offers = Offers(
            walks=walks,
            bests=self.zoning.search.best_windows(problem, self.centres, walks, floor),
            centres=self.centres,
            periods=problem.periods,
            removed=self.zoning.removed,
        )
        whole_map = isinstance(self.zoning.family, WholeMap)
        return offers.candidates(self.zoning.further, whole_map=whole_map)

"""From each walk's best windows to the candidates that its centre offers."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from satpy.arrays import Array, Flags, Floats, Integers
from satpy.engine.judge import TIE
from satpy.engine.observed import Bests
from satpy.windows.periods import Periods
from satpy.windows.walks import Walks

_LEAST_FURTHER_STATISTIC = 1.0


class Kind(IntEnum):
    TEMPORAL = 0
    SPATIAL = 1
    SPACE_TIME = 2


CANDIDATE = np.dtype(
    [
        ("statistic", "f8"),  # with the penalty
        ("signed_llr", "f8"),  # without it; negative on the low side
        ("kind", "i1"),
        ("stop", "i4"),
        ("centre", "i4"),
        ("shape", "i4"),
        ("size", "i4"),
        ("central", "i4"),  # the first member that an iterative scan has not removed
        ("rim", "i4"),  # the last member
        ("first", "i4"),
        ("end", "i4"),
    ]
)


@dataclass(frozen=True, kw_only=True)
class FurtherPeriods:
    """Besides its best window, a centre offers the best before it and after it, and so on."""

    last_end: int
    """The latest end of a further period."""
    last_shapes_only: bool
    first_found: bool


@dataclass(frozen=True, kw_only=True, eq=False)
class Offers:
    """The best windows of a batch of centres. Its walks run shape by shape."""

    walks: Walks
    bests: Bests
    centres: Integers
    periods: Periods
    removed: Flags

    def candidates(self, further: FurtherPeriods | None, *, whole_map: bool) -> Array:
        timed = len(self.periods.spans) - self.periods.all_time
        spatial = self._best_by_centre(slice(timed, None), Kind.SPATIAL)
        if not timed:
            return spatial[spatial["statistic"] > 0]
        best = self._best_by_centre(slice(timed), Kind.TEMPORAL if whole_map else Kind.SPACE_TIME)
        if len(spatial) and not whole_map:
            best = np.where(spatial["statistic"] > best["statistic"] + TIE, spatial, best)
        offered = [best[best["statistic"] > 0]]
        if further is not None:
            for column in np.flatnonzero((best["statistic"] > 0) & (best["kind"] != Kind.SPATIAL)):
                offered.append(self._further(int(column), best[column], further, timed))
        return np.concatenate(offered)

    @property
    def _penalties(self) -> Floats:
        return self.walks.penalty[:: len(self.centres)]

    def _by_shape(self, values: Array) -> Array:
        return values.reshape(-1, len(self.centres), *values.shape[1:])

    def _shape_groups(self) -> list[Integers]:
        """Runs of shapes with the same penalty."""
        shapes = np.arange(len(self._penalties))
        return np.split(shapes, np.flatnonzero(np.diff(self._penalties)) + 1)

    def _best_by_centre(self, periods: slice, kind: Kind) -> Array:
        """For each centre and stop. A later window must be strictly better to win."""
        heights, sizes = abs(self.bests.statistic[:, periods]), self.bests.size[:, periods]
        if not heights.size:
            return np.empty(0, CANDIDATE)
        top = heights.max(axis=1, keepdims=True)
        period = np.where(heights == top, sizes, sizes.max() + 1).argmin(axis=1)
        by_shape = self._by_shape(top[:, 0])
        shape, best = np.zeros(by_shape.shape[1:], np.int64), np.full(by_shape.shape[1:], -1.0)
        for group in self._shape_groups():
            penalised = by_shape[group].max(axis=0) * self._penalties[group[0]]
            wins = penalised > best + TIE
            shape[wins], best[wins] = group[by_shape[group].argmax(axis=0)][wins], penalised[wins]
        column, stop = np.indices(shape.shape).reshape(2, -1)
        walk = shape.ravel() * len(self.centres) + column
        return self._records(walk, period[walk, stop] + (periods.start or 0), stop, kind)

    def _further(self, column: int, best: Array, rule: FurtherPeriods, timed: int) -> Array:
        shapes = (
            self._shape_groups()[-1] if rule.last_shapes_only else np.arange(len(self._penalties))
        )
        walks = shapes * len(self.centres) + column
        heights = abs(self.bests.statistic[walks, :timed, 0]) * self.walks.penalty[walks, None]
        walk, periods = walks[heights.argmax(axis=0)], np.arange(timed)
        # SaTScan lets a window replace the first one found only if the last shape reaches as far.
        reach = 0 if rule.first_found else self.walks.stops[walks[-1], 0]
        may_replace = (self.bests.size[walk, periods, 0] <= reach) | (
            not (rule.first_found or rule.last_shapes_only)
        )
        gaps = [(0, best["first"] - 1), (best["end"] + 1, rule.last_end)]
        spans = self.periods.spans[:timed]
        chosen = np.fromiter(_fill_gaps(gaps, spans, heights.max(axis=0), may_replace), np.int64)
        return self._records(walk[chosen], chosen, np.zeros_like(chosen), Kind(int(best["kind"])))

    def _records(self, walk: Integers, period: Integers, stop: Integers, kind: Kind) -> Array:
        found = np.zeros(len(walk), CANDIDATE)
        found["signed_llr"] = self.bests.statistic[walk, period, stop]
        found["statistic"] = abs(found["signed_llr"]) * self.walks.penalty[walk]
        found["kind"], found["stop"], found["size"] = (
            kind,
            stop,
            self.bests.size[walk, period, stop],
        )
        found["shape"], found["centre"] = (
            walk // len(self.centres),
            self.centres[walk % len(self.centres)],
        )
        found["first"], found["end"] = self.periods.spans[period].T
        pending = np.flatnonzero(found["size"])
        found["rim"][pending] = self.walks.locations_at(walk[pending], found["size"][pending] - 1)
        for step in range(found["size"].max(initial=0)):
            found["central"][pending] = self.walks.locations_at(walk[pending], np.array(step))
            pending = pending[
                self.removed[found["central"][pending]] & (found["size"][pending] > step + 1)
            ]
            if not pending.size:
                break
        return found


def _fill_gaps(
    gaps: list[tuple[int, int]], spans: Integers, heights: Floats, may_replace: Flags
) -> Iterator[int]:
    """The best period in each gap, then in the gaps on either side of that one."""
    # Ties go to the latest end, then to the shortest period.
    order = np.lexsort((-spans[:, 0], -spans[:, 1]))
    pending = [(gap, order[heights[order] > _LEAST_FURTHER_STATISTIC]) for gap in gaps]
    while pending:
        (earliest, latest), periods = pending.pop()
        periods = periods[(spans[periods, 0] >= earliest) & (spans[periods, 1] <= latest)]
        if periods.size:
            rivals = np.append(periods[0], periods[may_replace[periods]])
            best = int(rivals[heights[rivals].argmax()])
            yield best
            pending += [
                ((earliest, spans[best, 0] - 1), periods),
                ((spans[best, 1] + 1, latest), periods),
            ]

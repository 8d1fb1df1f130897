"""The periods of time that windows may cover."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from satpy.arrays import Flags, Integers


class Reach(NamedTuple):
    """The intervals in which a period may begin, and those before which it may end."""

    earliest_first: int
    latest_first: int
    earliest_end: int
    latest_end: int


@dataclass(frozen=True, eq=False)
class Periods:
    spans: Integers
    """period x (first interval, interval after the last): by rising end, then shortest first."""
    allowed: Flags
    """group of walks x period"""
    all_time: int = 0
    """How many of the last periods stand for purely spatial windows."""

    def with_all_time(self, ends: Sequence[int]) -> "Periods":
        """Add the periods from the very beginning to each of `ends`."""
        spans = np.concatenate([self.spans, [(0, end) for end in ends]])
        allowed = np.pad(self.allowed, ((0, 0), (0, len(ends))), constant_values=True)
        return replace(self, spans=spans, allowed=allowed, all_time=len(ends))

    def cut_at(self, boundaries: Integers) -> "Periods":
        """Add periods that no walk scans, so that sums are kept apart at these boundaries."""
        spans = np.concatenate([np.column_stack([boundaries, boundaries]), self.spans])
        return replace(
            self, spans=spans, allowed=np.pad(self.allowed, ((0, 0), (len(boundaries), 0)))
        )


def whole_period(intervals: int = 1) -> Periods:
    return Periods(np.array([[0, intervals]]), np.ones((1, 1), bool), all_time=1)


def periods_within(reaches: Sequence[Reach], shortest: int, longest: int | Integers) -> Periods:
    """The periods in any of the reaches, each of which serves one group of walks.

    `longest` may be an array with a limit for each end.
    """
    ends = np.arange(min(r.earliest_end for r in reaches), max(r.latest_end for r in reaches) + 1)
    limits = np.full(len(ends), longest) if np.isscalar(longest) else np.asarray(longest)[ends]
    counts = np.maximum(np.minimum(limits, ends) - shortest + 1, 0)
    end = np.repeat(ends, counts)
    first = (
        end - shortest - (np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts))
    )
    allowed = np.array(
        [
            (first >= reach.earliest_first)
            & (first <= reach.latest_first)
            & (end >= reach.earliest_end)
            & (end <= reach.latest_end)
            for reach in reaches
        ]
    )
    used = allowed.any(axis=0)
    return Periods(np.column_stack([first, end])[used], np.ascontiguousarray(allowed[:, used]))

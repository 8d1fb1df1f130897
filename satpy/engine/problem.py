"""A scan in the engine's terms: data sets, periods and rules as plain arrays."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Protocol

import numpy as np

from satpy.arrays import Array, Flags, Floats, Integers
from satpy.engine.bound import Bound
from satpy.engine.judge import Judge
from satpy.engine.statistic import Statistic
from satpy.engine.sums import Sums, Table
from satpy.jit import score_pointer
from satpy.windows.periods import Periods


class Scannable(Protocol):
    """What the engine needs of a data set."""

    @property
    def tails(self) -> Floats: ...
    @property
    def totals(self) -> Floats: ...
    @property
    def drawn_channels(self) -> tuple[int, ...]: ...
    @property
    def drawn_type(self) -> type: ...
    @property
    def statistic(self) -> Statistic: ...
    def draw(self, streams: Integers, slots: Integers, out: Array) -> None: ...


@dataclass(frozen=True, kw_only=True)
class Rules:
    """Which windows count. Each pair is (high side, low side)."""

    sides: tuple[bool, bool] = (True, False)
    min_cases: tuple[float, float] = (0, 0)
    risk_limits: tuple[float, float] = (np.nan, np.nan)
    nets_sets: bool = False


class CutPeriods(NamedTuple):
    cuts: Integers
    """period x (first cut, last cut)"""
    allowed: Flags
    """group of walks x period"""


@dataclass(frozen=True, kw_only=True, eq=False)
class Problem:
    data_sets: Sequence[Scannable]
    periods: Periods
    replicate_periods: Periods
    rules: Rules
    replicate_rules: Rules

    @cached_property
    def intervals(self) -> int:
        return len(self.data_sets[0].tails) - 1

    @cached_property
    def _cuts(self) -> Integers:
        """The boundaries between intervals at which some period begins or ends."""
        used = np.concatenate([self.periods.spans.ravel(), self.replicate_periods.spans.ravel()])
        if used.max(initial=0) > self.intervals:  # periods wrap round the year
            return np.arange(used.max() + 1)
        return np.union1d(used, [0, self.intervals])

    @cached_property
    def slots(self) -> Integers:
        """For each interval, the last cut at or before it. Replicates are kept by slot."""
        return np.searchsorted(self._cuts, np.arange(self.intervals), side="right") - 1

    @cached_property
    def observed(self) -> CutPeriods:
        return CutPeriods(np.searchsorted(self._cuts, self.periods.spans), self.periods.allowed)

    @cached_property
    def simulated(self) -> CutPeriods:
        periods = self.replicate_periods
        return CutPeriods(np.searchsorted(self._cuts, periods.spans), periods.allowed)

    def wrapped(self, tails: Array) -> Array:
        """Tail sums continued into a second year, where periods wrap round."""
        beyond = int(self._cuts[-1]) - self.intervals
        return np.concatenate([tails, tails[1 : beyond + 1] - tails[0]]) if beyond else tails

    @cached_property
    def _first_channel(self) -> Integers:
        return np.cumsum([0] + [len(each.totals) for each in self.data_sets[:-1]])

    @cached_property
    def table(self) -> Table:
        tails = np.concatenate([each.tails for each in self.data_sets], axis=2)
        tails = np.ascontiguousarray(self.wrapped(tails)[self._cuts])
        drawn = np.concatenate(
            [np.isin(np.arange(len(each.totals)), each.drawn_channels) for each in self.data_sets]
        )
        return Table(
            tails=tails,
            map_tails=np.ascontiguousarray(np.cumsum(tails, axis=1)[:, -1]),
            totals=np.concatenate([each.totals for each in self.data_sets]),
            drawn_channel=np.where(drawn, np.cumsum(drawn) - 1, -1),
            baseline=int(self.data_sets[0].statistic.baseline),
        )

    @cached_property
    def bound(self) -> Bound:
        statistics = [each.statistic for each in self.data_sets]
        terms = [term for each in statistics for term in each.terms]
        offsets = np.repeat(self._first_channel, [len(each.terms) for each in statistics])
        by_excess = np.array([term.high_if != "deficit" for term in terms], bool)
        by_deficit = np.array([term.high_if != "excess" for term in terms], bool)
        high, low = self.rules.sides
        return Bound(
            value=offsets + np.array([term.value for term in terms], np.int64),
            mass=offsets + np.array([term.mass for term in terms], np.int64),
            counted=np.array([term.counted for term in terms], bool),
            complement=np.array([term.complement for term in terms], bool),
            precision=np.array([term.precision for term in terms], float),
            rises=high & by_excess | low & by_deficit,
            falls=high & by_deficit | low & by_excess,
            curvature=float(max(each.curvature for each in statistics)),
        )

    def judge(self, rules: Rules) -> Judge:
        statistics = [each.statistic for each in self.data_sets]
        constants = np.zeros((len(statistics), 1 + max(len(s.constants) for s in statistics)))
        for row, statistic in zip(constants, statistics, strict=True):
            row[: len(statistic.constants)] = statistic.constants
        return Judge(
            score=score_pointer(statistics[0].score),
            first_channel=self._first_channel,
            constants=constants,
            nets_sets=rules.nets_sets,
            sides=np.array(rules.sides),
            min_cases=np.array(rules.min_cases, float),
            risk_limit=np.array(rules.risk_limits, float),
            risk_is_relative=statistics[0].risk_is_relative,
        )

    def new_sums(self) -> Sums:
        return Sums(*np.zeros((len(Sums._fields), len(self.table.totals))))

"""A window's exact statistic, over all data sets and under the restrictions on clusters."""

import math
from typing import Any, NamedTuple

from satpy.arrays import Flags, Floats, Integers
from satpy.engine.statistic import CASES, HIGH, LOW, MASS
from satpy.jit import helper, subroutine

TIE = 1e-9
"""Statistics this close are equal."""


class Judge(NamedTuple):
    score: Any
    """The model's score function, as a pointer."""
    first_channel: Integers
    """For each data set."""
    constants: Floats
    """For each data set, a row."""
    nets_sets: bool
    """Whether data sets on the other side count against a window, or are left out."""
    sides: Flags
    min_cases: Floats
    risk_limit: Floats
    """For each side; NaN for none."""
    risk_is_relative: bool


class Tally(NamedTuple):
    """Sums over the data sets that take part in a statistic."""

    statistic: float
    cases: float
    expected: float
    total: float


@helper
def _tally(judge: Judge, inside: Floats, totals: Floats, side: int) -> Tally:
    statistic = cases = expected = total = 0.0
    for index in range(len(judge.first_channel)):
        first = judge.first_channel[index]
        own, whole = inside[first:], totals[first:]
        score = judge.score(own.ctypes, whole.ctypes, judge.constants[index].ctypes, side)
        if score > 0:
            statistic += score
            cases += own[CASES]
            expected += own[MASS] * (whole[CASES] / whole[MASS])
            total += whole[CASES]
    return Tally(statistic, cases, expected, total)


@helper
def _is_allowed(judge: Judge, side: int, tally: Tally) -> bool:
    if not judge.sides[side] or tally.cases < judge.min_cases[side]:
        return False
    limit = judge.risk_limit[side]
    if math.isnan(limit):
        return True
    risk = tally.cases / tally.expected
    if judge.risk_is_relative:
        risk /= (tally.total - tally.cases) / (tally.total - tally.expected)
    return risk >= limit if side == HIGH else risk <= limit


@subroutine
def verdict(judge: Judge, inside: Floats, totals: Floats) -> float:
    """The statistic: positive on the high side, negative on the low, 0 if not allowed."""
    high = low = Tally(0.0, 0.0, 0.0, 0.0)
    if judge.sides[HIGH] or judge.nets_sets:
        high = _tally(judge, inside, totals, HIGH)
    if judge.sides[LOW] or judge.nets_sets:
        low = _tally(judge, inside, totals, LOW)
    side, tally = (LOW, low) if low.statistic > high.statistic else (HIGH, high)
    if judge.nets_sets:
        tally = Tally(
            abs(high.statistic - low.statistic),
            high.cases + low.cases,
            high.expected + low.expected,
            high.total + low.total,
        )
    if not _is_allowed(judge, side, tally):
        return 0.0
    return tally.statistic if side == HIGH else -tally.statistic

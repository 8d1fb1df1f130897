"""Searching windows for a trend that differs from that of the rest of the map."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from satpy.arrays import Flags, Floats
from satpy.engine.judge import TIE
from satpy.engine.observed import Bests
from satpy.engine.search import OneByOne, Sample, offer
from satpy.engine.statistic import CASES, HIGH, LOW, MASS
from satpy.jit import helper, kernel
from satpy.models.rates import count_times_log
from satpy.models.trend_fit import (
    ALL_FIRST,
    ALL_LAST,
    FITTED,
    SCAN_PRECISION,
    UNDEFINED,
    Fit,
    fit_counts,
    fit_trend,
    shape_likelihood,
)
from satpy.windows.walks import Walks

FIRST_INTERVAL = 2
"""The channel of the first interval's cases. The others follow."""


class Method(NamedTuple):
    quadratic: bool
    as_spatial: bool
    """Whether to repeat `Defect.TREND_AT_AN_END`."""
    shifted: bool
    """Whether to repeat `Defect.QUADRATIC_INTERCEPT`."""


@dataclass(frozen=True, eq=False)
class TrendSearch(OneByOne):
    expected: Floats
    """location x interval"""
    method: Method

    def bests(self, sample: Sample) -> Bests:
        bests = sample.no_bests()
        cells = np.stack([sample.tails[0, :, FIRST_INTERVAL:], self.expected], axis=1)
        whole = cells.sum(axis=0)
        overall, sides = (
            fit_trend(*whole, quadratic=self.method.quadratic),
            np.array(sample.rules.sides),
        )
        if overall.status != UNDEFINED:
            room = np.empty((2, *whole.shape))
            _scan(sample.walks, cells, whole, overall, self.method, sides, room, bests)
        return bests


@kernel
def _scan(
    walks: Walks,
    cells: Floats,
    whole: Floats,
    overall: Fit,
    method: Method,
    sides: Flags,
    room: Floats,
    bests: Bests,
) -> None:
    """`cells` is location x (cases, expected) x interval."""
    inside, outside = room[0], room[1]
    for walk in range(len(walks.group)):
        start = walks.starts[walk]
        for step in range(walks.stops[walk, -1]):
            added = cells[walks.places[walks.members[start + step]]]
            for channel in (CASES, MASS):
                for time in range(whole.shape[1]):
                    own = added[channel, time] + (inside[channel, time] if step else 0.0)
                    inside[channel, time] = own
                    outside[channel, time] = max(whole[channel, time] - own, 0.0)
            if walks.closes[start + step]:
                statistic = _statistic(inside, outside, overall, method, sides)
                offer(bests, walks, walk, 0, step + 1, statistic)


@helper
def _statistic(
    inside: Floats, outside: Floats, overall: Fit, method: Method, sides: Flags
) -> float:
    own = fit_counts(inside[CASES], inside[MASS], method.quadratic, SCAN_PRECISION)
    difference = own.linear - overall.linear
    if own.status != FITTED:
        difference = 1.0 if own.status == ALL_LAST else -1.0
    is_same = abs(difference) < TIE and abs(own.quadratic - overall.quadratic) < TIE
    if own.status == UNDEFINED or is_same or not sides[HIGH if difference > 0 else LOW]:
        return 0.0
    other = fit_counts(outside[CASES], outside[MASS], method.quadratic, SCAN_PRECISION)
    if other.status == UNDEFINED:
        return 0.0
    gain = _gain(inside, outside, own, overall, method) + _gain(
        outside, inside, other, overall, method
    )
    return math.copysign(gain, difference) if gain > 0 else 0.0


@helper
def _gain(part: Floats, rest: Floats, fit: Fit, overall: Fit, method: Method) -> float:
    """From giving a part of the map its own trend in place of the overall one."""
    cases, expected = part[CASES], part[MASS]
    total, null = cases.sum(), shape_likelihood(cases, expected, overall, method.quadratic)
    if fit.status == FITTED:
        gain = shape_likelihood(cases, expected, fit, method.quadratic) - null
        shift = fit.linear - math.exp(fit.linear) - overall.linear + math.exp(overall.linear)
        return gain + total * shift if method.shifted else gain
    if method.as_spatial:
        others = rest[CASES].sum()
        own = count_times_log(total, total / expected.sum())
        return own + count_times_log(others, others / rest[MASS].sum())
    return -total * math.log(expected[0 if fit.status == ALL_FIRST else -1]) - null

"""Spatial variation in temporal trends: places where the rate changes faster than elsewhere."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from satpy.arrays import Array, Flags, Floats, Integers
from satpy.defects import Defect
from satpy.engine.judge import TIE
from satpy.engine.observed import Bests
from satpy.engine.search import NOT_BY_SUMS, OneByOne, Sample, Search, offer
from satpy.engine.statistic import CASES, HIGH, LOW, MASS, Statistic
from satpy.errors import InputError
from satpy.jit import helper, kernel
from satpy.models.base import DataSet, Figures, Layout, Region
from satpy.models.counted import CountedData
from satpy.models.rates import count_times_log
from satpy.models.trend_fit import (
    ALL_FIRST,
    ALL_LAST,
    FITTED,
    UNDEFINED,
    Fit,
    fit_counts,
    shape_likelihood,
)
from satpy.windows.family import Family
from satpy.windows.timeline import PER_YEAR
from satpy.windows.walks import Limits, Walks

_FIRST_INTERVAL = 2
"""The channel of the first interval's cases. The others follow."""
_NO_TREND = 1e-8


@dataclass(frozen=True, kw_only=True, eq=False)
class TrendData(DataSet):
    """To the engine it is purely spatial, with a channel for each interval."""

    layout: Layout
    by_interval: CountedData
    quadratic: bool

    has_criteria = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "empty_censuses", self.by_interval.empty_censuses)

    @cached_property
    def tails(self) -> Floats:
        own = np.hstack([self.by_interval.tails[0], self.by_interval.cells[:, :, CASES].T])
        return np.stack([own, np.zeros_like(own)])

    @property
    def at_risk(self) -> tuple[Floats, float]:
        return self.by_interval.at_risk

    @property
    def keeps_total(self) -> bool:
        return self.by_interval.keeps_total

    @property
    def statistic(self) -> Statistic:
        return NOT_BY_SUMS

    @property
    def drawn_channels(self) -> tuple[int, ...]:
        return tuple(range(_FIRST_INTERVAL, self.tails.shape[2]))

    @property
    def drawn_type(self) -> type:
        return self.by_interval.drawn_type

    def draw(self, streams: Integers, slots: Integers, out: Array) -> None:
        intervals, locations = self.by_interval.layout.shape
        cells = np.zeros((intervals + 1, locations, 1, len(streams)), out.dtype)
        self.by_interval.draw(streams, np.arange(intervals), cells)
        out[:1] += cells[:-1].transpose(2, 1, 0, 3)

    def counts_of(self, drawn: Array) -> Array:
        return drawn.transpose(3, 0, 1, 2)

    def drawn_of(self, counts: Array) -> Array:
        return counts.transpose(1, 2, 3, 0)

    def search(self, data_sets: Sequence[Any], family: Family, limits: Limits) -> Search:
        if self.is_exhausted:
            raise InputError("The cases fall in too few time intervals for a trend to be fitted.")
        cases, repeats = self.by_interval.cells[:, :, CASES], self.layout.defects.repeats
        is_sparse = (np.count_nonzero(cases[1:-1], axis=0) < 2)[cases.any(axis=0)].any()
        as_spatial = not self.layout.defects.corrected
        if is_sparse and not self.quadratic:  # otherwise it is all but never met
            repeats(Defect.TREND_AT_AN_END)
        shifted = self.quadratic and repeats(Defect.QUADRATIC_INTERCEPT)
        expected = np.ascontiguousarray(self.by_interval.cells[:, :, MASS].T)
        return _TrendSearch(expected, _Method(self.quadratic, as_spatial, shifted))

    def _all_time(self, region: Region) -> Region:
        return region._replace(first=0, end=len(self.by_interval.cells))

    def without(self, region: Region) -> Self:
        return replace(self, by_interval=self.by_interval.without(self._all_time(region)))

    @cached_property
    def _whole(self) -> Floats:
        """interval x (cases, expected)"""
        return self.by_interval.cells.sum(axis=1)

    @property
    def is_exhausted(self) -> bool:
        return _fit(self._whole, self.quadratic).status != FITTED

    def _trend(self, series: Floats, suffix: str) -> Figures:
        fit, timeline = _fit(series, self.quadratic), self.by_interval.layout.timeline
        figures = {"intercept": fit.level, "linear": fit.linear}
        if self.quadratic:
            shifted = self.layout.defects.repeats(Defect.QUADRATIC_INTERCEPT)
            figures |= {"intercept": fit.level + shifted * fit.linear, "quadratic": fit.quadratic}
        else:
            with np.errstate(over="ignore"):
                percent = 100 * np.expm1(
                    fit.linear * PER_YEAR[timeline.unit] / (timeline.step or 1)
                )
            unfitted = {UNDEFINED: math.nan, ALL_FIRST: -math.inf, ALL_LAST: math.inf}
            figures["trend"] = unfitted.get(
                fit.status, percent if abs(percent) > _NO_TREND else 0.0
            )
        return {name + suffix: value for name, value in figures.items()}

    def _trends(self, inside: Floats) -> Figures:
        return self._trend(inside, "_inside") | self._trend(self._whole - inside, "_outside")

    def summary(self) -> Figures:
        return self.by_interval.summary() | self._trend(self._whole, "")

    def figures(self, region: Region) -> Figures:
        inside = self.by_interval.cells[:, region.members].sum(axis=1)
        return self.by_interval.figures(self._all_time(region)) | self._trends(inside)

    def member_figures(self, region: Region) -> Figures:
        series = region.pooled(self.by_interval.cells[:, region.members].transpose(1, 0, 2))
        rows = [self._trends(each) for each in series]
        trends = {name: np.array([row[name] for row in rows]) for name in rows[0]}
        return self.by_interval.member_figures(self._all_time(region)) | trends


def _fit(series: Floats, quadratic: bool) -> Fit:
    cases, expected = np.ascontiguousarray(series.T)
    return _fit_one(cases, np.maximum(expected, 0.0), quadratic)


@kernel
def _fit_one(cases: Floats, expected: Floats, quadratic: bool) -> Fit:
    return fit_counts(cases, expected, quadratic)


class _Method(NamedTuple):
    quadratic: bool
    as_spatial: bool
    """Whether to repeat `Defect.TREND_AT_AN_END`."""
    shifted: bool
    """Whether to repeat `Defect.QUADRATIC_INTERCEPT`."""


@dataclass(frozen=True, eq=False)
class _TrendSearch(OneByOne):
    expected: Floats
    """location x interval"""
    method: _Method

    def bests(self, sample: Sample) -> Bests:
        bests = sample.no_bests()
        cells = np.stack([sample.tails[0, :, _FIRST_INTERVAL:], self.expected], axis=1)
        whole = cells.sum(axis=0)
        overall, sides = _fit(whole.T, self.method.quadratic), np.array(sample.rules.sides)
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
    method: _Method,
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
    inside: Floats, outside: Floats, overall: Fit, method: _Method, sides: Flags
) -> float:
    own = fit_counts(inside[CASES], inside[MASS], method.quadratic)
    difference = own.linear - overall.linear
    if own.status != FITTED:
        difference = 1.0 if own.status == ALL_LAST else -1.0
    is_same = abs(difference) < TIE and abs(own.quadratic - overall.quadratic) < TIE
    if own.status == UNDEFINED or is_same or not sides[HIGH if difference > 0 else LOW]:
        return 0.0
    other = fit_counts(outside[CASES], outside[MASS], method.quadratic)
    if other.status == UNDEFINED:
        return 0.0
    gain = _gain(inside, outside, own, overall, method) + _gain(
        outside, inside, other, overall, method
    )
    return math.copysign(gain, difference) if gain > 0 else 0.0


@helper
def _gain(part: Floats, rest: Floats, fit: Fit, overall: Fit, method: _Method) -> float:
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

"""Spatial variation in temporal trends: places where the rate changes faster than elsewhere."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from satpy.arrays import Array, Floats, Integers
from satpy.defects import Defect
from satpy.engine.search import NOT_BY_SUMS, Search
from satpy.engine.statistic import CASES, MASS, Statistic
from satpy.errors import InputError
from satpy.models.base import DataSet, Figures
from satpy.models.counted import CountedData
from satpy.models.layout import Layout, Region
from satpy.models.trend_fit import (
    ALL_FIRST,
    ALL_LAST,
    FITTED,
    UNDEFINED,
    fit_trend,
)
from satpy.models.trend_search import FIRST_INTERVAL, Method, TrendSearch
from satpy.windows.family import Family
from satpy.windows.timeline import PER_YEAR
from satpy.windows.walks import Limits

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
        return tuple(range(FIRST_INTERVAL, self.tails.shape[2]))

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
        return TrendSearch(expected, Method(self.quadratic, as_spatial, shifted))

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
        return fit_trend(*self._whole.T, quadratic=self.quadratic).status != FITTED

    def _trend(self, series: Floats, suffix: str) -> Figures:
        fit = fit_trend(*series.T, quadratic=self.quadratic)
        timeline = self.by_interval.layout.timeline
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

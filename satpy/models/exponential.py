"""The exponential model: survival times, some of them censored."""

from dataclasses import KW_ONLY, dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from satpy.arrays import Floats, ratio, running_total
from satpy.checks import columns
from satpy.engine.statistic import CASES, MASS, Statistic, Term
from satpy.models.base import Figures, Model
from satpy.models.individuals import IndividualData, observations
from satpy.models.layout import Layout, Region
from satpy.models.rates import comparison, likelihood_gain, poisson_score, relative_risk

_INDIVIDUALS = 2


@dataclass(frozen=True)
class Exponential(Model):
    """`time` is the time survived, and `censored` is 1 where it did not end in the event.
    `count` repeats a row. High clusters are those with short survival."""

    time: str
    censored: str | None = None
    _: KW_ONLY
    count: str | None = None

    adjustments = ("weekday",)
    has_risk = True

    def bind(self, data: pd.DataFrame, layout: Layout) -> "ExponentialData":
        times, rows = columns.positives(data, self.time), layout.rows(data)
        events = (
            np.ones(len(data)) if self.censored is None else ~columns.flags(data, self.censored)
        )
        row = observations(rows, columns.counts(data, self.count), layout)
        return ExponentialData(
            layout=layout,
            rows=rows.take(row),
            values=np.column_stack([events, times]).astype(float)[row],
        )


@dataclass(frozen=True, kw_only=True, eq=False)
class ExponentialData(IndividualData):
    """The cases are the events, and the mass is time, scaled to the events expected in it."""

    @property
    def drawn_channels(self) -> tuple[int, ...]:
        return CASES, MASS

    @cached_property
    def channels(self) -> Floats:
        events, times = self.values.T
        expected = times * ratio(events.sum(), running_total(times), 0.0)
        return np.column_stack([events, expected, np.ones(len(times))])

    @property
    def statistic(self) -> Statistic:
        terms = (Term(CASES, MASS, counted=True),)
        return Statistic(score=poisson_score, terms=terms, risk_is_relative=False)

    def summary(self) -> Figures:
        cases, _, individuals = self.totals
        return {"individuals": individuals, "cases": cases, "censored": individuals - cases}

    def figures(self, region: Region) -> Figures:
        cases, expected, individuals = self.sums(region)
        return {"individuals": individuals} | comparison(cases, expected)

    def member_figures(self, region: Region) -> Figures:
        cases, expected, _ = self.member_sums(region).T
        return comparison(cases, expected)

    def location_figures(self, everywhere: Region, most_likely: Region | None) -> Figures:
        figures = super().location_figures(everywhere, most_likely)
        risk = relative_risk(figures["observed"], figures["expected"], self.totals[CASES])
        return figures | {"relative_risk": risk}

    def satscan_lorenz(self, parts: Floats, totals: Floats) -> Floats:
        return (parts / totals)[:, [CASES, MASS]]

    def observations_in(self, sums: Floats) -> float:
        return float(sums[_INDIVIDUALS])

    def partition_llr(self, parts: Floats) -> float:
        return likelihood_gain(parts[:, CASES], parts[:, MASS])

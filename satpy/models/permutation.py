"""The space-time permutation model: cases alone, against their totals by place and time."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from satpy.arrays import Array, Floats, Integers, tail_sums
from satpy.checks import columns
from satpy.draws.shuffle import deal_dates, shuffles
from satpy.engine.statistic import CASES, MASS, Statistic, Term
from satpy.models.base import DataSet, Figures, Model
from satpy.models.layout import Layout, Region, Rows
from satpy.models.rates import comparison, poisson_score
from satpy.windows.timeline import weekdays


@dataclass(frozen=True)
class Permutation(Model):
    """`cases` is a column of counts; without it each row is one case. Dates are shuffled only
    among cases with the same `covariates`."""

    cases: str | None = None
    _: KW_ONLY
    covariates: str | Sequence[str] = ()

    adjustments = ("weekday",)
    gumbel_fits = ("space-time",)
    has_risk = True
    has_likelihood = False
    needs_space_and_time = True
    takes_simulated = True

    def bind(self, data: pd.DataFrame, layout: Layout) -> "PermutationData":
        row = np.repeat(np.arange(len(data)), columns.counts(data, self.cases))
        cases = layout.rows(data).take(row)
        covariates = [
            columns.column(data, name).iloc[row] for name in columns.names(self.covariates)
        ]
        weekday = [weekdays(cases.days)] if layout.adjust.weekday else []
        strata = columns.combinations([*covariates, *weekday], len(row))
        order = np.lexsort((cases.places, -cases.intervals, strata))
        return PermutationData(layout=layout, cases=cases.take(order), strata=strata[order])


@dataclass(frozen=True, kw_only=True, eq=False)
class PermutationData(DataSet):
    """The mass is the expected number of cases."""

    layout: Layout
    cases: Rows
    """By stratum, then latest first, then by location."""
    strata: Integers

    @cached_property
    def _edges(self) -> Integers:
        return np.append(np.unique(self.strata, return_index=True)[1], len(self.strata))

    @cached_property
    def tails(self) -> Floats:
        intervals, locations = self.layout.shape
        tails = np.zeros((intervals + 1, locations, 2))
        tails[:, :, CASES] = tail_sums(
            self.layout.tally(self.cases, np.ones(len(self.strata)))[:, :, 0]
        )
        for low, high in zip(self._edges, self._edges[1:], strict=False):
            later = tail_sums(np.bincount(self.cases.intervals[low:high], minlength=intervals))
            places, counts = np.unique(self.cases.places[low:high], return_counts=True)
            tails[:, places, MASS] += np.outer(later / (high - low), counts)
        return tails

    @property
    def statistic(self) -> Statistic:
        terms = (Term(CASES, MASS, counted=True),)
        return Statistic(score=poisson_score, terms=terms, risk_is_relative=False)

    def draw(self, streams: Integers, slots: Integers, out: Array) -> None:
        deal_dates(
            shuffles(self._edges, streams), slots[self.cases.intervals], self.cases.places, out
        )

    def without(self, region: Region) -> Self:
        """The cluster's locations go for the whole study period."""
        kept = ~np.isin(self.cases.places, region.members)
        return replace(self, cases=self.cases.take(kept), strata=self.strata[kept])

    def summary(self) -> Figures:
        return {"cases": self.totals[CASES]}

    def figures(self, region: Region) -> Figures:
        return comparison(*self.sums(region))

    def member_figures(self, region: Region) -> Figures:
        return comparison(*self.member_sums(region).T)

    def location_figures(self, everywhere: Region, most_likely: Region | None) -> Figures:
        """Over the whole period every location is as expected, so this takes the cluster's."""
        period = most_likely or everywhere
        return self.member_figures(everywhere._replace(first=period.first, end=period.end))

"""The Bernoulli model: cases and controls."""

import math
from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass, replace
from typing import Self

import numpy as np
import pandas as pd

from satpy.arrays import Array, Floats, Integers, ratio
from satpy.checks import columns
from satpy.defects import Defect
from satpy.draws.choose import deal_categories
from satpy.engine.problem import Rules
from satpy.engine.statistic import CASES, HIGH, MASS, Baseline, Statistic, Term
from satpy.errors import InputError
from satpy.jit import helper
from satpy.models.base import Figures, Model
from satpy.models.counted import CountedData
from satpy.models.layout import Layout, Region
from satpy.models.rates import count_times_log, leans, likelihood_gain


@dataclass(frozen=True)
class Bernoulli(Model):
    """Columns of whole numbers: `cases`, and either `controls` or the whole `population`."""

    cases: str
    controls: str | None = None
    _: KW_ONLY
    population: str | None = None

    adjustments = ("time=stratified", "weekday")
    gumbel_fits = ("spatial", "space-time")
    has_risk = True
    takes_simulated = True

    def bind(self, data: pd.DataFrame, layout: Layout) -> "BernoulliData":
        if (self.controls is None) == (self.population is None):
            raise InputError("Bernoulli needs either controls or population.")
        cases, people = (
            columns.counts(data, self.cases),
            columns.counts(data, self.controls or self.population),
        )
        if self.population is None:
            people = cases + people
        columns.reject(
            columns.column(data, self.cases), cases > people, "is more than the population"
        )
        return BernoulliData(layout=layout, cells=layout.tally(layout.rows(data), cases, people))


@helper
def _add_likelihood(so_far: float, cases: float, people: float) -> float:
    rate = cases / people
    return so_far + count_times_log(cases, rate) + count_times_log(people - cases, 1 - rate)


def bernoulli_score(inside: Floats, totals: Floats, constants: Floats, side: int) -> float:
    return _likelihood_ratio(inside, totals) if leans(inside, totals, side) else 0.0


@helper
def _likelihood_ratio(inside: Floats, totals: Floats) -> float:
    cases, people = totals[CASES], totals[MASS]
    apart = _add_likelihood(0.0, inside[CASES], inside[MASS])
    apart = _add_likelihood(apart, cases - inside[CASES], people - inside[MASS])
    controls = people - cases
    return apart - (cases * math.log(cases / people) + controls * math.log(controls / people))


@dataclass(frozen=True, kw_only=True, eq=False)
class BernoulliData(CountedData):
    """The mass is the number of people."""

    @property
    def statistic(self) -> Statistic:
        terms = (Term(CASES, MASS, counted=True, complement=True),)
        return Statistic(score=bernoulli_score, terms=terms, baseline=self.baseline)

    def _strata(self) -> Iterator[Integers]:
        """The sets of intervals within which replicates keep the number of cases, latest first."""
        intervals = np.arange(len(self.cells))
        if self.layout.adjust.time == "stratified":  # which keeps each weekday's cases too
            yield from intervals[::-1, None]
        elif self.layout.adjust.weekday:
            yield from (intervals[last % 7 :: 7] for last in intervals[::-1][:7])
        else:
            yield intervals

    def draw(self, streams: Integers, slots: Integers, out: Array) -> None:
        for intervals in self._strata():
            cells = self.cells[intervals].astype(np.int64)
            places, times = np.nonzero(cells[:, :, MASS].T)
            cases, people = cells.sum(axis=(0, 1))
            totals = np.array([cases, people - cases])
            deal_categories(
                cells[times, places, MASS], totals, streams, slots[intervals][times], places, out
            )

    def empty_maximum(self, rules: Rules) -> float:
        """SaTScan scores each number of cases at its own expectation, and keeps the rounding."""
        if self.baseline is not Baseline.EVERYTHING or not self.layout.defects.repeats(
            Defect.ROUNDING_FOR_ZERO
        ):
            return 0.0
        (cases, people), counts = self.totals, np.arange(self.totals[CASES] + 1)
        masses = people * counts / cases
        excess = np.where(counts >= rules.min_cases[HIGH], counts - masses * (cases / people), 0.0)
        is_record = excess > np.maximum.accumulate(np.append(0.0, excess[:-1]))
        high = np.where(counts < cases // 2, is_record, counts * people > masses * cases)
        tried = [high, counts * people < masses * cases]
        scored = sum(
            on & each & (counts >= least)
            for on, each, least in zip(rules.sides, tried, rules.min_cases, strict=True)
        )
        pairs = np.column_stack([counts, masses])[(scored > 0) & (counts < cases)]
        return max([0.0, *(_likelihood_ratio(inside, self.totals) for inside in pairs)])

    @property
    def most_cases(self) -> Floats:
        return self.cells[:, :, MASS].T

    def can_differ_within(self, region: Region) -> bool:
        cases, people = self.sums(region)
        return bool(people > cases)

    def without(self, region: Region) -> Self:
        return replace(self, cells=self._cells_without(region))

    def summary(self) -> Figures:
        cases, people = self.totals
        return {
            "population": people,
            "cases": cases,
            "percent_cases": ratio(100 * cases, people, 0.0),
        }

    def figures(self, region: Region) -> Figures:
        cases, people = self.sums(region)
        share = {"population": people, "percent_cases": ratio(100 * cases, people, 0.0)}
        return super().figures(region) | share

    def member_figures(self, region: Region) -> Figures:
        return super().member_figures(region) | {"population": self.member_sums(region)[:, MASS]}

    def satscan_lorenz(self, parts: Floats, totals: Floats) -> Floats:
        """Expected cases are taken as a share of the people, not of the cases."""
        expected = parts[:, MASS] * self._cases_per_mass(self.totals)
        return np.column_stack([parts[:, CASES], expected]) / totals

    @property
    def parameters_per_cluster(self) -> int:
        return 2

    def partition_llr(self, parts: Floats) -> float:
        cases, people = parts.T
        return likelihood_gain(cases, people) + likelihood_gain(people - cases, people)

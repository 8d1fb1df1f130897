"""Cases that each fall in a category: the multinomial model, and the base of the ordinal."""

from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd

from satpy.arrays import Array, Floats, Integers, ratio, tail_sums
from satpy.checks import columns
from satpy.draws.choose import deal_categories
from satpy.draws.shuffle import deal_values, shuffles
from satpy.engine.statistic import CASES, MASS, Score, Statistic, Term
from satpy.errors import InputError
from satpy.jit import helper
from satpy.models.base import DataSet, Figures, Model
from satpy.models.layout import Layout, Region
from satpy.models.rates import comparison, count_times_log, likelihood_gain, relative_risk
from satpy.windows.timeline import weekdays

FIRST_CATEGORY = 2
"""The channel of the first category. Both channels before it count all cases."""


@dataclass(frozen=True)
class Multinomial(Model):
    """`category` holds labels in no order. `count` repeats a row."""

    category: str
    _: KW_ONLY
    count: str | None = None

    adjustments = ("weekday",)
    gumbel_fits = ("spatial",)
    min_cases = None
    has_direction = False
    takes_simulated = True

    def bind(self, data: pd.DataFrame, layout: Layout) -> "CategoryData":
        labels = columns.column(data, self.category).astype(str).to_numpy()
        return CategoryData.of(data, layout, labels, labels, self.count, fewest=2)


@helper
def null_likelihood(totals: Floats, categories: int) -> float:
    likelihood = 0.0
    for channel in range(FIRST_CATEGORY, FIRST_CATEGORY + categories):
        likelihood += count_times_log(totals[channel], totals[channel] / totals[CASES])
    return likelihood


def multinomial_score(inside: Floats, totals: Floats, constants: Floats, side: int) -> float:
    within, outside = inside[CASES], totals[CASES] - inside[CASES]
    if within == 0 or outside == 0:
        return 0.0
    likelihood = 0.0
    for channel in range(FIRST_CATEGORY, FIRST_CATEGORY + int(constants[0])):
        others = totals[channel] - inside[channel]
        likelihood += count_times_log(inside[channel], inside[channel] / within)
        likelihood += count_times_log(others, others / outside)
    return likelihood - constants[1]


@dataclass(frozen=True, kw_only=True, eq=False)
class CategoryData(DataSet):
    layout: Layout
    counts: Floats
    """interval x location x category"""
    labels: list[Any]

    @classmethod
    def of(
        cls,
        data: pd.DataFrame,
        layout: Layout,
        keys: Array,
        labels: Array,
        count: str | None,
        fewest: int,
    ) -> Self:
        """Categories are in the order of their `keys`."""
        counts = columns.counts(data, count)
        rows, keys, labels = (
            layout.rows(data).take(counts > 0),
            keys[counts > 0],
            labels[counts > 0],
        )
        _, first_rows, category = np.unique(keys, return_index=True, return_inverse=True)
        if len(first_rows) < fewest:
            raise InputError(
                f"The cases are in {len(first_rows)} categories; this model needs {fewest} or more."
            )
        cells = np.zeros((*layout.shape, len(first_rows)))
        np.add.at(cells, (rows.intervals, rows.places, category), counts[counts > 0])
        return cls(layout=layout, counts=cells, labels=labels[first_rows].tolist())

    @cached_property
    def tails(self) -> Floats:
        cases = self.counts.sum(axis=2, keepdims=True)
        return tail_sums(np.concatenate([cases, cases, self.counts], axis=2))

    @property
    def drawn_channels(self) -> tuple[int, ...]:
        return tuple(range(FIRST_CATEGORY, FIRST_CATEGORY + len(self.labels)))

    @property
    def _score(self) -> Score:
        return multinomial_score

    @property
    def _terms(self) -> tuple[Term, ...]:
        return tuple(
            Term(channel, MASS, counted=True, high_if="either") for channel in self.drawn_channels
        )

    @property
    def statistic(self) -> Statistic:
        constants = len(self.labels), null_likelihood(self.totals, len(self.labels))
        return Statistic(score=self._score, constants=constants, terms=self._terms)

    def draw(self, streams: Integers, slots: Integers, out: Array) -> None:
        counts = self.counts.astype(np.int64)
        if self.layout.adjust.weekday:
            return self._shuffle_within_weekdays(counts, streams, slots, out)
        people = counts.sum(axis=2)
        places, times = np.nonzero(people.T)
        return deal_categories(
            people[times, places], counts.sum(axis=(0, 1)), streams, slots[times], places, out
        )

    def _shuffle_within_weekdays(
        self, counts: Integers, streams: Integers, slots: Integers, out: Array
    ) -> None:
        by_category = counts.transpose(2, 0, 1)
        cases = np.repeat(np.nonzero(by_category), by_category[by_category > 0], axis=1)
        weekday = weekdays(self.layout.timeline.edges[cases[1]])
        category, times, places = np.ascontiguousarray(cases[:, np.argsort(weekday, kind="stable")])
        orders = shuffles(np.searchsorted(np.sort(weekday), np.arange(8)), streams)
        deal_values(orders, np.eye(len(self.labels))[category], slots[times], places, out)

    def without(self, region: Region) -> Self:
        return replace(
            self, counts=np.where(self.layout.covers(region)[:, :, None], 0.0, self.counts)
        )

    @property
    def is_exhausted(self) -> bool:
        return bool(self.totals[CASES] < 4 or np.count_nonzero(self.totals[FIRST_CATEGORY:]) < 2)

    @property
    def most_cases(self) -> Floats:
        return self.counts.sum(axis=2).T

    def cases_to_drill(self, region: Region) -> float:
        """Those outside the commonest category."""
        pooled = np.bincount(self.pools(region), self.sums(region)[FIRST_CATEGORY:])
        return float(pooled.sum() - pooled.max())

    def summary(self) -> Figures:
        totals = self.totals[FIRST_CATEGORY:]
        return {
            "cases": self.totals[CASES],
            "categories": self.labels,
            "category_cases": totals.tolist(),
            "category_percent": (100 * totals / self.totals[CASES]).tolist(),
        }

    def pools(self, region: Region) -> Integers:
        """For each category, the number of the group that it is reported in."""
        return np.arange(len(self.labels))

    def figures(self, region: Region) -> Figures:
        """A row for each category. The ratios are those of its pool."""
        sums, totals, pools = self.sums(region), self.totals[FIRST_CATEGORY:], self.pools(region)
        observed, expected = sums[FIRST_CATEGORY:], sums[CASES] * totals / self.totals[CASES]
        pooled = [np.bincount(pools, each)[pools] for each in (observed, expected, totals)]
        return {
            "category": self.labels,
            "pool": pools + 1,
            "observed": observed,
            "expected": expected,
            "obs_over_exp": comparison(*pooled[:2])["obs_over_exp"],
            "relative_risk": relative_risk(*pooled),
            "percent_cases": ratio(100 * observed, sums[CASES], 0.0),
        }

    @property
    def parameters_per_cluster(self) -> int:
        return len(self.labels)

    def partition_llr(self, parts: Floats) -> float:
        return sum(
            likelihood_gain(parts[:, channel], parts[:, CASES]) for channel in self.drawn_channels
        )

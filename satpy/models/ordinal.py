"""The ordinal model: categories in order, where a cluster leans to the higher or the lower."""

from dataclasses import KW_ONLY, dataclass

import numpy as np
import pandas as pd

from satpy.arrays import Floats, Integers, ratio
from satpy.checks import columns
from satpy.engine.statistic import CASES, HIGH, Score, Term
from satpy.jit import helper
from satpy.models.base import Model
from satpy.models.categories import FIRST_CATEGORY, CategoryData
from satpy.models.layout import Layout, Region
from satpy.models.rates import count_times_log


@dataclass(frozen=True)
class Ordinal(Model):
    """`category` holds numbers, or is an ordered pandas categorical. `count` repeats a row."""

    category: str
    _: KW_ONLY
    count: str | None = None

    adjustments = ("weekday",)
    gumbel_fits = ("spatial",)
    min_cases = None
    takes_simulated = True

    def bind(self, data: pd.DataFrame, layout: Layout) -> "OrdinalData":
        labels = columns.column(data, self.category)
        is_ordered = isinstance(labels.dtype, pd.CategoricalDtype) and labels.cat.ordered
        if not is_ordered:
            is_text = pd.to_numeric(labels, errors="coerce").isna().to_numpy()
            remedy = "use numbers, or pd.Categorical(..., categories=[...], ordered=True)"
            columns.reject(labels, is_text, f"has no place in an order; {remedy}")
        keys = labels.cat.codes.to_numpy() if is_ordered else columns.numbers(data, self.category)
        return OrdinalData.of(data, layout, keys, labels.to_numpy(), self.count, fewest=3)


@helper
def _next_pool(
    inside: Floats, totals: Floats, first: int, end: int, side: int
) -> tuple[int, float, float]:
    """The channel after a pool of categories, and the pool's cases inside and in all.

    The share of a category's cases that are inside must rise with the category (fall, on the low
    side). The closest such fit gives each pool in turn the lowest share that it can have.
    """
    best_after, best_within, best_total = end, 0.0, 0.0
    within = total = 0.0
    for channel in range(first, end):
        within, total = within + inside[channel], total + totals[channel]
        own, best = within * best_total, best_within * total
        if own <= best if side == HIGH else own >= best:
            best_after, best_within, best_total = channel + 1, within, total
    return best_after, best_within, best_total


def ordinal_score(inside: Floats, totals: Floats, constants: Floats, side: int) -> float:
    within, outside = inside[CASES], totals[CASES] - inside[CASES]
    if within == 0 or outside == 0:
        return 0.0
    likelihood, first, end = 0.0, FIRST_CATEGORY, FIRST_CATEGORY + int(constants[0])
    while first < end:
        after, pooled, total = _next_pool(inside, totals, first, end, side)
        if total == totals[CASES]:
            return 0.0
        for channel in range(first, after):
            share = totals[channel] / total
            likelihood += count_times_log(inside[channel], pooled / within * share)
            likelihood += count_times_log(
                totals[channel] - inside[channel], (total - pooled) / outside * share
            )
        first = after
    return likelihood - constants[1]


@dataclass(frozen=True, kw_only=True, eq=False)
class OrdinalData(CategoryData):
    gini_order = "significance"

    @property
    def _score(self) -> Score:
        return ordinal_score

    @property
    def _terms(self) -> tuple[Term, ...]:
        """On the high side, the lowest pool has a deficit and the highest an excess."""
        lowest, *middle, highest = super()._terms
        return lowest._replace(high_if="deficit"), *middle, highest._replace(high_if="excess")

    def pools(self, region: Region) -> Integers:
        sums, first, pools = self.sums(region), FIRST_CATEGORY, np.empty(len(self.totals), np.int64)
        for number in range(len(self.labels)):
            pools[first:] = number
            first = _next_pool(sums, self.totals, first, len(pools), region.side)[0]
        return pools[FIRST_CATEGORY:]

    def lorenz(self, region: Region) -> tuple[float, float]:
        """The sum of the ranks of the categories, under the order-restricted fit."""
        sums, pools, totals = self.sums(region), self.pools(region), self.totals[FIRST_CATEGORY:]
        shares = ratio(np.bincount(pools, sums[FIRST_CATEGORY:]), np.bincount(pools, totals), 0.0)
        return (shares[pools] * totals) @ np.arange(1, len(totals) + 1), sums[CASES]

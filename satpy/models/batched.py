"""The batched model: individuals, such as mosquitoes, that are tested in batches."""

from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from satpy.arrays import Array, Flags, Floats, Integers
from satpy.checks import columns
from satpy.defects import Defect
from satpy.draws.batches import positive_batches
from satpy.engine.problem import Rules
from satpy.engine.search import NOT_BY_SUMS, Search
from satpy.engine.statistic import CASES, MASS, Statistic
from satpy.models.base import Figures, Model
from satpy.models.batched_search import FIRST_SIZE, BatchedSearch, Design
from satpy.models.individuals import IndividualData, observations
from satpy.models.layout import Layout, Region
from satpy.models.prevalence import Tests, fit_prevalence
from satpy.models.rates import comparison, relative_risk
from satpy.windows.family import Family
from satpy.windows.walks import Limits


@dataclass(frozen=True)
class Batched(Model):
    """Each row is a batch of `size` individuals, and `positive` is 1 if any of them is.
    `count` repeats a row."""

    size: str
    positive: str
    _: KW_ONLY
    count: str | None = None

    adjustments = ("time=stratified", "stratum_length")
    has_risk = True

    def bind(self, data: pd.DataFrame, layout: Layout) -> "BatchedData":
        sizes, rows = columns.counts(data, self.size), layout.rows(data)
        columns.reject(columns.column(data, self.size), sizes < 1, "is not the size of a batch")
        values = np.column_stack([columns.flags(data, self.positive), sizes]).astype(float)
        row = observations(rows, columns.counts(data, self.count), layout)
        return BatchedData(layout=layout, rows=rows.take(row), values=values[row])


@dataclass(frozen=True, kw_only=True, eq=False)
class BatchedData(IndividualData):
    """The cases are the positive batches, and the mass is all batches."""

    gini_order = None
    has_criteria = False

    @cached_property
    def sizes(self) -> Floats:
        return np.unique(self.values[:, 1])

    @cached_property
    def channels(self) -> Floats:
        positive, of_size = self.values[:, :1], self.values[:, 1:] == self.sizes
        return np.hstack([positive, np.ones_like(positive), of_size, of_size * positive])

    @property
    def drawn_channels(self) -> tuple[int, ...]:
        return tuple(range(FIRST_SIZE + len(self.sizes), self.channels.shape[1]))

    @property
    def statistic(self) -> Statistic:
        return NOT_BY_SUMS

    def _strata(self) -> Iterator[Flags]:
        """The batches of each."""
        stratum = np.searchsorted(self.layout.strata, self.rows.intervals, side="right") - 1
        return (stratum == each for each in range(len(self.layout.strata)))

    def draw(self, streams: Integers, slots: Integers, out: Array) -> None:
        for own in self._strata():
            (was_positive, sizes), rows = self.values[own].T, self.rows.take(own)
            positive = positive_batches(sizes.astype(np.int64), int(was_positive.sum()), streams)
            cells = slots[rows.intervals], rows.places, np.searchsorted(self.sizes, sizes)
            np.add.at(out, cells, positive.T)

    def counts_of(self, drawn: Array) -> Array:
        return super().counts_of(drawn.sum(axis=2, keepdims=True))

    def restricted(self, rules: Rules, *, among_several: bool) -> Rules:
        high, low = rules.min_cases
        apart = among_several or (all(rules.sides) and np.isnan(rules.risk_limits).all())
        matters = high != low and rules.sides[1] and not apart
        if matters and self.layout.defects.repeats(Defect.BATCHED_LOW_MINIMUM):
            return replace(rules, min_cases=(high, high))
        return rules

    def search(self, data_sets: Sequence[Any], family: Family, limits: Limits) -> Search:
        is_stratified, defects = len(self.layout.strata) > 1, self.layout.defects
        design = Design(
            sizes=np.concatenate([each.sizes for each in data_sets]),
            edges=np.cumsum([0, *(len(each.sizes) for each in data_sets)]),
            prevalence=np.array(
                [np.nan if is_stratified else each.prevalence(each.totals) for each in data_sets]
            ),
            roughly=defects.repeats(Defect.ROUGH_PREVALENCE),
            high_only=is_stratified
            and len(data_sets) == 1
            and defects.repeats(Defect.STRATIFIED_BATCHES_HIGH_ONLY),
        )
        return BatchedSearch(design, self.layout.strata)

    def prevalence(self, sums: Floats) -> float:
        batches, positives = np.split(sums[FIRST_SIZE:], 2)
        roughly = self.layout.defects.repeats(Defect.ROUGH_PREVALENCE)
        return fit_prevalence(Tests(self.sizes, batches, positives), roughly)

    @cached_property
    def expected_cells(self) -> Floats:
        """The positive batches to expect, as interval x location."""
        chance = np.empty(len(self.values))
        for own in self._strata():
            prevalence = self.prevalence(self.channels[own].sum(axis=0))
            chance[own] = 1 - (1 - prevalence) ** self.values[own, 1]
        return self.layout.tally(self.rows, chance)[:, :, 0]

    def _expected_by_member(self, region: Region) -> Floats:
        return (self.expected_cells * self.layout.covers(region)).sum(axis=0)[region.members]

    def summary(self) -> Figures:
        return {"batches": self.totals[MASS], "positive_batches": self.totals[CASES]}

    def figures(self, region: Region) -> Figures:
        sums = self.sums(region)
        return {
            "batches": sums[MASS],
            **comparison(sums[CASES], self._expected_by_member(region).sum()),
            "probability_inside": self.prevalence(sums),
            "probability_outside": self.prevalence(self.totals - sums),
        }

    def member_figures(self, region: Region) -> Figures:
        positives, expected = self.member_sums(region).T[:FIRST_SIZE]
        if not self.layout.defects.repeats(Defect.EXPECTED_BY_LOCATION):
            expected = region.pooled(self._expected_by_member(region))
        return comparison(positives, expected)

    def location_figures(self, everywhere: Region, most_likely: Region | None) -> Figures:
        figures = self.member_figures(everywhere)
        risk = relative_risk(figures["observed"], figures["expected"], self.totals[CASES])
        return figures | {"relative_risk": risk}

"""Data sets of single observations, whose replicates shuffle the values among them."""

from abc import abstractmethod
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar, Self

import numpy as np

from satpy.arrays import Array, Flags, Floats, Integers, running_total, tail_sums
from satpy.draws.shuffle import deal_values, shuffles
from satpy.models.base import DataSet, GiniOrder
from satpy.models.layout import Layout, Region, Rows
from satpy.windows.timeline import weekdays


def _weekday_strata(rows: Rows, layout: Layout) -> Integers:
    return weekdays(rows.days) if layout.adjust.weekday else np.zeros(len(rows.days), np.int64)


def observations(rows: Rows, counts: Integers, layout: Layout) -> Integers:
    """The row of each observation, in the order in which they are shuffled."""
    row = np.repeat(np.arange(len(counts)), counts)
    return row[np.argsort(_weekday_strata(rows, layout)[row], kind="stable")]


@dataclass(frozen=True, kw_only=True, eq=False)
class IndividualData(DataSet):
    layout: Layout
    rows: Rows
    """In the order that `observations` gives."""
    values: Floats
    """observation x what was measured"""

    gini_order: ClassVar[GiniOrder] = "significance"

    @property
    @abstractmethod
    def channels(self) -> Floats:
        """observation x channel"""

    @cached_property
    def tails(self) -> Floats:
        return tail_sums(self.layout.tally(self.rows, *self.channels.T))

    @cached_property
    def totals(self) -> Floats:
        return np.array([running_total(channel) for channel in self.channels.T])

    @property
    def drawn_type(self) -> type:
        return np.float64

    @property
    def at_risk(self) -> tuple[Floats, float]:
        counts = np.bincount(self.rows.places, minlength=self.layout.shape[1])
        return counts.astype(float), len(self.values)

    def draw(self, streams: Integers, slots: Integers, out: Array) -> None:
        edges = np.searchsorted(_weekday_strata(self.rows, self.layout), np.arange(8))
        drawn = np.ascontiguousarray(self.channels[:, self.drawn_channels])
        deal_values(
            shuffles(edges, streams), drawn, slots[self.rows.intervals], self.rows.places, out
        )

    def inside(self, region: Region) -> Flags:
        return self.layout.covers(region)[self.rows.intervals, self.rows.places]

    def without(self, region: Region) -> Self:
        kept = ~self.inside(region)
        return replace(self, rows=self.rows.take(kept), values=self.values[kept])

"""Populations that change in straight lines between censuses, and the cases expected of them."""

from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from satpy.arrays import Flags, Floats, Integers, Singles, ratio, running_total
from satpy.checks import columns
from satpy.models.layout import Layout
from satpy.windows.timeline import days_of


@dataclass(frozen=True, eq=False)
class Census:
    """A table of populations apart from the cases, with the same ID and covariate columns.

    With a `date` column there may be several censuses. The population is interpolated between
    them, and is constant before the first and after the last.
    """

    table: pd.DataFrame = field(repr=False)
    population: str
    _: KW_ONLY
    date: str | None = None
    all_day: str | None = None
    """A column that is true where a population holds for the whole of its day, and not only
    at its start."""


@dataclass(frozen=True, kw_only=True, eq=False)
class Population:
    """The arithmetic follows SaTScan's to the last bit, which decides ties between windows."""

    knots: Integers
    """Rising days that enclose the study period. A day comes twice where the population jumps."""
    sizes: Singles
    """knot x location x stratum"""
    start: int
    after: int
    censuses: slice = field(default_factory=lambda: slice(None))
    """The knots that are censuses, and do not merely extend them to the period's ends."""

    def empty_censuses(self) -> list[tuple[int, int]]:
        """Each location and day with nobody; of a run of days, only the first."""
        days, empty = self.knots[self.censuses], self.sizes[self.censuses].sum(axis=2) == 0
        empty[1:] &= ~(empty[:-1] & (np.diff(days) <= 1)[:, None])
        return [(place, days[knot]) for place, knot in np.argwhere(empty.T)]

    @cached_property
    def _knot_weights(self) -> Floats:
        """Each knot's share in the average over the study period."""
        knots, start, after = self.knots.astype(float), self.start, self.after
        if len(knots) == 2:
            return 0.5 * np.abs((knots[::-1] - start) + (knots[::-1] - after)) / np.ptp(knots)
        before, behind = np.zeros((2, len(knots)))
        before[1:] = behind[:-1] = 0.5 * np.diff(knots)
        for outer, inner, edge, of_outer, of_inner in (
            (0, 1, start, behind, before),
            (-1, -2, after, before, behind),
        ):
            gap, covered = abs(knots[inner] - knots[outer]), abs(knots[inner] - edge)
            of_outer[outer] = 0.5 * (covered / gap) * covered
            of_inner[inner] = 0.5 * covered * (1 + (gap - covered) / gap)
        days = after - start
        return before / days + behind / days if len(knots) == 3 else (before + behind) / days

    def averages(self) -> Floats:
        """Each location's population, averaged over the study period."""
        weighted = self._knot_weights[:, None, None] * self.sizes
        return np.cumsum(weighted.transpose(2, 0, 1).reshape(-1, weighted.shape[1]), axis=0)[-1]

    def stratum_sizes(self) -> Floats:
        weighted = self._knot_weights[:, None, None] * self.sizes
        return np.array([running_total(each.ravel()) for each in weighted.T])

    def intensity(self, stratum_cases: Floats) -> "Intensity":
        """Give each stratum its own overall risk."""
        levels = np.zeros(self.sizes.shape[:2])
        for stratum, risk in enumerate(ratio(stratum_cases, self.stratum_sizes(), 0.0)):
            levels += risk * self.sizes[:, :, stratum]
        return Intensity(self.knots, levels, self.after - self.start)


@dataclass(frozen=True, eq=False)
class Intensity:
    """The cases that each location would have in the study period at its level of the moment."""

    knots: Integers
    levels: Floats
    """knot x location"""
    days: int

    def at(self, places: Integers) -> "Intensity":
        return replace(self, levels=self.levels[:, places])

    def expected(self, edges: Integers) -> Floats:
        """The cases between each two edges, as interval x location."""
        knots, levels = self.knots, self.levels
        lower = np.searchsorted(knots, edges, side="right") - 1
        following = np.minimum(lower + 1, len(knots) - 1)
        along = ratio(edges - knots[lower], knots[following] - knots[lower], 0.0)[:, None]
        at_edge = along * levels[following] + (1 - along) * levels[lower]
        trapezoids = (levels[:-1] + levels[1:]) / 2 * np.diff(knots)[:, None]
        expected = np.empty((len(edges) - 1, levels.shape[1]))
        for index, high in enumerate(np.searchsorted(knots, edges[1:])):
            low = lower[index]
            early = 0.5 * (levels[low] + at_edge[index]) * (edges[index] - knots[low])
            late = 0.5 * (levels[high] + at_edge[index + 1]) * (knots[high] - edges[index + 1])
            whole = np.cumsum(trapezoids[low:high], axis=0)[-1]
            expected[index] = (whole - early - late) / self.days
        return np.maximum(expected, 0.0)


def population_of(
    census: Census, layout: Layout, strata: Integers, stratum_count: int
) -> Population:
    table, timeline = census.table, layout.timeline
    start, after = timeline.start, timeline.end + 1
    days = np.full(len(table), (start + after) // 2)
    if census.date is not None:
        days = days_of(columns.column(table, census.date), generic=timeline.generic)
    all_day: Flags = np.zeros(len(table), bool)
    if census.all_day is not None:
        all_day = columns.flags(table, census.all_day)
    # A census that holds all day also stands just before any census of the next day.
    rows = np.concatenate([np.arange(len(table)), np.flatnonzero(all_day)])
    moments, knot = np.unique(
        np.concatenate([2 * days, 2 * days[all_day] + 1]), return_inverse=True
    )
    sizes = np.zeros((len(moments), len(layout.locations), stratum_count), np.float32)
    cells = knot, layout.locations.of_rows(table)[rows], strata[rows]
    np.add.at(sizes, cells, columns.amounts(table, census.population)[rows].astype(np.float32))
    knots = (moments + 1) // 2
    low, high = np.searchsorted(knots, start, side="right") - 1, np.searchsorted(knots, after)
    kept = np.arange(low, high + 1)
    enclosing = np.concatenate([[start], knots, [after]])[kept + 1]
    return Population(
        knots=enclosing,
        sizes=sizes[kept.clip(0, len(knots) - 1)],
        start=start,
        after=after,
        censuses=slice(int(low < 0), len(kept) - int(high == len(knots))),
    )

"""The cells into which data are counted, and parts of them."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from satpy.adjustments import Adjustments
from satpy.arrays import Array, Flags, Floats, Integers
from satpy.defects import Defects
from satpy.engine.statistic import HIGH
from satpy.places.locations import Locations, Pooling
from satpy.windows.timeline import Timeline


class Rows(NamedTuple):
    """Where and when each row of a table is."""

    places: Integers
    days: Integers
    intervals: Integers

    def take(self, chosen: Array) -> "Rows":
        return Rows(*(each[chosen] for each in self))


class Region(NamedTuple):
    """Some locations, from interval `first` to before `end`, which may wrap round the year."""

    members: Integers
    first: int
    end: int
    side: int = HIGH
    is_temporal: bool = False
    """Whether it stands for the whole map, and not for particular locations."""
    pooling: Pooling | None = None
    """Where figures are wanted for sets of members, and not for each one."""
    radius: float = np.nan
    """Known only where the model needs it."""

    def pooled(self, values: Array) -> Array:
        """From a value for each member to one for each row of figures."""
        return values if self.pooling is None else self.pooling.sums(values)


@dataclass(frozen=True, kw_only=True, eq=False)
class Layout:
    """The cells, interval by location, into which all data sets are counted."""

    locations: Locations
    timeline: Timeline
    adjust: Adjustments
    defects: Defects

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.timeline), len(self.locations)

    @cached_property
    def everything(self) -> Region:
        return Region(
            np.arange(len(self.locations)), 0, len(self.timeline), HIGH, self.locations.pooled
        )

    @cached_property
    def strata(self) -> Integers:
        """The first interval of each stratum of time. They are cut backwards from the end."""
        count = len(self.timeline)
        length = (self.adjust.stratum_length or 1) if self.adjust.time == "stratified" else count
        return np.maximum(np.arange(count - length, -length, -length), 0)[::-1]

    def rows(self, table: pd.DataFrame) -> Rows:
        days = self.timeline.days_in(table)
        return Rows(self.locations.of_rows(table), days, self.timeline.intervals_of(days))

    def tally(self, rows: Rows, *channels: Array) -> Floats:
        """The rows' values summed by cell, as interval x location x channel."""
        cell = np.ravel_multi_index((rows.intervals, rows.places), self.shape)
        sums = [np.bincount(cell, values, int(np.prod(self.shape))) for values in channels]
        return np.stack(sums, axis=-1, dtype=float).reshape(*self.shape, -1)

    def covers(self, region: Region) -> Flags:
        """Which cells are in a region."""
        inside = np.zeros(self.shape, bool)
        inside[np.ix_(np.arange(region.first, region.end) % len(self.timeline), region.members)] = (
            True
        )
        return inside

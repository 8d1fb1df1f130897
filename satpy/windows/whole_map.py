"""The one window of a purely temporal cluster."""

from collections.abc import Iterator

import numpy as np

from satpy.arrays import Array, Flags, Integers
from satpy.places.locations import Locations
from satpy.windows.family import Family
from satpy.windows.walks import Limits, Neighbours


class WholeMap(Family):
    def __init__(self, locations: Locations) -> None:
        super().__init__(locations, centre_count=1)

    def neighbours(self, centres: Integers, shape: int, limits: Limits) -> Iterator[Neighbours]:
        count = len(self.locations)
        members = np.arange(count, dtype=np.uint32)[None]
        yield Neighbours(members, np.zeros((1, count)), members == count - 1, np.array([count]))

    def overlaps(self, kept: Array, members: Integers, windows: Array, limits: Limits) -> Flags:
        return np.zeros(len(windows), bool)

    def holds_centres(self, holders: Array, others: Array, limits: Limits) -> Flags:
        return np.zeros(max(holders.size, others.size), bool)

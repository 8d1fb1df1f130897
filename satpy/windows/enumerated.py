"""Families whose windows have no outline, and so are compared by the sites that they cover."""

from abc import abstractmethod

import numpy as np

from satpy.arrays import Array, Flags, Indices, Integers
from satpy.places.locations import Locations
from satpy.windows.family import Family
from satpy.windows.walks import Limits


class Enumerated(Family):
    def __init__(self, locations: Locations, centre_count: int) -> None:
        super().__init__(locations, centre_count)
        self._covered: dict[tuple[int, int, int], Indices] = {}

    @property
    @abstractmethod
    def centre_sites(self) -> Integers:
        """The site at each centre."""

    def _find_sites(self, window: Array, limits: Limits) -> Integers:
        return self.members(window, limits)

    def covered(self, windows: Array, limits: Limits) -> list[Indices]:
        """Each window's sites, from its centre outwards."""
        windows = np.atleast_1d(windows)
        keys = windows[["centre", "shape", "size"]].tolist()
        for index, key in enumerate(keys):
            if key not in self._covered:
                self._covered[key] = self._find_sites(windows[index], limits).astype(np.uint32)
        return [self._covered[key] for key in keys]

    def _cover(self, window: Array, limits: Limits) -> Flags:
        inside = np.zeros(len(self.sites), bool)
        inside[self.covered(window, limits)[0]] = True
        return inside

    def overlaps(self, kept: Array, members: Integers, windows: Array, limits: Limits) -> Flags:
        inside = self._cover(kept, limits)
        return np.array([inside.take(each).any() for each in self.covered(windows, limits)], bool)

    def holds_centres(self, holders: Array, others: Array, limits: Limits) -> Flags:
        sites = self.centre_sites[others["centre"]]
        if holders.ndim == 0:
            return np.asarray(self._cover(holders, limits)[sites])
        return np.array([sites in each for each in self.covered(holders, limits)], bool)

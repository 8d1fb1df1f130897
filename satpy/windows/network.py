"""Windows that grow along the links of a network."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from satpy.arrays import Array, Floats, Integers
from satpy.checks import columns
from satpy.defects import Defect, Defects
from satpy.places import geometry
from satpy.places.locations import Locations, Where
from satpy.windows.enumerated import Enumerated
from satpy.windows.family import Family, Walk, Window
from satpy.windows.geometric import z_order
from satpy.windows.paths import links_between, nearest_along
from satpy.windows.walks import Limits, Neighbours

_STEPS_AT_A_TIME = 2**18


@dataclass(frozen=True, kw_only=True, eq=False)
class Network(Window):
    """Windows about each location, by distance along `links`, up to the limits of `Window`.

    `links` has the columns "from", "to" and "distance". A link goes both ways, and if each way is
    given, their distances are averaged. A missing distance is that between the coordinates.
    """

    links: pd.DataFrame = field(repr=False)

    def family(self, locations: Locations, where: Where, defects: Defects) -> Family:
        names = [columns.column(self.links, end) for end in ("from", "to")]
        columns.reject(names[0], np.equal(*(n.to_numpy() for n in names)), "is linked to itself")
        ends = np.column_stack([locations.of_ids(each) for each in names])
        table = pd.DataFrame({"length": self._lengths(ends, locations)})
        table[["low", "high"]] = np.sort(ends, axis=1)
        # Two IDs on one point are one location, so a link between them leads nowhere.
        table = table[table["low"] != table["high"]].drop_duplicates()
        means = table.groupby(["low", "high"], as_index=False).mean()
        pairs = means[["low", "high"]].to_numpy(np.int64)
        return Graph(locations, pairs, means["length"].to_numpy(float), defects)

    def _lengths(self, ends: Integers, locations: Locations) -> Floats:
        lengths = np.full(len(ends), np.nan)
        if "distance" in self.links:
            given = self.links["distance"].notna().to_numpy()
            lengths[given] = columns.positives(self.links[given], "distance")
        missing = np.isnan(lengths)
        if locations.coordinates is None:
            complaint = "has a link with no distance, and there are no coordinates to give one"
            columns.reject(self.links["from"], missing, complaint)
        else:
            lengths[missing] = geometry.distances(*locations.points[ends[missing].T])
        return lengths


class Graph(Enumerated):
    def __init__(
        self, locations: Locations, ends: Integers, lengths: Floats, defects: Defects
    ) -> None:
        super().__init__(locations, len(locations))
        self._ends, self._lengths, self._defects = ends, lengths, defects
        self._links = links_between(ends, lengths, len(locations))
        self._one_each = np.ones((len(locations), 2))
        self._shortest = not defects.repeats(Defect.FIRST_PATH_KEPT)

    @property
    def centre_sites(self) -> Integers:
        return np.arange(self.centre_count)

    def visiting_order(self) -> Integers:
        has_points = self.locations.coordinates is not None
        return z_order(self.locations.points) if has_points else super().visiting_order()

    def neighbours(self, centres: Integers, shape: int, limits: Limits) -> Iterator[Neighbours]:
        rows = max(1, _STEPS_AT_A_TIME // len(self.locations))
        for first in range(0, len(centres), rows):
            block = centres[first : first + rows]
            yield nearest_along(self._links, block, limits, shortest=self._shortest)

    def walk(self, window: Array, limits: Limits) -> Walk:
        """Goes no further than the window, which is mostly far smaller than the limits allow."""
        most = np.array([window["size"] - 1, np.inf, np.inf])
        return super().walk(window, limits._replace(sizes=self._one_each, scanned=most))

    def describe(self, window: Array, members: Integers) -> dict[str, Any]:
        sites = self.locations
        if sites.coordinates is None:
            return {}
        centre = dict(zip(sites.axis_names, sites.coordinates[window["centre"]], strict=True))
        span = geometry.span(sites.coordinates[members], geographic=sites.geographic)
        return centre | {"span": span}

    def links_among(self, sites: Integers) -> tuple[Integers, Floats]:
        inside = np.isin(self._ends, sites).all(axis=1)
        return self._ends[inside], self._lengths[inside]

    def within(self, window: Array, limits: Limits) -> Family:
        members = np.sort(self.members(window, limits))
        ends, lengths = self.links_among(members)
        locations = self.locations.take(members)
        return Graph(locations, np.searchsorted(members, ends), lengths, self._defects)

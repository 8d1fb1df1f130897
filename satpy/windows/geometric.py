"""Circles and ellipses about the locations, or about the points of a grid."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np
import pandas as pd

from satpy.arrays import Array, Flags, Floats, Integers
from satpy.checks import columns
from satpy.checks.arguments import check_type
from satpy.defects import Defects
from satpy.errors import InputError
from satpy.places import geometry
from satpy.places.locations import Locations, Where
from satpy.windows.family import Family, Shape, Window
from satpy.windows.nearest import nearest_first, reach_any
from satpy.windows.walks import DISTANCE, Limits, Neighbours

FOCAL_COLUMNS = ["first_start", "last_start", "first_end", "last_end"]
_PENALTY_POWERS = {"none": 0.0, "medium": 0.5, "strong": 1.0}
_POINTS_AT_A_TIME = 2**17  # few enough to stay in the processor's cache
_INDEXED_FROM = 2000  # with fewer locations, a spatial index is not worth its import
_CENTRES_PER_QUERY = 64
_TOUCHING = 1e-9


@dataclass(frozen=True, kw_only=True, eq=False)
class Circles(Window):
    """Circles, or spheres, of every radius up to the limits of `Window`."""

    centres: pd.DataFrame | None = field(default=None, repr=False)
    """Points to centre on instead of the locations, with the same coordinate columns. Columns
    first_start, last_start, first_end and last_end may give a point its own range of dates."""

    def _shapes(self, locations: Locations) -> list[Shape]:
        return [Shape()]

    def family(self, locations: Locations, where: Where, defects: Defects) -> Family:
        shapes = self._shapes(locations)
        if self.centres is None:
            return Geometric(locations, None, shapes)
        grid = where.coordinates_in(self.centres)
        if grid is None or not len(grid):
            raise InputError(
                "centres needs rows of coordinates; leave it out to use the locations."
            )
        points = geometry.on_sphere(grid) if locations.geographic else grid
        rows = np.unique(points, axis=0, return_index=True)[1]
        family = Geometric(locations, grid[rows], shapes)
        if FOCAL_COLUMNS[0] in self.centres:
            family.focal_dates = self.centres[FOCAL_COLUMNS].to_numpy(object)[rows]
        return family


@dataclass(frozen=True, kw_only=True, eq=False)
class Ellipses(Circles):
    """Circles, and ellipses of each of the `shapes` (long axis over short), each turned to its
    number of `angles`. The `penalty` lowers the statistic of long ellipses."""

    shapes: Sequence[float] = (1.5, 2, 3, 4, 5)
    angles: Sequence[int] = (4, 6, 9, 12, 15)
    penalty: Literal["none", "medium", "strong"] = "medium"

    def __post_init__(self) -> None:
        super().__post_init__()
        check_type("window", self, Ellipses)
        if len(self.shapes) != len(self.angles):
            raise InputError("shapes and angles must be equally long: a number of angles a shape.")
        for ratio, count in zip(self.shapes, self.angles, strict=True):
            columns.check_range("A shape", ratio, 1 - _TOUCHING)
            columns.check_range("A number of angles", count, 1, whole=True)

    def _shapes(self, locations: Locations) -> list[Shape]:
        if locations.geographic or locations.points.shape[1] != 2:
            raise InputError(
                "Ellipses need two Cartesian coordinates; project the locations first."
            )
        power = _PENALTY_POWERS[self.penalty]
        return [Shape()] + [
            Shape(ratio, math.pi * turn / count, (4 * ratio / (ratio + 1) ** 2) ** power)
            for ratio, count in zip(self.shapes, self.angles, strict=True)
            for turn in range(count)
        ]


class Geometric(Family):
    def __init__(self, locations: Locations, grid: Floats | None, shapes: Sequence[Shape]) -> None:
        points = locations.points
        self.shapes, self.has_grid = shapes, grid is not None
        self.centre_coordinates = np.asarray(locations.coordinates if grid is None else grid)
        self._centres = points
        if grid is not None:
            self._centres = geometry.on_sphere(grid) if locations.geographic else grid
        super().__init__(locations, len(self._centres))
        # Of two locations at the same distance, the one with the lower coordinates comes first.
        self._by_rank = np.lexsort(points.T[::-1]).astype(np.uint32)
        self._ranks = np.argsort(self._by_rank)
        self._typical_distance = (
            float(np.median(geometry.distances(points, np.median(points, 0)))) or 1.0
        )
        self._axes = [
            np.ascontiguousarray(self._squeezed(points[self._by_rank], s).T) for s in shapes
        ]

    @staticmethod
    def _squeezed(points: Floats, shape: Shape) -> Floats:
        return np.ascontiguousarray(geometry.squeeze(points, shape.ratio, shape.angle))

    def centre_ranks(self) -> Integers:
        return super().centre_ranks() if self.has_grid else self._ranks

    def visiting_order(self) -> Integers:
        return z_order(self._centres)

    def neighbours(self, centres: Integers, shape: int, limits: Limits) -> Iterator[Neighbours]:
        origins = self._squeezed(self._centres[centres], self.shapes[shape])
        reach = limits.scanned[DISTANCE] * self.shapes[shape].ratio
        indexed = np.isfinite(reach) and len(self.locations) >= _INDEXED_FROM
        rows = _CENTRES_PER_QUERY if indexed else max(8, _POINTS_AT_A_TIME // len(self.locations))
        for first in range(0, len(centres), rows):
            axes, places = self._axes[shape], self._by_rank
            if indexed:
                near = self._within(self._centres[centres[first : first + rows]], reach)
                axes, places = np.ascontiguousarray(axes[:, near]), places[near]
            block = origins[first : first + rows]
            yield nearest_first(axes, places, block, self._typical_distance, limits)

    @cached_property
    def _tree(self) -> Any:
        from scipy.spatial import KDTree

        return KDTree(self.locations.points[self._by_rank], balanced_tree=False)

    def _within(self, centres: Floats, reach: float) -> Integers:
        """The ranks of all locations within reach of any of the centres, and of some others."""
        middle = (centres.min(axis=0) + centres.max(axis=0)) / 2
        radius = (geometry.distances(centres, middle).max() + reach) * 1.001
        return np.array(self._tree.query_ball_point(middle, radius, return_sorted=True), np.int64)

    def _radii(self, windows: Array) -> Floats:
        """Short half-axes, as straight lines."""
        radii = np.empty(len(windows))
        for shape in np.unique(windows["shape"]):
            own = windows["shape"] == shape
            origins = self._squeezed(self._centres[windows["centre"][own]], self.shapes[shape])
            rims = self._axes[shape][:, self._ranks[windows["rim"][own]]].T
            radii[own] = geometry.distances(origins, rims)
        return radii

    def _reach_any(self, windows: Array, places: Integers, margin: float = 0.0) -> Flags:
        found, ranks = np.empty(len(windows), bool), self._ranks[places]
        for shape in np.unique(windows["shape"]):
            own = windows["shape"] == shape
            origins = self._squeezed(self._centres[windows["centre"][own]], self.shapes[shape])
            points = np.ascontiguousarray(self._axes[shape][:, ranks].T)
            radii, reached = self._radii(windows[own]) + margin, np.empty(own.sum(), bool)
            reach_any(points, ranks, origins, radii, self._ranks[windows["rim"][own]], reached)
            found[own] = reached
        return found

    def overlaps(self, kept: Array, members: Integers, windows: Array, limits: Limits) -> Flags:
        """Where either is a circle, a location on its very edge counts as inside it. Of two
        circles, that is the one with more locations."""
        one = kept.reshape(1)
        ratios = np.array([shape.ratio for shape in self.shapes])
        radius = self._radii(one)[0]
        apart = geometry.distances(self._centres[windows["centre"]], self._centres[kept["centre"]])
        longest = self._radii(windows) * ratios[windows["shape"]] + radius * ratios[kept["shape"]]
        near = apart <= longest * 1.001 + _TOUCHING
        is_circle = windows["shape"] == 0
        by_own_edge = near & is_circle & ((kept["shape"] > 0) | (windows["size"] >= kept["size"]))
        others = near & ~by_own_edge
        found = np.zeros(len(windows), bool)
        found[by_own_edge] = self._reach_any(windows[by_own_edge], members, _TOUCHING)
        if kept["shape"] == 0 and others.any():
            away = geometry.distances(self.locations.points, self._centres[kept["centre"]])
            members = np.flatnonzero(away <= radius + _TOUCHING)
        found[others] = self._reach_any(windows[others], members)
        return found

    def holds_centres(self, holders: Array, others: Array, limits: Limits) -> Flags:
        """Distances are compared in single precision, as in SaTScan."""
        holders, others = np.atleast_1d(holders), np.atleast_1d(others)
        origins, points = self._centres[holders["centre"]], self._centres[others["centre"]]
        radii = self._radii(holders)
        in_circle = geometry.distances(origins, points).astype("f4") <= radii.astype("f4")
        if len(self.shapes) == 1:
            return np.asarray(in_circle)
        ratio, angle, _ = np.array(self.shapes)[holders["shape"]].T
        to_focus = (radii * np.sqrt(ratio**2 - 1) * [np.cos(angle), np.sin(angle)]).T
        via_foci = sum(
            geometry.distances(points, origins + side * to_focus).astype("f4") for side in (1, -1)
        )
        in_ellipse = via_foci <= 2 * radii.astype("f4") * ratio.astype("f4")
        return np.where(holders["shape"] == 0, in_circle, in_ellipse)

    def describe(self, window: Array, members: Integers) -> dict[str, Any]:
        radius = float(self._radii(window.reshape(1))[0])
        centre, geographic = self.centre_coordinates[window["centre"]], self.locations.geographic
        figures: dict[str, Any] = dict(zip(self.locations.axis_names, centre, strict=True))
        figures["radius"] = geometry.along_surface(radius) if geographic else radius
        if len(self.shapes) > 1:
            shape = self.shapes[int(window["shape"])]
            degrees = 180.0 * (shape.angle / math.pi)
            figures |= {"shape": shape.ratio, "angle": degrees - 180 if degrees > 90 else degrees}
        coordinates = np.asarray(self.locations.coordinates)[members]
        return figures | {"span": geometry.span(coordinates, geographic=geographic)}

    def within(self, window: Array, limits: Limits) -> Family:
        locations = self.locations.take(np.sort(self.members(window, limits)))
        if not self.has_grid:
            return Geometric(locations, None, self.shapes)
        points = np.repeat(window, self.centre_count)
        points["centre"] = np.arange(self.centre_count)
        inside = self.holds_centres(window, points, limits)
        family = Geometric(locations, self.centre_coordinates[inside], self.shapes)
        family.focal_dates = None if self.focal_dates is None else self.focal_dates[inside]
        return family


def z_order(points: Floats) -> Integers:
    """The points along a space-filling curve."""
    axes = points.T[:3]
    bits = 62 // len(axes)
    scaled = (axes - axes.min(axis=1, keepdims=True)) / (np.ptp(axes, axis=1).max() or 1.0)
    cells, code = (scaled * (2**bits - 1)).astype(np.int64), np.zeros(len(points), np.int64)
    for bit in range(bits - 1, max(bits - 17, -1), -1):
        for along in cells:
            code = code << 1 | along >> bit & 1
    return np.argsort(code, kind="stable")

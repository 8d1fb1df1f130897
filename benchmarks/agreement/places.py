"""A random map, and the windows that scan it."""

from dataclasses import dataclass

import numpy as np

from benchmarks.agreement.draft import Draft
from benchmarks.agreement.periods import Calendar, flexible_ranges
from compat.parameters.choices import (
    Analysis,
    Coordinates,
    Model,
    MultipleLocations,
    Penalty,
    RiskShape,
    WindowShape,
)
from satpy.arrays import Floats

_SIDE = 50.0
_FAMILIES = (
    *["circles"] * 6,
    *["ellipses"] * 2,
    *("grid", "neighbours", "network", "multiple locations"),
)


@dataclass(frozen=True)
class Map:
    ids: list[str]
    points: Floats

    def nearest(self, index: int) -> list[str]:
        """Every ID, from this one outwards."""
        distances = np.linalg.norm(self.points - self.points[index], axis=1)
        return [self.ids[each] for each in np.argsort(distances, kind="stable")]


def choose_map(draft: Draft, calendar: Calendar) -> Map:
    if draft.settings.is_purely_temporal:
        return _scatter(draft, "L", draft.between(1, 4))
    area = _scatter(draft, draft.pick("L", ""), draft.between(6, 22))
    family = draft.pick(*_FAMILIES)
    if family == "neighbours":
        _list_neighbours(draft, area)
    else:
        is_flat = family == "ellipses" or draft.chance(0.5)
        draft.set(coordinates=Coordinates.CARTESIAN if is_flat else Coordinates.LATITUDE_LONGITUDE)
        _locate(draft, area, family, calendar)
    _limit_size(draft, area)
    return area


def _scatter(draft: Draft, prefix: str, count: int) -> Map:
    if draft.chance(0.2):  # a lattice has many equal distances
        points = 10.0 * np.column_stack(np.divmod(draft.random.permutation(36)[:count], 6))
    else:
        points = np.round(draft.random.uniform(0, _SIDE, (count, 2)), 2)
    return Map([f"{prefix}{each + 1}" for each in draft.random.permutation(count)], points)


def _coordinates(draft: Draft, points: Floats) -> list[list[float]]:
    if draft["coordinates"] is Coordinates.LATITUDE_LONGITUDE:
        return np.round(points / 100 + [42, -72], 5).tolist()
    return points.tolist()


def _locate(draft: Draft, area: Map, family: str, calendar: Calendar) -> None:
    if family == "multiple locations":
        area = _spread(draft, area)
    if family == "network" or (family == "multiple locations" and draft.chance(0.2)):
        _link(draft, area)
    points = _coordinates(draft, area.points)
    if family in ("circles", "ellipses") and draft.chance(0.1):
        points[1] = points[0]
    if family == "circles" and draft["coordinates"] is Coordinates.CARTESIAN and draft.chance(0.1):
        points = [[*point, draft.between(0, 20)] for point in points]
    rows = ([name, *point] for name, point in zip(area.ids, points, strict=True))
    draft.set(coordinates_file=draft.file("places.geo", rows))
    if family == "ellipses":
        shapes, angles = draft.pick(((2,), (4,)), ((1.5, 3), (4, 6)), ((2, 5), (3, 7)))
        draft.set(window_shape=WindowShape.ELLIPSE, penalty=draft.pick(*Penalty))
        draft.set(ellipse_shapes=shapes, ellipse_angles=angles)
    if family == "grid" or (family == "ellipses" and draft.chance(0.15)):
        _place_centres(draft, calendar)


def _place_centres(draft: Draft, calendar: Calendar) -> None:
    rows: list = _coordinates(draft, _scatter(draft, "", draft.between(3, 12)).points)
    if draft["analysis"] is Analysis.SPACE_TIME and draft.chance(0.4):
        for row in rows:
            starts, ends = flexible_ranges(draft, calendar)
            row += [*starts, *ends]
    draft.set(use_grid=True, grid_file=draft.file("centres.grd", rows))


def _list_neighbours(draft: Draft, area: Map) -> None:
    rows = [area.nearest(index)[: draft.between(1, 9)] for index in range(len(area.ids))]
    if draft.chance(0.4):
        ids = draft.some(area.ids, 6)
        groups = [["east", *ids[:2]], ["west", *ids[2:4]], ["both", "east", "west"]]
        draft.set(use_meta_locations=True, meta_locations_file=draft.file("groups.met", groups))
        rows += [["east", ids[4], "west"], [ids[5], "west"], ["both", ids[5]]]
    draft.set(use_neighbors=True, neighbors_file=draft.file("nearest.nbr", rows))


def _link(draft: Draft, area: Map) -> None:
    pairs = {
        tuple(sorted((name, other)))
        for index, name in enumerate(area.ids)
        for other in area.nearest(index)[1 : draft.between(2, 4)]
    }
    measured, most = draft.pick(0, 0.5, 1), draft.pick(1, 3, 20)
    rows = [
        [*pair, draft.between(1, most) if draft.chance(measured) else ""] for pair in sorted(pairs)
    ]
    draft.set(use_network=True, network_file=draft.file("links.nwk", rows))


def _spread(draft: Draft, area: Map) -> Map:
    """The places of observations that each have up to three."""
    sites = _scatter(draft, "P", len(area.ids) + draft.between(0, 10))
    rows = [
        [name, site]
        for index, name in enumerate(area.ids)
        for site in sites.nearest(index)[: draft.between(1, 3)]
    ]
    draft.set(
        multiple_locations=draft.pick(MultipleLocations.AT_LEAST_ONE, MultipleLocations.ALL),
        multiple_locations_file=draft.file("sites.mlo", rows),
    )
    return sites


def _limit_size(draft: Draft, area: Map) -> None:
    draft.set(max_share=draft.pick(50, 50, 50, 25, 33.3, 40))
    has_distance = not draft["use_neighbors"]
    if has_distance and draft.chance(0.2):
        draft.set(use_max_radius=True, max_radius=draft.pick(10, 15.5, 20, 30))
    if draft.chance(0.12) or (draft["adjust_for_earlier"] and not draft["use_max_radius"]):
        rows = ([name, draft.between(1, 500)] for name in area.ids)
        draft.set(use_max_circle=True, max_circle_share=draft.pick(50, 30))
        draft.set(max_circle_file=draft.file("sizes.max", rows))
    if draft.chance(0.2):
        draft.set(limit_reported=True, reported_max_share=draft.pick(15, 20, 25))
        if has_distance and draft.chance(0.3):
            draft.set(reported_use_max_radius=True, reported_max_radius=draft.pick(8, 10))
        if draft["use_max_circle"] and draft.chance(0.5):
            draft.set(reported_use_max_circle=True, reported_max_circle_share=20)
    has_rings = draft.settings.is_purely_spatial and draft["window_shape"] is WindowShape.CIRCLE
    if has_rings and draft["model"] in (Model.POISSON, Model.BERNOULLI) and draft.chance(0.2):
        draft.set(risk_shape=RiskShape.ISOTONIC)


def choose_points(draft: Draft) -> None:
    """For continuous Poisson: a study area, and cases that crowd one corner of it."""
    points = draft.random.uniform(0, _SIDE, (draft.between(15, 60), 2))
    points[: draft.between(0, 8)] /= 5
    polygons = ["x >= 0,x <= 50,y >= 0,y <= 50"]
    if draft.chance(0.5):
        points = points[points.sum(axis=1) < _SIDE - 1]
        polygons = ["x >= 0,y >= 0,y <= -1x + 50", "x >= 40,x <= 50,y >= 40,y <= 50"]
    rows = ([f"pt{number}", *point] for number, point in enumerate(np.round(points, 3).tolist()))
    draft.set(polygons=tuple(polygons), coordinates=Coordinates.CARTESIAN)
    draft.set(coordinates_file=draft.file("cases.geo", rows), max_share=draft.pick(50, 20))
    if draft.chance(0.3):
        centres = np.round(draft.random.uniform(1, 24, (8, 2)), 1).tolist()
        draft.set(use_grid=True, grid_file=draft.file("centres.grd", centres))
    if draft.chance(0.3):
        draft.set(use_max_radius=True, max_radius=draft.pick(4, 10))

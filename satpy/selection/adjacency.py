"""Which locations touch."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from satpy.arrays import Array, Floats, Integers
from satpy.checks import columns
from satpy.errors import InputError
from satpy.places.locations import Locations


@dataclass(frozen=True, eq=False)
class Adjacency:
    pairs: Integers
    """pair x 2 locations"""
    source: str
    """In words, for the output."""
    location_count: int

    def groups(self, clusters: Sequence[Integers]) -> Integers:
        """For clusters that do not overlap, a label that those connected by touching share."""
        owner = np.full(self.location_count, -1)
        for index, members in enumerate(clusters):
            owner[members] = index
        links = owner[self.pairs]
        links = links[(links.min(axis=1) >= 0) & (links[:, 0] != links[:, 1])]
        labels = np.arange(len(clusters))
        for one, other in set(map(tuple, links.tolist())):
            labels[labels == labels[one]] = labels[other]
        return labels


def adjacency_of(given: Any, locations: Locations) -> Adjacency | None:
    """From a mapping, pairs of IDs or polygons; by default from the locations themselves."""
    if isinstance(given, Adjacency):
        return given
    if given is not None:
        if hasattr(given, "geometry"):
            places = locations.of_ids(_polygon_ids(given, locations))
            return _touching(given.geometry.to_numpy(), places, len(locations))
        return Adjacency(_listed(given, locations), "the neighbours given", len(locations))
    if locations.outlines is not None and all(each.area for each in locations.outlines):
        return _touching(locations.outlines, locations.numbers, len(locations))
    if locations.coordinates is None:
        return None
    return Adjacency(_delaunay(locations), "the Delaunay graph of the locations", len(locations))


def _polygon_ids(polygons: Any, locations: Locations) -> pd.Series:
    name = locations.id_column
    if name is not None and name in getattr(polygons, "columns", ()):
        return columns.column(polygons, name)
    return pd.Series(polygons.index, name="the polygons' index")


def _is_list(value: Any) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def _listed(given: Any, locations: Locations) -> Integers:
    if isinstance(given, pd.DataFrame):
        given = given.itertuples(index=False)
    if isinstance(given, Mapping | pd.Series):
        given = [
            (one, other)
            for one, others in given.items()
            for other in (others if _is_list(others) else [others])
        ]
    pairs = [tuple(each) if _is_list(each) else () for each in given] if _is_list(given) else [()]
    if any(len(pair) != 2 for pair in pairs):
        raise InputError("adjacency must be a mapping to neighbours, pairs of IDs, or polygons.")
    ids = pd.Series([each for pair in pairs for each in pair], name="adjacency", dtype=object)
    return locations.of_ids(ids).reshape(-1, 2)


def _touching(polygons: Array, places: Integers, count: int) -> Adjacency:
    import shapely

    if not shapely.area(polygons).all():
        raise InputError("The geometry for adjacency must be polygons, each with an area.")
    pairs = shapely.STRtree(polygons).query(polygons, predicate="intersects").T
    return Adjacency(places[pairs], "the polygons that touch", count)


def _delaunay(locations: Locations) -> Integers:
    from scipy.spatial import Delaunay

    points = _flattened(locations.points, most_axes=2 if locations.geographic else None)
    if points.shape[1] < 2:
        along = np.argsort(points[:, 0]) if points.shape[1] else np.arange(len(points))
        return np.column_stack([along[:-1], along[1:]])
    starts, neighbours = Delaunay(points).vertex_neighbor_vertices
    return np.column_stack([np.repeat(np.arange(len(points)), np.diff(starts)), neighbours])


def _flattened(points: Floats, most_axes: int | None) -> Floats:
    """The points on as few axes as they span; for the globe, on their own plane."""
    centred = points - points.mean(axis=0)
    _, spreads, axes = np.linalg.svd(centred, full_matrices=False)
    return centred @ axes[spreads > 1e-9 * spreads[0]][:most_axes].T

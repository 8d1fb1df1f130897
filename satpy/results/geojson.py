"""Clusters and their members as GeoJSON (RFC 7946), in longitude and latitude."""

import json
import math
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from satpy.arrays import Floats
from satpy.errors import InputError
from satpy.places.locations import Locations
from satpy.places.polygons import area
from satpy.results.outlines import cut_at_date_line, outline, position, turned_towards

if TYPE_CHECKING:
    from satpy.results.result import Result

Json = dict[str, Any]
ToDegrees = Callable[[Floats], Floats]

_DECIMALS = 7  # about a centimetre


def to_geojson(result: "Result", path: str | Path | None) -> Json:
    sites = result.rounds[0].setup.family.sites
    to_degrees = _to_degrees(sites)
    clusters: Any = result.clusters.to_dict("records")
    members: Any = result.members.to_dict("records")
    features = [_feature("cluster", row, _window(row, to_degrees)) for row in clusters]
    features += [_feature("member", row, _member(row, sites, to_degrees)) for row in members]
    collection = {"type": "FeatureCollection", "features": features}
    if path is not None:
        text = json.dumps(collection, ensure_ascii=False, allow_nan=False)
        Path(path).write_text(text, encoding="utf-8")
    return collection


def _to_degrees(sites: Locations) -> ToDegrees:
    if sites.crs is not None:
        from pyproj import Transformer

        transformer = Transformer.from_crs(sites.crs, "OGC:CRS84", always_xy=True)
        return lambda points: np.column_stack(transformer.transform(*points.T.tolist()))
    if not sites.geographic:
        raise InputError(
            "GeoJSON needs places on the globe: use LatLong, or a GeoDataFrame with a "
            "coordinate reference system."
        )
    return lambda points: points


def _feature(role: str, row: Json, geometry: Json | None) -> Json:
    properties = {"feature": role} | {name: _plain(value) for name, value in row.items()}
    return {"type": "Feature", "geometry": geometry, "properties": properties}


def _plain(value: Any) -> Any:
    """JSON has no dates, and no number that is not finite."""
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, tuple):
        return list(map(_plain, value))
    if isinstance(value, date):
        return value.isoformat()
    return value if value is None or isinstance(value, str | int) else str(value)


def _point(row: Json, to_degrees: ToDegrees) -> Json | None:
    point = position(row)
    if point is None:
        return None
    return {"type": "Point", "coordinates": _listed(to_degrees(point[None])[0])}


def _window(cluster: Json, to_degrees: ToDegrees) -> Json | None:
    ring = outline(cluster)
    if ring is None:
        return _point(cluster, to_degrees)
    ring = to_degrees(ring)
    if "latitude" not in cluster:  # a projection breaks the ring at the date line
        ring[:, 0] = turned_towards(ring[:, 0], ring[0, 0])
    return _polygons([[part] for part in cut_at_date_line(ring)])


def _member(member: Json, sites: Locations, to_degrees: ToDegrees) -> Json | None:
    shape: Any = None if sites.outlines is None else sites.outlines[sites.ids.get_loc(member["id"])]
    if shape is None or not shape.area:
        return _point(member, to_degrees)
    from shapely import get_coordinates, get_parts, get_rings

    parts = (get_rings(each) for each in get_parts(shape) if each.area)
    return _polygons([[to_degrees(get_coordinates(ring)) for ring in part] for part in parts])


def _polygons(parts: list[list[Floats]]) -> Json:
    """Each part's outer ring must run anticlockwise, and its holes clockwise."""
    coordinates = [
        [
            _listed(ring if (area(ring) > 0) == (not hole) else ring[::-1])
            for hole, ring in enumerate(p)
        ]
        for p in parts
    ]
    if len(coordinates) == 1:
        return {"type": "Polygon", "coordinates": coordinates[0]}
    return {"type": "MultiPolygon", "coordinates": coordinates}


def _listed(points: Floats) -> Any:
    return points.round(_DECIMALS).tolist()

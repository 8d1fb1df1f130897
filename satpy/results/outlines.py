"""The outlines of clusters, for maps. Points are (x, y), or (longitude, latitude) in degrees."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np

from satpy.arrays import Floats
from satpy.places.geometry import EARTH_RADIUS_KM

_STEPS_IN_HALF_A_RING = 60


def position(row: Mapping[str, Any]) -> Floats | None:
    """Where a row of a result's table lies, if anywhere."""
    names = ("longitude", "latitude") if "latitude" in row else ("x", "y")
    point = np.array([row.get(name, math.nan) for name in names], float)
    return None if np.isnan(point).any() else point


def outline(cluster: Mapping[str, Any]) -> Floats | None:
    """A closed, anticlockwise ring round a row of the table of clusters.

    A cluster that is purely temporal, lies along a network or has no extent has none.
    A ring that crosses the date line runs on beyond 180 degrees.
    """
    centre, radius = position(cluster), cluster.get("radius", math.nan)
    if centre is None or not radius > 0:
        return None
    if "latitude" in cluster:
        return centre * [1, 0] + _cap(centre[1], radius / EARTH_RADIUS_KM)
    turn = np.linspace(0, 2 * math.pi, 2 * _STEPS_IN_HALF_A_RING + 1) % (2 * math.pi)
    ring = radius * (cluster.get("shape", 1.0) * np.cos(turn) + 1j * np.sin(turn))
    ring *= np.exp(1j * math.radians(cluster.get("angle", 0.0)))
    return centre + np.column_stack([ring.real, ring.imag])


def _cap(latitude: float, arc: float) -> Floats:
    """The edge of all that is within `arc` radians of a point on the prime meridian."""
    bearing = np.linspace(math.pi, 0, _STEPS_IN_HALF_A_RING + 1)
    sine, cosine = math.sin(math.radians(latitude)), math.cos(math.radians(latitude))
    north = math.sin(arc) * np.cos(bearing)
    x, y = cosine * math.cos(arc) - sine * north, math.sin(arc) * np.sin(bearing)
    z = sine * math.cos(arc) + cosine * north
    east = np.degrees(np.column_stack([np.arctan2(y, x), np.arctan2(z, np.hypot(x, y))]))
    # On a flat map, the edge of a cap that holds a pole closes along that pole's side.
    below = [[0, -90], [180, -90]] if latitude - math.degrees(arc) < -90 else []
    above = [[180, 90], [0, 90]] if latitude + math.degrees(arc) > 90 else []
    half = np.array([*below, *east, *above])
    return np.vstack([half, half[-2:0:-1] * [-1, 1], half[:1]])


def cut_at_date_line(ring: Floats) -> list[Floats]:
    """A ring as one or two closed rings that keep within 180 degrees east and west."""
    farthest = ring[abs(ring[:, 0]).argmax(), 0]
    if abs(farthest) <= 180:
        return [ring]
    side = math.copysign(1, farthest)
    return [_part(ring, 180 * side, -side), _part(ring, 180 * side, side) - [360 * side, 0]]


def _part(ring: Floats, meridian: float, side: float) -> Floats:
    """What lies on one side of a meridian: 1 for east, -1 for west."""
    depth, kept = side * (ring[:, 0] - meridian), []
    for here, there, own, other in zip(ring, ring[1:], depth, depth[1:], strict=False):
        if own >= 0:
            kept.append(here)
        if own * other < 0:
            kept.append([meridian, here[1] + (there[1] - here[1]) * own / (own - other)])
    return np.array([*kept, kept[0]])


def middle_longitude(longitudes: Floats) -> float:
    """The middle of the narrowest band of longitudes that holds all of these."""
    rising = np.sort(longitudes)
    gaps = np.diff(rising, prepend=rising[-1] - 360)
    return float(rising[gaps.argmax()] + (360 - gaps.max()) / 2)


def turned_towards(longitudes: Floats, middle: Floats | float) -> Floats:
    """The same meridians, each named by the longitude that is nearest to `middle`."""
    return longitudes - 360 * np.round((longitudes - middle) / 360)

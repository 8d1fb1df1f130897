"""Convex polygons in the plane, as arrays of their corners."""

from itertools import combinations
from typing import Any

import numpy as np

from satpy.arrays import Flags, Floats
from satpy.errors import InputError

_ROUNDING = 1e-11  # as a share of the coordinates' size


def convex(corners: Any) -> Floats:
    """The corners anticlockwise, once it is certain that they make a convex polygon."""
    points = np.asarray(corners, float)
    if points.ndim != 2 or points.shape[1] != 2 or not np.isfinite(points).all():
        raise InputError("A polygon must be a list of corners, each an x and a y.")
    points = points[(points != np.roll(points, 1, axis=0)).any(axis=1)]
    points = points[::-1] if area(points) < 0 else points
    if not area(points) or not holds(points, points).all():
        raise InputError("A polygon must be convex and have an area; divide it into convex parts.")
    return points


def area(corners: Floats) -> float:
    x, y = (corners - corners[:1]).T
    return float(x @ np.roll(y, -1) - y @ np.roll(x, -1)) / 2


def sides(corners: Floats) -> Floats:
    """A row (a, b, c) for each side, where a x + b y + c is the distance inside it."""
    along = np.roll(corners, -1, axis=0) - corners
    inward = along[:, ::-1] * [-1, 1] / np.hypot(*along.T)[:, None]
    return np.column_stack([inward, -(inward * corners).sum(axis=1)])


def _depths(half_planes: Floats, points: Floats) -> Floats:
    """point x half-plane"""
    return points @ half_planes[:, :2].T + half_planes[:, 2]


def holds(corners: Floats, points: Floats) -> Flags:
    """A point on an edge is inside."""
    slack = _ROUNDING * abs(corners).max()
    return np.asarray((_depths(sides(corners), points) >= -slack).all(axis=1))


def overlap(one: Floats, other: Floats) -> bool:
    """Whether they share some area: if not, a side of one has all of the other beyond it."""
    slack = _ROUNDING * max(abs(one).max(), abs(other).max())
    pairs = (one, other), (other, one)
    return all((_depths(sides(a), b).max(axis=0) > slack).all() for a, b in pairs)


def from_half_planes(half_planes: Floats) -> Floats:
    """The polygon in which a x + b y + c >= 0 for every row (a, b, c)."""
    half_planes = half_planes / np.hypot(*half_planes.T[:2])[:, None]
    facing = np.sort(np.arctan2(half_planes[:, 1], half_planes[:, 0]))
    if np.diff(facing, append=facing[0] + 2 * np.pi).max() > np.pi - _ROUNDING:
        raise InputError("they do not enclose an area on all sides")
    crossings = np.array([np.cross(*pair) for pair in combinations(half_planes, 2)])
    crossings = crossings[abs(crossings[:, 2]) > _ROUNDING]
    points = crossings[:, :2] / crossings[:, 2:]
    slack = _ROUNDING * abs(half_planes[:, 2]).max()
    points = points[(_depths(half_planes, points) >= -slack).all(axis=1)]
    if len(points):
        offsets = points - points.mean(axis=0)
        points = points[np.argsort(np.arctan2(offsets[:, 1], offsets[:, 0]))]
        points = points[abs(points - np.roll(points, 1, axis=0)).max(axis=1) > slack]
    if len(points) < 3:
        raise InputError("no area satisfies them all")
    return points

"""Sorting points by their distance from each of some centres."""

import math
from typing import NamedTuple

import numpy as np

from satpy.arrays import Flags, Floats, Indices, Integers
from satpy.jit import helper, kernel
from satpy.radix import INDEX_BITS, INDEX_MASK, new_digit_counts, sort_by_leading_digits
from satpy.windows.walks import AT_RISK, DISTANCE, Limits, Neighbours

_MARGIN = 1 + 1e-9  # for rounding


class _Near(NamedTuple):
    """Working room for the points that may be within one centre's limits."""

    points: Indices
    distances: Floats
    items: Integers
    spare: Integers
    digit_counts: Indices


def nearest_first(
    axes: Floats, locations: Indices, centres: Floats, typical_distance: float, limits: Limits
) -> Neighbours:
    """Each centre's neighbours, at least as far as the limits. Best for centres close together.

    `axes` is axis x point. Points at equal distances keep their order there.
    """
    rows, count = shape = len(centres), axes.shape[1]
    found = Neighbours(
        np.empty(shape, np.uint32), np.empty(shape), np.ones(shape, bool), np.empty(rows, np.int64)
    )
    items, spare = np.empty((2, count), np.int64)
    near = _Near(np.empty(count, np.uint32), np.empty(count), items, spare, new_digit_counts())
    _sort_rows(axes, locations, centres, typical_distance, limits, near, found)
    return found


@kernel
def _sort_rows(
    axes: Floats,
    locations: Indices,
    centres: Floats,
    typical_distance: float,
    limits: Limits,
    near: _Near,
    found: Neighbours,
) -> None:
    enough = np.inf
    for row in range(len(centres)):
        # A circle that holds the last centre's largest window is large enough for this one.
        moved = 0.0
        for axis in range(len(axes)):
            moved += (centres[row, axis] - centres[row - 1, axis]) ** 2
        reach = min(enough + math.sqrt(moved), limits.scanned[DISTANCE]) * _MARGIN
        count = _gather(axes, centres[row], reach, near)
        members, distances = found.members[row], found.distances[row]
        _sort(near, count, min(typical_distance, reach), members, distances)
        at_risk, most, enough = 0.0, limits.scanned[AT_RISK] * _MARGIN, np.inf
        for step in range(count):
            members[step] = place = locations[members[step]]
            at_risk += limits.sizes[place, AT_RISK]
            if at_risk > most:
                count, enough = step + 1, distances[step]
                break
        found.counts[row] = count


@helper
def _gather(axes: Floats, centre: Floats, reach: float, near: _Near) -> int:
    """Keep the points within reach, with their squared distances."""
    squares = near.distances
    for axis in range(len(axes)):
        along, origin = axes[axis], centre[axis]
        for point in range(len(squares)):
            offset = origin - along[point]
            squares[point] = (squares[point] if axis else 0.0) + offset * offset
    count = np.uint64(0)
    for point in range(len(squares)):
        near.points[count], squares[count] = point, squares[point]
        count += np.uint64(squares[count] <= reach * reach)
    return int(np.int64(count))


@helper
def _sort(near: _Near, count: int, typical: float, members: Indices, distances: Floats) -> None:
    items = near.items[:count]
    for index in range(count):
        near.distances[index] = distance = math.sqrt(near.distances[index])
        # Rises from 0 towards 1, so that a few far points cannot crowd the others together.
        rough = np.float32(distance) / np.float32(distance + typical + 1e-30)
        items[index] = np.int64(np.int32(rough * np.float32(2**31 - 256))) << INDEX_BITS | index
    sort_by_leading_digits(items, near.spare, near.digit_counts)
    farthest = -1.0
    for step in range(count):
        source = np.uint64(items[step] & INDEX_MASK)
        point, distance, gap = near.points[source], near.distances[source], step
        if distance <= farthest:
            while gap and _precedes(distance, point, distances[gap - 1], members[gap - 1]):
                members[gap], distances[gap] = members[gap - 1], distances[gap - 1]
                gap -= 1
        else:
            farthest = distance
        members[np.uint64(gap)], distances[np.uint64(gap)] = point, distance


@helper
def _precedes(distance: float, point: int, other_distance: float, other_point: int) -> bool:
    return distance < other_distance or (distance == other_distance and point < other_point)


@kernel
def reach_any(
    points: Floats, ranks: Integers, centres: Floats, radii: Floats, rims: Integers, out: Flags
) -> None:
    """For each window, whether it holds any of the points.

    A point on a window's edge is inside unless its rank comes after that of the window's rim.
    """
    for window in range(len(centres)):
        out[window] = False
        for point in range(len(points)):
            square = 0.0
            for axis in range(points.shape[1]):
                square += (centres[window, axis] - points[point, axis]) ** 2
            if not _precedes(radii[window], rims[window], math.sqrt(square), ranks[point]):
                out[window] = True
                break

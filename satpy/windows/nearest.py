"""Sorting points by their distance from each of some centres.

NumPy sorts small integers very fast. So each point's rough distance and its number are packed
in one integer; after that sort, insertion on the exact distances has next to nothing to move.
"""

import math
from typing import Any

import numpy as np

from satpy.arrays import Array, Flags, Floats, Indices, Integers
from satpy.jit import helper, kernel
from satpy.windows.walks import AT_RISK, DISTANCE, Limits, Neighbours

_MOST_FOR_SHORT_KEYS = 2**17
_ROUGH_BITS = 23  # all that single precision holds


def nearest_first(
    axes: Floats, locations: Indices, centres: Floats, typical_distance: float, limits: Limits
) -> Neighbours:
    """Each centre's neighbours, at least as far as the limits.

    `axes` is axis x point. Points at equal distances keep their order there.
    """
    shape = len(centres), axes.shape[1]
    keys = np.empty(shape, np.uint32 if shape[1] <= _MOST_FOR_SHORT_KEYS else np.uint64)
    number_bits = (shape[1] - 1).bit_length()
    rough_bits = min(8 * keys.itemsize - number_bits, _ROUGH_BITS)
    squares = np.zeros(shape)
    _pack(axes, centres, typical_distance, rough_bits, number_bits, squares, keys)
    keys.sort(axis=1)
    found = Neighbours(
        np.empty(shape, np.uint32), np.empty(shape), np.ones(shape, bool), np.empty(shape[0], int)
    )
    _unpack(keys, number_bits, squares, locations, limits, found)
    return found


@kernel
def _pack(
    axes: Floats,
    centres: Floats,
    typical_distance: float,
    rough_bits: int,
    number_bits: int,
    squares: Floats,
    keys: Array,
) -> None:
    one, top = np.float32(1), np.float32(2**rough_bits - 1)
    per_typical = 1 / typical_distance**2
    for row in range(len(centres)):
        square, key = squares[row], keys[row]
        for axis in range(len(axes)):
            along, centre = axes[axis], centres[row, axis]
            for point in range(len(square)):
                square[point] += (centre - along[point]) * (centre - along[point])
        for point in range(len(square)):
            # Rises from 0 towards 1, so that a few far points cannot crowd the others together.
            rough = one - one / (one + np.sqrt(np.float32(square[point] * per_typical)))
            key[point] = np.int32(rough * top) << number_bits | point


@kernel
def _unpack(
    keys: Array,
    number_bits: int,
    squares: Floats,
    locations: Indices,
    limits: Limits,
    found: Neighbours,
) -> None:
    for row in range(len(keys)):
        members, distances = found.members[row], found.distances[row]
        at_risk, last_rough, count = 0.0, 2**_ROUGH_BITS, 0
        for packed in keys[row]:
            key = np.int64(packed)
            if key >> number_bits > last_rough:
                break
            point = np.uint32(key & (1 << number_bits) - 1)
            distance = math.sqrt(squares[row, point])
            _insert(members, distances, count, point, distance)
            count += 1
            at_risk += limits.sizes[locations[point], AT_RISK]
            if at_risk > limits.scanned[AT_RISK] or distance > limits.scanned[DISTANCE]:
                # Points of about this rough distance may still belong before this one.
                last_rough = min(last_rough, (key >> number_bits) + 1)
        for step in range(count):
            members[step] = locations[members[step]]
        found.counts[row] = count


@helper
def _insert(members: Indices, distances: Floats, gap: int, point: Any, distance: float) -> None:
    while gap and _precedes(distance, point, distances[gap - 1], members[gap - 1]):
        members[gap], distances[gap] = members[gap - 1], distances[gap - 1]
        gap -= 1
    members[gap], distances[gap] = point, distance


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

"""Throwing points evenly over convex polygons."""

from collections.abc import Sequence

import numpy as np

from satpy.arrays import Floats, Integers
from satpy.draws.binomial import Binomials, draw_binomials, new_binomials
from satpy.draws.stream import uniform
from satpy.jit import kernel
from satpy.places import polygons


def throw_points(area: Sequence[Floats], streams: Integers, out: Floats) -> None:
    """Fill `out`, which is point x (x, y) x lane. Each polygon in turn takes its share."""
    left, taken = np.full(len(streams), len(out)), np.empty(len(streams), np.int64)
    areas = np.array([polygons.area(each) for each in area])
    for corners, share in zip(area, areas / np.cumsum(areas[::-1])[::-1], strict=True):
        box, sides = (
            np.array([corners.min(axis=0), np.ptp(corners, axis=0)]),
            polygons.sides(corners),
        )
        _throw(box, sides, share, new_binomials(streams, len(out)), left, taken, out)


@kernel
def _throw(
    box: Floats,
    sides: Floats,
    share: float,
    binomials: Binomials,
    left: Integers,
    taken: Integers,
    out: Floats,
) -> None:
    """Points in the polygon's box are thrown until enough fall inside it."""
    draw_binomials(binomials, left, share, taken)
    streams = binomials.streams
    for lane in range(len(streams)):
        while taken[lane]:
            x = box[0, 0] + box[1, 0] * uniform(streams, lane)
            y = box[0, 1] + box[1, 1] * uniform(streams, lane)
            is_inside = True
            for side in sides:
                is_inside &= side[0] * x + side[1] * y + side[2] >= 0
            if is_inside:
                taken[lane] -= 1
                left[lane] -= 1
                out[left[lane], 0, lane], out[left[lane], 1, lane] = x, y

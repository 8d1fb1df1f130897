"""An upper bound on a window's statistic. docs/architecture.md has the proof.

Masses are shares of their total. For a term with scaled excess z > 0, i = 1 / (mass inside) and
o = 1 / (mass outside), the bound is

    z² (i + o) + z³ (inside_skew i² + outside_skew o²)

and for a deficit the two skews change places. It grows with z, i and o, so it also holds for a
run of windows if it is given their largest excess and smallest masses.
"""

import math
from typing import NamedTuple

from satpy.arrays import Flags, Floats, Integers
from satpy.engine.lanes import Lanes
from satpy.jit import helper

TINY_MASS = 1e-15
"""Stands for an empty inside or outside."""
_SAFETY = 1 - 1e-4  # far more than the rounding of the bound and of the statistic together


class Bound(NamedTuple):
    """The terms of all data sets; see `statistic.Term`."""

    value: Integers
    mass: Integers
    counted: Flags
    complement: Flags
    precision: Floats
    rises: Flags
    """Whether an excess matters."""
    falls: Flags
    """Whether a deficit matters."""
    curvature: float


class Scaling(NamedTuple):
    """One term in one period: z = (value - rate * mass) * excess_scale."""

    rate: float
    excess_scale: float
    mass_scale: float
    inside_skew: float
    outside_skew: float


@helper
def scaling(bound: Bound, term: int, totals: Floats) -> Scaling:
    value, mass = totals[bound.value[term]], totals[bound.mass[term]]
    if mass <= 0:
        return Scaling(0.0, 0.0, 0.0, 0.0, 0.0)
    rate = value / mass
    square, inside_cube, outside_cube = bound.precision[term], 0.0, 0.0
    if bound.counted[term] and rate > 0:
        square += 0.5 / rate
        outside_cube = 0.5 / rate**2
    if bound.complement[term] and rate < 1:
        square += 0.5 / (1 - rate)
        inside_cube = 0.5 / (1 - rate) ** 2
    scale = math.sqrt(square / mass)
    per_cube = 1 / (mass**2 * scale**3) if scale > 0 else 0.0
    return Scaling(rate, scale, 1 / mass, inside_cube * per_cube, outside_cube * per_cube)


@helper
def ceiling(
    excess: Lanes, per_inside: Lanes, per_outside: Lanes, inside_skew: float, outside_skew: float
) -> Lanes:
    skew = per_inside * per_inside * inside_skew + per_outside * per_outside * outside_skew
    return excess * excess * (excess * skew + (per_inside + per_outside))


@helper
def level(bound: Bound, statistic: float) -> float:
    """The sum of terms up to which a window cannot beat, or tie with, this statistic."""
    return _SAFETY * statistic / (1 + bound.curvature * statistic)

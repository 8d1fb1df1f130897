"""Upper bounds on a window's statistic. docs/architecture.md has the proofs.

Masses are shares of their total. For a term with scaled excess z > 0, i = 1 / (mass inside) and
o = 1 / (mass outside), the `ceiling` is

    z² (i + o) + z³ (inside_skew i² + outside_skew o²)

and for a deficit the two skews change places. It grows with z, i and o, so it also holds for a
run of windows if it is given their largest excess and smallest masses. So does the
`close_ceiling`, which takes logarithms, but stays close where few cases are expected.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from satpy.arrays import Array, Flags, Floats, Integers
from satpy.engine.lanes import Lanes
from satpy.jit import helper, subroutine

TINY_MASS = 1e-15
"""Stands for an empty inside or outside."""
_SAFETY = 1 - 1e-4  # far more than the rounding of the bound and of the statistic together

_SCALE_FIELDS = ("rate", "per_excess", "per_mass", "inside_skew", "outside_skew")
Scale = Any
"""A record of those for one term in one period: z = (value - rate * mass) * per_excess."""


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


def new_scales(bound: Bound) -> Array:
    return np.zeros(len(bound.value), [(name, float) for name in _SCALE_FIELDS])


@subroutine
def set_scales(scales: Array, bound: Bound, totals: Floats) -> None:
    for term in range(len(scales)):
        scale, mass = scales[term], totals[bound.mass[term]]
        scale.per_mass = 1 / mass if mass > 0 else 0.0
        scale.rate = rate = totals[bound.value[term]] / mass if mass > 0 else 0.0
        square, inside_cube, outside_cube = bound.precision[term], 0.0, 0.0
        if bound.counted[term] and rate > 0:
            square += 0.5 / rate
            outside_cube = 0.5 / (rate * rate)
        if bound.complement[term] and rate < 1:
            square += 0.5 / (1 - rate)
            inside_cube = 0.5 / ((1 - rate) * (1 - rate))
        scale.per_excess = math.sqrt(square * scale.per_mass)
        per_cube = 1 / (mass * square * scale.per_excess) if scale.per_excess > 0 else 0.0
        scale.inside_skew, scale.outside_skew = inside_cube * per_cube, outside_cube * per_cube


@helper
def ceiling(
    excess: Lanes, per_inside: Lanes, per_outside: Lanes, inside_skew: float, outside_skew: float
) -> Lanes:
    skew = per_inside * per_inside * inside_skew + per_outside * per_outside * outside_skew
    return excess * excess * (excess * skew + (per_inside + per_outside))


@helper
def term_ceiling(scale: Scale, rises: bool, falls: bool, value: float, mass: float) -> float:
    """For one window, from its sums."""
    excess, share = (value - scale.rate * mass) * scale.per_excess, mass * scale.per_mass
    inside, outside = max(share, TINY_MASS), max(1 - share, TINY_MASS)
    per_both, is_high = 1 / (inside * outside), excess > 0
    return ceiling(
        abs(excess) * (rises if is_high else falls),
        per_both * (outside if is_high else inside),
        per_both * (inside if is_high else outside),
        scale.inside_skew,
        scale.outside_skew,
    )


@helper
def window_ceiling(bound: Bound, scales: Array, inside: Floats) -> float:
    height = 0.0 if len(scales) else np.inf
    for term in range(len(scales)):
        value, mass = inside[bound.value[term]], inside[bound.mass[term]]
        height += term_ceiling(scales[term], bound.rises[term], bound.falls[term], value, mass)
    return height


@subroutine
def close_ceiling(
    bound: Bound, term: int, scale: Scale, excess: float, masses: tuple[float, float]
) -> float:
    """For an excess in the value's own units, and the least shares inside and outside."""
    inside, outside = masses[0] / scale.per_mass, masses[1] / scale.per_mass
    height = bound.precision[term] * excess * excess * (1 / inside + 1 / outside)
    if bound.counted[term]:
        height += _divergence(excess, scale.rate * inside)
        height += _divergence(-excess, scale.rate * outside)
    if bound.complement[term]:
        height += _divergence(-excess, (1 - scale.rate) * inside)
        height += _divergence(excess, (1 - scale.rate) * outside)
    return height


@helper
def _divergence(excess: float, expected: float) -> float:
    count = expected + excess
    return (count * math.log1p(excess / expected) if count > 0 else 0.0) - excess


@helper
def harmless_excess(
    bound: Bound, term: int, scale: Scale, sign: float, masses: tuple[float, float], height: float
) -> float:
    """How large an excess (`sign` 1) or deficit (-1) may be without the term passing `height`."""
    inside, outside = masses
    guess = math.sqrt(height * inside * outside / (inside + outside)) / scale.per_excess
    if bound.counted[term]:
        skew = (outside - inside) * (1 - 2 * scale.rate if bound.complement[term] else 1.0)
        guess = max(guess + sign * skew * height / 3, height / 2)
    reached = close_ceiling(bound, term, scale, sign * guess, masses)
    # A term grows at least in proportion to the excess, so this makes any guess safe.
    return guess if reached <= height else guess * height / reached


@helper
def level(bound: Bound, statistic: float) -> float:
    """The sum of terms up to which a window cannot beat, or tie with, this statistic."""
    return _SAFETY * statistic / (1 + bound.curvature * statistic)

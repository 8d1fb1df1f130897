"""Fitting log-linear and log-quadratic trends to counts over time, by Newton's method.

The starting values and the rule for stopping are SaTScan's, since its tables show ten digits.
"""

import math
from typing import NamedTuple

import numpy as np

from satpy.arrays import Floats
from satpy.jit import helper, kernel, subroutine

UNDEFINED, FITTED, ALL_FIRST, ALL_LAST = range(4)
"""Too few cases; a finite trend; or all cases in the first, or in the last, interval."""

SCAN_PRECISION, ADJUSTMENT_PRECISION = 1e-5, 1e-7
"""A fit ends with a step that is shorter than this."""

_MOST_STEPS = 5000
_NUDGE = 0.1
_LARGEST_NUDGE_IN_ALL = 50.0  # over a long series, or the risks would overflow
_LARGEST_EXPONENT = 709.0


class Fit(NamedTuple):
    """The risk is exp(level + linear t + quadratic t²), where t counts the intervals: from 0 in a
    linear trend, and from 1 in a quadratic one."""

    status: int
    level: float
    linear: float
    quadratic: float


def fit_trend(
    cases: Floats, expected: Floats, *, quadratic: bool, precision: float = SCAN_PRECISION
) -> Fit:
    """The most likely trend in the risk, from each interval's cases and expected cases."""
    return _fit(np.array(cases, float), np.maximum(expected, 0.0), quadratic, precision)


@kernel
def _fit(cases: Floats, expected: Floats, quadratic: bool, precision: float) -> Fit:
    return fit_counts(cases, expected, quadratic, precision)


@helper
def _moments(expected: Floats, slope: float) -> tuple[float, float, float]:
    """Of the times, weighted by their expected cases under a linear trend."""
    growth, risk, total, first, second = math.exp(slope), 1.0, 0.0, 0.0, 0.0
    for time in range(len(expected)):
        weight = expected[time] * risk
        total, first, second = total + weight, first + time * weight, second + time * time * weight
        risk *= growth
    return total, first, second


@helper
def _least_squares_slope(cases: Floats, expected: Floats) -> float:
    count, covariance = len(cases), 0.0
    for time in range(count):
        covariance += (time - (count - 1) / 2) * (cases[time] - expected[time])
    return covariance / (count * (count**2 - 1) / 12)


@subroutine
def _fit_linear(cases: Floats, expected: Floats, precision: float) -> Fit:
    total, timed, _ = _moments(cases, 0.0)
    if total < 2 or cases[0] == total or cases[-1] == total:
        return Fit(UNDEFINED if total < 2 else ALL_FIRST if cases[0] else ALL_LAST, 0.0, 0.0, 0.0)
    slope, is_falling = _least_squares_slope(cases, expected) / (total / len(cases)), False
    nudge = min(_NUDGE, _LARGEST_NUDGE_IN_ALL / len(cases))
    for _ in range(_MOST_STEPS):
        weight, first, second = _moments(expected, slope)
        derivative = timed * first - total * second
        # The score has one root. Newton's method is sure to find it from where the score falls.
        is_falling = is_falling or derivative < -1
        step = (total * first - timed * weight) / derivative if is_falling else nudge
        if not (slope + step) * len(cases) < _LARGEST_EXPONENT:
            step = nudge
        slope += step
        if abs(step) < precision or abs(slope) > _LARGEST_EXPONENT / 2:
            break
    return Fit(FITTED, math.log(total / _moments(expected, slope)[0]), slope, 0.0)


@helper
def _newton_step(cases: Floats, expected: Floats, fit: Fit) -> tuple[float, float, float]:
    """For a quadratic trend, by Cramer's rule, in times counted from the middle for precision."""
    middle, risk = (len(cases) + 1) / 2, math.exp(fit.level)
    growth, bend = math.exp(fit.linear + fit.quadratic), math.exp(2 * fit.quadratic)
    m0 = m1 = m2 = m3 = m4 = r0 = r1 = r2 = 0.0
    for index in range(len(cases)):
        risk, growth = risk * growth, growth * bend
        t, mean = index + 1 - middle, expected[index] * risk
        m0, m1, m2 = m0 + mean, m1 + t * mean, m2 + t**2 * mean
        m3, m4, left = m3 + t**3 * mean, m4 + t**4 * mean, cases[index] - mean
        r0, r1, r2 = r0 + left, r1 + t * left, r2 + t**2 * left
    c00, c01, c02 = m2 * m4 - m3 * m3, m2 * m3 - m1 * m4, m1 * m3 - m2 * m2
    c11, c12, c22 = m0 * m4 - m2 * m2, m1 * m2 - m0 * m3, m0 * m2 - m1 * m1
    determinant = m0 * c00 + m1 * c01 + m2 * c02
    level = (c00 * r0 + c01 * r1 + c02 * r2) / determinant
    linear = (c01 * r0 + c11 * r1 + c12 * r2) / determinant
    quadratic = (c02 * r0 + c12 * r1 + c22 * r2) / determinant
    return (
        level - (linear - quadratic * middle) * middle,
        linear - 2 * quadratic * middle,
        quadratic,
    )


@subroutine
def _fit_quadratic(cases: Floats, expected: Floats, precision: float) -> Fit:
    total, occupied = 0.0, 0
    for count in cases:
        total, occupied = total + count, occupied + (count > 0)
    if occupied < 3:
        return Fit(UNDEFINED, 0.0, 0.0, 0.0)
    fit = Fit(FITTED, math.log(total / len(cases)), 0.0, 0.0)
    for _ in range(_MOST_STEPS):
        level, linear, quadratic = _newton_step(cases, expected, fit)
        length = math.sqrt(level**2 + linear**2 + quadratic**2)
        # A step that would raise some risk enormously is cut short, or the next could overflow.
        rise = 0.0
        for time in range(1, len(cases) + 1):
            rise = max(rise, level + (linear + quadratic * time) * time)
        share = 1.0 if rise < 20 else math.log(rise) / rise
        fit = Fit(
            FITTED,
            fit.level + share * level,
            fit.linear + share * linear,
            fit.quadratic + share * quadratic,
        )
        if not length > precision:
            break
    return fit


@helper
def fit_counts(cases: Floats, expected: Floats, quadratic: bool, precision: float) -> Fit:
    if quadratic:
        return _fit_quadratic(cases, expected, precision)
    return _fit_linear(cases, expected, precision)


@subroutine
def shape_likelihood(cases: Floats, expected: Floats, fit: Fit, quadratic: bool) -> float:
    """The log likelihood of a trend's shape at the level that suits these cases, but for terms
    that are the same for all shapes."""
    total = exponents = weight = 0.0
    for index in range(len(cases)):
        time = index + quadratic
        exponent = (fit.linear + fit.quadratic * time) * time
        total, exponents = total + cases[index], exponents + cases[index] * exponent
        weight += expected[index] * math.exp(exponent)
    return exponents - total * math.log(weight)

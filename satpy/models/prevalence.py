"""The most likely probability that an individual is positive, from tests of whole batches."""

import math
from typing import NamedTuple

from satpy.arrays import Floats
from satpy.jit import helper, subroutine

_ROUGHLY_EQUAL = 1e-4
_MOST_STEPS = 200


class Tests(NamedTuple):
    """For each size of batch."""

    sizes: Floats
    batches: Floats
    positives: Floats


@subroutine
def log_likelihood(tests: Tests, probability: float) -> float:
    if probability == 0 or probability == 1:
        return 0.0
    log_clear, likelihood = math.log(1 - probability), 0.0
    for index in range(len(tests.sizes)):
        log_negative, positives = tests.sizes[index] * log_clear, tests.positives[index]
        likelihood += (tests.batches[index] - positives) * log_negative
        if positives:
            likelihood += positives * math.log(-math.expm1(log_negative))
    return likelihood


@subroutine
def fit_prevalence(tests: Tests, roughly: bool) -> float:
    positives = batches = individuals = 0.0
    for index in range(len(tests.sizes)):
        positives, batches = positives + tests.positives[index], batches + tests.batches[index]
        individuals += tests.sizes[index] * tests.batches[index]
    if positives == 0 or positives == batches:
        return 1.0 if positives else 0.0
    least = positives / individuals  # were there only one positive in each positive batch
    return _by_bracket(tests, least) if roughly else _by_newton(tests, least, individuals)


@helper
def _by_newton(tests: Tests, least: float, individuals: float) -> float:
    """In the rate -log(1 - p) the score is convex and falls, so the steps rise to its root."""
    rate = least
    for _ in range(_MOST_STEPS):
        score, curvature = -individuals, 0.0
        for index in range(len(tests.sizes)):
            size, positives = tests.sizes[index], tests.positives[index]
            chance = -math.expm1(-size * rate)
            score += positives * size / chance
            curvature += positives * size**2 * (1 - chance) / chance**2
        rate += score / curvature
        if score < 1e-12 * individuals:
            break
    return -math.expm1(-rate)


@helper
def _heights(tests: Tests, a: float, b: float, c: float, d: float) -> tuple[int, float]:
    """Which of four probabilities is the most likely, and how far apart the middle two are."""
    heights = (
        log_likelihood(tests, a),
        log_likelihood(tests, b),
        log_likelihood(tests, c),
        log_likelihood(tests, d),
    )
    best = 0
    for index in range(1, 4):
        best = index if heights[index] > heights[best] else best
    return best, abs(heights[1] - heights[2])


@helper
def _by_bracket(tests: Tests, least: float) -> float:
    """Four probabilities close in on the peak. Where they stop shows in SaTScan's figures."""
    a, b, c, d = 0.999 * least, 2 * least, 3 * least, 4 * least
    if d >= 1:
        b, c, d = (1 + 2 * a) / 3, (2 + a) / 3, 0.9999
    best, gap = _heights(tests, a, b, c, d)
    while best == 3:
        a, b, c, d = c, d, d + least, d + 2 * least
        best, gap = _heights(tests, a, b, c, d)
    while best == 0 and b - a > 1e-15:
        b, c, d = a + (b - a) / 3, a + 2 * (b - a) / 3, b
        best, gap = _heights(tests, a, b, c, d)
    while gap > _ROUGHLY_EQUAL and 0 < best < 3:
        if best == 1:
            b, c, d = (a + b) / 2, (b + c) / 2, c
        else:
            a, b, c = b, (b + c) / 2, (c + d) / 2
        best, gap = _heights(tests, a, b, c, d)
    return (a, b, c, d)[best]

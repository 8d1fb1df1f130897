"""What the models that compare a count with its expectation have in common."""

import math
from typing import Any

import numpy as np

from satpy.arrays import Floats, ratio
from satpy.engine.statistic import CASES, HIGH, MASS
from satpy.jit import helper
from satpy.models.base import Figures

# A data set that leans only by a rounding error still adds its cases to a window's, as in SaTScan.
_BARELY = 1e-300


@helper
def leans(inside: Floats, totals: Floats, side: int) -> bool:
    """Whether the rate inside is on that side of the overall rate."""
    observed, expected = inside[CASES] * totals[MASS], inside[MASS] * totals[CASES]
    return inside[MASS] != 0 and (observed > expected if side == HIGH else observed < expected)


@helper
def count_times_log(count: float, value: float) -> float:
    return count * math.log(value) if count > 0 else 0.0


def poisson_score(inside: Floats, totals: Floats, constants: Floats, side: int) -> float:
    cases, expected = inside[CASES], inside[MASS]
    others, elsewhere = totals[CASES] - cases, totals[MASS] - expected
    if not leans(inside, totals, side) or elsewhere <= 0:
        return 0.0
    apart = count_times_log(cases, cases / expected) + count_times_log(others, others / elsewhere)
    return max(apart - totals[CASES] * math.log(totals[CASES] / totals[MASS]), _BARELY)


def log_likelihood(counts: Floats, masses: Floats) -> float:
    """The sum of count x log(count / mass)."""
    counts, masses = np.broadcast_arrays(counts, masses)
    return float(np.sum(counts[counts > 0] * np.log(counts[counts > 0] / masses[counts > 0])))


def likelihood_gain(counts: Floats, masses: Floats) -> float:
    """From a rate for each part (the first axis) instead of one rate for all."""
    return log_likelihood(counts, masses) - log_likelihood(counts.sum(0), masses.sum(0))


def comparison(observed: Any, expected: Any) -> Figures:
    return {"observed": observed, "expected": expected, "obs_over_exp": ratio(observed, expected)}


def relative_risk(observed: Any, expected: Any, total: Any, all_expected: Any = None) -> Any:
    """The risk inside over the risk outside; infinite if all cases are inside.

    With `all_expected`, the expected cases may be in any unit, such as people.
    """
    elsewhere = (total if all_expected is None else all_expected) - expected
    risk = ratio(ratio(observed, expected), ratio(total - observed, elsewhere))
    return np.where(np.equal(observed, total), np.inf, risk)[()]

"""Fitting a log-linear or log-quadratic trend to counts over time."""

import numpy as np

from satpy.arrays import Floats
from satpy.errors import InputError

_MOST_STEPS = 200
_CLOSE_ENOUGH = 1e-12


def fit_trend(cases: Floats, expected: Floats, degree: int) -> Floats:
    """The most likely b, where interval t = 1, 2... has expected * exp(b[0] + b[1] t + ...)."""
    times = np.arange(1, len(cases) + 1)
    at_an_end = max(cases[0], cases[-1]) == cases.sum()
    if cases.sum() < 2 or at_an_end or (degree == 2 and np.count_nonzero(cases) < 3):
        raise InputError(
            "The cases fall in too few time intervals for a trend to be fitted; "
            "scan without the trend adjustment."
        )
    # Newton's method is well conditioned on times between -1 and 1.
    powers = np.vander(np.linspace(-1, 1, len(cases)), degree + 1, increasing=True)
    fit = np.zeros(degree + 1)
    for _ in range(_MOST_STEPS):
        means = expected * np.exp(powers @ fit)
        step = np.linalg.solve(powers.T * means @ powers, powers.T @ (cases - means))
        fit += step / max(1.0, abs(step).max())
        if abs(step).max() < _CLOSE_ENOUGH:
            break
    return np.polynomial.Polynomial(fit, domain=times[[0, -1]]).convert().coef.astype(float)

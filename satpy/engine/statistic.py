"""What a model tells the engine.

A model keeps a few numbers, its *channels*, for each location and interval. A window's
statistic depends only on the sums of those channels inside it, and on their totals.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from typing import Literal, NamedTuple

from satpy.arrays import Floats

CASES, MASS = 0, 1
"""Every model's first two channels: its cases, and what they are compared with."""

HIGH, LOW = 0, 1
"""The two sides on which a window can stand out."""

Score = Callable[[Floats, Floats, Floats, int], float]
"""(sums inside, totals, the model's constants, side) -> statistic, or 0 if not on that side."""


class Baseline(IntEnum):
    """What a window is compared with: where its totals come from."""

    EVERYTHING = 0
    SAME_PERIOD = 1
    SAME_PLACES = 2


class Term(NamedTuple):
    """One term of an upper bound on the statistic, which needs no logarithm.

    A window's *excess* is its sum of the `value` channel, less what its sum of the `mass`
    channel predicts. `bound.py` turns the excess into a bound. The term may be:

    - `counted`: the divergence of a count from its expectation, inside and outside the window;
    - `complement`: the same for mass less value, such as the controls among people;
    - a squared excess over its variance, if `precision` (one over the variance) is given.
    """

    value: int
    mass: int
    counted: bool = False
    complement: bool = False
    precision: float = 0.0
    high_if: Literal["excess", "deficit", "either"] = "excess"
    """What raises the statistic on the high side. On the low side it is the opposite."""


@dataclass(frozen=True, kw_only=True)
class Statistic:
    score: Score
    constants: tuple[float, ...] = ()
    terms: tuple[Term, ...] = ()
    """Without terms, every window of every replicate is scored exactly."""
    curvature: float = 0.0
    """If the terms sum to y, the statistic is at most y / (1 - curvature * y)."""
    baseline: Baseline = Baseline.EVERYTHING
    risk_is_relative: bool = True
    """Whether risk limits apply to the relative risk, or else to observed over expected."""

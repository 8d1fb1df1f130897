"""From the replicates' largest statistics to ranks, p-values and critical values."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, get_args

import numpy as np

from satpy.arrays import Floats, running_total
from satpy.checks import columns
from satpy.engine.judge import TIE

PValues = Literal["default", "standard", "sequential", "gumbel"]

FEWEST_FOR_P_VALUES = 99
SMALLEST_P_VALUE = 1e-17
"""Stands for a Gumbel p-value that rounds to zero."""
CRITICAL_LEVELS = (0.05, 0.01, 0.001, 0.0001, 0.00001)
_GUMBEL_BELOW_RANK = 10
_EULER = 0.5772156649


@dataclass(frozen=True, kw_only=True)
class Test:
    """How clusters are tested."""

    replicates: int
    method: PValues
    stop_after: int | None
    """For the sequential method: how many replicates must beat the best cluster."""
    gumbel_fits: bool = False
    """Whether the default method may take small p-values from a Gumbel distribution."""
    may_stop: bool = True

    def __post_init__(self) -> None:
        columns.check_range("replicates", self.replicates, 0, whole=True)
        columns.check_choice("p_values", self.method, get_args(PValues))
        columns.check_range("stop_after", self.stop_after, 1, whole=True)
        if self.stop_after is not None:
            columns.check_choice("With stop_after, p_values", self.method, ["sequential"])

    @property
    def has_p_values(self) -> bool:
        return self.replicates >= FEWEST_FOR_P_VALUES

    @property
    def stopping_count(self) -> int | None:
        is_sequential = self.method in ("default", "sequential")
        if not (is_sequential and self.has_p_values and self.may_stop):
            return None
        return self.stop_after or (self.replicates + 1) // 20


@dataclass(frozen=True, eq=False)
class Null:
    """The distribution of the largest statistic when there is no cluster."""

    maxima: Floats
    test: Test

    @property
    def stopped_early(self) -> bool:
        return len(self.maxima) < self.test.replicates

    def as_if_best_were(self, statistic: float) -> "Null":
        """The replicates that a sequential test of a weaker best cluster would have run."""
        if self.test.stopping_count is None:
            return self
        beaten = np.cumsum(self.maxima > statistic + TIE)
        return replace(
            self, maxima=self.maxima[: np.searchsorted(beaten, self.test.stopping_count) + 1]
        )

    @cached_property
    def _rising(self) -> Floats:
        return np.sort(self.maxima)

    @property
    def lowest(self) -> float:
        return float(self._rising[0]) if len(self.maxima) else -math.inf

    def floor_for(self, alpha: float) -> float:
        """No statistic below this has a p-value under `alpha`."""
        count = len(self.maxima)
        if not count:
            return -TIE
        floors = [self._rising[max(count - math.ceil(alpha * (count + 1)) - 1, 0)]]
        if self.test.method in ("default", "gumbel"):
            floors.append(self.gumbel_critical_value(min(alpha, 1 - TIE)))
        return float(min(floors)) - TIE

    def rank(self, statistic: float) -> int:
        """A replicate that ties with a cluster counts against it."""
        return 1 + len(self.maxima) - int(np.searchsorted(self._rising, statistic - TIE, "right"))

    def uses_gumbel(self, statistic: float) -> bool:
        if self.test.method == "default":
            return self.test.gumbel_fits and self.rank(statistic) < _GUMBEL_BELOW_RANK
        return self.test.method == "gumbel"

    def p_value(self, statistic: float, *, is_best: bool) -> float:
        if not self.test.has_p_values:
            return math.nan
        if self.uses_gumbel(statistic):
            return self.gumbel_p_value(statistic)
        if not self.stopped_early:
            return self.rank(statistic) / (len(self.maxima) + 1)
        beaten = self.test.stopping_count if is_best else self.rank(statistic) - 1
        return (beaten or 0) / len(self.maxima)

    @cached_property
    def _gumbel(self) -> tuple[float, float]:
        """Location and scale, by the method of moments."""
        mean = running_total(self.maxima) / len(self.maxima)
        variance = running_total(self.maxima**2) / len(self.maxima) - mean**2
        scale = math.sqrt(max(variance, 0.0)) * math.sqrt(6.0) / math.pi
        return mean - _EULER * scale, scale

    def gumbel_p_value(self, statistic: float) -> float:
        if not self.test.has_p_values:
            return math.nan
        location, scale = self._gumbel
        with np.errstate(all="ignore"):
            exponent = min(np.divide(location - statistic, scale), 700.0)
        return max(1 - math.exp(-math.exp(exponent)), SMALLEST_P_VALUE)

    def critical_value(self, alpha: float) -> float:
        """NaN if the replicates are too few for this level."""
        position = math.floor((len(self.maxima) + 1) * alpha)
        return float(self._rising[-position]) if position else math.nan

    def gumbel_critical_value(self, alpha: float) -> float:
        location, scale = self._gumbel
        return location - scale * math.log(math.log(1 / (1 - alpha)))

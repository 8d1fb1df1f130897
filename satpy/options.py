"""Which windows count as clusters, which clusters are reported, and what follows the scan."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Literal, get_args

import pandas as pd
from numpy.typing import ArrayLike

from satpy.checks import columns
from satpy.checks.arguments import check_type
from satpy.errors import InputError
from satpy.windows.family import check_sizes

Overlap = Literal[
    "none",
    "no-centres-in-other",
    "no-centres-in-more-likely",
    "no-centres-in-less-likely",
    "no-mutual-centres",
    "any",
]
Simulated = ArrayLike | Callable[[tuple[int, ...]], ArrayLike]
"""Counts, as replicate x kind of count x location x interval; axes of length 1 may be left out.
Or a function that returns them, given the shape of one replicate."""

POWER_LEVELS = (0.05, 0.01, 0.001)


@dataclass(frozen=True, kw_only=True)
class Restrictions:
    """What a window needs to be a cluster, in the data and in the replicates alike."""

    min_cases_high: int | None = None
    """2 by default."""
    min_cases_low: int | None = None
    """0 by default, and 2 for the normal model."""
    min_risk_high: float | None = None
    """The least relative risk, or observed over expected for models that report no risk."""
    max_risk_low: float | None = None

    def __post_init__(self) -> None:
        columns.check_range("min_cases_high", self.min_cases_high, 0, whole=True)
        columns.check_range("min_cases_low", self.min_cases_low, 0, whole=True)
        columns.check_range("min_risk_high", self.min_risk_high, 0)
        if self.max_risk_low != 0:
            columns.check_range("max_risk_low", self.max_risk_low, 0, 1)

    @property
    def limits_cases(self) -> bool:
        return (self.min_cases_high, self.min_cases_low) != (None, None)

    @property
    def limits_risk(self) -> bool:
        return (self.min_risk_high, self.max_risk_low) != (None, None)


@dataclass(frozen=True, kw_only=True)
class Gini:
    """Also report the clusters at the size, in percent, with the largest Gini coefficient."""

    sizes: Sequence[float] = (1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50)
    alpha: float = 0.05
    """Clusters with smaller p-values make the coefficient."""
    all_sizes: bool = False
    """Report the clusters of every size, not only of the best."""

    def __post_init__(self) -> None:
        _check_alpha(self.alpha)
        check_type("sizes", self.sizes, Sequence[float])
        for size in self.sizes:
            columns.check_range("A Gini size", size, 0, 100)


@dataclass(frozen=True, kw_only=True)
class Oliveira:
    """Also report Oliveira's F: the share of bootstrap `samples` in which each location is in a
    cluster. Each sample gives as many clusters as the data have below `alpha`."""

    samples: int = 1000
    alpha: float = 0.05

    def __post_init__(self) -> None:
        columns.check_range("samples", self.samples, 1, whole=True)
        _check_alpha(self.alpha)


@dataclass(frozen=True, kw_only=True)
class Reporting:
    """Which clusters are reported. None of this touches the replicates.

    The three size limits are as in `Circles`, but for reported clusters only.
    """

    hierarchical: bool = True
    """Report further clusters in order of likelihood, as far as `overlap` allows."""
    overlap: Overlap = "none"
    max_share: float | None = None
    max_distance: float | None = None
    max_reference_share: float | None = None
    gini: Gini | None = None
    oliveira: Oliveira | None = None

    def __post_init__(self) -> None:
        columns.check_choice("overlap", self.overlap, get_args(Overlap))
        check_sizes(self)


@dataclass(frozen=True, kw_only=True)
class Iterate:
    """Remove the most likely cluster and scan again, for as long as it is significant."""

    max_rounds: int = 10
    alpha: float = 0.05
    min_recurrence: float | None = None
    """In a prospective scan, go on by the recurrence interval in days instead of by `alpha`."""

    def __post_init__(self) -> None:
        columns.check_range("max_rounds", self.max_rounds, 1, whole=True)
        columns.check_range("min_recurrence", self.min_recurrence, 0)
        _check_alpha(self.alpha)


@dataclass(frozen=True, kw_only=True)
class Drilldown:
    """Scan again inside each cluster that is large and significant enough, and so on down."""

    standard: bool = True
    """Repeat the scan on the cluster's locations alone."""
    bernoulli: bool = False
    """Scan a space-time cluster's cases in space, with its cases at other times as controls."""
    min_locations: int = 2
    min_cases: int = 10
    alpha: float = 0.05
    min_recurrence: float | None = None
    """In a prospective scan, choose its own clusters by their recurrence interval in days.
    Those further down still go by `alpha`."""

    def __post_init__(self) -> None:
        columns.check_range("min_locations", self.min_locations, 2, whole=True)
        columns.check_range("min_cases", self.min_cases, 2, whole=True)
        columns.check_range("min_recurrence", self.min_recurrence, 0)
        _check_alpha(self.alpha)


@dataclass(frozen=True, kw_only=True, eq=False)
class PowerEvaluation:
    """Estimate the power at the levels 0.05, 0.01 and 0.001, under each alternative."""

    alternatives: Sequence[pd.DataFrame] = field(default=(), repr=False)
    """Each is a table of relative risks, like `Adjustments.known_risks`."""
    simulated: Simulated | None = field(default=None, repr=False)
    """Or the replicates ready made, those of one alternative after those of another."""
    replicates: int = 1000
    """For each alternative."""
    critical_values: Literal["monte-carlo", "gumbel"] | Sequence[float] = "monte-carlo"
    """How to take them from the null replicates; or the three values themselves."""
    estimate: Literal["monte-carlo", "gumbel"] = "monte-carlo"
    only: bool = False
    """Do not look for clusters in the data."""

    def __post_init__(self) -> None:
        check_type("power", self, PowerEvaluation)
        columns.check_range("replicates", self.replicates, 1, whole=True)
        is_given = not isinstance(self.critical_values, str)
        if is_given and len(self.critical_values) != len(POWER_LEVELS):
            raise InputError("Give three critical values: at 0.05, 0.01 and 0.001.")
        if bool(self.alternatives) == (self.simulated is not None):
            raise InputError("Give either alternatives, a list of tables, or simulated data.")


def _check_alpha(alpha: float) -> None:
    check_type("alpha", alpha, float)
    if not 0 <= alpha <= 1:
        raise InputError(f"alpha is {alpha!r}; use a number from 0 to 1.")

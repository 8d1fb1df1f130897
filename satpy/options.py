"""Which windows count as clusters, and which clusters are reported."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

from satpy import columns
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


@dataclass(frozen=True, kw_only=True)
class Gini:
    """Also report the clusters at the size, in percent, with the largest Gini coefficient."""

    sizes: Sequence[float] = (1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 40, 50)
    alpha: float = 0.05
    """Clusters with smaller p-values make the coefficient."""
    all_sizes: bool = False
    """Report the clusters of every size, not only of the best."""

    def __post_init__(self) -> None:
        columns.check_range("alpha", self.alpha, -1e-300, 1)
        for size in self.sizes:
            columns.check_range("A Gini size", size, 0, 100)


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
        if not 0 <= self.alpha <= 1:
            raise InputError(f"alpha is {self.alpha!r}; use a number from 0 to 1.")

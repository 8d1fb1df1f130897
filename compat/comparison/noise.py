"""What two runs can differ by when their Monte Carlo replicates are not the same."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from compat.comparison.matching import Pair
from compat.comparison.numbers import first_number, same_figures
from compat.comparison.report import REPLICATES_RUN, Block, Listed, Part
from compat.comparison.results import Results

STANDARD_ERRORS = 3.5
"""Runs with different seeds are further apart than this about once in 2,000 figures."""

USUAL_LEVEL = 0.05
P_VALUE = "P-value"
P_VALUES = (P_VALUE, "P_VALUE")
RECURRENCES = ("Recurrence interval", "RECURR_INT")

_GUMBEL_P_VALUES = ("Gumbel P-value", "GBL_PVALUE")
_GINI_FLAGS = ("Gini Cluster", "GINI_CLUST")
_USUAL_REPLICATES = 999
_GUMBEL_BELOW_RANK = 10
_LARGEST_GUMBEL_SCALE = 1.5  # of a log likelihood ratio's maximum, which is usually near 1
_ROUGH_SAMPLE = 50  # power and Oliveira's F rest on a critical value, which is noisy itself

Counts = tuple[float, float]


def close_shares(one: float, other: float, counts: Counts) -> bool:
    pooled = (one * counts[0] + other * counts[1]) / sum(counts)
    variance = pooled * (1 - pooled) * (1 / counts[0] + 1 / counts[1])
    return (one - other) ** 2 <= STANDARD_ERRORS**2 * variance


def close_gumbel_p_values(one: float, other: float, counts: Counts) -> bool:
    """By the error of a Gumbel distribution that is fitted by its moments."""
    if not min(one, other) > 0:
        return False
    middle = -math.log(one * other) / 2
    variance = (1.17 + 0.19 * middle + 1.1 * middle**2) * (1 / counts[0] + 1 / counts[1])
    return math.log(one / other) ** 2 <= STANDARD_ERRORS**2 * variance


def close_p_values(one: float, other: float, counts: Counts) -> bool:
    # Only a Gumbel p-value can be below one replicate's share.
    is_gumbel = any(0 < p < 0.9 / (n + 1) for p, n in zip((one, other), counts, strict=True))
    is_far_out = max(one, other) < 0.9 / (max(counts) + 1)
    return (is_gumbel and close_gumbel_p_values(one, other, counts)) or (
        not is_far_out and close_shares(one, other, counts)
    )


def maxima(cells: pd.DataFrame) -> list[str]:
    """The replicates as printed, in rising order: threads write them as they finish."""
    return sorted(cells.iloc[:, 0], key=first_number) if cells.size else []


def are_same(one: Sequence[str], other: Sequence[str], tolerance: float) -> bool:
    pairs = zip(one, other, strict=False)
    return len(one) == len(other) and all(same_figures(*pair, tolerance) for pair in pairs)


def are_alike(one: Sequence[str], other: Sequence[str]) -> bool:
    """Whether two lists of replicates could come from one distribution."""
    from scipy.stats import ks_2samp

    if not (one and other):
        return False
    samples = ([first_number(each) for each in side] for side in (one, other))
    limit = math.erfc(STANDARD_ERRORS / math.sqrt(2))
    return bool(ks_2samp(*samples, method="asymp").pvalue > limit)


def _requested(results: Results) -> int:
    label = "Number of Replications|MonteCarloReps"
    stated = results.report and results.report.setting(label, r"(\d+)")
    saved = results.finest("llr")
    return int(stated or (_USUAL_REPLICATES if saved is None else len(saved)))


@dataclass(frozen=True)
class Noise:
    sides: tuple[Results, Results]
    pairs: Sequence[Pair]
    tolerance: float

    @cached_property
    def has_same_replicates(self) -> bool | None:
        """None unless both runs saved theirs."""
        one, other = (each.finest("llr") for each in self.sides)
        if one is None or other is None:
            return None
        return are_same(maxima(one), maxima(other), self.tolerance)

    @cached_property
    def is_evident(self) -> bool:
        """Whether anything shows that the replicates differ."""
        if self.has_same_replicates is not None:
            return not self.has_same_replicates
        return len(set(self.counts(1))) > 1 or not all(map(self.has_same_p_value, self.pairs))

    def has_same_p_value(self, pair: Pair) -> bool:
        one, other = (each.fields.get(P_VALUE, "") for each in pair)
        return same_figures(one, other, self.tolerance)

    @cached_property
    def _requests(self) -> list[int]:
        return [_requested(each) for each in self.sides]

    def counts(self, round_number: int) -> Counts:
        """How many replicates each side ran."""
        counts = []
        for side, requested in zip(self.sides, self._requests, strict=True):
            stop = side.report and side.report.blocks.get(Block(Part.STOP, round_number))
            counts.append(max(int(stop[REPLICATES_RUN]) if stop else requested, 1))
        return counts[0], counts[1]

    def could_be_gumbel(self, pair: Pair) -> bool:
        """Whether a cluster is so strong that the default p-value may be Gumbel's."""
        limit = 2 * _GUMBEL_BELOW_RANK / (min(self.counts(pair[0].round)) + 1)
        return all(first_number(each.fields.get(P_VALUE, "")) < limit for each in pair)

    def explains(self, field: str, theirs: str, ours: str, pair: Pair | None) -> bool:
        """For a field of a cluster, or of a location."""
        if self.has_same_replicates:
            return False
        one, other = first_number(theirs), first_number(ours)
        counts = self.counts(pair[0].round if pair else 1)
        if field in P_VALUES:
            return close_p_values(one, other, counts)
        if field in _GUMBEL_P_VALUES:
            return close_gumbel_p_values(one, other, counts)
        if field == "Monte Carlo rank":
            return close_shares(one / (counts[0] + 1), other / (counts[1] + 1), counts)
        if field in RECURRENCES and pair and self.is_evident:
            p_value, other_p_value = (first_number(each.fields.get(P_VALUE, "")) for each in pair)
            return close_p_values(p_value, other_p_value, counts)
        if field in _GINI_FLAGS and pair:
            return self.straddles(pair, self._gini_cutoff)
        is_oliveira = re.match("F_(MLC|H|GINI)", field)
        return bool(is_oliveira) and close_shares(one, other, (_ROUGH_SAMPLE, _ROUGH_SAMPLE))

    def straddles(self, pair: Pair, level: float) -> bool:
        """Whether noise alone puts a cluster's two p-values on either side of a level."""
        one, other = sorted(first_number(each.fields.get(P_VALUE, "")) for each in pair)
        is_close = close_p_values(one, other, self.counts(pair[0].round))
        return is_close and one < other and one <= level <= other

    @cached_property
    def _gini_cutoff(self) -> float:
        reports = (each.report for each in self.sides if each.report)
        stated = (each.setting("GiniIndexClustersPValueCutOff", r"([\d.]+)") for each in reports)
        return float(next(filter(None, stated), USUAL_LEVEL))

    def explains_figure(self, block: Block, label: str, theirs: str, ours: str) -> bool:
        """For a figure outside the clusters. Either may be empty."""
        if self.has_same_replicates:
            return False
        one, other, counts = first_number(theirs), first_number(ours), self.counts(block.round)
        if block.part is Part.POWER:
            return close_shares(one, other, (_ROUGH_SAMPLE, _ROUGH_SAMPLE))
        if block.part not in (Part.CRITICAL, Part.GUMBEL_CRITICAL):
            return block.part is Part.STOP
        if not (theirs and ours):  # there are none after an early stop
            return counts[0] != counts[1]
        beyond = sum(1 / max(count * first_number(label), 1) for count in counts)
        return abs(one - other) <= STANDARD_ERRORS * _LARGEST_GUMBEL_SCALE * math.sqrt(beyond)

    def explains_absence(self, cluster: Listed, others: Sequence[Listed]) -> bool:
        """A further cluster must beat a replicate, so the weakest come and go."""
        is_last = cluster.number > len(self.pairs) and len(others) == len(self.pairs)
        p_value = first_number(cluster.fields.get(P_VALUE, ""))
        is_weak = close_shares(p_value, 1.0, self.counts(cluster.round))
        return bool(others) and is_last and is_weak and self.is_evident

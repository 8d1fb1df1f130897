"""Searching windows for the batched model.

Time is cut into strata, one unless it is adjusted for. In each stratum and data set, the part that
a window covers is compared with the rest, and the signed likelihood ratios are added up.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from satpy.arrays import Flags, Floats, Integers
from satpy.engine.observed import Bests
from satpy.engine.problem import CutPeriods
from satpy.engine.search import OneByOne, Sample, offer
from satpy.engine.statistic import HIGH, LOW
from satpy.jit import helper, kernel, subroutine
from satpy.models.prevalence import Tests, fit_prevalence, log_likelihood
from satpy.windows.walks import Walks

FIRST_SIZE = 2
"""A data set's first channel of batches by size. The positive batches by size follow those."""


class Design(NamedTuple):
    sizes: Floats
    """The sizes of batch in each data set in turn."""
    edges: Integers
    """Where each data set's sizes begin, then their number."""
    prevalence: Floats
    """Of each data set as observed; NaN to fit it in each stratum."""
    roughly: bool
    high_only: bool


class _Limits(NamedTuple):
    sides: Flags
    min_cases: Floats
    risks: Floats


class _Map(NamedTuple):
    """What windows are compared with."""

    strata: Integers
    """The cuts between them."""
    whole: Floats
    """Tail sums, as cut x channel."""
    null: Floats
    """The log likelihood, as data set x stratum."""
    chance: Floats
    """That a batch is positive, as stratum x size."""
    room: Floats


@dataclass(frozen=True, eq=False)
class BatchedSearch(OneByOne):
    design: Design
    strata: Integers
    """Each one's first interval."""

    def bests(self, sample: Sample) -> Bests:
        bests, rules, design = sample.no_bests(), sample.rules, self.design
        problem, whole = sample.problem, sample.tails.sum(axis=1)
        strata = np.append(problem.slots[self.strata], problem.slots[-1] + 1)
        null = np.empty((len(design.prevalence), len(self.strata)))
        chance = np.empty((len(self.strata), len(design.sizes)))
        against = _Map(strata, whole, null, chance, np.empty((2, whole.shape[1])))
        limits = _Limits(*map(np.array, (rules.sides, rules.min_cases, rules.risk_limits)))
        limits = limits._replace(min_cases=limits.min_cases.astype(float))
        inside = np.empty_like(whole)
        _scan(sample.walks, sample.periods, sample.tails, design, against, limits, inside, bests)
        return bests


@helper
def _tests(design: Design, data_set: int, channels: Floats) -> Tests:
    low, high = design.edges[data_set], design.edges[data_set + 1]
    first, count = FIRST_SIZE * (data_set + 1) + 2 * low, high - low
    batches, positives = (
        channels[first : first + count],
        channels[first + count : first + 2 * count],
    )
    return Tests(design.sizes[low:high], batches, positives)


@helper
def _between(tails: Floats, first: int, last: int, out: Floats) -> Floats:
    for channel in range(len(out)):
        out[channel] = tails[first, channel] - tails[last, channel]
    return out


@subroutine
def _fit_null(design: Design, against: _Map) -> None:
    for stratum in range(len(against.strata) - 1):
        first, last = against.strata[stratum], against.strata[stratum + 1]
        sums = _between(against.whole, first, last, against.room[0])
        for data_set in range(len(design.prevalence)):
            tests = _tests(design, data_set, sums)
            fitted, given = fit_prevalence(tests, design.roughly), design.prevalence[data_set]
            against.null[data_set, stratum] = log_likelihood(tests, fitted)
            clear = 1 - (fitted if math.isnan(given) else given)
            for size in range(design.edges[data_set], design.edges[data_set + 1]):
                against.chance[stratum, size] = 1 - clear ** design.sizes[size]


@kernel
def _scan(
    walks: Walks,
    periods: CutPeriods,
    tails: Floats,
    design: Design,
    against: _Map,
    limits: _Limits,
    inside: Floats,
    bests: Bests,
) -> None:
    _fit_null(design, against)
    for walk in range(len(walks.group)):
        start = walks.starts[walk]
        for step in range(walks.stops[walk, -1]):
            place = walks.places[walks.members[start + step]]
            for cut in range(len(inside)):
                for channel in range(inside.shape[1]):
                    before = inside[cut, channel] if step else 0.0
                    inside[cut, channel] = before + tails[cut, place, channel]
            for period in range(len(periods.cuts) if walks.closes[start + step] else 0):
                if periods.allowed[walks.group[walk], period]:
                    first, last = periods.cuts[period, 0], periods.cuts[period, 1]
                    statistic = _statistic(inside, first, last, design, against, limits)
                    offer(bests, walks, walk, period, step + 1, statistic)


@helper
def _overlap(against: _Map, stratum: int, first: int, last: int) -> tuple[int, int]:
    """A period that wraps round the year has only one stratum, and is kept whole."""
    if len(against.strata) == 2:
        return first, last
    return max(first, against.strata[stratum]), min(last, against.strata[stratum + 1])


@subroutine
def _counts(
    inside: Floats, first: int, last: int, design: Design, data_set: int, against: _Map
) -> tuple[float, float]:
    """The positive batches in a window, and how many are expected."""
    observed = expected = 0.0
    for stratum in range(len(against.strata) - 1):
        low, high = _overlap(against, stratum, first, last)
        if low < high:
            tests = _tests(design, data_set, _between(inside, low, high, against.room[0]))
            chance = against.chance[stratum, design.edges[data_set] :]
            for size in range(len(tests.sizes)):
                observed += tests.positives[size]
                expected += tests.batches[size] * chance[size]
    return observed, expected


@subroutine
def _gain(
    inside: Floats, first: int, last: int, design: Design, data_set: int, against: _Map
) -> float:
    """The sum of a data set's likelihood ratios; negative where the window's risk is lower."""
    total = 0.0
    for stratum in range(len(against.strata) - 1):
        low, high = _overlap(against, stratum, first, last)
        if low >= high:
            continue
        own = _between(inside, low, high, against.room[0])
        edges = against.strata[stratum], against.strata[stratum + 1]
        rest = _between(against.whole, edges[0], edges[1], against.room[1])
        for channel in range(len(rest)):
            rest[channel] -= own[channel]
        within, outside = _tests(design, data_set, own), _tests(design, data_set, rest)
        inner, outer = (
            fit_prevalence(within, design.roughly),
            fit_prevalence(outside, design.roughly),
        )
        gain = log_likelihood(within, inner) + log_likelihood(outside, outer)
        gain -= against.null[data_set, stratum]
        total += -gain if inner < outer and len(against.strata) > 2 else gain
    return total


@helper
def _is_allowed(limits: _Limits, side: int, observed: float, expected: float) -> bool:
    if not limits.sides[side] or observed < limits.min_cases[side]:
        return False
    risk, limit = observed / expected, limits.risks[side]
    return not (risk < limit if side == HIGH else risk > limit)


@helper
def _statistic(
    inside: Floats, first: int, last: int, design: Design, against: _Map, limits: _Limits
) -> float:
    is_alone, is_stratified = len(design.prevalence) == 1, len(against.strata) > 2
    total, cases, side = 0.0, 0.0, HIGH
    for data_set in range(len(design.prevalence)):
        observed, expected = _counts(inside, first, last, design, data_set, against)
        side, cases = HIGH if observed > expected else LOW, cases + observed
        if is_alone and not _is_allowed(limits, side, observed, expected):
            return 0.0
        if observed != expected or (is_stratified and not is_alone):
            gain = _gain(inside, first, last, design, data_set, against)
            total += gain if side == HIGH or (is_stratified and not design.high_only) else -gain
    if is_alone:
        return total if (total > 0) == (side == HIGH) else 0.0
    return total if _is_allowed(limits, HIGH if total > 0 else LOW, cases, math.nan) else 0.0

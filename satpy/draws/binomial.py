"""Binomial numbers by the three methods of Press et al., Numerical Recipes, as SaTScan has them.

Another method would be as good, but would give other replicates and so other p-values.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from satpy.arrays import Floats, Indices, Integers
from satpy.draws.stream import MODULUS, advance, uniform
from satpy.jit import helper, kernel, subroutine

_FEW_TRIALS = 25
_LONGEST_TABLE = 2**22
_LANCZOS = (76.18009173, -86.50532033, 24.01409822, -1.231739516, 0.120858003e-2, -0.536382e-5)


@helper
def _log_factorial(n: int) -> float:
    """Lanczos's approximation. Its error is part of the stream."""
    series = 1.0
    for index in range(len(_LANCZOS)):
        series += _LANCZOS[index] / (n + 1.0 + index)
    return -(n + 5.5 - (n + 0.5) * math.log(n + 5.5)) + math.log(2.50662827465 * series)


@kernel
def _fill_log_factorials(table: Floats) -> None:
    for n in range(len(table)):
        table[n] = _log_factorial(n)


@lru_cache(maxsize=1)
def _log_factorial_table(length: int) -> Floats:
    table = np.empty(length)
    _fill_log_factorials(table)
    return table


@helper
def _look_up(table: Floats, n: int) -> float:
    return table[np.uint64(n)] if n < len(table) else _log_factorial(n)


class Binomials(NamedTuple):
    """The streams of a tile, and working room.

    Each method takes all its lanes a step at a time. No step then waits for the one before it,
    and no branch depends on a random number.
    """

    streams: Integers
    log_factorials: Floats
    pending: Indices
    """The lanes that have no number yet."""
    counts: Integers
    first: Floats
    second: Floats
    third: Floats


def new_binomials(streams: Integers, most_trials: int) -> Binomials:
    table = _log_factorial_table(min(1 << most_trials.bit_length(), _LONGEST_TABLE))
    lanes = len(streams)
    pending, counts = np.empty(lanes, np.uint32), np.empty(lanes, np.int64)
    return Binomials(streams, table, pending, counts, *np.empty((3, lanes)))


@subroutine
def draw_binomials(room: Binomials, trials: Integers, chance: float, successes: Integers) -> None:
    """One number for each lane. The chance is cut to single precision."""
    chance = np.float64(np.float32(chance))
    rarer = chance if chance <= 0.5 else 1 - chance
    _one_by_one(room, trials, rarer, successes)
    _as_poisson(room, trials, rarer, successes)
    _by_rejection(room, trials, rarer, successes)
    if rarer != chance:
        for lane in range(len(trials)):
            successes[lane] = trials[lane] - successes[lane]


@helper
def _one_by_one(room: Binomials, trials: Integers, chance: float, successes: Integers) -> None:
    """For few trials."""
    streams, few, most = room.streams, room.counts, 0
    for lane in range(len(trials)):
        few[lane], successes[lane] = trials[lane] if trials[lane] < _FEW_TRIALS else 0, 0
        most = max(most, few[lane])
    failing = int(chance * MODULUS) if chance > 0 else 0
    failing += failing / MODULUS < chance  # the least state that is no success
    for trial in range(most):
        for lane in range(len(trials)):
            present, state = trial < few[lane], advance(streams[lane])
            successes[lane] += present & (state < failing)
            streams[lane] = state if present else streams[lane]


@helper
def _choose_lanes(room: Binomials, trials: Integers, chance: float, by_rejection: bool) -> int:
    count = 0
    for lane in range(len(trials)):
        room.pending[count] = lane
        count += (trials[lane] >= _FEW_TRIALS) & ((trials[lane] * chance >= 1) == by_rejection)
    return count


@helper
def _as_poisson(room: Binomials, trials: Integers, chance: float, successes: Integers) -> None:
    """For a mean below 1."""
    count, floors, products = _choose_lanes(room, trials, chance, False), room.first, room.second
    for lane in room.pending[:count]:
        floors[lane], products[lane] = math.exp(-trials[lane] * chance), 1.0
    while count:
        lanes, count = room.pending[:count], 0
        for lane in lanes:
            products[lane] *= uniform(room.streams, lane)
            goes_on = (not products[lane] < floors[lane]) & (successes[lane] < trials[lane])
            successes[lane] += goes_on
            room.pending[count] = lane
            count += goes_on


@helper
def _by_rejection(room: Binomials, trials: Integers, chance: float, successes: Integers) -> None:
    count, streams = _choose_lanes(room, trials, chance, True), room.streams
    table, proposals, heights, logs = room.log_factorials, room.first, room.second, room.third
    log_success, log_failure = (math.log(chance), math.log(1 - chance)) if count else (0.0, 0.0)
    while count:
        lanes, count = room.pending[:count], 0
        for index, lane in enumerate(lanes):
            streams[lane] = proposals[index] = advance(streams[lane])
            heights[index] = trials[lane]
        _propose(proposals[: len(lanes)], heights, chance)
        for index, lane in enumerate(lanes):
            n, k = trials[lane], int(proposals[index])
            ways = _look_up(table, n) - _look_up(table, k) - _look_up(table, n - k)
            # Below -100 the chance is less than any uniform number, and underflow is slow.
            logs[index] = max(ways + k * log_success + (n - k) * log_failure, -100.0)
            successes[lane] = k
        for index, lane in enumerate(lanes):
            state = advance(streams[lane])
            streams[lane] = state if heights[index] > 0 else streams[lane]
            room.pending[count] = lane
            count += state / MODULUS > heights[index] * math.exp(logs[index])


@subroutine
def _propose(states: Floats, trials: Floats, chance: float) -> None:
    """Replace each state by a Cauchy number about the mean, and its trials by what that number's
    probability is multiplied by to accept it: 0 if it is impossible."""
    for index in range(np.uint64(len(states))):
        n, slope = trials[index], _tangent_of_turns(states[index] / MODULUS)
        width = math.sqrt(2.0 * (n * chance) * (1 - chance))
        proposal = width * slope + n * chance
        is_possible = (proposal >= 0) & (proposal < n + 1)
        states[index] = min(max(proposal, 0.0), n)
        trials[index] = 1.2 * width * (1.0 + slope * slope) * is_possible


@helper
def _tangent_of_turns(half_turns: float) -> float:
    """tan(pi x) for x from 0 to 1, by Lambert's continued fraction, which vectorises."""
    angle = math.pi * (half_turns - (half_turns > 0.5))
    top, bottom = 23.0, 1.0
    for step in range(11):
        top, bottom = (21 - 2 * step) * top - angle * angle * bottom, top
    return angle * bottom / top

"""Binomial numbers by the three methods of Press et al., Numerical Recipes, as SaTScan has them.

Another method would be as good, but would give other replicates and so other p-values.
"""

import math
from functools import lru_cache

import numpy as np

from satpy.arrays import Floats, Integers
from satpy.draws.stream import uniform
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


def log_factorials(most_trials: int) -> Floats:
    return _log_factorial_table(min(1 << int(most_trials).bit_length(), _LONGEST_TABLE))


@helper
def _look_up(table: Floats, n: int) -> float:
    return table[n] if n < len(table) else _log_factorial(n)


@subroutine
def draw_binomials(
    trials: Integers, chance: float, streams: Integers, table: Floats, successes: Integers
) -> None:
    """One number for each lane. The chance is cut to single precision."""
    chance = float(np.float32(chance))
    rarer = chance if chance <= 0.5 else 1 - chance
    logs = (math.log(rarer), math.log(1 - rarer)) if rarer > 0 else (0.0, 0.0)
    for lane in range(len(streams)):
        n = trials[lane]
        if n < _FEW_TRIALS:
            count = _one_by_one(n, rarer, streams, lane)
        elif not n * rarer >= 1:
            count = _as_poisson(n, rarer, streams, lane)
        else:
            count = _by_rejection(n, rarer, logs, table, streams, lane)
        successes[lane] = count if rarer == chance else n - count


@helper
def _one_by_one(n: int, chance: float, streams: Integers, lane: int) -> int:
    count = 0
    for _ in range(n):
        count += uniform(streams, lane) < chance
    return count


@helper
def _as_poisson(n: int, chance: float, streams: Integers, lane: int) -> int:
    floor, product = math.exp(-n * chance), 1.0
    for count in range(n + 1):
        product *= uniform(streams, lane)
        if product < floor:
            return count
    return n


@helper
def _by_rejection(
    n: int, chance: float, logs: tuple[float, float], table: Floats, streams: Integers, lane: int
) -> int:
    """Propose from a Cauchy distribution about the mean."""
    mean = n * chance
    width = math.sqrt(2.0 * mean * (1 - chance))
    while True:
        slope = math.tan(math.pi * uniform(streams, lane))
        proposal = width * slope + mean
        if proposal < 0 or proposal >= n + 1:
            continue
        count = int(proposal)
        ways = _look_up(table, n) - _look_up(table, count) - _look_up(table, n - count)
        probability = math.exp(ways + count * logs[0] + (n - count) * logs[1])
        if uniform(streams, lane) <= 1.2 * width * (1.0 + slope * slope) * probability:
            return count

"""The random stream: Lehmer's generator, started afresh for each replicate and data set."""

import numpy as np

from satpy.arrays import Integers
from satpy.errors import InputError
from satpy.jit import helper

DEFAULT_SEED = 12345678
MODULUS = 2**31 - 1
_MULTIPLIER = 48271
_SEEDS_PER_DATA_SET = 1_000_000


def new_streams(seed: int, replicates: Integers, data_set: int = 0) -> Integers:
    """The first state for each replicate. Replicates count from 1, and data sets from 0."""
    return (seed + replicates + data_set * _SEEDS_PER_DATA_SET - 1) % (MODULUS - 1) + 1


def check_seed(seed: int) -> None:
    if not isinstance(seed, int | np.integer) or not 0 < seed < MODULUS:
        raise InputError(f"seed is {seed!r}; use a whole number from 1 to {MODULUS - 1}.")


@helper
def advance(state: int) -> int:
    # The modulus is one less than a power of two, so the remainder needs no division.
    product = (state & MODULUS) * _MULTIPLIER
    folded = (product & MODULUS) + (product >> 31)
    return folded - MODULUS if folded >= MODULUS else folded


@helper
def uniform(streams: Integers, lane: int) -> float:
    streams[lane] = advance(streams[lane])
    return streams[lane] / MODULUS

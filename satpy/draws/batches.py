"""Choosing the batches that test positive, each in proportion to its size."""

import numpy as np

from satpy.arrays import Flags, Integers
from satpy.draws.stream import uniform
from satpy.jit import kernel


def positive_batches(sizes: Integers, count: int, streams: Integers) -> Flags:
    """Which `count` of the batches are positive, as lane x batch."""
    positive = np.zeros((len(streams), len(sizes)), bool)
    _choose(sizes, count, streams, np.empty(len(sizes), np.int64), positive)
    return positive


@kernel
def _choose(sizes: Integers, count: int, streams: Integers, ends: Integers, out: Flags) -> None:
    """Pick individuals in the negative batches; where two share a batch, pick again."""
    for lane in range(len(streams)):
        positive, wanted = out[lane], count
        while wanted:
            individuals = 0
            for batch in range(len(sizes)):
                individuals += 0 if positive[batch] else sizes[batch]
                ends[batch] = individuals
            for _ in range(wanted):
                picked, low, high = uniform(streams, lane) * individuals, 0, len(sizes) - 1
                while low < high:
                    middle = (low + high) // 2
                    low, high = (low, middle) if picked < ends[middle] else (middle + 1, high)
                wanted -= not positive[low]
                positive[low] = True

"""A fast first sort by leading digits, after which insertion has next to nothing to move."""

import numpy as np

from satpy.arrays import Indices, Integers
from satpy.jit import helper, subroutine

INDEX_BITS = 31
"""An *item* is an integer with a key of 31 bits above an index of as many."""
INDEX_MASK = 2**INDEX_BITS - 1
_WIDEST_DIGIT = 12
_KEYS_PER_ITEM = 128  # so that few items share their leading digits


def new_digit_counts() -> Indices:
    return np.empty((2, 2**_WIDEST_DIGIT), np.uint32)


@subroutine
def sort_by_leading_digits(items: Integers, spare: Integers, counts: Indices) -> None:
    """A stable sort on two digits of the keys, which should be spread over their range."""
    bits = 1
    while 4**bits < _KEYS_PER_ITEM * len(items) and bits < _WIDEST_DIGIT:
        bits += 1
    mask, upper, lower = (1 << bits) - 1, 2 * INDEX_BITS - bits, 2 * INDEX_BITS - 2 * bits
    lower_counts, upper_counts = counts[0, : mask + 1], counts[1, : mask + 1]
    for digit in range(mask + 1):
        lower_counts[digit] = upper_counts[digit] = 0
    for item in items:
        lower_counts[np.uint64(item >> lower & mask)] += 1
        upper_counts[np.uint64(item >> upper & mask)] += 1
    _distribute(items, lower, lower_counts, spare)
    _distribute(spare[: len(items)], upper, upper_counts, items)


@helper
def _distribute(items: Integers, shift: int, counts: Indices, out: Integers) -> None:
    start = 0
    for digit in range(len(counts)):
        counts[digit], start = start, start + counts[digit]
    for item in items:
        own_digit = np.uint64(item >> shift & len(counts) - 1)
        place = counts[own_digit]
        counts[own_digit], out[place] = place + 1, item

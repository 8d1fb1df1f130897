"""Shuffling observations by sorting them on random single-precision keys.

Among thousands of keys some are equal, and the order that those get is part of the stream. So
the sort here moves items exactly as the GNU C++ library's introsort does: median-of-three
quicksort down to runs of 16, then insertion. (That library turns to heapsort when the recursion
gets very deep, which random keys all but never cause.)
"""

from typing import NamedTuple

import numpy as np

from satpy.arrays import Array, Floats, Indices, Integers
from satpy.draws.stream import advance
from satpy.jit import helper, kernel

_SHORT_RUN = 16
_INDEX_BITS = 32
_INDEX_MASK = 2**_INDEX_BITS - 1
_DEEPEST = 128


class _Room(NamedTuple):
    items: Integers
    """A key in the upper half of each number, and an observation's index in the lower."""
    too_high: Indices
    too_low: Indices
    pending: Integers


def shuffles(strata: Integers, streams: Integers) -> Indices:
    """For each lane, which observation lands at each position.

    `strata` holds the edges of the runs of observations that are shuffled among themselves.
    """
    count = int(strata[-1])
    orders = np.empty((len(streams), count), np.uint32)
    high, low = np.empty((2, count + 1), np.uint32)
    room = _Room(np.empty(count, np.int64), high, low, np.empty((_DEEPEST, 2), np.int64))
    _shuffle(strata, streams, room, orders)
    return orders


@kernel
def deal_values(
    orders: Indices, values: Floats, slots: Integers, places: Integers, out: Array
) -> None:
    """Each position keeps its cell, and gets the values of the observation that lands there."""
    for position in range(len(places)):
        for channel in range(values.shape[1]):
            cell = out[slots[position], places[position], channel]
            for lane in range(len(orders)):
                cell[lane] += values[orders[lane, position], channel]


@kernel
def deal_dates(orders: Indices, slots: Integers, places: Integers, out: Array) -> None:
    """Each case keeps its location, and gets the date of the case that lands on it."""
    for position in range(len(places)):
        for lane in range(len(orders)):
            out[slots[orders[lane, position]], places[position], 0, lane] += 1


@kernel
def _shuffle(strata: Integers, streams: Integers, room: _Room, orders: Indices) -> None:
    items = room.items
    for lane in range(len(streams)):
        state = streams[lane]
        for index in range(len(items)):
            state = advance(state)
            # The bits of a positive float sort as the float does.
            items[index] = np.int64(np.float32(state).view(np.int32)) << _INDEX_BITS | index
        streams[lane] = state
        for stratum in range(len(strata) - 1):
            run = items[strata[stratum] : strata[stratum + 1]]
            _sort_roughly(run, room)
            _finish_by_insertion(run)
        for index in range(len(items)):
            orders[lane, index] = items[index] & _INDEX_MASK


@helper
def _key(item: int) -> int:
    return item >> _INDEX_BITS


@helper
def _sort_roughly(items: Integers, room: _Room) -> None:
    pending, depth = room.pending, 1
    pending[0, 0], pending[0, 1] = 0, len(items)
    while depth:
        depth -= 1
        low, high = pending[depth, 0], pending[depth, 1]
        while high - low > _SHORT_RUN:
            cut = low + _partition(items[low:high], room)
            # The longer part waits, so that the stack stays shallow.
            if cut - low < high - cut:
                pending[depth, 0], pending[depth, 1], high = cut, high, cut
            else:
                pending[depth, 0], pending[depth, 1], low = low, cut, cut
            depth += 1


@helper
def _median_position(items: Integers) -> int:
    first, middle, last = 1, len(items) // 2, len(items) - 1
    a, b, c = _key(items[first]), _key(items[middle]), _key(items[last])
    if a < b:
        return middle if b < c else last if a < c else first
    return first if a < c else last if b < c else middle


@helper
def _partition(items: Integers, room: _Room) -> int:
    """Hoare's partition. Listing the misplaced items first avoids unpredictable branches."""
    median = _median_position(items)
    items[0], items[median] = items[median], items[0]
    pivot, count = _key(items[0]), len(items)
    highs = lows = np.uint64(0)
    for position in range(1, count):
        key = _key(items[position])
        room.too_high[highs] = room.too_low[lows] = position
        highs += np.uint64(key >= pivot)
        lows += np.uint64(key <= pivot)
    cut = count
    for pair in range(int(highs)):
        left = room.too_high[pair] + 0
        right = room.too_low[np.int64(lows) - 1 - pair] + 0 if pair < lows else 0
        if left >= right:
            return min(left, cut)
        items[left], items[right] = items[right], items[left]
        cut = right
    return cut


@helper
def _finish_by_insertion(items: Integers) -> None:
    for position in range(1, len(items)):
        item, gap = items[position], position
        while gap and _key(item) < _key(items[gap - 1]):
            items[gap] = items[gap - 1]
            gap -= 1
        items[gap] = item

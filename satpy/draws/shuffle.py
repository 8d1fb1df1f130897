"""Shuffling observations by sorting them on random single-precision keys.

Among thousands of keys some are equal, and the order that those get is part of the stream. So
the sort here moves items exactly as the GNU C++ library's introsort does: median-of-three
quicksort down to runs of 16, then insertion. (That library turns to heapsort when the recursion
gets very deep, which random keys all but never cause.) Only the parts that hold equal keys need
that; a radix sort does the rest.
"""

from typing import NamedTuple

import numpy as np

from satpy.arrays import Array, Floats, Indices, Integers
from satpy.draws.stream import advance
from satpy.jit import helper, kernel, subroutine
from satpy.radix import INDEX_BITS, INDEX_MASK, new_digit_counts, sort_by_leading_digits

_SHORT_RUN = 16
_DEEPEST = 128


class _Room(NamedTuple):
    items: Integers
    """Keys and observations; see `radix`."""
    in_order: Integers
    spare: Integers
    digit_counts: Indices
    ties_before: Indices
    too_high: Indices
    too_low: Indices
    pending: Integers


def _new_room(count: int) -> _Room:
    items, in_order, spare = np.empty((3, count), np.int64)
    ties, high, low = np.empty((3, count + 1), np.uint32)
    pending = np.empty((_DEEPEST, 2), np.int64)
    return _Room(items, in_order, spare, new_digit_counts(), ties, high, low, pending)


def shuffles(strata: Integers, streams: Integers) -> Indices:
    """For each lane, which observation lands at each position.

    `strata` holds the edges of the runs of observations that are shuffled among themselves.
    """
    count = int(strata[-1])
    orders = np.empty((len(streams), count), np.uint32)
    _shuffle(strata, streams, _new_room(count), orders)
    return orders


def sort_order(keys: Array) -> Integers:
    """The order of any keys, with ties broken as in a shuffle."""
    distinct, ranks = np.unique(keys, return_inverse=True)
    room = _new_room(len(keys))
    room.items[:] = ranks * (INDEX_MASK // len(distinct)) << INDEX_BITS | np.arange(len(keys))
    _sort_all(room)
    return room.in_order & INDEX_MASK


@kernel
def _sort_all(room: _Room) -> None:
    _sort(room.items, room, room.in_order)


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
            items[index] = (np.int64(np.float32(state)) - 1) << INDEX_BITS | index
        streams[lane] = state
        for stratum in range(len(strata) - 1):
            low, high = strata[stratum], strata[stratum + 1]
            _sort(items[low:high], room, room.in_order[low:high])
        for index in range(len(items)):
            orders[lane, index] = room.in_order[index] & INDEX_MASK


@helper
def _key(item: int) -> int:
    return item >> INDEX_BITS


@subroutine
def _sort(items: Integers, room: _Room, in_order: Integers) -> None:
    _copy(items, in_order)
    sort_by_leading_digits(in_order, room.spare, room.digit_counts)
    _sort_by_insertion(in_order)
    ties, pending, depth = room.ties_before, room.pending, 1
    ties[0] = ties[1 if len(items) else 0] = 0
    for position in range(1, len(items)):
        ties[position + 1] = ties[position] + (
            _key(in_order[position]) == _key(in_order[position - 1])
        )
    pending[0, 0], pending[0, 1] = 0, len(items)
    while depth:
        depth -= 1
        low, high = pending[depth, 0], pending[depth, 1]
        if ties[min(high + 1, len(items))] == ties[low]:
            continue
        if high - low <= _SHORT_RUN:
            _copy(items[low:high], in_order[low:high])
            _sort_by_insertion(in_order[low:high])
            continue
        cut = low + _partition(items[low:high], room)
        # The longer part waits, so that the stack stays shallow.
        left, right = (depth + 1, depth) if cut - low < high - cut else (depth, depth + 1)
        pending[left, 0], pending[left, 1], pending[right, 0], pending[right, 1] = (
            low,
            cut,
            cut,
            high,
        )
        depth += 2


@helper
def _copy(items: Integers, out: Integers) -> None:
    for position in range(len(items)):
        out[position] = items[position]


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


@subroutine
def _sort_by_insertion(items: Integers) -> None:
    for position in range(1, len(items)):
        item, gap = items[position], position
        while gap and _key(item) < _key(items[gap - 1]):
            items[gap] = items[gap - 1]
            gap -= 1
        items[gap] = item

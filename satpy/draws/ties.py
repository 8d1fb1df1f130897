"""Sorting with ties broken as the GNU C++ library's sort breaks them."""

import numpy as np

from satpy.arrays import Array, Integers
from satpy.draws.shuffle import _finish_by_insertion, _Room, _sort_roughly
from satpy.jit import kernel

_INDEX_BITS = 32
_DEEPEST = 128


def sort_order(keys: Array) -> Integers:
    ranks = np.unique(keys, return_inverse=True)[1].astype(np.int64)
    items = ranks << _INDEX_BITS | np.arange(len(keys))
    high, low = np.empty((2, len(keys) + 1), np.uint32)
    _sort(_Room(items, high, low, np.empty((_DEEPEST, 2), np.int64)))
    return items & 2**_INDEX_BITS - 1


@kernel
def _sort(room: _Room) -> None:
    _sort_roughly(room.items, room)
    _finish_by_insertion(room.items)

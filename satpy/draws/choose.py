"""Choosing, among the people in a row of cells, those who fall in each category."""

import numpy as np

from satpy.arrays import Array, Integers
from satpy.draws.stream import MODULUS, advance
from satpy.jit import kernel

_LOW_HALF = 2**32 - 1  # masking tells the compiler that a cheap 32-bit product will do


def deal_categories(
    people: Integers,
    totals: Integers,
    streams: Integers,
    slots: Integers,
    places: Integers,
    out: Array,
) -> None:
    """Each category in turn takes its total from the people left in a list of cells.

    The counts are added to `out` (slot x location x category x lane), for as many categories as
    it has room for.
    """
    left = np.repeat(people[:, None], len(streams), axis=1)
    for category, total in enumerate(totals[: out.shape[2]]):
        taken = left
        if category < len(totals) - 1:
            # It is the rarer side that is picked, and the others when both are as common.
            others, picked = totals[category + 1 :].sum(), np.empty_like(left)
            wanted = np.full(len(streams), min(total, others))
            _pick(left, wanted, np.full(len(streams), total + others), streams, picked)
            taken = picked if total < others else left - picked
        _add_to_cells(taken, slots, places, category, out)
        left = left - taken


@kernel
def _add_to_cells(
    counts: Integers, slots: Integers, places: Integers, category: int, out: Array
) -> None:
    for cell in range(len(counts)):
        for lane in range(counts.shape[1]):
            out[slots[cell], places[cell], category, lane] += counts[cell, lane]


@kernel
def _pick(
    people: Integers, wanted: Integers, unseen: Integers, streams: Integers, picked: Integers
) -> None:
    """Knuth's selection sampling: one random number for each person, in every lane at once."""
    for cell in range(len(people)):
        most = 0
        for lane in range(len(streams)):
            most = max(most, people[cell, lane])
            picked[cell, lane] = wanted[lane]
        for person in range(most):
            for lane in range(len(streams)):
                present = person < people[cell, lane]
                state = advance(streams[lane])
                drawn = (state & _LOW_HALF) * (unseen[lane] & _LOW_HALF)
                wanted[lane] -= present & (drawn <= (wanted[lane] & _LOW_HALF) * MODULUS)
                unseen[lane] -= present
                streams[lane] = state if present else streams[lane]
        for lane in range(len(streams)):
            picked[cell, lane] -= wanted[lane]

"""Scattering a fixed number of cases over cells, in proportion to their expected counts.

Each function takes the expected counts as tail sums (interval + 1 x location), and adds the cases
to `out` (slot x location x 1 x lane).
"""

from typing import NamedTuple

import numpy as np

from satpy.arrays import Array, Floats, Integers
from satpy.draws.binomial import Binomials, draw_binomials, new_binomials
from satpy.jit import helper, kernel


class _Dealer(NamedTuple):
    binomials: Binomials
    slots: Integers
    out: Array
    left: Integers
    """The cases that each lane has yet to deal."""
    dealt: Integers


def _dealer(streams: Integers, cases: float, slots: Integers, out: Array) -> _Dealer:
    left, dealt = np.zeros((2, len(streams)), np.int64)
    return _Dealer(new_binomials(streams, int(cases)), slots, out, left, dealt)


def scatter(
    tails: Floats, cases: int, expected: float, streams: Integers, slots: Integers, out: Array
) -> None:
    """Over all cells. `expected` is the sum of the expected counts."""
    unplaced = np.full(len(streams), cases, np.int64)
    _scatter(_dealer(streams, cases, slots, out), tails, expected, unplaced)


def scatter_by_interval(
    tails: Floats, cases: Integers, streams: Integers, slots: Integers, out: Array
) -> None:
    """Over the locations, keeping each interval's number of `cases`."""
    _scatter_by_interval(_dealer(streams, cases.max(), slots, out), tails, cases)


def scatter_by_location(
    tails: Floats, cases: Integers, streams: Integers, slots: Integers, out: Array, *, drift: bool
) -> None:
    """Over time, keeping each location's number of `cases`.

    With `drift`, as in SaTScan, the last interval's draw is forgotten when the others are drawn.
    """
    last_dealt = np.zeros((len(cases), len(streams)), np.int64)
    _scatter_by_location(_dealer(streams, cases.max(), slots, out), tails, cases, last_dealt, drift)


@helper
def _deal(dealer: _Dealer, chance: float, interval: int, place: int) -> None:
    """Give a cell its share of the cases that are left."""
    draw_binomials(dealer.binomials, dealer.left, chance, dealer.dealt)
    cell = dealer.out[dealer.slots[interval], place, 0]
    for lane in range(len(cell)):
        cell[lane] += dealer.dealt[lane]
        dealer.left[lane] -= dealer.dealt[lane]


@kernel
def _scatter(dealer: _Dealer, tails: Floats, expected: float, unplaced: Integers) -> None:
    last, passed = len(tails) - 2, 0.0
    for place in range(tails.shape[1]):
        if expected - passed <= 0:
            break
        chance = tails[0, place] / (expected - passed)
        draw_binomials(dealer.binomials, unplaced, chance, dealer.left)
        passed += tails[0, place]
        for lane in range(len(unplaced)):
            unplaced[lane] -= dealer.left[lane]
        for interval in range(last):
            if tails[interval, place] > 0:
                later = tails[interval + 1, place] / tails[interval, place]
                _deal(dealer, 1 - later, interval, place)
        for lane in range(len(unplaced)):
            dealer.out[dealer.slots[last], place, 0, lane] += dealer.left[lane]


@kernel
def _scatter_by_interval(dealer: _Dealer, tails: Floats, cases: Integers) -> None:
    for interval in range(len(cases) - 1, -1, -1):
        dealer.left[:] = cases[interval]
        expected = passed = 0.0
        for place in range(tails.shape[1]):
            expected += tails[interval, place] - tails[interval + 1, place]
        for place in range(tails.shape[1]):
            own = tails[interval, place] - tails[interval + 1, place]
            _deal(dealer, own / (expected - passed), interval, place)
            passed += own


@kernel
def _scatter_by_location(
    dealer: _Dealer, tails: Floats, cases: Integers, last_dealt: Integers, drift: bool
) -> None:
    last = len(tails) - 2
    for place in range(len(cases)):
        dealer.left[:] = cases[place]
        _deal(dealer, tails[last, place] / tails[0, place], last, place)
        for lane in range(len(dealer.left)):
            last_dealt[place, lane] = 0 if drift else dealer.dealt[lane]
    for place in range(len(cases)):
        for lane in range(len(dealer.left)):
            dealer.left[lane] = cases[place] - last_dealt[place, lane]
        passed = 0.0 if drift else tails[last, place]
        for interval in range(last - 1, -1, -1):
            own = tails[interval, place] - tails[interval + 1, place]
            _deal(dealer, own / (tails[0, place] - passed), interval, place)
            passed += own

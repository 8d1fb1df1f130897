"""A tile of replicates in one period, as rows of small whole numbers that add up fast.

Each term has a *track* of rows, one for each location: its excess times a *gain*, rounded. A mass
that differs between replicates has a track too. Counts get a whole gain, so that only their
expectation is rounded, alike in every lane; that error is known, and is called the *drift*.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from satpy.arrays import Array, Floats, Indices, Integers
from satpy.engine.bound import TINY_MASS, Bound
from satpy.engine.lanes import LANES, aligned_rows, doubles, lanes_above, load, store
from satpy.engine.sums import Period, Table, in_period
from satpy.jit import subroutine

_LONGEST_ROUNDED_WALK = 2000  # beyond it, rounding would blunt a screen of 16 bits
_MASS_HEADROOM = 4


class Rows(NamedTuple):
    values: Array
    """track x location x lane"""
    places: Indices
    by_place: Integers
    """The rows in the order in which their replicates lie in memory."""
    top: int
    """Sums stay between this and its negative, unless they have overflowed."""
    are_counts: bool
    mass_track: Integers
    """For each term; -1 where all replicates have the observed masses."""
    gain: Floats
    """For each track."""
    rounding: Floats
    """For each term, the most by which a row can be off, apart from its drift."""
    drift: Floats
    """term x location: what a row lacks."""
    mass: Floats
    """term x location, as observed, in shares of the total."""
    least_mass: Floats
    """For each term, the least mass of a location that has any."""


def new_rows(bound: Bound, table: Table, drawn_type: Any, places: Indices, longest: int) -> Rows:
    """Replicates that are drawn in single precision must be whole numbers."""
    terms, varies = len(bound.value), table.drawn_channel[bound.mass] >= 0
    are_counts = bool(drawn_type == np.float32 and not varies.any())
    dtype = np.int16 if are_counts or longest <= _LONGEST_ROUNDED_WALK else np.int32
    tracks = terms + int(varies.sum())
    return Rows(
        values=aligned_rows(dtype, tracks, len(places)),
        places=places,
        by_place=np.argsort(places),
        top=int(np.iinfo(dtype).max) - 1,
        are_counts=are_counts,
        mass_track=np.where(varies, terms - 1 + np.cumsum(varies), -1),
        gain=np.empty(tracks),
        rounding=np.empty(terms),
        drift=np.empty((terms, len(places))),
        mass=np.empty((terms, len(places))),
        least_mass=np.empty(terms),
    )


@subroutine
def set_gains(
    rows: Rows, bound: Bound, scales: Array, table: Table, period: Period, height: float
) -> None:
    """Choose gains with which sums overflow only where a term is above about `height`."""
    for term in range(len(scales)):
        scale, masses, reach, least = scales[term], rows.mass[term], TINY_MASS, 1.0
        for row in range(len(masses)):
            masses[row] = in_period(table, period, rows.places[row], bound.mass[term])
            share = masses[row] * scale.per_mass
            reach, least = reach + share, min(least, share if share > 0 else 1.0)
        reach = max(reach, least)
        gain = rows.top * scale.per_excess / math.sqrt(height * min(reach, 0.25))
        is_whole = rows.are_counts and gain >= 1
        rows.gain[term] = gain = np.floor(gain) if is_whole else gain
        rows.rounding[term], rows.least_mass[term] = 0.0 if is_whole else 0.5, least
        for row in range(len(masses)):
            expected = gain * scale.rate * masses[row]
            rows.drift[term, row] = np.rint(expected) - expected if is_whole else 0.0
            masses[row] *= scale.per_mass
        if rows.mass_track[term] >= 0:
            rows.gain[rows.mass_track[term]] = rows.top / min(_MASS_HEADROOM * reach, 1.0)


@subroutine
def set_rows(
    rows: Rows, bound: Bound, scales: Array, table: Table, period: Period, drawn: Array
) -> bool:
    """Return whether the rows fit their integers. If not, smaller gains are needed."""
    largest, first, last = doubles(0.0), drawn[period.first], drawn[period.last]
    for term in range(len(scales)):
        scale, gain, track = scales[term], rows.gain[term], rows.mass_track[term]
        value, mass = table.drawn_channel[bound.value[term]], table.drawn_channel[bound.mass[term]]
        least = rows.least_mass[term]
        for row in rows.by_place:
            place = rows.places[row]
            own = doubles(load(first[place], value) - load(last[place], value))
            if track < 0:
                expected = gain * scale.rate * in_period(table, period, place, bound.mass[term])
                excess = own * gain - (expected + rows.drift[term, row])
            else:
                weight = doubles(load(first[place], mass) - load(last[place], mass))
                excess = (own - weight * scale.rate) * gain
                rounded_down = weight * (scale.per_mass * rows.gain[track]) - 0.5
                store(rows.values[track], row, max(min(rounded_down, rows.top + 1), 0.0))
                for lane in range(LANES):
                    share = (first[place, mass, lane] - last[place, mass, lane]) * scale.per_mass
                    least = min(least, share if share > 0 else 1.0)
            store(rows.values[term], row, excess)
            largest = max(largest, excess * excess)
        rows.least_mass[term] = least
    return not lanes_above(largest, float(rows.top) * rows.top)

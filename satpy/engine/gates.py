"""Walks cut into *chunks* of windows, with what is known of each before any replicate is seen.

A chunk's *gates* are the sums of rows between which none of its windows can beat any replicate's
best so far. They are worked out once, and serve all tiles.
"""

from typing import NamedTuple

import numpy as np

from satpy.arrays import Array, Floats, Indices, Integers
from satpy.engine.bound import TINY_MASS, Bound, harmless_excess
from satpy.engine.rows import Rows
from satpy.jit import helper, subroutine

_GROWTH = 3  # a chunk is a third as long as the walk before it
_LONGEST_CHUNK = 256
_USUAL_MASS = 0.8  # a window's mass in a replicate is seldom less than this share of the observed
_SLACK = 0.01  # for the rounding of floats, in the units of a row

INSIDE, OUTSIDE, ABOVE, BELOW = range(4)
"""A chunk's facts: its least masses, and how far its excess may be above and below its sums."""
UPPER, LOWER = range(2)


class Chunks(NamedTuple):
    edges: Integers
    facts: Floats
    """walk x term x chunk x fact"""
    gates: Array
    """walk x track x chunk x (upper, lower)"""


def new_chunks(rows: Rows, walks: int, longest_walk: int) -> Chunks:
    """Chunks are short while the mass grows fast, so that the bounds stay close."""
    edges = [0] if len(rows.gain) else [0, longest_walk]
    while edges[-1] < longest_walk:
        edges.append(edges[-1] + min(edges[-1] // _GROWTH + 1, _LONGEST_CHUNK))
    gates = np.empty((walks, len(rows.gain), len(edges) - 1, 2), rows.values.dtype)
    facts = np.empty((walks, len(rows.mass), len(edges) - 1, 4))
    return Chunks(np.array(edges), facts, gates)


@subroutine
def set_chunks(
    chunks: Chunks,
    rows: Rows,
    bound: Bound,
    scales: Array,
    walk: int,
    term: int,
    members: Indices,
    height: float,
) -> None:
    """For one term of one walk. Within the gates, the term is at most `height`."""
    masses, drifts, gain = rows.mass[term], rows.drift[term], rows.gain[term]
    scale, track = scales[term], rows.mass_track[term]
    mass = drift = 0.0
    for number in range(len(chunks.edges) - 1):
        begin, end = chunks.edges[number], min(chunks.edges[number + 1], len(members))
        if begin >= end:
            break
        lightest = mass + masses[members[begin]]
        highest = lowest = drift + drifts[members[begin]]
        for member in members[begin:end]:
            mass, drift = mass + masses[member], drift + drifts[member]
            highest, lowest = max(highest, drift), min(lowest, drift)
        slack, facts = _SLACK + end * rows.rounding[term], chunks.facts[walk, term, number]
        least = max(lightest, rows.least_mass[term]), max(1 - mass, TINY_MASS)
        facts[INSIDE], facts[OUTSIDE] = least
        facts[ABOVE], facts[BELOW] = slack + highest, slack - lowest
        if track >= 0:
            least = max(_USUAL_MASS * lightest, TINY_MASS), _USUAL_MASS * least[1]
            heaviest = rows.gain[track] * (1 - least[1]) - end
            _set(
                chunks.gates[walk, track, number], heaviest, -rows.gain[track] * least[0], rows.top
            )
        rise = fall = np.inf
        if bound.rises[term]:
            rise = gain * harmless_excess(bound, term, scale, 1.0, least, height) - facts[ABOVE]
        if bound.falls[term]:
            fall = gain * harmless_excess(bound, term, scale, -1.0, least, height) - facts[BELOW]
        _set(chunks.gates[walk, term, number], rise, fall, rows.top)


@helper
def _set(gates: Array, rise: float, fall: float, top: int) -> None:
    gates[UPPER], gates[LOWER] = _as_gate(rise, top), -_as_gate(fall, top)


@helper
def _as_gate(limit: float, top: int) -> int:
    """An overflowed sum is always beyond a gate, and every sum is if the limit is not a number."""
    return int(np.floor(min(limit, top))) if limit > -top else -top - 1

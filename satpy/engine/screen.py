"""Screening 64 replicates at once, one to a vector lane.

Only each replicate's largest statistic matters. So the screen adds up rows along a walk, keeps
each chunk's extremes, and bounds the chunk's statistics from those.
"""

from typing import NamedTuple

import numpy as np

from satpy.arrays import Array, Floats, Indices, Integers
from satpy.engine.bound import TINY_MASS, Bound, ceiling, close_ceiling
from satpy.engine.gates import ABOVE, BELOW, INSIDE, LOWER, OUTSIDE, UPPER, Chunks
from satpy.engine.lanes import Lanes, aligned_rows, lanes_above, load, singles, store
from satpy.engine.rows import Rows
from satpy.jit import helper, subroutine

_ROUNDED_UP = 1 + 1e-6


class Screen(NamedTuple):
    sums: Array
    """walk x track x lane: as far as each walk has come."""
    unscreened: Integers
    """For each walk, the lanes that must be scored throughout, as after an overflow."""
    highs: Array
    """track x chunk x lane, of the walk in hand."""
    lows: Array


def new_screen(rows: Rows, chunks: Chunks) -> Screen:
    walks, tracks, count, _ = chunks.gates.shape
    dtype = rows.values.dtype
    return Screen(
        sums=aligned_rows(dtype, walks, tracks),
        unscreened=np.zeros(walks, np.int64),
        highs=aligned_rows(dtype, tracks, count),
        lows=aligned_rows(dtype, tracks, count),
    )


@helper
def trace(
    screen: Screen,
    rows: Rows,
    chunks: Chunks,
    bound: Bound,
    walk: int,
    members: Indices,
    first: int,
    last: int,
) -> int:
    """Move a walk's sums over some of its chunks; return a bit for each that passes a gate."""
    ends, opened = chunks.edges[1:], 0
    for track in range(len(rows.gain)):
        values, gates = rows.values[track], chunks.gates[walk, track]
        is_mass = track >= len(bound.falls)
        with_lows = is_mass or bound.falls[track]
        if not first:
            store(screen.sums[walk], track, 0)
        total, step = load(screen.sums[walk], track), np.uint64(chunks.edges[first])
        for number in range(np.uint64(first), np.uint64(last)):
            end = np.uint64(min(ends[number], len(members)))
            total = highest = lowest = total + load(values, members[step])
            # These three loops are where the time goes.
            if is_mass:  # which only grows
                for later in range(step + np.uint64(1), end):
                    total = highest = total + load(values, members[later])
            elif with_lows:
                for later in range(step + np.uint64(1), end):
                    total = total + load(values, members[later])
                    highest, lowest = max(highest, total), min(lowest, total)
            else:
                for later in range(step + np.uint64(1), end):
                    total = total + load(values, members[later])
                    highest = max(highest, total)
            beyond = False
            if with_lows:
                store(screen.lows[track], number, lowest)
                beyond = lanes_above(gates[number, LOWER], lowest) != 0
            store(screen.highs[track], number, highest)
            beyond |= lanes_above(highest, gates[number, UPPER]) != 0
            opened, step = opened | beyond << int(np.int64(number) - first), end
        store(screen.sums[walk], track, total)
    return opened


@helper
def chunk_ceiling(
    screen: Screen, rows: Rows, chunks: Chunks, bound: Bound, scales: Array, walk: int, chunk: int
) -> Lanes:
    """A bound on the windows of a chunk that has just been traced. Notes any overflow."""
    height = singles(0.0)
    for term in range(len(scales)):
        scale, facts, track = scales[term], chunks.facts[walk, term, chunk], rows.mass_track[term]
        if track < 0:
            per_inside, per_outside = singles(1 / facts[INSIDE]), singles(1 / facts[OUTSIDE])
        else:
            heaviest, per_unit = load(screen.highs[track], chunk), 1 / rows.gain[track]
            screen.unscreened[walk] |= lanes_above(heaviest, rows.top)
            inside = singles(load(screen.lows[track], chunk)) * per_unit
            outside = 1 - (singles(heaviest) + chunks.edges[chunk + 1]) * (per_unit * _ROUNDED_UP)
            inside, outside = max(inside, rows.least_mass[term]), max(outside, TINY_MASS)
            per_both = 1 / (inside * outside)
            per_inside, per_outside = per_both * outside, per_both * inside
        highest, own = load(screen.highs[term], chunk), singles(0.0)
        screen.unscreened[walk] |= lanes_above(highest, rows.top)
        per_unit = scale.per_excess / rows.gain[term] if rows.gain[term] else 0.0
        if bound.rises[term]:
            rise = max(singles(highest) + facts[ABOVE], 0.0) * per_unit
            own = ceiling(rise, per_inside, per_outside, scale.inside_skew, scale.outside_skew)
        if bound.falls[term]:
            lowest = load(screen.lows[term], chunk)
            screen.unscreened[walk] |= lanes_above(-rows.top, lowest)
            fall = max(facts[BELOW] - singles(lowest), 0.0) * per_unit
            other = ceiling(fall, per_outside, per_inside, scale.inside_skew, scale.outside_skew)
            own = max(own, other)
        height = height + own
    return height


@subroutine
def lane_ceiling(
    screen: Screen, bound: Bound, scales: Array, gain: Floats, facts: Floats, chunk: int, lane: int
) -> float:
    """A closer bound for one lane, where masses are as observed. `facts` are the walk's."""
    height = 0.0
    for term in range(len(scales)):
        masses, own = (facts[term, chunk, INSIDE], facts[term, chunk, OUTSIDE]), 0.0
        rise = screen.highs[term, chunk, lane] + facts[term, chunk, ABOVE]
        if bound.rises[term] and rise > 0:
            own = close_ceiling(bound, term, scales[term], rise / gain[term], masses)
        fall = screen.lows[term, chunk, lane] - facts[term, chunk, BELOW]
        if bound.falls[term] and fall < 0:
            own = max(own, close_ceiling(bound, term, scales[term], fall / gain[term], masses))
        height += own
    return height

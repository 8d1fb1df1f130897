"""Screening 64 replicates at once, one to a vector lane.

Only each replicate's largest statistic matters. So a walk is cut into *chunks* of windows, and
for each chunk the screen adds up rows of single-precision excesses, keeps their extremes, and
bounds the statistic from those. It names the lanes in which the chunk might hold a new maximum.
"""

from typing import NamedTuple

import numpy as np

from satpy.arrays import Array, Floats, Indices, Integers, Singles
from satpy.engine.bound import TINY_MASS, Bound, ceiling, scaling
from satpy.engine.lanes import LANES, Lanes, aligned_rows, load, spread, store
from satpy.engine.sums import Period, Table
from satpy.jit import helper, subroutine

_GROWTH = 4  # a chunk is a quarter as long as the walk before it
_LONGEST_CHUNK = 256
_ROUNDING = 2.0**-23  # twice the relative error of one single-precision operation


class Screen(NamedTuple):
    """The rows of one tile in one period, and each walk's running sums."""

    excess: Singles
    """term x location x lane"""
    lane_mass: Singles
    """The same for masses that differ between replicates, and are otherwise not used."""
    mass: Floats
    """term x location"""
    facts: Floats
    """term x (inside skew, outside skew, largest excess of a row, least positive mass)"""
    excess_sum: Singles
    """walk x term x lane"""
    lane_mass_sum: Singles
    mass_sum: Floats


class Chunk(NamedTuple):
    walk: int
    members: Indices
    """The locations that the chunk adds."""
    end: int
    """The size of its last window."""
    number: int


def new_screen(bound: Bound, table: Table, places: int, walks: int) -> Screen:
    terms = len(bound.value)
    in_lanes = terms if (table.drawn_channel[bound.mass] >= 0).any() else 0
    return Screen(
        excess=aligned_rows(terms, places),
        lane_mass=aligned_rows(in_lanes, places),
        mass=np.empty((terms, places)),
        facts=np.empty((terms, 4)),
        excess_sum=aligned_rows(walks, terms),
        lane_mass_sum=aligned_rows(walks, in_lanes),
        mass_sum=np.empty((walks, terms)),
    )


def chunk_edges(longest_walk: int) -> Integers:
    """Short chunks while the mass grows fast, so that the bound stays close."""
    edges = [0]
    while edges[-1] < longest_walk:
        edges.append(edges[-1] + min(max(edges[-1] // _GROWTH, 1), _LONGEST_CHUNK))
    return np.array(edges)


@subroutine
def set_rows(
    screen: Screen,
    bound: Bound,
    table: Table,
    drawn: Array,
    period: Period,
    totals: Floats,
    places: Indices,
) -> None:
    for term in range(len(bound.value)):
        scale = scaling(bound, term, totals)
        value, mass = table.drawn_channel[bound.value[term]], table.drawn_channel[bound.mass[term]]
        largest, least = spread(0.0), 1.0
        for row in range(len(places)):
            place, excess = places[row], screen.excess[term, row]
            first, last = drawn[period.first, place], drawn[period.last, place]
            if mass < 0:
                tails = table.tails[:, place, bound.mass[term]]
                fixed = tails[period.first] - tails[period.last]
                screen.mass[term, row] = share = fixed * scale.mass_scale
                least = min(least, share if share > 0 else 1.0)
                for lane in range(LANES):
                    own = first[value, lane] - last[value, lane]
                    excess[lane] = (own - scale.rate * fixed) * scale.excess_scale
            else:
                for lane in range(LANES):
                    own = first[value, lane] - last[value, lane]
                    weight = first[mass, lane] - last[mass, lane]
                    excess[lane] = (own - scale.rate * weight) * scale.excess_scale
                    screen.lane_mass[term, row, lane] = share = weight * scale.mass_scale
                    least = min(least, share if share > 0 else 1.0)
            largest = max(largest, max(load(excess, 0), 0.0 - load(excess, 0)))
        scratch = screen.excess_sum[0, term]
        store(scratch, 0, largest)
        facts = screen.facts[term]
        facts[0], facts[1], facts[2], facts[3] = scale.inside_skew, scale.outside_skew, 0.0, least
        for lane in range(LANES):
            facts[2] = max(facts[2], scratch[lane])


@helper
def chunk_ceiling(screen: Screen, bound: Bound, chunk: Chunk) -> Lanes:
    """Move a walk's sums over its next chunk; return a bound on that chunk's windows."""
    height = spread(0.0)
    # Each chunk is summed from zero and then added to the walk's sum, so a row takes part in at
    # most this many roundings. The last chunk of a walk may be shorter than those before it.
    error = _ROUNDING * (min(chunk.end, _LONGEST_CHUNK) + chunk.number + 2)
    for term in range(len(bound.value)):
        slack = error * chunk.end * screen.facts[term, 2]
        rise, fall = _extremes(screen, term, chunk, bound.falls[term])
        rise, fall = max(rise + slack, 0.0), max(slack - fall, 0.0)
        least = screen.facts[term, 3]
        if len(screen.lane_mass):
            first, last = _lane_mass_range(screen, term, chunk)
            inside, outside = (
                max(first * (1 - error), least),
                max(1 - last * (1 + error), TINY_MASS),
            )
            height = height + _term_ceiling(screen, bound, term, rise, fall, inside, outside)
        else:
            lightest, heaviest = _mass_range(screen, term, chunk)
            within, beyond = max(lightest, least), max(1 - heaviest, TINY_MASS)
            height = height + _term_ceiling(screen, bound, term, rise, fall, within, beyond)
    return height


@helper
def _term_ceiling(
    screen: Screen, bound: Bound, term: int, rise: Lanes, fall: Lanes, inside: Lanes, outside: Lanes
) -> Lanes:
    per_both = 1.0 / (inside * outside)
    per_inside, per_outside = per_both * outside, per_both * inside
    inside_skew, outside_skew = screen.facts[term, 0], screen.facts[term, 1]
    height = spread(0.0)
    if bound.rises[term]:
        height = ceiling(rise, per_inside, per_outside, inside_skew, outside_skew)
    if bound.falls[term]:
        height = max(height, ceiling(fall, per_inside, per_outside, outside_skew, inside_skew))
    return height


@helper
def _extremes(screen: Screen, term: int, chunk: Chunk, with_lowest: bool) -> tuple[Lanes, Lanes]:
    """The highest and lowest excess in a chunk. These two loops are where the time goes."""
    rows = screen.excess[term]
    total = highest = lowest = load(rows, chunk.members[0])
    if with_lowest:
        for member in chunk.members[1:]:
            total = total + load(rows, member)
            highest, lowest = max(highest, total), min(lowest, total)
    else:
        for member in chunk.members[1:]:
            total = total + load(rows, member)
            highest = max(highest, total)
    before = _carry(screen.excess_sum[chunk.walk, term], chunk, total)
    return before + highest, before + lowest


@helper
def _lane_mass_range(screen: Screen, term: int, chunk: Chunk) -> tuple[Lanes, Lanes]:
    """The mass of a chunk's first and last windows, in each lane."""
    rows = screen.lane_mass[term]
    total = first = load(rows, chunk.members[0])
    for member in chunk.members[1:]:
        total = total + load(rows, member)
    before = _carry(screen.lane_mass_sum[chunk.walk, term], chunk, total)
    return before + first, before + total


@helper
def _mass_range(screen: Screen, term: int, chunk: Chunk) -> tuple[float, float]:
    total = 0.0
    for member in chunk.members:
        total += screen.mass[term, member]
    before = screen.mass_sum[chunk.walk, term] if chunk.number else 0.0
    screen.mass_sum[chunk.walk, term] = before + total
    return before + screen.mass[term, chunk.members[0]], before + total


@helper
def _carry(running: Singles, chunk: Chunk, added: Lanes) -> Lanes:
    """Add to a walk's running sum, and return what it was."""
    before = load(running, 0) if chunk.number else spread(0.0)
    store(running, 0, before + added)
    return before

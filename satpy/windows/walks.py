"""Walks: the locations in the order in which a growing window takes them in.

There is one walk for each centre and shape. Its windows are its first 1, 2, 3... members.
Walks are made for a batch of centres at a time, so memory never grows as locations squared.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from satpy.arrays import Flags, Floats, Indices, Integers
from satpy.jit import kernel

AT_RISK, REFERENCE, DISTANCE = range(3)
_UNSEEN = np.iinfo(np.uint32).max


class Limits(NamedTuple):
    """How large a window may be. Every limit is inclusive."""

    sizes: Floats
    """location x (population at risk, reference population)"""
    scanned: Floats
    """The most of each of those, and the longest distance."""
    reported: Floats
    """The same for windows that may be reported."""
    stops: Floats
    """Rising populations at risk, at each of which a walk's best window so far is noted."""


class Neighbours(NamedTuple):
    """Locations by distance from some centres, in rows that are filled as far as `counts`."""

    members: Indices
    distances: Floats
    closes: Flags
    """False where a window cannot end, because the next member must come in with this one."""
    counts: Integers


class Walks(NamedTuple):
    places: Indices
    """The locations that these walks reach."""
    members: Indices
    """Walk after walk, as positions in `places`."""
    closes: Flags
    starts: Integers
    stops: Integers
    """walk x stop: the most members that a reported window may have."""
    penalty: Floats
    group: Integers
    """Which periods each walk is scanned in: a row of `Periods.allowed`."""

    def locations_at(self, walks: Integers, steps: Integers) -> Integers:
        return self.places[self.members[self.starts[walks] + steps]].astype(np.int64)


def gather_walks(
    blocks: Iterable[Neighbours], limits: Limits, penalty: Floats, group: Integers
) -> Walks:
    """Cut each row of neighbours at the limits, and join the rows."""
    position = np.full(len(limits.sizes), _UNSEEN, np.uint32)
    places, place_count = np.empty_like(position), 0
    members, closes, lengths, stops = [], [], [], []
    for block in blocks:
        sizes = np.empty(len(block.counts), np.int64)
        block_stops = np.empty((len(sizes), len(limits.stops)), np.int64)
        _fit(block, limits, sizes, block_stops)
        kept, closing = np.empty(sizes.sum(), np.uint32), np.empty(sizes.sum(), bool)
        place_count = _renumber(block, sizes, position, places, place_count, kept, closing)
        members.append(kept)
        closes.append(closing)
        lengths.append(sizes)
        stops.append(block_stops)
    return Walks(
        places=places[:place_count].copy(),
        members=np.concatenate(members),
        closes=np.concatenate(closes),
        starts=np.cumsum(np.concatenate([[0], *lengths])),
        stops=np.concatenate(stops),
        penalty=penalty,
        group=group,
    )


@kernel
def _fit(block: Neighbours, limits: Limits, sizes: Integers, stops: Integers) -> None:
    scanned, reported, last_stop = limits.scanned, limits.reported, len(limits.stops) - 1
    for row in range(len(sizes)):
        members, distances = block.members[row], block.distances[row]
        at_risk = reference = 0.0
        size = reportable = stop = 0
        calm_at_risk = calm_reference = calm_distance = -1.0
        for step in range(block.counts[row]):
            at_risk += limits.sizes[members[step], AT_RISK]
            reference += limits.sizes[members[step], REFERENCE]
            distance = distances[step]
            if (
                at_risk <= calm_at_risk
                and reference <= calm_reference
                and distance <= calm_distance
            ):
                size = reportable = step + 1
                continue
            if at_risk > scanned[AT_RISK] or reference > scanned[REFERENCE]:
                break
            if distance > scanned[DISTANCE]:
                break
            while stop <= last_stop and at_risk > limits.stops[stop]:
                stops[row, stop] = reportable
                stop += 1
            size += 1
            if reference <= reported[REFERENCE] and distance <= reported[DISTANCE]:
                reportable = size
            # Up to these, no limit is passed.
            calm_at_risk = min(
                scanned[AT_RISK], limits.stops[stop] if stop <= last_stop else np.inf
            )
            calm_reference = min(scanned[REFERENCE], reported[REFERENCE])
            calm_distance = min(scanned[DISTANCE], reported[DISTANCE])
        stops[row, stop:] = reportable
        sizes[row] = size


@kernel
def _renumber(
    block: Neighbours,
    sizes: Integers,
    position: Indices,
    places: Indices,
    place_count: int,
    members: Indices,
    closes: Flags,
) -> int:
    """Number the locations as they are first met, so that a batch's rows lie close in memory."""
    for row in range(len(sizes)):
        given, given_closes = block.members[row], block.closes[row]
        for step in range(sizes[row]):
            place = given[step]
            if position[place] == _UNSEEN:
                position[place], places[place_count] = place_count, place
                place_count += 1
            members[step] = position[place]
        for step in range(sizes[row]):
            closes[step] = given_closes[step]
        members, closes = members[sizes[row] :], closes[sizes[row] :]
    return place_count

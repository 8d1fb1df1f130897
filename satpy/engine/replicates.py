"""Replicates of the data, drawn a tile at a time in the form that the kernels read."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np

from satpy.arrays import Array, Integers
from satpy.draws.stream import new_streams
from satpy.engine.lanes import LANES
from satpy.engine.problem import Problem, Scannable


class Source(Protocol):
    """Where replicates come from."""

    def cells(self, numbers: Integers, slots: Integers) -> Array:
        """The replicates with these numbers, as slot x location x drawn channel x replicate.

        `slots` gives each interval's slot. One more slot, of zeros, follows the last.
        """


@dataclass(frozen=True, eq=False)
class RandomSource:
    data_sets: Sequence[Scannable]
    seed: int

    def cells(self, numbers: Integers, slots: Integers) -> Array:
        parts = []
        for number, data_set in enumerate(self.data_sets):
            shape = (
                slots[-1] + 2,
                data_set.tails.shape[1],
                len(data_set.drawn_channels),
                len(numbers),
            )
            parts.append(np.zeros(shape, data_set.drawn_type))
            data_set.draw(new_streams(self.seed, numbers, number), slots, parts[-1])
        return parts[0] if len(parts) == 1 else np.concatenate(parts, axis=2)


def draw_tile(problem: Problem, source: Source, first: int) -> Array:
    """Tail sums of the replicates after number `first`, one in each lane."""
    tails = source.cells(first + 1 + np.arange(LANES), problem.slots)
    for slot in range(len(tails) - 3, -1, -1):
        tails[slot] += tails[slot + 1]
    return problem.wrapped(tails)


def stack_tiles(tiles: list[Array]) -> Array:
    """tile x cut x location x drawn channel x lane. Empties the list, to free memory as it goes."""
    block = np.zeros((len(tiles), *tiles[0].shape), tiles[0].dtype)
    while tiles:
        tile = tiles.pop()
        # The last tails are mostly zeros, which take no memory if they are left untouched.
        filled = slice(None if tile[-1].any() else -1)
        block[len(tiles), filled] = tile[filled]
    return block

"""The most likely clusters of many data sets at once, each in a vector lane.

The data sets must have the same totals. They then differ from one another just as replicates do,
and the scan of the replicates serves for them.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from satpy.arrays import Array, Floats, Integers
from satpy.engine.batches import Zoning
from satpy.engine.judge import TIE
from satpy.engine.lanes import LANES
from satpy.engine.maxima import LEADER, raise_maxima
from satpy.engine.replicates import draw_tile, stack_tiles
from satpy.setup import Setup
from satpy.simulated import GivenSource
from satpy.windows.geometric import Geometric


class Leader(NamedTuple):
    """Of windows with equal statistics, the one that sorts first here is reported."""

    size: int
    central: int
    centre: int
    members: Integers


def breaks_ties_as_reported(setup: Setup) -> bool:
    """Other families have further rules, such as that a centre's earlier shapes come first."""
    return isinstance(setup.family, Geometric) and len(setup.family.shapes) == 1


def find_leaders(setup: Setup, data_sets: Sequence[Array]) -> tuple[Floats, list[Leader | None]]:
    """Each data set's largest statistic among the windows that may be reported, and its window.

    A data set is given as location x drawn channel.
    """
    problem = replace(setup.problem, replicate_rules=setup.problem.rules)
    source = GivenSource(
        np.array(data_sets, setup.data_sets[0].drawn_type).transpose(1, 2, 0)[None]
    )
    firsts = range(0, len(data_sets), LANES)
    tiles = stack_tiles([draw_tile(problem, source, first) for first in firsts])
    best = np.zeros((len(tiles), LANES))
    leaders: list[Leader | None] = [None] * best.size
    for batch in _reportable(setup).batches(problem, 1):
        centres = np.sort(batch.centres)  # the first of equal walks then has the lowest centre
        walks = batch.zoning.walks(centres)
        # Starting just below the best so far lets a tie with an earlier batch show itself.
        maxima, found = np.maximum(best - 2 * TIE, 0.0), np.zeros(best.shape, LEADER)
        list(raise_maxima(problem, walks, tiles, maxima, found))
        for number in np.flatnonzero(found["size"]).tolist():
            size, central, walk, _ = found.flat[number].item()
            members = walks.locations_at(np.array(walk), np.arange(size))
            new, old = Leader(size, central, centres[walk % len(centres)], members), leaders[number]
            if old is None or maxima.flat[number] >= best.flat[number] + TIE or new[:3] < old[:3]:
                leaders[number] = new
        np.maximum(best, maxima, out=best)
    return best.ravel()[: len(data_sets)], leaders[: len(data_sets)]


def _reportable(setup: Setup) -> Zoning:
    (zoning,) = setup.zonings([None])
    limits = zoning.limits
    return replace(
        zoning, limits=limits._replace(scanned=np.minimum(limits.scanned, limits.reported))
    )

"""A rough forecast of what one round of scanning costs, made without scanning."""

from typing import NamedTuple

from satpy.checks.memory import BYTES_PER_CELL
from satpy.engine.lanes import LANES
from satpy.engine.runner import require_room, tile_bytes, tiles_per_block
from satpy.setup import Setup

# In seconds on one core, from the workloads of docs/performance.md.
_TO_START = 1.0
_PER_NEIGHBOUR = 20e-9
_PER_OBSERVED_TERM = 3e-9
_PER_TILE_OF_TERMS = 2e-9
_PER_EXACT_SCORE = 50e-9
_PER_DRAW = 15e-9

_PROGRAM_BYTES = 160e6
_BYTES_PER_THREAD = 50e6


class Cost(NamedTuple):
    windows: float
    seconds: float
    """Of processor time, if no replicate is spared by stopping early."""
    memory: float
    """In bytes."""


def estimate_cost(setup: Setup, threads: int) -> Cost:
    problem, replicates = setup.problem, setup.test.replicates
    tiles, terms = -(-replicates // LANES), len(problem.bound.value)
    if replicates:
        require_room(problem)
    steps = sum(
        batch.steps for zoning in setup.zonings([None]) for batch in zoning.batches(problem, 1)
    )
    windows, simulated = (
        steps * each.allowed.sum(axis=1).mean()
        for each in (problem.periods, problem.replicate_periods)
    )
    if terms and setup.search.in_lanes:
        scanning = terms * (windows * _PER_OBSERVED_TERM + simulated * tiles * _PER_TILE_OF_TERMS)
    else:
        scanning = (windows + simulated * replicates) * _PER_EXACT_SCORE
    cells = len(setup.data_sets) * len(setup.layout.timeline) * len(setup.layout.locations)
    draws = replicates * sum(map(len, setup.tables))
    held = min(tiles, tiles_per_block(problem) + 1) * tile_bytes(problem)
    return Cost(
        windows=windows,
        seconds=_TO_START + steps * _PER_NEIGHBOUR + scanning + draws * _PER_DRAW,
        memory=_PROGRAM_BYTES + threads * _BYTES_PER_THREAD + cells * BYTES_PER_CELL + held,
    )

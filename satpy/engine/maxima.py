"""The scan of the replicates: each one's largest statistic over a batch of walks."""

from typing import NamedTuple

import numpy as np

from satpy.arrays import Array, Flags, Floats, Integers, Singles
from satpy.engine.bound import Bound, level
from satpy.engine.judge import TIE, Judge
from satpy.engine.lanes import LANES, aligned_rows, lanes_above, load
from satpy.engine.problem import Problem
from satpy.engine.screen import Chunk, Screen, chunk_ceiling, chunk_edges, new_screen, set_rows
from satpy.engine.sums import Period, Sums, Table, add_members, clear, judge_sums, set_totals
from satpy.jit import helper, kernel, subroutine
from satpy.windows.walks import Walks

# All walks of a batch advance by this many steps in turn. Their centres are close together, so
# they then add much the same rows, which stay in the processor's cache.
_STRETCH = 1024
_ALL_LANES = -1


class _Tile(NamedTuple):
    drawn: Array
    """cut x location x drawn channel x lane, as tail sums"""
    maxima: Floats
    levels: Singles
    """For each lane, the bound that a chunk must pass to be scored exactly."""
    leaders: Integers


class MaximaScan:
    """Scans tiles of replicates over one batch of walks."""

    def __init__(self, problem: Problem, walks: Walks) -> None:
        edges = chunk_edges(int(np.diff(walks.starts).max(initial=0)))
        stretches = np.unique(
            [*np.searchsorted(edges, range(0, edges[-1], _STRETCH)), len(edges) - 1]
        )
        if not len(problem.bound.value):
            edges, stretches = edges[[0, -1]], np.arange(2)
        periods = problem.simulated
        screen = new_screen(problem.bound, problem.table, len(walks.places), len(walks.group))
        self._arguments = (
            walks,
            (edges, stretches),
            (periods.cuts, periods.allowed),
            problem.table,
            problem.judge(problem.replicate_rules),
            problem.bound,
            (problem.new_sums(), screen),
        )

    def raise_maxima(self, drawn: Array, maxima: Floats) -> Integers:
        """Raise `maxima`, one for each lane, to the best statistic of this batch.

        Returns lane x (size, central location, walk, period) of the windows that did so; the size
        is 0 where none did. Of equal windows it names the smallest, then the first located.
        """
        leaders = np.zeros((LANES, 4), np.int64)
        _scan(*self._arguments, _Tile(drawn, maxima, aligned_rows(), leaders))
        return leaders


@kernel
def _scan(
    walks: Walks,
    schedule: tuple[Integers, Integers],
    periods: tuple[Integers, Flags],
    table: Table,
    judge: Judge,
    bound: Bound,
    room: tuple[Sums, Screen],
    tile: _Tile,
) -> None:
    (edges, stretches), (cuts, allowed), (sums, screen) = schedule, periods, room
    for index in range(len(cuts)):
        period = Period(cuts[index, 0], cuts[index, 1], index)
        set_totals(sums, table, period)
        set_rows(screen, bound, table, tile.drawn, period, sums.totals, walks.places)
        for stretch in range(len(stretches) - 1):
            penalty = 0.0
            for walk in range(len(walks.group)):
                if not allowed[walks.group[walk], index]:
                    continue
                if walks.penalty[walk] != penalty:
                    penalty = walks.penalty[walk]
                    for lane in range(LANES):
                        tile.levels[lane] = level(bound, tile.maxima[lane] / penalty)
                members = walks.members[walks.starts[walk] : walks.starts[walk + 1]]
                for number in range(stretches[stretch], stretches[stretch + 1]):
                    begin, end = edges[number], min(edges[number + 1], len(members))
                    if begin >= end:
                        break
                    chunk, suspects = Chunk(walk, members[begin:end], end, number), _ALL_LANES
                    if len(bound.value):
                        height = chunk_ceiling(screen, bound, chunk)
                        suspects = lanes_above(height, load(tile.levels, 0))
                    if suspects:
                        _settle(suspects, chunk, walks, period, table, judge, bound, sums, tile)


@subroutine
def _settle(
    suspects: int,
    chunk: Chunk,
    walks: Walks,
    period: Period,
    table: Table,
    judge: Judge,
    bound: Bound,
    sums: Sums,
    tile: _Tile,
) -> None:
    """Score a chunk's windows exactly, in the lanes whose bits are set."""
    start, penalty = walks.starts[chunk.walk], walks.penalty[chunk.walk]
    for lane in range(LANES):
        if not suspects >> lane & 1:
            continue
        clear(sums)
        summed = 0
        for size in range(chunk.end - len(chunk.members) + 1, chunk.end + 1):
            if not walks.closes[start + size - 1]:
                continue
            added = walks.members[start + summed : start + size]
            for channel in range(len(sums.inside)):
                drawn = table.drawn_channel[channel]
                if drawn < 0:
                    add_members(
                        sums, channel, table.tails[:, :, channel], period, walks.places, added
                    )
                else:
                    add_members(
                        sums, channel, tile.drawn[:, :, drawn, lane], period, walks.places, added
                    )
            summed = size
            statistic = abs(judge_sums(judge, table, sums)) * penalty
            central = walks.places[walks.members[start]]
            _offer(tile, lane, statistic, (size, central + 0, chunk.walk, period.number))
        tile.levels[lane] = level(bound, tile.maxima[lane] / penalty)


@helper
def _offer(tile: _Tile, lane: int, statistic: float, window: tuple[int, int, int, int]) -> None:
    leader, margin = tile.leaders[lane], statistic - tile.maxima[lane]
    if margin >= TIE or (margin > -TIE and window[:2] < (leader[0], leader[1])):
        leader[0], leader[1], leader[2], leader[3] = window
    tile.maxima[lane] = max(tile.maxima[lane], statistic)

"""The scan of the replicates: each one's largest statistic over a batch of walks.

A chunk of windows meets ever closer and dearer tests: its gates, a bound in all lanes at once, a
bound in one lane, and one for each window. Few windows are left to be scored exactly.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from satpy.arrays import Array, Flags, Floats, Integers, Singles
from satpy.engine.bound import Bound, level, new_scales, set_scales, window_ceiling
from satpy.engine.gates import Chunks, new_chunks, set_chunks
from satpy.engine.judge import TIE, Judge
from satpy.engine.lanes import ALL_LANES, LANES, aligned_rows, lanes_above, load
from satpy.engine.problem import Problem
from satpy.engine.rows import Rows, new_rows, set_gains, set_rows
from satpy.engine.screen import Screen, chunk_ceiling, lane_ceiling, new_screen, trace
from satpy.engine.sums import Period, Sums, Table, add_members, clear, judge_sums, set_totals
from satpy.jit import helper, kernel, section, subroutine
from satpy.windows.walks import Walks

# All walks of a batch advance by this many steps in turn. Their centres are close together, so
# they then add much the same rows, which stay in the processor's cache.
STRETCH = 1024
_STEPS_PER_CALL = 2**27  # a fraction of a second
_USUAL_HEIGHT = 32.0  # few replicates reach this statistic

LEADER = np.dtype([("size", "i8"), ("central", "i8"), ("walk", "i8"), ("period", "i8")])


class _Tile(NamedTuple):
    drawn: Array
    """cut x location x drawn channel x lane, as tail sums"""
    maxima: Floats
    leaders: Integers


class _Scan(NamedTuple):
    walks: Walks
    stretches: Integers
    """Their edges, in chunks."""
    chunk_counts: Integers
    allowed: Flags
    table: Table
    judge: Judge
    bound: Bound
    scales: Array
    sums: Sums
    rows: Rows
    chunks: Chunks
    screen: Screen
    levels: Singles
    """For each lane, what a bound must pass."""


def raise_maxima(
    problem: Problem, walks: Walks, tiles: Array, maxima: Floats, leaders: Array | None = None
) -> Iterator[float]:
    """Raise `maxima` (tile x lane) to the best statistics of these walks.

    Works a little at a time, and yields the share just done. `leaders`, of type `LEADER`, gets the
    windows that raised them: of equal ones the smallest, then the first located.
    """
    scan, cuts = _new_scan(problem, walks, tiles), problem.simulated.cuts
    leaders = np.zeros(maxima.shape, LEADER) if leaders is None else leaders
    fields = leaders.view(np.int64).reshape(*maxima.shape, -1)
    at_a_time = max(1, _STEPS_PER_CALL // (len(tiles) * (len(walks.members) + 1)))
    for first in range(0, len(cuts), at_a_time):
        numbers = np.arange(first, min(first + at_a_time, len(cuts)))
        _scan_periods(scan, cuts, numbers, tiles, maxima, fields)
        yield len(numbers) / len(cuts)


def _new_scan(problem: Problem, walks: Walks, tiles: Array) -> _Scan:
    lengths, bound = np.diff(walks.starts), problem.bound
    longest = int(lengths.max(initial=0))
    rows = new_rows(bound, problem.table, tiles.dtype, walks.places, longest)
    chunks = new_chunks(rows, len(lengths), longest)
    stretches = np.searchsorted(chunks.edges, range(0, longest, STRETCH))
    return _Scan(
        walks=walks,
        stretches=np.union1d(stretches, [len(chunks.edges) - 1]),
        chunk_counts=np.searchsorted(chunks.edges, lengths),
        allowed=problem.simulated.allowed,
        table=problem.table,
        judge=problem.judge(problem.replicate_rules),
        bound=bound,
        scales=new_scales(bound),
        sums=problem.new_sums(),
        rows=rows,
        chunks=chunks,
        screen=new_screen(rows, chunks),
        levels=aligned_rows(np.float32),
    )


@kernel
def _scan_periods(
    scan: _Scan, cuts: Integers, numbers: Integers, tiles: Array, maxima: Floats, leaders: Integers
) -> None:
    lowest, height = 0.0, _USUAL_HEIGHT
    review_every = 1 + maxima.size // (len(scan.walks.members) + 1)  # old figures are safe too
    for index, number in enumerate(numbers):
        if index % review_every == 0:
            lowest = np.inf
            for best in maxima.flat:
                lowest, height = min(lowest, best), max(height, 2 * best)
        period = Period(cuts[number, 0], cuts[number, 1], number)
        set_totals(scan.sums, scan.table, period)
        set_scales(scan.scales, scan.bound, scan.sums.totals)
        room, done = height, 0
        while done < len(tiles):
            set_gains(scan.rows, scan.bound, scan.scales, scan.table, period, room)
            _set_gates(scan, period, lowest)
            while done < len(tiles) and set_rows(
                scan.rows, scan.bound, scan.scales, scan.table, period, tiles[done]
            ):
                _scan_tile(scan, period, _Tile(tiles[done], maxima[done], leaders[done]))
                done += 1
            room *= 4  # for a tile whose rows did not fit


@section
def _set_gates(scan: _Scan, period: Period, lowest: float) -> None:
    walks, bound = scan.walks, scan.bound
    for walk in range(len(walks.group)):
        if scan.allowed[walks.group[walk], period.number]:
            members = walks.members[walks.starts[walk] : walks.starts[walk + 1]]
            for term in range(len(bound.value)):
                share = level(bound, lowest / walks.penalty[walk]) / len(bound.value)
                set_chunks(scan.chunks, scan.rows, bound, scan.scales, walk, term, members, share)


@section
def _scan_tile(scan: _Scan, period: Period, tile: _Tile) -> None:
    walks, bound, screen = scan.walks, scan.bound, scan.screen
    # Without terms, nothing can be screened.
    screen.unscreened[:] = 0 if len(bound.value) else ALL_LANES
    for stretch in range(len(scan.stretches) - 1):
        penalty = 0.0
        for walk in range(len(walks.group)):
            first = scan.stretches[stretch]
            last = min(scan.stretches[stretch + 1], scan.chunk_counts[walk])
            if first >= last or not scan.allowed[walks.group[walk], period.number]:
                continue
            members = walks.members[walks.starts[walk] : walks.starts[walk + 1]]
            opened = trace(screen, scan.rows, scan.chunks, bound, walk, members, first, last)
            for chunk in range(first, last):
                if not opened | screen.unscreened[walk]:
                    break
                if walks.penalty[walk] != penalty:
                    penalty = walks.penalty[walk]
                    _set_levels(scan.levels, bound, tile.maxima, penalty)
                suspects = 0
                if opened & 1:
                    height = chunk_ceiling(
                        screen, scan.rows, scan.chunks, bound, scan.scales, walk, chunk
                    )
                    suspects = lanes_above(height, load(scan.levels, 0))
                suspects, opened = suspects | screen.unscreened[walk], opened >> 1
                for lane in range(LANES if suspects else 0):
                    if suspects >> lane & 1 and _may_hold_maximum(scan, walk, chunk, lane):
                        _settle(scan, period, tile, walk, chunk, lane)


@subroutine
def _set_levels(levels: Singles, bound: Bound, maxima: Floats, penalty: float) -> None:
    for lane in range(LANES):
        levels[lane] = level(bound, maxima[lane] / penalty)


@section
def _may_hold_maximum(scan: _Scan, walk: int, chunk: int, lane: int) -> bool:
    if scan.screen.unscreened[walk] or len(scan.rows.gain) > len(scan.bound.value):
        return True
    facts = scan.chunks.facts[walk]
    height = lane_ceiling(scan.screen, scan.bound, scan.scales, scan.rows.gain, facts, chunk, lane)
    return not height <= scan.levels[lane]


@section
def _settle(scan: _Scan, period: Period, tile: _Tile, walk: int, chunk: int, lane: int) -> None:
    """Score a chunk's windows exactly, in one lane."""
    walks, table, sums = scan.walks, scan.table, scan.sums
    start, penalty, summed = walks.starts[walk], walks.penalty[walk], 0
    end = min(scan.chunks.edges[chunk + 1], walks.starts[walk + 1] - start)
    clear(sums)
    for size in range(scan.chunks.edges[chunk] + 1, end + 1):
        if not walks.closes[start + size - 1]:
            continue
        added, summed = walks.members[start + summed : start + size], size
        for channel in range(len(sums.inside)):
            drawn = table.drawn_channel[channel]
            if drawn < 0:
                add_members(sums, channel, table.tails[:, :, channel], period, walks.places, added)
            else:
                add_members(
                    sums, channel, tile.drawn[:, :, drawn, lane], period, walks.places, added
                )
        if window_ceiling(scan.bound, scan.scales, sums.inside) < scan.levels[lane]:
            continue
        statistic = abs(judge_sums(scan.judge, table, sums)) * penalty
        central = int(np.int64(walks.places[walks.members[start]]))
        _offer(tile, lane, statistic, (size, central, walk, period.number))
        scan.levels[lane] = level(scan.bound, tile.maxima[lane] / penalty)


@helper
def _offer(tile: _Tile, lane: int, statistic: float, window: tuple[int, int, int, int]) -> None:
    leader, margin = tile.leaders[lane], statistic - tile.maxima[lane]
    if margin >= TIE or (margin > -TIE and window[:2] < (leader[0], leader[1])):
        leader[0], leader[1], leader[2], leader[3] = window
    tile.maxima[lane] = max(tile.maxima[lane], statistic)

"""Exact sums of the channels inside a window.

Time is kept as tail sums: at each *cut*, the sum from there to the end. A period's sum is its
first cut's tail less its last cut's.
"""

from typing import NamedTuple

from satpy.arrays import Array, Floats, Indices, Integers
from satpy.engine.judge import Judge, verdict
from satpy.engine.statistic import Baseline
from satpy.jit import helper, subroutine


class Table(NamedTuple):
    """The observed data, with the channels of all data sets side by side."""

    tails: Floats
    """cut x location x channel"""
    map_tails: Floats
    """cut x channel, summed over all locations"""
    totals: Floats
    drawn_channel: Integers
    """For each channel, its place among those that replicates draw anew, or -1."""
    baseline: int


class Period(NamedTuple):
    first: int
    last: int
    number: int


class Sums(NamedTuple):
    """Working room, a number for each channel."""

    from_first: Floats
    from_last: Floats
    all_time: Floats
    inside: Floats
    totals: Floats


@helper
def in_period(table: Table, period: Period, place: int, channel: int) -> float:
    first, last = (
        table.tails[period.first, place, channel],
        table.tails[period.last, place, channel],
    )
    return float(first - last)


@helper
def set_totals(sums: Sums, table: Table, period: Period) -> None:
    for channel in range(len(sums.totals)):
        total = table.totals[channel]
        if table.baseline == Baseline.SAME_PERIOD:
            total = table.map_tails[period.first, channel] - table.map_tails[period.last, channel]
        sums.totals[channel] = total


@helper
def clear(sums: Sums) -> None:
    for channel in range(len(sums.inside)):
        sums.from_first[channel] = sums.from_last[channel] = sums.all_time[channel] = 0.0


@helper
def add_members(
    sums: Sums, channel: int, tails: Array, period: Period, places: Indices, members: Indices
) -> None:
    """Add locations to one channel, whose `tails` are cut x location."""
    from_first, from_last = sums.from_first[channel], sums.from_last[channel]
    all_time = sums.all_time[channel]
    for member in members:
        place = places[member]
        from_first += tails[period.first, place]
        from_last += tails[period.last, place]
        all_time += tails[0, place]
    sums.from_first[channel], sums.from_last[channel] = from_first, from_last
    sums.all_time[channel] = all_time
    sums.inside[channel] = from_first - from_last


@subroutine
def judge_sums(judge: Judge, table: Table, sums: Sums) -> float:
    same_places = table.baseline == Baseline.SAME_PLACES
    return verdict(judge, sums.inside, sums.all_time if same_places else sums.totals)

"""The scan of the observed data: each walk's best window, in each period and up to each size."""

from typing import NamedTuple

import numpy as np

from satpy.arrays import Array, Flags, Floats, Indices, Integers
from satpy.engine.bound import Bound, level, new_scales, set_scales, term_ceiling
from satpy.engine.judge import Judge
from satpy.engine.problem import Problem
from satpy.engine.sums import (
    Period,
    Sums,
    Table,
    add_members,
    clear,
    in_period,
    judge_sums,
    set_totals,
)
from satpy.jit import helper, kernel
from satpy.windows.walks import Walks


class Bests(NamedTuple):
    """Arrays of walk x period x stop."""

    statistic: Floats
    """Before the penalty; negative on the low side."""
    size: Indices


class _Terms(NamedTuple):
    """Working room for the bound in one period."""

    scales: Array
    rows: Floats
    """term x location x (value, mass)"""
    values: Floats
    """Summed along a walk."""
    masses: Floats
    ceilings: Floats


def best_windows(problem: Problem, walks: Walks, floor: float = 0.0) -> Bests:
    """Windows whose statistic is not above `floor` are passed over."""
    periods, bound = problem.observed, problem.bound
    shape = len(walks.group), len(periods.cuts), walks.stops.shape[1]
    bests = Bests(np.zeros(shape), np.zeros(shape, np.uint32))
    rows = np.empty((len(bound.value), len(walks.places), 2))
    terms = _Terms(new_scales(bound), rows, *np.full((3, int(walks.stops.max(initial=0))), np.inf))
    _scan(
        walks,
        periods.cuts,
        periods.allowed,
        problem.table,
        problem.judge(problem.rules),
        bound,
        floor,
        (problem.new_sums(), terms),
        bests,
    )
    return bests


@kernel
def _scan(
    walks: Walks,
    cuts: Integers,
    allowed: Flags,
    table: Table,
    judge: Judge,
    bound: Bound,
    floor: float,
    room: tuple[Sums, _Terms],
    bests: Bests,
) -> None:
    sums, terms = room
    for index in range(len(cuts)):
        period = Period(cuts[index, 0], cuts[index, 1], index)
        set_totals(sums, table, period)
        set_scales(terms.scales, bound, sums.totals)
        _set_rows(terms, bound, table, period, walks.places)
        for walk in range(len(walks.group)):
            if not allowed[walks.group[walk], index]:
                continue
            start = walks.starts[walk]
            members = walks.members[start : start + walks.stops[walk, -1]]
            _set_ceilings(terms, bound, members)
            clear(sums)
            best, best_size, summed, size = 0.0, 0, 0, 0
            to_beat, needed = floor, level(bound, floor)
            for stop in range(walks.stops.shape[1]):
                while size < walks.stops[walk, stop]:
                    size = _past_next_above(terms.ceilings, needed, size, walks.stops[walk, stop])
                    if terms.ceilings[size - 1] <= needed or not walks.closes[start + size - 1]:
                        continue
                    for channel in range(len(sums.inside)):
                        tails = table.tails[:, :, channel]
                        add_members(
                            sums, channel, tails, period, walks.places, members[summed:size]
                        )
                    summed = size
                    statistic = judge_sums(judge, table, sums)
                    if abs(statistic) > to_beat:
                        best, best_size, to_beat = statistic, size, abs(statistic)
                        needed = level(bound, to_beat)
                bests.statistic[walk, index, stop] = best
                bests.size[walk, index, stop] = best_size


@helper
def _set_rows(terms: _Terms, bound: Bound, table: Table, period: Period, places: Indices) -> None:
    for term in range(len(bound.value)):
        for row in range(len(places)):
            terms.rows[term, row, 0] = in_period(table, period, places[row], bound.value[term])
            terms.rows[term, row, 1] = in_period(table, period, places[row], bound.mass[term])


@helper
def _set_ceilings(terms: _Terms, bound: Bound, members: Indices) -> None:
    """The bound on each window of a walk. Without terms they stay infinite."""
    values, masses, ceilings = terms.values, terms.masses, terms.ceilings
    for term in range(len(bound.value)):
        rows, value, mass = terms.rows[term], 0.0, 0.0
        for step in range(len(members)):
            value, mass = value + rows[members[step], 0], mass + rows[members[step], 1]
            values[step], masses[step] = value, mass
        scale, rises, falls = terms.scales[term], bound.rises[term], bound.falls[term]
        for step in range(len(members)):  # apart from the sums, so that it vectorises
            own = term_ceiling(scale, rises, falls, values[step], masses[step])
            ceilings[step] = own + (ceilings[step] if term else 0.0)


@helper
def _past_next_above(ceilings: Floats, needed: float, size: int, most: int) -> int:
    for step in range(np.uint64(size), np.uint64(most)):
        if not ceilings[step] <= needed:
            return int(np.int64(step)) + 1
    return most

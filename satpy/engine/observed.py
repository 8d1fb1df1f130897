"""The scan of the observed data: each walk's best window, in each period and up to each size."""

from typing import NamedTuple

import numpy as np

from satpy.arrays import Flags, Floats, Indices, Integers
from satpy.engine.bound import TINY_MASS, Bound, ceiling, level, scaling
from satpy.engine.judge import Judge
from satpy.engine.problem import Problem
from satpy.engine.sums import Period, Sums, Table, add_members, clear, judge_sums, set_totals
from satpy.jit import helper, kernel
from satpy.windows.walks import Walks


class Bests(NamedTuple):
    """Arrays of walk x period x stop."""

    statistic: Floats
    """Before the penalty; negative on the low side."""
    size: Indices


class _Terms(NamedTuple):
    """Working room for the bound in one period."""

    excess: Floats
    """term x location"""
    mass: Floats
    skews: Floats
    """term x (inside, outside)"""


def best_windows(problem: Problem, walks: Walks, floor: float = 0.0) -> Bests:
    """Windows whose statistic is not above `floor` are passed over."""
    periods, bound = problem.observed, problem.bound
    shape = len(walks.group), len(periods.cuts), walks.stops.shape[1]
    bests = Bests(np.zeros(shape), np.zeros(shape, np.uint32))
    excess, mass = np.empty((2, len(bound.value), len(walks.places)))
    terms = _Terms(excess, mass, np.empty((len(bound.value), 2)))
    ceilings = np.full(int(walks.stops.max(initial=0)), np.inf)
    _scan(
        walks,
        periods.cuts,
        periods.allowed,
        problem.table,
        problem.judge(problem.rules),
        bound,
        floor,
        (problem.new_sums(), terms, ceilings),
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
    room: tuple[Sums, _Terms, Floats],
    bests: Bests,
) -> None:
    sums, terms, ceilings = room
    for index in range(len(cuts)):
        period = Period(cuts[index, 0], cuts[index, 1], index)
        set_totals(sums, table, period)
        _set_terms(terms, bound, table, period, sums.totals, walks.places)
        for walk in range(len(walks.group)):
            if not allowed[walks.group[walk], index]:
                continue
            start = walks.starts[walk]
            members = walks.members[start : start + walks.stops[walk, -1]]
            _set_ceilings(ceilings, terms, bound, members)
            clear(sums)
            best, best_size, summed, size = 0.0, 0, 0, 0
            to_beat, needed = floor, level(bound, floor)
            for stop in range(walks.stops.shape[1]):
                while size < walks.stops[walk, stop]:
                    size += 1
                    if ceilings[size - 1] <= needed or not walks.closes[start + size - 1]:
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
def _set_terms(
    terms: _Terms, bound: Bound, table: Table, period: Period, totals: Floats, places: Indices
) -> None:
    for term in range(len(bound.value)):
        scale = scaling(bound, term, totals)
        terms.skews[term, 0], terms.skews[term, 1] = scale.inside_skew, scale.outside_skew
        for row in range(len(places)):
            first, last = (
                table.tails[period.first, places[row]],
                table.tails[period.last, places[row]],
            )
            value = first[bound.value[term]] - last[bound.value[term]]
            mass = first[bound.mass[term]] - last[bound.mass[term]]
            terms.excess[term, row] = (value - scale.rate * mass) * scale.excess_scale
            terms.mass[term, row] = mass * scale.mass_scale


@helper
def _set_ceilings(ceilings: Floats, terms: _Terms, bound: Bound, members: Indices) -> None:
    """The bound on each window of a walk. Without terms they stay infinite."""
    for term in range(len(bound.value)):
        inside_skew, outside_skew = terms.skews[term, 0], terms.skews[term, 1]
        rises, falls = bound.rises[term], bound.falls[term]
        excess = mass = 0.0
        for step in range(len(members)):
            excess += terms.excess[term, members[step]]
            mass += terms.mass[term, members[step]]
            inside, outside = max(mass, TINY_MASS), max(1 - mass, TINY_MASS)
            per_both = 1 / (inside * outside)
            per_inside, per_outside = per_both * outside, per_both * inside
            height = ceilings[step] if term else 0.0
            if rises:
                height += ceiling(
                    max(excess, 0.0), per_inside, per_outside, inside_skew, outside_skew
                )
            if falls:
                height += ceiling(
                    max(-excess, 0.0), per_inside, per_outside, outside_skew, inside_skew
                )
            ceilings[step] = height

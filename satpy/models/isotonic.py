"""The isotonic scan (Kulldorff 1999): a risk that falls, or rises, in steps from the centre.

The steps come from pooling adjacent violators. The rest of the map is the last step, so a cluster
is whatever stays apart from it.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from satpy.arrays import Flags, Floats, Indices, Integers
from satpy.engine.observed import Bests
from satpy.engine.search import OneByOne, Sample
from satpy.engine.statistic import CASES, HIGH, LOW, MASS
from satpy.jit import helper, kernel
from satpy.models.rates import count_times_log
from satpy.windows.walks import Walks

_FEWEST_CASES = 2  # in a step of high risk


class _Steps(NamedTuple):
    """A stack of steps, the innermost first."""

    cases: Floats
    mass: Floats
    ends: Integers
    """The number of members up to and in each."""


def _room(members: int) -> _Steps:
    return _Steps(np.empty(members + 1), np.empty(members + 1), np.empty(members + 1, np.int64))


@dataclass(frozen=True)
class Isotonic(OneByOne):
    has_controls: bool

    def bests(self, sample: Sample) -> Bests:
        bests, walks = sample.no_bests(), sample.walks
        cells = sample.tails[0].take(walks.places, axis=0)
        steps, totals = _room(len(cells)), sample.problem.table.totals
        _scan(walks, cells, totals, np.array(sample.rules.sides), self.has_controls, steps, bests)
        return bests


def step_ends(sums: Floats, closes: Flags, side: int) -> Integers:
    """The steps of a cluster whose members have these sums."""
    steps, depth = _room(len(sums)), 0
    ends = np.flatnonzero(closes) + 1
    for end, own in zip(ends, np.add.reduceat(sums, np.append(0, ends[:-1])), strict=True):
        depth = _push(steps, depth, own[CASES], own[MASS], int(end), side)
    return steps.ends[:depth]


@helper
def _push(steps: _Steps, depth: int, cases: float, mass: float, end: int, side: int) -> int:
    """Add a step, joined with those before it that do not stand out from it."""
    while depth:
        inner_cases, inner_mass = steps.cases[depth - 1], steps.mass[depth - 1]
        inner, outer = inner_cases * mass, inner_mass * cases
        if (inner > outer and inner_cases >= _FEWEST_CASES) if side == HIGH else inner < outer:
            break
        depth, cases, mass = depth - 1, inner_cases + cases, inner_mass + mass
    steps.cases[depth], steps.mass[depth], steps.ends[depth] = cases, mass, end
    return depth + 1


@helper
def _likelihood(cases: float, mass: float, has_controls: bool) -> float:
    controls = mass - cases if has_controls else 0.0
    return count_times_log(cases, cases / mass) + count_times_log(controls, 1 - cases / mass)


@kernel
def _scan(
    walks: Walks,
    cells: Floats,
    totals: Floats,
    sides: Flags,
    has_controls: bool,
    steps: _Steps,
    bests: Bests,
) -> None:
    null = _likelihood(totals[CASES], totals[MASS], has_controls)
    for walk in range(len(walks.group)):
        for stop in range(walks.stops.shape[1]):
            reach = slice(walks.starts[walk], walks.starts[walk] + walks.stops[walk, stop])
            for side in (HIGH, LOW):
                if not sides[side]:
                    continue
                depth = _pool(walks.members[reach], walks.closes[reach], cells, totals, side, steps)
                statistic = -null
                for level in range(depth):
                    statistic += _likelihood(steps.cases[level], steps.mass[level], has_controls)
                if depth > 1 and statistic > abs(bests.statistic[walk, 0, stop]):
                    bests.statistic[walk, 0, stop] = statistic if side == HIGH else -statistic
                    bests.size[walk, 0, stop] = steps.ends[depth - 2]


@helper
def _pool(
    members: Indices, closes: Flags, cells: Floats, totals: Floats, side: int, steps: _Steps
) -> int:
    """Stack the steps of a walk, then the rest of the map. Returns how many there are."""
    depth, cases, mass = 0, 0.0, 0.0
    cases_left, mass_left = totals[CASES], totals[MASS]
    for index in range(len(members)):
        cases, mass = cases + cells[members[index], CASES], mass + cells[members[index], MASS]
        if closes[index]:
            depth = _push(steps, depth, cases, mass, index + 1, side)
            cases_left, mass_left, cases, mass = cases_left - cases, mass_left - mass, 0.0, 0.0
    return _push(steps, depth, cases_left, max(mass_left, 0.0), 0, side)

"""Trials: data sets that are drawn, scanned and held against the truth.

Every data set has random numbers of its own, and is tested against the very replicates that a
scan of it alone would draw. So no result depends on how the trials are divided or ordered.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.random import Generator, Philox

from satpy.arrays import Array, Integers
from satpy.engine.judge import TIE
from satpy.engine.lanes import LANES
from satpy.engine.runner import Workers
from satpy.inference import Null
from satpy.ranking import rank_clusters
from satpy.rounds import null_of, tested_candidates
from satpy.setup import Setup
from satpy.studies.leaders import breaks_ties_as_reported, find_leaders
from satpy.studies.planters.base import Planter
from satpy.studies.planting import Truth
from satpy.studies.readings import Reader

_ONE_THREAD = Workers(threads=1)
_FEWEST_PARTS = 128
_MOST_NULLS_IN_A_PART = 16
_MOST_CELLS_AT_A_TIME = 2**22


class Kin(NamedTuple):
    """Trials with the same null distribution."""

    numbers: Integers
    """They run through the data sets of the first truth, then of the second, and so on."""
    totals: Integers


Part = Sequence[Kin]
"""What one task runs, and what is saved as a whole."""


class _Streams:
    """Philox counts, so any stream can be begun at once, and far faster than by seeding anew."""

    def __init__(self, seed: int) -> None:
        self._seed, self._random = seed, Generator(Philox(0))
        self._fresh = dict(self._random.bit_generator.state)

    def start(self, truth: Truth, stream: int) -> Generator:
        place = {"key": (self._seed, truth.stream_key), "counter": (0, 0, 0, stream)}
        self._random.bit_generator.state = self._fresh | {"state": place}
        return self._random


@dataclass(frozen=True, kw_only=True, eq=False)
class Trials:
    setup: Setup
    planter: Planter
    truths: Sequence[Truth]
    datasets: int
    """For each truth."""
    alpha: float
    reader: Reader | None = None

    @property
    def record(self) -> np.dtype:
        """What is kept of a trial. A change here is a change of the saved format."""
        count = (len(self.reader.names) if self.reader else 0,)
        return np.dtype(
            [
                ("number", "<i8"),
                ("statistic", "<f8"),
                ("p_value", "<f8"),
                # The most likely cluster if it is significant, and its true and false locations.
                ("central", "<i4"),
                ("leading", "<i4", (2,)),
                # For each reading, the reported size, and the true and false locations.
                ("sizes", "<f8", count),
                ("found", "<i4", (*count, 2)),
            ]
        )

    def all_totals(self) -> Integers:
        streams = _Streams(self.setup.analysis.seed)
        return np.concatenate(
            [self.planter.totals(streams.start(t, 0), t, self.datasets) for t in self.truths]
        )

    def outcomes(self, numbers: Integers, totals: Integers) -> Iterator[Array]:
        streams = _Streams(self.setup.analysis.seed)
        for number, own in zip(numbers.tolist(), totals, strict=True):
            truth = self._truth(number)
            yield self.planter.draw(streams.start(truth, 1 + number % self.datasets), truth, own)

    def _truth(self, number: int) -> Truth:
        return self.truths[number // self.datasets]

    def setup_for(self, outcomes: Array) -> Setup | None:
        data_set = self.planter.bind(outcomes)
        return None if data_set is None else replace(self.setup, data_sets=[data_set])

    def parts(self) -> list[Part]:
        totals = self.all_totals()
        nulls = np.arange(len(totals))
        if self.planter.has_totals:
            nulls = np.unique(totals.sum(axis=1), axis=0, return_inverse=True)[1].ravel()
        by_null = np.split(np.argsort(nulls, kind="stable"), np.cumsum(np.bincount(nulls))[:-1])
        kin = [Kin(numbers, totals[numbers]) for numbers in by_null]
        count = max(min(len(kin), _FEWEST_PARTS), len(kin) // _MOST_NULLS_IN_A_PART)
        return [kin[start::count] for start in range(count)]

    def run(self, part: Part) -> Array:
        return np.concatenate([self._run_kin(kin) for kin in part])

    def _run_kin(self, kin: Kin) -> Array:
        records = np.zeros(len(kin.numbers), self.record)
        records["number"], records["central"] = kin.numbers, -1
        records["p_value"] = records["sizes"] = np.nan
        setup = self.setup_for(next(self.outcomes(*kin)))
        if setup is None:
            return records
        if len(records) == 1:
            self._examine(records[0], setup, *tested_candidates(setup, self._shares, _ONE_THREAD))
            return records
        runner = setup.runner(self._shares, _ONE_THREAD)
        null = null_of(setup, runner.maxima(setup.source, 0, setup.test.replicates))
        step = LANES * max(_MOST_CELLS_AT_A_TIME // (LANES * len(setup.layout.locations)), 1)
        for first in range(0, len(records), step):
            chosen = slice(first, first + step)
            outcomes = list(self.outcomes(kin.numbers[chosen], kin.totals[chosen]))
            self._run_together(records[chosen], setup, outcomes, null)
        return records

    @property
    def _shares(self) -> Sequence[float | None]:
        return self.reader.shares if self.reader else [self.setup.analysis.report.max_share]

    def _run_together(
        self, records: Array, setup: Setup, outcomes: Sequence[Array], null: Null
    ) -> None:
        """The lanes settle all that they can; a data set is scanned alone for the rest."""
        unsettled = list(range(len(records)))
        if setup.search.in_lanes:
            statistics, leaders = find_leaders(
                setup, list(map(self.planter.drawn_channels, outcomes))
            )
            records["statistic"] = statistics
            records["p_value"] = [_p_value(null, each) for each in statistics.tolist()]
            unsettled = np.flatnonzero(records["p_value"] <= self.alpha - TIE).tolist()
            if self.reader is None and breaks_ties_as_reported(setup):
                for index in unsettled:
                    if leader := leaders[index]:
                        self._note_leader(records[index], leader.members)
                return
        for index in unsettled:
            if own := self.setup_for(outcomes[index]):
                candidates = own.runner(self._shares, _ONE_THREAD).observed()
                self._examine(records[index], own, candidates, null)

    def _examine(self, record: np.void, setup: Setup, candidates: Array, null: Null) -> None:
        at_default = candidates[candidates["stop"] == len(self._shares) - 1]
        if not len(at_default):
            return
        own_null = null.as_if_best_were(candidates["statistic"].max())
        (best,) = rank_clusters(setup, at_default, own_null, "none", 1)
        record["statistic"], record["p_value"] = best.statistic, best.p_value
        if not best.is_significant(self.alpha):
            return
        self._note_leader(record, best.region.members)
        if self.reader is not None:
            readings = self.reader.read(setup, candidates, null, self.alpha)
            record["sizes"] = np.array([each.size for each in readings], float)
            record["found"] = [self._truth(record["number"]).count(e.members) for e in readings]

    def _note_leader(self, record: np.void, members: Integers) -> None:
        record["central"] = members[0]
        record["leading"] = self._truth(record["number"]).count(members)


def _p_value(null: Null, statistic: float) -> float:
    """That of a scan of one data set, which may have stopped early. NaN without a cluster."""
    if not statistic:
        return np.nan
    if null.rank(statistic) > (null.test.stopping_count or np.inf):
        null = null.as_if_best_were(statistic)
    return null.p_value(statistic, is_best=True)

"""An analysis bound to its data: all that the engine needs for one round of scanning."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from satpy.analysis import Analysis
from satpy.arrays import Array, Flags, Floats, running_total
from satpy.checks.memory import BYTES_PER_CELL, require_memory
from satpy.defects import Defect, Defects
from satpy.engine.batches import Zoning
from satpy.engine.candidates import FurtherPeriods, Kind
from satpy.engine.problem import Problem, Rules
from satpy.engine.replicates import RandomSource, Source
from satpy.engine.runner import Runner, ThreadRunner, Workers
from satpy.engine.search import Search
from satpy.engine.statistic import CASES, HIGH, LOW
from satpy.errors import InputError
from satpy.inference import Test
from satpy.models.base import DataSet
from satpy.models.bernoulli import Bernoulli
from satpy.models.isotonic import Isotonic
from satpy.models.layout import Layout, Region
from satpy.places.locations import everywhere
from satpy.schedule import Schedule
from satpy.simulated import GivenSource
from satpy.windows.family import Family
from satpy.windows.scattered import MultipleLocations
from satpy.windows.time import Retrospective, SpaceTime, Trends, undated
from satpy.windows.walks import Limits
from satpy.windows.whole_map import WholeMap


def bind(analysis: Analysis, tables: Sequence[pd.DataFrame]) -> "Setup":
    where, time, defects = analysis.where, analysis.time, Defects(analysis.corrected)
    if where is None:
        family: Family = WholeMap(everywhere())
    elif isinstance(where, MultipleLocations):
        family = where.family(analysis.window, defects)
    else:
        locations = where.locate(tables[0] if len(tables) == 1 else pd.concat(tables))
        family = analysis.window.family(locations, where, defects)
    layout = Layout(
        locations=family.locations,
        timeline=undated() if time is None else time.timeline(tables),
        adjust=analysis.adjust,
        defects=defects,
    )
    intervals, places = layout.shape
    needed = BYTES_PER_CELL * len(tables) * intervals * places
    require_memory(needed, f"{places:,} locations in {intervals:,} intervals")
    data_sets = [model.bind(t, layout) for model, t in zip(analysis.models, tables, strict=True)]
    for number, data_set in enumerate(data_sets, 1):
        if not data_set.totals[CASES]:
            which = "The data have" if len(data_sets) == 1 else f"Data set {number} has"
            raise InputError(f"{which} no cases, so there is nothing to scan.")
    simulated = analysis.simulated
    given = None if simulated is None else GivenSource.of(simulated, data_sets[0])
    removed = np.zeros(len(layout.locations), bool)
    return Setup(
        analysis=analysis,
        layout=layout,
        data_sets=data_sets,
        family=family,
        removed=removed,
        tables=tables,
        set_numbers=range(1, len(tables) + 1),
        given_source=given,
    )


@dataclass(frozen=True, kw_only=True, eq=False)
class Setup:
    analysis: Analysis
    layout: Layout
    data_sets: Sequence[DataSet]
    family: Family
    removed: Flags
    """The locations that earlier rounds of an iterative scan took out."""
    given_source: Source | None = None
    """Replicates to use in place of random ones."""
    tables: Sequence[pd.DataFrame] = ()
    """What the data sets were made from."""
    set_numbers: Sequence[int] = ()
    """Of the data sets, from 1. A drilldown may have left some out."""

    @cached_property
    def test(self) -> Test:
        analysis = self.analysis
        fits = analysis.kind in analysis.model.gumbel_fits and not isinstance(analysis.time, Trends)
        if fits and analysis.direction != "high":
            has_direction = analysis.model.has_direction
            fits = not has_direction and not self.layout.defects.repeats(
                Defect.GUMBEL_OFF_FOR_MULTINOMIAL
            )
        return Test(
            replicates=analysis.replicates,
            method=analysis.p_values,
            stop_after=analysis.stop_after,
            gumbel_fits=fits,
            may_stop=analysis.power is None,
        )

    @cached_property
    def schedule(self) -> Schedule:
        return Schedule(self.analysis, self.layout, self.family)

    @cached_property
    def problem(self) -> Problem:
        rules = self.data_sets[0].restricted(
            self.analysis.rules, among_several=len(self.data_sets) > 1
        )
        return Problem(
            data_sets=self.data_sets,
            periods=self.schedule.periods(simulated=False),
            replicate_periods=self.schedule.periods(simulated=True),
            rules=rules,
            replicate_rules=self.data_sets[0].restricted_replicates(self._replicate_rules(rules)),
        )

    def _replicate_rules(self, rules: Rules) -> Rules:
        limited = not np.isnan(rules.risk_limits).all() and self.schedule.has_plain_counts
        if limited and self.layout.defects.repeats(Defect.STRICT_RISK_IN_REPLICATES):
            least, most = np.nextafter(rules.risk_limits, [np.inf, -np.inf])
            return replace(rules, risk_limits=(least, most))
        return rules

    @property
    def source(self) -> Source:
        if self.given_source is not None:
            return self.given_source
        return RandomSource(self.data_sets, self.analysis.seed)

    def require_replicates(self, count: int) -> None:
        """A test that stops early needs fewer, so this is known only once they are run."""
        if isinstance(self.given_source, GivenSource):
            self.given_source.require(count)

    @cached_property
    def _sizes(self) -> tuple[Floats, Floats]:
        """The population at risk and the reference population: by location, and their totals."""
        at_risk, totals = zip(*(each.at_risk for each in self.data_sets), strict=True)
        reference = np.where(
            self.removed, 0.0, self.analysis.window.reference_sizes(self.layout.locations)
        )
        sizes = np.column_stack([np.cumsum(at_risk, axis=0)[-1], reference])
        return sizes, np.array([sum(totals), running_total(reference)])

    def limits(self, shares: Sequence[float | None] = (None,)) -> Limits:
        """`shares` are the rising sizes, in percent, at which to note the best windows."""
        sizes, totals = self._sizes

        def capacity(percent: float | None, total: float) -> float:
            return np.inf if percent is None else percent / 100.0 * total

        scanned, reported = (
            np.array(
                [
                    capacity(each.max_share, totals[0]),
                    capacity(each.max_reference_share, totals[1]),
                    each.max_distance or np.inf,
                ]
            )
            for each in (self.analysis.window, self.analysis.report)
        )
        stops = np.array([capacity(each, totals[0]) for each in shares])
        return self.data_sets[0].limited(Limits(sizes, scanned, reported, stops))

    @cached_property
    def search(self) -> Search:
        return self._search(self.limits())

    def _search(self, limits: Limits) -> Search:
        if self.analysis.window.isotonic:
            return Isotonic(has_controls=isinstance(self.analysis.model, Bernoulli))
        return self.data_sets[0].search(self.data_sets, self.family, limits)

    def zonings(self, shares: Sequence[float | None]) -> list[Zoning]:
        time, limits, zonings = self.analysis.time, self.limits(shares), []
        if self.analysis.kind != "temporal":
            zonings.append(self._zoning(self.family, limits, self.schedule.groups))
        if self.analysis.kind == "temporal" or (
            isinstance(time, SpaceTime) and time.include_temporal
        ):
            unlimited = Limits(
                limits.sizes, np.full(3, np.inf), np.full(3, np.inf), np.full(1, np.inf)
            )
            zonings.append(
                self._zoning(WholeMap(self.layout.locations), unlimited, np.zeros(1, np.int64))
            )
        return zonings

    def _zoning(self, family: Family, limits: Limits, groups: Array) -> Zoning:
        further, repeats = None, self.layout.defects.repeats
        if isinstance(self.analysis.time, Retrospective) and self.analysis.iterate is None:
            further = FurtherPeriods(
                last_end=len(self.layout.timeline) - repeats(Defect.LAST_INTERVAL_SKIPPED),
                last_shapes_only=len(family.shapes) > 1 and repeats(Defect.LAST_SHAPE_ONLY),
                first_found=isinstance(family, WholeMap) and repeats(Defect.FIRST_FOUND_PERIOD),
            )
        return Zoning(
            family=family,
            limits=limits,
            groups=groups,
            removed=self.removed,
            further=further,
            search=self._search(limits),
        )

    def runner(self, shares: Sequence[float | None], workers: Workers) -> Runner:
        if workers.client is not None:
            from satpy.engine.distributed import ClusterRunner

            return ClusterRunner(self.problem, self.zonings(shares), workers)
        return ThreadRunner(self.problem, self.zonings(shares), workers)

    def region(self, window: Array) -> Region:
        members, is_temporal = self.layout.everything.members, window["kind"] == Kind.TEMPORAL
        if not is_temporal:
            members = self.family.members(window, self.limits())
        side = HIGH if window["signed_llr"] > 0 else LOW
        period = int(window["first"]), int(window["end"])
        region = Region(members[~self.removed[members]], *period, side, is_temporal)
        return self.data_sets[0].located(region, self.family, window)

    def without(self, region: Region) -> "Setup | None":
        """The next round of an iterative scan, if enough is left for one."""
        data_sets, removed = [each.without(region) for each in self.data_sets], self.removed.copy()
        if self.analysis.kind != "temporal":
            removed[region.members] = True
            if np.count_nonzero(~removed) < 2:
                return None
        if all(each.is_exhausted for each in data_sets):
            return None
        return replace(self, data_sets=data_sets, removed=removed)

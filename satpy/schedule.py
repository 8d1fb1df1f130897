"""The periods in which each centre is scanned, in the data and in the replicates."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from satpy.analysis import Analysis
from satpy.arrays import Integers
from satpy.defects import Defect
from satpy.errors import InputError
from satpy.models.batched import Batched
from satpy.models.layout import Layout
from satpy.windows.family import Family
from satpy.windows.periods import Periods, Reach, periods_within, whole_period
from satpy.windows.time import Retrospective, SpaceTime, Time

_MOST_PERIODS = 200_000_000  # they would take tens of gigabytes


class PeriodsError(InputError):
    """The limits on a cluster's dates and length leave nothing to scan, or too much."""


@dataclass(frozen=True, eq=False)
class Schedule:
    analysis: Analysis
    layout: Layout
    family: Family

    @property
    def has_plain_counts(self) -> bool:
        """Whether SaTScan scans the replicates by its shortcut for one count and its expectation,
        whose rules differ slightly from those for the data."""
        analysis = self.analysis
        return (
            analysis.model.has_risk
            and len(analysis.models) == 1
            and analysis.adjust.time != "stratified"
            and not isinstance(analysis.model, Batched)
        )

    @cached_property
    def _focal(self) -> tuple[list[Reach], Integers]:
        """The distinct reaches of centres with dates of their own, and each centre's group."""
        time = self.analysis.time
        reaches: dict[Reach, int] = {}
        groups = np.zeros(self.family.centre_count, np.int64)
        if self.family.focal_dates is None:
            return [], groups
        if not isinstance(time, Retrospective):
            raise InputError(
                "Centres with dates of their own need a retrospective space-time scan."
            )
        for centre in np.flatnonzero(~pd.isna(self.family.focal_dates).all(axis=1)):
            dates = self.family.focal_dates[centre]
            reach = time.reach_of(self.layout.timeline, dates[:2], dates[2:])
            groups[centre] = reaches.setdefault(reach, len(reaches) + 1)
        return list(reaches), groups

    @property
    def groups(self) -> Integers:
        return self._focal[1]

    def periods(self, *, simulated: bool) -> Periods:
        time, timeline, focal = self.analysis.time, self.layout.timeline, self._focal[0]
        if not isinstance(time, Time):
            return whole_period()
        usual, (shortest, longest) = (
            time.reach(timeline, simulated=simulated),
            time.lengths(timeline),
        )
        reaches = [usual, *focal]
        ends = usual.latest_end - usual.earliest_end + 1
        if ends * (min(np.max(longest), len(timeline)) - shortest + 1) > _MOST_PERIODS:
            raise PeriodsError(
                f"{len(timeline):,} intervals make too many periods of time to scan; "
                "aggregate time more coarsely, or lower the maximum length."
            )
        flexible = usual.latest_first < len(timeline) and isinstance(time, Retrospective)
        if (flexible or focal) and self.layout.defects.repeats(Defect.FLEXIBLE_START):
            reaches[1:] = [each._replace(latest_first=each.latest_first + 1) for each in focal]
            reaches = [self._as_satscan(each, int(np.max(longest)), simulated) for each in reaches]
        periods = periods_within(reaches, shortest, longest)
        if not simulated and not len(periods.spans):
            raise PeriodsError(
                "No period of time fits the minimum and maximum lengths and the ranges of dates; "
                "widen them, or aggregate time more finely."
            )
        if simulated and isinstance(self.analysis.model, Batched):
            periods = periods.cut_at(self.layout.strata)
        if isinstance(time, SpaceTime) and time.include_spatial:
            first_end = len(timeline) if isinstance(time, Retrospective) else usual.earliest_end
            return periods.with_all_time(range(first_end, len(timeline) + 1))
        return periods

    def _as_satscan(self, reach: Reach, longest: int, simulated: bool) -> Reach:
        """The data miss the longest period from the last start; most replicates miss that start."""
        if simulated and self.analysis.adjust.time != "stratified":
            return reach._replace(latest_first=reach.latest_first - 1)
        return reach._replace(latest_end=min(reach.latest_end, reach.latest_first - 1 + longest))

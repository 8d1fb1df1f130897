"""How a scan treats time: not at all, looking back, looking at the present, or by season."""

import math
from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any, ClassVar

import numpy as np
import pandas as pd

from satpy.arrays import Integers
from satpy.checks import columns
from satpy.errors import InputError
from satpy.windows.periods import Reach
from satpy.windows.timeline import (
    DAYS_IN_YEAR,
    UNITS,
    Seasons,
    Timeline,
    TrendLine,
    Unit,
    day_of,
    days_of,
    length_in_units,
    to_date,
    to_day,
)

_USUAL_SHARE = 50
_RUNS_PER_YEAR = {"week": 52.0, "month": 12.0, "quarter": 4.0, "year": 1.0}


@dataclass(frozen=True)
class Period:
    """The study period of a purely spatial scan: two dates, or two whole numbers.

    It gives annual rates, and the time over which a population is averaged.
    """

    start: Any
    end: Any

    def timeline(self, data: Sequence[pd.DataFrame]) -> Timeline:
        generic = isinstance(self.start, int | np.integer)
        start, end = (day_of(n, getattr(self, n), generic=generic) for n in ("start", "end"))
        _check_order(start, end)
        return Timeline(start=start, end=end, unit="generic" if generic else "day")


def _check_order(start: int, end: int) -> None:
    if end < start:
        raise InputError("The study period ends before it starts; swap start and end.")


@dataclass(frozen=True)
class Time:
    """What the scans over time have in common.

    `column` holds the dates. The study period, `start` to `end`, is by default the whole units
    that the data cover. It is cut into intervals of `step` units. A cluster lasts from
    `min_length` to `max_length` units, or else to `max_share` percent of the study period;
    by default, to half of it.
    """

    column: str
    _: KW_ONLY
    start: Any = None
    end: Any = None
    unit: Unit = "day"
    step: int = 1
    min_length: int = 1
    max_length: float | None = None
    max_share: float | None = None

    _timeline_type: ClassVar[type[Timeline]] = Timeline

    def __post_init__(self) -> None:
        columns.check_choice("unit", self.unit, UNITS)
        columns.check_range("step", self.step, 1, whole=True)
        columns.check_range("min_length", self.min_length, 1, whole=True)
        columns.check_range("max_length", self.max_length, 0)
        columns.check_range("max_share", self.max_share, 0, 100)
        if self.max_length is not None and self.max_share is not None:
            raise InputError("Give either max_length or max_share as the longest a cluster lasts.")

    def timeline(self, data: Sequence[pd.DataFrame]) -> Timeline:
        start, end = (self._bound(name, data) for name in ("start", "end"))
        _check_order(start, end)
        timeline = self._timeline_type(
            start=start, end=end, unit=self.unit, step=self.step, column=self.column
        )
        if len(timeline) < 2:
            raise InputError(
                f"The study period holds fewer than two intervals of {self.step} {self.unit}(s); "
                "lengthen it, or aggregate time more finely."
            )
        return timeline

    def _day(self, name: str, value: Any) -> int:
        return day_of(name, value, generic=self.unit == "generic")

    def _bound(self, name: str, data: Sequence[pd.DataFrame]) -> int:
        if getattr(self, name) is not None:
            return self._day(name, getattr(self, name))
        generic = self.unit == "generic"
        days = np.concatenate(
            [days_of(columns.column(t, self.column), generic=generic) for t in data]
        )
        if not days.size:
            raise InputError("The data have no rows.")
        day = int(days.min() if name == "start" else days.max())
        if self.unit in ("day", "generic"):
            return day
        whole = pd.Period(to_date(day), "M" if self.unit == "month" else "Y")
        return to_day((whole.start_time if name == "start" else whole.end_time).date())

    def _most_units(self, timeline: Timeline, intervals: int | None = None) -> float:
        return self.max_length or timeline.units_in(self.max_share or _USUAL_SHARE, intervals)

    def _longest(self, timeline: Timeline, intervals: int | None = None) -> int:
        return math.floor(self._most_units(timeline, intervals) / self.step)

    def reach_of(self, timeline: Timeline, starts: Sequence[Any], ends: Sequence[Any]) -> Reach:
        """The reach of periods that start and end within these two ranges of dates."""
        days = np.array([self._day("A range's date", each) for each in (*starts, *ends)])
        if len(days) != 4 or days.min() < timeline.start or days.max() > timeline.end:
            raise InputError("starts and ends must each be two dates within the study period.")
        first, last_first, last, last_last = map(int, timeline.intervals_of(days))
        return Reach(first, last_first, last + 1, last_last + 1)

    def reach(self, timeline: Timeline, *, simulated: bool) -> Reach:
        """Where periods may begin and end, in the data or in the replicates."""
        raise NotImplementedError

    def lengths(self, timeline: Timeline) -> tuple[int, int | Integers]:
        """The fewest and the most intervals in a period; the most may depend on its end."""
        return math.ceil(self.min_length / self.step), self._longest(timeline)


@dataclass(frozen=True, kw_only=True)
class SpaceTime(Time):
    include_spatial: bool = False
    """Also try windows that cover the whole study period."""
    include_temporal: bool = False
    """Also try windows that cover the whole map."""


@dataclass(frozen=True, kw_only=True)
class Retrospective(SpaceTime):
    """Look for clusters at any time in the study period. Options are as in `Time`."""

    ongoing_only: bool = False
    """Only clusters that last until the end."""
    starts: tuple[Any, Any] | None = None
    """The earliest and latest date on which a cluster may start."""
    ends: tuple[Any, Any] | None = None

    def reach(self, timeline: Timeline, *, simulated: bool) -> Reach:
        count = len(timeline)
        if not (self.starts or self.ends):
            return Reach(0, count, count if self.ongoing_only else 1, count)
        if self.ongoing_only:
            raise InputError("Give either ongoing_only, or starts and ends.")
        anytime = timeline.dates_of(0, count)
        return self.reach_of(timeline, self.starts or anytime, self.ends or anytime)


@dataclass(frozen=True, kw_only=True)
class Prospective(SpaceTime):
    """Look for clusters that last until the end of the study period. Options are as in `Time`."""

    every: tuple[int, str] | None = None
    """How often the scan is run, such as (2, "week"), for recurrence intervals. The units are
    day, week, month, quarter and year. By default, once an interval."""
    since: Any = None
    """Adjust the p-values for all the scans that were run since this date."""

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.every is not None:
            if not isinstance(self.every, tuple | list) or len(self.every) != 2:
                raise InputError(f'every is {self.every!r}; use a pair such as (2, "week").')
            columns.check_range("every", self.every[0], 1, whole=True)
            columns.check_choice("The unit of every", self.every[1], ["day", *_RUNS_PER_YEAR])

    def _first_end(self, timeline: Timeline) -> int:
        if self.since is None:
            return len(timeline)
        day = self._day("since", self.since)
        if not timeline.start <= day <= timeline.end:
            raise InputError(f"since is {self.since!r}; use a date within the study period.")
        return int(timeline.intervals_of(np.array(day))) + 1

    def reach(self, timeline: Timeline, *, simulated: bool) -> Reach:
        count = len(timeline)
        return Reach(0, count, self._first_end(timeline) if simulated else count, count)

    def lengths(self, timeline: Timeline) -> tuple[int, int | Integers]:
        shortest, longest = super().lengths(timeline)
        by_end = np.full(len(timeline) + 1, longest)
        for end in range(self._first_end(timeline), len(timeline)):
            by_end[end] = self._longest(timeline, end)
        return shortest, by_end

    def recurrence(self, timeline: Timeline, p_value: float, floor: float) -> tuple[float, float]:
        """How often chance alone gives such a cluster, in years and in days.

        Both are in generic units if time is generic. `floor` is the smallest p-value there is.
        """
        scans = len(timeline) - self._first_end(timeline) + 1
        each_scan = max(1.0 - (1.0 - p_value) ** (1.0 / scans), floor)
        count, unit = (
            (self.step, self.unit) if timeline.generic else self.every or (self.step, self.unit)
        )
        runs = count / each_scan
        if unit == "generic":
            return max(runs, 1.0), max(runs, 1.0)
        if unit == "day":
            return runs / DAYS_IN_YEAR, max(runs, 1.0)
        years = runs / _RUNS_PER_YEAR[unit]
        return years, max(years * DAYS_IN_YEAR, 1.0)


@dataclass(frozen=True, kw_only=True)
class Seasonal(Time):
    """Look for a time of year, which may run over the new year. Options are as in `Time`."""

    _timeline_type = Seasons

    def __post_init__(self) -> None:
        super().__post_init__()
        columns.check_choice("The unit of a seasonal scan", self.unit, ("day", "month", "generic"))

    def reach(self, timeline: Timeline, *, simulated: bool) -> Reach:
        return Reach(0, len(timeline) - 1, 1, 2 * len(timeline))

    def lengths(self, timeline: Timeline) -> tuple[int, int | Integers]:
        longest = math.floor(self._most_units(timeline))
        return max(self.min_length, self.step), min(longest, len(timeline) - 1)


@dataclass(frozen=True)
class Trends:
    """Look for places whose trend over time differs from that elsewhere.

    A "high" cluster rises faster, or falls more slowly. The trend is log-linear, or else
    log-`quadratic`. The other options are as in `Time`.
    """

    column: str
    _: KW_ONLY
    start: Any = None
    end: Any = None
    unit: Unit = "day"
    step: int = 1
    quadratic: bool = False

    def timeline(self, data: Sequence[pd.DataFrame]) -> Timeline:
        time = Time(self.column, start=self.start, end=self.end, unit=self.unit, step=self.step)
        fine = time.timeline(data)
        if length_in_units(fine.start, fine.end + 1, self.unit) % self.step:
            raise InputError(
                "Trends need intervals of one length; choose start and end so that the study "
                f"period is a whole number of steps of {self.step} {self.unit}(s)."
            )
        return TrendLine(
            start=fine.start,
            end=fine.end,
            unit=self.unit,
            column=self.column,
            unfolded=fine,
            quadratic=self.quadratic,
        )


def undated() -> Timeline:
    return Timeline(start=0, end=364, is_dated=False)

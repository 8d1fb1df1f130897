"""The study period, cut into intervals.

A *day* is a whole number: days since 1970-01-01, or the number itself in generic time.
"""

import calendar
import math
import re
from dataclasses import dataclass
from datetime import date, datetime
from functools import cached_property
from typing import Any, Literal

import numpy as np
import pandas as pd

from satpy.arrays import Integers
from satpy.checks import columns
from satpy.errors import InputError

Unit = Literal["day", "month", "year", "generic"]
UNITS = ("day", "month", "year", "generic")
DAYS_IN_YEAR = 365.25
PER_YEAR = {"day": DAYS_IN_YEAR, "month": 12.0, "year": 1.0, "generic": 1.0}

_EPOCH = date(1970, 1, 1).toordinal()
_OFFSET = re.compile(r"([T ][\d:.]+) ?(?:Z|[+-]\d\d(?::?\d\d)?)$")
_SEASON_YEAR = 2001  # any year that is not a leap year


def to_date(day: int) -> date:
    return date.fromordinal(int(day) + _EPOCH)


def to_day(when: date) -> int:
    return when.toordinal() - _EPOCH


def weekdays(days: Integers) -> Integers:
    """Sunday is 0."""
    return (days + 4) % 7


def days_of(values: pd.Series, *, generic: bool) -> Integers:
    """Dates, timestamps, periods or ISO strings as days. A timestamp keeps its local date."""
    if generic:
        numbers = columns.numbers(values.to_frame("time"), "time")
        columns.reject(values, numbers % 1 != 0, "is not a whole number, as generic time must be")
        return numbers.astype(np.int64)
    if values.dtype.kind in "iufb":
        complaint = 'is a number, not a date; convert it, or use unit="generic"'
        columns.reject(values, np.ones(len(values), bool), complaint)
    if isinstance(values.dtype, pd.PeriodDtype):
        values = values.dt.start_time
    if values.dtype.kind == "M":
        stamps = values
    else:  # offsets may differ from row to row, as they do across daylight saving time
        codes, distinct = pd.factorize(values, use_na_sentinel=False)
        local = pd.Series([_without_offset(each) for each in distinct], dtype=object)
        stamps = pd.to_datetime(local, errors="coerce", format="ISO8601").take(codes)
    columns.reject(values, stamps.isna().to_numpy(), "is not a date such as 2024-12-31")
    return stamps.dt.tz_localize(None).to_numpy().astype("datetime64[D]").astype(np.int64)


def _without_offset(value: Any) -> Any:
    if isinstance(value, str):
        return _OFFSET.sub(r"\1", value)
    return value.replace(tzinfo=None) if isinstance(value, datetime) else value


def day_of(name: str, value: Any, *, generic: bool) -> int:
    """The same for one option."""
    try:
        return int(days_of(pd.Series([value]), generic=generic)[0])
    except InputError:
        wanted = "a whole number" if generic else "a date such as '2024-12-31'"
        raise InputError(f"{name} is {value!r}; use {wanted}.") from None


def _steps_back(day: int, unit: Unit, steps: int) -> int:
    """A month keeps the day's number; where that does not exist, the next month begins."""
    if unit in ("day", "generic"):
        return day - steps
    when = to_date(day)
    is_last = when.day == calendar.monthrange(when.year, when.month)[1]
    number = 31 if is_last and (when.month, when.day) != (2, 29) else when.day
    year, month = divmod(
        when.year * 12 + when.month - 1 - steps * (12 if unit == "year" else 1), 12
    )
    first = to_day(date(year, month + 1, 1))
    return first + min(number - 1, calendar.monthrange(year, month + 1)[1]) if steps else day


def _edges_back(start: int, after: int, unit: Unit, step: int) -> list[int]:
    """Edges from `after` back to the first that is not later than `start`."""
    edges = [after]
    while edges[-1] > start:
        edges.append(_steps_back(after, unit, step * len(edges)))
    return edges


def length_in_units(start: int, after: int, unit: Unit) -> float:
    edges = _edges_back(start, after, unit, 1)
    if edges[-1] == start:
        return len(edges) - 1
    when = to_date(start)
    in_month = calendar.monthrange(when.year, when.month)[1]
    whole = 365 + calendar.isleap(when.year) if unit == "year" else in_month
    return len(edges) - 1 - (start - edges[-1]) / whole


@dataclass(frozen=True, kw_only=True, eq=False)
class Timeline:
    """Intervals are cut backwards from the end; what is left over joins the first."""

    start: int
    end: int
    unit: Unit = "day"
    step: int | None = None
    """The units in an interval; None for a single interval."""
    column: str | None = None
    is_dated: bool = True
    """False where no study period was given, and one stands in."""

    @property
    def generic(self) -> bool:
        return self.unit == "generic"

    @property
    def years(self) -> float:
        return (self.end + 1 - self.start) / 365.2425

    @cached_property
    def edges(self) -> Integers:
        """Each interval's first day, then the day after the last."""
        if self.step is None:
            return np.array([self.start, self.end + 1])
        edges = _edges_back(self.start, self.end + 1, self.unit, self.step)
        kept = edges[:-1] if edges[-1] == self.start else edges[:-2]
        return np.array([self.start, *kept[::-1]])

    def __len__(self) -> int:
        return len(self.edges) - 1

    def days_in(self, table: pd.DataFrame) -> Integers:
        if self.column is None:
            return np.full(len(table), self.start)
        values = columns.column(table, self.column)
        days = days_of(values, generic=self.generic)
        period = f"{self.label(self.start)} to {self.label(self.end)}"
        outside = (days < self.start) | (days > self.end)
        columns.reject(values, outside, f"is outside the study period, {period}")
        return days

    def intervals_of(self, days: Integers) -> Integers:
        return np.searchsorted(self.edges, days, side="right") - 1

    def label(self, day: int) -> date | int:
        return int(day) if self.generic else to_date(day)

    def dates_of(self, first: int, end: int) -> tuple[date | int, date | int]:
        """The first and last days of the intervals from `first` to before `end`."""
        return self.label(self.edges[first]), self.label(self.edges[end] - 1)

    def units_in(self, percent: float, intervals: int | None = None) -> int:
        """A percentage of the study period, or of its first intervals, in whole units."""
        after = self.edges[-1 if intervals is None else intervals]
        return math.floor(length_in_units(self.edges[0], after, self.unit) * percent / 100.0)


@dataclass(frozen=True, kw_only=True, eq=False)
class Seasons(Timeline):
    """All years laid over one another: 365 days, 12 months, or generic time as it is."""

    @cached_property
    def unfolded(self) -> Timeline:
        return Timeline(start=self.start, end=self.end, unit=self.unit, step=1, column=self.column)

    @cached_property
    def edges(self) -> Integers:
        if self.generic:
            return self.unfolded.edges
        first, last = date(_SEASON_YEAR, 1, 1), date(_SEASON_YEAR, 12, 31)
        return Timeline(start=to_day(first), end=to_day(last), unit=self.unit, step=1).edges

    def intervals_of(self, days: Integers) -> Integers:
        """With a step of 3 or more, each block's data move to its middle."""
        position = days - self.start
        if not self.generic:
            stamps = pd.DatetimeIndex(days.astype("datetime64[D]"))
            past_leap_day = stamps.is_leap_year & (stamps.day_of_year >= 60)
            in_days = stamps.day_of_year.to_numpy() - 1 - past_leap_day
            position = stamps.month.to_numpy() - 1 if self.unit == "month" else in_days
        if self.step is None or self.step < 3:
            return position.astype(np.int64)
        block_last = len(self) - 1 - (len(self) - 1 - position) // self.step * self.step
        block_first = np.maximum(block_last - self.step + 1, 0)
        return ((block_first + block_last) // 2).astype(np.int64)

    def dates_of(self, first: int, end: int) -> tuple[date | int, date | int]:
        return super().dates_of(first, end - len(self) if end > len(self) else end)


@dataclass(frozen=True, kw_only=True, eq=False)
class TrendLine(Timeline):
    """One interval for the windows, over the finer intervals in which trends are fitted."""

    unfolded: Timeline
    quadratic: bool

"""Dates as SaTScan, R and Excel spell them. A day is a number of days since 1970-01-01."""

import re
from calendar import monthrange
from dataclasses import dataclass
from datetime import date

from compat.parameters.choices import TimeUnit
from compat.parameters.dates import as_date
from compat.sources.numbers import read_number

UNSPECIFIED = "unspecified"

_EPOCH = as_date(0)
_YEARS = range(1753, 10_000)
_SPREADSHEET_SERIALS = range(10_000, 80_000)
_MAX_GENERIC = 3_000_000
_MONTH_NAMES = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
_TIME_OF_DAY = re.compile(
    r"(?<=\d)(?:T|,? +)\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)?(?: ?[AP]M)?"
    r"(?: ?(?:[A-Z]{1,5}|[+-]\d\d(?::?\d\d)?))?$",
    re.IGNORECASE,
)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? +")
_NUMERIC = re.compile(r"(\d{1,4})(?:(?:[-/.*]|\. )(\d{1,4})(?:(?:[-/.*]|\. )(\d{1,4})\.?)?)?")
_COMPACT = re.compile(r"(\d{4})(\d\d)(\d\d)?")
_NAMED = (
    re.compile(r"(?P<day>\d\d?)[-/. ]*(?P<month>[a-z]+)[-/., ]*(?P<year>\d{4}|\d\d)"),
    re.compile(r"(?P<month>[a-z]+)[-/. ]*(?:(?P<day>\d\d?)[-/., ]+)?(?P<year>\d{4}|\d\d)"),
    re.compile(r"(?P<year>\d{4})[-/. ]*(?P<month>[a-z]+)(?:[-/. ]*(?P<day>\d\d?))?"),
)


class DateError(ValueError):
    """Its text completes the sentence "the date X ..."."""


@dataclass(frozen=True)
class Spelling:
    """The numbers in a date's text, taken month first if the year comes last."""

    year: int
    month: int | None = None
    day: int | None = None
    reversible: bool = False
    """Whether only convention says which is the day and which the month."""
    rotatable: bool = False
    """Whether only convention says that the year comes first: no number has over two digits."""

    def rotated(self) -> "Spelling":
        """As month/day/year."""
        return Spelling(self.day or 0, self.year, self.month) if self.rotatable else self

    def reversed(self) -> "Spelling":
        return Spelling(self.year, self.day, self.month) if self.reversible else self


@dataclass(frozen=True)
class Span:
    """The days that a date covers."""

    first: int
    last: int
    unit: TimeUnit

    @property
    def census_day(self) -> int:
        """Where a population stands: on 1 July of a year, and on the 15th of a month."""
        if self.unit is TimeUnit.YEAR:
            return _day(as_date(self.first).replace(month=7))
        return self.first + 14 if self.unit is TimeUnit.MONTH else self.first


def spell(text: str) -> Spelling | None:
    """Take a date apart, leaving out any weekday and time of day. None if it is not a date."""
    text = _WEEKDAY.sub("", (_TIME_OF_DAY.sub("", text) if ":" in text else text).lower())
    if (number := read_number(text)).is_integer() and int(number) in _YEARS:  # such as 2020.0
        return Spelling(int(number))
    if match := _COMPACT.fullmatch(text) or _NUMERIC.fullmatch(text):
        parts = [int(part) for part in match.groups() if part is not None]
        if parts[-1] > 999 and len(parts) == 3:
            return Spelling(parts[2], parts[0], parts[1], reversible=True)
        if parts[-1] > 999:
            parts.reverse()
        month, day = [*parts[1:], None, None][:2]
        rotatable = len(match[1]) <= 2 and len(match[3] or "") == 2
        return Spelling(parts[0], month, day, rotatable=rotatable)
    return _spell_named(text)


def _spell_named(text: str) -> Spelling | None:
    for pattern in _NAMED:
        if (match := pattern.fullmatch(text)) and len(match["month"]) >= 3:
            for month, name in enumerate(_MONTH_NAMES, start=1):
                if name.startswith(match["month"]):
                    day = int(match["day"]) if match["day"] else None
                    return Spelling(int(match["year"]), month, day)
    return None


def calendar_span(text: str, spelling: Spelling | None, period: tuple[int, int]) -> Span:
    """The days of a date. `period` settles the century of a two-digit year."""
    if spelling is None:
        if (number := read_number(text)).is_integer() and int(number) in _SPREADSHEET_SERIALS:
            raise DateError("looks like a spreadsheet's day number. Format the cells as dates.")
        raise DateError("cannot be read. Write it as year/month/day, year/month or year.")
    year, month, day = _full_year(spelling.year, period), spelling.month, spelling.day
    if year not in _YEARS:
        raise DateError(f"is not within the years {_YEARS[0]} to {_YEARS[-1]}.")
    try:
        if month is None:
            return Span(_day(date(year, 1, 1)), _day(date(year, 12, 31)), TimeUnit.YEAR)
        first = _day(date(year, month, 1 if day is None else day))
    except ValueError:
        raise DateError(_why_impossible(spelling)) from None
    if day is None:
        return Span(first, first + monthrange(year, month)[1] - 1, TimeUnit.MONTH)
    return Span(first, first, TimeUnit.DAY)


def generic_span(text: str) -> Span:
    number = read_number(text)
    if not number.is_integer() or abs(number) > _MAX_GENERIC:
        raise DateError(
            f"is not a whole number between -{_MAX_GENERIC:,} and {_MAX_GENERIC:,}, "
            "as generic time needs. Correct it, or change PrecisionCaseTimes."
        )
    return Span(int(number), int(number), TimeUnit.GENERIC)


def _day(when: date) -> int:
    return (when - _EPOCH).days


def _full_year(year: int, period: tuple[int, int]) -> int:
    if year > 99:
        return year
    start, end = (as_date(day).year for day in period)
    if end - start >= 100:
        raise DateError("could lie in either century of the study period. Use four-digit years.")
    candidates = (start // 100 * 100 + year, end // 100 * 100 + year)
    return min(candidates, key=lambda candidate: abs(2 * candidate - start - end))


def _why_impossible(spelling: Spelling) -> str:
    if spelling.year <= 99:
        return "does not exist (two-digit years are read first). Write it as year/month/day."
    if spelling.reversible:
        return (
            "does not exist when read month first, and the file's other dates do not show that "
            "the day comes first. Write dates as year/month/day."
        )
    return "does not exist in the calendar. Correct it."

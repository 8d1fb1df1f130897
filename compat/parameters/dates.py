"""The dates of a parameter file, as days since 1970-01-01."""

import calendar
import re
from datetime import date, timedelta

from compat.parameters.choices import TimeUnit

_EPOCH = date(1970, 1, 1)
_YEARS = range(1400, 9999)
_TIME_OF_DAY = re.compile(r"[ T]\d\d?:\d\d(:\d\d(\.\d+)?)? ?(Z|UTC|AM|PM)?$", re.IGNORECASE)
_YEAR_FIRST = re.compile(r"(\d{4})(?:[-/.](\d\d?)(?:[-/.](\d\d?))?)?|(\d{4})(\d\d)(\d\d)")
_YEAR_LAST = re.compile(r"(\d\d?)[-/.](\d\d?)[-/.](\d{4})")


def as_date(day: int) -> date:
    return _EPOCH + timedelta(days=day)


def format_date(day: int, *, generic: bool) -> str:
    if generic:
        return str(day)
    when = as_date(day)
    return f"{when.year}/{when.month}/{when.day}"


def parse_date(text: str, *, last: bool) -> int:
    """Read a date. A year or month stands for its first day, or for its `last`."""
    year, month, day = _parts(_TIME_OF_DAY.sub("", text))
    if month is None:
        month = 12 if last else 1
    if year not in _YEARS or not 1 <= month <= 12:
        raise ValueError("there is no such date. Write it as year/month/day.")
    days_in_month = calendar.monthrange(year, month)[1]
    if day is None:
        day = days_in_month if last else 1
    if not 1 <= day <= days_in_month:
        raise ValueError(f"that month has days 1 to {days_in_month}. Correct the day.")
    return (date(year, month, day) - _EPOCH).days


def _parts(text: str) -> tuple[int, int | None, int | None]:
    if match := _YEAR_FIRST.fullmatch(text):
        year, *rest = (int(part) for part in match.groups() if part)
        return year, rest[0] if rest else None, rest[1] if rest[1:] else None
    if match := _YEAR_LAST.fullmatch(text):
        first, second, year = map(int, match.groups())
        if first != second and max(first, second) <= 12:
            raise ValueError("day and month could be either way round. Write year/month/day.")
        return year, min(first, second), max(first, second)
    raise ValueError("this is not a date. Write it as year/month/day, such as 2020/12/31.")


def count_units(start: int, end: int, unit: TimeUnit) -> tuple[int, bool]:
    """The whole units in a period, and whether a part of one is left over."""
    if unit not in (TimeUnit.YEAR, TimeUnit.MONTH):
        return end - start + 1, False
    first, after = as_date(start), as_date(end + 1)
    months = 12 * (after.year - first.year) + after.month - first.month - (after.day < first.day)
    whole, spare_months = divmod(months, 12 if unit is TimeUnit.YEAR else 1)
    return whole, spare_months > 0 or after.day != first.day

"""Numbers and dates as SaTScan prints them."""

import math
from datetime import date
from typing import Any

_SCALES = (
    "",
    "thousand",
    "million",
    "billion",
    "trillion",
    "quadrillion",
    "quintillion",
    "sextillion",
)


def rounded(value: float, digits: int = 2) -> str:
    """That many decimals; below 1, that many significant digits, counted before rounding."""
    if math.isinf(value):
        return "infinity"
    if value == 0:
        return "0"
    if abs(value) < 1:
        digits += math.ceil(-math.log10(abs(value))) - 1
    return f"{value:.{digits}f}"


def count(value: float) -> str:
    """Only counts from the Python API can be fractional."""
    return rounded(value) if value % 1 else f"{value:.0f}"


def population(value: float) -> str:
    return f"{value:g}" if value < 0.5 else f"{value:.1f}" if value < 1 else f"{value:.0f}"


def in_words(value: float) -> str:
    """1234.5, but 12.3 thousand."""
    digits = math.floor(math.log10(value)) + 1
    scale = 0 if digits <= 4 else (digits - 1) // 3
    scaled = value / 1000**scale
    return f"{scaled:.{1 if scaled % 1 else 0}f} {_SCALES[scale]}".strip()


def day(value: Any, *, unit: str = "day", with_year: bool = True) -> str:
    """A date as far as its `unit`, or a generic time."""
    if not isinstance(value, date):
        return str(int(value))
    parts = [value.year, value.month, value.day][: {"year": 1, "month": 2}.get(unit, 3)]
    return "/".join(map(str, parts if with_year else parts[1:]))

"""Numbers as people and programs spell them."""

import math
import re
from dataclasses import dataclass

import numpy as np

from compat.sources.table import Floats, Mask

_PLAIN_CHARACTERS = re.compile(r"[0-9eE+.-]*")
_GROUP_MARKS = " \xa0\u2009\u202f'\u2019"
_POINT_GROUPED = re.compile(r"[1-9]\d{0,2}\.\d{3}")


def _spelling(decimal: str, group: str) -> re.Pattern[str]:
    grouped = rf"[1-9]\d{{0,2}}([{group}{_GROUP_MARKS}])\d{{3}}(?:\1\d{{3}})*"
    digits = rf"(?:{grouped}|\d+)(?:[{decimal}]\d*)?|[{decimal}]\d+"
    return re.compile(rf"[+\u2212-]?(?:{digits})(?:[eE][+-]?\d+)?")


_SPELLINGS = {".": _spelling(".", ","), ",": _spelling(",", ".")}


@dataclass(frozen=True)
class Numbers:
    """The values of some texts: NaN for what is not a finite number."""

    values: Floats
    ambiguous: Mask
    """A mark in the text may be a decimal or a thousands mark, and nothing settles which."""
    guessed: Mask
    """It could be either, and was taken for the likelier."""


def is_number(text: str) -> bool:
    return any(spelling.fullmatch(text) for spelling in _SPELLINGS.values())


def read_number(text: str, decimal: str = ".") -> float:
    """A number that has the given decimal mark, or NaN."""
    match = _SPELLINGS[decimal].fullmatch(text)
    if match is None:
        return math.nan
    digits = text.replace(match[1], "") if match[1] else text
    value = float(digits.replace(decimal, ".").replace("\u2212", "-"))
    return value if math.isfinite(value) else math.nan


def read_numbers(
    texts: list[str], *, separator: str, people: bool, whole: bool, small: bool = False
) -> Numbers:
    """Read a column's distinct texts.

    Whether 1,234 and 1.234 are small or large is settled by the column's other numbers, and
    failing that by the file's separator and by whether the column counts `people`. A `small`
    number, such as a latitude, has no thousands.
    """
    points_look_grouped = people and bool(separator) and _mixes_points(texts)
    point_may_group = (people and separator == ";") or (whole and points_look_grouped)
    nowhere = np.zeros(len(texts), dtype=np.bool_)
    if not (point_may_group or points_look_grouped) and (plain := _read_plain(texts)) is not None:
        return Numbers(plain, nowhere, nowhere)

    by_point = np.array([read_number(text, ".") for text in texts], dtype=np.float64)
    by_comma = np.array([read_number(text, ",") for text in texts], dtype=np.float64)
    only_point = np.isnan(by_comma) & ~np.isnan(by_point)
    only_comma = np.isnan(by_point) & ~np.isnan(by_comma)
    # A text that reads both ways is the smaller number when its mark is the decimal one.
    has_point, has_comma = abs(by_point) < abs(by_comma), abs(by_comma) < abs(by_point)
    values = np.where(only_comma, by_comma, by_point)

    if small:
        return Numbers(np.where(has_comma, by_comma, values), nowhere, nowhere)
    if only_point.any() and only_comma.any():
        return Numbers(values, has_point | has_comma, nowhere)
    if only_point.any():
        return Numbers(values, nowhere, has_comma)
    if only_comma.any() or (separator == ";" and not people and not has_point.any()):
        return Numbers(by_comma, nowhere, has_point)
    doubtful_points = has_point & (point_may_group or has_comma.any())
    if people and separator == ",":
        return Numbers(values, doubtful_points, has_comma | (has_point & points_look_grouped))
    return Numbers(values, doubtful_points | has_comma, has_point & points_look_grouped)


def _read_plain(texts: list[str]) -> Floats | None:
    """The quick way, for a column that is spelt throughout as programs do."""
    if not _PLAIN_CHARACTERS.fullmatch("".join(texts)):
        return None
    try:
        values = np.array(texts, dtype=np.float64)
    except ValueError:
        return None
    return np.where(np.isfinite(values), values, np.nan)


def _mixes_points(texts: list[str]) -> bool:
    """Whether 2.000 stands beside 950, where it is unlikely to mean two."""
    return any(map(_POINT_GROUPED.fullmatch, texts)) and any(map(str.isdigit, texts))

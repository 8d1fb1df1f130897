"""Values to and from their text. A reader raises ValueError with the cause and the remedy."""

import math
import re
from collections.abc import Callable
from enum import IntEnum
from pathlib import Path
from typing import Any, TypeVar

from compat.parameters.choices import label
from compat.parameters.dates import format_date, parse_date
from compat.parameters.keys import Date, DateRange, EndDate
from compat.parameters.settings import TYPES, Settings
from compat.parameters.source import Source

Choice = TypeVar("Choice", bound=IntEnum)

_SWITCH = dict.fromkeys(("y", "yes", "true", "t", "on", "1"), True) | dict.fromkeys(
    ("n", "no", "false", "f", "off", "0"), False
)
_COMMENT = re.compile(r"(?<=\s)(;(?!\s*\d)|#).*|//.*")
_NUMBER = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?", re.IGNORECASE | re.ASCII)
_WORDS_AFTER = re.compile(r"(?<=\d)(\s?%|\s\D+)$")
_GROUPED = re.compile(r"[1-9]\d{0,2}([, '\u00a0\u202f]\d{3})+")
_LARGEST = 2**53
_GENERIC_DATES = range(-200_000, 2_900_000)


def unquote(text: str) -> str:
    for opening, closing in ('""', "''", "\u201c\u201d"):
        if len(text) > 1 and text[0] == opening and text[-1] == closing:
            return text[1:-1].strip()
    return text


def bare(text: str) -> str:
    """A value without quotes or a comment after it."""
    return unquote(_COMMENT.sub("", text).strip()).replace("\u2212", "-")


def read_switch(text: str) -> bool:
    if text.lower() not in _SWITCH:
        raise ValueError("this is a switch. Write y or n.")
    return _SWITCH[text.lower()]


def read_number(text: str) -> float:
    text = _WORDS_AFTER.sub("", text)
    if _GROUPED.fullmatch(text):
        if text.count(",") == 1:
            raise ValueError("the comma could mark decimals or thousands. Write it without one.")
        text = re.sub(r"\D", "", text)
    text = text.replace(",", ".")
    if not _NUMBER.fullmatch(text) or not math.isfinite(float(text)):
        raise ValueError("this is not a number. Write one in digits.")
    return float(text)


def read_whole_number(text: str) -> int:
    if _GROUPED.fullmatch(text) and not text.endswith(",000"):
        text = re.sub(r"\D", "", text)  # as decimals, these digits would not be a whole number
    number = read_number(text)
    if not number.is_integer() or abs(number) > _LARGEST:
        raise ValueError("a whole number of ordinary size is needed. Correct it.")
    return int(number)


def list_choices(choices: type[IntEnum]) -> str:
    return ", ".join(f"{choice.value} {label(choice)}" for choice in choices)


def read_choice(text: str, choices: type[Choice]) -> Choice:
    try:
        return choices(read_whole_number(text))
    except ValueError:
        raise ValueError(f"there is no such choice. Use one of: {list_choices(choices)}.") from None


def _items(text: str) -> list[str]:
    """Split a list. Where semicolons or spaces part the items, a comma is a decimal mark."""
    separator = ";" if ";" in text else " " if re.search(r"\d\s+\d", text) else ","
    items = (item.strip(", \t") for item in text.replace("\t", " ").split(separator))
    return [item for item in items if item]


def _read_date(text: str, *, generic: bool, last: bool) -> int:
    if not generic:
        return parse_date(text, last=last)
    if not _NUMBER.fullmatch(text) or read_whole_number(text) not in _GENERIC_DATES:
        raise ValueError(
            "generic time (PrecisionCaseTimes=4) needs a whole number "
            f"from {_GENERIC_DATES[0]} to {_GENERIC_DATES[-1]} here."
        )
    return read_whole_number(text)


def _read_range(text: str, *, generic: bool) -> tuple[int, int]:
    dates = [unquote(part.strip()) for part in re.split("[,;]", text)]
    if len(dates) != 2:
        raise ValueError("a range is two dates. Put a comma between them.")
    first, last = dates
    return (
        _read_date(first, generic=generic, last=False),
        _read_date(last, generic=generic, last=True),
    )


def read_value(text: str, kind: Any, *, generic: bool) -> Any:
    """Read any value but a file name. None stands for an empty list or range."""
    if kind is str:
        return text
    text = bare(text)
    if is_choice(kind):
        return read_choice(text, kind)
    readers: dict[Any, Callable[[], Any]] = {
        bool: lambda: read_switch(text),
        int: lambda: read_whole_number(text),
        float: lambda: read_number(text),
        tuple[int, ...]: lambda: tuple(map(read_whole_number, _items(text))) or None,
        tuple[float, ...]: lambda: tuple(map(read_number, _items(text))) or None,
        Date: lambda: _read_date(text, generic=generic, last=False),
        EndDate: lambda: _read_date(text, generic=generic, last=True),
        DateRange: lambda: _read_range(text, generic=generic) if text.strip(", ") else None,
    }
    return readers[kind]()


def is_choice(kind: Any) -> bool:
    return isinstance(kind, type) and issubclass(kind, IntEnum)


def is_file(kind: Any) -> bool:
    return kind in (Source | None, Path | None)


def is_open_to_misreading(text: str, kind: Any, value: Any) -> bool:
    """Whether SaTScan, which stops at the first character it does not expect, may differ."""
    text = bare(text)
    if kind in (tuple[int, ...], tuple[float, ...]):
        return ";" in text or any("," in item for item in _items(text))
    if kind is float:
        leading = _NUMBER.match(text)
        return leading is None or float(leading[0]) != value or text[-1].isalpha()
    if kind is int or is_choice(kind):
        leading = re.match(r"[-+]?\d{1,20}", text)
        octal = text.startswith("0") and value > 7
        return leading is None or int(leading[0]) != value or octal or text[-1].isalpha()
    return False


def format_value(value: Any, kind: Any, *, generic: bool = False) -> str:
    """A value as a parameter file spells it."""
    if kind in (Date, EndDate):
        return format_date(value, generic=generic)
    if kind == DateRange and value:
        return ",".join(format_date(day, generic=generic) for day in value)
    match value:
        case None:
            return ""
        case bool():
            return "y" if value else "n"
        case int():
            return str(int(value))
        case float():
            return repr(value).removesuffix(".0")
        case tuple():
            return ",".join(format_value(item, None) for item in value)
        case Source():
            return str(value.path)
    return " ".join(str(value).split("\n"))


def spell(settings: Settings, name: str, data_set: int = 0) -> str:
    """A field's value as a parameter file spells it."""
    value = settings.value(name, data_set)
    return format_value(value, TYPES[name], generic=settings.has_generic_time)


def explain(settings: Settings, name: str, data_set: int = 0) -> str:
    """A field's value, with the meaning of a numbered choice."""
    value = settings.value(name, data_set)
    meaning = f" ({label(value)})" if isinstance(value, IntEnum) else ""
    return spell(settings, name, data_set) + meaning


def cite(settings: Settings, *names: str) -> str:
    """Keys with their values, for a message."""
    return ", ".join(f"{settings.key(name)}={explain(settings, name)}" for name in names)

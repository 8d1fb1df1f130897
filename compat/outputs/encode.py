"""A table as fixed-width text, or as a dBase file. Widths count bytes, not characters."""

import struct
from collections.abc import Callable
from datetime import date
from typing import Any

from compat.outputs.columns import Column, Table
from compat.outputs.formats import rounded

_DBASE_III = 3
_END_OF_HEADER, _END_OF_FILE = b"\r", b"\x1a"


def _fitted(text: str, width: int, encoding: str) -> bytes:
    """Cut between characters, never within one."""
    return text.encode(encoding, "replace")[:width].decode(encoding, "ignore").encode(encoding)


def as_text(table: Table, encoding: str, *, header: bool) -> bytes:
    names = b"".join(c.name.encode().ljust(c.width + 1 + (c.kind == "C")) for c in table.columns)
    lines = [names] if header else []
    for cells in table.cells():
        pairs = zip(table.columns, cells, strict=True)
        lines.append(
            b"".join(_text_cell(column, value, encoding) + b" " for column, value in pairs)
        )
    return b"".join(line + b"\n" for line in lines)


def _text_cell(column: Column, value: Any, encoding: str) -> bytes:
    if value is None:
        return b"n/a".ljust(column.width)
    if column.kind == "L":
        return b"T" if value else b"F"
    if column.kind == "C":
        text = _fitted(str(value), column.width, encoding)
        return text.ljust(column.width + 1) if len(text) < column.width else text
    number = rounded(value, column.digits)
    return (number if len(number) <= column.width else f"{value:g}").encode().ljust(column.width)


def as_dbase(table: Table, encoding: str, caps: Callable[[], bool]) -> bytes:
    """Written here because pyshp cuts off a number that is too wide, without a word.

    If such a number is met, `caps` says whether to write all nines, or to give up decimals.
    """
    today, columns = date.today(), table.columns
    header_size, record_size = 32 * len(columns) + 33, 1 + sum(column.width for column in columns)
    stamp = today.year - 1900, today.month, today.day
    parts = [
        struct.pack("<4BIHH20x", _DBASE_III, *stamp, len(table.rows), header_size, record_size)
    ]
    parts += [
        struct.pack("<11sc4xBB14x", c.name.encode(), c.kind.encode(), c.width, c.decimals)
        for c in columns
    ]
    parts.append(_END_OF_HEADER)
    for cells in table.cells():
        parts += [
            b" ",
            *(
                _dbase_cell(c, value, encoding, caps)
                for c, value in zip(columns, cells, strict=True)
            ),
        ]
    return b"".join([*parts, _END_OF_FILE])


def _dbase_cell(column: Column, value: Any, encoding: str, caps: Callable[[], bool]) -> bytes:
    if value is None:
        return b" " * column.width
    if column.kind == "L":
        return b"T" if value else b"F"
    if column.kind == "C":
        return _fitted(str(value), column.width, encoding).ljust(column.width)
    number = f"{value:.{column.decimals}f}"
    if value and not float(number):  # only 0 is written as 0
        least = 10.0**-column.decimals
        number = f"{least if value > 0 else -10 * least:.{column.decimals}f}"
    if len(number) > column.width and caps():
        _, point, decimals = number.partition(".")
        nines = "9" * (column.width - len(point + decimals) - (value < 0))
        number = "-" * (value < 0) + nines + point + "0" * len(decimals)
    elif len(number.partition(".")[0]) > column.width:
        number = f"{value:.{column.width - 8}e}"
    return number[: column.width].encode().rjust(column.width)

"""A table as its field map presents it, and what a reader expects to find in it."""

import re
from collections import Counter
from collections.abc import Container
from dataclasses import dataclass, replace
from enum import Enum, auto
from pathlib import Path

import numpy as np

from compat.parameters.source import MappedField
from compat.sources.dates import UNSPECIFIED, spell
from compat.sources.numbers import is_number
from compat.sources.table import Column, Floats, Table

Fields = tuple[int | MappedField, ...]

SAMPLE_ROWS = 60
_CONSTANTS = {MappedField.ONE_COUNT: "1", MappedField.UNSPECIFIED_DATE: UNSPECIFIED}
_VALUE_LIKE = re.compile(r"[-+\u2212(<>.,]*\d|#.*[!?]$|(#?n/?a|nan|null|-?inf|[-.?*]+)$", re.I)


class Kind(Enum):
    TEXT = auto()
    NUMBER = auto()
    DATE = auto()

    def accepts(self, text: str) -> bool:
        if self is Kind.TEXT or is_number(text):
            return bool(text)
        return self is Kind.DATE and (text.lower() == UNSPECIFIED or spell(text) is not None)


@dataclass(frozen=True)
class Layout:
    """A file's leading fields. They tell its separator, and a header from a row of data."""

    required: tuple[Kind, ...]
    optional: tuple[Kind, ...] = ()
    ids: Container[str] | None = None
    """What the first field may hold, if another file has said so."""

    @property
    def kinds(self) -> tuple[Kind, ...]:
        return self.required + self.optional

    @property
    def is_all_text(self) -> bool:
        return all(kind is Kind.TEXT for kind in self.required)

    def fits(self, cells: list[str]) -> bool:
        accepted = map(Kind.accepts, self.kinds, cells)
        return len(cells) >= len(self.required) and all(accepted)

    def has_known_id(self, cells: list[str]) -> bool:
        return self.ids is not None and bool(cells) and cells[0] in self.ids


@dataclass(frozen=True)
class Sheet:
    """The fields of a file, in the order in which its reader expects them."""

    file: Path
    table: Table
    fields: Fields = ()
    """Each field's column, from 0. Without a field map, the fields are the columns."""
    header: tuple[str, ...] = ()
    skipped: int = 0
    """Lines that the source's keys skip. SaTScan counts them when it generates IDs."""

    def __len__(self) -> int:
        return len(self.table)

    @property
    def usual_width(self) -> int:
        """How many fields most rows have."""
        return len(self.fields) or int(np.bincount(self.table.widths, minlength=1).argmax())

    @property
    def greatest_width(self) -> int:
        return len(self.fields) or int(self.table.widths.max(initial=0))

    def column(self, field: int) -> Column:
        if field >= self.greatest_width:
            return Column.constant("", len(self))
        entry = self.fields[field] if self.fields else field
        if isinstance(entry, int):
            return self.table.column(entry)
        if entry in _CONSTANTS:
            return Column.constant(_CONSTANTS[entry], len(self))
        return Column(
            np.arange(len(self)), [_generated_id(self.skipped + row) for row in range(len(self))]
        )

    def measurements(self, field: int) -> Floats | None:
        if field >= self.greatest_width:
            return None
        entry = self.fields[field] if self.fields else field
        return self.table.measurements(entry) if isinstance(entry, int) else None

    def row(self, row: int) -> list[str]:
        cells = self.table.row(row)
        if not self.fields:
            return cells
        mapped = [_cell(entry, cells, self.skipped + row) for entry in self.fields]
        while mapped and not mapped[-1]:
            mapped.pop()
        return mapped

    def sample(self) -> list[list[str]]:
        return [self.row(row) for row in range(min(len(self), SAMPLE_ROWS))]

    def score(self, layout: Layout) -> tuple[int, int, int]:
        """How many of the first rows fit and are alike, have a known ID, and are long enough."""
        rows = self.sample()
        widths = Counter(len(row) for row in rows if all(row) and layout.fits(row))
        return (
            max(widths.values(), default=0),
            sum(map(layout.has_known_id, rows)),
            sum(len(row) >= len(layout.required) for row in rows),
        )

    def without_margin(self) -> "Sheet":
        """Drop empty columns on the left, unless a field map counts them."""
        table = self.table
        while not self.fields and len(table) and not table.row(0)[0]:
            if (table.starts[table.first] < table.ends[table.first]).any():
                break
            table = table.without_first_columns(1)
        return replace(self, table=table)

    def is_heading(self, row: int, layout: Layout) -> bool:
        """Whether a row has only words where numbers and dates belong."""
        kinds = dict(enumerate(layout.kinds))
        typed = {i for i, kind in kinds.items() if kind is not Kind.TEXT and self._is_in_file(i)}
        return bool(typed) and not any(
            kinds[field].accepts(cell) or _VALUE_LIKE.match(cell)
            for field, cell in enumerate(self.row(row))
            if field in typed
        )

    def is_record(self, row: int, layout: Layout) -> bool:
        """Whether a row is surely data, sound or not."""
        cells = self.row(row)
        if layout.ids is not None and self._is_in_file(0):
            return layout.has_known_id(cells)
        return layout.fits(cells)

    def _is_in_file(self, field: int) -> bool:
        return all(isinstance(entry, int) for entry in self.fields[field : field + 1])


def _generated_id(row: int) -> str:
    return f"location{row + 1}"


def _cell(entry: int | MappedField, cells: list[str], row: int) -> str:
    if isinstance(entry, int):
        return cells[entry] if entry < len(cells) else ""
    return _CONSTANTS.get(entry) or _generated_id(row)

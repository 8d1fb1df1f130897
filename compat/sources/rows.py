"""Turn a sheet's fields into values, gathering what is wrong with its rows."""

import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from compat.problems import Findings
from compat.sources.limits import MAX_COUNT, MAX_MAGNITUDE
from compat.sources.numbers import Numbers, read_numbers
from compat.sources.sheet import Sheet
from compat.sources.table import Column, Floats, Ints, Mask
from compat.sources.text import shown

Message = Callable[[int], str]
"""What to say about a row, given its index."""

_MAX_REPEATS = 5
_CONTROL_CHARACTER = re.compile(r"[\x00-\x08\x0a-\x1f]")


class Rows:
    """A sheet being read. Once a row is refused or dropped, no later check looks at it."""

    def __init__(self, sheet: Sheet, findings: Findings) -> None:
        self.sheet = sheet
        self.findings = findings
        self.kept: Mask = np.ones(len(sheet), dtype=np.bool_)
        self.is_sound = True

    def __len__(self) -> int:
        return len(self.sheet)

    def line(self, row: int) -> int:
        return int(self.sheet.table.lines[row])

    def fault(self, message: str, row: int | None = None) -> None:
        self.is_sound = False
        self.findings.fault(message, self.sheet.file, None if row is None else self.line(row))

    def refuse(self, rows: Mask, message: Message) -> None:
        """Report a fault for the first few of these rows, and count the others."""
        faulty = np.flatnonzero(rows & self.kept)
        for row in faulty[:_MAX_REPEATS].tolist():
            self.fault(message(row), row)
        if len(faulty) > _MAX_REPEATS:
            others = len(faulty) - _MAX_REPEATS
            self.fault(
                f"the same fault again (rows from here on: {others:,}).", faulty[_MAX_REPEATS]
            )
        if self.sheet.header and len(faulty) == len(self) > 1:
            self.fault(
                "fields go by position, not by the names in the header. If the columns are in "
                "another order, move them or give a SourceFieldMap."
            )
        self.kept[faulty] = False

    def warn(self, rows: Mask, message: Message) -> None:
        """Warn about the first of these rows, and count them."""
        chosen = np.flatnonzero(rows & self.kept)
        if len(chosen):
            count = f" ({len(chosen):,} such rows)" if len(chosen) > 1 else ""
            row = int(chosen[0])
            self.findings.warn(message(row) + count, self.sheet.file, self.line(row))

    def drop(self, rows: Mask) -> None:
        self.kept &= ~rows

    def frame(self, columns: Mapping[str, Any]) -> pd.DataFrame:
        """The rows that are still kept, from columns that have an entry for every row."""
        kept = slice(None) if self.kept.all() else self.kept
        return pd.DataFrame({name: values[kept] for name, values in columns.items()}, copy=False)

    def cells(self, field: int, name: str, *, where: Mask | bool = True) -> Column:
        """A field that must be present in the rows chosen by `where`."""
        column = self.sheet.column(field)
        self.refuse(
            column.is_empty() & where,
            lambda row: f"the {name} (field {field + 1}) is missing in {self.show(row)}. Add it.",
        )
        return column

    def text(self, field: int, name: str, *, where: Mask | bool = True) -> Column:
        column = self.cells(field, name, where=where)
        self.refuse(
            column.per_row([bool(_CONTROL_CHARACTER.search(text)) for text in column.texts]),
            lambda row: (
                f"the {name} {shown(column[row])} holds a line break or control character. "
                "Look for a stray quotation mark."
            ),
        )
        return column

    def numbers(
        self,
        field: int,
        name: str,
        *,
        valid: Callable[[Floats], Mask] | None = None,
        rule: str = "a number",
        people: bool = False,
        whole: bool = False,
        where: Mask | bool = True,
    ) -> Floats:
        """A numeric field, NaN where it may be absent. `rule` puts `valid` into words."""

        def is_sound(values: Floats) -> Mask:
            sound = ~np.isnan(values) & (valid is None or valid(values))
            return sound & (values == np.rint(values)) if whole else sound

        quick = None if people else self.sheet.measurements(field)
        if quick is not None and is_sound(quick).all() and np.abs(quick).max() <= MAX_MAGNITUDE:
            return quick
        column = self.cells(field, name, where=where)
        numbers = read_numbers(
            column.texts,
            separator=self.sheet.table.separator,
            people=people,
            whole=whole,
            small=not is_sound(np.array([1000.0, -1000.0])).any(),
        )
        self._check_spelling(column, numbers, name)
        self.refuse(
            column.per_row(~is_sound(numbers.values)) & where,
            lambda row: f"the {name} is {shown(column[row])}, but must be {rule}.",
        )
        return numbers.values[column.codes]

    def _check_spelling(self, column: Column, numbers: Numbers, name: str) -> None:
        self.refuse(
            column.per_row(numbers.ambiguous),
            lambda row: (
                f"in the {name} {shown(column[row])}, the mark could set off decimals or "
                "thousands. Save numbers without thousands marks, and with a decimal point."
            ),
        )
        self.refuse(
            column.per_row(np.abs(numbers.values) > MAX_MAGNITUDE),
            lambda row: f"the {name} {shown(column[row])} is past the limit of {MAX_MAGNITUDE:g}.",
        )
        self.warn(
            column.per_row(numbers.guessed),
            lambda row: (
                f"the {name} {shown(column[row])} was read as "
                f"{numbers.values[column.codes[row]]:.15g}, though its mark could set off decimals "
                "or thousands."
            ),
        )

    def amounts(self, field: int, name: str, *, people: bool = False) -> Floats:
        rule = "a number, 0 or more"
        return self.numbers(field, name, valid=lambda x: x >= 0, rule=rule, people=people)

    def counts(self, field: int, name: str, *, least: int = 0) -> Ints:
        values = self.numbers(
            field,
            name,
            valid=lambda x: (x >= least) & (x <= MAX_COUNT),
            rule=f"a whole number from {least} to {MAX_COUNT:,}",
            people=True,
            whole=True,
        )
        return np.where(self.kept, values, 0).astype(np.int64)

    def flags(self, field: int, name: str, *, where: Mask | bool = True) -> Mask:
        """A field of zeros and ones, false where it may be absent."""
        values = self.numbers(
            field, name, valid=lambda x: (x == 0) | (x == 1), rule="0 or 1", where=where
        )
        return values == 1

    def has(self, field: int) -> Mask:
        return ~self.sheet.column(field).is_empty()

    def refuse_fields_after(self, count: int, reason: str) -> None:
        self.refuse(
            self._is_wider_than(count),
            lambda row: f"{self.show(row)} has more than {count} fields, but {reason}.",
        )

    def ignore_fields_after(self, count: int) -> None:
        self.warn(
            self._is_wider_than(count),
            lambda row: f"only the first {count} fields of {self.show(row)} are used.",
        )

    def show(self, row: int) -> str:
        table = self.sheet.table
        return shown((table.separator[:1].strip() or " ").join(table.row(row)))

    def _is_wider_than(self, count: int) -> Mask:
        if not self.sheet.fields:
            return self.sheet.table.widths > count
        wider = np.zeros(len(self), dtype=np.bool_)
        for field in range(count, len(self.sheet.fields)):
            wider |= self.has(field)
        return wider

"""Read a field of dates. What one date leaves open, the others in its column may settle."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import date
from enum import Enum, auto
from operator import attrgetter

import numpy as np

from compat.parameters.choices import TimeUnit
from compat.parameters.dates import as_date
from compat.sources.dates import (
    UNSPECIFIED,
    DateError,
    Span,
    Spelling,
    calendar_span,
    generic_span,
    spell,
)
from compat.sources.rows import Rows
from compat.sources.table import Column, Ints, Mask
from compat.sources.text import shown

# A few slips of the finger must not turn a whole file's dates round.
_LEAST_SHARE_OF_PROOFS = 0.1


class Order(Enum):
    """What a column shows about the order of day, month and year."""

    SETTLED = auto()
    DAY_FIRST = auto()
    ASSUMED_MONTH_FIRST = auto()
    SHORT_YEAR_LAST = auto()
    ASSUMED_SHORT_YEAR_FIRST = auto()


@dataclass(frozen=True)
class Dates:
    column: Column
    spans: list[Span]
    """One for each distinct text."""
    order: Order = Order.SETTLED

    def each(self, part: Callable[[Span], int] = attrgetter("first")) -> Ints:
        """A part of each row's date: by default, its first day."""
        return np.array([part(span) for span in self.spans], dtype=np.int64)[self.column.codes]

    def where(self, holds: Callable[[Span], bool]) -> Mask:
        return self.column.per_row([holds(span) for span in self.spans])

    def __getitem__(self, row: int) -> Span:
        return self.spans[self.column.codes[row]]


def read_dates(
    rows: Rows,
    field: int,
    name: str,
    *,
    period: tuple[int, int],
    generic: bool,
    may_be_unspecified: bool = False,
    where: Mask | bool = True,
) -> Dates:
    column = rows.cells(field, name, where=where)
    spellings = [None if generic else spell(text) for text in column.texts]
    order = _order(column, spellings)
    start = Span(period[0], period[0], TimeUnit.GENERIC if generic else TimeUnit.DAY)
    spans, errors = [start] * len(spellings), [""] * len(spellings)
    for code, (text, spelling) in enumerate(zip(column.texts, spellings, strict=True)):
        if spelling and order is Order.DAY_FIRST:
            spelling = spelling.reversed()
        elif spelling and order is Order.SHORT_YEAR_LAST:
            spelling = spelling.rotated()
        try:
            if not (may_be_unspecified and text.lower() == UNSPECIFIED):
                spans[code] = (
                    generic_span(text) if generic else calendar_span(text, spelling, period)
                )
        except DateError as error:
            errors[code] = str(error)
    rows.refuse(
        column.per_row([bool(error) for error in errors]) & where,
        lambda row: f"the {name} {shown(column[row])} {errors[column.codes[row]]}",
    )
    dates = Dates(column, spans, order)
    _say_how_read(rows, dates, spellings, period)
    return dates


def _order(column: Column, spellings: list[Spelling | None]) -> Order:
    def rows(holds: Callable[[Spelling], object]) -> int:
        return int(column.per_row([bool(each and holds(each)) for each in spellings]).sum())

    def proofs(is_open: Callable[[Spelling], bool]) -> float:
        """The share of such dates whose month, as first read, can only be a day."""
        return rows(lambda s: is_open(s) and (s.month or 0) > 12) / rows(is_open)

    if rows(lambda s: s.reversible and s.day != s.month):
        if rows(lambda s: s.reversible and (s.day or 0) > 12):
            return Order.SETTLED
        if (share := proofs(attrgetter("reversible"))) >= _LEAST_SHARE_OF_PROOFS:
            return Order.DAY_FIRST
        return Order.SETTLED if share else Order.ASSUMED_MONTH_FIRST
    if rows(attrgetter("rotatable")) and not rows(lambda s: s.rotatable and s.year > 12):
        is_proven = proofs(attrgetter("rotatable")) >= _LEAST_SHARE_OF_PROOFS
        return Order.SHORT_YEAR_LAST if is_proven else Order.ASSUMED_SHORT_YEAR_FIRST
    return Order.SETTLED


def _say_how_read(
    rows: Rows, dates: Dates, spellings: list[Spelling | None], period: tuple[int, int]
) -> None:
    column = dates.column

    def first_day(row: int) -> date:
        return as_date(dates[row].first)

    if dates.order in (Order.DAY_FIRST, Order.ASSUMED_MONTH_FIRST):
        how = "day first" if dates.order is Order.DAY_FIRST else "month first"
        rows.warn(
            column.per_row([bool(s and s.reversible and s.day != s.month) for s in spellings]),
            lambda row: f"{shown(column[row])} was read {how}, as {first_day(row)}.",
        )
    doubtful = [
        span.unit is TimeUnit.DAY or span.last < period[0] or span.first > period[1]
        for span in dates.spans
    ]
    short = [bool(each and each.year < 100) for each in spellings]
    rows.warn(
        column.per_row(np.logical_and(doubtful, short)),
        lambda row: f"{shown(column[row])} has a two-digit year, and was read as {first_day(row)}.",
    )

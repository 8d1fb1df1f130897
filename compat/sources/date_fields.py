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
_LEAST_SHARE_DAY_FIRST = 0.1


class Order(Enum):
    """What a column shows about the order of day and month."""

    SETTLED = auto()
    DAY_FIRST = auto()
    ASSUMED_MONTH_FIRST = auto()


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
    reversible = [each if each and each.reversible else None for each in spellings]
    if not any(reversible):
        return Order.SETTLED
    months = np.array([(each.month or 0) if each else 0 for each in reversible])
    days = np.array([(each.day or 0) if each else 0 for each in reversible])
    if (days > 12).any() or (days == months).all():
        return Order.SETTLED
    proofs, dated = column.per_row(months > 12).sum(), column.per_row(months > 0).sum()
    if proofs >= _LEAST_SHARE_DAY_FIRST * dated:
        return Order.DAY_FIRST
    return Order.SETTLED if proofs else Order.ASSUMED_MONTH_FIRST


def _say_how_read(
    rows: Rows, dates: Dates, spellings: list[Spelling | None], period: tuple[int, int]
) -> None:
    column = dates.column

    def first_day(row: int) -> date:
        return as_date(dates[row].first)

    if dates.order is not Order.SETTLED:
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
        lambda row: (
            f"the two-digit year in {shown(column[row])} was read as {first_day(row).year}."
        ),
    )

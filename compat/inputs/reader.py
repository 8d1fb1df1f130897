"""What the readers of all files share: the settings, the known IDs, and what was found."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from operator import attrgetter
from pathlib import Path

import pandas as pd

from compat.inputs.data import LeftOut
from compat.inputs.identifiers import Identifiers
from compat.parameters.choices import Strictness, TimeUnit
from compat.parameters.dates import format_date
from compat.parameters.settings import Settings
from compat.parameters.source import Source
from compat.problems import Findings, ProjectError
from compat.sources.date_fields import Dates, Order, read_dates
from compat.sources.opening import open_sheet
from compat.sources.rows import Message, Rows
from compat.sources.sheet import Kind, Layout
from compat.sources.table import Mask
from compat.sources.text import shown

_RIVAL_ORDERS = (
    (Order.ASSUMED_MONTH_FIRST, Order.DAY_FIRST, "day first, {}, or month first"),
    (Order.ASSUMED_SHORT_YEAR_FIRST, Order.SHORT_YEAR_LAST, "year last, {}, or year first"),
)


@dataclass
class Reader:
    """One reading of a project's files."""

    settings: Settings
    findings: Findings
    ids: Identifiers | None = None
    """None in a purely temporal analysis, and if the file that defines them cannot be read."""
    left_out: list[LeftOut] = field(default_factory=list)
    _orders: dict[Order, Path] = field(default_factory=dict)

    @contextmanager
    def carrying_on(self) -> Iterator[None]:
        """Note a file that cannot be read at all, so that the others are still checked."""
        try:
            yield
        except ProjectError as error:
            self.findings.faults.extend(error.problems)

    def open(self, source: Source, *required: Kind) -> Rows:
        """Open a file whose first field is an ID that another file defines."""
        return self.open_as(source, Layout(required, ids=self.ids))

    def open_as(self, source: Source, layout: Layout) -> Rows:
        return Rows(open_sheet(source, layout, self.findings), self.findings)

    def locations(self, rows: Rows, *, where: Mask | bool = True) -> pd.Categorical:
        """The first field. Rows with an unknown ID are refused, or left out if that is allowed."""
        column, ids = rows.text(0, "ID"), self.ids
        if ids is None:
            return column.categorical()
        column = ids.respell(rows, column)
        numbers = ids.numbers(column)
        self.exclude(
            rows,
            (numbers < 0) & where,
            lambda row: ids.explain(column[row]),
            check="location_check",
            reason="unknown ID",
        )
        return ids.categorical(numbers)

    def dates(
        self,
        rows: Rows,
        index: int,
        name: str = "date",
        *,
        may_be_unspecified: bool = False,
        where: Mask | bool = True,
    ) -> Dates:
        dates = read_dates(
            rows,
            index,
            name,
            period=(self.settings.start_date, self.settings.end_date),
            generic=self.settings.has_generic_time,
            may_be_unspecified=may_be_unspecified,
            where=where,
        )
        self._orders.setdefault(dates.order, rows.sheet.file)
        return dates

    def require_precision(self, rows: Rows, dates: Dates, unit: TimeUnit) -> None:
        rows.refuse(
            dates.where(lambda span: span.unit < unit),
            lambda row: (
                f"the date {shown(dates.column[row])} does not give the {unit.name.lower()}. "
                f"Complete it, or change {self.settings.key('precision')}."
            ),
        )

    def require_in_period(
        self, rows: Rows, dates: Dates, part: str = "first", *, may_relax: bool = False
    ) -> None:
        """Check the "first" or the "last" day of each date against the study period."""
        start, end = self.settings.start_date, self.settings.end_date
        day_of = attrgetter(part)
        outside = dates.where(lambda span: not start <= day_of(span) <= end)

        def message(row: int) -> str:
            text, day = dates.column[row], self.show_day(day_of(dates[row]))
            return (
                f"the date {shown(text)}{'' if text == day else f' (taken as {day})'} is outside "
                f"the study period, {self.show_day(start)} to {self.show_day(end)}."
            )

        if may_relax:
            self.exclude(
                rows, outside, message, check="period_check", reason="outside the study period"
            )
        else:
            rows.refuse(outside, lambda row: f"{message(row)} Correct the date or the period.")

    def show_day(self, day: int) -> str:
        return format_date(int(day), generic=self.settings.has_generic_time)

    def check_date_orders(self) -> None:
        for assumed, proven, readings in _RIVAL_ORDERS:
            if assumed in self._orders and proven in self._orders:
                message = readings.format(f"like those in {self._orders[proven].name}")
                self.findings.fault(
                    f"the dates could be {message}. Write them as year/month/day.",
                    self._orders[assumed],
                )

    def exclude(
        self, rows: Rows, chosen: Mask, message: Message, *, check: str, reason: str
    ) -> None:
        key = self.settings.key(check)
        if getattr(self.settings, check) is Strictness.STRICT:
            remedy = f"Correct it, or set {key}=1 to leave such rows out."
            rows.refuse(chosen, lambda row: f"{message(row)} {remedy}")
        elif count := int((chosen & rows.kept).sum()):
            rows.warn(chosen, lambda row: f"{message(row)} Such rows are left out, as {key}=1.")
            rows.drop(chosen)
            self.left_out.append(LeftOut(rows.sheet.file, reason, count))


def require_rows(rows: Rows) -> None:
    """Report a file that is sound but leaves nothing to work with."""
    if rows.is_sound and not rows.kept.any():
        rows.fault("the file has no rows of data. Check that it was saved completely.")


def covariate_names(frame: pd.DataFrame) -> list[str]:
    return [name for name in frame.columns if name.startswith("covariate_")]

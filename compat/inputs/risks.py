"""Known relative risks, and the alternative hypotheses of a power evaluation."""

from operator import attrgetter

import numpy as np
import pandas as pd

from compat.inputs.reader import Reader, require_rows
from compat.parameters.choices import TimeUnit
from compat.parameters.source import Source
from compat.sources.rows import Rows
from compat.sources.sheet import Kind, Layout
from compat.sources.table import Ints
from compat.sources.text import shown

_EVERYWHERE = "all"


def read_known_risks(reader: Reader, source: Source) -> pd.DataFrame:
    rows, frame = _read_risks(reader, source)
    if rows.is_sound and not len(frame):
        reader.findings.warn("the file has no rows of data, so nothing is adjusted.", source.path)
    return frame


def read_alternatives(reader: Reader, source: Source) -> tuple[pd.DataFrame, ...]:
    """An empty line parts one hypothesis from the next."""
    rows, frame = _read_risks(reader, source)
    require_rows(rows)
    empty_lines_above = rows.sheet.table.lines - np.arange(len(rows))
    groups = frame.groupby(empty_lines_above[rows.kept])
    return tuple(group.reset_index(drop=True) for _, group in groups)


def _read_risks(reader: Reader, source: Source) -> tuple[Rows, pd.DataFrame]:
    known = {*reader.ids.names, _EVERYWHERE, _EVERYWHERE.title()} if reader.ids else None
    rows = reader.open_as(source, Layout((Kind.TEXT, Kind.NUMBER), (Kind.DATE, Kind.DATE), known))
    names = rows.sheet.column(0)
    is_local = names.per_row([name.lower() != _EVERYWHERE for name in names.texts])
    if reader.settings.is_purely_temporal:
        # SaTScan pools all locations first, and then applies each one's risk to the pool.
        rows.refuse(
            is_local,
            lambda row: (
                f"a purely temporal analysis pools all locations, so {shown(names[row])} cannot "
                "have a risk of its own. Give risks for the ID All."
            ),
        )
    ids = np.array(reader.locations(rows, where=is_local), dtype=object)
    ids[~is_local] = None
    risks = rows.amounts(1, "relative risk")
    first, last = _read_days(reader, rows)
    frame = rows.frame({"risk": risks, "first_day": first, "last_day": last})
    frame.insert(0, "id", pd.Series(ids[rows.kept], dtype=object))
    return rows, frame


def _read_days(reader: Reader, rows: Rows) -> tuple[Ints, Ints]:
    """The first and last day of each risk: the whole study period unless dates are given."""
    settings = reader.settings
    start, end = np.full(len(rows), settings.start_date), np.full(len(rows), settings.end_date)
    if settings.precision is TimeUnit.NONE:
        rows.ignore_fields_after(2)
        return start, end
    dated = rows.has(2) | rows.has(3)
    first = reader.dates(rows, 2, "start date", where=dated)
    last = reader.dates(rows, 3, "end date", where=dated)
    reader.require_in_period(rows, first)
    reader.require_in_period(rows, last, "last")
    start, end = first.each(), np.where(dated, last.each(attrgetter("last")), end)
    rows.refuse(end < start, lambda row: f"{rows.show(row)} ends before it starts. Swap the dates.")
    rows.ignore_fields_after(4)
    return start, end

"""Open a source: find its format, its separator and the row on which its data begin."""

import re
from collections import Counter
from dataclasses import replace
from functools import partial

import numpy as np

from compat.parameters.source import MappedField, Source, SourceKind
from compat.problems import Findings, Problem, ProjectError
from compat.sources import limits
from compat.sources.dbase import read_dbase, read_shapefile
from compat.sources.delimited import (
    BLANKS,
    SEPARATORS,
    DelimitedText,
    has_hard_spaces,
    prepare,
    without_hard_spaces,
)
from compat.sources.sheet import Kind, Layout, Sheet
from compat.sources.table import Table
from compat.sources.text import decode, shown
from compat.sources.workbook import is_workbook, read_workbook

_SAMPLE_LINES = 60
_MAX_HEADING_ROWS = 20
_MIDNIGHT = re.compile(r"0?0:00(:00(\.0+)?)?")
# SaTScan's shapeX gives the y coordinate, and its own field maps are written to suit.
_SHAPE_COLUMNS = {MappedField.SHAPE_Y: 0, MappedField.SHAPE_X: 1}


def open_sheet(source: Source, layout: Layout, findings: Findings) -> Sheet:
    """The data rows of a source. Raises ProjectError if the file as a whole cannot be read."""
    suffix = source.path.suffix.lower()
    if source.kind is SourceKind.SHAPEFILE or suffix == ".shp":
        sheet = _open_shapefile(source, findings)
    elif source.kind is SourceKind.DBASE or suffix == ".dbf":
        sheet = Sheet(source.path, read_dbase(source.path, findings), _fields(source))
    else:
        data = limits.read_bytes(source.path)
        if is_workbook(data):
            sheet = _open_workbook(data, source, layout, findings)
        else:
            sheet = _open_text(data, source, layout)
        _check_size(sheet, layout)
        sheet = _without_row_numbers(_without_margin(sheet), layout, findings)
        sheet = _without_midnight(_without_headings(sheet, layout, findings), layout)
        sheet = replace(sheet, skipped=_declared_skip(source))
    return _without_absent_fields(sheet, findings)


def _fields(source: Source, *, with_shapes: bool = False) -> tuple[int | MappedField, ...]:
    fields: list[int | MappedField] = []
    for entry in source.field_map:
        if isinstance(entry, int):
            if entry < 1:
                message = f"the field map names column {entry}, but columns count from 1."
                raise ProjectError(Problem(message, source.path))
            fields.append(entry - 1 + (len(_SHAPE_COLUMNS) if with_shapes else 0))
        elif entry in _SHAPE_COLUMNS:
            if not with_shapes:
                message = f"the field map has {entry.value}, which only a shapefile can give."
                raise ProjectError(Problem(message, source.path))
            fields.append(_SHAPE_COLUMNS[entry])
        elif entry is not MappedField.BLANK:
            fields.append(entry)
    return tuple(fields)


def _open_shapefile(source: Source, findings: Findings) -> Sheet:
    fields = _fields(source, with_shapes=True)
    if not fields:
        message = "a shapefile needs a field map, such as 1,shapeX,shapeY. Add SourceFieldMap."
        raise ProjectError(Problem(message, source.path))
    return Sheet(source.path, read_shapefile(source.path, findings), fields)


def _declared_skip(source: Source) -> int:
    return source.skip + bool(source.first_row_header)


def _open_workbook(data: bytes, source: Source, layout: Layout, findings: Findings) -> Sheet:
    sheets = {
        name: Sheet(source.path, table.take(table.lines > _declared_skip(source)), _fields(source))
        for name, table in read_workbook(data, source.path).items()
    }
    if not sheets:
        return Sheet(source.path, Table.of_rows([]))
    usable = [name for name, sheet in sheets.items() if _is_usable(sheet, layout)]
    if len(usable) > 1:
        message = (
            f"the sheets {shown(usable[0])} and {shown(usable[1])} could both be the data. "
            "Save the right one as a file of its own."
        )
        raise ProjectError(Problem(message, source.path))
    name = (usable or list(sheets))[0]
    if len(sheets) > 1:
        findings.warn(f"of its {len(sheets)} sheets, only {shown(name)} was read.", source.path)
    return sheets[name]


def _is_usable(sheet: Sheet, layout: Layout) -> bool:
    rows = _sample(_without_margin(sheet))
    return any(
        layout.fits(row) and (layout.ids is None or layout.has_known_id(row)) for row in rows
    )


def _open_text(data: bytes, source: Source, layout: Layout) -> Sheet:
    decoded = decode(data, file=source.path)
    ready = partial(
        prepare,
        file=source.path,
        quote='"' if source.grouper is None else source.grouper,
        separator=source.delimiter or "",
        skip=_declared_skip(source),
    )
    text = ready(decoded)
    if source.delimiter is None:
        cuts = [(text, separator) for separator in _possible_separators(text, layout)]
    else:
        cuts = [(text, source.delimiter or BLANKS)]
    if source.delimiter in (None, BLANKS) and has_hard_spaces(decoded) and not layout.is_all_text:
        cuts.append((ready(without_hard_spaces(decoded)), BLANKS))

    def cut(text: DelimitedText, separator: str, max_lines: int | None = None) -> Sheet:
        return Sheet(source.path, text.split(separator, max_lines=max_lines), _fields(source))

    if len(cuts) > 1:
        scores = [_score(_without_margin(cut(*each, _SAMPLE_LINES)), layout) for each in cuts]
        cuts = [each for each, score in zip(cuts, scores, strict=True) if score == max(scores)]
    # Tabs and blanks can look alike at the top of a file, and part ways further down.
    sheets = [cut(*each) for each in cuts]
    return sheets[0] if len(sheets) == 1 else max(sheets, key=_rows_alike)


def _possible_separators(text: DelimitedText, layout: Layout) -> list[str]:
    """The separators worth trying, in the order in which they win a tie."""
    marks = [mark for mark in SEPARATORS if mark.encode() in text.data]
    if layout.is_all_text:  # no number can show which is right
        tables = (text.split(mark, max_lines=_SAMPLE_LINES) for mark in marks)
        return [next((table.separator for table in tables if _parts_most_rows(table)), BLANKS)]
    tabs_differ = b"\t" in text.data and (b" " in text.data or text.has_empty_tab_stop())
    return ["\t", BLANKS, *marks] if tabs_differ else [BLANKS, *marks]


def _rows_alike(sheet: Sheet) -> int:
    return int(np.bincount(sheet.table.widths, minlength=1).max())


def _parts_most_rows(table: Table) -> bool:
    return 2 * int((table.widths > 1).sum()) > len(table)


def _sample(sheet: Sheet) -> list[list[str]]:
    return [sheet.row(row) for row in range(min(len(sheet), _SAMPLE_LINES))]


def _score(sheet: Sheet, layout: Layout) -> tuple[int, int, int]:
    """How many of the first rows fit and are alike, have a known ID, and are long enough."""
    rows = _sample(sheet)
    widths = Counter(len(row) for row in rows if all(row) and layout.fits(row))
    return (
        max(widths.values(), default=0),
        sum(map(layout.has_known_id, rows)),
        sum(len(row) >= len(layout.required) for row in rows),
    )


def _without_margin(sheet: Sheet) -> Sheet:
    """Drop empty columns on the left, unless a field map counts them."""
    table = sheet.table
    while not sheet.fields and len(table) and not table.row(0)[0]:
        if (table.starts[table.first] < table.ends[table.first]).any():
            break
        table = table.without_first_columns(1)
    return replace(sheet, table=table)


def _without_row_numbers(sheet: Sheet, layout: Layout, findings: Findings) -> Sheet:
    """Drop the unnamed first column of row numbers that R and pandas write by default."""
    if sheet.fields or len(sheet) < 2 or not sheet.is_heading(0, layout) or layout.is_all_text:
        return sheet
    table, header = sheet.table, sheet.row(0)
    is_quoted = table.data[: table.starts[table.first[1]]].endswith(b'"')
    if header[0] and not (is_quoted and len(header) == table.widths[1] - 1):
        return sheet
    body = replace(sheet, table=table.take(slice(1, None)))
    rest = replace(
        body, table=body.table.without_first_columns(1), header=tuple(filter(None, header))
    )
    numbers = body.column(0).texts
    if len(numbers) < len(body) or not all(map(str.isdigit, numbers)):
        return sheet
    if _score(rest, layout)[:2] < _score(body, layout)[:2]:
        return sheet
    message = "the header, and the unnamed first column of row numbers, were skipped."
    findings.warn(message, sheet.file, int(table.lines[0]))
    return rest


def _without_headings(sheet: Sheet, layout: Layout, findings: Findings) -> Sheet:
    """Drop a header, and any title above it."""
    top = range(min(len(sheet), _MAX_HEADING_ROWS))
    first_record = next((row for row in top if sheet.is_record(row, layout)), len(top))
    headings = [row for row in range(first_record) if sheet.is_heading(row, layout)]
    if not headings:
        return sheet
    # If words run on to the end of the search, they are faulty data under at most one header.
    last = headings[0] if headings[-1] == top[-1] else headings[-1]
    header = sheet.row(last)
    above = ", with all that is above it" if last else ""
    message = f"{shown(' '.join(sheet.table.row(last)))} was skipped as a header{above}."
    findings.warn(message, sheet.file, int(sheet.table.lines[last]))
    return replace(sheet, table=sheet.table.take(slice(last + 1, None)), header=tuple(header))


def _without_midnight(sheet: Sheet, layout: Layout) -> Sheet:
    """Drop the 00:00:00 after each date, which blanks make a field of its own."""
    if sheet.fields or sheet.table.separator != BLANKS or Kind.DATE not in layout.required:
        return sheet
    field = layout.required.index(Kind.DATE) + 1
    if not len(sheet) or not _MIDNIGHT.fullmatch("".join(sheet.row(0)[field : field + 1])):
        return sheet
    if not all(map(_MIDNIGHT.fullmatch, sheet.column(field).texts)):
        return sheet
    return replace(sheet, fields=tuple(i for i in range(sheet.greatest_width) if i != field))


def _without_absent_fields(sheet: Sheet, findings: Findings) -> Sheet:
    fields, columns = list(sheet.fields), sheet.table.widths.max(initial=0)
    while len(sheet) and len(fields) > 1 and isinstance(fields[-1], int) and fields[-1] >= columns:
        message = f"field {len(fields)} of the field map names a column that no row has."
        findings.warn(message, sheet.file)
        fields.pop()
    return replace(sheet, fields=tuple(fields))


def _check_size(sheet: Sheet, layout: Layout) -> None:
    table = sheet.table
    if not len(table):
        return
    if not layout.is_all_text:  # a list of neighbours is as long as it needs to be
        widest = table.widths.argmax()
        limits.require_at_most(
            table.widths[widest], limits.MAX_COLUMNS, "columns", sheet.file, table.lines[widest]
        )
    sizes = table.ends - table.starts
    largest = sizes.argmax()
    line = table.lines[np.searchsorted(table.first[1:], largest, side="right")]
    limits.require_at_most(
        sizes[largest], limits.MAX_CELL_BYTES, "bytes in a cell", sheet.file, line
    )

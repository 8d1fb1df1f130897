"""Open a source: whatever its format, give its rows of data, with the fields in order."""

import re
from dataclasses import replace

import numpy as np

from compat.parameters.source import MappedField, Source, SourceKind
from compat.problems import Findings, Problem, ProjectError
from compat.sources import limits
from compat.sources.dbase import read_dbase, read_shapefile
from compat.sources.delimited import BLANKS
from compat.sources.headings import without_headings, without_row_numbers
from compat.sources.separators import cut_text
from compat.sources.sheet import Fields, Kind, Layout, Sheet
from compat.sources.table import Table
from compat.sources.text import shown
from compat.sources.workbook import is_workbook, read_workbook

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
            sheet = cut_text(
                data, source, layout, fields=_fields(source), skip=_declared_skip(source)
            )
        _check_size(sheet, layout)
        sheet = without_row_numbers(sheet.without_margin(), layout, findings)
        sheet = _without_midnight(without_headings(sheet, layout, findings), layout)
        sheet = replace(sheet, skipped=_declared_skip(source))
    return _without_absent_fields(sheet, findings)


def _fields(source: Source, *, with_shapes: bool = False) -> Fields:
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
    rows = sheet.without_margin().sample()
    return any(
        layout.fits(row) and (layout.ids is None or layout.has_known_id(row)) for row in rows
    )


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

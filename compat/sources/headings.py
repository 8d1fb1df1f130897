"""Drop what surrounds the data in a sheet: titles, a header, and a column of row numbers."""

import re
from dataclasses import replace

from compat.problems import Findings, Problem, ProjectError
from compat.sources.sheet import Layout, Sheet
from compat.sources.text import shown

_MAX_HEADING_ROWS = 20
_ROW_NUMBER = re.compile(r"\d+(\.\d+)?")  # R calls a repeat of row 7 "7.1"


def without_row_numbers(sheet: Sheet, layout: Layout, findings: Findings) -> Sheet:
    """Drop the unnamed first column of row numbers that R and pandas write by default."""
    if sheet.fields or len(sheet) < 2 or not sheet.is_heading(0, layout) or layout.is_all_text:
        return sheet
    table, header, line = sheet.table, sheet.row(0), int(sheet.table.lines[0])
    if header[0] and len(header) != table.widths[1] - 1:
        return sheet
    body = replace(sheet, table=table.take(slice(1, None)))
    rest = replace(
        body, table=body.table.without_first_columns(1), header=tuple(filter(None, header))
    )
    numbers = body.column(0).texts
    if len(numbers) < len(body) or not all(map(_ROW_NUMBER.fullmatch, numbers)):
        return sheet
    without, with_them = rest.score(layout)[:2], body.score(layout)[:2]
    if without < with_them:
        return sheet
    is_quoted = table.data[: table.starts[table.first[1]]].endswith(b'"')
    if header[0] and not is_quoted:  # the first row may then be a title, and the numbers IDs
        if numbers != [str(row + 1) for row in range(len(body))]:
            return sheet
        if without == with_them:
            message = (
                f"{shown(' '.join(header))} names one column too few, so the first could hold IDs "
                "or row numbers. Name each column, or save without row numbers."
            )
            raise ProjectError(Problem(message, sheet.file, line))
    message = "the header, and the unnamed first column of row numbers, were skipped."
    findings.warn(message, sheet.file, line)
    return rest


def without_headings(sheet: Sheet, layout: Layout, findings: Findings) -> Sheet:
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

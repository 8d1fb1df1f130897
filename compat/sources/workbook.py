"""Excel workbooks."""

import io
import warnings
import zipfile
from pathlib import Path
from typing import Any

from compat.problems import Problem, ProjectError
from compat.sources.limits import MAX_WORKBOOK_BYTES, MAX_WORKBOOK_CELLS, require_at_most
from compat.sources.table import Table

_ZIP = b"PK\x03\x04"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"


def is_workbook(data: bytes) -> bool:
    return data.startswith((_ZIP, _OLD_OFFICE))


def read_workbook(data: bytes, file: Path) -> dict[str, Table]:
    """Each visible sheet that holds something, by name."""
    if data.startswith(_OLD_OFFICE):
        message = "old (.xls) and password-protected workbooks are not read. Save as .xlsx or CSV."
        raise ProjectError(Problem(message, file))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which hold no data
            sheets = _read_sheets(data, file)
    except ProjectError:
        raise
    except Exception:  # openpyxl lets the errors of its ZIP and XML readers through
        message = "this is not an Excel workbook, or it is damaged. Save it again, or as CSV."
        raise ProjectError(Problem(message, file)) from None
    return {name: table for name, table in sheets.items() if len(table)}


def _read_sheets(data: bytes, file: Path) -> dict[str, Table]:
    import openpyxl

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        unpacked = sum(member.file_size for member in archive.infolist())
    require_at_most(unpacked, MAX_WORKBOOK_BYTES, "bytes in the unpacked workbook", file)
    book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    visible = (sheet for sheet in book.worksheets if sheet.sheet_state == "visible")
    return {sheet.title: _read_cells(sheet, file) for sheet in visible}


def _read_cells(sheet: Any, file: Path) -> Table:
    sheet.reset_dimensions()  # some programs declare a wrong size, which would hide rows
    rows, cells = [], 0
    for row in sheet.iter_rows(values_only=True):
        cells += len(row) + 1
        require_at_most(cells, MAX_WORKBOOK_CELLS, "cells in a sheet", file)
        rows.append([_text(value) for value in row])
    return Table.of_rows(rows)


def _text(value: object) -> str:
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value)

"""Result tables, text or dBase, with each cell as it is written."""

import io
import re
from pathlib import Path

import pandas as pd

from compat.comparison.layouts import column_names
from compat.comparison.report import Report
from compat.problems import Findings, Problem, ProjectError
from compat.sources.dbase import read_dbase
from compat.sources.limits import read_bytes
from compat.sources.text import decode

KEYS = {
    "col": ("CLUSTER",),
    "sci": ("CLUSTER", "DATASET", "CATEGORY"),
    "gis": ("CLUSTER", "LOC_ID"),
    "rr": ("LOC_ID", "DATASET"),
    "llr": (),
    "llr_ha": (),
}
"""The tables, and the columns that tell their rows apart."""
UNNAMED = "column "
"""Followed by its position, the name of a column that nothing names."""

_LEADING = {
    "col": ("CLUSTER", "LOC_ID"),
    "sci": KEYS["sci"],
    "gis": ("LOC_ID", "CLUSTER"),
    "rr": ("LOC_ID",),
}
_TEXT_COLUMNS = ("LOC_ID", "START_DATE", "END_DATE")
_HEADER = re.compile(rb"\s*(CLUSTER\s+(LOC_ID|DATASET)|LOC_ID\s+[A-Z]|LLR|TST_STAT)")
_VALUE = re.compile(rb"[-\d].*|n/a|[TF]|inf.*|nan")
_ID_WIDTH = 30  # at least


def read_cells(path: Path, table: str, report: Report | None) -> pd.DataFrame:
    """A missing value is an empty text."""
    cells = _read_dbase(path) if path.suffix.lower() == ".dbf" else _read_text(path, table, report)
    missing = [name for name in _LEADING.get(table, ()) if name not in cells]
    if missing or cells.columns.has_duplicates:
        raise ProjectError(Problem(f"this is not a {table} table. Write it again.", path))
    if "CLUSTER" in cells and not all(each.isdecimal() for each in cells["CLUSTER"]):
        raise ProjectError(Problem("a cluster's number is damaged. Write the table again.", path))
    return cells


def typed(cells: pd.DataFrame) -> pd.DataFrame:
    """Numbers as numbers, and flags as booleans. IDs and dates stay text."""
    return pd.DataFrame({name: _typed_column(str(name), column) for name, column in cells.items()})


def _typed_column(name: str, column: pd.Series) -> pd.Series:
    if name in _TEXT_COLUMNS:
        return column
    if name == "GINI_CLUST":
        return column == "T"
    try:
        return pd.to_numeric(column.mask(column == ""))
    except ValueError:
        return column


def _read_dbase(path: Path) -> pd.DataFrame:
    import shapefile

    table = read_dbase(path, Findings())
    try:
        names = [each[0] for each in shapefile.Reader(dbf=io.BytesIO(read_bytes(path))).fields[1:]]
    except Exception:  # pyshp has no error type for damaged files
        raise ProjectError(Problem("its header is damaged. Write it again.", path)) from None
    # A missing number is blanks, zero bytes or stars, depending on the version.
    rows = ([cell.strip("\0* ") for cell in table.row(row)] for row in range(len(table)))
    return pd.DataFrame([row + [""] * (len(names) - len(row)) for row in rows], columns=names)


def _read_text(path: Path, table: str, report: Report | None) -> pd.DataFrame:
    decoded = decode(read_bytes(path), file=path)
    # Columns are padded to a width in bytes.
    every_line = enumerate(decoded.text.encode(decoded.encoding).split(b"\n"), 1)
    lines = {number: line for number, line in every_line if line.strip()}
    leading = _LEADING.get(table, ())
    id_at = leading.index("LOC_ID") if "LOC_ID" in leading else None
    if lines and _HEADER.match(lines[min(lines)]):
        names = lines.pop(min(lines)).decode(decoded.encoding).split()
    else:
        counts = [_count_cells(line, id_at) for line in lines.values()]
        names = column_names(table, report) if report else list(leading)
        if counts and len(names) != (count := max(set(counts), key=counts.count)):
            names = [*leading, *(f"{UNNAMED}{n + 1}" for n in range(len(leading), count))]
    rows = []
    for number, line in lines.items():
        cells = _split(line, id_at, len(names))
        if len(cells) != len(names):
            message = f"this row has {len(cells)} cells, not {len(names)}. Write the table again."
            raise ProjectError(Problem(message, path, number))
        rows.append(["" if cell == b"n/a" else cell.decode(decoded.encoding) for cell in cells])
    return pd.DataFrame(rows, columns=names)


def _count_cells(line: bytes, id_at: int | None) -> int:
    if id_at is None:
        return len(line.split())
    after = line.split(None, id_at)[-1][_ID_WIDTH:].split()
    words = (index + 1 for index, word in enumerate(after) if not _VALUE.fullmatch(word))
    return id_at + 1 + len(after) - max(words, default=0)


def _split(line: bytes, id_at: int | None, count: int) -> list[bytes]:
    """Only an ID can hold blanks."""
    if id_at is None:
        return line.split()
    *before, rest = line.split(None, id_at)
    return before + rest.rsplit(None, count - id_at - 1)

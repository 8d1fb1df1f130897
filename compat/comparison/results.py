"""A set of result files: finding them, and reading them into DataFrames."""

import re
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path

import pandas as pd

from compat.comparison.report import RUN_ON, Listed, Report, read_report
from compat.comparison.tables import KEYS, read_cells, typed
from compat.problems import Problem, ProjectError

PERIOD = "Time frame"

_ENDINGS = tuple(f"{table}.{form}" for table in KEYS for form in ("txt", "dbf"))
_TABLE_NAME = re.compile(rf"(.+)\.(?:{'|'.join(KEYS)})\.(?:txt|dbf)", re.IGNORECASE)
_DRILLDOWN = "-drilldown-"
_BANNER_BYTES = 2000


@dataclass(frozen=True, kw_only=True, eq=False)
class Results:
    """What a run of SaTScan or satpy left on disk. A table that was not written is None."""

    path: Path
    """The report, or one of the tables if there is none."""
    report: Report | None
    cells: Mapping[str, pd.DataFrame]
    """Each table as it is written, by the ending of its name, such as "col.txt"."""
    drilldowns: Mapping[str, "Results"]
    """By the part of the report's name that follows "-drilldown-"."""

    @property
    def program(self) -> str | None:
        """The program that wrote the report, with its version."""
        return self.report.program if self.report else None

    @cached_property
    def clusters(self) -> pd.DataFrame:
        """A row for each cluster of the report, and a column for each of its labels."""
        rows = [{"cluster": str(each.number)} | each.fields for each in self.listed]
        cells = pd.DataFrame(rows or {"cluster": []}).fillna("")
        # The smallest p-values are printed as a bound.
        return typed(cells.replace(r"^< ", "", regex=True))

    @cached_property
    def members(self) -> pd.DataFrame:
        """A row for each location ID in each cluster."""
        rows = [(each.number, member) for each in self.listed for member in each.members]
        return pd.DataFrame(rows, columns=["cluster", "id"])

    @cached_property
    def summary(self) -> pd.DataFrame:
        """The report's other figures as printed: totals, critical values, Gini and power."""
        blocks = self.report.blocks if self.report else {}
        rows = [
            (block.part.value, block.round, *pair)
            for block, figures in blocks.items()
            for pair in figures.items()
        ]
        return pd.DataFrame(rows, columns=["part", "round", "label", "value"])

    @property
    def col(self) -> pd.DataFrame | None:
        return self._typed("col")

    @property
    def sci(self) -> pd.DataFrame | None:
        return self._typed("sci")

    @property
    def gis(self) -> pd.DataFrame | None:
        return self._typed("gis")

    @property
    def rr(self) -> pd.DataFrame | None:
        return self._typed("rr")

    @property
    def llr(self) -> pd.DataFrame | None:
        return self._typed("llr")

    def _typed(self, table: str) -> pd.DataFrame | None:
        cells = self.finest(table)
        return None if cells is None else typed(cells)

    def finest(self, table: str) -> pd.DataFrame | None:
        """The dBase form has more digits."""
        return self.cells.get(f"{table}.dbf", self.cells.get(f"{table}.txt"))

    @cached_property
    def listed(self) -> list[Listed]:
        return self.report.clusters if self.report else self.tabulated(("col", "gis"))

    def tabulated(self, tables: Collection[str]) -> list[Listed]:
        """The clusters of col, gis or both. Without gis, a centre is the only member."""
        col, gis = (self.finest(each) if each in tables else None for each in ("col", "gis"))
        clusters = {}
        for row in [] if col is None else col.to_dict("records"):
            fields = {
                PERIOD: f"{row.get('START_DATE', '')} to {row.get('END_DATE', '')}",
                "P-value": row.get("P_VALUE", ""),
            }
            number, members = int(row["CLUSTER"]), [row["LOC_ID"]] if gis is None else []
            clusters[number] = Listed(number=number, members=members, fields=fields)
        for text, member in [] if gis is None else zip(gis["CLUSTER"], gis["LOC_ID"], strict=True):
            clusters.setdefault(int(text), Listed(number=int(text))).members.append(member)
        return list(clusters.values())


def read_results(path: str | PathLike[str]) -> Results:
    """Read a report of SaTScan 9 or 10, or of satpy, and the tables beside it.

    `path` is the report, any of its tables, or a folder that holds one report.
    """
    path = Path(path)
    try:
        return _read_set(_only_report(path) if path.is_dir() else path)
    except OSError as error:
        raise ProjectError(Problem(f"cannot be read: {error.strerror}.", path)) from None


def _read_set(path: Path) -> Results:
    if not path.is_file():
        raise ProjectError(Problem("there is no such file. Name a report or a table.", path))
    table_name = _TABLE_NAME.fullmatch(path.name)
    stem = table_name[1] if table_name else path.stem
    beside = sorted(each for each in path.parent.iterdir() if each.name.startswith(stem))
    reports = [each for each in beside if each.stem == stem and is_report(each)]
    report_path = next(iter(reports), None) if table_name else path
    report = read_report(report_path) if report_path else None
    tables = {each.name.removeprefix(f"{stem}.").lower(): each for each in beside}
    prefix = stem + _DRILLDOWN
    return Results(
        path=report_path or path,
        report=report,
        cells={
            ending: read_cells(tables[ending], ending.partition(".")[0], report)
            for ending in _ENDINGS
            if ending in tables
        },
        drilldowns={
            each.stem.removeprefix(prefix): _read_set(each)
            for each in beside
            if each.name.startswith(prefix) and is_report(each)
        },
    )


def is_report(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as stream:
        return b"\n" + RUN_ON.encode() in stream.read(_BANNER_BYTES)


def reports_in(folder: Path, pattern: str = "**/*") -> list[Path]:
    """Without those of drilldowns, which belong to another report."""
    try:
        paths = sorted(folder.glob(pattern))
        return [each for each in paths if _DRILLDOWN not in each.name and is_report(each)]
    except OSError as error:
        raise ProjectError(Problem(f"cannot be read: {error}.", folder)) from None


def _only_report(folder: Path) -> Path:
    reports = (
        reports_in(folder, "*")
        or [each for each in sorted(folder.iterdir()) if _TABLE_NAME.fullmatch(each.name)][:1]
    )
    if len(reports) != 1:
        raise ProjectError(Problem(f"this folder holds {len(reports)} reports. Name one.", folder))
    return reports[0]

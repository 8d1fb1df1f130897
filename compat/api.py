"""Running projects and writing SaTScan's files from Python."""

import warnings
from collections.abc import Iterable
from dataclasses import fields
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

import satpy
from compat.outputs.files import result_files
from compat.outputs.publication import Publication
from compat.outputs.saving import save
from compat.parameters import Settings
from compat.parameters.choices import TimeUnit
from compat.problems import Findings, ProjectWarning
from compat.project import Project
from satpy.checks import columns
from satpy.checks.arguments import check_type

FILES = {
    **{f"{table}.txt": f"{table}_text" for table in ("col", "sci", "gis", "rr", "llr")},
    **{f"{table}.dbf": f"{table}_dbase" for table in ("col", "sci", "gis", "rr", "llr")},
    "kml": "kml",
    "kmz": "kmz",
    "shp": "shapefiles",
    "map": "html_map",
    "graph": "cartesian_graph",
    "temporal": "temporal_graph",
}
"""What `write` can add to the report, and the setting that asks for each."""


def run(
    prm: str | PathLike[str], *, corrected: bool = False, write: bool = True, **overrides: object
) -> satpy.Result:
    """Run a SaTScan project, as the command does, and return its result.

    Any key of the parameter file may be overridden, as in `run("nc.prm", MonteCarloReps=99)`.
    With `write=False` no file is written. Warnings are issued as `ProjectWarning`.
    """
    check_type("corrected", corrected, bool)
    check_type("write", write, bool)
    project = Project.load(
        Path(prm),
        {key: _as_text(v) for key, v in overrides.items()},
        Findings(),
        corrected=corrected,
    )
    result = project.scan(corrected=corrected)
    publication = project.write(result) if write else project.publication(result)
    if not project.settings.suppress_warnings:
        _warn([*publication.notes, *publication.warnings])
    return result


def _warn(messages: Iterable[str]) -> None:
    for message in messages:
        warnings.warn(message, ProjectWarning, stacklevel=3)


def _as_text(value: object) -> str:
    """As a parameter file would have it."""
    if isinstance(value, list | tuple | range | np.ndarray):
        return ",".join(map(_as_text, value))
    if isinstance(value, date):
        return f"{value.year}/{value.month}/{value.day}"
    if isinstance(value, bool | np.bool_):
        return "y" if value else "n"
    return "" if value is None else str(value)


def write(
    result: satpy.Result,
    report: str | PathLike[str],
    *,
    files: Iterable[str] = ("col.txt", "gis.txt"),
) -> list[Path]:
    """Write a result as SaTScan's report and, beside it, the `files` named. Return their paths."""
    check_type("result", result, satpy.Result)
    files = [files] if isinstance(files, str) else list(files)
    for name in files:
        columns.check_choice("A file", name, FILES)
    wanted: dict[str, Any] = {FILES[name]: True for name in files}
    wanted |= {"kml": True} if "kmz" in wanted else {}
    analysis = result.analysis
    publication = Publication(
        result=result,
        settings=Settings(
            text_headers=True, gini_coefficients=True, precision=TimeUnit.DAY, **wanted
        ),
        report_path=Path(report).absolute(),
        settings_lines=[
            f"  {each.name} = {getattr(analysis, each.name)!r}" for each in fields(analysis)
        ],
        set_numbers=range(1, len(analysis.models) + 1),
    )
    contents = result_files(publication)
    save(contents)
    _warn(publication.warnings)
    return list(contents)

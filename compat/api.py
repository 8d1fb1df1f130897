"""Running projects and writing SaTScan's files from Python."""

import warnings
from collections.abc import Iterable
from dataclasses import fields
from os import PathLike
from pathlib import Path
from typing import Any

import satpy
from compat.outputs.files import result_files
from compat.outputs.publication import Publication
from compat.outputs.saving import save
from compat.parameters import Settings
from compat.parameters.choices import TimeUnit
from compat.problems import Findings, ProjectWarning
from compat.project import Project
from satpy import columns

FILES = {
    **{f"{table}.txt": f"{table}_text" for table in ("col", "sci", "gis", "rr", "llr")},
    **{f"{table}.dbf": f"{table}_dbase" for table in ("col", "sci", "gis", "rr", "llr")},
    "kml": "kml",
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
    project = Project.load(
        Path(prm),
        {key: _as_text(v) for key, v in overrides.items()},
        Findings(),
        corrected=corrected,
    )
    result = project.scan(corrected=corrected)
    publication = project.write(result) if write else project.publication(result)
    if not project.settings.suppress_warnings:
        for message in (*publication.notes, *publication.warnings):
            warnings.warn(message, ProjectWarning, stacklevel=2)
    return result


def _as_text(value: object) -> str:
    if isinstance(value, list | tuple):
        return ",".join(map(_as_text, value))
    return "yn"[not value] if isinstance(value, bool) else str(value)


def write(
    result: satpy.Result,
    report: str | PathLike[str],
    *,
    files: Iterable[str] = ("col.txt", "gis.txt"),
) -> list[Path]:
    """Write a result as SaTScan's report and, beside it, the `files` named. Return their paths."""
    files = list(files)
    for name in files:
        columns.check_choice("A file", name, FILES)
    wanted: dict[str, Any] = {FILES[name]: True for name in files}
    if "shapefiles" in wanted:
        wanted |= {"col_dbase": True, "gis_dbase": True}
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
    return list(contents)

"""A project as a study, and a study's results as files."""

from collections.abc import Sequence
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

import pandas as pd

from compat.outputs.saving import check_destinations
from compat.problems import Problem, ProjectError
from compat.project import Project
from compat.translate import translate
from satpy.errors import InputError
from satpy.studies import PerformanceMap, SizeStudy, Study
from satpy.studies.results import MAP_MEASURES

MAP_FILES = ("map.csv", "map-errors.csv")
SIZE_FILES = ("sizes.csv", "sizes-errors.csv")
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def study_of(project: Project, *, corrected: bool, **options: Any) -> Study:
    """The steps that follow a project's scan, such as drilldowns, have no bearing on it."""
    analysis, tables = translate(project.settings, project.inputs, corrected=corrected)
    if len(tables) > 1:
        raise InputError(f"A study takes one data set, and this project has {len(tables)}.")
    options |= {each.name: getattr(analysis, each.name) for each in fields(analysis)}
    options |= {"report": replace(analysis.report, oliveira=None), "drilldown": None, "power": None}
    (model,) = options.pop("models")
    return Study(tables[0], model, threads=project.settings.threads or None, **options)


def check_folder(folder: Path, names: Sequence[str], project: Project) -> None:
    """Refuse before the work, not after it. A missing folder is made when the study begins."""
    if folder.is_dir():
        check_destinations([folder / name for name in names], project.input_paths)
    elif folder.exists():
        raise ProjectError(Problem("This is not a folder. Give --output another name.", folder))


def map_files(found: PerformanceMap) -> dict[str, bytes]:
    table = found.table.set_index(found.table["location"].map(_as_text))
    tables = table[list(MAP_MEASURES)], table[[f"{name}_se" for name in MAP_MEASURES]]
    return dict(zip(MAP_FILES, map(_csv, tables), strict=True))


def size_files(found: SizeStudy) -> dict[str, bytes]:
    overall = found.overall.reset_index().assign(size="overall")
    by_size = found.by_size.assign(size=found.by_size["size"].map("{:g}".format))
    tidy = pd.concat([by_size, overall]).set_index(["criterion", "size"])
    return dict(zip(SIZE_FILES, map(_csv, (found.table, tidy)), strict=True))


def _csv(table: pd.DataFrame) -> bytes:
    return table.round(6).to_csv(float_format="%.10g", lineterminator="\n").encode()


def _as_text(name: str) -> str:
    """So that a spreadsheet does not take it for a formula."""
    return f"'{name}" if name.startswith(_FORMULA_STARTS) else name

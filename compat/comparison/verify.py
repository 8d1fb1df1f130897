"""Rerunning a project, to compare with the results that SaTScan left for it."""

import shutil
import warnings
from dataclasses import replace
from os import PathLike
from pathlib import Path, PureWindowsPath
from tempfile import TemporaryDirectory
from typing import Any

from compat.api import run
from compat.comparison.compare import compare
from compat.comparison.numbers import TOLERANCE
from compat.comparison.results import Results, read_results
from compat.comparison.verdict import Comparison
from compat.parameters import Settings, read_settings
from compat.parameters.settings import FIELDS, TYPES
from compat.problems import Findings, Problem, ProjectError, ProjectWarning


def verify(
    prm: str | PathLike[str],
    *,
    results: str | PathLike[str] | None = None,
    tolerance: float = TOLERANCE,
    strict: bool = False,
    **overrides: str,
) -> Comparison:
    """Rerun a project in a scratch folder, and compare with the results that it has.

    Those are where its ResultsFile says, or else `results`: a report or a folder, which is looked
    for from the project's folder first. Nothing is written outside the scratch folder.
    `tolerance` and `strict` are as for `compare`, and `overrides` as for `run`.
    """
    prm, findings = Path(prm), Findings()
    settings = read_settings(prm, {key: str(each) for key, each in overrides.items()}, findings)
    findings.stop_on_faults()
    theirs = read_results(find_results(settings, prm, results))
    with TemporaryDirectory(prefix="satpy-verify-") as scratch:
        redirected = _redirected(settings, Path(scratch))
        keys: dict[str, Any] = overrides | redirected | {Settings.key("suppress_warnings"): "n"}
        with warnings.catch_warnings(record=True) as warned:
            warnings.simplefilter("always", ProjectWarning)
            run(prm, **keys)
        ours = read_results(redirected[Settings.key("results_file")])
    stale = [ending for ending in theirs.cells if not _is_asked_for(settings, ending)]
    cells = {ending: each for ending, each in theirs.cells.items() if ending not in stale}
    comparison = compare(replace(theirs, cells=cells), ours, tolerance=tolerance, strict=strict)
    notes = [*comparison.notes, *_remarks(theirs, stale)]
    if not comparison.is_same:
        notes += (str(each.message) for each in warned if each.category is ProjectWarning)
    return replace(comparison, notes=notes)


def projects_in(path: Path) -> list[Path]:
    """The parameter files anywhere under a folder; or the file itself."""
    if not path.is_dir():
        return [path]
    found = sorted(each for each in path.rglob("*") if each.suffix.lower() == ".prm")
    if not found:
        raise ProjectError(Problem("there is no .prm file under this folder.", path))
    return found


def find_results(settings: Settings, prm: Path, given: str | PathLike[str] | None) -> Path:
    if given is not None:
        return prm.parent / given if (prm.parent / given).exists() else Path(given)
    if settings.results_file is not None:
        # Projects get moved, and their results with them.
        typed = PureWindowsPath(settings.texts[Settings.key("results_file")]).parts
        moved = [prm.parent.joinpath(*typed[start:]) for start in range(len(typed))]
        for path in (*moved[:1], settings.results_file, *moved[1:]):
            if path.is_file():
                return path
    where = f" at {settings.results_file}" if settings.results_file else ""
    message = f"there are no results{where}. Run it in SaTScan, or name them with --results."
    raise ProjectError(Problem(message, prm))


def _redirected(settings: Settings, scratch: Path) -> dict[str, Path]:
    """A place in the scratch folder for every file that a run may write."""
    paths = {}
    for name in (name for name in FIELDS if TYPES[name] == Path | None):
        paths[Settings.key(name)] = scratch / f"{name}.txt"
    if settings.line_list_cache and settings.line_list_cache.is_file():
        shutil.copyfile(settings.line_list_cache, paths[Settings.key("line_list_cache")])
    return paths


def _is_asked_for(settings: Settings, ending: str) -> bool:
    table, _, form = ending.partition(".")
    if table == "llr_ha" and not settings.power:
        return False
    return bool(
        settings.value(f"{table.removesuffix('_ha')}_{'text' if form == 'txt' else 'dbase'}")
    )


def _remarks(theirs: Results, stale: list[str]) -> list[str]:
    remarks = []
    if stale:
        remarks.append(f"Left out, as the project does not ask for them: {', '.join(stale)}.")
    if (theirs.program or "").startswith("satpy"):
        remarks.append(f"{theirs.path} was written by satpy, so this says nothing about SaTScan.")
    return remarks

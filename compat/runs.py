"""Choosing the largest reported size among runs that SaTScan has already made."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pandas as pd

from compat.comparison.numbers import first_number
from compat.comparison.report import Listed
from compat.comparison.results import Results
from compat.comparison.sized_runs import Run, read_runs
from compat.parameters import Settings
from compat.problems import Findings, Problem, ProjectError
from compat.project import Project
from satpy.checks import columns
from satpy.engine.statistic import HIGH, LOW
from satpy.errors import InputError
from satpy.models.layout import Region
from satpy.results import display
from satpy.selection.choice import Choice, adjacency_for, check_selection
from satpy.selection.criteria import CRITERIA, Found, criteria_table, scic
from satpy.setup import Setup

_FROM_REPORTS = ("scic1", "scic2", "elbow")
_LLR = "Log likelihood ratio"
_PRINTED_TO = 2e-6

_Path = str | PathLike[str]


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class RunChoice(Choice):
    """A choice among SaTScan's runs. Without their data, gini, mcs_p and mchs_p are empty."""

    runs: Mapping[float, Results]

    @property
    def results(self) -> Results | None:
        """The run at the chosen size."""
        return None if self.size is None else self.runs[self.size]

    def __repr__(self) -> str:
        where = f"\nThat run's report is {self.results.path}" if self.results else ""
        return display.criteria_text(self) + where


def choose_size(
    runs: Iterable[_Path] | Mapping[float, _Path],
    criterion: str = "scic1",
    *,
    project: _Path | None = None,
    results: _Path | None = None,
    alpha: float = 0.05,
    adjacency: Any = None,
) -> RunChoice:
    """Choose among runs of one analysis that differ in the largest reported size.

    A run is a report, or a parameter file, whose results are found as by `verify`. A mapping
    gives each run's size, in percent; otherwise its settings do. gini, mcs_p and mchs_p need the
    data, from the parameter file `project`, which by default is the first among the runs.
    The other arguments are those of `Result.select_size`.
    """
    columns.check_choice("criterion", criterion, CRITERIA)
    columns.check_range("alpha", alpha, 0, 1)
    by_size = read_runs(runs, results)
    prm = project or next((each.prm for each in by_size.values() if each.prm), None)
    if prm is not None:
        table, source = _table_from_data(Path(prm), by_size, criterion, alpha, adjacency)
    elif criterion in _FROM_REPORTS:
        rows = [{"size": size} | _from_report(run, alpha) for size, run in by_size.items()]
        table, source = pd.DataFrame(rows), None
    else:
        raise InputError(f"{criterion} needs the data. Name the project's parameter file too.")
    return RunChoice(
        criterion=criterion,
        alpha=alpha,
        table=table,
        adjacency=source,
        runs={size: run.results for size, run in by_size.items()},
    )


def _from_report(run: Run, alpha: float) -> dict[str, float]:
    values = {"clusters": 0} | dict.fromkeys(CRITERIA, math.nan)
    clusters = [each for each in run.clusters if run.is_significant(each, alpha)]
    llr_sum = sum(first_number(each.fields[_LLR]) for each in clusters or run.clusters[:1])
    if not clusters:
        return values | {"elbow": -llr_sum} if run.clusters else values
    parameters = _parameters_per_cluster(run) * len(clusters)
    return values | {
        "clusters": len(clusters),
        "scic1": scic(llr_sum, parameters, sum(map(_observations, clusters))),
        "scic2": scic(llr_sum, parameters, sum(map(run.count_locations, clusters))),
        "elbow": -llr_sum,
    }


def _parameters_per_cluster(run: Run) -> int:
    if categories := run.summary.get("Category values"):
        return len(categories.split(", "))
    return 2 if "Bernoulli" in run.report.description else 1


def _observations(cluster: Listed) -> float:
    labels = ("Total individuals", "Total cases", "Number of cases")
    return next(first_number(cluster.fields[each]) for each in labels if each in cluster.fields)


def _table_from_data(
    prm: Path, runs: Mapping[float, Run], criterion: str, alpha: float, adjacency: Any
) -> tuple[pd.DataFrame, str | None]:
    with TemporaryDirectory() as scratch:  # nothing is written, but the folder must allow it
        unused = {Settings.key("results_file"): str(Path(scratch) / "unused.txt")}
        setup = Project.load(prm, unused, Findings()).bind(corrected=False)
    check_selection(setup, criterion, list(runs))
    touching = adjacency_for(setup, criterion, adjacency)
    found = {}
    for size, run in runs.items():
        try:
            found[size] = [
                _found(setup, cluster, significant=run.is_significant(cluster, alpha))
                for cluster in run.clusters
            ]
        except InputError as error:
            message = f"these results are not from the data of {prm}. {error}"
            raise ProjectError(Problem(message, run.results.path)) from None
    table = criteria_table(setup.data_sets[0], found, touching)
    return table, touching.source if touching else None


def _found(setup: Setup, cluster: Listed, *, significant: bool) -> Found:
    """The cluster in the data, with its statistic worked out again to every digit."""
    layout, printed = setup.layout, first_number(cluster.fields[_LLR])
    members = pd.unique(layout.locations.of_ids(pd.Series(cluster.members, name="members")))
    for side in (HIGH, LOW):
        region = Region(members, 0, len(layout.timeline), side)
        llr = setup.data_sets[0].score(region, side)
        if math.isclose(llr, printed, abs_tol=_PRINTED_TO):
            return Found(region, llr, significant)
    raise InputError(f"They give cluster {cluster.number} another log likelihood ratio.")

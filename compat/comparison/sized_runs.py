"""SaTScan's runs at several reported sizes, read and checked for choosing among them."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from os import PathLike
from pathlib import Path

from compat.comparison.noise import P_VALUE
from compat.comparison.numbers import first_number
from compat.comparison.report import Block, Listed, Part, Report
from compat.comparison.results import Results, read_results, reports_in
from compat.comparison.verify import find_results, projects_in
from compat.parameters import read_settings
from compat.problems import Findings, Problem, ProjectError
from satpy.checks import columns
from satpy.engine.judge import TIE
from satpy.errors import InputError

_SHARE = r"(?:Only clusters smaller than )?([\d.]+)(?: percent of population at risk|\s*$)"
_SCANNED = "Maximum Spatial Cluster Size|MaxSpatialSizeInPopulationAtRisk"
_REPORTED = "Reported Clusters|MaxSpatialSizeInPopulationAtRisk_Reported"

_Path = str | PathLike[str]


@dataclass(frozen=True, kw_only=True, eq=False)
class Run:
    results: Results
    report: Report
    prm: Path | None
    scanned: float | None
    """The largest size, in percent, where the run's settings are known."""
    reported: float | None

    @property
    def clusters(self) -> list[Listed]:
        return self.report.clusters

    @property
    def summary(self) -> dict[str, str]:
        return self.report.blocks.get(Block(Part.SUMMARY), {})

    @cached_property
    def _tabulated(self) -> dict[int, dict]:
        col = self.results.col
        return {} if col is None else {row["CLUSTER"]: row for row in col.to_dict("records")}

    def is_significant(self, cluster: Listed, alpha: float) -> bool:
        """The cluster table has more digits than the report."""
        row = self._tabulated.get(cluster.number, {})
        return bool(row.get("P_VALUE", first_number(cluster.fields[P_VALUE])) <= alpha - TIE)

    def count_locations(self, cluster: Listed) -> int:
        """Only the cluster table counts IDs at one point once."""
        return int(self._tabulated.get(cluster.number, {}).get("NUMBER_LOC", len(cluster.members)))


def read_runs(
    runs: Iterable[_Path] | Mapping[float, _Path], results: _Path | None
) -> dict[float, Run]:
    """By rising size."""
    if isinstance(runs, str | PathLike):
        runs = [runs]
    given = runs.items() if isinstance(runs, Mapping) else [(None, each) for each in runs]
    by_size: dict[float, Run] = {}
    for stated, named in given:
        for run in (_read_run(path, results) for path in _runs_in(Path(named))):
            size = run.reported if stated is None else stated
            if complaint := next(_complaints(run, size, by_size), None):
                raise ProjectError(Problem(complaint, run.results.path))
            columns.check_range("A size", size, 0, 100)
            by_size[float(size or 0)] = run
    if len(by_size) < 2:
        raise InputError("Choosing a size needs runs at two sizes or more.")
    return dict(sorted(by_size.items()))


def _runs_in(path: Path) -> list[Path]:
    if path.is_dir() and not any(path.rglob("*.[pP][rR][mM]")):
        return reports_in(path) or [path]
    return projects_in(path)


def _read_run(path: Path, results: _Path | None) -> Run:
    prm, findings = path if path.suffix.lower() == ".prm" else None, Findings()
    settings = read_settings(prm, {}, findings) if prm else None
    findings.stop_on_faults()
    found = read_results(find_results(settings, path, results) if settings else path)
    if found.report is None:
        raise ProjectError(Problem("there is no report beside this table. Name one.", found.path))
    # A parameter file may have been edited since the run, so the report goes first.
    scanned, reported = (found.report.setting(label, _SHARE) for label in (_SCANNED, _REPORTED))
    sizes = [float(each) for each in (scanned, reported) if each]
    if settings and not sizes:
        sizes = [settings.max_share, *[settings.reported_max_share] * settings.limit_reported]
    return Run(
        results=found,
        report=found.report,
        prm=prm,
        scanned=sizes[0] if sizes else None,
        reported=sizes[-1] if sizes else None,
    )


def _complaints(run: Run, size: float | None, earlier: Mapping[float, Run]) -> Iterator[str]:
    description = run.report.description
    if not description.startswith("Purely Spatial") or re.search(
        "data sets|iterative", description
    ):
        yield "a size can be chosen for a purely spatial scan of one data set, without iteration."
    if re.search("monotone|Batched", description):
        yield "the size criteria are not defined for isotonic scans, or for the batched model."
    if not all({P_VALUE, "Log likelihood ratio"} <= each.fields.keys() for each in run.clusters):
        yield "choosing a size needs likelihood ratios and p-values. Run 99 replicates or more."
    members = [member for each in run.clusters for member in set(each.members)]
    if len(set(members)) < len(members) or any("Gini Cluster" in e.fields for e in run.clusters):
        yield (
            "the criteria are for hierarchical clusters that do not overlap. Run it with "
            "CriteriaForReportingSecondaryClusters=0 and ReportGiniClusters=n."
        )
    if size is None:
        yield "this report lacks its settings. Name its parameter file, or write SIZE=REPORT."
    elif size in earlier:
        yield f"this and {earlier[size].results.path} are both at {size:g}%. Leave one out."
    for other in earlier.values():
        if (description, run.summary) != (other.report.description, other.summary):
            yield f"this is not the same analysis and data as {other.results.path}."
        if run.scanned and other.scanned and run.scanned != other.scanned:
            yield (
                f"this scanned up to {run.scanned:g}%, and {other.results.path} up to "
                f"{other.scanned:g}%. Choosing among scanned sizes is multiple testing. Vary only "
                "MaxSpatialSizeInPopulationAtRisk_Reported."
            )

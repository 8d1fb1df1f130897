"""A small project, and ways to tamper with its results."""

import re
import shutil
import warnings

import compat

CASES = [30, 26, 9, 10, 8, 11, 19, 9, 7, 10, 14, 9]
SETTINGS = {
    "CaseFile": "towns.cas",
    "PopulationFile": "towns.pop",
    "CoordinatesFile": "towns.geo",
    "CoordinatesType": 0,
    "PrecisionCaseTimes": 0,
    "ResultsFile": "out.txt",
    "MonteCarloReps": 199,
    "PValueReportType": 1,
    "NumberParallelProcesses": 1,
    "PrintAsciiColumnHeaders": "y",
    "MostLikelyClusterEachCentroidASCII": "y",
    "CensusAreasReportedClustersASCII": "y",
}


def write_project(folder, ids="ABCDEFGHIJKL", **settings):
    """Twelve towns in a row, with clusters in the first two and in the seventh."""
    folder.mkdir(parents=True, exist_ok=True)
    rows = {
        "cas": CASES,
        "pop": [f"2000\t{1000 + 7 * index}" for index in range(12)],
        "geo": [f"{index**1.2:.3f}\t0" for index in range(12)],
    }
    for ending, cells in rows.items():
        text = "".join(f"{name}\t{cell}\n" for name, cell in zip(ids, cells, strict=True))
        (folder / f"towns.{ending}").write_text(text, encoding="utf-8")
    prm = folder / "towns.prm"
    prm.write_text("".join(f"{key}={value}\n" for key, value in (SETTINGS | settings).items()))
    return prm


def run_quietly(prm, **overrides):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", compat.ProjectWarning)
        return compat.run(prm, **overrides)


def run_project(folder, **settings):
    """The path of the report."""
    run_quietly(write_project(folder, **settings))
    return folder / "out.txt"


def copy_of(report, folder):
    return shutil.copytree(report.parent, folder) / report.name


def edit(path, pattern, replacement, count=1):
    text, made = re.subn(pattern, replacement, path.read_text(), count=count, flags=re.MULTILINE)
    assert made
    path.write_text(text)


def sign_as_satscan(report, version="10.3.2"):
    edit(report, r"satpy \d\S*", f"SaTScan v{version}")

"""Time a performance map beside SaTScan, and check a sample of its data sets against SaTScan's.

    SATSCAN_BIN=/path/to/satscan python -m benchmarks.performance_map FOLDER

The region is synthetic, with the size and the quartiles of births of Guttmann et al. (2015).
"""

import argparse
import os
import statistics
import sys
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import SATPY, measure
from compat.problems import Findings
from compat.project import Project
from satpy.engine.runner import Workers
from satpy.studies import Background, Planted
from satpy.studies.study import BoundStudy

LOCATIONS, DATA_SETS, INCIDENCE, RISK, CLUSTER_SIZE = 221, 1000, 0.0226, 3, 4
TARGET = 200
PRM = """[Input]
CaseFile=data.cas
PopulationFile=data.pop
CoordinatesFile=data.geo
CoordinatesType=0
PrecisionCaseTimes=0
StartDate=2000/1/1
EndDate=2000/12/31
[Analysis]
AnalysisType=1
ModelType=0
ScanAreas=1
[Output]
ResultsFile=out.txt
MostLikelyClusterEachCentroidASCII=y
CensusAreasReportedClustersASCII=y
[Inference]
MonteCarloReps=999
[Spatial Output]
ReportGiniClusters=n
[Other Output]
PrintAsciiColumnHeaders=y
[Run Options]
NumberParallelProcesses=1
[System]
Version=10.3.2
"""


def write_table(table, path):
    table.to_csv(path, sep=" ", header=False)


def write_project(folder):
    rng, ids = np.random.default_rng(2015), [f"L{number:03}" for number in range(LOCATIONS)]
    births = pd.Series(np.ceil(rng.lognormal(np.log(35), 1.05, LOCATIONS)).astype(int), ids)
    folder.mkdir(parents=True)
    write_table(
        pd.DataFrame(rng.uniform(0, 160, (LOCATIONS, 2)).round(2), ids), folder / "data.geo"
    )
    write_table(pd.DataFrame({"year": 2000, "births": births}), folder / "data.pop")
    write_table(pd.Series(rng.poisson(INCIDENCE * births), ids), folder / "data.cas")
    (folder / "case.prm").write_text(PRM)


def map_cost(folder):
    command = [SATPY, "study", "map", "case.prm", "--relative-risk", str(RISK)]
    command += ["--incidence", str(INCIDENCE)]
    measure([*command, "--datasets", "1", "--output", "warm"], folder)  # compiles the kernels
    return measure([*command, "--datasets", str(DATA_SETS), "--output", "map"], folder)


def agrees(trial, planted, folder):
    """Whether SaTScan's most likely cluster is the trial's, as far as it prints it."""
    best = pd.read_csv(folder / "out.col.txt", sep=r"\s+", dtype=str).iloc[0]
    decimals = len(best["P_VALUE"].partition(".")[2])
    same_test = (
        abs(float(best["LLR"]) - trial["statistic"]) < 1e-6
        and abs(float(best["P_VALUE"]) - trial["p_value"]) <= 0.51 * 10**-decimals + 2e-16
    )
    if pd.isna(trial["centre"]):
        return same_test
    members = pd.read_csv(folder / "out.gis.txt", sep=r"\s+").query("CLUSTER == 1")["LOC_ID"]
    inside = members.isin(planted.ids)
    ours = trial[["centre", "true_positives", "false_positives"]].tolist()
    return same_test and ours == [best["LOC_ID"], inside.sum(), (~inside).sum()]


def run_singly(folder, count):
    """SaTScan's cost on each of a sample of the map's data sets, and whether it agrees."""
    project = Project.load(folder / "case.prm", {}, Findings())
    setup, background = project.bind(corrected=False), Background(incidence=INCIDENCE)
    study = BoundStudy(setup, background=background, alpha=0.05, workers=Workers())
    # The command's own results: all parts are saved, so nothing is run again.
    found = study.map(relative_risk=RISK, datasets=DATA_SETS, folder=folder / "map/map-parts")
    for _, trial in found.trials.sample(count, random_state=1).iterrows():
        planted = Planted(study.around(trial["location"], CLUSTER_SIZE), relative_risk=RISK)
        *_, simulated = study.simulate(planted, datasets=trial["data_set"] + 1)
        write_table(simulated["cases"], folder / "single.cas")
        cost = measure([os.environ["SATSCAN_BIN"], "case.prm", "--CaseFile", "single.cas"], folder)
        yield cost.cpu, agrees(trial, planted, folder), pd.notna(trial["centre"])


def main():
    parser = argparse.ArgumentParser(usage=__doc__)
    parser.add_argument("folder", type=Path, help="a new one")
    parser.add_argument("--sample", type=int, default=30, help="data sets for SaTScan to run")
    options = parser.parse_args()
    if "SATSCAN_BIN" not in os.environ:
        parser.error("set SATSCAN_BIN to SaTScan's command-line program")
    if options.folder.exists():
        parser.error("name a folder that does not exist, or the map would only be resumed")
    write_project(options.folder)
    ours = map_cost(options.folder)
    singly = run_singly(options.folder, options.sample)
    seconds, agreements, significant = zip(*singly, strict=True)
    theirs = statistics.mean(seconds) * LOCATIONS * DATA_SETS
    print(
        f"satpy, the map: {ours.cpu:.1f} CPU s, {ours.wall:.1f} s in all, {ours.megabytes:.0f} MB"
    )
    print(
        f"SaTScan, one data set: {statistics.mean(seconds):.3f} CPU s; all: {theirs / 3600:.1f} h"
    )
    print(f"Ratio: {theirs / ours.cpu:.0f} (at least {TARGET} is wanted)")
    print(f"Same cluster and p-value: {sum(agreements)} of {len(agreements)}", end=" ")
    print(f"({sum(significant)} of the clusters are significant)")
    return 0 if all(agreements) and theirs >= TARGET * ours.cpu else 1


if __name__ == "__main__":
    sys.exit(main())

import pandas as pd
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import compat
from benchmarks.agreement.projects import random_project
from compat.comparison.layouts import column_names
from satpy import InputError
from tests.compat.comparison.projects import edit, run_project, run_quietly

RULE = "_" * 95
OLD_REPORT = f"""\
                                         SaTScan v9.6

Program run on: Mon Nov 05 14:14:43 2018

Retrospective Space-Time analysis
scanning for clusters with high rates
using the Discrete Poisson model
with multivariate scan using 2 data sets.
{RULE}

SUMMARY OF DATA

Study period.......................: 2000/1/1 to 2003/12/31
Total number of cases..............: 552, 48
{RULE}

CLUSTERS DETECTED

1.Location IDs included.: 007, 7, North End,
                          12
  Coordinates / radius..: (-1.68306e+006,24749.9) / 0.087
  Time frame............: 2001/1/1 to 2002/12/31
  Data Set #1
  Number of cases.......: 100
  Data Set #2
  Number of cases.......: 12
  Log likelihood ratio..: 14.083511
  P-value...............: < 0.00000000000000001
                  _____________________________

NOTE: The sequential procedure stopped after 134
replications.
{RULE}

Gini Indexes
----------------------------------------------------------
2.5 percent...........: 0.1063
{RULE}

PARAMETER SETTINGS

  Number of Replications             : 999
"""
EVERY_TABLE = {
    "MostLikelyClusterCaseInfoEachCentroidASCII": "y",
    "IncludeRelativeRisksCensusAreasASCII": "y",
    "SaveSimLLRsASCII": "y",
}


def test_a_version_9_report_from_windows_is_read(tmp_path):
    (tmp_path / "old").write_bytes(OLD_REPORT.replace("\n", "\r\n").encode())
    results = compat.read_results(tmp_path / "old")
    assert results.program == "SaTScan v9.6"
    assert results.members["id"].tolist() == ["007", "7", "North End", "12"]
    assert results.clusters.to_dict("records") == [
        {
            "cluster": 1,
            "Coordinates / radius": "(-1.68306e+006,24749.9) / 0.087",
            "Time frame": "2001/1/1 to 2002/12/31",
            "Number of cases (set 1)": 100,
            "Number of cases (set 2)": 12,
            "Log likelihood ratio": 14.083511,
            "P-value": 1e-17,
        }
    ]
    assert dict(zip(results.summary["label"], results.summary["value"], strict=True)) == {
        "Study period": "2000/1/1 to 2003/12/31",
        "Total number of cases": "552, 48",
        "replicates run": "134",
        "2.5 percent": "0.1063",
    }
    assert results.col is None


def test_a_headerless_table_gets_the_columns_of_its_version(tmp_path):
    (tmp_path / "old.txt").write_text(OLD_REPORT)
    row = f"1 {'007':31} 3 4 0.087 2001/1/1 2002/12/31 4 14.083511 1e-17 F\n"
    (tmp_path / "old.col.txt").write_text(row)
    col = compat.read_results(tmp_path).col
    assert "SPAN" not in col
    assert col.loc[0, ["LOC_ID", "RADIUS", "LLR", "GINI_CLUST"]].tolist() == [
        *("007", 0.087, 14.083511, False)
    ]


def test_the_tables_hold_the_figures_of_the_result(tmp_path):
    report = run_project(tmp_path, MostLikelyClusterEachCentroidDBase="y", **EVERY_TABLE)
    result, read = run_quietly(tmp_path / "towns.prm", write=False), compat.read_results(report)
    assert read.col["LLR"].to_numpy() == pytest.approx(result.clusters["llr"], abs=1e-10)
    assert read.llr["LLR"].to_numpy() == pytest.approx(result.replicates, abs=1e-6)
    assert read.gis["LOC_ID"].tolist() == read.members["id"].tolist() == list(result.members["id"])
    assert read.sci["OBSERVED"].tolist() == result.clusters["observed"].tolist()
    assert read.rr["OBSERVED"].sum() == result.summary["cases"][0]


@pytest.mark.parametrize(
    "first_ids",
    [("007", "7"), ("São João 2", "Ward 12"), ("A name that is well over thirty bytes 12", "B")],
)
def test_odd_ids_are_read_alike_with_and_without_headers(tmp_path, first_ids):
    ids = [*first_ids, *"CDEFGHIJKL"]
    headed, bare = (
        compat.read_results(
            run_project(tmp_path / flag, ids=ids, PrintAsciiColumnHeaders=flag, **EVERY_TABLE)
        )
        for flag in "yn"
    )
    assert set(bare.gis["LOC_ID"][:2]) == set(first_ids)
    for table in ("col", "sci", "gis", "rr", "llr"):
        pd.testing.assert_frame_equal(getattr(bare, table), getattr(headed, table))


@pytest.mark.parametrize("seed", range(1, 25))
def test_the_columns_can_be_told_from_the_report(tmp_path, seed):
    draft = random_project(seed)
    draft.set(text_headers=True, replicates=99, power=False)
    draft.write(tmp_path / "project")
    try:
        run_quietly(tmp_path / "project" / "case.prm")
    except InputError:
        pytest.skip("this seed's settings are illegal")
    results = compat.read_results(tmp_path / "project")
    for ending, cells in results.cells.items():
        if results.listed and len(cells):
            assert column_names(ending.partition(".")[0], results.report) == list(cells.columns)


def test_headerless_tables_without_a_report_keep_their_positions(tmp_path):
    run_project(tmp_path, PrintAsciiColumnHeaders="n").unlink()
    results = compat.read_results(tmp_path / "out.gis.txt")
    assert list(results.gis.columns[:3]) == ["LOC_ID", "CLUSTER", "column 3"]
    assert results.members.query("cluster == 1")["id"].tolist() == ["A", "B"]


def test_a_short_row_is_refused_with_its_line(tmp_path):
    report = run_project(tmp_path)
    edit(tmp_path / "out.col.txt", r"^(2 +\S+ +\S+).*", r"\1")
    with pytest.raises(InputError, match=r"out.col.txt, line 3: this row has 3 cells"):
        compat.read_results(report)


@pytest.mark.parametrize(
    ("name", "complaint"), [("towns.cas", "not the report"), ("none.txt", "no such file")]
)
def test_what_is_no_report_is_refused(tmp_path, name, complaint):
    run_project(tmp_path)
    with pytest.raises(InputError, match=complaint):
        compat.read_results(tmp_path / name)


@pytest.fixture(scope="module")
def whole_files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("whole")
    run_project(folder, MostLikelyClusterEachCentroidDBase="y", SaveSimLLRsASCII="y")
    return {path: path.read_bytes() for path in sorted(folder.glob("out*"))}


@settings(max_examples=80, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.data())
def test_damaged_files_are_compared_or_refused_but_never_crash(tmp_path, whole_files, data):
    victim = data.draw(st.sampled_from(list(whole_files)))
    for path, content in whole_files.items():
        if path == victim:
            start = data.draw(st.integers(0, min(len(content), 2500)))
            cut = data.draw(st.sampled_from([1, 20, 200, len(content)]))
            content = content[:start] + data.draw(st.binary(max_size=3)) + content[start + cut :]
        (tmp_path / path.name).write_bytes(content)
    try:
        comparison = compat.compare(tmp_path / "out.txt", victim.with_name("out.txt"))
    except InputError as error:
        assert str(tmp_path) in str(error)
    else:
        assert repr(comparison).startswith(("same", "DIFFERENT"))

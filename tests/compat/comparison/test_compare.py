import json

import pytest

import compat
from compat.cli import main
from compat.testing import assert_same_results
from tests.compat.comparison.projects import copy_of, edit, run_project, sign_as_satscan


@pytest.fixture(scope="module")
def ours(tmp_path_factory):
    return run_project(tmp_path_factory.mktemp("ours"))


@pytest.fixture
def theirs(ours, tmp_path):
    report = copy_of(ours, tmp_path / "theirs")
    sign_as_satscan(report)
    return report


def found(comparison, kind="real"):
    return [
        (each.file, each.where, each.field) for each in comparison.differences if each.kind == kind
    ]


def test_equal_results_have_no_differences(theirs, ours):
    comparison = compat.compare(theirs, ours, strict=True)
    assert comparison.is_same and not comparison.differences
    assert comparison.files == ["report", "col.txt", "gis.txt"]
    assert comparison.matched == len(compat.read_results(ours).clusters) > 1


@pytest.mark.parametrize(
    ("pattern", "replacement", "where", "field"),
    [
        (r"included.: A, B", "included.: A, C", "cluster 1", "members on one side only"),
        (r"(Number of cases\.+: )56", r"\g<1>57", "cluster 1", "Number of cases"),
        (r"(ratio\.+: \d+\.\d\d\d)\d+", r"\g<1>000", "cluster 1", "Log likelihood ratio"),
        (r"(P-value\.+: )0.005", r"\g<1>0.300", "cluster 1", "P-value"),
        (r"(Total number of cases\.+: )162", r"\g<1>163", "summary", "Total number of cases"),
        (r"high rates", "low rates", "description", "analysis"),
        (r"  Relative risk.*\n", "", "cluster 1", "Relative risk"),
    ],
)
def test_a_change_in_the_report_is_caught(theirs, ours, pattern, replacement, where, field):
    edit(theirs, pattern, replacement)
    comparison = compat.compare(theirs, ours)
    assert found(comparison) == [("report", where, field)]
    assert not comparison.is_same


@pytest.mark.parametrize(
    ("table", "pattern", "replacement", "differences"),
    [
        ("col", r" 56 ", " 57 ", [("cluster 1", "OBSERVED")]),
        ("gis", r" 26 ", " 27 ", [("cluster 1, location B", "LOC_OBS")]),
        ("gis", r"^B", "Z", [("cluster 1, location Z", ""), ("cluster 1, location B", "")]),
    ],
)
def test_a_change_in_a_table_is_caught(theirs, ours, table, pattern, replacement, differences):
    edit(theirs.with_name(f"out.{table}.txt"), pattern, replacement)
    assert found(compat.compare(theirs, ours)) == [(f"{table}.txt", *each) for each in differences]


def test_clusters_are_matched_by_members_and_not_by_number(theirs, ours):
    for path in theirs.parent.glob("out.*.txt"):
        path.unlink()
    edit(theirs, r"^([12])\.Location", lambda match: f"{3 - int(match[1])}.Location", count=2)
    assert {field for _, _, field in found(compat.compare(theirs, ours))} == {"number"}


def test_a_missing_cluster_and_a_missing_table_are_differences(theirs, ours):
    edit(theirs, r"^1\.Location(.+\n)+", "")
    theirs.with_name("out.gis.txt").unlink()
    assert {("report", "cluster 1", ""), ("gis.txt", "", "")} <= set(
        found(compat.compare(ours, theirs))
    )


def test_text_is_compared_with_dbase_and_headers_do_not_matter(ours, tmp_path):
    other = run_project(
        tmp_path,
        PrintAsciiColumnHeaders="n",
        MostLikelyClusterEachCentroidASCII="n",
        MostLikelyClusterEachCentroidDBase="y",
    )
    assert not compat.compare(other, ours).differences
    assert not compat.compare(ours, other).differences


def test_tables_are_compared_without_a_report(theirs, ours):
    theirs.unlink()
    assert compat.compare(theirs.parent, ours).is_same
    edit(theirs.with_name("out.col.txt"), "2000/12/31", "2000/11/30")
    assert found(compat.compare(theirs.parent, ours)) == [("col.txt", "cluster 1", "END_DATE")]


@pytest.mark.parametrize("options", [{"RandomSeed": 5}, {"MonteCarloReps": 999}])
def test_other_replicates_are_noise(tmp_path, options):
    wanted = {"SaveSimLLRsASCII": "y", "ReportClusterRank": "y", "CriticalValue": "y"}
    one, other = (
        run_project(tmp_path / "a", **wanted),
        run_project(tmp_path / "b", **wanted | options),
    )
    comparison = compat.compare(one, other)
    assert comparison.is_same
    assert {"P-value", "P_VALUE", "replicates"} <= {each[2] for each in found(comparison, "noise")}
    assert not compat.compare(one, other, strict=True).is_same


def test_with_the_same_replicates_no_p_value_is_noise(tmp_path):
    one = run_project(tmp_path / "a", SaveSimLLRsASCII="y")
    other = copy_of(one, tmp_path / "b")
    header, *rows = other.with_name("out.llr.txt").read_text().splitlines()
    other.with_name("out.llr.txt").write_text("\n".join([header, *reversed(rows)]))
    assert not compat.compare(one, other).differences
    edit(other, r"(P-value\.+: )0.005", r"\g<1>0.010")
    assert found(compat.compare(one, other)) == [("report", "cluster 1", "P-value")]


def test_replicates_from_another_distribution_are_a_difference(tmp_path):
    one = run_project(tmp_path / "a", SaveSimLLRsASCII="y")
    other = copy_of(one, tmp_path / "b")
    edit(other.with_name("out.llr.txt"), r"^\d", lambda match: str(int(match[0]) + 1), count=0)
    assert found(compat.compare(one, other)) == [("llr.txt", "", "replicates")]


@pytest.mark.parametrize(("version", "is_known"), [("9.4.4", True), ("10.3", False)])
def test_changes_between_versions_are_named(ours, tmp_path, version, is_known):
    theirs = copy_of(ours, tmp_path / "old")
    sign_as_satscan(theirs, version)
    edit(theirs, r"  Span.*\n", "", count=0)
    edit(theirs, "Population, averaged over time", "Total population")
    comparison = compat.compare(theirs, ours)
    assert comparison.is_same == is_known
    assert ("SaTScan 10.2 added the span" in repr(comparison)) == is_known
    assert ("SaTScan 9.5 relabelled the population" in repr(comparison)) == is_known


def test_a_change_of_method_is_suggested_but_excuses_nothing(tmp_path):
    ours = run_project(tmp_path / "ours", ReportGiniClusters="y")
    theirs = copy_of(ours, tmp_path / "theirs")
    sign_as_satscan(theirs, "9.4")
    edit(theirs, r"(Gini Cluster\.+: )Yes", r"\1No")
    comparison = compat.compare(theirs, ours)
    assert not comparison.is_same
    assert "9.4.1 corrected the Gini coefficient" in comparison.notes[0]


def test_drilldowns_are_compared(theirs, ours, tmp_path):
    theirs.with_name("out-drilldown-C1-std(run1).txt").write_text(theirs.read_text())
    assert found(compat.compare(theirs, ours)) == [("drilldown C1-std(run1)", "", "")]
    other = copy_of(theirs, tmp_path / "other")
    edit(other.with_name("out-drilldown-C1-std(run1).txt"), r": 56$", ": 57")
    assert found(compat.compare(theirs, other)) == [
        ("drilldown C1-std(run1) report", "cluster 1", "Number of cases")
    ]


def test_the_exit_status_tells_same_different_and_unreadable(theirs, ours, capsys):
    assert main(["compare", str(theirs), str(ours)]) == 0
    edit(theirs, r": 56$", ": 57")
    assert main(["compare", str(theirs), str(ours)]) == 1
    assert "cluster 1, Number of cases: theirs 57, ours 56" in capsys.readouterr().out
    assert main(["compare", str(theirs), str(ours.with_name("towns.cas"))]) == 2
    assert main(["compare", str(theirs)]) == 2


def test_folders_give_one_summary_in_json(ours, tmp_path, capsys):
    for name in ("theirs/a", "theirs/b", "theirs/c", "ours/a", "ours/b"):
        copy_of(ours, tmp_path / name)
    edit(tmp_path / "ours/b/out.txt", r": 56$", ": 57")
    assert main(["compare", str(tmp_path / "theirs"), str(tmp_path / "ours"), "--json"]) == 2
    summary = json.loads(capsys.readouterr().out)
    assert [each["status"] for each in summary["comparisons"]] == [
        "same",
        "different",
        "unreadable",
    ]
    assert summary["comparisons"][1]["differences"][0]["ours"] == "57"


def test_the_assertion_lists_the_differences(theirs, ours):
    assert_same_results(theirs, ours)
    edit(theirs, r": 56$", ": 57")
    with pytest.raises(AssertionError, match="Number of cases: theirs 57, ours 56"):
        assert_same_results(theirs, ours)

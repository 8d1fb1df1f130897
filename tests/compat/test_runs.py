import math

import pandas as pd
import pytest

import compat
from compat.cli import main
from satpy import InputError
from tests.compat.comparison.projects import copy_of, edit, run_project, run_quietly

SIZES = [10, 20, 50]


def run_at(folder, size, **settings):
    limit = {"UseReportOnlySmallerClusters": "y", "MaxSpatialSizeInPopulationAtRisk_Reported": size}
    return run_project(folder / str(size), ScanAreas=3, **limit | settings)


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    folder = tmp_path_factory.mktemp("runs")
    return [run_at(folder, size) for size in SIZES]


@pytest.fixture(scope="module")
def sweep(reports):
    return run_quietly(reports[-1].with_name("towns.prm"), write=False).select_size(sizes=SIZES)


def test_runs_and_their_data_give_the_table_of_one_sweep(reports, sweep):
    choice = compat.choose_size([each.with_name("towns.prm") for each in reversed(reports)], "gini")
    pd.testing.assert_frame_equal(choice.table, sweep.table)
    assert choice.choices == sweep.choices
    assert choice.results.path == reports[SIZES.index(choice.size)]


def test_reports_alone_give_the_likelihood_criteria(reports, sweep):
    table, known = (
        compat.choose_size(reports).table,
        ["size", "clusters", "scic1", "scic2", "elbow"],
    )
    pd.testing.assert_frame_equal(table[known], sweep.table[known], atol=1e-5)
    assert table[["gini", "mcs_p", "mchs_p"]].isna().all(axis=None)
    with pytest.raises(InputError, match="gini needs the data"):
        compat.choose_size(reports, "gini")


def test_scic1_is_worked_out_from_the_printed_figures(reports):
    clusters = compat.read_results(reports[1]).clusters
    significant = clusters[clusters["P-value"] < 0.05]
    llr, cases = significant[["Log likelihood ratio", "Number of cases"]].sum()
    expected = -2 * llr + len(significant) * math.log(cases)
    assert compat.choose_size(reports).table["scic1"][1] == pytest.approx(expected)


def test_sizes_are_read_from_satscans_list_of_settings(reports, tmp_path):
    copies = [copy_of(each, tmp_path / each.parent.name) for each in reports[:2]]
    for report, size in zip(copies, ("7.5", "12"), strict=True):
        words = f"Only clusters smaller than {size} percent of population at risk reported."
        edit(report, r"MaxSpatialSizeInPopulationAtRisk_Reported.*", f"Reported Clusters : {words}")
    assert list(compat.choose_size(copies).runs) == [7.5, 12]


def test_nothing_significant_is_said_plainly(reports):
    choice = compat.choose_size(reports, alpha=0.001)
    assert choice.size is None and "No size has a significant cluster" in repr(choice)


@pytest.mark.parametrize(
    ("settings", "complaint"),
    [
        ({"MaxSpatialSizeInPopulationAtRisk": 30}, "multiple testing"),
        ({"CriteriaForReportingSecondaryClusters": 5}, "do not overlap"),
        ({"IsotonicScan": 1}, "not defined for isotonic"),
        ({"MonteCarloReps": 9}, "99 replicates"),
        ({"StartDate": "1999/1/1"}, "not the same analysis and data"),
        ({"MaxSpatialSizeInPopulationAtRisk_Reported": 20}, "both at 20%"),
    ],
)
def test_runs_that_cannot_be_compared_are_refused(reports, tmp_path, settings, complaint):
    with pytest.raises(InputError, match=complaint):
        compat.choose_size([*reports, run_at(tmp_path, 30, **settings)])


def test_another_projects_data_are_refused(reports, tmp_path):
    other = copy_of(reports[0], tmp_path / "other")
    edit(other.with_name("towns.cas"), "30", "31")
    with pytest.raises(InputError, match="not from the data"):
        compat.choose_size(reports, project=other.with_name("towns.prm"))


def test_the_command_takes_a_folder_and_writes_the_table(reports, sweep, tmp_path, capsys):
    folder, table = reports[0].parent.parent, tmp_path / "sizes.csv"
    assert main(["choose", str(folder), "--criterion", "mcs_p", "--table", str(table)]) == 0
    assert f"mcs_p chooses {sweep.choices['mcs_p']:g}%" in capsys.readouterr().out
    pd.testing.assert_frame_equal(pd.read_csv(table), sweep.table)


def test_the_command_takes_sizes_for_reports_without_settings(reports, tmp_path, capsys):
    copies = [copy_of(each, tmp_path / each.parent.name) for each in reports[:2]]
    for report in copies:
        edit(report, r"(?s)PARAMETER SETTINGS.*", "")
    assert main(["choose", *map(str, copies)]) == 1
    assert "SIZE=REPORT" in capsys.readouterr().err
    assert main(["choose", f"10={copies[0]}", f"20%={copies[1]}"]) == 0

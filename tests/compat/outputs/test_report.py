"""Scripts pick the report's lines by position and by label."""

import re

import pytest

from compat.outputs import formats


def labels(text):
    return re.findall(r"^(?:\d+\.| *)([A-Z][^:\n]*?)\.*: ", text, re.MULTILINE)


def section(project, heading):
    return project.text().partition(f"\n{heading}\n\n")[2].partition("\n___")[0]


def test_the_description_begins_on_line_nine_and_the_sections_follow_in_order(copy_of):
    project = copy_of("advanced/power")
    project.run(CriticalValue="y")
    assert project.text().splitlines()[8:11] == [
        "Purely Spatial analysis and power evaluation",
        "scanning for clusters with high rates",
        "using the Discrete Poisson model.",
    ]
    assert re.findall(r"_\n\n([A-Z ]+)\n", project.text()) == [
        "SUMMARY OF DATA",
        "CLUSTERS DETECTED",
        "CRITICAL VALUES",
        "ESTIMATED POWER",
        "ADDITIONAL RESULTS FILES",
        "PARAMETER SETTINGS",
        "RUN INFORMATION",
    ]
    assert section(project, "ESTIMATED POWER").split()[-4:] == ["#2", "0.870", "0.750", "0.550"]


def test_a_cluster_is_a_block_of_aligned_labels(copy_of):
    project = copy_of("time/prospective-permutation")
    project.run(ReportClusterRank="y")
    block = section(project, "CLUSTERS DETECTED").partition("\n\n")[0]
    assert labels(block) == [
        "Location IDs included",
        "Coordinates / radius",
        "Span",
        "Time frame",
        "Number of cases",
        "Expected cases",
        "Observed / expected",
        "Test statistic",
        "Monte Carlo rank",
        "P-value",
        "Recurrence interval",
    ]
    assert block.startswith("1.")
    assert {line.index(":") for line in block.splitlines()} == {24}


def test_each_round_of_an_iterative_scan_has_its_own_summary(copy_of):
    project = copy_of("advanced/iterative")
    project.run()
    remaining = section(project, "REMAINING DATA AFTER TOP CLUSTER REMOVED")
    cases = 220 - project.table("col")["OBSERVED"][0]
    assert f"Total number of cases..............: {cases}\n" in remaining


def test_rows_that_relaxed_checks_leave_out_are_counted_even_with_warnings_off(copy_of):
    project = copy_of("time/space-time-poisson")
    project.append("fever.cas", "Ash 1 2024/1\nAsh 1 2024/2\nAsh 1 2021/2\nPine 1 2023/1")
    keys = {"StudyPeriodCheckType": 1, "GeographicalCoordinatesCheckType": 1}
    project.run(SuppressWarnings="y", **keys)
    notes = section(project, "NOTES")
    assert "Rows of fever.cas left out (outside the study period): 3." in notes
    assert re.search(r"Rows of fever.cas left out \(.+\): 1\.", notes)
    assert "Total number of cases..............: 220" in project.text()


def test_each_drilldown_has_a_report_that_the_main_one_lists(copy_of):
    project = copy_of("advanced/drilldown")
    project.run()
    for name, model in (("std(run1)", "Space-Time Permutation"), ("bin(run2)", "Bernoulli")):
        assert f"out-drilldown-C1-{name}.txt" in section(project, "ADDITIONAL RESULTS FILES")
        assert f"using the {model} model" in project.text(f"out-drilldown-C1-{name}.txt")


@pytest.mark.parametrize(
    ("value", "text"),
    [(0, "0"), (12.345, "12.35"), (0.45, "0.45"), (0.0999, "0.100"), (-0.001234, "-0.0012")],
)
def test_small_numbers_keep_two_significant_digits(value, text):
    assert formats.rounded(value) == text


@pytest.mark.parametrize(
    ("years", "text"), [(1234.56, "1234.6"), (12345, "12.3 thousand"), (2e9, "2 billion")]
)
def test_long_recurrence_intervals_are_in_words(years, text):
    assert formats.in_words(years) == text

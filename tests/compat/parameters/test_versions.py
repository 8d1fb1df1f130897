import pytest

from compat.parameters.choices import Analysis, Penalty, PValues, TimeUnit, WindowShape
from compat.parameters.history import LINE_BASED_KEYS
from compat.problems import Findings
from tests.compat.parameters.conftest import BASE, prm_text

OLD_FILES = "[Input Files]\n" + "".join(f"{key}={value}\n" for key, value in BASE.items())


def line_based(count, **keys):
    dates = {"StartDate": "2000/1/1", "EndDate": "2009/12/31"}
    values = BASE | dates | {"AnalysisType": 1, "ScanAreas": 1, "MaxGeographicSize": 20} | keys
    return "".join(f"{values.get(key, 0)}\n" for key in LINE_BASED_KEYS[:count])


def test_a_line_based_file(load):
    outcome = load(line_based(48, MonteCarloReps="99 // replicates"))
    assert outcome.findings == Findings()
    assert (outcome.settings.replicates, outcome.settings.max_share) == (99, 20)
    assert outcome.settings.line("replicates") == 20


def test_version_2_numbered_its_analyses_otherwise(load):
    assert load(line_based(30, AnalysisType=2)).settings.analysis is Analysis.SPACE_TIME


def test_old_sizes_and_ellipses(load):
    outcome = load(
        OLD_FILES
        + "CoordinatesType=0\nMaxGeographicSize=22\nMaxSpatialSizeInterpretation=1\n"
        + "NumberOfEllipses=2\nEllipseShapes=2 4\nEllipseAngles=4 8\n"
        + "DuczmalCompactnessCorrection=y\n"
    )
    found = outcome.settings
    assert outcome.findings == Findings()
    assert (found.use_max_radius, found.max_radius, found.max_share) == (True, 22, 50)
    assert (found.window_shape, found.penalty) == (WindowShape.ELLIPSE, Penalty.STRONG)


def test_version_4_takes_its_precision_from_the_intervals(load):
    keys = "AnalysisType=3\nPrecisionCaseTimes=1\nIntervalUnits=2\nIntervalLength=1\n"
    outcome = load(OLD_FILES + keys + "[Advanced Features]\nEarlySimulationTermination=y\n")
    assert outcome.findings == Findings()
    assert outcome.settings.precision is TimeUnit.MONTH
    assert outcome.settings.p_values is PValues.SEQUENTIAL


@pytest.mark.parametrize(("version", "warned"), [("8.0.2", False), ("9.6", True)])
def test_a_section_is_right_for_its_version(load, version, warned):
    outcome = load(prm_text(Version=version) + "[Analysis]\nMonteCarloReps=99\n")
    assert outcome.settings.replicates == 99
    assert bool(outcome.warnings) == warned


def test_version_9_1_keeps_its_reporting_section(load):
    keys = "[Clusters Reported]\nCriteriaForReportingSecondaryClusters=3\n"
    assert load(prm_text(Version="9.1.1") + keys).settings.secondary_clusters == 3


def test_no_gini_before_9_2_except_from_the_command_line(load):
    outcome = load(Version="9.0.1", ReportGiniClusters="y")
    assert not outcome.settings.gini
    assert "older than 9.2" in outcome.warnings
    assert load(Version="9.0.1", overrides={"ReportGiniClusters": "y"}).settings.gini


def test_a_key_newer_than_the_file_is_used_with_a_warning(load):
    outcome = load(Version="9.4.0", MinimumCasesInHighRateClusters=5)
    assert outcome.settings.min_cases_high == 5
    assert "newer than the file's Version" in outcome.warnings


def test_a_retired_key_in_a_new_file_names_its_successor(load):
    outcome = load(MaxGeographicSize=10)
    assert outcome.settings.max_share == 50
    assert "Use MaxSpatialSizeInPopulationAtRisk" in outcome.warnings


def test_the_significance_cutoff_of_10_1_limits_the_line_list(load):
    keys = {"ClusterSignificanceByPvalue": "y", "ClusterSignificancePvalueCutoff": 0.01}
    assert load(Version="10.1.1", **keys).settings.line_list_cutoff == 0.01

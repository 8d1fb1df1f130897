import pytest

from compat.parameters import history, usage
from compat.parameters.rules import combinations, periods, ranges
from compat.parameters.settings import KEYS
from tests.compat.parameters.conftest import SPACE_TIME

TRIANGLE = "x >= 0,y >= 0,y <= 4 - 2x"
MONTHS = SPACE_TIME | {"TimeAggregationUnits": 2}
TWO_SETS = {"CaseFile2": "other.txt", "PopulationFile2": "other.txt"}
PROSPECTIVE = SPACE_TIME | {"AnalysisType": 4}
POWER = {"PerformPowerEvaluation": "y", "AlternativeHypothesisFilename": "other.txt"}
FLEXIBLE = SPACE_TIME | {"IncludeClusters": 2, "IntervalEndRange": "2000/3/1,2000/4/1"}


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"MaxSpatialSizeInPopulationAtRisk": 150}, "MaxSpatialSizeInPopulationAtRisk=150"),
        ({"MonteCarloReps": 10**10}, "0 to 10000000"),
        ({"RandomSeed": 2**31 - 500}, "seed from 1 to 2147482647"),
        ({"ModelType": 42, "PopulationFile": None}, "ModelType=42"),
        ({"ModelType": 1}, "needs a ControlFile"),
        ({"ModelType": 2}, "ModelType=2 (permutation), AnalysisType=1 (spatial)"),
        ({"ModelType": 6, "CoordinatesType": 0}, "Add Polygon1"),
        ({"ModelType": 6, "CoordinatesType": 0, "Polygon1": "x >= 0"}, "on all sides"),
        ({"ModelType": 6, "CoordinatesType": 0, "Polygon1": "x > y"}, "is not of the form"),
        ({"ModelType": 6, "CoordinatesType": 0, "Polygon1": f"{TRIANGLE},x >= 3"}, "no area"),
        ({"ModelType": 7, "ReportGiniClusters": "y"}, "satpy select --criterion scic1"),
        ({"ModelType": 5, "RiskLimitHighClusters": "y"}, "RiskLimitHighClusters=y, ModelType=5"),
        ({"SpatialWindowShapeType": 1}, "CoordinatesType to 0 (Cartesian)"),
        ({"PValueReportType": 3, "ScanAreas": 3}, "Gumbel"),
        ({"ReportGiniClusters": "y", "SpatialMaxima": "60"}, "Gini sizes"),
        ({"StartDate": "2001/1/1"}, "ends before it starts"),
        ({"EndDate": "2000/6/30"}, "last day"),
        ({"CaseFile2": "other.txt"}, "needs a PopulationFile2"),
        (TWO_SETS | {"IsotonicScan": 1}, "one data set"),
        (TWO_SETS | {"ReportGiniClusters": "y"}, "MultipleDataSetsPurposeType to 1"),
        (POWER | {"NumberPowerReplications": 2000}, "Raise MonteCarloReps"),
        (SPACE_TIME | {"PrecisionCaseTimes": 2}, "finer than the case dates"),
        (SPACE_TIME | {"MaxTemporalSize": 91}, "at most 90"),
        (SPACE_TIME | {"ModelType": 2, "MaxTemporalSize": 51}, "at most 50"),
        (SPACE_TIME | {"StartDate": "1600/1/1"}, "over 100000"),
        (SPACE_TIME | {"IterativeScan": "y"}, "ModelType to 2"),
        (MONTHS | {"MinimumTemporalClusterSize": 7}, "which is 6 months"),
        (MONTHS | {"AdjustForWeeklyTrends": "y"}, "intervals of one day"),
        (MONTHS | {"AnalysisType": 7, "TimeAggregationLength": 3}, "1 or 2 months"),
        (MONTHS | {"AnalysisType": 5, "TimeAggregationLength": 5}, "intervals of one length"),
        (MONTHS | {"TimeAggregationUnits": 1, "EndDate": "2001/2/28"}, "two whole intervals"),
        (PROSPECTIVE | {"AdjustForEarlierAnalyses": "y"}, "Switch on one of these limits"),
        (PROSPECTIVE | {"PerformStandardDrilldown": "y"}, "recurrence interval"),
        (FLEXIBLE, "IntervalStartRange"),
        (FLEXIBLE | {"IntervalStartRange": "2000/5/1,2000/6/1"}, "start range earlier"),
    ],
)
def test_one_mistake_gives_one_fault(load, keys, words):
    (fault,) = load(**keys).findings.faults
    assert words in fault.message


@pytest.mark.parametrize(
    "keys",
    [
        {"ModelType": 3, "ReportGiniClusters": "y"},
        {"ModelType": 6, "CoordinatesType": 0, "Polygon1": TRIANGLE, "CaseFile": None},
        {"UseNeighborsFile": "y", "NeighborsFilename": "other.txt", "CoordinatesFile": None},
        POWER | {"PowerEvaluationsMethod": 2, "CaseFile": None},
        SPACE_TIME | {"TimeTrendAdjustmentType": 4, "MaxTemporalSize": 100},
        FLEXIBLE | {"IntervalStartRange": "2000/1,2000/2"},
        MONTHS | {"AnalysisType": 7},
    ],
)
def test_legal_settings(load, keys):
    assert not load(**keys).faults


def test_several_faults_are_reported_together_with_their_lines(load):
    outcome = load(CaseFile="absent.txt", MonteCarloReps="many", MinimumCasesInHighRateClusters=1)
    assert sorted(fault.line for fault in outcome.findings.faults) == [2, 8, 10]


def test_mail_is_accepted_with_a_warning(load):
    outcome = load(EmailAlwaysSummary="y")
    assert not outcome.faults
    assert "sends no mail" in outcome.warnings


def test_the_tables_name_only_real_fields():
    rules = (*ranges.RULES, *periods.RULES, *combinations.RULES, *usage._CONDITIONS)
    lists = [each.names for each in rules]
    lists += [*history._INTRODUCED.values(), *(row[2] for row in history._EARLIER_SECTIONS)]
    assert set(" ".join(lists).split()) <= set(KEYS)

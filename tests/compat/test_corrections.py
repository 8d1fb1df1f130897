"""A project repeats SaTScan's defects with a warning, and --corrected mends them."""

import pytest
import shapefile

from compat.outputs.publication import FileDefect
from satpy.defects import Defect

DAILY_POISSON = {"ModelType": 0, "PopulationFile": "../../data/towns.pop"}
ELLIPSES = {"SpatialWindowShapeType": 1, "EllipseShapes": "2,9", "EllipseAngles": "4,1"}
CASES = {
    Defect.GINI_CAPS_HIERARCHY: ("spatial/gini", {"SpatialMaxima": "5,10"}),
    Defect.GUMBEL_OFF_FOR_MULTINOMIAL: ("models/multinomial", {"ScanAreas": 3}),
    Defect.GINI_FORMULA: (
        "spatial/bernoulli-ellipses",
        {"ReportGiniClusters": "y", "ReportGiniIndexCoefficents": "y"},
    ),
    Defect.FIRST_FOUND_PERIOD: (
        "time/seasonal",
        {"AnalysisType": 2, "MaxTemporalSize": 15, "ScanAreas": 3},
    ),
    Defect.LAST_INTERVAL_SKIPPED: (
        "time/space-time-poisson",
        {"CaseFile": "../../data/rash.cas", "MaxTemporalSize": 10},
    ),
    Defect.LAST_SHAPE_ONLY: ("advanced/multivariate", ELLIPSES),
    Defect.FLEXIBLE_START: ("time/flexible-windows", {}),
    Defect.STRATIFIED_EXPECTED: ("time/stratified-bernoulli", {}),
    Defect.STRATIFIED_DRIFT: ("time/spatially-adjusted", {}),
    Defect.SEASON_LOSES_LAST: ("time/seasonal", {}),
    Defect.QUADRATIC_SHIFTED: ("time/temporal-quadratic-trend", {}),
    Defect.WEEKDAY_BLURRED: ("time/prospective-permutation", DAILY_POISSON),
    Defect.ONE_RISK_PER_INTERVAL: ("time/trend-and-known-risks", {}),
    Defect.NORMAL_MINIMA_SWAPPED: (
        "models/normal",
        {"ScanAreas": 1, "MinimumCasesInHighRateClusters": 20},
    ),
    Defect.NORMAL_MINIMA_IGNORED: (
        "models/normal",
        {"CaseFile2": "../../data/births.cas", "MinimumCasesInLowRateClusters": 40},
    ),
    Defect.FIT_WEIGHTS_INVERTED: ("models/normal-covariates", {"MonteCarloReps": 0}),
    Defect.REGRESSION_REPLICATES: ("models/normal-covariates", {}),
    Defect.ITERATED_ANNUAL_RATE: ("advanced/iterative", {}),
    Defect.FIRST_PATH_KEPT: ("advanced/network", {}),
    Defect.CENTRE_BY_ROW: ("advanced/meta-locations", {"CriteriaForReportingSecondaryClusters": 1}),
    Defect.POWER_MIXES_NULL: ("advanced/power", {"PowerEstimationType": 1}),
    Defect.DRILLDOWN_WEEKDAYS: (
        "time/prospective-permutation",
        {"PerformBernoulliDrilldown": "y", "DrilldownClusterCutoff": 100},
    ),
    Defect.QUADRATIC_INTERCEPT: ("advanced/trends", {"TimeTrendType": 1}),
    Defect.SHARE_OF_RADIUS: ("models/continuous-poisson", {"ScanAreas": 2}),
    Defect.EXPECTED_BY_LOCATION: ("models/batched", {}),
    Defect.ROUGH_PREVALENCE: ("models/batched", {}),
    Defect.BATCHED_LOW_MINIMUM: ("models/batched", {"ScanAreas": 2}),
    Defect.RANKS_AS_EXPECTED: ("models/rank", {}),
    FileDefect.BORROWED_LOCATIONS: (
        "spatial/gini",
        {"GiniIndexClusterReportingType": 1, "SpatialMaxima": "8,50"},
    ),
}


def figures(project):
    """The reports as far as their settings, and the tables."""
    texts = (path.read_text() for path in sorted(project.folder.glob("out*.txt")))
    return [each.partition("PARAMETER SETTINGS")[0].split("\n\n", 3)[-1] for each in texts]


@pytest.mark.parametrize("defect", CASES, ids=lambda each: each.name)
def test_a_defect_is_named_unless_it_is_mended(copy_of, defect):
    case, keys = CASES[defect]
    project = copy_of(case)
    assert defect.value in project.run(**keys)
    assert defect.value in " ".join(project.text().split())
    as_satscan = figures(project)
    assert "SaTScan" not in project.run("--corrected", **keys)
    assert figures(project) != as_satscan


def test_an_ordinary_scan_meets_no_defect(copy_of):
    project = copy_of("spatial/poisson-degrees")
    assert "Warning" not in project.run()
    as_satscan = figures(project)
    project.run("--corrected")
    assert figures(project) == as_satscan


def test_corrected_replicates_of_the_normal_model_with_covariates_have_a_score(copy_of):
    project = copy_of("models/normal-covariates")
    project.run("--corrected")
    assert project.table("llr")["LLR"].min() > 0


@pytest.mark.parametrize(("words", "centre"), [((), [25.5, 21]), (["--corrected"], [21, 25.5])])
def test_satscan_takes_shape_x_for_y(copy_of, words, centre):
    project = copy_of("advanced/adjustment")
    with shapefile.Writer(project.folder / "towns") as towns:
        towns.field("name")
        for name, x, y in map(str.split, project.data("towns.geo").read_text().splitlines()):
            towns.point(float(x), float(y))
            towns.record(name)
    keys = {"CoordinatesFile": "towns.shp", "CoordinatesFile-SourceFieldMap": "1,shapeX,shapeY"}
    keys |= {"CoordinatesFile-SourceType": 3, "ScanAreas": 1}
    assert "shapeX" in project.run(*words, **keys)
    assert project.table("gis").query("LOC_ID == 'Oak'")[["LOC_X", "LOC_Y"]].values.tolist() == [
        centre
    ]

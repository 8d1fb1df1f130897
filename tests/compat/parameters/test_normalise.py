from compat.parameters.choices import TimeAdjustment, TimeUnit, TimeWindows, WindowShape
from tests.compat.parameters.conftest import SPACE_TIME


def test_a_spatial_analysis_has_no_time_settings(load):
    outcome = load(TimeAggregationUnits=2, TimeTrendAdjustmentType=3, AdjustForWeeklyTrends="y")
    found = outcome.settings
    assert (found.aggregation_unit, found.time_adjustment) == (TimeUnit.NONE, TimeAdjustment.NONE)
    assert not found.adjust_weekday
    assert "AdjustForWeeklyTrends=y: ignored" in outcome.warnings


def test_a_temporal_analysis_has_no_space_settings(load):
    keys = {"AnalysisType": 2, "SpatialWindowShapeType": 1, "OutputGoogleEarthKML": "y"}
    outcome = load(**SPACE_TIME | keys, PopulationFile=None)
    found = outcome.settings
    assert not outcome.faults
    assert (found.coordinates_file, found.window_shape) == (None, WindowShape.CIRCLE)
    assert not found.kml


def test_unused_files_are_dropped(load):
    found = load(ModelType=1, ControlFile="other.txt", GridFile="other.txt").settings
    assert (found.grid_file, found.data_sets[0].population) == (None, None)
    assert not load(UseGridFile="y", GridFile="").settings.use_grid


def test_prospective_clusters_are_alive(load):
    assert load(**SPACE_TIME | {"AnalysisType": 4}).settings.time_windows is TimeWindows.ALIVE


def test_default_p_values_set_their_own_threshold(load):
    keys = {"MonteCarloReps": 199, "EarlyTerminationThreshold": 7}
    assert load(**keys).settings.early_stop_threshold == 10
    assert load(**keys, PValueReportType=2).settings.early_stop_threshold == 7


def test_gini_sizes_end_at_the_largest_reported_size(load):
    found = load(
        ReportGiniClusters="y",
        UseReportOnlySmallerClusters="y",
        MaxSpatialSizeInPopulationAtRisk_Reported=4.5,
    ).settings
    assert found.gini_sizes == (1, 2, 3, 4)


def test_outputs_that_need_a_table_switch_it_on(load):
    found = load(OutputShapefiles="y", CalculateOliveira="y").settings
    assert (found.col_dbase, found.gis_dbase, found.rr_text) == (True, True, True)


def test_low_normal_clusters_need_two_observations(load):
    assert load(ModelType=5, ScanAreas=2).settings.min_cases_low == 2


def test_ellipses_without_angles_are_still_ellipses(load):
    outcome = load(SpatialWindowShapeType=1, CoordinatesType=0)
    assert outcome.settings.ellipse_angles == (4, 6, 9, 12, 15)
    assert "SaTScan would scan circles" in outcome.warnings


def test_a_random_seed_differs_between_runs(load):
    assert len({load(RandomlyGenerateSeed="y").settings.seed for _ in range(3)}) > 1

"""Which settings an analysis uses. The others never block it, and are not reported."""

from collections.abc import Callable
from dataclasses import dataclass

from compat.parameters.choices import (
    Analysis,
    Coordinates,
    CriticalValues,
    GraphedClusters,
    Model,
    MultipleLocations,
    PowerMethod,
    PValues,
    RiskShape,
    ScanAreas,
    Simulation,
    SpatialAdjustment,
    TimeAdjustment,
    TimeWindows,
    WindowShape,
)
from compat.parameters.settings import KEYS, Settings

CATEGORY_MODELS = (Model.ORDINAL, Model.MULTINOMIAL)
_TREND_MODELS = (Model.POISSON, Model.BERNOULLI, Model.BATCHED)
_GRAPH_MODELS = (*_TREND_MODELS, Model.PERMUTATION, Model.EXPONENTIAL, Model.UNIFORM_TIME)
_MODELS_WITHOUT_RISKS = (*CATEGORY_MODELS, Model.CONTINUOUS_POISSON, Model.UNIFORM_TIME)


@dataclass(frozen=True)
class Condition:
    """When some fields are used: in words that follow "only", and as a test."""

    names: str
    words: str
    holds: Callable[[Settings], object]


def _switch(switch: str, names: str) -> Condition:
    return Condition(
        names,
        f"with {Settings.key(switch)}=y",
        lambda s: s.value(switch) and is_used(s, switch),
    )


def has_time(s: Settings) -> bool:
    return not s.is_purely_spatial and s.model is not Model.CONTINUOUS_POISSON


def has_several_data_sets(s: Settings) -> bool:
    return len(s.data_sets) > 1


def has_only_a_case_total(s: Settings) -> bool:
    return s.power and s.power_method is PowerMethod.ONLY_WITH_TOTAL_CASES


def _has_neighbors(s: Settings) -> bool:
    return s.use_neighbors and is_used(s, "use_neighbors")


def _has_network(s: Settings) -> bool:
    return s.use_network and is_used(s, "use_network")


def _reads_coordinates(s: Settings) -> bool:
    if s.is_purely_temporal:  # only to know the locations that adjustments name
        return s.coordinates_file is not None and is_used(s, "adjustments_file")
    return not _has_neighbors(s) and (s.coordinates_file is not None or not _has_network(s))


def _reads_population(s: Settings) -> bool:
    is_wanted = not s.is_purely_temporal or any(each.population for each in s.data_sets)
    return s.model is Model.POISSON and is_wanted


def _has_line_list(s: Settings) -> bool:
    return any(each.cases and each.cases.line_list for each in s.data_sets)


# A field is used when all the conditions that name it hold.
_CONDITIONS = (
    # Data
    Condition(
        "cases",
        "by analyses that read cases",
        lambda s: s.model is not Model.CONTINUOUS_POISSON and not has_only_a_case_total(s),
    ),
    Condition("controls", "by the Bernoulli model", lambda s: s.model is Model.BERNOULLI),
    Condition("population", "by the Poisson model", _reads_population),
    Condition("use_adjustments", "by the Poisson model", lambda s: s.model is Model.POISSON),
    _switch("use_adjustments", "adjustments_file"),
    Condition("polygons", "by continuous Poisson", lambda s: s.model is Model.CONTINUOUS_POISSON),
    Condition(
        "precision start_date end_date use_neighbors use_network multiple_locations",
        "by models other than continuous Poisson",
        lambda s: s.model is not Model.CONTINUOUS_POISSON,
    ),
    Condition("data_set_purpose", "with several data sets", has_several_data_sets),
    Condition("line_list_cache line_list_cutoff", "with a line list", _has_line_list),
    # Space
    Condition(
        "use_grid use_neighbors use_network multiple_locations max_share use_max_circle "
        "use_max_radius window_shape hierarchical secondary_clusters limit_reported "
        "rr_text rr_dbase kml shapefiles html_map cartesian_graph",
        "by analyses that scan space",
        lambda s: not s.is_purely_temporal,
    ),
    Condition(
        "coordinates coordinates_file kml shapefiles html_map cartesian_graph",
        "when a coordinates file is read",
        _reads_coordinates,
    ),
    Condition(
        "use_grid multiple_locations window_shape",
        "without a neighbours file",
        lambda s: not _has_neighbors(s),
    ),
    Condition("use_grid", "without a network", lambda s: not _has_network(s)),
    _switch("use_grid", "grid_file"),
    _switch("use_neighbors", "neighbors_file use_meta_locations"),
    _switch("use_meta_locations", "meta_locations_file"),
    _switch("use_network", "network_file"),
    Condition(
        "multiple_locations_file",
        "with MultipleCoordinatesType 1 or 2",
        lambda s: (
            s.multiple_locations is not MultipleLocations.ONLY_ONE
            and is_used(s, "multiple_locations")
        ),
    ),
    Condition(
        "max_share reported_max_share",
        "without adjustment for earlier analyses",
        lambda s: not (s.is_prospective and s.adjust_for_earlier),
    ),
    _switch("use_max_circle", "max_circle_share"),
    _switch("use_max_radius", "max_radius"),
    Condition(
        "max_circle_file",
        "when a size is limited by it",
        lambda s: is_used(s, "max_circle_share") or is_used(s, "reported_max_circle_share"),
    ),
    Condition(
        "penalty ellipse_shapes ellipse_angles",
        "with ellipses",
        lambda s: s.window_shape is WindowShape.ELLIPSE and is_used(s, "window_shape"),
    ),
    # Time
    Condition(
        "aggregation_unit aggregation_length min_duration max_duration max_duration_unit "
        "time_windows time_adjustment spatial_adjustment adjust_weekday temporal_graph",
        "by analyses with time",
        has_time,
    ),
    Condition(
        "min_duration max_duration max_duration_unit time_windows",
        "when periods are scanned",
        lambda s: s.analysis is not Analysis.SPATIAL_VARIATION_IN_TRENDS,
    ),
    Condition(
        "trend",
        "for spatial variation in trends",
        lambda s: s.analysis is Analysis.SPATIAL_VARIATION_IN_TRENDS,
    ),
    Condition(
        "include_purely_spatial include_purely_temporal",
        "by space-time analyses",
        lambda s: s.is_space_time,
    ),
    Condition("time_windows", "by retrospective analyses", lambda s: not s.is_prospective),
    Condition(
        "start_range end_range",
        "with IncludeClusters=2",
        lambda s: s.time_windows is TimeWindows.FLEXIBLE and is_used(s, "time_windows"),
    ),
    Condition(
        "time_adjustment",
        "by the Poisson, Bernoulli and batched models",
        lambda s: s.model in _TREND_MODELS,
    ),
    Condition(
        "spatial_adjustment",
        "by Poisson analyses that scan space",
        # Elsewhere, stratified replicates are refused rather than ignored.
        lambda s: (
            (s.model is Model.POISSON and not s.is_purely_temporal)
            or s.spatial_adjustment is SpatialAdjustment.STRATIFIED
        ),
    ),
    Condition(
        "trend_percent",
        "with TimeTrendAdjustmentType=2",
        lambda s: (
            s.time_adjustment is TimeAdjustment.GIVEN_LOG_LINEAR and is_used(s, "time_adjustment")
        ),
    ),
    Condition(
        "time_stratum_length",
        "by the batched model with TimeTrendAdjustmentType=4",
        lambda s: (
            s.model is Model.BATCHED
            and s.time_adjustment is TimeAdjustment.STRATIFIED
            and has_time(s)
        ),
    ),
    Condition(
        "adjust_for_earlier frequency_unit frequency",
        "by prospective analyses",
        lambda s: s.is_prospective,
    ),
    _switch("adjust_for_earlier", "prospective_start"),
    # Restrictions and inference
    Condition(
        "limit_high_risk",
        "when scanning for high rates",
        lambda s: s.scan_areas is not ScanAreas.LOW,
    ),
    Condition(
        "limit_low_risk",
        "when scanning for low rates",
        lambda s: s.scan_areas is not ScanAreas.HIGH,
    ),
    # SaTScan's normal model takes each minimum for the other, and its batched model the high one.
    Condition(
        "min_cases_high",
        "when scanning for high rates, or by the normal or batched model",
        lambda s: s.scan_areas is not ScanAreas.LOW or s.model in (Model.NORMAL, Model.BATCHED),
    ),
    Condition(
        "min_cases_low",
        "when scanning for low rates, or by the normal model",
        lambda s: s.scan_areas is not ScanAreas.HIGH or s.model is Model.NORMAL,
    ),
    Condition(
        "min_cases_high min_cases_low",
        "by models without categories",
        lambda s: s.model not in CATEGORY_MODELS,
    ),
    Condition(
        "min_cases_high min_cases_low limit_high_risk limit_low_risk",
        "by scans that are not isotonic, nor of trends",
        lambda s: (
            s.risk_shape is RiskShape.STANDARD
            and s.analysis is not Analysis.SPATIAL_VARIATION_IN_TRENDS
        ),
    ),
    _switch("limit_high_risk", "high_risk_threshold"),
    _switch("limit_low_risk", "low_risk_threshold"),
    Condition(
        "early_stop_threshold",
        "with PValueReportType=2",
        lambda s: s.p_values is PValues.SEQUENTIAL and s.replicates > 0,
    ),
    Condition(
        "report_gumbel",
        "with ScanAreas=1 and PValueReportType 1 or 2",
        lambda s: (
            s.scan_areas is ScanAreas.HIGH and s.p_values in (PValues.STANDARD, PValues.SEQUENTIAL)
        ),
    ),
    Condition("seed random_seed save_simulations", "with replicates", lambda s: s.replicates > 0),
    Condition(
        "simulation_file",
        "with SimulatedDataMethodType=2",
        lambda s: s.simulation is Simulation.FROM_FILE,
    ),
    _switch("save_simulations", "simulation_output"),
    _switch("iterative", "max_iterations iterative_cutoff"),
    Condition(
        "drilldown_min_locations drilldown_min_cases drilldown_cutoff",
        "with a drilldown",
        lambda s: s.standard_drilldown or s.bernoulli_drilldown,
    ),
    _switch("oliveira", "oliveira_replicates oliveira_cutoff"),
    # Power
    _switch(
        "power",
        "power_method critical_values power_estimation power_replicates alternatives_file "
        "power_simulation save_power_simulations",
    ),
    Condition(
        "alternatives_file",
        "with PowerEvaluationsSimulationMethod=0",
        lambda s: s.power_simulation is not Simulation.FROM_FILE,
    ),
    Condition(
        "col_text col_dbase sci_text sci_dbase gis_text gis_dbase rr_text rr_dbase kml shapefiles "
        "html_map cartesian_graph temporal_graph line_list_cache line_list_cutoff "
        "standard_drilldown bernoulli_drilldown oliveira",
        "when the data are scanned",
        lambda s: not s.is_power_only,
    ),
    Condition("power_total_cases", "with PowerEvaluationsMethod=2", has_only_a_case_total),
    Condition(
        "critical_value_05 critical_value_01 critical_value_001",
        "for power with CriticalValueType=2",
        lambda s: s.power and s.critical_values is CriticalValues.GIVEN,
    ),
    Condition(
        "power_simulation_file",
        "for power with PowerEvaluationsSimulationMethod=2",
        lambda s: s.power and s.power_simulation is Simulation.FROM_FILE,
    ),
    _switch("save_power_simulations", "power_simulation_output"),
    # Results
    Condition("gini", "by purely spatial analyses", lambda s: s.is_purely_spatial),
    _switch("gini", "gini_sizes gini_report gini_cutoff gini_coefficients"),
    _switch("limit_reported", "reported_max_share reported_use_max_circle reported_use_max_radius"),
    _switch("reported_use_max_circle", "reported_max_circle_share"),
    _switch("reported_use_max_radius", "reported_max_radius"),
    Condition(
        "rr_text rr_dbase",
        "with a ModelType other than 3, 6, 7 or 9",
        lambda s: s.model not in _MODELS_WITHOUT_RISKS,
    ),
    Condition(
        "kml shapefiles html_map",
        "with latitude and longitude",
        lambda s: s.coordinates is Coordinates.LATITUDE_LONGITUDE,
    ),
    _switch("kml", "kml_locations kml_locations_threshold kmz"),
    Condition(
        "temporal_graph",
        "with ModelType 0, 1, 2, 4, 9 or 10",
        lambda s: s.model in _GRAPH_MODELS,
    ),
    _switch("temporal_graph", "graphed_clusters graph_count graph_cutoff"),
    Condition(
        "graph_count",
        "with TemporalGraphReportType=1",
        lambda s: s.graphed_clusters is GraphedClusters.FIRST_FEW,
    ),
    Condition(
        "graph_cutoff",
        "with TemporalGraphReportType=2",
        lambda s: s.graphed_clusters is GraphedClusters.SIGNIFICANT,
    ),
)

CONDITIONS = {
    name: tuple(each for each in _CONDITIONS if name in each.names.split()) for name in KEYS
}


def unmet_condition(settings: Settings, name: str) -> Condition | None:
    return next((each for each in CONDITIONS[name] if not each.holds(settings)), None)


def is_used(settings: Settings, name: str) -> bool:
    """Whether a field has any bearing on this analysis."""
    return KEYS[name].has_effect and unmet_condition(settings, name) is None

"""How parameter files differed in earlier versions. Settings are named by their fields."""

from compat.parameters.entries import Meaning
from compat.parameters.keys import Version

SECTIONS_SETTLED = (5, 1)
"""Earlier files had a few broad sections, and we take their keys wherever they stand."""
NAMES_SETTLED = (10, 2)
"""The last version that renamed a key."""

_REPORTED_SIZES = (
    "reported_max_share reported_use_max_circle reported_max_circle_share "
    "reported_use_max_radius reported_max_radius"
)

# Until each version, oldest first: the section that held these settings.
_EARLIER_SECTIONS = (
    ((6, 0), "Space and Time Adjustments", "start_range end_range"),
    ((6, 0), "BatchMode Features", "seed"),
    ((6, 1), "Elliptic Scan", "penalty"),
    ((7, 0), "Sequential Scan", "iterative max_iterations iterative_cutoff"),
    ((8, 0), "Non-Eucledian Neighbors", "use_neighbors neighbors_file"),
    ((8, 0), "Isotonic Scan", "risk_shape"),
    ((8, 0), "Inference", "report_critical_values"),
    ((8, 2), "Analysis", "replicates"),
    ((9, 2), "Clusters Reported", "secondary_clusters limit_reported " + _REPORTED_SIZES),
    ((9, 2), "Additional Output", "report_critical_values report_rank text_headers"),
    ((10, 0), "Spatial Output", "html_map"),
    ((10, 0), "Border Analysis", "oliveira oliveira_replicates oliveira_cutoff"),
)

# The version that brought each setting. Those that only qualify another are left out.
_INTRODUCED = {
    (4, 0): "adjust_for_earlier limit_reported use_adjustments simulation save_simulations",
    (5, 0): "spatial_adjustment data_set_purpose",
    (5, 1): "seed report_critical_values",
    (6, 1): "window_shape sci_text sci_dbase",
    (7, 0): "period_check location_check use_neighbors max_share use_max_circle use_max_radius "
    + _REPORTED_SIZES,
    (8, 0): "use_meta_locations multiple_locations random_seed",
    (9, 0): "trend p_values early_stop_threshold report_gumbel report_rank text_headers",
    (9, 2): "adjust_weekday power kml shapefiles temporal_graph hierarchical",
    (9, 3): "min_duration",
    (9, 4): "graphed_clusters title oliveira",
    (9, 5): "cartesian_graph min_cases_high min_cases_low limit_high_risk limit_low_risk",
    (9, 6): "html_map",
    (10, 0): "standard_drilldown bernoulli_drilldown use_network frequency_unit frequency",
    (10, 1): "line_list_cache",
    (10, 2): "multiple_locations_file line_list_cutoff",
    (10, 3): "time_stratum_length",
}

RETIRED_KEYS = (
    # Carried over into current settings by `upgrade.py`.
    *("Version", "EarlySimulationTermination", "NumberOfEllipses", "PValues2PrespecifiedLLRs"),
    *("MaxGeographicSize", "MaxSpatialSizeInterpretation"),
    *("MaxReportedGeoClusterSize", "MaxReportedSpatialSizeInterpretation"),
    *("ClusterSignificanceByPvalue", "ClusterSignificancePvalueCutoff"),
    *("ClusterSignificanceByRecurrence", "ClusterSignificanceRecurrenceCutoff"),
    "ClusterSignificanceRecurrenceCutoffType",
    # Without effect, in SaTScan too.
    *("ValidateParameters", "LLR1", "LLR2", "LaunchCartesianGraph", "TimeTrendConvergence"),
    *("DrilldownAdjustForWeeklyTrends", "PurposeLocationsNetworkFile"),
    *("LineListCaseFile", "LineListHeaderCaseFile", "EventGroupKML", "EventGroupByKML"),
    *("EmailSubjectLineNoSignificant", "EmailMessageBodyNoSignificant"),
)

# A line-based file holds one value a line, in this order. A dash marks a line without effect.
_LINES = """
    AnalysisType ScanAreas CaseFile PopulationFile CoordinatesFile ResultsFile PrecisionCaseTimes -
    UseGridFile GridFile MaxGeographicSize StartDate EndDate IncludeClusters - TimeAggregationUnits
    TimeAggregationLength IncludePurelySpatial MaxTemporalSize MonteCarloReps ModelType
    IsotonicScan PValues2PrespecifiedLLRs - - TimeTrendAdjustmentType TimeTrendPercentage
    IncludePurelyTemporal ControlFile CoordinatesType SaveSimLLRsASCII IterativeScan
    IterativeScanMaxIterations IterativeScanMaxPValue - IncludeRelativeRisksCensusAreasASCII
    NumberOfEllipses EllipseShapes EllipseAngles ProspectiveStartDate
    CensusAreasReportedClustersASCII MostLikelyClusterEachCentroidASCII
    CriteriaForReportingSecondaryClusters MaxTemporalSizeInterpretation
    MaxSpatialSizeInterpretation - MostLikelyClusterEachCentroidDBase
    CensusAreasReportedClustersDBase
"""
LINE_BASED_KEYS = tuple(_LINES.split())
LINES_IN_VERSION_2 = 40


def section_in(version: Version, meaning: Meaning) -> str:
    """The section in which a version of SaTScan looks for a key."""
    for until, section, names in _EARLIER_SECTIONS:
        if version < until and meaning.field in names.split():
            return section
    return meaning.section


def is_newer_than(version: Version, meaning: Meaning) -> bool:
    """Whether a key was unknown to a version of SaTScan."""
    return any(
        version < since and meaning.field in names.split() for since, names in _INTRODUCED.items()
    )

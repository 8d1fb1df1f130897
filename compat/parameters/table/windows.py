"""Keys that say what is scanned."""

# ruff: noqa: RUF009 (a section returns a dataclass field)

from dataclasses import dataclass

from compat.parameters.choices import (
    Analysis,
    Model,
    Penalty,
    RiskShape,
    ScanAreas,
    SpatialAdjustment,
    TemporalSizeUnit,
    TimeAdjustment,
    TimeUnit,
    TimeWindows,
    Trend,
    WindowShape,
)
from compat.parameters.keys import DateRange, Section
from compat.parameters.source import Source

_analysis = Section("Analysis")
_space = Section("Spatial Window")
_ellipses = Section("Elliptic Scan")
_time = Section("Temporal Window")
_limits = Section("Cluster Restrictions")
_adjust = Section("Space and Time Adjustments")


@dataclass(frozen=True, kw_only=True)
class WindowSettings:
    analysis: Analysis = _analysis("AnalysisType", Analysis.SPATIAL, "Kind of analysis.")
    model: Model = _analysis("ModelType", Model.POISSON, "Probability model.")
    scan_areas: ScanAreas = _analysis("ScanAreas", ScanAreas.HIGH, "Rates or values to look for.")
    aggregation_unit: TimeUnit = _analysis(
        "TimeAggregationUnits", TimeUnit.NONE, "Unit of a time interval.", "IntervalUnits"
    )
    aggregation_length: int = _analysis(
        "TimeAggregationLength", 0, "Units in a time interval.", "IntervalLength"
    )

    max_share: float = _space(
        "MaxSpatialSizeInPopulationAtRisk", 50.0, "Largest window, in percent of those at risk."
    )
    use_max_circle: bool = _space(
        "UseMaxCirclePopulationFileOption", False, "Also limit windows by another population."
    )
    max_circle_share: float = _space(
        "MaxSpatialSizeInMaxCirclePopulationFile",
        50.0,
        "Largest window, in percent of that population.",
    )
    max_circle_file: Source | None = _space(
        "MaxCirclePopulationFile", None, "That other population."
    )
    use_max_radius: bool = _space(
        "UseDistanceFromCenterOption", False, "Also limit windows by radius."
    )
    max_radius: float = _space(
        "MaxSpatialSizeInDistanceFromCenter", 1.0, "Largest radius, in km or Cartesian units."
    )
    include_purely_temporal: bool = _space(
        "IncludePurelyTemporal", False, "Also try windows that cover the whole map."
    )
    window_shape: WindowShape = _space(
        "SpatialWindowShapeType", WindowShape.CIRCLE, "Shape of the windows."
    )
    penalty: Penalty = _space(
        "NonCompactnessPenalty",
        Penalty.MEDIUM,
        "Penalty on long ellipses.",
        "DuczmalCompactnessCorrection",
    )
    risk_shape: RiskShape = _space(
        "IsotonicScan", RiskShape.STANDARD, "One risk in a cluster, or steps from its centre."
    )

    ellipse_shapes: tuple[float, ...] = _ellipses(
        "EllipseShapes", (1.5, 2.0, 3.0, 4.0, 5.0), "Ratios of the long axis to the short."
    )
    ellipse_angles: tuple[int, ...] = _ellipses(
        "EllipseAngles", (4, 6, 9, 12, 15), "Number of angles for each shape."
    )

    min_duration: int = _time(
        "MinimumTemporalClusterSize", 1, "Shortest cluster, in aggregation units."
    )
    max_duration_unit: TemporalSizeUnit = _time(
        "MaxTemporalSizeInterpretation", TemporalSizeUnit.PERCENT, "Unit of MaxTemporalSize."
    )
    max_duration: float = _time("MaxTemporalSize", 50.0, "Longest cluster.")
    include_purely_spatial: bool = _time(
        "IncludePurelySpatial", False, "Also try windows that cover the whole period."
    )
    time_windows: TimeWindows = _time("IncludeClusters", TimeWindows.ALL, "Which periods to try.")
    start_range: DateRange = _time(
        "IntervalStartRange", None, "First and last date on which a flexible window starts."
    )
    end_range: DateRange = _time(
        "IntervalEndRange", None, "First and last date on which a flexible window ends."
    )

    min_cases_high: int = _limits(
        "MinimumCasesInHighRateClusters", 2, "Fewest cases in a high cluster."
    )
    min_cases_low: int = _limits(
        "MinimumCasesInLowRateClusters", 0, "Fewest cases in a low cluster."
    )
    limit_high_risk: bool = _limits(
        "RiskLimitHighClusters", False, "Require a least risk of high clusters."
    )
    high_risk_threshold: float = _limits(
        "RiskThresholdHighClusters", 1.0, "That least relative risk."
    )
    limit_low_risk: bool = _limits(
        "RiskLimitLowClusters", False, "Require a greatest risk of low clusters."
    )
    low_risk_threshold: float = _limits(
        "RiskThresholdLowClusters", 1.0, "That greatest relative risk."
    )

    time_adjustment: TimeAdjustment = _adjust(
        "TimeTrendAdjustmentType", TimeAdjustment.NONE, "Adjustment for a trend in time."
    )
    trend_percent: float = _adjust(
        "TimeTrendPercentage", 0.0, "The given trend, in percent a year."
    )
    time_stratum_length: int = _adjust(
        "TimeStratifiedAdjLength", 1, "Length of a time stratum, in aggregation units."
    )
    trend: Trend = _adjust("TimeTrendType", Trend.LINEAR, "Form of the trends that are compared.")
    adjust_weekday: bool = _adjust(
        "AdjustForWeeklyTrends", False, "Adjust for the day of the week."
    )
    spatial_adjustment: SpatialAdjustment = _adjust(
        "SpatialAdjustmentType", SpatialAdjustment.NONE, "Adjustment for purely spatial clusters."
    )
    use_adjustments: bool = _adjust(
        "UseAdjustmentsByRRFile", False, "Adjust for known relative risks."
    )
    adjustments_file: Source | None = _adjust(
        "AdjustmentsByKnownRelativeRisksFilename", None, "Those relative risks."
    )

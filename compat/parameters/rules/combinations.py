"""Settings that cannot be used together."""

from collections.abc import Callable

from compat.parameters.choices import (
    Analysis,
    Coordinates,
    DataSetPurpose,
    Model,
    PValues,
    RiskShape,
    ScanAreas,
    SecondaryClusters,
    Simulation,
    SpatialAdjustment,
    TimeAdjustment,
    TimeWindows,
    Trend,
    WindowShape,
    label,
)
from compat.parameters.rules.rule import Rule, only
from compat.parameters.settings import TYPES, Settings
from compat.parameters.usage import CATEGORY_MODELS, has_only_a_case_total, has_several_data_sets

_COUNT_MODELS = (Model.POISSON, Model.BERNOULLI)
_WITHOUT_COUNTS = (Model.NORMAL, Model.RANK, Model.CONTINUOUS_POISSON)
_SPACE_TIME = (Analysis.SPACE_TIME, Analysis.PROSPECTIVE_SPACE_TIME)
_TRENDS = Analysis.SPATIAL_VARIATION_IN_TRENDS


def _needs(name: str, *allowed: object) -> Rule:
    """The feature works only with these choices."""
    return _choice_rule(name, lambda choice: choice in allowed)


def _excludes(name: str, *refused: object) -> Rule:
    return _choice_rule(name, lambda choice: choice not in refused)


def _choice_rule(name: str, is_allowed: Callable[[object], bool]) -> Rule:
    def advice(s: Settings) -> str:
        choices = filter(is_allowed, TYPES[name])
        options = " or ".join(f"{choice.value} ({label(choice)})" for choice in choices)
        return f"these do not go together. Change one, for example {s.key(name)} to {options}."

    return Rule(name, lambda s: not is_allowed(s.value(name)), advice)


def _without(switch: str) -> Rule:
    advice = f"these do not go together. Change one, for example {Settings.key(switch)} to n."
    return Rule(switch, lambda s: s.value(switch), advice)


def _replicates(least: int) -> Rule:
    return Rule("replicates", lambda s: s.replicates < least, f"use {least} replicates or more.")


def _when(name: str, value: object, *rules: Rule) -> tuple[Rule, ...]:
    return only(name, lambda s: s.value(name) is value, *rules)


def _with_several_sets(*rules: Rule) -> tuple[Rule, ...]:
    return only("data_set_purpose", has_several_data_sets, *rules)


_ONE_DATA_SET = Rule(
    "",
    has_several_data_sets,
    "this works on one data set. Change it, or remove CaseFile2 and the other extra files.",
)
_RISK_LIMIT = (
    _excludes("model", *CATEGORY_MODELS, Model.NORMAL, Model.RANK),
    *only("model", lambda s: s.model in (Model.BATCHED, Model.UNIFORM_TIME), _ONE_DATA_SET),
)

_MODELS = (
    *_when("model", Model.PERMUTATION, _needs("analysis", *_SPACE_TIME)),
    *_when("model", Model.UNIFORM_TIME, _excludes("analysis", Analysis.SPATIAL)),
    *_when(
        "model",
        Model.CONTINUOUS_POISSON,
        _needs("analysis", Analysis.SPATIAL),
        _needs("coordinates", Coordinates.CARTESIAN),
        _needs("window_shape", WindowShape.CIRCLE),
        _without("use_max_circle"),
        _without("standard_drilldown"),
        _without("reported_use_max_circle"),
        _ONE_DATA_SET,
        Rule("", lambda s: not s.polygons, "this model needs a study area. Add Polygon1."),
    ),
    *_with_several_sets(
        *only(
            "model",
            lambda s: s.model in CATEGORY_MODELS,
            _needs("data_set_purpose", DataSetPurpose.MULTIVARIATE),
        ),
        *_when("model", Model.BATCHED, _needs("data_set_purpose", DataSetPurpose.ADJUSTMENT)),
    ),
    *_when(
        "analysis",
        _TRENDS,
        _needs("model", Model.POISSON),
        _needs("time_adjustment", TimeAdjustment.NONE),
        _ONE_DATA_SET,
    ),
    *_when("trend", Trend.QUADRATIC, _needs("scan_areas", ScanAreas.BOTH)),
    *_when(
        "analysis",
        Analysis.SEASONAL,
        _needs("time_windows", TimeWindows.ALL),
        _without("adjust_weekday"),
    ),
)

_WINDOWS = (
    *_when(
        "window_shape",
        WindowShape.ELLIPSE,
        _needs("coordinates", Coordinates.CARTESIAN),
        _without("use_network"),
    ),
    *_when(
        "risk_shape",
        RiskShape.ISOTONIC,
        _needs("analysis", Analysis.SPATIAL),
        _needs("model", *_COUNT_MODELS),
        _needs("window_shape", WindowShape.CIRCLE),
        _ONE_DATA_SET,
    ),
    *_when(
        "use_neighbors",
        True,
        _without("use_network"),
        _without("use_max_radius"),
        _without("reported_use_max_radius"),
    ),
    *_when(
        "include_purely_spatial",
        True,
        _excludes("model", Model.PERMUTATION, Model.UNIFORM_TIME),
        _excludes("spatial_adjustment", SpatialAdjustment.STRATIFIED),
    ),
    *_when(
        "include_purely_temporal",
        True,
        _excludes("model", Model.PERMUTATION),
        _excludes("time_adjustment", TimeAdjustment.STRATIFIED),
    ),
    Rule(
        "adjust_for_earlier use_max_circle use_max_radius",
        lambda s: (
            s.adjust_for_earlier and s.is_space_time and not (s.use_max_circle or s.use_max_radius)
        ),
        "windows must not change from one analysis to the next. Switch on one of these limits.",
    ),
    *_when("limit_high_risk", True, *_RISK_LIMIT),
    *_when("limit_low_risk", True, *_RISK_LIMIT),
)

_ADJUSTMENTS = (
    *only(
        "model",
        lambda s: s.model in (Model.BERNOULLI, Model.BATCHED),
        _needs("time_adjustment", TimeAdjustment.NONE, TimeAdjustment.STRATIFIED),
    ),
    *only(
        "time_adjustment",
        lambda s: s.time_adjustment in (TimeAdjustment.NONPARAMETRIC, TimeAdjustment.STRATIFIED),
        _needs("analysis", *_SPACE_TIME),
        *_when("model", Model.POISSON, _without("adjust_weekday")),
    ),
    Rule(
        "time_adjustment analysis",
        lambda s: (
            s.time_adjustment
            and s.model is Model.POISSON
            and s.is_purely_temporal
            and s.data_sets[0].population is None
        ),
        "adjusting for a trend needs a population. Name a PopulationFile.",
    ),
    *_when("adjust_weekday", True, _excludes("model", Model.UNIFORM_TIME, Model.BATCHED)),
    *_when(
        "spatial_adjustment",
        SpatialAdjustment.STRATIFIED,
        _needs("analysis", *_SPACE_TIME),
        _needs("model", Model.POISSON),
        _excludes("time_adjustment", TimeAdjustment.STRATIFIED),
    ),
    *_when(
        "spatial_adjustment",
        SpatialAdjustment.NONPARAMETRIC,
        _needs("time_adjustment", TimeAdjustment.NONE, TimeAdjustment.STRATIFIED),
    ),
)

_INFERENCE = (
    *_when(
        "p_values",
        PValues.GUMBEL,
        _needs("scan_areas", ScanAreas.HIGH),
        _needs("analysis", Analysis.SPATIAL, *_SPACE_TIME),
        *_when("analysis", Analysis.SPATIAL, _needs("model", *_COUNT_MODELS, *CATEGORY_MODELS)),
        *only(
            "analysis",
            lambda s: s.is_space_time,
            _needs("model", *_COUNT_MODELS, Model.PERMUTATION),
        ),
    ),
    Rule(
        "simulation",
        lambda s: s.simulation is Simulation.ALTERNATIVE_HYPOTHESIS,
        "this method was withdrawn. Use 0 or 2, or PerformPowerEvaluation=y.",
    ),
    *_when(
        "simulation",
        Simulation.FROM_FILE,
        _excludes("model", *_WITHOUT_COUNTS, Model.EXPONENTIAL, Model.BATCHED),
        _ONE_DATA_SET,
    ),
    *_when("save_simulations", True, _excludes("model", *_WITHOUT_COUNTS)),
    *_when(
        "gini",
        True,
        Rule(
            "model",
            lambda s: s.model is Model.MULTINOMIAL,
            "unordered categories have no Gini coefficient. Set ReportGiniClusters=n, and choose "
            "a size with `satpy select --criterion scic1`.",
        ),
        _excludes("model", Model.RANK, Model.BATCHED),
        _needs("risk_shape", RiskShape.STANDARD),
        _without("iterative"),
        *_with_several_sets(_needs("data_set_purpose", DataSetPurpose.ADJUSTMENT)),
    ),
)

_FOLLOW_UPS = (
    *_when(
        "iterative",
        True,
        _excludes("model", Model.CONTINUOUS_POISSON, Model.RANK, Model.UNIFORM_TIME),
        *only("analysis", lambda s: s.is_space_time, _needs("model", Model.PERMUTATION)),
        _excludes("simulation", Simulation.FROM_FILE),
        _without("save_simulations"),
    ),
    *_when(
        "standard_drilldown",
        True,
        _needs("analysis", Analysis.SPATIAL, *_SPACE_TIME, _TRENDS),
        _without("use_meta_locations"),
    ),
    *_when(
        "bernoulli_drilldown",
        True,
        _needs("analysis", *_SPACE_TIME),
        _needs("model", Model.POISSON, Model.PERMUTATION),
        _without("use_meta_locations"),
        *only(
            "model adjust_weekday",
            lambda s: s.model is Model.PERMUTATION and s.adjust_weekday,
            *_with_several_sets(_needs("data_set_purpose", DataSetPurpose.ADJUSTMENT)),
        ),
    ),
    *_when(
        "oliveira",
        True,
        _needs("analysis", Analysis.SPATIAL),
        _needs("model", Model.POISSON),
        _replicates(99),
        _without("gini"),
        *_when("hierarchical", True, _needs("secondary_clusters", SecondaryClusters.NO_OVERLAP)),
    ),
)

_POWER = (
    *_when(
        "power",
        True,
        _needs("model", Model.POISSON),
        _excludes("analysis", _TRENDS),
        _needs("risk_shape", RiskShape.STANDARD),
        _excludes("p_values", PValues.SEQUENTIAL),
        _excludes("power_simulation", Simulation.ALTERNATIVE_HYPOTHESIS),
        _without("iterative"),
        _replicates(999),
    ),
    Rule(
        "power_replicates replicates",
        lambda s: s.power_replicates > s.replicates + 1,
        "power can have at most one replicate more than the null. Raise MonteCarloReps.",
    ),
    *_when("power_simulation", Simulation.FROM_FILE, _ONE_DATA_SET),
    *only(
        "power_method",
        has_only_a_case_total,
        _needs("time_adjustment", TimeAdjustment.NONE),
        _needs("spatial_adjustment", SpatialAdjustment.NONE),
        _without("use_adjustments"),
        _without("adjust_weekday"),
        Rule(
            "",
            lambda s: s.data_sets[0].population is None,
            "without cases, this needs a population. Name a PopulationFile.",
        ),
    ),
)

RULES = (*_MODELS, *_WINDOWS, *_ADJUSTMENTS, *_INFERENCE, *_FOLLOW_UPS, *_POWER)

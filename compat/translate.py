"""A project's settings and tables, in the terms of `satpy.scan`."""

from typing import Any

import pandas as pd

import satpy
import satpy.analysis
from compat.inputs import DataSet, Inputs
from compat.parameters import Settings
from compat.parameters.choices import (
    Analysis,
    DataSetPurpose,
    Frequency,
    GiniReport,
    Model,
    PValues,
    SecondaryClusters,
    SpatialAdjustment,
    TemporalSizeUnit,
    TimeAdjustment,
    TimeWindows,
    Trend,
)
from compat.parameters.polygons import study_area
from compat.parameters.usage import has_only_a_case_total, is_used
from compat.translation import steps
from compat.translation.places import where, window
from compat.translation.values import as_date, dated, risk_table, word
from satpy.models.base import Model as ModelSpec
from satpy.windows.time import Time

_OVERLAP = {
    SecondaryClusters.NO_OVERLAP: "none",
    SecondaryClusters.NO_CENTRES_IN_OTHER: "no-centres-in-other",
    SecondaryClusters.NO_CENTRES_IN_MORE_LIKELY: "no-centres-in-more-likely",
    SecondaryClusters.NO_CENTRES_IN_LESS_LIKELY: "no-centres-in-less-likely",
    SecondaryClusters.NO_PAIRS_OF_CENTRES: "no-mutual-centres",
    SecondaryClusters.UNRESTRICTED: "any",
}
_TIME_ADJUSTMENT = {
    TimeAdjustment.NONPARAMETRIC: "nonparametric",
    TimeAdjustment.FITTED_LOG_LINEAR: "log-linear",
    TimeAdjustment.STRATIFIED: "stratified",
    TimeAdjustment.FITTED_QUADRATIC: "quadratic",
}
_FREQUENCY = {
    Frequency.DAILY: "day",
    Frequency.WEEKLY: "week",
    Frequency.MONTHLY: "month",
    Frequency.QUARTERLY: "quarter",
    Frequency.YEARLY: "year",
}


def translate(
    settings: Settings, inputs: Inputs, *, corrected: bool
) -> tuple[satpy.analysis.Analysis, list[pd.DataFrame]]:
    """What is to be scanned, and a table for each data set."""
    tables, models = zip(
        *(_data_set(settings, inputs, each) for each in inputs.data_sets), strict=True
    )
    sequential = settings.p_values is PValues.SEQUENTIAL
    analysis = satpy.analysis.Analysis(
        models=models,
        where=where(settings, inputs),
        window=satpy.Circles() if settings.is_purely_temporal else window(settings, inputs),
        time=None if settings.model is Model.CONTINUOUS_POISSON else _time(settings),
        direction=word(settings.scan_areas),
        adjust=_adjustments(settings, inputs, corrected),
        restrict=_restrictions(settings),
        report=_reporting(settings),
        combine=word(DataSetPurpose(settings.data_set_purpose)),
        iterate=steps.iterate(settings),
        drilldown=steps.drilldown(settings),
        power=steps.power(settings, inputs),
        replicates=settings.replicates,
        simulated=inputs.simulations,
        p_values=word(settings.p_values),
        stop_after=settings.early_stop_threshold if sequential else None,
        seed=settings.seed,
        corrected=corrected,
    )
    return analysis, list(tables)


def _data_set(settings: Settings, inputs: Inputs, given: DataSet) -> tuple[pd.DataFrame, ModelSpec]:
    if settings.model is Model.CONTINUOUS_POISSON:
        return pd.DataFrame(inputs.coordinates), satpy.ContinuousPoisson(study_area(settings))
    cases = pd.DataFrame(given.cases)
    if has_only_a_case_total(settings):
        cases = steps.stand_in_cases(settings, pd.DataFrame(given.population))
    if settings.model is Model.BERNOULLI:
        controls = pd.DataFrame(given.controls).rename(columns={"count": "controls"})
        cases = pd.concat([cases, controls], ignore_index=True).fillna({"count": 0, "controls": 0})
    return dated(settings, cases, "day"), _model(settings, given, list(cases.columns))


def _model(settings: Settings, given: DataSet, columns: list[str]) -> ModelSpec:
    covariates = [name for name in columns if name.startswith("covariate_")]
    match settings.model:
        case Model.POISSON:
            return satpy.Poisson("count", _census(settings, given), covariates=covariates)
        case Model.BERNOULLI:
            return satpy.Bernoulli("count", "controls")
        case Model.PERMUTATION:
            return satpy.Permutation("count", covariates=covariates)
        case Model.ORDINAL:
            return satpy.Ordinal("category", count="count")
        case Model.MULTINOMIAL:
            return satpy.Multinomial("category", count="count")
        case Model.EXPONENTIAL:
            return satpy.Exponential("value", "censored", count="count")
        case Model.NORMAL:
            weight = "weight" if "weight" in columns else None
            return satpy.Normal("value", weight=weight, covariates=covariates, count="count")
        case Model.RANK:
            return satpy.Rank("value", count="count")
        case Model.BATCHED:
            return satpy.Batched("batch_size", "positive", count="count")
    return satpy.UniformTime("count")


def _census(settings: Settings, given: DataSet) -> satpy.Census | None:
    if given.population is None:
        return None
    table = dated(settings, given.population, "day").assign(
        all_day=given.population["precision"] == "day"
    )
    return satpy.Census(table, "population", date="day", all_day="all_day")


def _time(settings: Settings) -> satpy.Period | satpy.Trends | Time:
    start, end = as_date(settings, settings.start_date), as_date(settings, settings.end_date)
    if settings.is_purely_spatial:
        return satpy.Period(start, end)
    options: dict[str, Any] = {
        "start": start,
        "end": end,
        "unit": word(settings.aggregation_unit),
        "step": settings.aggregation_length,
    }
    if settings.analysis is Analysis.SPATIAL_VARIATION_IN_TRENDS:
        return satpy.Trends("day", quadratic=settings.trend is Trend.QUADRATIC, **options)
    in_percent = settings.max_duration_unit is TemporalSizeUnit.PERCENT
    options |= {
        "min_length": settings.min_duration,
        "max_share" if in_percent else "max_length": settings.max_duration,
    }
    if settings.analysis is Analysis.SEASONAL:
        return satpy.Seasonal("day", **options)
    options |= {
        "include_spatial": settings.include_purely_spatial,
        "include_temporal": settings.include_purely_temporal,
    }
    if settings.is_prospective:
        unit = _FREQUENCY.get(settings.frequency_unit)
        since = (
            as_date(settings, settings.prospective_start) if settings.adjust_for_earlier else None
        )
        return satpy.Prospective(
            "day", every=(settings.frequency, unit) if unit else None, since=since, **options
        )
    if settings.time_windows is TimeWindows.FLEXIBLE:
        options["starts"] = tuple(as_date(settings, day) for day in settings.start_range or ())
        options["ends"] = tuple(as_date(settings, day) for day in settings.end_range or ())
    return satpy.Retrospective(
        "day", ongoing_only=settings.time_windows is TimeWindows.ALIVE, **options
    )


def _adjustments(settings: Settings, inputs: Inputs, corrected: bool) -> satpy.Adjustments:
    time: Any = _TIME_ADJUSTMENT.get(settings.time_adjustment)
    given_trend = settings.time_adjustment is TimeAdjustment.GIVEN_LOG_LINEAR
    in_space = settings.spatial_adjustment is not SpatialAdjustment.NONE
    return satpy.Adjustments(
        time=time,
        stratum_length=_stratum_length(settings, corrected),
        trend_percent=settings.trend_percent if given_trend else None,
        weekday=settings.adjust_weekday,
        space=word(settings.spatial_adjustment) if in_space else None,
        known_risks=None
        if inputs.known_risks is None
        else risk_table(settings, inputs.known_risks),
    )


def _stratum_length(settings: Settings, corrected: bool) -> int | None:
    """In intervals; see `compat.corrections`."""
    if not is_used(settings, "time_stratum_length"):
        return None
    units, step = settings.time_stratum_length, settings.aggregation_length
    return units // step if corrected or units == step else units


def _restrictions(settings: Settings) -> satpy.Restrictions:
    if not any(is_used(settings, f"min_cases_{side}") for side in ("high", "low")):
        return satpy.Restrictions()
    return satpy.Restrictions(
        min_cases_high=settings.min_cases_high,
        min_cases_low=settings.min_cases_low,
        min_risk_high=settings.high_risk_threshold if settings.limit_high_risk else None,
        max_risk_low=settings.low_risk_threshold if settings.limit_low_risk else None,
    )


def _reporting(settings: Settings) -> satpy.Reporting:
    if settings.is_purely_temporal:
        return satpy.Reporting()
    options: dict[str, Any] = {"overlap": _OVERLAP[settings.secondary_clusters]}
    if settings.limit_reported:
        by_share = not (settings.is_prospective and settings.adjust_for_earlier)
        options["max_share"] = settings.reported_max_share if by_share else None
    if settings.reported_use_max_radius:
        options["max_distance"] = settings.reported_max_radius
    if settings.reported_use_max_circle:
        options["max_reference_share"] = settings.reported_max_circle_share
    if settings.gini:
        all_sizes = settings.gini_report is GiniReport.ALL_SIZES
        options["gini"] = satpy.Gini(
            sizes=settings.gini_sizes, alpha=settings.gini_cutoff, all_sizes=all_sizes
        )
    if settings.oliveira:
        samples, alpha = settings.oliveira_replicates, settings.oliveira_cutoff
        options["oliveira"] = satpy.Oliveira(samples=samples, alpha=alpha)
    return satpy.Reporting(hierarchical=settings.hierarchical, **options)

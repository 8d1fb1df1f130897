"""A project's treatment of time, and its adjustments."""

from typing import Any

import satpy
from compat.inputs import Inputs
from compat.parameters import Settings
from compat.parameters.choices import (
    Analysis,
    Frequency,
    Model,
    SpatialAdjustment,
    TemporalSizeUnit,
    TimeAdjustment,
    TimeWindows,
    Trend,
)
from compat.parameters.usage import is_used
from compat.parameters.values import cite
from compat.problems import Problem, ProjectError
from compat.translate.values import as_date, risk_table, word
from satpy.schedule import PeriodsError
from satpy.setup import Setup
from satpy.windows.time import Time

_PERIOD_FIELDS = "max_duration min_duration aggregation_length start_range end_range"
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


def time(settings: Settings) -> satpy.Period | satpy.Trends | Time | None:
    if settings.model is Model.CONTINUOUS_POISSON:
        return None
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


def check_periods(settings: Settings, setup: Setup) -> None:
    """Only once time is cut into intervals can it be seen how many periods fit the settings."""
    try:
        setup.schedule.periods(simulated=False)
    except PeriodsError as error:
        names = [name for name in _PERIOD_FIELDS.split() if is_used(settings, name)]
        message = f"{cite(settings, *names)}: {error}"
        raise ProjectError(Problem(message, settings.prm, settings.line(names[0]))) from None


def adjustments(settings: Settings, inputs: Inputs, *, corrected: bool) -> satpy.Adjustments:
    in_time: Any = _TIME_ADJUSTMENT.get(settings.time_adjustment)
    given_trend = settings.time_adjustment is TimeAdjustment.GIVEN_LOG_LINEAR
    in_space = settings.spatial_adjustment is not SpatialAdjustment.NONE
    return satpy.Adjustments(
        time=in_time,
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

"""A random study period, and the settings that cut it into windows."""

from datetime import date, timedelta

from benchmarks.agreement.draft import Draft
from compat.parameters.choices import (
    Analysis,
    Frequency,
    Model,
    SpatialAdjustment,
    TemporalSizeUnit,
    TimeAdjustment,
    TimeUnit,
    TimeWindows,
)

_DAY = timedelta(days=1)


class Calendar:
    """The study period as steps of the data's precision."""

    def __init__(self, unit: TimeUnit, origin: date, steps: int) -> None:
        self.unit, self.origin, self.steps = unit, origin, steps

    def _date(self, step: int) -> date:
        if self.unit is TimeUnit.DAY:
            return self.origin + step * _DAY
        months = self.origin.month - 1 + step * (1 if self.unit is TimeUnit.MONTH else 12)
        return date(self.origin.year + months // 12, months % 12 + 1, 1)

    def _spelt(self, day: date, step: int) -> str:
        if self.unit is TimeUnit.GENERIC:
            return str(self.origin.day + step)
        return f"{day.year}/{day.month}/{day.day}"

    def first_day(self, step: int) -> str:
        return self._spelt(self._date(step), step)

    def last_day(self, step: int) -> str:
        return self._spelt(self._date(step + 1) - _DAY, step)

    def label(self, step: int) -> str:
        """As a case file has it."""
        parts = {TimeUnit.NONE: 0, TimeUnit.YEAR: 1, TimeUnit.MONTH: 2}.get(self.unit, 3)
        return "/".join(self.first_day(step).split("/")[:parts])


def choose_period(draft: Draft) -> Calendar:
    units = [TimeUnit.MONTH, TimeUnit.DAY, TimeUnit.DAY, TimeUnit.GENERIC]
    units += [] if draft["analysis"] is Analysis.SEASONAL else [TimeUnit.YEAR]
    units += [TimeUnit.NONE] * 4 if draft.settings.is_purely_spatial else []
    unit = draft.pick(*units)
    steps = draft.between(1, 4) if draft.settings.is_purely_spatial else draft.between(8, 28)
    if draft["analysis"] is Analysis.SEASONAL:
        years = {TimeUnit.MONTH: draft.between(13, 40), TimeUnit.DAY: draft.between(366, 800)}
        steps = years.get(unit, steps + 8)
    month = draft.between(1, 12) if unit in (TimeUnit.MONTH, TimeUnit.DAY) else 1
    calendar = Calendar(unit, date(draft.between(1995, 2021), month, draft.between(1, 28)), steps)
    draft.set(
        precision=unit, start_date=calendar.first_day(0), end_date=calendar.last_day(steps - 1)
    )
    if not draft.settings.is_purely_spatial:
        draft.set(aggregation_unit=unit, aggregation_length=draft.pick(1, 1, 1, 2, 3))
        if draft["analysis"] is not Analysis.SPATIAL_VARIATION_IN_TRENDS:
            _choose_durations(draft, calendar)
            _choose_outlook(draft, calendar)
            _choose_adjustments(draft, calendar)
    return calendar


def _choose_durations(draft: Draft, calendar: Calendar) -> None:
    length, half = draft["aggregation_length"], min(calendar.steps // 2, 40)
    if draft["analysis"] is Analysis.SEASONAL and calendar.unit is TimeUnit.MONTH:
        length, half = min(length, 2), 6
        draft.set(aggregation_length=length)
    if draft.chance(0.5) or calendar.steps > 100:
        draft.set(max_duration_unit=TemporalSizeUnit.TIME, max_duration=draft.between(length, half))
    else:
        draft.set(max_duration=draft.pick(50, 50, 40, 45.5))
    if draft.chance(0.25):
        draft.set(min_duration=draft.between(1, 3))


def _choose_outlook(draft: Draft, calendar: Calendar) -> None:
    settings, steps = draft.settings, calendar.steps
    if settings.is_prospective:
        if draft.chance(0.2):
            since = calendar.last_day(draft.between(steps // 2, steps - 1))
            draft.set(adjust_for_earlier=True, prospective_start=since)
        if draft.chance(0.2) and not settings.has_generic_time:
            draft.set(frequency_unit=draft.pick(*Frequency), frequency=draft.pick(1, 2))
    elif settings.analysis is not Analysis.SEASONAL and draft.chance(0.25):
        draft.set(time_windows=draft.pick(TimeWindows.ALIVE, TimeWindows.FLEXIBLE))
        if draft["time_windows"] is TimeWindows.FLEXIBLE:
            starts, ends = flexible_ranges(draft, calendar)
            draft.set(start_range=starts, end_range=ends)
    if settings.is_space_time and settings.model is not Model.PERMUTATION:
        if draft.chance(0.2):
            draft.set(include_purely_temporal=True)
        if draft.chance(0.2) and settings.model is not Model.UNIFORM_TIME:
            draft.set(include_purely_spatial=True)


def flexible_ranges(draft: Draft, calendar: Calendar) -> tuple[tuple[str, str], tuple[str, str]]:
    """When windows may start, and when they may end."""
    last = calendar.steps - 1
    start = draft.between(0, last // 2)
    end = draft.between(start + 1, min(start + 4, last))
    return (
        (calendar.first_day(start), calendar.last_day(draft.between(start + 1, last - 1))),
        (calendar.first_day(end), calendar.last_day(draft.between(end, last))),
    )


def _choose_adjustments(draft: Draft, calendar: Calendar) -> None:
    model, in_space = draft["model"], draft.settings.is_space_time
    stratified = [TimeAdjustment.STRATIFIED] if in_space else []
    options = stratified if model in (Model.BERNOULLI, Model.BATCHED) else []
    if model is Model.POISSON:
        options = [*stratified, *[TimeAdjustment.NONPARAMETRIC] * in_space]
        options += [TimeAdjustment.GIVEN_LOG_LINEAR, TimeAdjustment.FITTED_LOG_LINEAR]
        options += [TimeAdjustment.FITTED_QUADRATIC]
    if options and draft.chance(0.45):
        draft.set(time_adjustment=draft.pick(*options))
    if draft["time_adjustment"] is TimeAdjustment.GIVEN_LOG_LINEAR:
        draft.set(trend_percent=draft.pick(5, -3.5, 40))
    if draft["time_adjustment"] is TimeAdjustment.STRATIFIED and model is Model.BATCHED:
        draft.set(time_stratum_length=draft["aggregation_length"] * draft.pick(1, 1, 2))
    if model is Model.POISSON and in_space and draft.chance(0.2):
        choices = SpatialAdjustment.STRATIFIED, SpatialAdjustment.NONPARAMETRIC
        draft.set(spatial_adjustment=draft.pick(*choices))
    has_weeks = calendar.unit is TimeUnit.DAY and 14 <= calendar.steps < 100
    if has_weeks and model not in (Model.UNIFORM_TIME, Model.BATCHED) and draft.chance(0.3):
        draft.set(adjust_weekday=True, aggregation_length=1)

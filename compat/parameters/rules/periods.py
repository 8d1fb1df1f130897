"""Rules on the study period and its intervals. Each relies on those before it holding."""

import math

from compat.parameters.choices import (
    Analysis,
    Model,
    SpatialAdjustment,
    TemporalSizeUnit,
    TimeAdjustment,
    TimeUnit,
    label,
)
from compat.parameters.dates import as_date, count_units
from compat.parameters.rules.rule import Rule, only
from compat.parameters.settings import Settings

MAX_INTERVALS = 100_000


def _begins_unit(day: int, s: Settings) -> bool:
    """Whether a day is the first of a year or month, where dates are no finer than that."""
    is_unknown = s.version[0] == 4 and s.is_purely_spatial
    if is_unknown or s.precision not in (TimeUnit.YEAR, TimeUnit.MONTH):
        return True
    when = as_date(day)
    return when.day == 1 and (s.precision is TimeUnit.MONTH or when.month == 1)


def _period(s: Settings) -> int:
    """The study period in aggregation units, of which a part counts as one."""
    return sum(count_units(s.start_date, s.end_date, s.aggregation_unit))


def _intervals(s: Settings) -> int:
    return count_units(s.start_date, s.end_date, s.aggregation_unit)[0] // s.aggregation_length


def _has_long_interval(s: Settings) -> bool:
    """Whether something is left over, which the first interval takes in."""
    whole, has_part = count_units(s.start_date, s.end_date, s.aggregation_unit)
    return has_part or whole % s.aggregation_length > 0


def _longest_percent(s: Settings) -> int:
    if s.spatial_adjustment is not SpatialAdjustment.NONE:
        return 50
    if s.time_adjustment is TimeAdjustment.STRATIFIED:
        return 100
    return 50 if s.model is Model.PERMUTATION or s.is_purely_temporal else 90


def _longest_allowed(s: Settings) -> int:
    """The limit on MaxTemporalSize, in its own unit."""
    if s.max_duration_unit is TemporalSizeUnit.PERCENT:
        return _longest_percent(s)
    return _period(s) * _longest_percent(s) // 100


def _longest(s: Settings) -> int:
    """The longest cluster, in aggregation units."""
    if s.max_duration_unit is TemporalSizeUnit.PERCENT:
        return math.floor(_period(s) * max(s.max_duration, 0) / 100)
    return math.floor(s.max_duration)


def _quarter(s: Settings) -> int:
    """A quarter of the seasonal cycle, in aggregation units."""
    return {TimeUnit.DAY: 90, TimeUnit.MONTH: 3}.get(s.aggregation_unit, _period(s) // 4)


def _units(count: int, s: Settings) -> str:
    unit = "unit" if s.has_generic_time else label(s.aggregation_unit)
    return f"{count} {unit}" + ("" if count == 1 else "s")


def _range_in_period(name: str) -> Rule:
    def is_broken(s: Settings) -> bool:
        dates = s.value(name)
        return dates is None or not s.start_date <= dates[0] <= dates[1] <= s.end_date

    advice = "flexible windows need two dates within the study period. Give the earlier first."
    return Rule(f"{name} start_date end_date", is_broken, advice)


_DATES = (
    Rule(
        "end_date start_date",
        lambda s: s.end_date < s.start_date,
        "the study period ends before it starts. Correct one of the dates.",
    ),
    Rule(
        "start_date precision",
        lambda s: not _begins_unit(s.start_date, s),
        "with dates by year or month, the period must start on the first day of one. Move it.",
    ),
    Rule(
        "end_date precision",
        lambda s: not _begins_unit(s.end_date + 1, s),
        "with dates by year or month, the period must end on the last day of one. Move it.",
    ),
    Rule(
        "prospective_start start_date end_date",
        lambda s: not s.start_date <= s.prospective_start <= s.end_date,
        "the first analysis is outside the study period. Move it inside.",
    ),
)

_INTERVALS = (
    Rule(
        "aggregation_unit analysis",
        lambda s: s.aggregation_unit is TimeUnit.NONE,
        "this analysis needs time intervals. Use 1 years, 2 months, 3 days or 4 generic.",
    ),
    Rule(
        "aggregation_unit precision",
        lambda s: s.aggregation_unit > s.precision,
        "intervals cannot be finer than the case dates. Change one of the two.",
    ),
    Rule(
        "aggregation_unit precision",
        lambda s: s.has_generic_time and s.aggregation_unit < TimeUnit.DAY,
        "generic time has no years or months. Set TimeAggregationUnits=4.",
    ),
    Rule("aggregation_length", lambda s: s.aggregation_length < 1, "too small. Use 1 or more."),
    Rule(
        "aggregation_length aggregation_unit start_date end_date",
        lambda s: _intervals(s) < 2,
        "the study period must hold two whole intervals. Shorten them, or lengthen the period.",
    ),
    Rule(
        "aggregation_length aggregation_unit start_date end_date",
        lambda s: _intervals(s) > MAX_INTERVALS,
        lambda s: f"that makes {_intervals(s)} intervals, over {MAX_INTERVALS}. Lengthen them.",
    ),
    Rule(
        "aggregation_length analysis aggregation_unit start_date end_date",
        lambda s: s.analysis is Analysis.SPATIAL_VARIATION_IN_TRENDS and _has_long_interval(s),
        "trends need intervals of one length. Make the study period a whole number of them.",
    ),
    *only(
        "adjust_weekday",
        lambda s: s.adjust_weekday,
        Rule(
            "aggregation_unit aggregation_length",
            lambda s: (s.aggregation_unit, s.aggregation_length) != (TimeUnit.DAY, 1),
            "adjusting for the day of the week needs intervals of one day. Use those.",
        ),
        Rule(
            "start_date end_date",
            lambda s: _period(s) < 14,
            "adjusting for the day of the week needs 14 days. Lengthen the study period.",
        ),
    ),
    Rule(
        "time_stratum_length aggregation_length",
        lambda s: (
            s.time_stratum_length % s.aggregation_length
            or not 0 < s.time_stratum_length <= _period(s) // 2
        ),
        lambda s: f"use a whole number of intervals, and at most {_units(_period(s) // 2, s)}.",
    ),
)

_SEASONS = only(
    "analysis",
    lambda s: s.analysis is Analysis.SEASONAL,
    Rule(
        "aggregation_unit",
        lambda s: s.aggregation_unit is TimeUnit.YEAR,
        "seasons are parts of a year. Aggregate by months, days or generic units.",
    ),
    Rule(
        "start_date end_date",
        lambda s: not s.has_generic_time and s.end_date - s.start_date + 1 < 365,
        "a seasonal analysis needs a year of data. Lengthen the study period.",
    ),
    Rule(
        "aggregation_length aggregation_unit",
        lambda s: s.aggregation_unit is TimeUnit.MONTH and s.aggregation_length > 2,
        "seasons can be aggregated by 1 or 2 months. For longer, use MinimumTemporalClusterSize.",
    ),
    Rule(
        "aggregation_length min_duration",
        lambda s: max(s.aggregation_length, s.min_duration) > _quarter(s),
        lambda s: f"too long for a seasonal analysis. Keep each to {_units(_quarter(s), s)}.",
    ),
)

_DURATIONS = (
    Rule(
        "max_duration max_duration_unit",
        lambda s: s.max_duration > _longest_allowed(s),
        lambda s: (
            f"here a cluster can last {_longest_percent(s)} percent of the study period "
            f"({_units(_period(s), s)}). Use at most {_longest_allowed(s)}."
        ),
    ),
    Rule(
        "max_duration max_duration_unit aggregation_length",
        lambda s: _longest(s) < s.aggregation_length,
        "the longest cluster is shorter than one interval. Raise it, or shorten the intervals.",
    ),
    Rule(
        "min_duration max_duration",
        lambda s: not 1 <= s.min_duration <= _longest(s),
        lambda s: f"use a minimum from 1 to the maximum, which is {_units(_longest(s), s)}.",
    ),
    _range_in_period("start_range"),
    _range_in_period("end_range"),
    Rule(
        "start_range end_range",
        lambda s: s.start_range and s.end_range and s.start_range[0] >= s.end_range[1],
        "no window could start before it ends. Move the start range earlier.",
    ),
)

RULES = (*_DATES, *_INTERVALS, *_SEASONS, *_DURATIONS)

"""Where satpy differs from SaTScan on purpose. docs/differences.md gives the reasons."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from benchmarks.agreement.conditions import (
    always,
    census_dates,
    has_bernoulli_weekdays,
    has_daily_censuses,
    has_level_places,
    has_separate_parts,
    is_batched_season,
    is_stratified,
    is_trend_scan,
    normal_extras,
    several,
)
from benchmarks.agreement.draft import Draft
from compat.parameters.choices import (
    Analysis,
    DataSetPurpose,
    Model,
    SpatialAdjustment,
    TimeAdjustment,
)


class Rule(NamedTuple):
    name: str
    """What satpy does, in the words of the table."""
    applies: Callable[[Draft], object]
    allows: str
    """The differences that it accounts for, so that it hides no other fault."""
    shown_by: str = ""
    """A difference without which it does not apply."""


_ANY_FIGURE = "^(?!SaTScan failed|satpy refused)"
_LATER_ROUNDS = _ANY_FIGURE + "(?!.*cluster 1[,:]|report, summary,(?! round))"
_OUR_OWN_FAULT = r"ours \d+ with mean nan"
"""No rule excuses replicates that are undefined."""
_POWER = r"report, power|llr_ha\."
_REPLICATES = (
    r"llr\.|P.VALUE|P-value|rank:|[Rr]ecurr|RECURR|critical values|sequential test|cluster \d+: "
    rf"|{_POWER}"
)
_LOCATIONS_LISTED = r"members on one side|Span|SPAN|NUMBER_LOC|Overlap with|^gis\.|^drilldown"
_LAST_DIGIT_OFF_BY_ONE = "|".join(
    rf"{a}, ours \1[{b}]" for a in range(10) for b in (a - 1, a + 1) if 0 <= b <= 9
)
_PERIOD = r"(Time frame|START_DATE|END_DATE): "

_WEEKDAYS = "Bernoulli weekday replicates keep each weekday's cases"
_OWN_DAY = "a day's risk multiplies its own population"
_WHOLE_SEASON = "a season that spans the new year holds all its batches"

_ONE_RUNS = (
    Rule(
        "runs to the end",
        always,
        "SaTScan failed: (exit status -|no end|.*Job cancelled)",
    ),
    Rule(
        "scans the periods that fit",
        lambda d: d["time_windows"],
        "SaTScan failed: .*no windows will be evaluated",
    ),
    Rule("Gini works for these data too", normal_extras, "SaTScan failed: .*The Gini index based"),
    Rule(
        "covariates work in these analyses too",
        lambda d: normal_extras(d) > 1,
        "SaTScan failed: .*when covariates are specified",
    ),
    Rule(
        "refuses limits that leave no period to scan",
        always,
        "satpy refused, where SaTScan found 0 clusters: .*No period of time fits",
    ),
    Rule(
        "refuses to stratify by both time and space",
        lambda d: is_stratified(d) and d["spatial_adjustment"] is SpatialAdjustment.STRATIFIED,
        "satpy refused.*SpatialAdjustmentType=1 .*TimeTrendAdjustmentType=4",
    ),
)

_REPORTED_FIGURES = (
    Rule(
        "each data set's population is averaged over its own census dates",
        lambda d: len(census_dates(d)) > 1,
        r"Population( \(set|, averaged)|POPULATION|Annual cases",
    ),
    Rule(
        "a purely temporal cluster of weighted data has its own figures",
        lambda d: normal_extras(d) and d["include_purely_temporal"],
        r"[Mm]ean|MEAN|[Vv]ariance|VARIANCE|deviation|STD|weights|WEIGHT|Number of cases",
    ),
    Rule(
        "a relative risk is never 0 by a coincidence of totals",
        is_stratified,
        r"(Relative risk.*|REL_RISK|_RR): theirs 0(\.0+)?,",
    ),
    Rule(
        "a seasonal trend is given by the day or month, as it is labelled",
        lambda d: d["analysis"] is Analysis.SEASONAL and d["aggregation_length"] > 1,
        "description, adjustments",
    ),
    Rule(
        "a purely spatial cluster's locations have the risks that their counts give",
        lambda d: is_stratified(d) and d["include_purely_spatial"],
        "LOC_RR",
    ),
    Rule(
        _WHOLE_SEASON,
        is_batched_season,
        "Expected positive|Observed / expected|EXPECTED|ODE",
    ),
    Rule(
        "an isotonic cluster on a network has no radius",
        lambda d: d["risk_shape"] and d["use_network"],
        "report.*(Coordinates|Radius)",
    ),
    Rule(
        "t is counted from the study period's own start",
        lambda d: (
            d["analysis"] is Analysis.SEASONAL
            and d["time_adjustment"] is TimeAdjustment.FITTED_QUADRATIC
        ),
        "description, adjustments",
    ),
    Rule("isotonic reports have E and W right", lambda d: d["risk_shape"], r"theirs .* E\).* W\)"),
    Rule(
        "Oliveira's F is in the location table with several data sets too",
        lambda d: d["oliveira"] and len(d.data_sets) > 1,
        r"F_(MLC|HIERARCH): theirs nothing",
    ),
    Rule(
        "Oliveira's F counts the members of a meta location",
        lambda d: d["oliveira"] and (d["use_meta_locations"] or d["multiple_locations"]),
        r"F_(MLC|HIERARCH): ",
    ),
    Rule(
        "a location's trend is that of all its observations",
        lambda d: is_trend_scan(d) and d["multiple_locations"],
        r"\brr\.|LOC_TREND",
    ),
    Rule(
        "each Gini cluster lists its own locations",
        lambda d: d["gini"] and d["multiple_locations"],
        _LOCATIONS_LISTED,
        shown_by="members on one side only",
    ),
    Rule(
        "lists every location that the window took in",
        lambda d: d["use_network"] and d["multiple_locations"],
        _LOCATIONS_LISTED,
        shown_by="members on one side only: theirs nothing",
    ),
    Rule(
        "reports such observations once",
        lambda d: d["use_network"] and d["multiple_locations"],
        r"cluster \d+: theirs statistic .* ours nothing$",
    ),
    Rule(
        "a drilldown has coordinates if the main scan has",
        lambda d: d["use_network"],
        r"^drilldown.*(Coordinates|Span|RADIUS|SPAN|[ _][XY]|LAT\w*|LONG\w*): theirs nothing",
    ),
    Rule("an undefined ratio is written as 0", always, "theirs -?nan"),
    Rule("a number is never broken across lines", is_trend_scan, r"trend: theirs \d{60}"),
)

_ROUNDING = (
    Rule(
        "rounding may pick another of the ellipses with the same members",
        lambda d: d["window_shape"],
        r"(axis|Angle \(degrees\)|Shape|E_M...R|E_ANGLE|E_SHAPE): ",
    ),
    Rule(
        "rounding may pick another of the periods with the same counts",
        lambda d: d["model"] is Model.UNIFORM_TIME and d["multiple_locations"],
        _PERIOD,
    ),
    Rule(
        "may find no cluster there",
        lambda d: d["iterative"] and d["model"] is Model.ORDINAL,
        r"ours nothing$",
        shown_by="theirs statistic 0.000000,",
    ),
    Rule(
        "rounding may pick another of the windows with the same fitted trends",
        is_trend_scan,
        _ANY_FIGURE
        + r"(?!llr\.|.*(likelihood ratio|LLR|P.value|P_VALUE|Number of cases|OBSERVED):)",
        shown_by="members on one side only",
    ),
    Rule(
        "the report's population may differ by one",
        lambda d: d["model"] is Model.POISSON,
        rf"Population: theirs (\d*)({_LAST_DIGIT_OFF_BY_ONE})$",
    ),
    Rule("rounding may pick another, and so another span", has_level_places, "Span: |SPAN: "),
    Rule(
        "may pick the other centre",
        lambda d: d["multiple_locations"],
        rf"{_LOCATIONS_LISTED}|Coordinates|LOC_ID|LATITUDE|LONGITUDE|, [XY]: ",
        shown_by=r"radius: theirs .* / ([1-9][^,]*), ours .* / \1$",
    ),
    Rule(
        "such clusters may change places",
        lambda d: d["analysis"] is Analysis.SPACE_TIME,
        r"cluster \d+, number: ",
    ),
)

_REPLICATES_ONLY = (
    Rule(_WEEKDAYS, has_bernoulli_weekdays, _REPLICATES),
    Rule(_WEEKDAYS, lambda d: d["iterative"] and has_bernoulli_weekdays(d), _LATER_ROUNDS),
    Rule(
        "all replicates of the normal model with covariates score 0",
        lambda d: normal_extras(d) > 1,
        _REPLICATES,
    ),
    Rule(
        "a replicate's purely temporal windows are compared with its own total",
        lambda d: d["model"] is Model.UNIFORM_TIME and d["include_purely_temporal"],
        _REPLICATES,
    ),
    Rule(
        "purely spatial windows are scanned as each earlier analysis would have",
        lambda d: (
            d["adjust_for_earlier"]
            and d["include_purely_spatial"]
            and (len(d.data_sets) > 1 or d["model"] is Model.BATCHED or is_stratified(d))
        ),
        _REPLICATES,
    ),
    Rule(
        "an alternative's data sets have all their cases",
        lambda d: d["power"] and d["multiple_locations"],
        _POWER,
    ),
    Rule(
        "a seasonal alternative is drawn from the same distribution by other random numbers",
        lambda d: d["power"] and d["analysis"] is Analysis.SEASONAL,
        r"report, power|llr_ha\..*other draws",
    ),
    Rule(
        "a window in which no case is expected is passed over",
        lambda d: d["power"] and (d["time_adjustment"] or d["spatial_adjustment"]),
        _POWER,
        shown_by="with mean nan, ours",
    ),
)

_STATISTICS = (
    Rule(
        "each weighted data set counts on the side of its weighted mean",
        lambda d: normal_extras(d) and d["data_set_purpose"] is DataSetPurpose.ADJUSTMENT,
        _ANY_FIGURE,
    ),
    Rule("each rank data set is tested against its own totals", several(Model.RANK), _ANY_FIGURE),
    Rule(
        "each uniform time data set counts only on its own side",
        several(Model.UNIFORM_TIME),
        _ANY_FIGURE,
    ),
    Rule("each batched data set has its own prevalence", several(Model.BATCHED), _ANY_FIGURE),
    Rule(
        "purely spatial windows of batches are stratified too",
        lambda d: d["model"] is Model.BATCHED and is_stratified(d) and d["include_purely_spatial"],
        _ANY_FIGURE,
    ),
    Rule(
        "the limit applies to the risk that the expected cases give",
        lambda d: (
            d["model"] is Model.BERNOULLI
            and is_stratified(d)
            and (d["limit_low_risk"] or d["limit_high_risk"])
        ),
        _ANY_FIGURE,
    ),
    Rule(_OWN_DAY, lambda d: d["power"] and has_daily_censuses(d), _POWER),
    Rule(_OWN_DAY, lambda d: d["use_adjustments"] and has_daily_censuses(d), _ANY_FIGURE),
    Rule(
        "a given trend is applied as it is given",
        lambda d: (
            d["analysis"] is Analysis.SEASONAL
            and d["trend_percent"]
            and d["aggregation_length"] > 1
        ),
        _ANY_FIGURE,
    ),
    Rule(
        "an empty category is pooled with its neighbour",
        lambda d: d["iterative"] and d["model"] is Model.ORDINAL,
        _LATER_ROUNDS,
        shown_by="-nan",
    ),
    Rule(
        "each round is fitted to the observations that remain",
        lambda d: d["iterative"] and normal_extras(d) > 1,
        _LATER_ROUNDS,
    ),
    Rule(
        "passes over a window that holds all the expected cases",
        lambda d: d["iterative"] and d["analysis"] is Analysis.SEASONAL,
        _LATER_ROUNDS,
        shown_by="ratio: theirs inf",
    ),
    Rule(
        "each round's windows grow to the size limit",
        lambda d: d["iterative"] and d["use_neighbors"],
        _LATER_ROUNDS,
    ),
    Rule(
        _WHOLE_SEASON,
        lambda d: d["iterative"] and is_batched_season(d),
        _LATER_ROUNDS,
    ),
    Rule(
        "the last observations of such a part enter together too",
        lambda d: d["multiple_locations"] and has_separate_parts(d),
        _ANY_FIGURE,
    ),
)

RULES = (*_ONE_RUNS, *_REPORTED_FIGURES, *_ROUNDING, *_REPLICATES_ONLY, *_STATISTICS)
"""The narrowest first."""


def documented_differences(draft: Draft, differences: Sequence[str]) -> list[str]:
    """The names of the rules that account for the differences; none unless they do for all."""
    if any(re.search(_OUR_OWN_FAULT, each) for each in differences):
        return []
    rules = [
        rule
        for rule in RULES
        if rule.applies(draft) and any(re.search(rule.shown_by, each) for each in differences)
    ]
    for rule in rules:
        if all(re.search(rule.allows, each) for each in differences):
            return [rule.name]
    names = [
        next((rule.name for rule in rules if re.search(rule.allows, each)), "")
        for each in differences
    ]
    return list(dict.fromkeys(names)) if all(names) else []

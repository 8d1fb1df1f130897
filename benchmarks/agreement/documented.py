"""Where satpy differs from SaTScan on purpose. docs/differences.md gives the reasons."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from benchmarks.agreement.draft import Draft
from compat.parameters.choices import Analysis, DataSetPurpose, Model, TimeAdjustment


class Rule(NamedTuple):
    name: str
    applies: Callable[[Draft], object]
    allows: str
    """The differences that it accounts for, so that it hides no other fault."""
    shown_by: str = ""
    """A difference without which it does not apply."""


def _normal_extras(draft: Draft) -> int:
    """1 with a weight, and 2 with a covariate too."""
    if draft["model"] is not Model.NORMAL:
        return 0
    return len(draft.files["set1.cas"].partition("\n")[0].split()) - 3 - bool(draft["precision"])


def _census_dates_differ(draft: Draft) -> bool:
    tables = (text.splitlines() for name, text in draft.files.items() if name.endswith(".pop"))
    return len({frozenset(line.split()[1] for line in lines) for lines in tables}) > 1


def _several(model: Model) -> Callable[[Draft], bool]:
    return lambda draft: draft["model"] is model and len(draft.data_sets) > 1


def _is_stratified(draft: Draft) -> bool:
    return draft["time_adjustment"] is TimeAdjustment.STRATIFIED


def _always(draft: Draft) -> bool:
    return True


_ANY_FIGURE = "^(?!SaTScan failed|satpy refused)"
_NO_STATISTIC = r"^(?!SaTScan failed|satpy refused|llr\.|.*(likelihood ratio|LLR|STAT|statistic):)"
_REPLICATES = (
    r"llr\.|P.VALUE|P-value|rank:|[Rr]ecurr|RECURR|critical values|sequential test|cluster \d+: "
)
_CHANCE_ZERO = "a time-stratified relative risk is never 0 by a coincidence of totals"

_RUNS_MORE = (
    Rule(
        "SaTScan crashes, stops with an internal error or never ends",
        _always,
        "SaTScan failed: (exit status -|no end|.*Job cancelled)",
    ),
    Rule(
        "a flexible window that leaves only the first interval is scanned",
        lambda d: d["time_windows"],
        "no windows will be evaluated",
    ),
    Rule("Gini works for weighted normal data", _normal_extras, "The Gini index based"),
    Rule(
        "normal covariates work with time and with several data sets",
        _normal_extras,
        "when covariates are specified",
    ),
)

_STATISTICS = (
    Rule(
        "replicates of the normal model with covariates are scored",
        lambda d: _normal_extras(d) > 1,
        _REPLICATES,
    ),
    Rule(
        "Bernoulli weekday replicates are drawn correctly",
        lambda d: d["model"] is Model.BERNOULLI and d["adjust_weekday"],
        _REPLICATES,
    ),
    Rule(
        "adjusted weighted normal data sets count on the side of their weighted mean",
        lambda d: _normal_extras(d) and d["data_set_purpose"] is DataSetPurpose.ADJUSTMENT,
        _ANY_FIGURE,
    ),
    Rule("each rank data set is tested against its own totals", _several(Model.RANK), _ANY_FIGURE),
    Rule(
        "each uniform time data set counts only on its own side",
        _several(Model.UNIFORM_TIME),
        _ANY_FIGURE,
    ),
    Rule("each batched data set has its own prevalence", _several(Model.BATCHED), _ANY_FIGURE),
    Rule(
        "a batched season that spans the new year holds all its batches",
        lambda d: d["model"] is Model.BATCHED and d["analysis"] is Analysis.SEASONAL,
        _ANY_FIGURE,
    ),
    Rule(
        _CHANCE_ZERO,
        lambda d: _is_stratified(d) and d["model"] is Model.BERNOULLI and d["limit_low_risk"],
        _ANY_FIGURE,
    ),
    Rule(
        "with several locations per observation, a Gini cluster never takes another's locations",
        lambda d: d["gini"] and d["multiple_locations"],
        _ANY_FIGURE,
    ),
)

_REPORTED_FIGURES = (
    Rule(
        "each data set's population is averaged over its own census dates",
        _census_dates_differ,
        r"Population( \(set|, averaged)|POPULATION|Annual cases",
    ),
    Rule(
        "a purely temporal cluster of weighted normal data has its own figures",
        lambda d: _normal_extras(d) and d["include_purely_temporal"],
        r"[Mm]ean|MEAN|[Vv]ariance|VARIANCE|deviation|STD|weights|WEIGHT|cases.*: theirs 0,",
    ),
    Rule(_CHANCE_ZERO, _is_stratified, r"(Relative risk.*|REL_RISK|_RR): theirs 0(\.0+)?,"),
    Rule(
        "the time-stratified risks of a purely spatial cluster's locations are right",
        lambda d: _is_stratified(d) and d["include_purely_spatial"],
        "LOC_RR",
    ),
    Rule(
        "a seasonal scan's trend is described in the data's own dates and units",
        lambda d: d["analysis"] is Analysis.SEASONAL,
        "description, adjustments",
    ),
    Rule("isotonic reports have E and W right", lambda d: d["risk_shape"], r"theirs .* E\).* W\)"),
    Rule(
        "an isotonic cluster on a network has no radius",
        lambda d: d["risk_shape"] and d["use_network"],
        "Coordinates|Radius|RADIUS",
    ),
    Rule(
        "Oliveira's F is in the location table with several data sets too",
        lambda d: len(d.data_sets) > 1,
        r"F_(MLC|HIERARCH): theirs nothing",
    ),
    Rule("an undefined ratio is written as 0", _always, "theirs -?nan"),
)

_ROUNDING = (
    Rule(
        "rounding errors decide between ellipses with the same members",
        lambda d: d["window_shape"],
        r"(axis|Angle \(degrees\)|Shape|E_M...R|E_ANGLE|E_SHAPE): ",
    ),
    Rule(
        "rounding errors decide between windows with the same fitted trend",
        lambda d: d["analysis"] is Analysis.SPATIAL_VARIATION_IN_TRENDS,
        _NO_STATISTIC,
        shown_by="members on one side only",
    ),
)

RULES = (*_RUNS_MORE, *_REPORTED_FIGURES, *_ROUNDING, *_STATISTICS)


def documented_differences(draft: Draft, differences: Sequence[str]) -> list[str]:
    """The names of the rules that account for the differences; none unless they do for all."""
    rules = [
        rule
        for rule in RULES
        if rule.applies(draft) and any(rule.shown_by in each for each in differences)
    ]
    names = [
        next((rule.name for rule in rules if re.search(rule.allows, each)), "")
        for each in differences
    ]
    return list(dict.fromkeys(names)) if all(names) else []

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


def _case_columns(draft: Draft) -> int:
    """After the ID, count and date."""
    return len(draft.files["set1.cas"].partition("\n")[0].split()) - 2 - bool(draft["precision"])


def _is_weighted_normal(draft: Draft) -> bool:
    return draft["model"] is Model.NORMAL and _case_columns(draft) > 1


def _census_dates_differ(draft: Draft) -> bool:
    tables = (text.splitlines() for name, text in draft.files.items() if name.endswith(".pop"))
    return len({frozenset(line.split()[1] for line in lines) for lines in tables}) > 1


_FIGURES = "^(?!SaTScan failed|satpy refused)"
_REPLICATES = (
    r"llr\.|P.VALUE|P-value|rank:|[Rr]ecurr|RECURR|critical values|sequential test|cluster \d+: "
)

RULES = (
    Rule(
        "SaTScan crashes, stops with an internal error or never ends",
        lambda d: True,
        "SaTScan failed: (exit status -|no end|.*Job cancelled)",
    ),
    Rule("Gini works for weighted normal data", _is_weighted_normal, "The Gini index based"),
    Rule(
        "normal covariates work with time and with several data sets",
        _is_weighted_normal,
        "when covariates are specified",
    ),
    Rule(
        "replicates of the normal model with covariates are scored",
        lambda d: d["model"] is Model.NORMAL and _case_columns(d) > 2,
        _REPLICATES,
    ),
    Rule(
        "adjusted weighted normal data sets count on the side of their weighted mean",
        lambda d: _is_weighted_normal(d) and d["data_set_purpose"] is DataSetPurpose.ADJUSTMENT,
        _FIGURES,
    ),
    Rule(
        "each data set's population is averaged over its own census dates",
        _census_dates_differ,
        r"Population( \(set|, averaged)|POPULATION|Annual cases",
    ),
    Rule(
        "a purely temporal cluster of weighted normal data has its own figures",
        lambda d: _is_weighted_normal(d) and d["include_purely_temporal"],
        r"[Mm]ean|MEAN|[Vv]ariance|VARIANCE|deviation|STD|weights|WEIGHT|cases.*: theirs 0,",
    ),
    Rule(
        "a time-stratified relative risk is never 0 by a coincidence of totals",
        lambda d: d["time_adjustment"] is TimeAdjustment.STRATIFIED,
        r"(Relative risk.*|REL_RISK|_RR): theirs 0(\.0+)?,",
    ),
    Rule(
        "a time-stratified relative risk is never 0 by a coincidence of totals",
        lambda d: (
            d["time_adjustment"] is TimeAdjustment.STRATIFIED
            and d["model"] is Model.BERNOULLI
            and d["limit_low_risk"]
        ),
        _FIGURES,
    ),
    Rule(
        "time-stratified risks of a purely spatial cluster's locations are right",
        lambda d: d["time_adjustment"] is TimeAdjustment.STRATIFIED and d["include_purely_spatial"],
        "LOC_RR",
    ),
    Rule(
        "with several locations per observation, a Gini cluster never takes another's locations",
        lambda d: d["gini"] and d["multiple_locations"],
        _FIGURES,
    ),
    Rule(
        "a seasonal scan's trend is described in the data's own dates and units",
        lambda d: d["analysis"] is Analysis.SEASONAL,
        "description, adjustments",
    ),
    Rule("an undefined ratio is written as 0", lambda d: True, "theirs -?nan"),
    Rule(
        "rounding errors decide between ellipses with the same members",
        lambda d: d["window_shape"],
        r"(axis|Angle \(degrees\)|Shape|E_M...R|E_ANGLE|E_SHAPE): ",
    ),
    Rule(
        "Bernoulli weekday replicates are drawn correctly",
        lambda d: d["model"] is Model.BERNOULLI and d["adjust_weekday"],
        _REPLICATES,
    ),
)


def documented_differences(draft: Draft, differences: Sequence[str]) -> list[str]:
    """The names of the rules that account for the differences; none unless they do for all."""
    rules = [rule for rule in RULES if rule.applies(draft)]
    names = [
        next((rule.name for rule in rules if re.search(rule.allows, each)), "")
        for each in differences
    ]
    return list(dict.fromkeys(names)) if all(names) else []

"""Results in a few lines, as text for a terminal and as HTML for a notebook."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from html import escape
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, NamedTuple

import pandas as pd

from satpy.inference import FEWEST_FOR_P_VALUES
from satpy.results import tables
from satpy.windows.time import Seasonal, Time, Trends

if TYPE_CHECKING:
    from satpy.results.result import Result
    from satpy.selection.choice import Choice, SizeChoice

ALPHA = 0.05
"""The level at which summaries and pictures call a cluster significant."""
LORENZ_AXES = {"xlabel": "Share of the outcome", "ylabel": "Share of those at risk"}

_FEWEST_ROWS, _MOST_ROWS, _MOST_STRATA, _LONGEST_NAME = 3, 10, 6, 24
_FIGURES = {
    "individuals": "people",
    "observed": "observed",
    "expected": "expected",
    "relative_risk": "rel. risk",
    "obs_over_exp": "obs/exp",
    "weighted_mean_inside": "weighted mean",
    "weighted_mean_outside": "outside",
    "mean_inside": "mean",
    "mean_outside": "outside",
    "rank_inside": "mean rank",
    "rank_outside": "outside",
    "trend_inside": "trend %",
    "trend_outside": "outside",
}
_MAKES_NEEDLESS: dict[Any, tuple[str, ...]] = {
    "relative_risk": ("obs_over_exp",),
    "weighted_mean_inside": ("mean_inside", "mean_outside"),
    "rank_inside": ("expected", "obs_over_exp"),
    "linear_inside": ("expected", "relative_risk", "obs_over_exp"),
}
_TELLING = (
    *("trend_inside", "rank_inside", "weighted_mean_inside", "mean_inside"),
    *("relative_risk", "obs_over_exp"),
)
"""Where there is room for one figure, it is the first of these that the model has."""


class Column(NamedTuple):
    heading: str
    cells: Sequence[str]
    is_text: bool = False
    """Text is aligned to the left, and numbers to the right."""


Block = str | list[Column]
"""A sentence or a table."""


def result_text(result: "Result") -> str:
    return _as_text(_result_blocks(result))


def result_html(result: "Result") -> str:
    return _as_html(_result_blocks(result))


def choice_text(choice: "SizeChoice") -> str:
    return _as_text(_choice_blocks(choice))


def criteria_text(choice: "Choice") -> str:
    """Without the clusters."""
    table = criteria_columns(choice.table, choice.choices)
    return _as_text([table, *choice_sentences(choice)]).lstrip("\n")


def choice_html(choice: "SizeChoice") -> str:
    return _as_html(_choice_blocks(choice))


def _result_blocks(result: "Result") -> Iterator[Block]:
    yield description(result)
    power = result.analysis.power
    if not (power and power.only):
        yield from _cluster_blocks(result, ALPHA)
    for inner in result.drilldowns:
        outcome = inner.failure if inner.result is None else verdict(inner.result, ALPHA)
        yield f"Drilldown ({inner.method}) into cluster {inner.cluster}: {outcome}"
    if result.alternatives:
        yield [
            _numbers(name.replace("_", " "), result.power[name], 3)
            for name in map(str, result.power)
        ]


def _cluster_blocks(result: "Result", alpha: float) -> Iterator[Block]:
    total = len(result.clusters)
    significant = int(tables.significant(result.rounds, alpha).sum())
    shown = min(max(significant, _FEWEST_ROWS), _MOST_ROWS, total)
    more = f" The first {shown} are shown." if shown < total else ""
    yield verdict(result, alpha) + more
    if shown:
        yield cluster_columns(result, shown)


def description(result: "Result") -> str:
    """What was scanned, in one line."""
    analysis, setup = result.analysis, result.rounds[0].setup
    words = [f"purely {analysis.kind}" if analysis.kind != "space-time" else analysis.kind]
    if isinstance(analysis.time, Trends):
        words = ["spatial variation in trends"]
    elif isinstance(analysis.time, Seasonal):
        words = ["seasonal"]
    elif isinstance(analysis.time, Time):
        words.insert(0, type(analysis.time).__name__.lower())
    sides = {"both": "high and low"}.get(analysis.direction, analysis.direction)
    facts = [f"{sides} clusters"] if analysis.model.has_direction else []
    facts += [_counted(len(setup.family.sites), "location")] * (analysis.kind != "temporal")
    facts += [_counted(len(setup.data_sets), "data set")] * (len(setup.data_sets) > 1)
    run = _counted(len(result.replicates), "replicate")
    is_cut_short = len(result.replicates) and result.rounds[0].null.stopped_early
    facts.append(f"stopped after {run}" if is_cut_short else run)
    return f"{analysis.model_name} model, {' '.join(words)}: {', '.join(facts)}."


def verdict(result: "Result", alpha: float) -> str:
    """How many clusters are significant, in one line."""
    total = len(result.clusters)
    if not total:
        return "No cluster was found."
    if not result.rounds[0].null.test.has_p_values:
        needed = f"p-values need at least {FEWEST_FOR_P_VALUES} replicates"
        return f"{_counted(total, 'cluster')}, not tested: {needed}."
    count = int(tables.significant(result.rounds, alpha).sum())
    if not count:
        return f"No cluster is significant (p < {alpha:g})."
    others = f", and {total - count:,} not significant" if count < total else ""
    return f"{_counted(count, 'significant cluster')} (p < {alpha:g}){others}."


def cluster_columns(result: "Result", rows: int) -> list[Column]:
    """The main figures of the first clusters."""
    table, analysis = result.clusters[:rows], result.analysis
    columns = [_numbers("cluster", table["cluster"])]
    if analysis.kind != "temporal":
        names = ["(everywhere)" if pd.isna(each) else _name(each) for each in table["location"]]
        columns += [Column("centre", names, True), _numbers("locations", table["locations"])]
    if isinstance(analysis.time, Time):
        columns += [Column(end, _dates(result, table[end]), True) for end in ("start", "end")]
    if analysis.direction == "both" and analysis.model.has_direction:
        columns.append(Column("side", list(table["direction"]), True))
    columns += _model_columns(result, table)
    is_llr = analysis.model.has_likelihood and table["llr"].equals(table["statistic"])
    columns.append(_numbers("LLR" if is_llr else "statistic", table["statistic"]))
    if result.rounds[0].null.test.has_p_values:
        columns.append(Column("p-value", [p_value_text(each) for each in table["p_value"]]))
        if "recurrence_days" in table:
            columns.append(Column("recurrence", _recurrences(result, table)))
    if "gini" in table:
        flags = zip(table["hierarchical"], table["gini"], strict=True)
        sets = [", ".join(["hierarchical"] * ranked + ["Gini"] * gini) for ranked, gini in flags]
        columns.append(Column("reported as", sets, True))
    return columns


def _model_columns(result: "Result", table: pd.DataFrame) -> list[Column]:
    """Figures by category or by data set share a cell."""
    has_sets = len(result.analysis.models) > 1
    if not has_sets and set(table) & set(_FIGURES) != {"observed"}:
        needless = {each for name in table for each in _MAKES_NEEDLESS.get(name, ())}
        names = [name for name in _FIGURES if name in table and name not in needless]
        return [_numbers(_FIGURES[name], table[name]) for name in names]
    strata = result.strata[result.strata["cluster"].isin(table["cluster"])]
    columns = [_numbers("observed", strata.groupby("cluster")["observed"].sum())]
    name = next((each for each in _TELLING if each in strata), None)
    if name and len(strata) <= _MOST_STRATA * len(table):
        cells = [" / ".join(_formatted(own)) for _, own in strata.groupby("cluster")[name]]
        parts = "data set" if has_sets else "category"
        columns.append(Column(f"{_FIGURES[name]} by {parts}", cells))
    return columns


def _dates(result: "Result", dates: Iterable[Any]) -> list[str]:
    """A season has no year."""
    time = result.analysis.time
    is_season = isinstance(time, Seasonal) and time.unit != "generic"
    return [f"{each:%b} {each.day}" if is_season else str(each) for each in dates]


def _recurrences(result: "Result", table: pd.DataFrame) -> list[str]:
    if result.rounds[0].setup.layout.timeline.generic:
        return [_roughly(each, "unit") for each in table["recurrence_days"]]
    return [
        _roughly(years, "year") if years >= 2 else _roughly(days, "day")
        for years, days in zip(table["recurrence_years"], table["recurrence_days"], strict=True)
    ]


def _choice_blocks(choice: "SizeChoice") -> Iterator[Block]:
    yield description(choice.result)
    yield criteria_columns(choice.table, choice.choices)
    yield from choice_sentences(choice)
    if choice.size is not None:
        yield from _cluster_blocks(choice.result, choice.alpha)


def criteria_columns(table: pd.DataFrame, choices: Mapping[str, float | None]) -> list[Column]:
    """A star marks each criterion's choice."""
    sizes = table["size"]
    columns = [Column("size", [f"{size:g}%" for size in sizes])]
    columns.append(_numbers("clusters", table["clusters"]))
    for name, chosen in choices.items():
        if table[name].notna().any():
            cells = _formatted(table[name], 4 if name == "gini" else 2)
            stars = ["*" if size == chosen else " " for size in sizes]
            columns.append(Column(f"{name} ", list(map(str.__add__, cells, stars))))
    return columns


def choice_sentences(choice: "Choice") -> Iterator[str]:
    if choice.size is None:
        yield f"No size has a significant cluster (p < {choice.alpha:g}), so none is chosen."
        return
    sizes = (f"{name} {size:g}%" for name, size in choice.choices.items() if size is not None)
    yield f"Each criterion's size: {', '.join(sizes)}."
    if choice.adjacency:
        yield f"Touching locations, for mchs_p: {choice.adjacency}."
    yield f"{choice.criterion} chooses {choice.size:g}%."


def map_titles(choice: "SizeChoice") -> tuple[str, str]:
    """For the chosen clusters, and for the default ones."""
    chosen = f"Up to {choice.size:g}%, by {choice.criterion}" if choice.size else "No size chosen"
    return chosen, f"Up to {choice.default.analysis.report.max_share:g}%, the default"


def lorenz_title(choice: "SizeChoice") -> str:
    if choice.size is None:
        return "Lorenz curve: no significant cluster"
    gini = choice.table.set_index("size")["gini"][choice.size]
    return f"Lorenz curve at {choice.size:g}%: Gini {gini:.3f}"


def caption(result: "Result", cluster: Mapping[str, Any]) -> str:
    """A row of the table of clusters in a few words, for a picture."""
    facts = [] if cluster["kind"] == "temporal" else [_name(cluster["location"])]
    if isinstance(result.analysis.time, Time):
        facts.append(" to ".join(_dates(result, [cluster["start"], cluster["end"]])))
    if name := next((each for each in _TELLING if each in cluster), None):
        facts.append(f"{_FIGURES[name]} {_formatted(pd.Series([cluster[name]]))[0]}")
    if not math.isnan(cluster["p_value"]):
        facts.append(f"p = {p_value_text(cluster['p_value'])}")
    return f"{cluster['cluster']}: {', '.join(facts)}"


def p_value_text(p_value: float) -> str:
    return f"{p_value:.3f}" if p_value >= 0.001 else f"{p_value:.1e}"


def _counted(count: int, thing: str) -> str:
    return f"{count:,} {thing}{'' if count == 1 else 's'}"


def _roughly(amount: float, unit: str) -> str:
    return _counted(round(amount), unit) if amount < 1e6 else f"{amount:.1e} {unit}s"


def _name(location: Any) -> str:
    """One line of moderate length. Pandas makes floats of whole numbers beside a missing one."""
    is_whole = isinstance(location, float) and location.is_integer()
    text = "".join(
        c if c.isprintable() else "?" for c in str(int(location) if is_whole else location)
    )
    return text if len(text) <= _LONGEST_NAME else f"{text[: _LONGEST_NAME - 3]}..."


def _numbers(heading: str, values: pd.Series, decimals: int = 2) -> Column:
    return Column(heading, _formatted(values, decimals))


def _formatted(values: pd.Series, decimals: int = 2) -> list[str]:
    def text(value: Real) -> str:
        if isinstance(value, Integral):
            return f"{value:,}"
        if math.isnan(value):
            return "-"
        is_tiny = 0 < abs(float(value)) < 10.0**-decimals
        return f"{value:.2g}" if is_tiny else f"{value:,.{decimals}f}"

    return [text(each) for each in values.tolist()]


def _as_text(blocks: Iterable[Block]) -> str:
    parts = (each if isinstance(each, str) else f"\n{_text_table(each)}\n" for each in blocks)
    return "\n".join(parts).rstrip()


def _text_table(columns: list[Column]) -> str:
    def padded(column: Column) -> list[str]:
        cells = [column.heading, *column.cells]
        width = max(map(len, cells))
        return [each.ljust(width) if column.is_text else each.rjust(width) for each in cells]

    return "\n".join("  ".join(row).rstrip() for row in zip(*map(padded, columns), strict=True))


def _as_html(blocks: Iterator[Block]) -> str:
    parts = (f"<p>{escape(b)}</p>" if isinstance(b, str) else html_table(b) for b in blocks)
    # These classes keep a notebook from reading the dollar signs of an ID as mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'


def html_table(columns: list[Column]) -> str:
    def tagged(column: Column) -> list[str]:
        style = f'style="text-align:{"left" if column.is_text else "right"};white-space:pre"'
        cells = (f"<td {style}>{escape(each)}</td>" for each in column.cells)
        return [f"<th {style}>{escape(column.heading)}</th>", *cells]

    head, *body = (f"<tr>{''.join(row)}</tr>" for row in zip(*map(tagged, columns), strict=True))
    return f"<table><thead>{head}</thead><tbody>{''.join(body)}</tbody></table>"

"""A cluster as labelled values: its block in the report, and its data in maps."""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import groupby
from operator import itemgetter
from typing import Any, NamedTuple

from compat.outputs.formats import count, in_words, population, rounded
from compat.outputs.publication import Publication, Record
from compat.outputs.trend_lines import trend_text
from satpy.inference import SMALLEST_P_VALUE
from satpy.windows.timeline import TrendLine


class Line(NamedTuple):
    label: str
    value: str | None
    """None for a heading."""
    on_maps: bool = False
    data_set: int | None = None


class _Figure(NamedTuple):
    name: str
    label: str
    text: Callable[[float], str] = rounded
    on_maps: bool = True


_FIGURES = (
    _Figure("population", "Population", population),
    _Figure("individuals", "Total individuals", count),
    _Figure("observed", "Number of cases", count),
    _Figure("expected", "Expected cases"),
    _Figure("annual_rate", "Annual cases / 100000", partial(rounded, digits=1), on_maps=False),
    _Figure("obs_over_exp", "Observed / expected"),
    _Figure("relative_risk", "Relative risk"),
    _Figure("percent_cases", "Percent cases in area", partial(rounded, digits=1)),
    _Figure("weight", "Total weights"),
    _Figure("mean_inside", "Mean inside"),
    _Figure("mean_outside", "Mean outside"),
    _Figure("variance", "Variance", on_maps=False),
    _Figure("std", "Standard deviation", on_maps=False),
    _Figure("weighted_mean_inside", "Weighted mean inside"),
    _Figure("weighted_mean_outside", "Weighted mean outside"),
    _Figure("weighted_variance", "Weighted variance", on_maps=False),
    _Figure("weighted_std", "Weighted std deviation", on_maps=False),
)
_BATCH_FIGURES = (
    _Figure("batches", "Number batches", count),
    _Figure("observed", "Observed positive", count),
    _Figure("expected", "Expected positive"),
    _Figure("obs_over_exp", "Observed / expected"),
    _Figure("probability_inside", "Positive pr. inside", partial(rounded, digits=3), False),
    _Figure("probability_outside", "Positive pr. outside", partial(rounded, digits=3), False),
)
_RANK_FIGURES = (
    _Figure("observed", "Number of cases", count),
    _Figure("rank_inside", "Average Rank Inside", "{:f}".format),
    _Figure("rank_outside", "Average Rank Outside", "{:f}".format),
)
# SaTScan's rank model has these labels, but no values.
_RANK_BLANKS = (
    *(
        Line(label, "", on_maps=True)
        for label in ("Average Category", "Median Rank Inside", "Median Rank Outside")
    ),
    *(Line(label, "") for label in ("Variance", "Standard deviation")),
)
_STEP_FIGURES = (
    _Figure("observed", "Number of cases by step", count),
    _Figure("expected", "Expected cases by step"),
    _Figure("obs_over_exp", "Observed/expected by step"),
    _Figure("relative_risk", "Relative risk by step"),
)


def cluster_lines(publication: Publication, cluster: Record) -> list[Line]:
    lines, steps = [], _steps(publication, cluster)
    if steps:
        lines.append(Line("Steps in risk function", str(len(steps))))
        members = {each["id"]: each for each in publication.members(cluster)}
        for step in steps:
            names = _names(members.get(name, {"id": name}) for name in step["ids"])
            lines.append(Line(f"Step {step['step']}", names))
    else:
        lines.append(Line("Location IDs included", _names(publication.members(cluster)) or "All"))
    if publication.moniker:
        lines.append(Line("Moniker", f"{publication.moniker}C{cluster['cluster']}"))
    if "overlaps" in cluster:
        lines.append(
            Line("Overlap with clusters", ", ".join(map(str, cluster["overlaps"])) or "No Overlap")
        )
    if publication.has_coordinates and cluster["kind"] != "temporal":
        lines += _place(publication, cluster)
    if "gini" in cluster:
        lines.append(Line("Gini Cluster", "Yes" if cluster["gini"] else "No"))
    if publication.result.analysis.kind != "spatial":
        period = " to ".join(publication.period(cluster))
        lines.append(Line("Time frame", period, on_maps=True))
    data, test = list(_data(publication, cluster)), list(_test(publication, cluster))
    lines += test + data if publication.has_several_sets else data + test
    return [*lines, *_step_lines(publication, steps)] if len(steps) > 1 else lines


def _steps(publication: Publication, cluster: Record) -> list[Any]:
    if not publication.result.analysis.window.isotonic:
        return []
    steps = publication.result.steps
    return steps[steps["cluster"] == cluster["cluster"]].to_dict("records")


def _step_lines(publication: Publication, steps: list[Record]) -> Iterator[Line]:
    unit = " km" if publication.locations.geographic else ""
    yield Line("Isotonic step-wise information", "")
    if not math.isnan(steps[0]["radius"]):
        yield Line("Radius for each step", ", ".join(rounded(s["radius"]) + unit for s in steps))
    for figure in _STEP_FIGURES:
        yield Line(figure.label, ", ".join(figure.text(each[figure.name]) for each in steps))


def _names(members: Iterable[Record]) -> str:
    """A meta location stands for all its members."""
    return ", ".join(dict.fromkeys(str(each.get("listed_as", each["id"])) for each in members))


def _place(publication: Publication, cluster: Record) -> Iterator[Line]:
    locations, radius = publication.locations, cluster.get("radius")
    unit = " km" if locations.geographic else ""
    if locations.geographic:
        north, east = cluster["latitude"], cluster["longitude"]
        centre = f"({abs(north):.6f} {'NS'[north < 0]}, {abs(east):.6f} {'EW'[east < 0]})"
    else:
        comma = ", " if publication.result.analysis.window.isotonic else ","
        centre = f"({comma.join(f'{cluster[axis]:g}' for axis in locations.axis_names)})"
    if radius is None or publication.is_elliptic:
        yield Line("Coordinates", centre)
    else:
        yield Line("Coordinates / radius", f"{centre} / {rounded(radius)}{unit}")
    if publication.is_elliptic:
        yield Line("Semiminor axis", rounded(cluster["radius"]))
        yield Line("Semimajor axis", rounded(cluster["radius"] * cluster["shape"]))
        yield Line("Angle (degrees)", rounded(cluster["angle"]))
        yield Line("Shape", rounded(cluster["shape"]))
    span = publication.listed_as(cluster)["span"]
    yield Line("Span", "N/A" if math.isnan(span) else rounded(span) + unit)


def _data(publication: Publication, cluster: Record) -> Iterator[Line]:
    for number, group in groupby(publication.strata(cluster), itemgetter("data_set")):
        rows = list(group)
        if not rows[0]["contributes"]:
            continue
        if publication.has_several_sets:
            yield Line(f"{publication.set_name(number - 1)} (set {number})", None)
        lines = _categories(rows) if "category" in rows[0] else _figures(rows[0])
        yield from (line._replace(data_set=number - 1) for line in lines)


def _figures(row: Record) -> Iterator[Line]:
    if "averaged" in row:
        row = row | {"observed": row["averaged"]}
    is_rank = "rank_inside" in row
    for figure in _RANK_FIGURES if is_rank else _BATCH_FIGURES if "batches" in row else _FIGURES:
        value = row.get(figure.name, math.nan)
        if (
            figure.name in ("annual_rate", "obs_over_exp", "relative_risk")
            and figure.name in row
            and math.isnan(value)
        ):
            value = 0.0  # nothing was expected
        if not math.isnan(value):
            yield Line(figure.label, figure.text(value), figure.on_maps)
    if is_rank:
        yield from _RANK_BLANKS


def category_label(label: object) -> str:
    return f"{label:g}" if isinstance(label, float) else str(label)


def _categories(rows: list[Record]) -> Iterator[Line]:
    pools = [list(group) for _, group in groupby(rows, itemgetter("pool"))]

    def summed(name: str, text: Callable[[float], str]) -> str:
        return ", ".join(text(sum(row[name] for row in pool)) for pool in pools)

    def shared(name: str) -> str:
        return ", ".join(
            rounded(0.0 if math.isnan(pool[0][name]) else pool[0][name]) for pool in pools
        )

    labels = (", ".join(category_label(row["category"]) for row in pool) for pool in pools)
    yield Line("Total cases", count(sum(row["observed"] for row in rows)), on_maps=True)
    yield Line("Category", ", ".join(f"[{each}]" for each in labels), on_maps=True)
    yield Line("Number of cases", summed("observed", count), on_maps=True)
    yield Line("Expected cases", summed("expected", rounded), on_maps=True)
    yield Line("Observed / expected", shared("obs_over_exp"))
    yield Line("Relative risk", shared("relative_risk"), on_maps=True)
    total = sum(row["observed"] for row in rows)
    percents = summed("observed", lambda cases: rounded(100 * cases / total if total else 0, 1))
    yield Line("Percent cases in area", percents, on_maps=True)


def _test(publication: Publication, cluster: Record) -> Iterator[Line]:
    null, settings = publication.round_of(cluster).null, publication.settings
    timeline = publication.round_of(cluster).setup.layout.timeline
    if isinstance(timeline, TrendLine):
        for side in ("inside", "outside"):
            label = f"{side.title()} {'Risk Function' if timeline.quadratic else 'time trend'}"
            yield Line(label, trend_text(cluster, f"_{side}", timeline, "{:.3f}".format))
    if publication.is_likelihood:
        yield Line("Log likelihood ratio", f"{cluster['llr']:f}", on_maps=True)
    if publication.is_elliptic or not publication.is_likelihood:
        yield Line("Test statistic", f"{cluster['statistic']:f}", on_maps=True)
    if settings.report_rank and len(null.maxima):
        yield Line("Monte Carlo rank", f"{cluster['rank']}/{len(null.maxima) + 1}")
    if not null.test.has_p_values:
        return
    monte_carlo = f"{cluster['p_value']:.{len(str(len(null.maxima)))}f}"
    is_gumbel = null.uses_gumbel(cluster["statistic"])
    yield Line("P-value", _gumbel(cluster["p_value"]) if is_gumbel else monte_carlo, on_maps=True)
    if publication.is_prospective:
        yield Line("Recurrence interval", _recurrence(publication, cluster), on_maps=True)
    if settings.report_gumbel:
        yield Line("Gumbel P-value", _gumbel(cluster["gumbel_p_value"]), on_maps=True)


def _gumbel(p_value: float) -> str:
    return f"< {rounded(p_value, 1)}" if p_value == SMALLEST_P_VALUE else rounded(p_value)


def _recurrence(publication: Publication, cluster: Record) -> str:
    years, days = cluster["recurrence_years"], cluster["recurrence_days"]
    year = "unit" if publication.round_of(cluster).setup.layout.timeline.generic else "year"
    if years < 1:
        return f"{days:.0f} day{'s' * (days >= 1.5)}"
    return (
        f"{years:.1f} {year}{'s' * (years >= 1.05)}"
        if years <= 10
        else f"{in_words(years)} {year}s"
    )

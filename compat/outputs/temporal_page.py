"""The page with each cluster's observed and expected cases over time."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

import satpy
from compat.outputs import formats
from compat.outputs.cluster_summary import lead, summary_table
from compat.outputs.publication import Publication, Record
from compat.pages.chart import Series, chart
from compat.pages.markup import Element, tag
from compat.pages.page import folded, note, page, section, side_by_side, table
from compat.pages.palette import COLOURS, INK, direction
from compat.parameters.choices import GraphedClusters
from satpy.results.series import time_series
from satpy.results.tables import numbered

_WIDE, _HALF = (1100, 300), (560, 240)
_MOST_WITHOUT_CLOSE_UP, _LEAST_CONTEXT = 150, 14
_PALE = "#b9bfc6"


def temporal_page(publication: Publication) -> bytes:
    clusters, rule = _graphed(publication)
    regions = {
        n: (found.setup, each.region) for n, found, each in numbered(publication.result.rounds)
    }
    sections = [
        _section(publication, each, time_series(*regions[each["cluster"]])) for each in clusters
    ]
    count = f"{len(clusters)} of {len(publication.clusters)} reported"
    return page(
        f"Clusters over time: {publication.title}",
        note(f"Shown: {rule} ({count})." if publication.clusters else "No clusters were found."),
        *sections,
        lead=lead(publication),
    )


def _graphed(publication: Publication) -> tuple[list[Record], str]:
    """The clusters that the settings ask for, and the rule in words."""
    settings, clusters = publication.settings, publication.clusters
    if settings.graphed_clusters is GraphedClusters.MOST_LIKELY:
        return clusters[:1], "the most likely cluster"
    if settings.graphed_clusters is GraphedClusters.FIRST_FEW:
        return clusters[: settings.graph_count], f"the {settings.graph_count} most likely clusters"
    cutoff = settings.graph_cutoff
    rule = f"clusters with p ≤ {cutoff:g}"
    if not publication.result.rounds[0].null.test.has_p_values:
        rule = "all clusters, as there are too few replicates for p-values"
    elif publication.cuts_by_recurrence:
        rule = f"clusters with a recurrence interval of at least {cutoff:g} days"
    return [each for each in clusters if publication.meets(each, cutoff)], rule


def _section(publication: Publication, cluster: Record, series: pd.DataFrame) -> Element:
    parts = [summary_table(publication, [cluster])]
    for index, (_, own) in enumerate(series.groupby("data_set")):
        if publication.has_several_sets:
            parts.append(tag("h3", publication.set_name(index)))
        parts += _charts(publication, cluster, own.assign(name=_names(publication, own)))
    return section(f"Cluster {cluster['cluster']}", *parts)


def _names(publication: Publication, series: pd.DataFrame) -> list[str]:
    """Each interval's start, only as exact as is needed to tell it."""
    starts: list[Any] = series["start"].tolist()
    unit = "day"
    if all(getattr(each, "day", None) == 1 for each in starts):
        unit = "year" if all(each.month == 1 for each in starts) else "month"
    if isinstance(publication.result.analysis.time, satpy.Seasonal):
        return [formats.day(each, unit=unit, with_year=False) for each in starts]
    return [formats.day(each, unit=unit) for each in starts]


def _charts(publication: Publication, cluster: Record, series: pd.DataFrame) -> Iterator[Element]:
    is_local, colour = cluster["kind"] != "temporal", COLOURS[direction(cluster)]
    where = " in the cluster's area" * is_local
    draw = partial(_chart, _x_label(publication))
    yield draw(series, _counts(series, colour), f"Cases{where}", size=_WIDE)
    if len(near := _close_up(series)) < len(series):
        yield draw(near, _counts(near, colour), f"Close-up: cases{where}", size=_WIDE)
    ratios = [
        Series(
            "In its area" if is_local else "Observed / expected",
            near["obs_over_exp"],
            colour=colour,
        )
    ]
    smaller = []
    if is_local:
        ratios.append(Series("Elsewhere", near["obs_over_exp_outside"], colour=INK))
        outside = [
            Series("Observed elsewhere", near["observed_outside"], style="bars", colour=_PALE),
            Series("Expected", near["expected_outside"], colour=INK),
        ]
        smaller.append(draw(near, outside, "Cases elsewhere", size=_HALF))
    size = _HALF if is_local else (_WIDE[0], _HALF[1])
    yield side_by_side(draw(near, ratios, "Observed / expected", level=1, size=size), *smaller)
    if is_local and not series["in_period"].all():
        yield _totals(series)
    yield folded("The figures for each interval", _figures(series, is_local=is_local))


def _x_label(publication: Publication) -> str:
    timeline = publication.result.rounds[0].setup.layout.timeline
    if isinstance(publication.result.analysis.time, satpy.Seasonal) and not timeline.generic:
        return f"{'Month' if timeline.unit == 'month' else 'Month/day'}, all years together"
    return "Start of the interval"


def _chart(
    x_label: str, series: pd.DataFrame, lines: list[Series], y_label: str, **options: Any
) -> Element:
    """The cluster's period is shaded, unless it is the whole study period."""
    period = series["in_period"].to_numpy()
    return chart(
        np.arange(len(series)),
        lines,
        x_label=x_label,
        y_label=y_label,
        names=series["name"].tolist(),
        shaded=None if period.all() else ("The cluster's period", period),
        **options,
    )


def _counts(series: pd.DataFrame, colour: str) -> list[Series]:
    during, observed = series["in_period"], series["observed"]
    lines = [
        Series("Observed in the cluster", observed.where(during), style="bars", colour=colour),
        Series("Observed at other times", observed.mask(during), style="bars", colour=_PALE),
        Series("Expected", series["expected"], colour=INK),
    ]
    return [each for each in lines if not np.isnan(each.numbers).all()]


def _close_up(series: pd.DataFrame) -> pd.DataFrame:
    """The intervals round a cluster, if it would be hard to make out among them all."""
    inside = np.flatnonzero(series["in_period"])
    context = max(2 * len(inside), _LEAST_CONTEXT)
    near = series.iloc[max(inside[0] - context, 0) : inside[-1] + context + 1]
    return near if len(series) > max(_MOST_WITHOUT_CLOSE_UP, 2 * len(near)) else series


def _totals(series: pd.DataFrame) -> Element:
    rows = []
    for label, during in (("In the cluster's period", True), ("At other times", False)):
        inside, outside = series[series["in_period"] == during][
            ["observed", "observed_outside"]
        ].sum()
        share = f"{100 * inside / (inside + outside):.1f}%" if inside + outside else ""
        rows.append([label, formats.count(inside), formats.count(outside), share])
    return table(["Cases", "In its area", "Elsewhere", "Share in its area"], rows)


def _figures(series: pd.DataFrame, *, is_local: bool) -> Element:
    columns = {
        "Interval": series["name"],
        "In the cluster": series["in_period"].map(["", "yes"].__getitem__),
    }
    for suffix, where in [("", ""), ("_outside", " elsewhere")][: 1 + is_local]:
        columns[f"Observed{where}"] = series[f"observed{suffix}"].map(formats.count)
        columns[f"Expected{where}"] = series[f"expected{suffix}"].map(formats.rounded)
    return table(list(columns), zip(*columns.values(), strict=True))

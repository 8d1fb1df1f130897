"""Clusters on a page: a table of them all, and a card of the report's lines for each."""

from collections.abc import Iterator, Sequence

from compat.outputs.cluster_lines import Line, cluster_lines
from compat.outputs.overview import description, study_period
from compat.outputs.publication import Publication, Record
from compat.pages.map import look, sign
from compat.pages.markup import Content, Element, tag
from compat.pages.page import table

_LONGEST_VALUE = 600
_HEADINGS = {
    "Time frame": "Period",
    "Population": "Population",
    "Total cases": "Total cases",
    "Category": "Categories",
    "Number of cases": "Observed",
    "Observed positive": "Observed",
    "Expected cases": "Expected",
    "Expected positive": "Expected",
    "Observed / expected": "Obs. / exp.",
    "Relative risk": "Relative risk",
    "Mean inside": "Mean inside",
    "Mean outside": "Mean outside",
    "Weighted mean inside": "Weighted mean inside",
    "Weighted mean outside": "Weighted mean outside",
    "Average Rank Inside": "Average rank inside",
    "Average Rank Outside": "Average rank outside",
    "Inside time trend": "Trend inside",
    "Outside time trend": "Trend outside",
    "Log likelihood ratio": "Log likelihood ratio",
    "Test statistic": "Test statistic",
    "P-value": "P-value",
    "Recurrence interval": "Recurrence interval",
    "Gini Cluster": "Gini cluster",
}
"""The report's lines that become columns."""


def lead(publication: Publication) -> str:
    """What kind of analysis it was."""
    period = [f"{each.label}: {each.value}." for each in study_period(publication)]
    inner = [f"Drilldown into cluster {publication.moniker}."] if publication.moniker else []
    return " ".join([*inner, *description(publication), *period])


def badge(cluster: Record) -> Element:
    return tag("span", f"{sign(cluster)} {cluster['cluster']}", class_=f"sign {look(cluster)}")


def summary_table(
    publication: Publication, clusters: Sequence[Record], *, linked: bool = False
) -> Element:
    figures = [_figures(publication, each) for each in clusters]
    labels = [label for label in _HEADINGS if any(label in each for each in figures)]
    places = [] if publication.locations.pooled else ["Centre", "Locations"]
    rows: list[list[Content]] = [
        [badge(cluster), *_place(cluster)[: len(places)], *(own.get(each, "") for each in labels)]
        for cluster, own in zip(clusters, figures, strict=True)
    ]
    numbers = [each["cluster"] for each in clusters] if linked else None
    return table(["Cluster", *places, *map(_HEADINGS.__getitem__, labels)], rows, clusters=numbers)


def _place(cluster: Record) -> list[str]:
    centre = "All" if cluster["kind"] == "temporal" else str(cluster["location"])
    return [centre, str(cluster["locations"])]


def _figures(publication: Publication, cluster: Record) -> dict[str, str]:
    """A figure of several data sets has a place for each, even one that does not contribute."""
    figures: dict[str, list[str]] = {}
    for line in cluster_lines(publication, cluster):
        places = 1 if line.data_set is None else len(publication.set_numbers)
        figures.setdefault(line.label, ["-"] * places)[line.data_set or 0] = line.value or ""
    return {label: " | ".join(values) for label, values in figures.items()}


def card(publication: Publication, cluster: Record) -> Element:
    """Its long lists of IDs come last. All but the first card start hidden."""
    lines = sorted(cluster_lines(publication, cluster), key=_lists_ids)
    return tag(
        "article",
        tag("h3", "Cluster ", badge(cluster)),
        tag("dl", *(part for line in lines for part in _entry(line))),
        data_cluster=cluster["cluster"],
        hidden="" if cluster["cluster"] > 1 else None,
    )


def _lists_ids(line: Line) -> bool:
    return line.label == "Location IDs included" or line.label.startswith("Step ")


def _entry(line: Line) -> Iterator[Element]:
    if line.value is None:
        yield tag("dt", tag("b", line.label), class_="wide")
    elif line.value:
        is_long = len(line.value) > _LONGEST_VALUE
        value = (
            line.value[:_LONGEST_VALUE].rsplit(", ", is_long)[0] + " … (see the report)" * is_long
        )
        wide = "wide" if _lists_ids(line) else None
        yield from (tag("dt", line.label, class_=wide), tag("dd", value, class_=wide))

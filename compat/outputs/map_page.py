"""The page with the map of clusters, in latitude and longitude or in the plane."""

from collections.abc import Iterator

import numpy as np

import satpy
from compat.outputs import formats
from compat.outputs.cluster_summary import card, lead, summary_table
from compat.outputs.people import STATUS_COLOURS, Person, mapped_people
from compat.outputs.publication import Publication
from compat.pages.map import Markers, cluster_map
from compat.pages.markup import Element, tag
from compat.pages.page import note, page
from compat.pages.palette import is_faint

_ALPHAS = (0.05, 0.01, 0.001)
_RECURRENCES = {"100 days": 100, "1 year": 365, "5 years": 1826, "100 years": 36525}


def map_page(publication: Publication, setting: str) -> bytes:
    """`setting` is the one that asks for the page."""
    result, clusters = publication.result, publication.clusters
    model = result.analysis.model
    picture = cluster_map(
        publication.locations,
        result.clusters,
        result.members,
        network=publication.network,
        steps=result.steps if result.analysis.window.isotonic else None,
        borders=list(map(np.asarray, model.area))
        if isinstance(model, satpy.ContinuousPoisson)
        else (),
        markers=list(_markers(publication)) if setting == "html_map" else (),
    )
    cards = [card(publication, each) for each in clusters] or [tag("p", "No clusters were found.")]
    return page(
        f"Cluster map: {publication.title}",
        tag("div", picture, tag("aside", _filter(publication), *cards), class_="atlas"),
        summary_table(publication, clusters, linked=True) if clusters else None,
        note(" ".join(_advice(publication))),
        lead=lead(publication),
    )


def _filter(publication: Publication) -> Element | None:
    clusters = publication.clusters
    if not clusters or not publication.result.rounds[0].null.test.has_p_values:
        return None
    choices = {"all clusters": clusters}
    for alpha in _ALPHAS:
        choices[f"p < {alpha}"] = [each for each in clusters if not is_faint(each, alpha)]
    for name, days in _RECURRENCES.items() if publication.cuts_by_recurrence else ():
        choices[f"recurrence ≥ {name}"] = [c for c in clusters if publication.meets(c, days)]
    for kind in ("gini", "hierarchical") if "gini" in clusters[0] else ():
        choices[f"{kind.title()} clusters"] = [each for each in clusters if each[kind]]
    options = (
        tag("option", f"{label} ({len(own)})", value=" ".join(str(c["cluster"]) for c in own))
        for label, own in choices.items()
    )
    return tag("label", "Show ", tag("select", *options, class_="filter", autocomplete="off"))


def _markers(publication: Publication) -> Iterator[Markers]:
    people = mapped_people(publication, "html_map")
    for status, colour in reversed(STATUS_COLOURS.items()):
        if own := [each for each in people if each.status is status]:
            points = np.array([(each.longitude, each.latitude) for each in own])
            yield Markers(f"{status.value} ({len(own)})", colour, points, list(map(_tip, own)))


def _tip(person: Person) -> str:
    day = [] if person.day is None else [formats.day(person.day)]
    traits = (f"{label}: {value}" for label, value in person.traits.items())
    return "\n".join([f"Individual {person.id}", *day, *traits])


def _advice(publication: Publication) -> Iterator[str]:
    yield "Click a cluster or its row for details. Drag to move; Ctrl and the wheel zoom."
    if isinstance(publication.result.analysis.model, satpy.Exponential):
        yield "High means a high rate of events, that is, short survival."
    if isinstance(publication.result.analysis.time, satpy.Trends):
        yield "High means a trend that rises more, or falls less, than elsewhere."
    if publication.has_several_sets:
        names = map(publication.set_name, range(len(publication.set_numbers)))
        yield f"Figures by data set are in this order: {' | '.join(names)}."
    if any(each["kind"] == "temporal" for each in publication.clusters):
        yield "A purely temporal cluster covers the whole map, and is not drawn."
    if (axes := len(publication.locations.axis_names)) > 2:
        yield f"The map shows the first two of {axes} axes, so outlines may hold non-members."

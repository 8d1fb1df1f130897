"""The locations in KML, cluster by cluster, and the network that joins them."""

from collections.abc import Iterable, Iterator
from copy import copy
from html import escape
from typing import Any

import numpy as np

from compat.outputs.kml import elements as kml
from compat.outputs.publication import Publication, Record
from compat.pages.markup import Element, printable
from compat.pages.palette import COLOURS, GREY, direction


def location_layers(publication: Publication, clusters: Iterable[Record]) -> Iterator[kml.Layer]:
    sites = publication.locations
    points = np.asarray(sites.coordinates)[:, ::-1].tolist()
    places = dict(zip(sites.names, points, strict=True))
    outside = dict(places)
    for cluster in clusters:
        own = {row["location"]: places[row["location"]] for row in publication.members(cluster)}
        for name in own:
            outside.pop(name, None)
        number, colour = cluster["cluster"], COLOURS[direction(cluster)]
        yield _layer(f"Cluster {number} Locations", f"cluster{number}_locations", colour, own)
    if outside:
        yield _layer("Locations Outside Clusters", "locations_outside_clusters", GREY, outside)


def _layer(name: str, key: str, colour: str, places: dict[Any, list[float]]) -> kml.Layer:
    return kml.Layer(name, f"_{key}.kml", [kml.style(key, colour)], list(_marks(key, places)))


def _marks(style_id: str, places: dict[Any, list[float]]) -> Iterator[Element]:
    """Copied from one pattern, which is several times faster than building each."""
    pattern = kml.placemark("", style_id, kml.point(0, 0))
    for name, place in places.items():
        mark, text = copy(pattern), printable(name)
        label, _, _, description, _, (position,) = mark
        label.text, description.text, position.text = text, escape(text), kml.coordinates([place])
        yield mark


def network_layers(publication: Publication) -> Iterator[kml.Layer]:
    sites, key = publication.locations, "network_edges"
    points = np.asarray(sites.coordinates)[:, ::-1]
    marks = [
        kml.placemark(" to ".join(map(str, sites.names[ends])), key, kml.line(points[ends]))
        for ends in publication.network
    ]
    if marks:
        yield kml.Layer("Network Edges", f"_{key}.kml", [kml.style(key, GREY, width=1)], marks)

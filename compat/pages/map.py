"""A map of locations and clusters, as SVG that can be zoomed and searched."""

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from compat.pages import drawing
from compat.pages.markup import Element, tag
from compat.pages.palette import ALPHA, COLOURS, GREY, direction, is_faint
from compat.pages.projection import WIDTH, Projection
from satpy.arrays import Floats, Integers
from satpy.places.locations import Locations
from satpy.results.outlines import outline, position

_ROOM_FOR_A_LABEL = 20
_LARGEST_DOT, _SMALLEST_DOT = 6.0, 1.3

Cluster = Mapping[str, Any]


class Markers(NamedTuple):
    """Points besides the locations, which the reader can switch off."""

    label: str
    colour: str
    points: Floats
    """As (x, y) or (longitude, latitude)."""
    tips: Sequence[str]


def cluster_map(
    locations: Locations,
    clusters: pd.DataFrame,
    members: pd.DataFrame,
    *,
    alpha: float = ALPHA,
    network: Integers | None = None,
    steps: pd.DataFrame | None = None,
    borders: Sequence[Floats] = (),
    markers: Sequence[Markers] = (),
) -> Element:
    """The tables are as in a result. `network` has the two locations at the ends of each link,
    and `borders` the corners of each part of the study area."""
    points = np.asarray(locations.coordinates)[:, :2][:, :: -1 if locations.geographic else 1]
    rows: list[Any] = clusters.to_dict("records")
    rows = [each for each in rows if each["kind"] != "temporal"]
    rings = {each["cluster"]: list(_rings(each, steps)) for each in rows}
    view = Projection.fitted(
        np.vstack([points, *borders, *(each.points for each in markers)]),
        [ring for each in rows if not is_faint(each, alpha) for ring in rings[each["cluster"]]],
        geographic=locations.geographic,
    )
    numbers = pd.Series(pd.Index(locations.names).get_indexer(pd.Index(members["location"])))
    sites = _Sites(
        pixels=view.of_points(points),
        network=np.empty((0, 2), int) if network is None else network,
        by_cluster=numbers.groupby(members["cluster"].to_numpy()).unique().to_dict(),
    )
    world = tag(
        "g",
        *(tag("path", d=_ring(view, each), class_="border") for each in borders),
        tag("path", d=sites.links(np.arange(len(points))), class_="links"),
        _named_dots(sites.pixels, locations.names.tolist(), class_="dots sites"),
        *(_cluster(view, each, alpha, rings[each["cluster"]], sites) for each in reversed(rows)),
        *(_markers(view, each, index) for index, each in enumerate(markers)),
        *_labels(view, rows, rings, alpha),
    )
    picture = tag(
        "svg",
        *_graticule(view),
        world,
        tag("circle", class_="found"),
        viewBox=f"0 0 {WIDTH} {view.height}",
        role="img",
        aria_label="Map of the clusters",
        data_ruler=json.dumps(view.ruler),
        style=f"--dot:{np.clip(170 / len(points) ** 0.5, _SMALLEST_DOT, _LARGEST_DOT):.1f}px",
    )
    frame = tag("div", picture, tag("div", class_="scale"), class_="frame")
    caption = tag("figcaption", drawing.legend(_keys(rows, alpha, markers)), _controls())
    return tag("figure", frame, caption, class_="map")


class _Sites(NamedTuple):
    pixels: Floats
    network: Integers
    by_cluster: Mapping[Any, Integers]

    def links(self, among: Integers) -> str:
        ends = self.network[np.isin(self.network, among).all(axis=1)]
        return "".join(map(drawing.polyline, self.pixels[ends]))


def _rings(cluster: Cluster, steps: pd.DataFrame | None) -> Iterator[Floats]:
    """Its outline, then that of each inner step."""
    inner = [] if steps is None else steps["radius"][steps["cluster"] == cluster["cluster"]][:-1]
    for each in (cluster, *({**cluster, "radius": radius} for radius in inner)):
        if (ring := outline(each)) is not None:
            yield ring


def _ring(view: Projection, ring: Floats) -> str:
    return "".join(drawing.polyline(part) + "z" for part in view.of_ring(ring))


def _named_dots(pixels: Floats, names: Sequence[object], **attributes: object) -> Element:
    tips = json.dumps(list(map(str, names)), ensure_ascii=False, separators=(",", ":"))
    return tag("path", d=drawing.dots(pixels), data_names=tips, **attributes)


def look(cluster: Cluster, alpha: float = ALPHA) -> str:
    """Its classes in the style sheet."""
    return direction(cluster) + " faint" * is_faint(cluster, alpha)


def sign(cluster: Cluster) -> str:
    """So that high and low differ without colour too."""
    return {"high": "▲", "low": "▼"}.get(direction(cluster), "◆")


def _cluster(
    view: Projection, cluster: Cluster, alpha: float, rings: Sequence[Floats], sites: _Sites
) -> Element:
    members = sites.by_cluster[cluster["cluster"]]
    links = sites.links(members)
    return tag(
        "g",
        *(tag("path", d=_ring(view, each), class_="outline") for each in rings),
        tag("path", d=links, class_="links") if links else None,
        tag("path", d=drawing.dots(sites.pixels[members]), class_="dots"),
        class_=f"cluster {look(cluster, alpha)}",
        data_cluster=cluster["cluster"],
    )


def _labels(
    view: Projection, clusters: Sequence[Cluster], rings: Mapping[int, list[Floats]], alpha: float
) -> Iterator[Element]:
    """Each stands on top of its outline, or else above its centre."""
    for cluster in reversed(clusters):
        number, centre = cluster["cluster"], position(cluster)
        if centre is None:
            continue
        pixels = view.of_ring(rings[number][0] if rings[number] else centre[None])[0]
        x, y = pixels[pixels[:, 1].argmin()]
        if y < _ROOM_FOR_A_LABEL:
            x, y = view.of_points(centre[None])[0]
        yield tag(
            "g",
            tag("text", f"{sign(cluster)}{number}", y=-6),
            transform=f"translate({x} {y})",
            class_=f"label {look(cluster, alpha)}",
            data_cluster=number,
        )


def _markers(view: Projection, markers: Markers, index: int) -> Element:
    pixels = view.of_points(markers.points)
    return tag(
        "g",
        tag("path", d=drawing.dots(pixels), class_="rim"),
        _named_dots(pixels, markers.tips),
        class_="markers",
        data_layer=index,
        style=f"--colour:{markers.colour}",
    )


def _graticule(view: Projection) -> Iterator[Element]:
    for x, label in view.gridlines(0):
        yield tag("path", d=f"M{x} 0V{view.height}", class_="gridline")
        yield tag("g", tag("text", label, x=4, y=14), transform=f"translate({x})", class_="tick")
    for y, label in view.gridlines(1):
        yield tag("path", d=f"M0 {y}H{WIDTH}", class_="gridline")
        if _ROOM_FOR_A_LABEL * 1.5 < y < view.height - _ROOM_FOR_A_LABEL * 2:
            words = tag("text", label, x=4, y=-4)
            yield tag("g", words, transform=f"translate(0 {y})", class_="tick")


def _controls() -> Element:
    buttons = (("+", "in", "Zoom in"), ("\u2212", "out", "Zoom out"), ("All", "all", "Show all"))
    return tag(
        "div",
        tag("input", type="search", placeholder="Find a location ID", aria_label="Location ID"),
        *(tag("button", text, value=value, title=title) for text, value, title in buttons),
        class_="controls",
    )


def _keys(
    clusters: Sequence[Cluster], alpha: float, markers: Sequence[Markers]
) -> Iterator[Element]:
    examples = {(direction(each), is_faint(each, alpha)): each for each in clusters}
    for name, faint in ((name, faint) for name in COLOURS for faint in (False, True)):
        if example := examples.get((name, faint)):
            test = "not significant" if faint else f"p < {alpha:g}"
            test = "not tested" if np.isnan(example["p_value"]) else test
            label = f"{sign(example)} {name.title()}, {test}"
            yield drawing.key(label, f"area {look(example, alpha)}")
    yield drawing.key("Location", "dot", GREY)
    for index, each in enumerate(markers):
        switch = tag("input", type="checkbox", checked="", value=index)
        yield drawing.key(tag("label", each.label, switch), "marker", each.colour)

"""The parts of KML that these files use."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from lxml import etree

from compat.pages.markup import Content, Element, as_html, tag
from satpy.arrays import Floats

_NAMESPACE = "http://www.opengis.net/kml/2.2"
_STOCK_ICONS = "http://maps.google.com/mapfiles/kml/shapes"


class Layer(NamedTuple):
    """What goes into a folder, or else into a file of its own."""

    name: str
    ending: str
    """That file's."""
    styles: Sequence[Element]
    features: Sequence[Element]


def document(name: str, *contents: Content) -> bytes:
    root = tag("kml", tag("Document", tag("name", name), *contents), xmlns=_NAMESPACE)
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)


def visibility(is_visible: bool) -> Element:
    return tag("visibility", str(int(is_visible)))


def folder(name: str, features: Iterable[Element], *, visible: bool = False) -> Element:
    return tag("Folder", tag("name", name), visibility(visible), *features)


def placemark(
    name: str, style_id: str, *contents: Content, visible: bool = False, balloon: Content = None
) -> Element:
    """Viewers read a description as HTML, so its text is escaped twice."""
    return tag(
        "Placemark",
        tag("name", name),
        visibility(visible),
        tag("snippet"),
        tag("description", as_html(tag("div", tag("b", name), balloon))),
        tag("styleUrl", f"#{style_id}"),
        *contents,
    )


def balloon_table(rows: Iterable[tuple[str, str]]) -> Element:
    cells = (tag("tr", tag("th", label, align="left"), tag("td", text)) for label, text in rows)
    return tag("table", *cells, style="white-space:nowrap")


def extended_data(rows: Iterable[tuple[str, str]]) -> Element:
    return tag("ExtendedData", *(tag("Data", tag("value", text), name=key) for key, text in rows))


def coordinates(points: Iterable[Sequence[float]]) -> str:
    return " ".join(f"{longitude:.7f},{latitude:.7f}" for longitude, latitude in points)


def point(longitude: float, latitude: float) -> Element:
    return tag("Point", tag("coordinates", coordinates([(longitude, latitude)])))


def line(points: Floats, kind: str = "LineString") -> Element:
    return tag(kind, tag("tessellate", "1"), tag("coordinates", coordinates(points.tolist())))


def polygon(ring: Floats) -> Element:
    return tag("Polygon", tag("outerBoundaryIs", line(ring, "LinearRing")))


def style(
    style_id: str,
    colour: str,
    *,
    icon: str | None = "placemark_circle",
    width: float = 2,
    fill: float = 0,
) -> Element:
    """What has an icon has no label. `fill` is an opacity."""
    picture = tag("href", f"{_STOCK_ICONS}/{icon}.png") if icon else None
    return tag(
        "Style",
        tag("IconStyle", _colour(colour), tag("scale", "0.7"), tag("Icon", picture)),
        tag("LabelStyle", tag("scale", "0" if icon else "1")),
        tag("LineStyle", _colour(colour), tag("width", str(width))),
        tag("PolyStyle", _colour(colour, fill)),
        tag("BalloonStyle", tag("text", "$[description]")),
        id=style_id,
    )


def _colour(colour: str, opacity: float = 1) -> Element:
    """KML puts the opacity first, then blue, green and red."""
    return tag("color", f"{round(255 * opacity):02x}{bytes.fromhex(colour[1:])[::-1].hex()}")

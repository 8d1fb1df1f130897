"""The shell of a page, and its sections and tables."""

from collections.abc import Iterable, Sequence
from importlib.resources import files

import satpy
from compat.pages.markup import Content, Element, as_html, tag
from compat.pages.palette import COLOURS

_OFFLINE = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'"


def page(title: str, *parts: Content, lead: str | None = None) -> bytes:
    """One file that holds all it needs, and forbids the browser to fetch anything."""
    colours = "".join(f".{name} {{ --colour: {colour}; }}\n" for name, colour in COLOURS.items())
    head = tag(
        "head",
        tag("meta", charset="utf-8"),
        tag("meta", http_equiv="Content-Security-Policy", content=_OFFLINE),
        tag("meta", name="viewport", content="width=device-width, initial-scale=1"),
        tag("title", title),
        tag("style", colours, _resource("page.css")),
    )
    body = tag(
        "body",
        tag("header", tag("h1", title), tag("p", lead) if lead else None),
        tag("main", *parts),
        tag("footer", f"Made by satpy {satpy.__version__}"),
        tag("div", id="tip", hidden=""),
        tag("script", *map(_resource, ("page.js", "map.js"))),
    )
    return f"<!DOCTYPE html>\n{as_html(tag('html', head, body, lang='en'))}\n".encode()


def _resource(name: str) -> str:
    return (files(__package__) / name).read_text(encoding="utf-8")


def section(heading: str, *parts: Content) -> Element:
    return tag("section", tag("h2", heading), *parts)


def side_by_side(*parts: Content) -> Element:
    return tag("div", *parts, class_="grid")


def folded(summary: str, *parts: Content) -> Element:
    """What shows only on a click."""
    return tag("details", tag("summary", summary), *parts)


def note(text: str) -> Element:
    return tag("p", text, class_="note")


def table(
    headings: Sequence[str],
    rows: Iterable[Sequence[Content]],
    *,
    chosen: int | None = None,
    clusters: Sequence[int] | None = None,
) -> Element:
    """The row at index `chosen` stands out. `clusters` gives each row's cluster, which links the
    table to the map in the same section."""
    body = (
        tag(
            "tr",
            *(tag("td", cell) for cell in row),
            class_="chosen" if index == chosen else None,
            data_cluster=clusters[index] if clusters else None,
            tabindex=0 if clusters else None,
        )
        for index, row in enumerate(rows)
    )
    head = tag("thead", tag("tr", *(tag("th", each, scope="col") for each in headings)))
    return tag("div", tag("table", head, tag("tbody", *body)), class_="table")

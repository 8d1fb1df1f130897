"""A cluster in KML: its outline and figures, its steps and its links."""

from collections.abc import Iterator

from compat.outputs.cluster_lines import Line, cluster_lines
from compat.outputs.formats import rounded
from compat.outputs.kml import elements as kml
from compat.outputs.publication import Publication, Record
from compat.outputs.shapes import link_ends, visible_outline
from compat.pages.markup import Element, tag
from compat.pages.palette import COLOURS, direction, is_faint
from satpy.results.outlines import cut_at_date_line, outline


def cluster_styles() -> Iterator[Element]:
    for name, colour in COLOURS.items():
        yield kml.style(name, colour, icon=None, width=3, fill=0.25)
        yield kml.style(f"{name}-faint", colour, icon=None, width=1, fill=0.06)
        yield kml.style(f"{name}-line", colour)


def cluster_features(publication: Publication, cluster: Record) -> Iterator[Element]:
    """A secondary cluster that is not significant starts hidden."""
    number, look = cluster["cluster"], direction(cluster)
    moniker = f" ({publication.moniker}C{number})" if publication.moniker else ""
    lines = cluster_lines(publication, cluster)
    data = [(_key(publication, each), each.value or "") for each in lines if each.on_maps]
    shown = [(each.label, each.value or "") for each in lines if each.on_maps or each.value is None]
    visible = number == 1 or not is_faint(cluster)
    yield kml.placemark(
        f"#{number}{moniker}",
        f"{look}-faint" if is_faint(cluster) else look,
        kml.extended_data(data),
        tag(
            "MultiGeometry",
            *map(kml.polygon, cut_at_date_line(visible_outline(cluster))),
            kml.point(cluster["longitude"], cluster["latitude"]),
        ),
        visible=visible,
        balloon=kml.balloon_table(shown),
    )
    for name, parts in (("Steps", _steps), ("Edges", _links)):
        marks = [
            kml.placemark(label, f"{look}-line", shape, visible=visible)
            for label, shape in parts(publication, cluster)
        ]
        if marks:
            yield kml.folder(f"Cluster {number} {name}", marks, visible=visible)


def _key(publication: Publication, line: Line) -> str:
    is_of_set = publication.has_several_sets and line.data_set is not None
    return f"{line.label} set{line.data_set}" if is_of_set else line.label


def _steps(publication: Publication, cluster: Record) -> Iterator[tuple[str, Element]]:
    for step in publication.rows("steps", cluster):
        if (ring := outline(cluster | {"radius": step["radius"]})) is not None:
            label = f"Step {step['step']}: relative risk {rounded(step['relative_risk'])}"
            yield label, tag("MultiGeometry", *map(kml.line, cut_at_date_line(ring)))


def _links(publication: Publication, cluster: Record) -> Iterator[tuple[str, Element]]:
    for link in publication.rows("links", cluster):
        yield f"{link['from']} to {link['to']}", kml.line(link_ends(link))

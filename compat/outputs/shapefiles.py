"""Shapefiles: a shape for each row of the cluster table, the location table and the links."""

import io
from collections.abc import Callable, Iterator
from functools import partial

import shapefile

from compat.outputs import columns
from compat.outputs.columns import Column, Table
from compat.outputs.encode import as_dbase
from compat.outputs.publication import FileDefect, Output, Publication, Record
from compat.outputs.shapes import link_ends, visible_outline
from satpy.results.outlines import cut_at_date_line, turned_towards

_WGS_84 = (
    'GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],'
    'PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]'
)

_Draw = Callable[[shapefile.Writer, Record], None]


def shapefile_outputs(publication: Publication) -> Iterator[Output]:
    files, settings = partial(_files, publication), publication.settings
    if len(publication.network) or settings.use_network:
        yield from files(".col.edges", _link_table(publication), shapefile.POLYLINE, _link)
    clusters, members = columns.cluster_table(publication), columns.member_table(publication)
    outline = partial(_outline, publication)
    yield from files(".col", clusters, shapefile.POLYGON, outline, has_table=settings.col_dbase)
    yield from files(".gis", members, shapefile.POINT, _point, has_table=settings.gis_dbase)


def _files(
    publication: Publication,
    stem: str,
    table: Table,
    kind: int,
    draw: _Draw,
    *,
    has_table: bool = False,
) -> Iterator[Output]:
    """`has_table` says that the dBase file is written anyway."""
    shapes, index, encoding = io.BytesIO(), io.BytesIO(), publication.encoding
    with shapefile.Writer(shp=shapes, shx=index, shapeType=kind) as writer:
        for row in table.rows:
            draw(writer, row)
    yield Output(f"{stem}.shp", "Shapefile", shapes.getvalue)
    yield Output(f"{stem}.shx", None, index.getvalue)
    yield Output(f"{stem}.prj", None, _WGS_84.encode)
    yield Output(f"{stem}.cpg", None, encoding.upper().removeprefix("CP").encode)
    if not has_table:
        caps = partial(publication.repeats, FileDefect.CAPPED_NUMBER)
        yield Output(f"{stem}.dbf", None, partial(as_dbase, table, encoding, caps))


def _outline(publication: Publication, writer: shapefile.Writer, cluster: Record) -> None:
    """A purely temporal cluster has a null shape, so that later shapes keep their own rows."""
    if cluster["kind"] == "temporal":
        writer.null()
        return
    ring = visible_outline(cluster)
    is_uncut = ring[:, 0].min() < -180 and publication.repeats(FileDefect.UNCUT_OUTLINE)
    parts = [ring] if is_uncut else cut_at_date_line(ring)
    writer.poly([part[::-1].tolist() for part in parts])  # clockwise, or they would be holes


def _point(writer: shapefile.Writer, member: Record) -> None:
    writer.point(member["longitude"], member["latitude"])


def _link(writer: shapefile.Writer, link: Record) -> None:
    ends = link_ends(link)
    ends[:, 0] = turned_towards(ends[:, 0], ends[0, 0])
    writer.line([ends.tolist()])


def _link_table(publication: Publication) -> Table:
    cluster, location = columns.cluster_table(publication).columns[:2]
    ends = [location._replace(name=f"{end.upper()}_ID", source=end) for end in ("from", "to")]
    rows = [
        link
        for each in columns.tabulated_clusters(publication)
        for link in publication.rows("links", each)
    ]
    return Table([cluster, *ends, Column("DISTANCE", "distance")], rows)

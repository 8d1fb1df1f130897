"""The network file, and the coordinates of its nodes."""

import numpy as np
import pandas as pd

from compat.inputs.coordinates import read_coordinates
from compat.inputs.identifiers import Identifiers
from compat.inputs.reader import Reader, require_rows
from compat.parameters.source import Source
from compat.sources.rows import Rows
from compat.sources.sheet import Kind, Layout
from compat.sources.table import Floats, Ints
from compat.sources.text import shown


def read_network(
    reader: Reader, source: Source
) -> tuple[Identifiers, pd.DataFrame, pd.DataFrame | None]:
    """The nodes, the links, and the coordinates if a link's length or a map needs them."""
    rows = reader.open_as(source, Layout((Kind.TEXT,), (Kind.TEXT, Kind.NUMBER)))
    measured = rows.has(2)
    first, second = rows.text(0, "ID"), rows.text(1, "second ID", where=measured)
    distances = rows.numbers(
        2, "distance", valid=lambda x: x > 0, rule="a number above 0", where=measured
    )
    rows.refuse_fields_after(3, "a link is two IDs and a distance")
    ids = Identifiers(first.texts + second.texts, source.path, rows.sheet.table.encoding)
    ends = np.array([ids.numbers(first), ids.numbers(second)])
    rows.refuse(
        ends[0] == ends[1], lambda row: f"{shown(first[row])} is linked to itself. Remove the link."
    )
    _refuse_other_distances(rows, ends, distances)
    require_rows(rows)
    coordinates = _read_node_coordinates(reader, rows, ids, ends, distances)
    links = {"id": ids.categorical(ends[0]), "other": ids.categorical(ends[1])}
    return ids, rows.frame({**links, "distance": distances}), coordinates


def _refuse_other_distances(rows: Rows, ends: Ints, distances: Floats) -> None:
    """A to B may differ from B to A, as the two are averaged, but not from another A to B."""
    links = pd.Series(np.where(rows.kept, distances, np.nan))
    earlier = links.groupby([ends[0], ends[1]]).transform("first").to_numpy()
    rows.refuse(
        (distances != earlier) & ~np.isnan(distances),
        lambda row: (
            f"the link {rows.show(row)} was given before, with the distance {earlier[row]:g}. "
            "Keep one of the two."
        ),
    )


def _read_node_coordinates(
    reader: Reader, rows: Rows, ids: Identifiers, ends: Ints, distances: Floats
) -> pd.DataFrame | None:
    settings = reader.settings
    unmeasured = (ends[1] >= 0) & np.isnan(distances) & rows.kept
    if settings.coordinates_file is None:
        remedy = f"Add it, or name a {settings.key('coordinates_file')}."
        rows.refuse(unmeasured, lambda row: f"the link {rows.show(row)} has no distance. {remedy}")
        return None
    wants_map = settings.kml or settings.shapefiles or settings.html_map or settings.cartesian_graph
    if not (unmeasured.any() or wants_map):
        return None
    faults = len(reader.findings.faults)
    listed, coordinates = read_coordinates(reader, settings.coordinates_file, nodes=ids)
    if len(reader.findings.faults) > faults:
        return coordinates
    lacking = (ends >= 0) & ~np.isin(ends, coordinates["id"].cat.codes)
    is_unplaced = lacking[0] | lacking[1]

    def message(row: int) -> str:
        return listed.explain(ids.names[ends[lacking[:, row].argmax(), row]])

    rows.refuse(
        is_unplaced & unmeasured,
        lambda row: f"{message(row)} Add its coordinates, or give the link's distance.",
    )
    rows.warn(is_unplaced, lambda row: f"{message(row)} It cannot be put on a map.")
    return coordinates

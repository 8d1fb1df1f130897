"""dBase tables and shapefiles."""

import io
import struct
import warnings
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from compat.problems import Findings, Problem, ProjectError
from compat.sources.limits import read_bytes
from compat.sources.table import Table, trim
from compat.sources.text import decode_8_bit

_HEADER = struct.Struct("<4xIHH20x")
_FIELD = struct.Struct("<11xc4xB15x")
_END_OF_FIELDS = b"\r"
_TEXT_TYPES = b"CNFDLM"
_DELETED = ord("*")


def read_dbase(file: Path, findings: Findings) -> Table:
    """The cells as they are written. (pyshp would turn an ID such as 007 into a number.)"""
    data = read_bytes(file)
    records, offset, record_size, sizes = _read_header(data, file)
    body = data[offset : offset + records * record_size]
    characters = np.frombuffer(body, dtype=np.uint8)
    ends = np.add.outer(np.arange(records) * record_size, 1 + np.cumsum(sizes)).ravel()
    starts = ends - np.tile(sizes, records)
    trim(characters, starts, ends)
    table = Table(
        data=body,
        encoding=decode_8_bit(body).encoding,
        starts=starts,
        ends=ends,
        first=np.arange(records) * len(sizes),
        widths=np.full(records, len(sizes)),
        lines=np.arange(1, records + 1),
    )
    deleted = characters[::record_size] == _DELETED
    if deleted.any():
        findings.warn(f"records marked as deleted were left out: {deleted.sum():,}.", file)
    return table.take(~deleted).without_empty_ends()


def _read_header(data: bytes, file: Path) -> tuple[int, int, int, list[int]]:
    records, offset, record_size = _HEADER.unpack_from(data.ljust(_HEADER.size, b"\0"))
    damaged = Problem("this is not a dBase file, or it is cut short. Export it again.", file)
    if offset + records * record_size > len(data):
        raise ProjectError(damaged)
    sizes: list[int] = []
    for start in range(_HEADER.size, offset - _FIELD.size + 1, _FIELD.size):
        if data.startswith(_END_OF_FIELDS, start):
            break
        kind, size = _FIELD.unpack_from(data, start)
        if kind not in _TEXT_TYPES:
            message = f"field {len(sizes) + 1} has a binary type. Export as dBase III or CSV."
            raise ProjectError(Problem(message, file))
        sizes.append(size)
    if not sizes or min(sizes) == 0 or sum(sizes) >= record_size:
        raise ProjectError(damaged)
    return records, offset, record_size, sizes


def read_shapefile(file: Path, findings: Findings) -> Table:
    """Each shape's x and y, to six decimals as SaTScan takes them, then its attributes."""
    rows = _read_points(file)
    beside = (file.with_suffix(suffix) for suffix in (".dbf", ".DBF"))
    attributes_file = next((path for path in beside if path.is_file()), None)
    if attributes_file is None:
        return Table.of_rows(rows)
    attributes = read_dbase(attributes_file, findings)
    if attributes.lines.max(initial=0) > len(rows):
        message = f"there are fewer shapes than records in {attributes_file.name}. Export it again."
        raise ProjectError(Problem(message, file))
    lines = attributes.lines.tolist()
    joined = [rows[line - 1] + attributes.row(row) for row, line in enumerate(lines)]
    if len(joined) < len(rows):
        findings.warn(f"shapes with no record were left out: {len(rows) - len(joined):,}.", file)
    table = Table.of_rows(joined, encoding=attributes.encoding)
    return replace(table, lines=attributes.lines[table.lines - 1])


def _read_points(file: Path) -> list[list[str]]:
    import shapefile

    content = io.BytesIO(read_bytes(file))
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")  # pyshp only warns of a file that is cut short
            shapes = list(shapefile.Reader(shp=content).iterShapes())
    except Exception:  # pyshp has no error type for damaged files
        message = "this is not a shapefile, or it is damaged. Export it again."
        raise ProjectError(Problem(message, file)) from None
    points = []
    for number, shape in enumerate(shapes, start=1):
        if not (shape.points and shape.shapeTypeName.startswith(("POINT", "POLYGON"))):
            message = f"shape {number} is a {shape.shapeTypeName}. Use points or polygons."
            raise ProjectError(Problem(message, file))
        points.append([f"{value:.6f}" for value in _centroid(shape)])
    return points


@np.errstate(all="ignore")  # what is not finite is refused later, as a coordinate
def _centroid(shape: Any) -> list[float]:
    """A point, or a polygon's centre of area. Holes wind the other way, and so subtract."""
    points = np.array(shape.points, dtype=np.float64)[:, :2]
    area, moment = 0.0, np.zeros(2)
    for ring in np.split(points - points[0], list(shape.parts[1:])):
        following = np.roll(ring, -1, axis=0)
        cross = ring[:, 0] * following[:, 1] - following[:, 0] * ring[:, 1]
        area += cross.sum()
        moment += cross @ (ring + following)
    return (points[0] + moment / (3 * area) if area else points.mean(axis=0)).tolist()

"""The coordinates file and the grid file."""

import re

import numpy as np
import pandas as pd

from compat.inputs.identifiers import Identifiers
from compat.inputs.reader import Reader, require_rows
from compat.parameters.choices import Analysis, Coordinates, Model, MultipleLocations, WindowShape
from compat.parameters.polygons import study_area
from compat.parameters.settings import Settings
from compat.parameters.source import Source
from compat.problems import Findings
from compat.sources.opening import open_sheet
from compat.sources.rows import Rows
from compat.sources.sheet import Kind, Layout
from compat.sources.table import Column, Floats, Ints
from compat.sources.text import shown
from satpy.places import polygons

_PAIR = (Kind.NUMBER, Kind.NUMBER)
_FOCAL_TIMES = ("first_start", "last_start", "first_end", "last_end")
_LONGITUDE_NAME = re.compile(r"^lon|lon(g|gitude)?$|lng|(^|[\W_])x($|[\W_]|coord)", re.I)
_ANTARCTICA = -60.0
_HIGH_ARCTIC = 79.0


def read_coordinates(
    reader: Reader, source: Source, *, nodes: Identifiers | None = None
) -> tuple[Identifiers, pd.DataFrame]:
    """The IDs in the file, and each location once: of a network, only its `nodes`."""
    rows = reader.open_as(source, Layout((Kind.TEXT, *_PAIR)))
    names = rows.text(0, "ID")
    axes = _read_axes(reader.settings, rows, first=1, dimensions=rows.sheet.usual_width - 1)
    if _is_spherical(reader.settings):
        rows.ignore_fields_after(3)
    else:
        rows.refuse_fields_after(1 + len(axes), "all points need the same number of coordinates")
    require_rows(rows)
    listed = Identifiers(names.texts, source.path, rows.sheet.table.encoding)
    ids = nodes or listed
    names = ids.respell(rows, names)
    numbers = ids.numbers(names)
    rows.drop(numbers < 0)
    points = _drop_repeats(rows, names, axes)
    if nodes or reader.settings.multiple_locations is not MultipleLocations.ONLY_ONE:
        _refuse_shared_points(rows, names, points)
    if nodes is None and rows.is_sound and len(np.unique(points)) < 2:
        rows.fault("all locations lie on one point, but a scan in space needs two or more.")
    return listed, rows.frame({"id": ids.categorical(numbers), **axes})


def read_case_points(reader: Reader, source: Source) -> tuple[Identifiers, pd.DataFrame]:
    """The cases of the continuous Poisson model: x and y, with or without an ID."""
    named = Layout((Kind.TEXT, *_PAIR))
    if open_sheet(source, named, Findings()).usual_width > 2:
        rows = reader.open_as(source, named)
        names, first = rows.text(0, "ID"), 1
    else:
        rows = reader.open_as(source, Layout(_PAIR))
        names, first = Column.of([f"point{line}" for line in rows.sheet.table.lines]), 0
    axes = _read_axes(reader.settings, rows, first=first, dimensions=2)
    rows.refuse_fields_after(first + 2, "the continuous Poisson model has two dimensions")
    _refuse_shared_points(rows, names, _number_points(axes))
    _drop_repeats(rows, names, axes)
    _require_in_study_area(reader, rows, axes)
    ids = Identifiers(names.texts, source.path, rows.sheet.table.encoding)
    return ids, rows.frame({"id": ids.categorical(ids.numbers(names)), **axes})


def _require_in_study_area(reader: Reader, rows: Rows, axes: dict[str, Floats]) -> None:
    points = np.column_stack(list(axes.values()))
    inside = [polygons.holds(each, points) for each in study_area(reader.settings)]
    reader.exclude(
        rows,
        ~np.any(inside, axis=0),
        lambda row: f"the point {rows.show(row)} lies in none of the polygons.",
        check="location_check",
        reason="outside the study area",
    )
    require_rows(rows)


def read_grid(reader: Reader, source: Source, coordinates: pd.DataFrame | None) -> pd.DataFrame:
    settings = reader.settings
    rows = reader.open_as(source, Layout(_PAIR))
    dimensions = 2 if coordinates is None else len(axis_names(coordinates))
    axes = _read_axes(settings, rows, first=0, dimensions=dimensions)
    extra: dict[str, object] = {}
    if settings.analysis is Analysis.SPACE_TIME and rows.sheet.greatest_width > len(axes):
        extra |= _read_focal_times(reader, rows, len(axes))
    else:
        rows.ignore_fields_after(len(axes))
    if settings.model is Model.CONTINUOUS_POISSON:
        _require_in_study_area(reader, rows, axes)
    else:
        require_rows(rows)
    return rows.frame({**axes, **extra})


def axis_names(points: pd.DataFrame) -> list[str]:
    return [name for name in points.columns if name != "id"]


def _is_spherical(settings: Settings) -> bool:
    is_planar_model = settings.model is Model.CONTINUOUS_POISSON
    return settings.coordinates is Coordinates.LATITUDE_LONGITUDE and not is_planar_model


def _read_axes(settings: Settings, rows: Rows, *, first: int, dimensions: int) -> dict[str, Floats]:
    if _is_spherical(settings):
        return _read_degrees(rows, first)
    if dimensions > 2 and settings.window_shape is WindowShape.ELLIPSE:
        rows.fault(f"points have {dimensions} coordinates, but ellipses need two. Remove the rest.")
    return {
        f"x{axis + 1}": rows.numbers(first + axis, f"coordinate {axis + 1}")
        for axis in range(max(dimensions, 2))
    }


def _read_degrees(rows: Rows, first: int) -> dict[str, Floats]:
    cause = "(latitude comes before longitude, and for x and y set CoordinatesType=0)"
    latitude = rows.numbers(
        first, "latitude", valid=lambda x: np.abs(x) <= 90, rule=f"a number from -90 to 90 {cause}"
    )
    longitude = rows.numbers(
        first + 1,
        "longitude",
        valid=lambda x: np.abs(x) <= 180,
        rule=f"a number from -180 to 180 {cause}",
    )
    if sign := _sign_of_swap(rows.sheet.header[first:], latitude[rows.kept]):
        message = f"latitude and longitude look swapped: {sign}. Latitude must come first."
        rows.findings.warn(message, rows.sheet.file)
    return {"latitude": latitude, "longitude": longitude}


def _sign_of_swap(header: tuple[str, ...], latitude: Floats) -> str | None:
    if header and _LONGITUDE_NAME.search(header[0]):
        return f"the header calls the first of them {shown(header[0])}"
    if len(latitude) and not _ANTARCTICA < np.median(latitude) < _HIGH_ARCTIC:
        return "most points lie near a pole"
    return None


def _number_points(axes: dict[str, Floats]) -> Ints:
    """The same number for rows with the same coordinates."""
    groups = pd.DataFrame(axes).groupby(list(axes), sort=False, dropna=False)
    return groups.ngroup().to_numpy().astype(np.int64)


def _first_with_same(rows: Rows, keys: Ints) -> Ints:
    """For each kept row, the first kept row that has its key."""
    first = np.full(len(keys), len(keys) - 1)
    np.minimum.at(first, keys[rows.kept], np.flatnonzero(rows.kept))
    return first[keys]


def _drop_repeats(rows: Rows, names: Column, axes: dict[str, Floats]) -> Ints:
    points = _number_points(axes)
    first = _first_with_same(rows, names.codes)
    rows.refuse(
        points != points[first],
        lambda row: (
            f"the ID {shown(names[row])} has other coordinates on line {rows.line(first[row])}. "
            "Keep one of the two."
        ),
    )
    rows.drop(first != np.arange(len(rows)))
    return points


def _refuse_shared_points(rows: Rows, names: Column, points: Ints) -> None:
    first = _first_with_same(rows, points)
    rows.refuse(
        first != np.arange(len(rows)),
        lambda row: (
            f"{shown(names[row])} lies on the same point as {shown(names[first[row]])} (line "
            f"{rows.line(first[row])}), which this analysis does not allow. Merge or move them."
        ),
    )


def _read_focal_times(reader: Reader, rows: Rows, first: int) -> dict[str, pd.arrays.IntegerArray]:
    """The ranges in which clusters round each grid point may start and end."""
    timed = np.any([rows.has(first + index) for index in range(len(_FOCAL_TIMES))], axis=0)
    rows.refuse_fields_after(first + len(_FOCAL_TIMES), "a point takes at most four dates")
    days = []
    for index, name in enumerate(_FOCAL_TIMES):
        dates = reader.dates(rows, first + index, f"{name.replace('_', ' ')} date", where=timed)
        reader.require_precision(rows, dates, reader.settings.precision)
        reader.require_in_period(rows, dates)
        days.append(dates.each())
    first_start, last_start, first_end, last_end = days
    rows.refuse(
        (first_start > last_start) | (first_end > last_end) | (first_start > last_end),
        lambda row: (
            f"the dates of {rows.show(row)} are out of order. Give the first and last start, "
            "then the first and last end."
        ),
    )
    return {
        name: pd.arrays.IntegerArray(values, ~timed)
        for name, values in zip(_FOCAL_TIMES, days, strict=True)
    }

"""The locations of a scan: their IDs, their numbers and where they are."""

from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from satpy.arrays import Array, Floats, Integers
from satpy.checks import columns
from satpy.errors import InputError
from satpy.places.geometry import on_sphere


@dataclass(frozen=True, kw_only=True, eq=False)
class Locations:
    """Locations are numbered by their IDs as text. IDs at one point are one location."""

    id_column: str | None
    """None if the IDs are the data's index."""
    ids: pd.Index
    numbers: Integers
    """Each ID's location."""
    coordinates: Floats | None = None
    """location x axis; latitude and longitude if `geographic`."""
    geographic: bool = False
    outlines: Array | None = None
    """Each ID's geometry, if the locations came from a GeoDataFrame."""
    crs: Any = None
    pooled: bool = False
    """Whether all data count as one location, as in a purely temporal scan."""

    def __len__(self) -> int:
        return len(self.names)

    @cached_property
    def names(self) -> Array:
        """Each location's first ID."""
        return self.ids.to_numpy()[np.unique(self.numbers, return_index=True)[1]]

    @cached_property
    def points(self) -> Floats:
        """The coordinates in which distances are straight lines."""
        if self.coordinates is None:
            raise InputError("Circles and ellipses need coordinates: use LatLong or Cartesian.")
        return on_sphere(self.coordinates) if self.geographic else self.coordinates

    @property
    def axis_names(self) -> list[str]:
        """What the tables of results call the coordinates."""
        if self.coordinates is None:
            return []
        further = [f"z{number}" for number in range(1, self.coordinates.shape[1] - 1)]
        return ["latitude", "longitude"] if self.geographic else ["x", "y", *further]

    def ids_at(self, locations: Integers) -> tuple[Array, Integers]:
        """All IDs of some locations, in their order; and for each ID, which of them it is at."""
        position = np.full(len(self), -1)
        position[locations] = np.arange(len(locations))
        inside = np.flatnonzero(position[self.numbers] >= 0)
        inside = inside[np.argsort(position[self.numbers[inside]], kind="stable")]
        return self.ids[inside].to_numpy(), position[self.numbers[inside]]

    def take(self, locations: Integers) -> "Locations":
        """Only these locations, which must be in rising order."""
        kept = np.isin(self.numbers, locations)
        return replace(
            self,
            ids=self.ids[kept],
            numbers=np.searchsorted(locations, self.numbers[kept]),
            coordinates=None if self.coordinates is None else self.coordinates[locations],
            outlines=None if self.outlines is None else self.outlines[kept],
        )

    def own_rows(self, table: pd.DataFrame) -> pd.DataFrame:
        """The rows that are at one of these locations."""
        return table[_ids(table, self.id_column).isin(self.ids).to_numpy()]

    def of_rows(self, table: pd.DataFrame) -> Integers:
        if self.pooled:
            return np.zeros(len(table), np.int64)
        return self.of_ids(_ids(table, self.id_column))

    def of_ids(self, ids: pd.Series) -> Integers:
        if self.pooled:
            return np.zeros(len(ids), np.int64)
        codes, distinct = pd.factorize(ids)
        positions = self.ids.get_indexer(pd.Index(np.asarray(distinct)))[codes]
        example = self.ids[:1].item()
        columns.reject(ids, positions < 0, f"is not among the locations, such as {example!r}")
        return self.numbers[positions]


def _ids(table: pd.DataFrame, name: str | None) -> pd.Series:
    return table.index.to_series(name="index") if name is None else columns.column(table, name)


class Pooling(NamedTuple):
    """Which of `length` rows of a table each of some locations counts towards."""

    rows: Integers
    length: int

    def sums(self, values: Array) -> Floats:
        sums = np.zeros((self.length, *values.shape[1:]))
        np.add.at(sums, self.rows, values)
        return sums


def everywhere() -> Locations:
    return Locations(id_column=None, ids=pd.Index(["All"]), numbers=np.zeros(1, int), pooled=True)


def _locate(
    table: pd.DataFrame, id_column: str | None, coordinates: Floats | None, **more: Any
) -> Locations:
    ids = _ids(table, id_column)
    if ids.empty:
        raise InputError("The table of locations has no rows.")
    codes, distinct = pd.factorize(ids)
    order = np.argsort(np.asarray(distinct).astype(str), kind="stable")
    first_rows = np.unique(codes, return_index=True)[1]
    numbers = np.arange(len(order))
    if coordinates is not None:
        moved = (coordinates != coordinates[first_rows[codes]]).any(axis=1)
        columns.reject(ids, moved, "has other coordinates in an earlier row")
        coordinates = coordinates[first_rows[order]] + 0.0  # no negative zero
        numbers = columns.combinations(list(coordinates.T), len(coordinates))
        coordinates = coordinates[np.unique(numbers, return_index=True)[1]]
    if "outlines" in more:
        more["outlines"] = more["outlines"][first_rows[order]]
    known = pd.Index(np.asarray(distinct)[order])
    return Locations(
        id_column=id_column, ids=known, numbers=numbers, coordinates=coordinates, **more
    )


@dataclass(frozen=True, eq=False)
class Where:
    """Where the data's rows are. `id` names the column of location IDs; by default the index
    holds them. `table` lists the locations, if the data do not."""

    _: KW_ONLY
    id: str | None = None
    table: pd.DataFrame | None = field(default=None, repr=False)

    def locate(self, data: pd.DataFrame) -> Locations:
        table = data if self.table is None else self.table
        return _locate(table, self.id, self.coordinates_in(table), **self._details(table))

    def coordinates_in(self, table: pd.DataFrame) -> Floats | None:
        return None

    def _details(self, table: pd.DataFrame) -> dict[str, Any]:
        return {}


@dataclass(frozen=True, eq=False)
class Ids(Where):
    """Locations without coordinates, for windows made from neighbour lists or a network."""


@dataclass(frozen=True, eq=False)
class LatLong(Where):
    """Columns of latitude and longitude in degrees. Distances are then in kilometres."""

    latitude: str
    longitude: str

    def coordinates_in(self, table: pd.DataFrame) -> Floats:
        degrees = []
        for name, most in ((self.latitude, 90), (self.longitude, 180)):
            degrees.append(columns.numbers(table, name))
            complaint = f"is not between -{most} and {most} degrees"
            columns.reject(columns.column(table, name), abs(degrees[-1]) > most, complaint)
        return np.column_stack(degrees)

    def _details(self, table: pd.DataFrame) -> dict[str, Any]:
        return {"geographic": True}


@dataclass(frozen=True, eq=False, init=False)
class Cartesian(Where):
    """Two or more columns of Cartesian coordinates."""

    axes: tuple[str, ...]

    def __init__(self, *axes: str, id: str | None = None, table: pd.DataFrame | None = None):
        if len(axes) < 2:
            raise InputError('Cartesian needs at least two columns, as in Cartesian("x", "y").')
        super().__init__(id=id, table=table)
        object.__setattr__(self, "axes", axes)

    def coordinates_in(self, table: pd.DataFrame) -> Floats:
        return np.column_stack([columns.numbers(table, axis) for axis in self.axes])


@dataclass(frozen=True, eq=False)
class Geometry(Where):
    """A GeoDataFrame's geometry. A polygon stands for its centroid, and the coordinate
    reference system tells degrees from projected coordinates."""

    def coordinates_in(self, table: Any) -> Floats:
        if not has_geometry(table):
            raise InputError("Geometry needs a GeoDataFrame; otherwise use LatLong or Cartesian.")
        import shapely

        shapes = columns.column(table, table.geometry.name)
        columns.reject(shapes, shapely.is_empty(shapes.to_numpy()), "is empty")
        x_y = shapely.get_coordinates(shapely.centroid(shapes.to_numpy()))
        return np.asarray(x_y[:, ::-1] if self._details(table)["geographic"] else x_y)

    def _details(self, table: Any) -> dict[str, Any]:
        geographic = table.crs is not None and table.crs.is_geographic
        return {"geographic": geographic, "outlines": table.geometry.to_numpy(), "crs": table.crs}


def has_geometry(table: object) -> bool:
    return any(kind.__name__ == "GeoDataFrame" for kind in type(table).__mro__)

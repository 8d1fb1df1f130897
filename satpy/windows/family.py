"""What every family of windows provides."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from satpy.arrays import Array, Flags, Floats, Integers
from satpy.checks import columns
from satpy.defects import Defects
from satpy.errors import InputError
from satpy.places.locations import Locations, Pooling, Where
from satpy.windows.walks import Limits, Neighbours


class Shape(NamedTuple):
    ratio: float = 1.0
    """The long axis over the short."""
    angle: float = 0.0
    """Of the long axis, in radians anticlockwise from the x axis."""
    penalty: float = 1.0
    """What the statistic is multiplied by."""


class Listing(NamedTuple):
    """Rows of a table of places, and the locations whose data they show."""

    places: Locations
    rows: Integers
    """Each row's number in `places`."""
    members: Integers
    pooling: Pooling | None
    """None if each row shows one member."""
    columns: dict[str, Array]
    """What else the rows say."""


class Walk(NamedTuple):
    """One window's members, from its centre outwards; see `Neighbours`."""

    members: Integers
    distances: Floats
    closes: Flags


class Family(ABC):
    """Windows that grow from centres. `windows` below are arrays of `candidates.CANDIDATE`."""

    shapes: Sequence[Shape] = (Shape(),)
    focal_dates: Array | None = None
    """For each centre: its first and last start, and its first and last end, or missing values."""

    def __init__(self, locations: Locations, centre_count: int) -> None:
        self.locations = locations
        self.centre_count = centre_count

    @abstractmethod
    def neighbours(self, centres: Integers, shape: int, limits: Limits) -> Iterator[Neighbours]:
        """A row for each centre, reaching at least as far as the limits, a few rows at a time."""

    def visiting_order(self) -> Integers:
        """The centres, with those that are close together next to one another."""
        return np.arange(self.centre_count)

    def walk(self, window: Array, limits: Limits) -> Walk:
        found = next(self.neighbours(np.array([window["centre"]]), int(window["shape"]), limits))
        own = 0, slice(int(window["size"]))
        return Walk(found.members[own].astype(np.int64), found.distances[own], found.closes[own])

    def members(self, window: Array, limits: Limits) -> Integers:
        return self.walk(window, limits).members

    @abstractmethod
    def overlaps(self, kept: Array, members: Integers, windows: Array, limits: Limits) -> Flags:
        """For each window, whether it overlaps the kept one, which has these members."""

    @abstractmethod
    def holds_centres(self, holders: Array, others: Array, limits: Limits) -> Flags:
        """Whether each holder has the other's centre inside. One of the two is a single window."""

    def describe(self, window: Array, members: Integers) -> dict[str, Any]:
        """A cluster's place and size, as columns of the table of clusters."""
        return {}

    def within(self, window: Array, limits: Limits) -> "Family":
        """The same kind of windows, on a map of only what this window holds."""
        raise NotImplementedError

    @property
    def sites(self) -> Locations:
        """The places on the map. They are the locations, unless those have several each."""
        return self.locations

    def centre_ranks(self) -> Integers:
        """Of windows that tie in all else, that whose centre ranks lowest comes first."""
        return np.arange(self.centre_count)

    def tie_breakers(self, windows: Array, limits: Limits) -> Array:
        """For each window: the steps in which it grew, how far it reaches, and its first step.
        Of windows that are as likely, the one with the least of these comes first."""
        return np.column_stack([windows["size"], np.zeros(len(windows)), windows["central"]])

    def central_name(self, window: Array, limits: Limits) -> Any:
        return self.locations.names[window["central"]]

    def listing(self, window: Array, members: Integers, limits: Limits) -> Listing:
        """The places of a cluster, which has these members left."""
        return Listing(self.locations, members, members, None, {})

    def map_listings(self) -> list[Listing]:
        everywhere = np.arange(len(self.locations))
        return [Listing(self.locations, everywhere, everywhere, None, {})]

    def counts(self, removed: Flags) -> dict[str, int]:
        """How many locations there are, and how many of whatever else makes up the map."""
        return {"locations": int((~removed).sum())}

    def links_among(self, sites: Integers) -> tuple[Integers, Floats]:
        """The two ends of each link of a network between these sites, and its length."""
        return np.empty((0, 2), np.int64), np.empty(0)


@dataclass(frozen=True, kw_only=True, eq=False)
class Window:
    """The limits on a window's size. A window must be within all of them."""

    max_share: float | None = 50
    """In percent of the population at risk."""
    max_distance: float | None = None
    """The radius, or an ellipse's short half-axis."""
    reference: pd.Series | None = field(default=None, repr=False)
    """A second population, indexed by location ID."""
    max_reference_share: float | None = None
    """In percent of that second population."""
    isotonic: bool = False
    """Let the risk fall in steps from a cluster's centre, instead of being one throughout."""

    def __post_init__(self) -> None:
        check_sizes(self)
        if self.max_reference_share is not None and self.reference is None:
            raise InputError("max_reference_share needs reference, a population for each ID.")

    def family(self, locations: Locations, where: Where, defects: Defects) -> Family:
        raise NotImplementedError

    def reference_sizes(self, locations: Locations) -> Floats:
        if self.reference is None:
            return np.zeros(len(locations))
        table = self.reference.to_frame("reference")
        places = locations.of_ids(table.index.to_series(name="the index of reference"))
        return np.bincount(places, columns.amounts(table, "reference"), len(locations)).astype(
            float
        )


def check_sizes(limits: Any) -> None:
    columns.check_range("max_share", limits.max_share, 0, 100)
    columns.check_range("max_distance", limits.max_distance, 0)
    columns.check_range("max_reference_share", limits.max_reference_share, 0, 100)

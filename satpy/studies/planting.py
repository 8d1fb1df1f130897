"""What is true in a study: the clusters that are planted, and the background around them."""

import hashlib
import math
from collections.abc import Hashable, Sequence
from dataclasses import KW_ONLY, dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from satpy.arrays import Floats, Integers
from satpy.checks import columns
from satpy.checks.arguments import check_type
from satpy.errors import InputError
from satpy.places.locations import Locations
from satpy.setup import Setup
from satpy.windows.family import Family, Shape
from satpy.windows.geometric import Geometric
from satpy.windows.walks import Limits

EFFECTS = ("relative_risk", "shares", "mean")
_SUM_TOLERANCE = 1e-6


@dataclass(frozen=True)
class Planted:
    """A cluster: the IDs of its locations, and one of three ways in which it differs."""

    ids: Sequence[Any]
    _: KW_ONLY
    relative_risk: float | None = None
    """Of a case, or of the event in survival data, against the background."""
    shares: Sequence[float] | None = None
    """Of each category, in the order of `Study.categories`."""
    mean: float | None = None
    """Of the measurement, or of the survival time."""

    def __post_init__(self) -> None:
        check_type("A cluster", self, Planted)
        object.__setattr__(self, "ids", tuple(self.ids))
        if not self.ids:
            raise InputError("A cluster needs one location or more.")
        if len(stated(self).intersection(EFFECTS)) != 1:
            raise InputError("A cluster needs exactly one of relative_risk, shares and mean.")
        _check_number("relative_risk", self.relative_risk, least=0)
        _check_number("mean", self.mean)
        _check_shares(self)


@dataclass(frozen=True, kw_only=True)
class Background:
    """The world outside the clusters. What is left out is estimated from the data."""

    incidence: float | None = None
    """Cases per person of the population, over the whole study period."""
    shares: Sequence[float] | None = None
    """Of each category."""
    mean: float | None = None
    """Of the measurement, or of the survival time."""
    sd: float | None = None
    """Of a measurement of average weight, inside the clusters too."""
    censored: float | None = None
    """The chance that a survival time is marked as censored, inside the clusters too."""

    def __post_init__(self) -> None:
        check_type("background", self, Background)
        _check_number("mean", self.mean)
        for name in ("incidence", "sd"):
            _check_number(name, getattr(self, name))
            columns.check_range(name, getattr(self, name), 0)
        _check_number("censored", self.censored, least=0)
        if self.censored is not None and self.censored >= 1:
            raise InputError(f"censored is {self.censored!r}; use a share below 1.")
        _check_shares(self)


def stated(options: Planted | Background) -> set[str]:
    return {each.name for each in fields(options) if getattr(options, each.name) is not None}


def _check_number(name: str, value: float | None, least: float = -math.inf) -> None:
    if value is not None and not (math.isfinite(value) and value >= least):
        wanted = f" of at least {least:g}" if math.isfinite(least) else ""
        raise InputError(f"{name} is {value!r}; use a finite number{wanted}.")


def _check_shares(options: Planted | Background) -> None:
    if options.shares is None:
        return
    shares = tuple(options.shares)
    object.__setattr__(options, "shares", shares)
    for share in shares:
        _check_number("A share", share, least=0)
    if abs(sum(shares) - 1) > _SUM_TOLERANCE:
        listed = ", ".join(f"{share:g}" for share in shares)
        raise InputError(f"The shares {listed} sum to {sum(shares):.7g}; they must sum to 1.")


@dataclass(frozen=True, kw_only=True, eq=False)
class Truth:
    """Planted clusters in the engine's terms. The background is group 0, and they follow it."""

    clusters: Sequence[Integers]
    levels: Floats
    """For each group: a rate, a mean, or a row of shares."""
    location_count: int

    @property
    def groups(self) -> Integers:
        """For each location."""
        groups = np.zeros(self.location_count, np.int64)
        for number, members in enumerate(self.clusters, 1):
            groups[members] = number
        return groups

    @property
    def size(self) -> int:
        return sum(map(len, self.clusters))

    def count(self, detected: Integers) -> tuple[int, int]:
        """How many of these locations are in a cluster, and how many are not."""
        inside = int(np.count_nonzero(self.groups[detected]))
        return inside, len(detected) - inside

    @cached_property
    def stream_key(self) -> int:
        """Gives each set of planted locations random numbers of its own."""
        return int.from_bytes(hashlib.sha256(self.groups.astype("<i8").tobytes()).digest()[:8])


def members_of(planted: Sequence[Planted], locations: Locations) -> list[Integers]:
    clusters = [np.unique(_numbers(each.ids, locations)) for each in planted]
    claims = np.bincount(np.concatenate([np.empty(0, np.int64), *clusters]))
    if (claims > 1).any():
        name = locations.names.tolist()[np.argmax(claims > 1)]
        raise InputError(f"Location {name!r} is in two planted clusters; leave it in one.")
    return clusters


def _numbers(ids: Sequence[Hashable], locations: Locations) -> Integers:
    if unknown := [e for e in ids if not isinstance(e, Hashable) or e not in locations.ids]:
        raise InputError(
            f"A cluster names unknown locations: {', '.join(map(repr, unknown[:5]))}. "
            f"The region's IDs are such as {locations.ids[:1].item()!r}."
        )
    return locations.numbers[locations.ids.get_indexer(pd.Index(list(ids)))]


def neighbourhoods(setup: Setup, ids: Sequence[Hashable], size: int) -> list[Integers]:
    """Each of these locations with its nearest neighbours, by the scan's own kind of distance."""
    locations, family = setup.layout.locations, setup.family
    check_type("The cluster size", size, int)
    columns.check_range("The cluster size", size, 1, len(locations), whole=True)
    if isinstance(family, Geometric):
        family = Geometric(locations, None, [Shape()])
    nearest = _first_members(family, size)
    centres = _numbers(ids, locations).tolist()
    if lonely := [centre for centre in centres if centre not in nearest]:
        raise InputError(
            f"No window grows from location {locations.names.tolist()[lonely[0]]!r} to {size} "
            "locations, so its nearest neighbours are not known. Use a smaller cluster size."
        )
    return [nearest[centre] for centre in centres]


def _first_members(family: Family, size: int) -> dict[int, Integers]:
    """By the location at which they start, the first `size` members of the walks."""
    most = np.array([size, np.inf, np.inf])
    limits = Limits(np.ones((len(family.locations), 2)), most, most, most[:1])
    found: dict[int, Integers] = {}
    for block in family.neighbours(np.arange(family.centre_count), 0, limits):
        for members in block.members[block.counts >= size, :size].astype(np.int64):
            found.setdefault(int(members[0]), members)
    return found

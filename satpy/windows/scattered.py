"""Observations that each have several sites, such as a home and a workplace."""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass
from typing import Any, Literal, NamedTuple

import numpy as np
import pandas as pd

from satpy.arrays import Array, Flags, Floats, Integers
from satpy.checks import columns
from satpy.defects import Defect, Defects
from satpy.errors import InputError
from satpy.jit import kernel
from satpy.places.locations import Ids, Locations, Pooling, Where
from satpy.windows.enumerated import Enumerated
from satpy.windows.family import Family, Listing, Window
from satpy.windows.geometric import Geometric
from satpy.windows.lists import Listed
from satpy.windows.network import Graph
from satpy.windows.walks import AT_RISK, DISTANCE, Limits, Neighbours


@dataclass(frozen=True, eq=False)
class MultipleLocations(Where):
    """Each of the data's IDs, in the column `id`, has several `sites`.

    `table` has a row for each ID and site, with the columns `id` and `sites.id`. An ID is in a
    window if "any" of its sites is, or only if "all" are.
    """

    sites: Where
    _: KW_ONLY
    inside: Literal["any", "all"] = "any"

    def __post_init__(self) -> None:
        columns.check_choice("inside", self.inside, ("any", "all"))
        if self.table is None or None in (self.id, self.sites.id) or self.id == self.sites.id:
            raise InputError(
                "MultipleLocations needs a table that pairs its id column with that of the sites."
            )

    def family(self, window: Window, defects: Defects) -> Family:
        table = pd.DataFrame(self.table)
        base = window.family(self.sites.locate(table), self.sites, defects)
        if isinstance(base, Listed):
            raise InputError("MultipleLocations needs circles, ellipses or a network.")
        observations = Ids(id=self.id).locate(table)
        pairs = np.column_stack([observations.of_rows(table), base.locations.of_rows(table)])
        return Scattered(base, observations, pairs, self.inside == "all", defects)


class _Residents(NamedTuple):
    starts: Integers
    """For each site, into `members`."""
    members: Integers
    needed: Integers
    """For each member, how many of its sites a window must hold."""
    ties: Integers
    """Members that follow one another enter together if these are equal; empty to go by site."""


class Scattered(Enumerated):
    """The windows of a family over the sites. Observations with the same sites are one member."""

    def __init__(
        self,
        base: Family,
        observations: Locations,
        pairs: Integers,
        needs_all: bool,
        defects: Defects,
    ) -> None:
        """`pairs` has a row for each observation and site."""
        pairs = np.unique(pairs, axis=0)
        own_sites = np.split(pairs[:, 1], np.flatnonzero(np.diff(pairs[:, 0])) + 1)
        member = pd.factorize(np.array([each.tobytes().hex() for each in own_sites], object))[0]
        locations = Locations(
            id_column=observations.id_column,
            ids=observations.ids,
            numbers=member[observations.numbers],
        )
        super().__init__(locations, base.centre_count)
        self.shapes, self.focal_dates = base.shapes, base.focal_dates
        self._base, self._needs_all, self._defects = base, needs_all, defects
        self._sites, self._members = np.unique([pairs[:, 1], member[pairs[:, 0]]], axis=1)
        counts = np.bincount(self._members)
        by_first_site = isinstance(base, Graph) and defects.repeats(Defect.TIED_BY_FIRST_SITE)
        first_sites = self._sites[np.unique(self._members, return_index=True)[1]]
        self._residents = _Residents(
            starts=np.searchsorted(self._sites, np.arange(len(self.sites) + 1)),
            members=np.ascontiguousarray(self._members),
            needed=counts if needs_all else np.ones_like(counts),
            ties=first_sites if by_first_site else first_sites[:0],
        )

    @property
    def sites(self) -> Locations:
        return self._base.locations

    @property
    def centre_sites(self) -> Integers:
        return np.arange(self.centre_count)

    def centre_ranks(self) -> Integers:
        return self._base.centre_ranks()

    def visiting_order(self) -> Integers:
        return self._base.visiting_order()

    def _site_limits(self, reach: float = np.inf) -> Limits:
        most = np.array([np.inf, np.inf, reach])
        return Limits(np.zeros((len(self.sites), 2)), most, most, np.full(1, np.inf))

    def _admitted(self, sites: Neighbours, limits: Limits) -> tuple[Neighbours, Integers]:
        """The members in the order in which they enter, and the step of `sites` at which."""
        shape = len(sites.counts), len(self.locations)
        found = Neighbours(
            np.empty(shape, np.uint32), np.empty(shape), np.ones(shape, bool), sites.counts.copy()
        )
        entries, held = np.empty(shape, np.int64), np.zeros(shape, np.int32)
        _admit(sites, self._residents, limits, held, found, entries)
        return found, entries

    def neighbours(self, centres: Integers, shape: int, limits: Limits) -> Iterator[Neighbours]:
        # A member beyond the limit still holds back those that it is tied with.
        reach = np.inf if len(self._residents.ties) else limits.scanned[DISTANCE]
        site_limits = self._site_limits(reach)
        for sites in self._base.neighbours(centres, shape, site_limits):
            yield self._admitted(sites, limits)[0]

    def _find_sites(self, window: Array, limits: Limits) -> Integers:
        centre, site_limits = np.array([window["centre"]]), self._site_limits()
        sites = next(self._base.neighbours(centre, int(window["shape"]), site_limits))
        last = self._admitted(sites, limits)[1][0, window["size"] - 1]
        if isinstance(self._base, Graph):
            return sites.members[0, : last + 1].astype(np.int64)
        members, distances = (each[0, : sites.counts[0]] for each in sites[:2])
        inside = distances <= distances[last]
        return members[inside][np.lexsort((members[inside], distances[inside]))].astype(np.int64)

    def _over_sites(self, windows: Array, limits: Limits) -> Array:
        """The same windows, as windows of the family over the sites."""
        covered, converted = self.covered(windows, limits), np.array(windows).reshape(-1)
        converted["size"], converted["rim"] = np.array([(len(e), e[-1]) for e in covered]).T
        return converted.reshape(np.shape(windows))

    def holds_centres(self, holders: Array, others: Array, limits: Limits) -> Flags:
        if isinstance(self._base, Geometric) and holders.size:
            return self._base.holds_centres(self._over_sites(holders, limits), others, limits)
        return super().holds_centres(holders, others, limits)

    def tie_breakers(self, windows: Array, limits: Limits) -> Array:
        return np.array([self._tie_breakers(each, limits) for each in windows]).reshape(-1, 3)

    def _tie_breakers(self, window: Array, limits: Limits) -> tuple[float, float, float]:
        walk = self.walk(window, limits)
        extent = 0.0 if isinstance(self._base, Graph) else walk.distances[-1]
        return walk.closes.sum(), extent, int(window["central"]) if walk.closes[0] else np.inf

    def central_name(self, window: Array, limits: Limits) -> Any:
        return self.sites.names[self.covered(window, limits)[0][0]]

    def describe(self, window: Array, members: Integers) -> dict[str, Any]:
        limits = self._site_limits()._replace(sizes=np.zeros((len(self.locations), 2)))
        sites = self.covered(window, limits)[0].astype(np.int64)
        figures = self._base.describe(self._over_sites(window, limits), sites)
        return {"locations": len(sites)} | figures

    def _listing(self, sites: Integers, members: Integers) -> Listing:
        row = np.full(len(self.sites), -1)
        row[sites] = np.arange(len(sites))
        listed = (row[self._sites] >= 0) & np.isin(self._members, members)
        pooling, own = Pooling(row[self._sites[listed]], len(sites)), self._members[listed]
        counts = {
            "observations": pooling.sums(np.bincount(self.locations.numbers)[own]).astype(int),
            "distinct_observations": pooling.sums(np.ones(len(own))).astype(int),
        }
        return Listing(self.sites, sites, own, pooling, counts)

    def listing(self, window: Array, members: Integers, limits: Limits) -> Listing:
        return self._listing(self.covered(window, limits)[0].astype(np.int64), members)

    def map_listings(self) -> list[Listing]:
        return [self._listing(np.unique(self._sites), self._members)]

    def counts(self, removed: Flags) -> dict[str, int]:
        return {"locations": len(self.sites), "identifiers": len(self.locations.ids)}

    def links_among(self, sites: Integers) -> tuple[Integers, Floats]:
        return self._base.links_among(sites)

    def within(self, window: Array, limits: Limits) -> Family:
        members = np.sort(self.members(window, limits))
        sites = np.sort(self.covered(window, limits)[0])
        base = self._base.within(self._over_sites(window, limits), self._site_limits())
        kept = np.isin(self._members, members) & np.isin(self._sites, sites)
        pairs = np.column_stack(
            [np.searchsorted(members, self._members[kept]), sites.searchsorted(self._sites[kept])]
        )
        return Scattered(base, self.locations.take(members), pairs, self._needs_all, self._defects)


@kernel
def _admit(
    sites: Neighbours,
    residents: _Residents,
    limits: Limits,
    held: Array,
    found: Neighbours,
    entries: Integers,
) -> None:
    for row in range(len(sites.counts)):
        count, at_risk, last_tie = 0, 0.0, -1
        for step in range(sites.counts[row]):
            if at_risk > limits.scanned[AT_RISK]:
                break
            site = sites.members[row, step]
            for member in residents.members[residents.starts[site] : residents.starts[site + 1]]:
                held[row, member] += 1
                if held[row, member] != residents.needed[member]:
                    continue
                tie = residents.ties[member] if len(residents.ties) else step
                if tie == last_tie:
                    found.closes[row, count - 1] = False
                found.members[row, count], entries[row, count] = member, step
                found.distances[row, count] = sites.distances[row, step]
                count, last_tie = count + 1, tie
                at_risk += limits.sizes[member, AT_RISK]
        found.counts[row] = count

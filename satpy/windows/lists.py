"""Windows that grow along lists of neighbours which the user gives."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd

from satpy.arrays import Array, Flags, Integers
from satpy.checks import columns
from satpy.defects import Defect, Defects
from satpy.errors import InputError
from satpy.places.locations import Locations, Pooling, Where
from satpy.windows.enumerated import Enumerated
from satpy.windows.family import Family, Listing, Window
from satpy.windows.walks import Limits, Neighbours

_ROWS_AT_A_TIME = 64


@dataclass(frozen=True, kw_only=True, eq=False)
class NeighbourLists(Window):
    """Each of the `lists` holds IDs, nearest first, and its windows are its first 1, 2, 3...

    `groups` names sets of IDs. A group's name may stand in a list, and all its IDs then enter a
    window together.
    """

    lists: Sequence[Sequence[Hashable]] = field(repr=False)
    groups: Mapping[Any, Sequence[Hashable]] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.max_distance is not None:
            raise InputError("Lists of neighbours have no distances, so leave out max_distance.")
        parts = [*self.lists, *self.groups.values()]
        if not len(self.lists) or any(isinstance(each, str) or not len(each) for each in parts):
            raise InputError("Give one list or more; each list and group must be a list of IDs.")

    def family(self, locations: Locations, where: Where, defects: Defects) -> Family:
        if twofold := [name for name in self.groups if name in locations.ids]:
            raise InputError(f"{twofold[0]!r} is both a location and a group; rename the group.")
        names = sorted(self.groups, key=str)
        entries = pd.Series(list(chain.from_iterable(self.lists)), name="lists", dtype=object)
        group = pd.Index(names, dtype=object).get_indexer(pd.Index(entries))
        steps = len(locations) + group
        steps[group < 0] = locations.of_ids(entries[group < 0])
        groups = {
            name: locations.of_ids(pd.Series(list(self.groups[name]), name="groups"))
            for name in names
        }
        edges = np.cumsum([0, *map(len, self.lists)])
        return Listed(locations, steps, edges, groups, defects)


class Listed(Enumerated):
    def __init__(
        self,
        locations: Locations,
        steps: Integers,
        edges: Integers,
        groups: Mapping[Any, Integers],
        defects: Defects,
    ) -> None:
        """`steps` are all lists end to end, cut at `edges`. Groups are numbered after locations."""
        super().__init__(locations, len(edges) - 1)
        self._groups, self._defects = groups, defects
        contents = np.concatenate([np.arange(len(locations)), *groups.values()])
        sizes = np.array([1] * len(locations) + [len(each) for each in groups.values()])
        ends = np.cumsum(sizes[steps])
        self._steps = np.repeat(steps, sizes[steps])
        to_end = np.repeat(ends, sizes[steps]) - np.arange(ends[-1])
        self._members = contents[np.cumsum(sizes)[self._steps] - to_end].astype(np.uint32)
        self._closes: Flags = to_end == 1
        self._starts = np.append(0, ends)[edges]
        self._refuse_repeats()

    def _refuse_repeats(self) -> None:
        rows = np.repeat(np.arange(self.centre_count), np.diff(self._starts))
        repeated = pd.Index(rows * len(self.locations) + self._members).duplicated()
        names = pd.Series(self.locations.names[self._members[repeated]], rows[repeated])
        columns.reject(names.rename("lists"), np.ones(len(names), bool), "comes twice in one list")

    def neighbours(self, centres: Integers, shape: int, limits: Limits) -> Iterator[Neighbours]:
        for first in range(0, len(centres), _ROWS_AT_A_TIME):
            block = centres[first : first + _ROWS_AT_A_TIME]
            counts = self._starts[block + 1] - self._starts[block]
            at = self._starts[block, None] + np.arange(counts.max())
            members, closes = (each.take(at, mode="clip") for each in (self._members, self._closes))
            yield Neighbours(members, np.zeros(at.shape), closes, counts)

    @property
    def centre_sites(self) -> Integers:
        return self._members[self._starts[:-1]].astype(np.int64)

    def holds_centres(self, holders: Array, others: Array, limits: Limits) -> Flags:
        is_moot = not self._groups and (self.centre_sites == np.arange(self.centre_count)).all()
        if is_moot or not self._defects.repeats(Defect.CENTRE_BY_ROW):
            return super().holds_centres(holders, others, limits)
        # SaTScan looks for the number of a centre's list among a window's locations and groups.
        if holders.ndim == 0:
            return np.isin(others["centre"], self._steps_of(holders))
        return np.array([others["centre"] in self._steps_of(each) for each in holders], bool)

    def _steps_of(self, window: Array, members: Integers | None = None) -> Integers:
        """For each member, or each of these, the location or group that brought it in."""
        start = self._starts[window["centre"]]
        own = slice(start, start + window["size"])
        steps = self._steps[own]
        return steps if members is None else steps[np.isin(self._members[own], members)]

    def _names(self, steps: Integers) -> Array:
        return np.concatenate([self.locations.names, np.array(list(self._groups), object)])[steps]

    def tie_breakers(self, windows: Array, limits: Limits) -> Array:
        breakers = super().tie_breakers(windows, limits)
        for row, window in zip(breakers, windows if self._groups else (), strict=False):
            row[0] = len(np.unique(self._steps_of(window)))
            row[2] = self._steps_of(window, window["central"])[0]
        return breakers

    def central_name(self, window: Array, limits: Limits) -> Any:
        return self._names(self._steps_of(window, window["central"]))[0]

    def listing(self, window: Array, members: Integers, limits: Limits) -> Listing:
        listing = super().listing(window, members, limits)
        if not self._groups:
            return listing
        return listing._replace(columns={"listed_as": self._names(self._steps_of(window, members))})

    def _used_groups(self) -> Flags:
        return np.isin(len(self.locations) + np.arange(len(self._groups)), self._steps)

    def map_listings(self) -> list[Listing]:
        """The groups follow the locations, those that no list names last."""
        if not self._groups:
            return super().map_listings()
        count, contents = len(self._groups), list(self._groups.values())
        order = np.argsort(~self._used_groups(), kind="stable")
        rows = np.repeat(np.argsort(order), [len(each) for each in contents])
        names = Locations(
            id_column=None, ids=pd.Index(list(self._groups)), numbers=np.arange(count)
        )
        groups = Listing(names, order, np.concatenate(contents), Pooling(rows, count), {})
        return [*super().map_listings(), groups]

    def counts(self, removed: Flags) -> dict[str, int]:
        return {"locations": int((~removed).sum() + self._used_groups().sum())}

    def within(self, window: Array, limits: Limits) -> Family:
        if self._groups:
            raise InputError("A drilldown cannot divide groups; scan without one or the other.")
        members = np.sort(self.members(window, limits))
        kept = np.isin(self._members, members)
        edges = np.unique(np.append(0, np.cumsum(kept))[self._starts])
        steps = np.searchsorted(members, self._members[kept])
        return Listed(self.locations.take(members), steps, edges, {}, self._defects)

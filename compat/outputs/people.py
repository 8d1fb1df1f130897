"""The people of the line lists who can be put on a map."""

from collections.abc import Iterator
from enum import Enum
from typing import Any, NamedTuple

from compat.outputs.line_list import listed_rows
from compat.outputs.publication import LineList, Publication
from compat.pages.palette import GREEN
from compat.parameters.source import LineListRole
from compat.sources.numbers import read_number

_PLACING = (LineListRole.INDIVIDUAL, LineListRole.LATITUDE, LineListRole.LONGITUDE)


class Status(Enum):
    NEW = "In a cluster, new"
    KNOWN = "In a cluster, listed before"
    OUTSIDE = "Not in a cluster"


STATUS_COLOURS = {Status.NEW: "#f0e442", Status.KNOWN: GREEN, Status.OUTSIDE: "#ffffff"}


class Person(NamedTuple):
    id: str
    longitude: float
    latitude: float
    day: Any
    """None unless the scan is in space and time."""
    status: Status
    traits: dict[str, str]
    """The other columns of the line list, by label."""


def mapped_people(publication: Publication, setting: str) -> list[Person]:
    """Those who are left off the map that `setting` asks for are noted as an omission."""
    people = [each for own in publication.line_lists for each in _people(publication, own)]
    if missing := sum(len(own.cells) for own in publication.line_lists) - len(people):
        reason = "they lack a person's ID, or a latitude and longitude of their own"
        where = f" of drilldown {publication.moniker}" if publication.moniker else ""
        publication.omit(setting, f"{missing} rows of the line list{where} are left off: {reason}.")
    return people


def _people(publication: Publication, line_list: LineList) -> Iterator[Person]:
    fields, cells = line_list.fields, line_list.cells
    roles = [each.role for each in fields]
    if not set(_PLACING) <= set(roles):
        return
    placing = [roles.index(role) for role in _PLACING]
    labels = {index: each.label for index, each in enumerate(fields) if each.role not in _PLACING}
    is_dated = publication.result.analysis.kind == "space-time"
    days = line_list.cases["day"].tolist() if is_dated else [None] * len(cells)
    inside = cells.index.isin(listed_rows(publication, line_list).index)
    for row, day, is_inside in zip(cells.to_numpy().tolist(), days, inside, strict=True):
        name, north, east = (row[index] for index in placing)
        latitude, longitude = (read_number(each.replace(",", ".")) for each in (north, east))
        if abs(latitude) <= 90 and abs(longitude) <= 180:
            status = Status.KNOWN if name in line_list.seen else Status.NEW
            traits = {label: row[index] for index, label in labels.items()}
            yield Person(
                name, longitude, latitude, day, status if is_inside else Status.OUTSIDE, traits
            )

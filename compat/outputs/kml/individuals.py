"""The people of a line list in KML: a layer for each trait, and a folder for each of its values."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from compat.outputs import formats
from compat.outputs.kml import elements as kml
from compat.outputs.people import STATUS_COLOURS, Person, mapped_people
from compat.outputs.publication import Publication
from compat.pages.markup import Element, tag
from compat.parameters.source import LineListRole

_MOST_VALUES = 12
_ICONS = ("shaded_dot", "square", "triangle", "star", "open-diamond", "donut", "polygon", "target")
_ICON_FOR_THE_REST = "cross-hairs"
_BLANK = "(blank)"


def people_layers(publication: Publication) -> Iterator[kml.Layer]:
    people = mapped_people(publication, "kml")
    if not people:
        return
    timeline = publication.result.rounds[0].setup.layout.timeline
    for number, trait in enumerate(list(_traits(publication, people)) or [None], 1):
        groups = defaultdict(list)
        for person in people:
            if trait is None or trait in person.traits:
                value = person.status.value if trait is None else person.traits[trait]
                groups[value or _BLANK].append(person)
        icons = iter(_ICONS)
        folders = [
            _folder(value, own, next(icons, _ICON_FOR_THE_REST), timeline.label(timeline.end))
            for value, own in sorted(groups.items(), key=lambda group: -len(group[1]))
        ]
        styles = [
            kml.style(f"{icon}-{status.name}", colour, icon=icon)
            for icon in (*_ICONS, _ICON_FOR_THE_REST)[: len(groups)]
            for status, colour in STATUS_COLOURS.items()
        ]
        name = f"Individuals By {trait}" if trait else "Individuals"
        yield kml.Layer(name, f"_individuals_group{number}.kml", styles, folders)


def _traits(publication: Publication, people: Sequence[Person]) -> Iterator[str | None]:
    """Those to group by. Something like a street address has too many values."""
    roles = {field.label: field.role for each in publication.line_lists for field in each.fields}
    for label in sorted({label for person in people for label in person.traits}):
        values = {person.traits[label] for person in people if label in person.traits}
        if len(values) <= _MOST_VALUES or roles[label] is LineListRole.CONTINUOUS:
            yield label


def _folder(value: str, people: Sequence[Person], icon: str, last_day: Any) -> Element:
    marks = (_mark(person, icon, last_day) for person in people)
    return kml.folder(f"{value} ({len(people)})", marks, visible=True)


def _mark(person: Person, icon: str, last_day: Any) -> Element:
    rows = [("Status", person.status.value), *person.traits.items()]
    if person.day is not None:
        rows.insert(0, ("Date", formats.day(person.day)))
    mark = kml.placemark(
        f"Individual: {person.id}",
        f"{icon}-{person.status.name}",
        kml.extended_data(rows),
        kml.point(person.longitude, person.latitude),
        visible=True,
        balloon=kml.balloon_table(rows),
    )
    if isinstance(person.day, date):  # so that the time slider adds each person on their day
        begin, end = (each.isoformat()[:10] for each in (person.day, last_day))
        mark.findall("styleUrl")[0].addprevious(
            tag("TimeSpan", tag("begin", begin), tag("end", end))
        )
    return mark

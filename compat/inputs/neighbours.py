"""Files that say which locations belong together: neighbours, meta and multiple locations."""

import re
from collections import Counter
from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter
from itertools import chain
from pathlib import Path

import numpy as np
import pandas as pd

from compat.inputs.identifiers import Identifiers
from compat.inputs.reader import Reader, require_rows
from compat.parameters.source import Source
from compat.problems import Problem, ProjectError
from compat.sources.delimited import unpaired
from compat.sources.limits import read_bytes
from compat.sources.sheet import Kind, Layout
from compat.sources.text import decode, shown

Groups = Mapping[str, tuple[str, ...]]

_MAX_FAULTS = 10


def read_neighbours(
    reader: Reader, source: Source, groups: Groups
) -> tuple[Identifiers, tuple[tuple[str, ...], ...]]:
    """The locations are all that this file and the meta locations name."""
    rows = reader.open_as(source, Layout((Kind.TEXT,)))
    require_rows(rows)
    lists = tuple(tuple(rows.sheet.row(row)) for row in range(len(rows)))
    members = [[each for name in names for each in groups.get(name, (name,))] for names in lists]
    rows.refuse(
        np.array(["" in names for names in lists], dtype=np.bool_),
        lambda row: f"{rows.show(row)} has an empty ID. Remove the extra separator.",
    )
    rows.refuse(
        np.array([len(set(names)) < len(names) for names in members], dtype=np.bool_),
        lambda row: (
            f"{shown(Counter(members[row]).most_common(1)[0][0])} comes twice in this list, "
            "directly or in a meta location. Keep the nearer one."
        ),
    )
    if len(lists) > 1 and len(lists[0]) > 1 and set(members[0]).isdisjoint(chain(*members[1:])):
        message = f"no other row has any ID of {rows.show(0)}. If it is a header, remove it."
        reader.findings.warn(message, source.path, rows.line(0))
    rows.warn(
        np.array([names[-1] == "NA" for names in lists], dtype=np.bool_),
        lambda row: "'NA' counts as a location. If it only fills the row, remove it.",
    )
    names = chain(*members, *groups.values())
    return Identifiers(names, source.path, rows.sheet.table.encoding), lists


def read_meta_locations(source: Source) -> Groups:
    """Lines such as `north A B` or `north=A,B`. A member may be a meta location itself."""
    file = source.path
    definitions: dict[str, list[str]] = {}
    lines: dict[str, int] = {}
    faults = []
    for line, text in enumerate(decode(read_bytes(file), file=file).text.split("\n"), start=1):
        if not (names := _split_definition(text, file, line)):
            continue
        name, *members = names
        if not members:
            faults.append(Problem(f"{shown(name)} has no members. List them after it.", file, line))
        elif set(definitions.setdefault(name, members)) != set(members):
            message = f"{shown(name)} has other members on line {lines[name]}. Keep one of the two."
            faults.append(Problem(message, file, line))
        lines.setdefault(name, line)
    if not lines:
        faults.append(Problem("the file defines no meta locations.", file))
    if faults:
        raise ProjectError(*faults[:_MAX_FAULTS])
    return _write_out(definitions, lines, file)


def _split_definition(text: str, file: Path, line: int) -> list[str]:
    if text.count('"') % 2:
        raise ProjectError(Problem(unpaired('"'), file, line))
    separators = "=,;" if "=" in text else r"\s,;"  # after name=, an ID may hold spaces
    cells = re.findall(f'"[^"]*"|[^"{separators}]+', text)
    return [name for cell in cells if (name := cell.strip('"').strip())]


def _write_out(definitions: dict[str, list[str]], lines: dict[str, int], file: Path) -> Groups:
    try:
        order = list(TopologicalSorter(definitions).static_order())
    except CycleError as error:
        cycle = error.args[1][::-1]
        message = f"{shown(cycle[0])} contains itself ({shown(' > '.join(cycle))}). Break the loop."
        raise ProjectError(Problem(message, file, lines[cycle[0]])) from None
    groups: dict[str, tuple[str, ...]] = {}
    for name in filter(definitions.__contains__, order):
        members = (each for member in definitions[name] for each in groups.get(member, (member,)))
        groups[name] = tuple(dict.fromkeys(members))
    return {name: groups[name] for name in definitions}


def read_multiple_locations(
    reader: Reader, source: Source, locations: Identifiers
) -> tuple[Identifiers, pd.DataFrame]:
    """The observations, whose IDs the case file uses, and their locations."""
    rows = reader.open_as(source, Layout((Kind.TEXT, Kind.TEXT)))
    observations = rows.text(0, "observation's ID")
    places = locations.respell(rows, rows.text(1, "location"))
    numbers = locations.numbers(places)
    rows.refuse_fields_after(2, "each location of an observation needs a row of its own")
    rows.refuse(numbers < 0, lambda row: f"{locations.explain(places[row])} Add it or correct it.")
    require_rows(rows)
    ids = Identifiers(observations.texts, source.path, rows.sheet.table.encoding)
    columns = {
        "id": ids.categorical(ids.numbers(observations)),
        "location": locations.categorical(numbers),
    }
    return ids, rows.frame(columns)

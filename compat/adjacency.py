"""Files that say which locations touch: lists of neighbours, GAL files and polygons."""

import io
from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations
from pathlib import Path

import numpy as np

from compat.inputs.identifiers import near_miss
from compat.parameters.source import Source
from compat.problems import Findings, Problem, ProjectError
from compat.sources.dbase import read_shapefile
from compat.sources.limits import read_bytes
from compat.sources.opening import open_sheet
from compat.sources.sheet import Kind, Layout
from compat.sources.text import decode, shown
from satpy.places.locations import Locations
from satpy.selection.adjacency import Adjacency

_Lists = Iterator[tuple[int | None, list[str]]]
"""For each line: its number, and an ID followed by some that touch it."""

_FIRST_ATTRIBUTE = 2  # a shapefile's table begins with x and y
_DECIMALS = 7


def read_adjacency(file: Path, locations: Locations, findings: Findings) -> Adjacency:
    numbers = dict(zip(map(str, locations.ids), locations.numbers.tolist(), strict=True))
    match file.suffix.lower():
        case ".shp":
            lists, source = _touching(file, set(numbers), findings), "the polygons"
        case ".gal":
            lists, source = _gal_lists(file), "the neighbours"
        case _:
            lists, source = _row_lists(file, set(numbers), findings), "the neighbours"
    pairs = []
    for line, ids in lists:
        if unknown := next((each for each in ids if each not in numbers), None):
            message = f"the ID {shown(unknown)} is not in the project.{near_miss(unknown, numbers)}"
            raise ProjectError(Problem(f"{message} Correct it or remove it.", file, line))
        pairs += [(numbers[ids[0]], numbers[other]) for other in ids[1:]]
    if not pairs:
        message = "no two locations touch. Give each line an ID, then the IDs that touch it."
        raise ProjectError(Problem(message, file))
    return Adjacency(np.array(pairs), f"{source} in {file.name}", len(locations))


def _row_lists(file: Path, known: set[str], findings: Findings) -> _Lists:
    sheet = open_sheet(Source(file), Layout((Kind.TEXT,), ids=known), findings)
    for row, line in enumerate(sheet.table.lines.tolist()):
        ids = list(filter(None, sheet.row(row)))
        if row == 0 and known.isdisjoint(ids):
            findings.warn(f"{shown(' '.join(ids))} was skipped as a header.", file, line)
        else:
            yield line, ids


def _gal_lists(file: Path) -> _Lists:
    """After a header, a line with an ID and its number of neighbours, and a line with those."""
    lines = decode(read_bytes(file), file=file).text.rstrip().split("\n")
    for line in range(2, len(lines) + 1, 2):
        own, others = lines[line - 1].split(), "".join(lines[line : line + 1]).split()
        if own[1:] != [str(len(others))]:
            message = "this should be an ID, and the number of neighbours on the next line."
            raise ProjectError(Problem(message, file, line))
        yield line, own[:1]
        yield line + 1, [own[0], *others]


def _touching(file: Path, known: set[str], findings: Findings) -> _Lists:
    """Polygons touch if they share a corner. The IDs are the attribute that has the project's."""
    import shapefile

    table = read_shapefile(file, findings)
    fields = [
        [table.row(row)[field] if field < table.widths[row] else "" for row in range(len(table))]
        for field in range(_FIRST_ATTRIBUTE, int(table.widths.max(initial=0)))
    ]
    fitting = {tuple(each) for each in fields if known <= set(each)}
    if len(fitting) != 1:
        how_many = "several attributes hold" if fitting else "no attribute holds"
        message = f"{how_many} all the project's IDs. Give the polygons exactly one that does."
        raise ProjectError(Problem(message, file))
    shapes, owners = shapefile.Reader(shp=io.BytesIO(read_bytes(file))).shapes(), defaultdict(set)
    for name, line in zip(fitting.pop(), table.lines.tolist(), strict=True):
        shape = shapes[line - 1]
        if not shape.shapeTypeName.startswith("POLYGON"):
            raise ProjectError(Problem("points cannot touch. Give a file of polygons.", file))
        for x, y, *_ in shape.points if name in known else ():
            owners[round(x, _DECIMALS), round(y, _DECIMALS)].add(name)
    for pair in {pair for names in owners.values() for pair in combinations(sorted(names), 2)}:
        yield None, list(pair)

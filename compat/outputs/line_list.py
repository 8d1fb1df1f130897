"""Line lists: the people in each cluster, and the cache of those whom a run has listed."""

import csv
import io
import math
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import pandas as pd

from compat.outputs.publication import LineList, Output, Publication
from compat.parameters.source import LineListRole
from compat.sources.numbers import read_number

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def line_list_outputs(publication: Publication) -> Iterator[Output]:
    for people in publication.line_lists:
        which = f".dataset{people.data_set}" if publication.has_several_sets else ""
        content = partial(_as_csv, publication, people)
        yield Output(f".linelist{which}.csv", "Cluster Linelist", content)


def listed_rows(publication: Publication, people: LineList) -> pd.DataFrame:
    """The cases in the clusters that meet the cut-off, each with its cluster."""
    cutoff = publication.settings.line_list_cutoff
    numbers = [each["cluster"] for each in publication.clusters if publication.meets(each, cutoff)]
    rows = publication.result.line_list(people.cases)
    return rows[rows["cluster"].isin(numbers)]


def _as_csv(publication: Publication, people: LineList) -> bytes:
    rows = listed_rows(publication, people)
    cells, table = people.cells.loc[rows.index], [["Cluster", *rows["cluster"]]]
    if people.ids is not None:
        is_repeat = rows.index.duplicated() & (publication.result.analysis.iterate is None)
        is_seen = people.ids[rows.index].isin(people.seen)
        table.append(["Hierarchy", *("Secondary" if each else "Primary" for each in is_repeat)])
        table.append(["New Individual", *("" if each else "New" for each in is_seen)])
    # The person and the coordinates come first; the other columns keep their order.
    order = sorted(enumerate(people.fields), key=lambda f: min(f[1].role, LineListRole.GENERAL))
    table += [list(map(as_text, [field.label, *cells[index]])) for index, field in order]
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for row, count in zip(zip(*table, strict=True), [1, *rows["count"]], strict=True):
        writer.writerows([row] * count)
    return _encoded(text.getvalue(), publication.encoding)


def as_text(cell: str) -> str:
    """So that a spreadsheet does not run it as a formula."""
    return (
        f"'{cell}" if cell.startswith(_FORMULA_STARTS) and math.isnan(read_number(cell)) else cell
    )


def _encoded(text: str, encoding: str) -> bytes:
    try:
        return text.encode(encoding)
    except UnicodeEncodeError:
        return text.encode()


def cache_file(publication: Publication) -> dict[Path, bytes]:
    """The people in the case files who were listed now or before, one to a line."""
    path, seen = publication.settings.line_list_cache, []
    if path is None or all(each.ids is None for each in publication.line_lists):
        return {}
    for people in publication.line_lists:
        if people.ids is not None:
            is_listed = people.ids.index.isin(listed_rows(publication, people).index)
            seen += people.ids[is_listed | people.ids.isin(people.seen)].tolist()
    return {path: _encoded("".join(f"{each}\n" for each in seen), publication.encoding)}

"""The tables of two sets of results, compared row by row."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from compat.comparison.fields import Ledger
from compat.comparison.matching import Pair
from compat.comparison.noise import are_alike, are_same, maxima
from compat.comparison.numbers import first_number
from compat.comparison.results import Results
from compat.comparison.tables import KEYS, UNNAMED
from compat.comparison.verdict import Kind

_KEY_WORDS = {"CLUSTER": "cluster", "LOC_ID": "location", "DATASET": "set", "CATEGORY": "category"}
_REPEATED_FOR_MEMBERS = re.compile("CLU?_.*|P_VALUE|GBL_PVALUE|RECURR_INT|GINI_CLUST")

_Row = dict[str, str]


def compare_tables(
    ledger: Ledger, theirs: Results, ours: Results, pairs: Sequence[Pair]
) -> list[str]:
    """Each of their tables with ours, in the same form if there is one. Return those compared."""
    compared = []
    for ending, cells in theirs.cells.items():
        table = ending.partition(".")[0]
        other = ours.cells.get(ending, ours.finest(table))
        if other is None:
            ledger.add(Kind.REAL, (ending, "", ""), "written", "")
            continue
        compared.append(ending)
        if KEYS[table]:
            _compare_rows(ledger, ending, _aligned(ledger, ending, cells, other), pairs)
        else:
            _compare_replicates(ledger, ending, maxima(cells), maxima(other))
    return compared


def _compare_replicates(ledger: Ledger, file: str, theirs: list[str], ours: list[str]) -> None:
    if are_same(theirs, ours, ledger.tolerance):
        return
    is_noise = are_alike(theirs, ours)
    reason = "other draws from one distribution" if is_noise else "their distributions differ"
    texts = (
        f"{len(each)} with mean {sum(map(first_number, each)) / (len(each) or 1):.6f}"
        for each in (theirs, ours)
    )
    one, other = texts
    ledger.add(Kind.NOISE if is_noise else Kind.REAL, (file, "", "replicates"), one, other, reason)


def _aligned(
    ledger: Ledger, file: str, theirs: pd.DataFrame, ours: pd.DataFrame
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Both with the columns that they share."""
    if theirs.empty or ours.empty:
        return theirs, ours
    if theirs.shape[1] == ours.shape[1]:
        if theirs.columns[-1].startswith(UNNAMED):
            theirs = theirs.set_axis(ours.columns, axis=1)
        elif ours.columns[-1].startswith(UNNAMED):
            ours = ours.set_axis(theirs.columns, axis=1)
    theirs, ours = (e.rename(columns=ledger.current_names(file, e.columns)) for e in (theirs, ours))
    shared = theirs.columns.intersection(ours.columns)
    for name in theirs.columns.symmetric_difference(ours.columns):
        ledger.add_one_sided((file, "", name), "a column", int(name in theirs))
    return theirs[shared], ours[shared]


def _rows(cells: pd.DataFrame, table: str, numbers: Mapping[str, int]) -> dict[str, _Row]:
    """The rows by where they are, in words. Clusters that only one side has are left out."""
    keys = [name for name in KEYS[table] if name in cells]
    rows, seen = {}, Counter[str]()
    records: Any = cells.to_dict("records")
    for row in records:
        if "CLUSTER" in row and numbers:
            if row["CLUSTER"] not in numbers:
                continue
            row["CLUSTER"] = str(numbers[row["CLUSTER"]])
        where = ", ".join(f"{_KEY_WORDS[name]} {row[name]}" for name in keys)
        seen[where] += 1
        rows[where + (f" (row {seen[where]})" if seen[where] > 1 else "")] = row
    return rows


def _compare_rows(
    ledger: Ledger, file: str, tables: tuple[pd.DataFrame, pd.DataFrame], pairs: Sequence[Pair]
) -> None:
    table = file.partition(".")[0]
    theirs, ours = (
        _rows(cells, table, {str(pair[side].number): pair[0].number for pair in pairs})
        for side, cells in enumerate(tables)
    )
    by_number = {str(pair[0].number): pair for pair in pairs}
    for where in {**theirs, **ours}:
        if where not in theirs or where not in ours:
            one, other = ("a row" if where in each else "" for each in (theirs, ours))
            ledger.add(Kind.REAL, (file, where, ""), one, other)
        elif theirs[where] != ours[where]:
            number = theirs[where].get("CLUSTER", "")
            for name, value in theirs[where].items():
                is_repeated = table == "gis" and _REPEATED_FOR_MEMBERS.fullmatch(name)
                place = f"cluster {number}" if is_repeated else where
                ledger.compare_values(
                    (file, place, name), value, ours[where][name], by_number.get(number)
                )

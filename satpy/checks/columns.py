"""Reading a DataFrame's columns, with errors that name the column and the row."""

from collections.abc import Iterable, Sequence
from difflib import get_close_matches
from typing import Any

import numpy as np
import pandas as pd

from satpy.arrays import Array, Flags, Floats, Integers
from satpy.errors import InputError


def column(table: pd.DataFrame, name: str) -> pd.Series:
    """A column, or a level of the index, with no missing value."""
    if not isinstance(table, pd.DataFrame):
        raise InputError(
            f"Expected a DataFrame with a column {name!r}, not {type(table).__name__}."
        )
    if name in table.columns:
        values = table[name]
    elif name in table.index.names:
        values = pd.Series(table.index.get_level_values(name), table.index)
    else:
        close = get_close_matches(str(name), list(map(str, table.columns)), n=1)
        hint = f"Did you mean {close[0]!r}?" if close else f"It has {list(table.columns)}."
        raise InputError(f"The table has no column {name!r}. {hint}")
    if isinstance(values, pd.DataFrame):
        raise InputError(f"The table has several columns named {name!r}; rename all but one.")
    reject(values, values.isna().to_numpy(), "is missing; fill it in or drop the row")
    return values


def reject(values: pd.Series, faulty: Flags, complaint: str) -> None:
    """Raise an error about the first faulty row, if there is one."""
    if faulty.any():
        first, others = int(np.argmax(faulty)), int(faulty.sum()) - 1
        row, value = values.index[first : first + 1].item(), values.iloc[first : first + 1].item()
        more = f" ({others} more rows have the same fault)" if others else ""
        raise InputError(f"Column {values.name!r}, row {row!r}: {value!r} {complaint}{more}.")


def numbers(table: pd.DataFrame, name: str) -> Floats:
    given = column(table, name)
    if given.dtype.kind in "mM":
        raise InputError(f"Column {name!r} holds dates or durations; convert it to numbers.")
    values = pd.to_numeric(given, errors="coerce").to_numpy(float, na_value=np.nan)
    reject(given, ~np.isfinite(values), "is not a finite number")
    return values


def amounts(table: pd.DataFrame, name: str) -> Floats:
    values = numbers(table, name)
    reject(column(table, name), values < 0, "is negative; it must be 0 or more")
    return values


def positives(table: pd.DataFrame, name: str) -> Floats:
    values = numbers(table, name)
    reject(column(table, name), values <= 0, "is zero or negative; it must be more than 0")
    return values


def counts(table: pd.DataFrame, name: str | None) -> Integers:
    """Whole numbers. Without a name, each row counts once."""
    if name is None:
        return np.ones(len(table), np.int64)
    values = amounts(table, name)
    reject(column(table, name), values % 1 != 0, "is not a whole number")
    return values.astype(np.int64)


def flags(table: pd.DataFrame, name: str) -> Flags:
    values = numbers(table, name)
    reject(column(table, name), ~np.isin(values, (0, 1)), "must be 0 or 1 (or False or True)")
    return values == 1


def combinations(columns: Sequence[Array | pd.Series], length: int) -> Integers:
    """Number the rows' combinations of values in their order of first appearance."""
    codes = np.zeros(length, np.int64)
    for values in columns:
        own, distinct = pd.factorize(values)
        codes = pd.factorize(codes * len(distinct) + own)[0]
    return codes


def check_choice(name: str, value: Any, choices: Iterable[Any]) -> None:
    choices = list(choices)
    if value not in choices:
        raise InputError(f"{name} is {value!r}; choose from {', '.join(map(repr, choices))}.")


def check_range(
    name: str, value: Any, low: float, high: float = np.inf, *, whole: bool = False
) -> None:
    """An option must be above `low` (a whole number may equal it) and at most `high`, or None."""
    if value is None:
        return
    kinds = (int, np.integer) if whole else (int, float, np.number)
    if not isinstance(value, kinds) or not (low <= value if whole else low < value) or value > high:
        wanted = f"a whole number of at least {low:g}" if whole else f"a number above {low:g}"
        most = f" and at most {high:g}" if np.isfinite(high) else ""
        raise InputError(f"{name} is {value!r}; use {wanted}{most}.")


def names(option: str | Sequence[str]) -> tuple[str, ...]:
    """An option that takes one column name or several."""
    return (option,) if isinstance(option, str) else tuple(option)

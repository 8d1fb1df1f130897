"""What each model reads from a case row after its ID, count and date."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import pandas as pd

from compat.inputs.labels import labels, own_covariates
from compat.parameters.choices import Model
from compat.sources.rows import Rows
from compat.sources.sheet import Kind

Columns = dict[str, Any]

_MIN_CATEGORIES = 3
_MIN_CATEGORISED_CASES = 4


def _nothing(rows: Rows, first: int) -> Columns:
    rows.ignore_fields_after(first)
    return {}


def _ordinal(rows: Rows, first: int) -> Columns:
    rule = "a number (for named categories, use the multinomial model)"
    return {"category": rows.numbers(first, "category", rule=rule), **_nothing(rows, first + 1)}


def _multinomial(rows: Rows, first: int) -> Columns:
    return {"category": labels(rows, first, "category"), **_nothing(rows, first + 1)}


def _value(rows: Rows, first: int) -> Columns:
    return {"value": rows.numbers(first, "value"), **_nothing(rows, first + 1)}


def _normal(rows: Rows, first: int) -> Columns:
    """A further field is a weight, and any after that are covariates."""
    width = rows.sheet.usual_width
    rows.refuse_fields_after(max(width, first + 1), "all rows need the same number of fields")
    if width <= first + 1:
        return _value(rows, first)
    value = rows.numbers(first, "value")
    weight = rows.amounts(first + 1, "weight")
    covariates = {
        f"covariate_{number}": rows.numbers(field, f"covariate {number}")
        for number, field in enumerate(range(first + 2, width), start=1)
    }
    return {"value": value, "weight": weight, **covariates}


def _exponential(rows: Rows, first: int) -> Columns:
    time = rows.numbers(first, "survival time", valid=lambda x: x > 0, rule="a number above 0")
    flagged = rows.has(first + 1)
    censored = rows.flags(first + 1, "censoring flag", where=flagged)
    if flagged.any():
        rows.warn(~flagged, lambda row: f"{rows.show(row)} has no flag, and counts as uncensored.")
    return {"value": time, "censored": censored, **_nothing(rows, first + 2)}


def _batched(rows: Rows, first: int) -> Columns:
    return {
        "batch_size": rows.counts(first, "batch size", least=1),
        "positive": rows.flags(first + 1, "test result"),
        **_nothing(rows, first + 2),
    }


def _lacks_categories(cases: pd.DataFrame) -> str | None:
    if (found := cases["category"].nunique()) < _MIN_CATEGORIES:
        return (
            f"the model needs {_MIN_CATEGORIES} categories with cases, and the file has {found} "
            "(for two, use the Bernoulli model)"
        )
    if cases["count"].sum() < _MIN_CATEGORISED_CASES:
        return f"the model needs at least {_MIN_CATEGORISED_CASES} cases"
    return None


def _lacks_events(cases: pd.DataFrame) -> str | None:
    return "every case is censored (1 means censored)" if cases["censored"].all() else None


def _lacks_positives(cases: pd.DataFrame) -> str | None:
    return None if cases["positive"].any() else "no batch is positive (1 means positive)"


@dataclass(frozen=True)
class Attributes:
    kinds: tuple[Kind, ...] = ()
    """The fields that every row must have."""
    read: Callable[[Rows, int], Columns] = _nothing
    """Reads them, given the index of the first."""
    lack: Callable[[pd.DataFrame], str | None] = lambda cases: None
    """Says why these cases are too few to scan, if they are."""


ATTRIBUTES = {
    Model.BERNOULLI: Attributes(),
    Model.UNIFORM_TIME: Attributes(),
    Model.PERMUTATION: Attributes((), own_covariates),
    Model.ORDINAL: Attributes((Kind.NUMBER,), _ordinal, _lacks_categories),
    Model.MULTINOMIAL: Attributes((Kind.TEXT,), _multinomial, _lacks_categories),
    Model.NORMAL: Attributes((Kind.NUMBER,), _normal),
    Model.RANK: Attributes((Kind.NUMBER,), _value),
    Model.EXPONENTIAL: Attributes((Kind.NUMBER,), _exponential, _lacks_events),
    Model.BATCHED: Attributes((Kind.NUMBER, Kind.NUMBER), _batched, _lacks_positives),
}

"""Covariates and categories: text that groups rows, so that a slip makes a group of its own."""

import re
import unicodedata
from collections.abc import Callable

import pandas as pd

from compat.inputs.identifiers import as_number
from compat.sources.rows import Rows
from compat.sources.text import shown

_SUSPECTS = (
    (re.compile(r"NA|NaN|nan|#N/A|NULL"), "a missing value"),
    (re.compile(r"\d\d:\d\d:\d\d"), "the time of day of the date"),
)


def labels(rows: Rows, field: int, name: str) -> pd.Categorical:
    """A text field, taken as written, with a warning about labels that are unlikely to be meant."""
    column = rows.text(field, name)

    def warn(flags: list[bool], doubt: Callable[[str], str]) -> None:
        rows.warn(
            column.per_row(flags),
            lambda row: (
                f"the {name} {shown(column[row])} looks like {doubt(column[row])}, "
                "but counts as a group of its own."
            ),
        )

    warn([bool(_suspicion(text)) for text in column.texts], _suspicion)
    firsts: dict[object, str] = {}
    twins = {text: firsts.setdefault(_likeness(text), text) for text in column.texts}
    warn([twin != text for text, twin in twins.items()], lambda text: shown(twins[text]))
    return column.categorical()


def _suspicion(text: str) -> str:
    return next((meaning for pattern, meaning in _SUSPECTS if pattern.fullmatch(text)), "")


def _likeness(text: str) -> object:
    return as_number(unicodedata.normalize("NFKC", text).casefold())


def covariates(rows: Rows, first: int, count: int, reason: str) -> dict[str, pd.Categorical]:
    """The `count` text fields that end each row. `reason` says why there can be no more."""
    rows.refuse_fields_after(first + count, reason)
    return {
        f"covariate_{number}": labels(rows, first + number - 1, f"covariate {number}")
        for number in range(1, count + 1)
    }


def own_covariates(rows: Rows, first: int) -> dict[str, pd.Categorical]:
    """As many covariates as most rows of the file have."""
    count = max(rows.sheet.usual_width - first, 0)
    return covariates(rows, first, count, "all rows need the same number of covariates")

"""Choices and days in the forms that `satpy.scan` takes."""

from typing import Any

import numpy as np
import pandas as pd

from compat.parameters import Settings
from satpy.windows.timeline import to_date


def word(choice: Any) -> Any:
    return choice.name.lower()


def as_date(settings: Settings, day: int) -> Any:
    return day if settings.has_generic_time else to_date(day)


def dated(settings: Settings, table: pd.DataFrame, *names: str) -> pd.DataFrame:
    """The table with its columns of days as dates."""
    if settings.has_generic_time:
        return table
    seconds = {name: table[name].to_numpy(float, na_value=np.nan) * 86400 for name in names}
    return table.assign(**{name: each.astype("datetime64[s]") for name, each in seconds.items()})


def risk_table(settings: Settings, risks: pd.DataFrame) -> pd.DataFrame:
    return dated(
        settings, risks.rename(columns={"first_day": "start", "last_day": "end"}), "start", "end"
    )

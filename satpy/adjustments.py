"""Patterns in the data that should not count as clusters."""

from dataclasses import dataclass, field, fields
from typing import Literal

import pandas as pd

from satpy.checks import columns

TimeAdjustment = Literal["log-linear", "quadratic", "nonparametric", "stratified"]
SpaceAdjustment = Literal["nonparametric", "stratified"]


@dataclass(frozen=True, kw_only=True, eq=False)
class Adjustments:
    """Each model takes some of these, and refuses the others."""

    time: TimeAdjustment | None = None
    """A trend that is fitted, or a level for each interval. With "stratified", replicates also
    keep each interval's number of cases."""
    stratum_length: int | None = None
    """For the batched model, the intervals in a stratum of time. One by default."""
    trend_percent: float | None = None
    """A known log-linear trend, in percent a year."""
    weekday: bool = False
    space: SpaceAdjustment | None = None
    """A level for each location. With "stratified", replicates keep its number of cases."""
    known_risks: pd.DataFrame | None = field(default=None, repr=False)
    """Columns id (missing for all locations) and risk, and optionally start and end."""

    def __post_init__(self) -> None:
        choices = (None, "log-linear", "quadratic", "nonparametric", "stratified")
        columns.check_choice("time", self.time, choices)
        columns.check_choice("space", self.space, (None, "nonparametric", "stratified"))
        columns.check_range("trend_percent", self.trend_percent, -100)
        if self.trend_percent is not None:
            columns.check_choice("With trend_percent, time", self.time, (None, "log-linear"))
        columns.check_range("stratum_length", self.stratum_length, 1, whole=True)
        if self.stratum_length is not None:
            columns.check_choice("With stratum_length, time", self.time, ["stratified"])
        if self.time == "stratified":
            columns.check_choice(
                'With time="stratified", space', self.space, (None, "nonparametric")
            )

    def in_use(self) -> set[str]:
        """Names such as "weekday" and "time=stratified"."""
        values = {each.name: getattr(self, each.name) for each in fields(self)}
        return {
            f"{name}={value}" if isinstance(value, str) else name
            for name, value in values.items()
            if value is not None and value is not False
        }

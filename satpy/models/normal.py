"""The normal model: measurements whose mean differs inside a cluster."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass

import numpy as np
import pandas as pd

from satpy.checks import columns
from satpy.errors import InputError
from satpy.models.base import Model
from satpy.models.individuals import observations
from satpy.models.layout import Layout
from satpy.models.measurements import NormalData, WeightedNormalData
from satpy.models.regression import RegressionData


@dataclass(frozen=True)
class Normal(Model):
    """`value` is the measurement. A `weight` is inversely proportional to its variance.
    `covariates` are numbers that it depends on linearly. `count` repeats a row."""

    value: str
    _: KW_ONLY
    weight: str | None = None
    covariates: str | Sequence[str] = ()
    count: str | None = None

    adjustments = ("weekday",)
    min_cases = (2, 2)

    def bind(self, data: pd.DataFrame, layout: Layout) -> NormalData:
        values, rows = columns.numbers(data, self.value), layout.rows(data)
        weights = (
            np.ones(len(data)) if self.weight is None else columns.positives(data, self.weight)
        )
        covariates = [columns.numbers(data, name) for name in columns.names(self.covariates)]
        row = observations(rows, columns.counts(data, self.count), layout)
        if len(np.unique(values[row])) == 1:
            raise InputError(
                f"Column {self.value!r} has the same value in every row, so nothing can cluster."
            )
        kind = RegressionData if covariates else WeightedNormalData if self.weight else NormalData
        return kind(
            layout=layout,
            rows=rows.take(row),
            values=np.column_stack([values, weights, *covariates])[row],
        )

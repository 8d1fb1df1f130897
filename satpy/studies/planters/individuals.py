"""Planting clusters in single observations, which keep their locations and get new values."""

from typing import cast

import numpy as np
import pandas as pd
from numpy.random import Generator

from satpy import columns
from satpy.arrays import Array, Integers
from satpy.models.batched import Batched, BatchedData
from satpy.models.exponential import Exponential
from satpy.models.individuals import IndividualData
from satpy.models.normal import Normal
from satpy.models.rank import Rank
from satpy.setup import Setup
from satpy.studies.planters.base import Planter
from satpy.studies.planters.counts import chances
from satpy.studies.planting import Background, Planted, Truth


class ExponentialPlanter(Planter):
    background, effects = ("mean", "censored"), ("mean", "relative_risk")

    def __init__(self, setup: Setup, data: pd.DataFrame, background: Background) -> None:
        super().__init__(setup, data, background)
        own = cast(IndividualData, setup.data_sets[0])
        events, time = own.values.mean(axis=0)
        columns.check_range("The mean survival time", background.mean, 0)
        self.model, self._places = Exponential("time", "censored"), own.rows.places
        self.outside = background.mean or time
        self._censored = 1 - events if background.censored is None else background.censored

    def level(self, planted: Planted) -> float:
        columns.check_range("The mean survival time", planted.mean, 0)
        columns.check_range("relative_risk", planted.relative_risk, 0)
        return planted.mean or self.outside / planted.relative_risk

    def draw(self, random: Generator, truth: Truth, totals: Integers) -> Array:
        times = random.exponential(truth.levels[truth.groups[self._places]])
        return np.array([times, random.random(len(times)) < self._censored])

    def table(self, outcomes: Array) -> pd.DataFrame:
        return self._table(self._places, time=outcomes[0], censored=outcomes[1].astype(int))


class NormalPlanter(Planter):
    """Weights and covariates stay as they are. The covariates get no effect, since the statistic
    would be the same with any."""

    background, effects = ("mean", "sd"), ("mean",)

    def __init__(self, setup: Setup, data: pd.DataFrame, background: Background) -> None:
        super().__init__(setup, data, background)
        model, own = cast(Normal, setup.analysis.model), cast(IndividualData, setup.data_sets[0])
        values, weights, *covariates = own.values.T
        self._places = own.rows.places
        self._kept = dict(zip(columns.names(model.covariates), covariates, strict=True))
        self.model = Normal("value", weight=model.weight and "weight", covariates=list(self._kept))
        if model.weight:
            self._kept["weight"] = weights
        mean = np.average(values, weights=weights)
        self.outside = mean if background.mean is None else background.mean
        precisions = np.sqrt(weights / weights.mean())
        self._sds = (background.sd or _residual_sd(values, precisions, covariates)) / precisions

    def level(self, planted: Planted) -> float | None:
        return planted.mean

    def draw(self, random: Generator, truth: Truth, totals: Integers) -> Array:
        return random.normal(truth.levels[truth.groups[self._places]], self._sds)

    def table(self, outcomes: Array) -> pd.DataFrame:
        return self._table(self._places, value=outcomes, **self._kept)


class RankPlanter(Planter):
    """Normal values, of which the scan sees only the order."""

    background, effects = ("mean", "sd"), ("mean",)

    def __init__(self, setup: Setup, data: pd.DataFrame, background: Background) -> None:
        super().__init__(setup, data, background)
        model = cast(Rank, setup.analysis.model)
        row = np.repeat(np.arange(len(data)), columns.counts(data, model.count))
        values = columns.numbers(data, model.value)[row]
        self.model, self._places = Rank("value"), self.layout.rows(data).places[row]
        self.outside = values.mean() if background.mean is None else background.mean
        self._sd = background.sd or values.std(ddof=1)

    def level(self, planted: Planted) -> float | None:
        return planted.mean

    def draw(self, random: Generator, truth: Truth, totals: Integers) -> Array:
        return random.normal(truth.levels[truth.groups[self._places]], self._sd)

    def table(self, outcomes: Array) -> pd.DataFrame:
        return self._table(self._places, value=outcomes)


class BatchedPlanter(Planter):
    """The incidence and the relative risk are those of an individual, not of a batch."""

    background, effects = ("incidence",), ("relative_risk",)

    def __init__(self, setup: Setup, data: pd.DataFrame, background: Background) -> None:
        super().__init__(setup, data, background)
        own = cast(BatchedData, setup.data_sets[0])
        self.model, self._places = Batched("size", "positive"), own.rows.places
        self._sizes = own.values[:, 1].astype(np.int64)
        self.outside = chances(background.incidence or own.prevalence(own.totals))

    def level(self, planted: Planted) -> tuple[float, float]:
        return chances(self.outside[0] * planted.relative_risk)

    def draw(self, random: Generator, truth: Truth, totals: Integers) -> Array:
        return random.binomial(self._sizes, truth.levels[truth.groups[self._places], 0]) > 0

    def table(self, outcomes: Array) -> pd.DataFrame:
        return self._table(self._places, size=self._sizes, positive=outcomes.astype(int))


def _residual_sd(values: Array, precisions: Array, covariates: list[Array]) -> float:
    design = np.column_stack([np.ones(len(values)), *covariates]) * precisions[:, None]
    coefficients, _, rank, _ = np.linalg.lstsq(design, values * precisions)
    residuals = values * precisions - design @ coefficients
    return float(np.sqrt(residuals @ residuals / max(len(values) - rank, 1)))

"""Planting clusters in single observations, which keep their locations and get new values."""

from typing import cast

import numpy as np
import pandas as pd
from numpy.random import Generator

from satpy.arrays import Array, Integers
from satpy.checks import columns
from satpy.models.batched import Batched, BatchedData
from satpy.models.exponential import Exponential
from satpy.models.individuals import IndividualData
from satpy.models.normal import Normal
from satpy.models.rank import Rank
from satpy.setup import Setup
from satpy.studies.planters.base import Planter
from satpy.studies.planters.counts import chances, risk_in
from satpy.studies.planting import Background, Planted, Truth


class ExponentialPlanter(Planter):
    baselines, effects = ("mean", "censored"), ("mean", "relative_risk")

    def __init__(self, setup: Setup, given: Background) -> None:
        super().__init__(setup, given)
        own = cast(IndividualData, setup.data_sets[0])
        events, time = own.values.mean(axis=0)
        self.model, self._places = Exponential("time", "censored"), own.rows.places
        self._mean = float(time) if given.mean is None else given.mean
        self._censored = float(1 - events) if given.censored is None else given.censored
        self.background = Background(mean=self._mean, censored=self._censored)

    def level(self, cluster: Planted | None) -> float | None:
        if cluster is not None and cluster.relative_risk is not None:
            columns.check_range("relative_risk", cluster.relative_risk, 0)
            return self._mean / cluster.relative_risk
        mean = (cluster or self.background).mean
        columns.check_range("The mean survival time", mean, 0)
        return mean

    def draw(self, random: Generator, truth: Truth, totals: Integers) -> Array:
        times = random.exponential(truth.levels[truth.groups[self._places]])
        return np.array([times, random.random(len(times)) < self._censored])

    def table(self, outcomes: Array) -> pd.DataFrame:
        return self._table(self._places, time=outcomes[0], censored=outcomes[1].astype(int))


class NormalPlanter(Planter):
    """Weights and covariates stay as they are. The covariates get no effect, since the statistic
    would be the same with any."""

    baselines, effects = ("mean", "sd"), ("mean",)

    def __init__(self, setup: Setup, given: Background) -> None:
        super().__init__(setup, given)
        model, own = cast(Normal, setup.analysis.model), cast(IndividualData, setup.data_sets[0])
        values, weights, *covariates = own.values.T
        self._places = own.rows.places
        self._kept = dict(zip(columns.names(model.covariates), covariates, strict=True))
        self.model = Normal("value", weight=model.weight and "weight", covariates=list(self._kept))
        if model.weight:
            self._kept["weight"] = weights
        mean = float(np.average(values, weights=weights)) if given.mean is None else given.mean
        precisions = np.sqrt(weights / weights.mean())
        sd = given.sd or _residual_sd(values, precisions, covariates)
        self.background, self._sds = Background(mean=mean, sd=sd), sd / precisions

    def level(self, cluster: Planted | None) -> float | None:
        return (cluster or self.background).mean

    def draw(self, random: Generator, truth: Truth, totals: Integers) -> Array:
        return random.normal(truth.levels[truth.groups[self._places]], self._sds)

    def table(self, outcomes: Array) -> pd.DataFrame:
        return self._table(self._places, value=outcomes, **self._kept)


class RankPlanter(Planter):
    """Normal values, of which the scan sees only the order."""

    baselines, effects = ("mean", "sd"), ("mean",)

    def __init__(self, setup: Setup, given: Background) -> None:
        super().__init__(setup, given)
        model, (data,) = cast(Rank, setup.analysis.model), setup.tables
        row = np.repeat(np.arange(len(data)), columns.counts(data, model.count))
        values = columns.numbers(data, model.value)[row]
        self.model, self._places = Rank("value"), self.layout.rows(data).places[row]
        self._sd = given.sd or float(values.std(ddof=1))
        mean = float(values.mean()) if given.mean is None else given.mean
        self.background = Background(mean=mean, sd=self._sd)

    def level(self, cluster: Planted | None) -> float | None:
        return (cluster or self.background).mean

    def draw(self, random: Generator, truth: Truth, totals: Integers) -> Array:
        return random.normal(truth.levels[truth.groups[self._places]], self._sd)

    def table(self, outcomes: Array) -> pd.DataFrame:
        return self._table(self._places, value=outcomes)


class BatchedPlanter(Planter):
    """The incidence and the relative risk are those of an individual, not of a batch."""

    baselines, effects = ("incidence",), ("relative_risk",)

    def __init__(self, setup: Setup, given: Background) -> None:
        super().__init__(setup, given)
        own = cast(BatchedData, setup.data_sets[0])
        self.model, self._places = Batched("size", "positive"), own.rows.places
        self._sizes = own.values[:, 1].astype(np.int64)
        self.background = Background(incidence=given.incidence or float(own.prevalence(own.totals)))

    def level(self, cluster: Planted | None) -> tuple[float, float]:
        return chances(risk_in(cluster, self.background))

    def draw(self, random: Generator, truth: Truth, totals: Integers) -> Array:
        return random.binomial(self._sizes, truth.levels[truth.groups[self._places], 0]) > 0

    def table(self, outcomes: Array) -> pd.DataFrame:
        return self._table(self._places, size=self._sizes, positive=outcomes.astype(int))


def _residual_sd(values: Array, precisions: Array, covariates: list[Array]) -> float:
    design = np.column_stack([np.ones(len(values)), *covariates]) * precisions[:, None]
    coefficients, _, rank, _ = np.linalg.lstsq(design, values * precisions)
    residuals = values * precisions - design @ coefficients
    return float(np.sqrt(residuals @ residuals / max(len(values) - rank, 1)))

"""Planting clusters in counts, whose null distribution depends only on the map's totals."""

from dataclasses import replace
from typing import cast

import numpy as np
import pandas as pd
from numpy.random import Generator

from satpy.arrays import Array, Floats, Integers
from satpy.engine.statistic import CASES, MASS
from satpy.errors import InputError
from satpy.models.base import DataSet
from satpy.models.bernoulli import Bernoulli
from satpy.models.categories import FIRST_CATEGORY, CategoryData, Multinomial
from satpy.models.census import Census
from satpy.models.ordinal import Ordinal
from satpy.models.poisson import Poisson, PoissonData
from satpy.setup import Setup
from satpy.studies.planters.base import Planter
from satpy.studies.planting import Background, Planted, Truth

_EVERYWHERE = slice(None)
_MOST_CASES = 10**9 - 1  # NumPy deals no more


class PoissonPlanter(Planter):
    """Independent Poisson counts are a Poisson total, scattered in proportion to their means."""

    baselines, effects, has_totals = ("incidence",), ("relative_risk",), True

    def __init__(self, setup: Setup, given: Background) -> None:
        super().__init__(setup, given)
        model, own = cast(Poisson, setup.analysis.model), cast(PoissonData, setup.data_sets[0])
        incidence = given.incidence or float(own.totals[CASES] / own.total_population)
        self.background = Background(incidence=incidence)
        self._at_risk = own.tails[0, :, MASS] * (own.total_population / own.totals[MASS])
        self._populations, census = own.populations, model.population
        if model.covariates:
            # Simulated cases have no covariates, so the standardisation moves into the population.
            expected = own.intensity.expected(self.layout.timeline.edges)[0]
            self._populations = expected * (own.total_population / expected.sum())
            census = Census(self._table(_EVERYWHERE, population=self._populations), "population")
        elif isinstance(census, str):
            census = Census(setup.tables[0], census)
        self.model = Poisson("cases", census)

    def level(self, cluster: Planted | None) -> float:
        return risk_in(cluster, self.background)

    def _means(self, truth: Truth) -> Floats:
        return self._at_risk * truth.levels[truth.groups]

    def totals(self, random: Generator, truth: Truth, count: int) -> Integers:
        mean = self._means(truth).sum()
        if not 0 < mean <= _MOST_CASES:
            raise InputError(f"{mean:.3g} cases are expected; check the incidence and the risks.")
        return random.poisson(mean, (count, 1, 1))

    def draw(self, random: Generator, truth: Truth, totals: Integers) -> Array:
        means = self._means(truth)
        return random.multinomial(totals.item(), means / means.sum())[:, None]

    def table(self, outcomes: Array) -> pd.DataFrame:
        return self._table(_EVERYWHERE, cases=outcomes[:, 0], population=self._populations)


class _PeoplePlanter(Planter):
    """Each location keeps its people, and each of them falls in a category by chance."""

    has_totals = True

    def __init__(self, setup: Setup, given: Background) -> None:
        super().__init__(setup, given)
        self._people = setup.data_sets[0].tails[0, :, MASS].astype(np.int64)
        if self._people.sum() > _MOST_CASES:
            raise InputError("A billion people are too many to simulate; use the Poisson model.")

    def totals(self, random: Generator, truth: Truth, count: int) -> Integers:
        people = np.bincount(truth.groups, self._people, len(truth.levels)).astype(np.int64)
        return random.multinomial(people, truth.levels, (count, len(people)))

    def draw(self, random: Generator, truth: Truth, totals: Integers) -> Array:
        counts, groups = np.zeros((len(self._people), totals.shape[1]), np.int64), truth.groups
        for group in np.flatnonzero(totals.any(axis=1)):
            inside = groups == group
            left = self._people[inside]
            for category, total in enumerate(totals[group, :-1]):
                taken = random.multivariate_hypergeometric(left, total)
                counts[inside, category], left = taken, left - taken
            counts[inside, -1] = left
        return counts


class BernoulliPlanter(_PeoplePlanter):
    baselines, effects = ("incidence",), ("relative_risk",)

    def __init__(self, setup: Setup, given: Background) -> None:
        super().__init__(setup, given)
        cases, people = setup.data_sets[0].totals
        self.model = Bernoulli("cases", "controls")
        self.background = Background(incidence=given.incidence or float(cases / people))

    def level(self, cluster: Planted | None) -> tuple[float, float]:
        return chances(risk_in(cluster, self.background))

    def table(self, outcomes: Array) -> pd.DataFrame:
        return self._table(_EVERYWHERE, cases=outcomes[:, 0], controls=outcomes[:, 1])

    def drawn_channels(self, outcomes: Array) -> Array:
        return outcomes[:, :1]


def risk_in(cluster: Planted | None, background: Background) -> float:
    relative_risk = 1.0 if cluster is None else cluster.relative_risk
    return cast(float, background.incidence) * cast(float, relative_risk)


def chances(risk: float) -> tuple[float, float]:
    """Of being a case, and of not being one."""
    if risk > 1:
        raise InputError(
            f"A person's chance of being a case would be {risk:.3g}, which is above 1. "
            "Lower the incidence or the relative risk."
        )
    return risk, 1 - risk


class CategoryPlanter(_PeoplePlanter):
    baselines, effects = ("shares",), ("shares",)

    def __init__(self, setup: Setup, given: Background) -> None:
        super().__init__(setup, given)
        model, own = setup.analysis.model, cast(CategoryData, setup.data_sets[0])
        self.model = replace(cast(Multinomial, model), category="category", count="count")
        self.categories = own.labels
        self._fewest = 3 if isinstance(model, Ordinal) else 2
        counts = own.totals[FIRST_CATEGORY:]
        self.background = Background(shares=given.shares or (counts / counts.sum()).tolist())

    def level(self, cluster: Planted | None) -> Floats:
        shares = np.array((cluster or self.background).shares, float)
        if len(shares) != len(self.categories):
            raise InputError(
                f"There are {len(shares)} shares; give one for each of the categories "
                f"{', '.join(map(str, self.categories))}, in that order."
            )
        return shares / shares.sum()

    def table(self, outcomes: Array) -> pd.DataFrame:
        places, codes = np.indices(outcomes.shape).reshape(2, -1)
        labels = pd.Categorical.from_codes(codes, pd.Index(self.categories), ordered=True)
        return self._table(places, category=labels, count=outcomes.ravel())

    def drawn_channels(self, outcomes: Array) -> Array:
        return outcomes[:, outcomes.any(axis=0)]

    def bind(self, outcomes: Array) -> DataSet | None:
        return super().bind(outcomes) if outcomes.any(axis=0).sum() >= self._fewest else None

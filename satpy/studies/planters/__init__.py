"""How each model's data sets are simulated."""

import numpy as np
import pandas as pd

from satpy import columns
from satpy.errors import InputError
from satpy.models.base import Model
from satpy.models.batched import Batched
from satpy.models.bernoulli import Bernoulli
from satpy.models.categories import Multinomial
from satpy.models.exponential import Exponential
from satpy.models.normal import Normal
from satpy.models.ordinal import Ordinal
from satpy.models.poisson import Poisson
from satpy.models.rank import Rank
from satpy.setup import Setup
from satpy.studies.planters.base import Planter
from satpy.studies.planters.counts import BernoulliPlanter, CategoryPlanter, PoissonPlanter
from satpy.studies.planters.individuals import (
    BatchedPlanter,
    ExponentialPlanter,
    NormalPlanter,
    RankPlanter,
)
from satpy.studies.planting import Background, given

_PLANTERS: dict[type[Model], type[Planter]] = {
    Poisson: PoissonPlanter,
    Bernoulli: BernoulliPlanter,
    Multinomial: CategoryPlanter,
    Ordinal: CategoryPlanter,
    Exponential: ExponentialPlanter,
    Normal: NormalPlanter,
    Rank: RankPlanter,
    Batched: BatchedPlanter,
}


def planter_for(setup: Setup, data: pd.DataFrame, background: Background) -> Planter:
    name, kind = setup.analysis.model_name, _PLANTERS.get(type(setup.analysis.model))
    if kind is None:
        raise InputError(
            f"Clusters cannot be planted under the {name} model: a study needs fixed locations. "
            "Count the cases by area, and use the Poisson model."
        )
    if unused := sorted(given(background).difference(kind.background)):
        raise InputError(
            f"The {name} model has no {unused[0]}; its background has {', '.join(kind.background)}."
        )
    return kind(setup, data, background)


def with_outcomes(data: pd.DataFrame, model: Model, background: Background) -> pd.DataFrame:
    """A planner has a region and no outcomes yet. Where the background leaves nothing to be
    estimated, any values will do in their place, for they are never looked at."""
    stated, rows, stand_ins = given(background), np.arange(len(data)), {}
    match model:
        case Poisson(covariates=()) | Bernoulli(controls=None) if "incidence" in stated:
            if isinstance(model.population, str):
                stand_ins = {model.cases: (columns.amounts(data, model.population) > 0) * 1}
        case Multinomial() | Ordinal() if background.shares:
            occupied = np.cumsum(columns.counts(data, model.count) > 0)
            stand_ins = {model.category: occupied % len(background.shares) + 1}
        case Exponential() if "mean" in stated:
            stand_ins = {model.time: rows + 1}
            if model.censored is not None and "censored" in stated:
                stand_ins[model.censored] = np.zeros_like(rows)
        case Normal() | Rank() if {"mean", "sd"} <= stated:
            stand_ins = {model.value: rows}
        case Batched() if "incidence" in stated:
            stand_ins = {model.positive: rows % 2}
    return data.assign(**{name: each for name, each in stand_ins.items() if name not in data})

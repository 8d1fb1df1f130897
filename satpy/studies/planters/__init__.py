"""How each model's data sets are simulated."""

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
from satpy.studies.planting import Background, stated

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


def planter_for(setup: Setup, background: Background) -> Planter:
    name, kind = setup.analysis.model_name, _PLANTERS.get(type(setup.analysis.model))
    if kind is None:
        raise InputError(
            f"Clusters cannot be planted under the {name} model: a study needs fixed locations. "
            "Count the cases by area, and use the Poisson model."
        )
    if unused := sorted(stated(background).difference(kind.baselines)):
        raise InputError(
            f"The {name} model has no {unused[0]}; its background has {', '.join(kind.baselines)}."
        )
    return kind(setup, background)

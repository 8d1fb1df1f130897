"""Spatial and space-time scan statistics. Start with `satpy.scan`."""

from satpy.adjustments import Adjustments
from satpy.api import scan
from satpy.errors import InputError
from satpy.models.batched import Batched
from satpy.models.bernoulli import Bernoulli
from satpy.models.categories import Multinomial
from satpy.models.census import Census
from satpy.models.continuous import ContinuousPoisson
from satpy.models.exponential import Exponential
from satpy.models.normal import Normal
from satpy.models.ordinal import Ordinal
from satpy.models.permutation import Permutation
from satpy.models.poisson import Poisson
from satpy.models.rank import Rank
from satpy.models.uniform_time import UniformTime
from satpy.options import (
    Drilldown,
    Gini,
    Iterate,
    Oliveira,
    PowerEvaluation,
    Reporting,
    Restrictions,
)
from satpy.places.locations import Cartesian, Geometry, Ids, LatLong
from satpy.results.result import Result
from satpy.selection.choice import SizeChoice
from satpy.version import __version__
from satpy.windows.geometric import Circles, Ellipses
from satpy.windows.lists import NeighbourLists
from satpy.windows.network import Network
from satpy.windows.scattered import MultipleLocations
from satpy.windows.time import Period, Prospective, Retrospective, Seasonal, Trends

__all__ = [
    "Adjustments",
    "Batched",
    "Bernoulli",
    "Cartesian",
    "Census",
    "Circles",
    "ContinuousPoisson",
    "Drilldown",
    "Ellipses",
    "Exponential",
    "Geometry",
    "Gini",
    "Ids",
    "InputError",
    "Iterate",
    "LatLong",
    "Multinomial",
    "MultipleLocations",
    "NeighbourLists",
    "Network",
    "Normal",
    "Oliveira",
    "Ordinal",
    "Period",
    "Permutation",
    "Poisson",
    "PowerEvaluation",
    "Prospective",
    "Rank",
    "Reporting",
    "Restrictions",
    "Result",
    "Retrospective",
    "Seasonal",
    "SizeChoice",
    "Trends",
    "UniformTime",
    "__version__",
    "scan",
]

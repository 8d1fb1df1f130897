"""Spatial and space-time scan statistics. Start with `satpy.scan`."""

from satpy.adjustments import Adjustments
from satpy.api import scan
from satpy.errors import InputError
from satpy.locations import Cartesian, Geometry, Ids, LatLong
from satpy.models.bernoulli import Bernoulli
from satpy.models.categories import Multinomial
from satpy.models.census import Census
from satpy.models.exponential import Exponential
from satpy.models.normal import Normal
from satpy.models.ordinal import Ordinal
from satpy.models.permutation import Permutation
from satpy.models.poisson import Poisson
from satpy.options import Gini, Iterate, Reporting, Restrictions
from satpy.result import Result
from satpy.version import __version__
from satpy.windows.geometric import Circles, Ellipses
from satpy.windows.lists import NeighbourLists
from satpy.windows.network import Network
from satpy.windows.scattered import MultipleLocations
from satpy.windows.time import Period, Prospective, Retrospective, Seasonal

__all__ = [
    "Adjustments",
    "Bernoulli",
    "Cartesian",
    "Census",
    "Circles",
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
    "Ordinal",
    "Period",
    "Permutation",
    "Poisson",
    "Prospective",
    "Reporting",
    "Restrictions",
    "Result",
    "Retrospective",
    "Seasonal",
    "__version__",
    "scan",
]

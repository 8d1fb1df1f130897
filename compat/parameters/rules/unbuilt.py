"""Settings that satpy cannot honour yet. They are refused, so that none is silently ignored."""

from collections.abc import Callable

from compat.parameters.choices import Analysis, Model, RiskShape, Simulation
from compat.parameters.rules.rule import Rule
from compat.parameters.settings import Settings

_MODELS = (Model.CONTINUOUS_POISSON, Model.UNIFORM_TIME, Model.BATCHED, Model.RANK)
_ASKED: dict[str, Callable[[Settings], object]] = {
    "power": lambda s: s.power,
    "simulation": lambda s: s.simulation is Simulation.FROM_FILE,
    "save_simulations": lambda s: s.save_simulations,
    "standard_drilldown": lambda s: s.standard_drilldown,
    "bernoulli_drilldown": lambda s: s.bernoulli_drilldown,
    "line_list_cutoff": lambda s: True,
    "analysis": lambda s: s.analysis is Analysis.SPATIAL_VARIATION_IN_TRENDS,
    "risk_shape": lambda s: s.risk_shape is RiskShape.ISOTONIC,
    "oliveira": lambda s: s.oliveira,
    "model": lambda s: s.model in _MODELS,
}

RULES = tuple(
    Rule(name, is_asked, "satpy cannot do this yet. Use SaTScan for this project.")
    for name, is_asked in _ASKED.items()
)

"""What a project asks for after its scan: more rounds, drilldowns, a power evaluation."""

from typing import Any

import satpy
from compat.inputs import Inputs
from compat.parameters import Settings
from compat.parameters.choices import CriticalValues
from compat.translate.values import risk_table, word


def _cutoff(settings: Settings, value: float) -> dict[str, Any]:
    return {"min_recurrence" if settings.is_prospective else "alpha": value}


def iterate(settings: Settings) -> satpy.Iterate | None:
    if not settings.iterative:
        return None
    rounds = max(settings.max_iterations, 1)
    return satpy.Iterate(max_rounds=rounds, **_cutoff(settings, settings.iterative_cutoff))


def drilldown(settings: Settings) -> satpy.Drilldown | None:
    if not (settings.standard_drilldown or settings.bernoulli_drilldown):
        return None
    return satpy.Drilldown(
        standard=settings.standard_drilldown,
        bernoulli=settings.bernoulli_drilldown,
        min_locations=settings.drilldown_min_locations,
        min_cases=settings.drilldown_min_cases,
        **_cutoff(settings, settings.drilldown_cutoff),
    )


def power(settings: Settings, inputs: Inputs) -> satpy.PowerEvaluation | None:
    if not settings.power:
        return None
    critical_values = word(settings.critical_values).replace("_", "-")
    if settings.critical_values is CriticalValues.GIVEN:
        critical_values = [getattr(settings, f"critical_value_{at}") for at in ("05", "01", "001")]
    return satpy.PowerEvaluation(
        alternatives=[risk_table(settings, each) for each in inputs.alternatives or ()],
        simulated=inputs.power_simulations,
        replicates=settings.power_replicates,
        critical_values=critical_values,
        estimate=word(settings.power_estimation).replace("_", "-"),
        only=settings.is_power_only,
    )

"""Everything that was asked of a scan, checked as a whole."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, get_args

import numpy as np

from satpy.adjustments import Adjustments
from satpy.checks import columns
from satpy.checks.compatibility import requirements
from satpy.draws.stream import check_seed
from satpy.engine.problem import Rules
from satpy.errors import InputError
from satpy.inference import PValues
from satpy.models.base import Model
from satpy.options import Drilldown, Iterate, PowerEvaluation, Reporting, Restrictions, Simulated
from satpy.places.locations import Where
from satpy.windows.family import Window
from satpy.windows.time import Period, Time, Trends

Direction = Literal["high", "low", "both"]
Combine = Literal["multivariate", "adjustment"]


@dataclass(frozen=True, kw_only=True, eq=False)
class Analysis:
    """The arguments of `satpy.scan`, but for the data and the means of running it."""

    models: Sequence[Model]
    """One for each data set."""
    where: Where | None
    window: Window
    time: Period | Time | Trends | None
    direction: Direction
    adjust: Adjustments
    restrict: Restrictions
    report: Reporting
    combine: Combine
    iterate: Iterate | None
    replicates: int
    p_values: PValues
    stop_after: int | None
    seed: int
    corrected: bool
    drilldown: Drilldown | None = None
    power: PowerEvaluation | None = None
    simulated: Simulated | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        columns.check_choice("direction", self.direction, get_args(Direction))
        columns.check_choice("combine", self.combine, get_args(Combine))
        check_seed(self.seed)
        for condition, complaint in requirements(self):
            if not condition:
                raise InputError(complaint)

    @property
    def model(self) -> Model:
        return self.models[0]

    @property
    def model_name(self) -> str:
        return type(self.model).__name__

    @property
    def kind(self) -> Literal["spatial", "temporal", "space-time"]:
        """Where windows lie. In a scan of trends they are spatial, and last the whole period."""
        if not isinstance(self.time, Time):
            return "spatial"
        return "temporal" if self.where is None else "space-time"

    @property
    def is_purely_spatial(self) -> bool:
        return self.kind == "spatial" and not isinstance(self.time, Trends)

    @cached_property
    def rules(self) -> Rules:
        restrict, defaults = self.restrict, self.model.min_cases or (0, 0)
        defaults = (defaults[0], 0) if self.direction == "high" else defaults
        given = restrict.min_cases_high, restrict.min_cases_low
        high, low = (d if n is None else n for n, d in zip(given, defaults, strict=True))
        most, least = (
            np.nan if r is None else r for r in (restrict.max_risk_low, restrict.min_risk_high)
        )
        direction = self.direction if self.model.has_direction else "high"
        return Rules(
            sides=(direction != "low", direction != "high"),
            min_cases=(high, low),
            risk_limits=(least, most),
            nets_sets=self.combine == "adjustment" and len(self.models) > 1,
        )

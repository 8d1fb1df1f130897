"""Everything that was asked of a scan, checked as a whole."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, get_args

import numpy as np

from satpy import columns
from satpy.adjustments import Adjustments
from satpy.compatibility import requirements
from satpy.draws.stream import check_seed
from satpy.engine.problem import Rules
from satpy.errors import InputError
from satpy.inference import PValues
from satpy.locations import Where
from satpy.models.base import Model
from satpy.options import Drilldown, Iterate, PowerEvaluation, Reporting, Restrictions, Simulated
from satpy.windows.family import Window
from satpy.windows.time import Period, Prospective, Seasonal, SpaceTime, Time, Trends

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
        for check in (self._check_model, self._check_place_and_time, self._check_reporting):
            check()
        for condition, complaint in requirements(self):
            _require(bool(condition), complaint)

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

    def _check_model(self) -> None:
        name, restrict = self.model_name, self.restrict
        _require(
            isinstance(self.model, Model),
            f"model must be a model such as Poisson(...), not {name}.",
        )
        same_kind = all(type(each) is type(self.model) for each in self.models)
        _require(same_kind, "All data sets must have the same kind of model.")
        refused = sorted(self.adjust.in_use() - set(self.model.adjustments))
        _require(not refused, f"The {name} model cannot be adjusted for {', '.join(refused)}.")
        limits_risk = (restrict.min_risk_high, restrict.max_risk_low) != (None, None)
        _require(self.model.has_risk or not limits_risk, f"The {name} model has no risk to limit.")
        limits_cases = (restrict.min_cases_high, restrict.min_cases_low) != (None, None)
        _require(
            bool(self.model.min_cases) or not limits_cases,
            f"The {name} model takes no minimum of cases.",
        )
        nets = self.combine == "adjustment" and len(self.models) > 1
        _require(
            not nets or bool(self.model.min_cases),
            f'The {name} model cannot combine by "adjustment".',
        )

    def _check_place_and_time(self) -> None:
        time, kind, adjusted = self.time, self.kind, self.adjust.in_use()
        _require(
            self.where is not None or kind == "temporal",
            "Say where the rows are (where=LatLong(...)), or when (time=Retrospective(...)).",
        )
        _require(
            kind == "space-time" or not self.model.needs_space_and_time,
            f"The {self.model_name} model needs both where= and time=Retrospective or Prospective.",
        )
        _require(
            not isinstance(time, Seasonal) or kind == "temporal", "A seasonal scan takes no where=."
        )
        _require(
            not self.is_purely_spatial or adjusted <= {"known_risks"},
            "Only known risks can adjust a purely spatial scan.",
        )
        needs_places = self.adjust.space or self.adjust.time in ("stratified", "nonparametric")
        _require(
            kind != "temporal" or not needs_places,
            "That adjustment would leave nothing to find in time.",
        )
        if isinstance(time, Time | Trends) and self.adjust.weekday:
            daily = (
                time.unit in ("day", "generic")
                and time.step == 1
                and not isinstance(time, Seasonal)
            )
            _require(
                daily, "The weekday adjustment needs intervals of one day, and no seasonal scan."
            )
        if isinstance(time, SpaceTime) and (time.include_spatial or time.include_temporal):
            _require(
                kind == "space-time" and not self.model.needs_space_and_time,
                "include_spatial and include_temporal are for space-time scans with a population.",
            )

    def _check_reporting(self) -> None:
        report, window = self.report, self.window
        for name in ("max_share", "max_distance", "max_reference_share"):
            reported, scanned = getattr(report, name), getattr(window, name)
            _require(
                None in (reported, scanned) or reported <= scanned,
                f"The reported {name}, {reported}, is more than the scanned one, {scanned}.",
            )
        _require(
            report.max_reference_share is None or window.reference is not None,
            "The reported max_reference_share needs the window's reference population.",
        )
        if report.gini is not None:
            _require(self.is_purely_spatial, "Gini clusters are for purely spatial scans.")
            _require(self.iterate is None, "Gini clusters cannot be reported in an iterative scan.")
            _require(
                len(self.models) == 1 or self.rules.nets_sets,
                "A multivariate scan has no Gini coefficient.",
            )
        if self.iterate is not None:
            _require(
                self.kind != "space-time" or self.model.needs_space_and_time,
                "An iterative space-time scan needs the Permutation model.",
            )
            _require(
                self.iterate.min_recurrence is None or isinstance(self.time, Prospective),
                "min_recurrence is for prospective scans.",
            )


def _require(condition: bool, complaint: str) -> None:
    if not condition:
        raise InputError(complaint)

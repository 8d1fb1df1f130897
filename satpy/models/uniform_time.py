"""The uniform time model: cases alone, against a rate that is constant at each place."""

import math
from dataclasses import dataclass, replace

import pandas as pd

from satpy.adjustments import Adjustments
from satpy.arrays import Array, Floats, Integers
from satpy.checks import columns
from satpy.engine.statistic import CASES, MASS, Baseline, Statistic
from satpy.jit import helper
from satpy.models.base import DataSet, Figures, Model
from satpy.models.census import Census
from satpy.models.counted import CountedData
from satpy.models.layout import Layout, Region
from satpy.models.poisson import Poisson
from satpy.models.rates import comparison, leans

_ANY_POPULATION = 1000
_CASES_FOR_NONE = 0.5  # stands in where a window's places have no case at any other time


@dataclass(frozen=True)
class UniformTime(Model):
    """`cases` is a column of counts; without it each row is one case. A window is compared with
    the same places in the rest of the study period."""

    cases: str | None = None

    has_risk = True
    has_likelihood = False
    kinds = ("temporal", "space-time")
    can_iterate = False
    takes_simulated = True

    def bind(self, data: pd.DataFrame, layout: Layout) -> "UniformTimeData":
        locations, name = layout.locations, self.cases or "cases"
        everyone = pd.DataFrame(
            {"size": _ANY_POPULATION}, pd.Index(locations.names, name=locations.id_column)
        )
        adjust = Adjustments(space=None if locations.pooled else "stratified")
        steady = Poisson(name, Census(everyone, "size")).counted(
            data.assign(**{name: columns.counts(data, self.cases)}), replace(layout, adjust=adjust)
        )
        return UniformTimeData(layout=layout, cells=steady.cells, steady=steady)


@helper
def _expected(inside: Floats, all_time: Floats) -> float:
    others = max(all_time[CASES] - inside[CASES], _CASES_FOR_NONE)
    return inside[MASS] * others / (all_time[MASS] - inside[MASS])


def uniform_time_score(inside: Floats, totals: Floats, constants: Floats, side: int) -> float:
    cases = inside[CASES]
    if cases == 0 or totals[MASS] <= inside[MASS] or not leans(inside, totals, side):
        return 0.0
    expected = _expected(inside, totals)
    return (expected - cases) + cases * (math.log(cases) - math.log(expected))


@dataclass(frozen=True, kw_only=True, eq=False)
class UniformTimeData(CountedData):
    """The mass is each location's cases, spread evenly over time."""

    steady: DataSet
    """The same as Poisson data, which draws the replicates."""

    gini_order = None

    @property
    def statistic(self) -> Statistic:
        return Statistic(score=uniform_time_score, baseline=Baseline.SAME_PLACES)

    @property
    def at_risk(self) -> tuple[Floats, float]:
        return self.steady.at_risk

    @property
    def keeps_total(self) -> bool:
        return False

    def draw(self, streams: Integers, slots: Integers, out: Array) -> None:
        self.steady.draw(streams, slots, out)

    def totals_for(self, region: Region) -> Floats:
        return self.sums(region._replace(first=0, end=len(self.cells)))

    def summary(self) -> Figures:
        return {"cases": self.totals[CASES]}

    def figures(self, region: Region) -> Figures:
        inside, all_time = self.sums(region), self.totals_for(region)
        has_rest = 0 < inside[MASS] < all_time[MASS]
        return comparison(inside[CASES], _expected(inside, all_time) if has_rest else 0.0)

    def member_figures(self, region: Region) -> Figures:
        return {"observed": self.member_sums(region)[:, CASES]}

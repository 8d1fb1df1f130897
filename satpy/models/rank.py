"""The rank model: values of any distribution, compared by Wilcoxon's rank-sum test."""

import math
from dataclasses import KW_ONLY, dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from satpy.arrays import Floats, ratio
from satpy.checks import columns
from satpy.defects import Defect
from satpy.draws.shuffle import sort_order
from satpy.engine.problem import Rules
from satpy.engine.statistic import CASES, HIGH, MASS, Statistic
from satpy.models.base import Figures, Model
from satpy.models.individuals import IndividualData, observations
from satpy.models.layout import Layout, Region
from satpy.models.rates import comparison, relative_risk


@dataclass(frozen=True)
class Rank(Model):
    """`value` is the measurement, of which only the order counts. `count` repeats a row."""

    value: str
    _: KW_ONLY
    count: str | None = None

    adjustments = ("weekday",)
    has_likelihood = False
    can_iterate = False

    def bind(self, data: pd.DataFrame, layout: Layout) -> "RankData":
        row = np.repeat(np.arange(len(data)), columns.counts(data, self.count))
        values = columns.numbers(data, self.value)[row]
        order = sort_order(-values)
        rows, ranks = layout.rows(data).take(row[order]), pd.Series(values[order]).rank()
        order = observations(rows, np.ones(len(row), np.int64), layout)
        return RankData(
            layout=layout, rows=rows.take(order), values=np.array(ranks, float)[order, None]
        )


def rank_score(inside: Floats, totals: Floats, constants: Floats, side: int) -> float:
    """The rank sum in standard deviations from its mean. `constants[0]` is the sign of high."""
    within, count = inside[CASES], totals[CASES]
    excess = constants[0] * (inside[MASS] - within * (count + 1) / 2)
    if not (excess > 0 if side == HIGH else excess < 0):
        return 0.0
    return abs(excess) / math.sqrt(within * (count - within) * (count + 1) / 12)


@dataclass(frozen=True, kw_only=True, eq=False)
class RankData(IndividualData):
    """The mass is the sum of ranks."""

    gini_order = None
    has_criteria = False

    @cached_property
    def _as_expected(self) -> bool:
        return self.layout.defects.repeats(Defect.RANKS_AS_EXPECTED)

    @cached_property
    def channels(self) -> Floats:
        return np.column_stack([np.ones(len(self.values)), self.values])

    @property
    def drawn_channels(self) -> tuple[int, ...]:
        return (MASS,)

    @property
    def statistic(self) -> Statistic:
        return Statistic(score=rank_score, constants=(-1.0 if self._as_expected else 1.0,))

    @property
    def at_risk(self) -> tuple[Floats, float]:
        channel = MASS if self._as_expected else CASES
        return self.tails[0, :, channel], self.totals[channel]

    def restricted_replicates(self, rules: Rules) -> Rules:
        """Where the data are scanned on the wrong side, the replicates are not."""
        if not self._as_expected:
            return rules
        return replace(rules, sides=rules.sides[::-1], min_cases=rules.min_cases[::-1])

    def summary(self) -> Figures:
        return {"cases": self.totals[CASES]}

    def _figures(self, sums: Floats) -> Figures:
        within, ranks = sums[..., CASES], sums[..., MASS]
        figures = comparison(within, ranks) if self._as_expected else {"observed": within}
        others, rest = self.totals[CASES] - within, self.totals[MASS] - ranks
        return figures | {
            "rank_inside": ratio(ranks + self._as_expected, within),
            "rank_outside": ratio(rest + self._as_expected, others),
        }

    def figures(self, region: Region) -> Figures:
        return self._figures(self.sums(region))

    def member_figures(self, region: Region) -> Figures:
        return self._figures(self.member_sums(region))

    def location_figures(self, everywhere: Region, most_likely: Region | None) -> Figures:
        figures = self.member_figures(everywhere)
        if self._as_expected:
            counts = figures["observed"], figures["expected"], self.totals[CASES]
            figures["relative_risk"] = relative_risk(*counts)
        return figures

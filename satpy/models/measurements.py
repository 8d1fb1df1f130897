"""Data sets of the normal model, with and without weights."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from satpy.arrays import Flags, Floats, ratio, running_total
from satpy.defects import Defect
from satpy.engine.problem import Rules
from satpy.engine.statistic import CASES, HIGH, MASS, Score, Statistic, Term
from satpy.jit import helper
from satpy.models.base import Figures
from satpy.models.individuals import IndividualData
from satpy.models.layout import Region

_SUM, _SQUARES = 2, 3  # weighted, as is the mass
LEAST_VARIANCE = 1e-14  # as a share of the overall variance; less than this is rounding


@helper
def _mean_leans(inside: Floats, totals: Floats, skips_zero: float, side: int) -> bool:
    if skips_zero and inside[_SUM] == 0:
        return False
    own, overall = inside[_SUM] * totals[MASS], totals[_SUM] * inside[MASS]
    return 0 < inside[CASES] < totals[CASES] and (own > overall if side == HIGH else own < overall)


def normal_score(inside: Floats, totals: Floats, constants: Floats, side: int) -> float:
    if not _mean_leans(inside, totals, constants[1], side):
        return 0.0
    count, within, others = totals[CASES], inside[CASES], totals[CASES] - inside[CASES]
    rest, overall = totals[_SUM] - inside[_SUM], constants[0]
    mean, other_mean = inside[_SUM] / within, rest / others
    squares = inside[_SQUARES] - 2.0 * inside[_SUM] * mean + within * mean**2
    squares = squares + (totals[_SQUARES] - inside[_SQUARES]) - 2.0 * rest * other_mean
    variance = max((1.0 / count) * (squares + others * other_mean**2), LEAST_VARIANCE * overall)
    return count * math.log(math.sqrt(overall)) - count * math.log(math.sqrt(variance))


def weighted_normal_score(inside: Floats, totals: Floats, constants: Floats, side: int) -> float:
    if not _mean_leans(inside, totals, constants[1], side):
        return 0.0
    rest, half, overall = totals[_SUM] - inside[_SUM], 0.5 * totals[CASES], constants[0]
    explained = inside[_SUM] ** 2 / inside[MASS] + rest**2 / (totals[MASS] - inside[MASS])
    residual = max(totals[_SQUARES] - explained, LEAST_VARIANCE * overall)
    return half * math.log(overall) - half * math.log(residual)


def _residual(values: Floats, weights: Floats) -> float:
    """The weighted sum of squares about the weighted mean."""
    mean = ratio(running_total(values * weights), running_total(weights), 0.0)
    return running_total(weights * (values - mean) ** 2)


@dataclass(frozen=True, kw_only=True, eq=False)
class NormalData(IndividualData):
    @property
    def drawn_channels(self) -> tuple[int, ...]:
        """The squares cancel out of the statistic, so they may stay as observed."""
        return (_SUM,)

    @property
    def channels(self) -> Floats:
        return self._moments

    @cached_property
    def _moments(self) -> Floats:
        values, weights = self.values[:, :2].T
        return np.column_stack(
            [np.ones(len(values)), weights, values * weights, values**2 * weights]
        )

    @cached_property
    def _overall_residual(self) -> float:
        return _residual(*self.values[:, :2].T)

    @property
    def statistic(self) -> Statistic:
        count = len(self.values)
        return self._statistic(normal_score, self._overall_residual / count)

    def _statistic(self, score: Score, constant: float) -> Statistic:
        count = len(self.values)
        term = Term(_SUM, MASS, precision=ratio(0.5 * count, self._overall_residual, 0.0))
        can_be_zero = self.values[:, 0].min() <= 0 <= self.values[:, 0].max()
        skips_zero = can_be_zero and self.layout.defects.repeats(Defect.ZERO_SUM_SKIPPED)
        constants = constant, float(skips_zero)
        return Statistic(score=score, constants=constants, terms=(term,), curvature=2 / count)

    def restricted(self, rules: Rules, *, among_several: bool) -> Rules:
        (high, low), repeats = rules.min_cases, self.layout.defects.repeats
        if among_several and repeats(Defect.NORMAL_MINIMA_IGNORED):
            return replace(rules, min_cases=(0, 0))
        if high != low and type(self) is NormalData and repeats(Defect.NORMAL_MINIMA_SWAPPED):
            return replace(rules, min_cases=(low, high))
        return rules

    def _spread(self, inside: Flags, weights: Floats, prefix: str = "") -> Figures:
        """The means inside and outside, and the variance about them."""
        values, count = self.values[:, 0], len(self.values)
        sides = [(values[side], weights[side]) for side in (inside, ~inside)]
        means = [ratio(running_total(own * by), running_total(by), 0.0) for own, by in sides]
        variance = sum(_residual(*side) for side in sides) / weights.sum() * count / (count - 1)
        names = ("mean_inside", "mean_outside", "variance", "std")
        figures = (*means, variance, math.sqrt(variance))
        return {prefix + name: figure for name, figure in zip(names, figures, strict=True)}

    def summary(self) -> Figures:
        figures = self.figures(self.layout.everything)
        renamed = {
            "observed": "cases",
            "mean_inside": "mean",
            "weighted_mean_inside": "weighted_mean",
        }
        return {renamed.get(name, name): v for name, v in figures.items() if "outside" not in name}

    def figures(self, region: Region) -> Figures:
        inside = self.inside(region)
        figures = {"observed": inside.sum()} | self._spread(inside, np.ones(len(inside)))
        if type(self) is NormalData and not inside.all():
            # From SaTScan's sums, so that a mean such as 6.455 is rounded as it is there.
            sums = self.sums(region)
            for name, part in (("mean_inside", sums), ("mean_outside", self.totals - sums)):
                figures[name] = ratio(part[_SUM], part[CASES], 0.0)
        return figures

    def _by_member(self, region: Region, values: Floats) -> Floats:
        inside = self.inside(region)
        sums = np.bincount(self.rows.places[inside], values[inside], self.layout.shape[1])
        return region.pooled(sums[region.members].astype(float))

    def member_figures(self, region: Region) -> Figures:
        counts, _, sums = self.member_sums(region).T[:3]
        return {"observed": counts, "mean": ratio(sums, counts)}

    def location_figures(self, everywhere: Region, most_likely: Region | None) -> Figures:
        figures, centred = (
            self.member_figures(everywhere),
            self.values[:, 0] - self.values[:, 0].mean(),
        )
        sums, squares = (self._by_member(everywhere, each) for each in (centred, centred**2))
        spread = squares - ratio(sums**2, figures["observed"], 0.0)
        squares = np.where(spread < LEAST_VARIANCE * squares, 0.0, spread)
        variances = ratio(squares, np.maximum(figures["observed"] - 1, 0), 0.0)
        is_rounding = variances < LEAST_VARIANCE * self._overall_residual / len(self.values)
        return figures | {"std": np.sqrt(np.where(is_rounding, 0.0, variances))}

    def lorenz(self, region: Region) -> tuple[float, float]:
        """Negative values are first raised to zero, or the curve could flip or explode."""
        sums = self.sums(region)
        return sums[_SUM] - min(self.values[:, 0].min(), 0.0) * sums[MASS], sums[MASS]

    def satscan_lorenz(self, parts: Floats, totals: Floats) -> Floats | None:
        expected = parts[:, CASES] * self.totals[_SUM] / self.totals[CASES]
        return ratio(np.column_stack([parts[:, _SUM], expected]), totals[_SUM], 0.0)

    def partition_llr(self, parts: Floats) -> float:
        excess = parts[:, _SUM] - parts[:, MASS] * self.totals[_SUM] / self.totals[MASS]
        explained = ratio(excess**2, parts[:, MASS], 0.0).sum() / self._overall_residual
        return -0.5 * len(self.values) * math.log(max(1 - explained, LEAST_VARIANCE))


@dataclass(frozen=True, kw_only=True, eq=False)
class WeightedNormalData(NormalData):
    @property
    def drawn_channels(self) -> tuple[int, ...]:
        return MASS, _SUM

    @property
    def statistic(self) -> Statistic:
        return self._statistic(weighted_normal_score, self._overall_residual)

    def _as_reported(self, region: Region) -> Region:
        ends_early = region.end < len(self.layout.timeline)
        if ends_early and self.layout.defects.repeats(Defect.WEIGHTED_MEANS_OVERRUN):
            return region._replace(end=region.end + 1)
        return region

    def figures(self, region: Region) -> Figures:
        reported = self._as_reported(region)
        inside, weights = self.inside(reported), self.values[:, 1]
        figures = super().figures(reported) | self._spread(inside, weights, "weighted_")
        counts = {"observed": self.sums(region)[CASES], "averaged": inside.sum()}
        return figures | counts | {"weight": weights[inside].sum()}

    def member_figures(self, region: Region) -> Figures:
        reported = self._as_reported(region)
        within, weights, sums = self.member_sums(reported).T[:3]
        return {
            "observed": self.member_sums(region)[:, CASES],
            "mean": ratio(self._by_member(reported, self.values[:, 0]), within),
            "weighted_mean": ratio(sums, weights),
        }

    def location_figures(self, everywhere: Region, most_likely: Region | None) -> Figures:
        return self.member_figures(everywhere)

    def satscan_lorenz(self, parts: Floats, totals: Floats) -> None:
        """SaTScan has no Gini coefficient for weighted data."""

"""The normal model: measurements whose mean differs inside a cluster, with or without weights."""

import math
from dataclasses import KW_ONLY, dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from satpy import columns
from satpy.arrays import Flags, Floats, ratio, running_total
from satpy.defects import Defect
from satpy.engine.statistic import CASES, HIGH, MASS, Score, Statistic, Term
from satpy.errors import InputError
from satpy.jit import helper
from satpy.models.base import Figures, Layout, Model, Region
from satpy.models.individuals import IndividualData, observations

_SUM, _SQUARES = 2, 3  # weighted, as is the mass
_LEAST_VARIANCE = 1e-14  # as a share of the overall variance; less than this is rounding


@dataclass(frozen=True)
class Normal(Model):
    """`value` is the measurement. A `weight` is inversely proportional to its variance.
    `count` repeats a row."""

    value: str
    _: KW_ONLY
    weight: str | None = None
    count: str | None = None

    adjustments = ("weekday",)
    min_cases = (2, 2)

    def bind(self, data: pd.DataFrame, layout: Layout) -> "NormalData":
        values, rows = columns.numbers(data, self.value), layout.rows(data)
        weights = (
            np.ones(len(data)) if self.weight is None else columns.positives(data, self.weight)
        )
        row = observations(rows, columns.counts(data, self.count), layout)
        if len(np.unique(values[row])) == 1:
            raise InputError(
                f"Column {self.value!r} has the same value in every row, so nothing can cluster."
            )
        kind = NormalData if self.weight is None else WeightedNormalData
        return kind(
            layout=layout, rows=rows.take(row), values=np.column_stack([values, weights])[row]
        )


@helper
def _mean_leans(inside: Floats, totals: Floats, side: int) -> bool:
    own, overall = inside[_SUM] * totals[MASS], totals[_SUM] * inside[MASS]
    return 0 < inside[CASES] < totals[CASES] and (own > overall if side == HIGH else own < overall)


def normal_score(inside: Floats, totals: Floats, constants: Floats, side: int) -> float:
    if not _mean_leans(inside, totals, side):
        return 0.0
    count, within, others = totals[CASES], inside[CASES], totals[CASES] - inside[CASES]
    rest, overall = totals[_SUM] - inside[_SUM], constants[0]
    mean, other_mean = inside[_SUM] / within, rest / others
    squares = inside[_SQUARES] - 2.0 * inside[_SUM] * mean + within * mean**2
    squares = squares + (totals[_SQUARES] - inside[_SQUARES]) - 2.0 * rest * other_mean
    variance = max((1.0 / count) * (squares + others * other_mean**2), _LEAST_VARIANCE * overall)
    return count * math.log(math.sqrt(overall)) - count * math.log(math.sqrt(variance))


def weighted_normal_score(inside: Floats, totals: Floats, constants: Floats, side: int) -> float:
    if not _mean_leans(inside, totals, side):
        return 0.0
    rest, half, overall = totals[_SUM] - inside[_SUM], 0.5 * totals[CASES], constants[0]
    explained = inside[_SUM] ** 2 / inside[MASS] + rest**2 / (totals[MASS] - inside[MASS])
    residual = max(totals[_SQUARES] - explained, _LEAST_VARIANCE * overall)
    return half * math.log(overall) - half * math.log(residual)


def _residual(values: Floats, weights: Floats) -> float:
    """The weighted sum of squares about the weighted mean."""
    mean = ratio(running_total(values * weights), running_total(weights), 0.0)
    return running_total(weights * (values - mean) ** 2)


@dataclass(frozen=True, kw_only=True, eq=False)
class NormalData(IndividualData):
    drawn_channels: tuple[int, ...] = (_SUM,)
    """The squares cancel out of the statistic, so they may stay as observed."""

    @cached_property
    def channels(self) -> Floats:
        values, weights = self.values.T
        return np.column_stack(
            [np.ones(len(values)), weights, values * weights, values**2 * weights]
        )

    @cached_property
    def _overall_residual(self) -> float:
        return _residual(*self.values.T)

    @property
    def statistic(self) -> Statistic:
        count = len(self.values)
        return self._statistic(normal_score, self._overall_residual / count)

    def _statistic(self, score: Score, constant: float) -> Statistic:
        count = len(self.values)
        term = Term(_SUM, MASS, precision=ratio(0.5 * count, self._overall_residual, 0.0))
        return Statistic(score=score, constants=(constant,), terms=(term,), curvature=2 / count)

    def _spread(self, inside: Flags, weights: Floats, prefix: str = "") -> Figures:
        """The means inside and outside, and the variance about them."""
        values, count = self.values[:, 0], len(self.values)
        sides = [(values[side], weights[side]) for side in (inside, ~inside)]
        means = [ratio(own @ weight, weight.sum(), 0.0) for own, weight in sides]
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
        return {"observed": inside.sum()} | self._spread(inside, np.ones(len(inside)))

    def _by_member(self, region: Region, values: Floats) -> Floats:
        inside = self.inside(region)
        return np.bincount(self.rows.places[inside], values[inside], self.layout.shape[1])[
            region.members
        ]

    def member_figures(self, region: Region) -> Figures:
        counts, _, sums, _ = self.member_sums(region).T
        return {"observed": counts, "mean": ratio(sums, counts)}

    def location_figures(self, most_likely: Region | None) -> Figures:
        everything = self.layout.everything
        figures = self.member_figures(everything)
        squares = self._by_member(
            everything, (self.values[:, 0] - figures["mean"][self.rows.places]) ** 2
        )
        return figures | {
            "std": np.sqrt(ratio(squares, np.maximum(figures["observed"] - 1, 0), 0.0))
        }

    def lorenz(self, region: Region) -> tuple[float, float]:
        """Negative values are first raised to zero, or the curve could flip or explode."""
        sums = self.sums(region)
        return sums[_SUM] - min(self.values[:, 0].min(), 0.0) * sums[MASS], sums[MASS]

    def satscan_lorenz(self, parts: Floats, totals: Floats) -> Floats | None:
        return ratio(parts, totals, 0.0)[:, [_SUM, CASES]]

    def partition_llr(self, parts: Floats) -> float:
        excess = parts[:, _SUM] - parts[:, MASS] * self.totals[_SUM] / self.totals[MASS]
        explained = ratio(excess**2, parts[:, MASS], 0.0).sum() / self._overall_residual
        return -0.5 * len(self.values) * math.log(max(1 - explained, _LEAST_VARIANCE))


@dataclass(frozen=True, kw_only=True, eq=False)
class WeightedNormalData(NormalData):
    drawn_channels: tuple[int, ...] = (MASS, _SUM)

    @property
    def statistic(self) -> Statistic:
        return self._statistic(weighted_normal_score, self._overall_residual)

    def figures(self, region: Region) -> Figures:
        timed = region.end < len(self.layout.timeline)
        if timed and self.layout.defects.repeats(Defect.WEIGHTED_MEANS_OVERRUN):
            region = region._replace(end=region.end + 1)
        inside, weights = self.inside(region), self.values[:, 1]
        weighted = self._spread(inside, weights, "weighted_")
        return super().figures(region) | {"weight": weights[inside].sum()} | weighted

    def member_figures(self, region: Region) -> Figures:
        counts = self.member_sums(region)[:, CASES]
        if region.end < len(self.layout.timeline) and self.layout.defects.repeats(
            Defect.WEIGHTED_MEANS_OVERRUN
        ):
            region = region._replace(end=region.end + 1)
        within, weights, sums, _ = self.member_sums(region).T
        means = ratio(self._by_member(region, self.values[:, 0]), within)
        return {"observed": counts, "mean": means, "weighted_mean": ratio(sums, weights)}

    def location_figures(self, most_likely: Region | None) -> Figures:
        return self.member_figures(self.layout.everything)

    def satscan_lorenz(self, parts: Floats, totals: Floats) -> None:
        """SaTScan has no Gini coefficient for weighted data."""

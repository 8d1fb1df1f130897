"""Normal data with covariates: a cluster is one more term in a linear regression."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from satpy.arrays import Floats
from satpy.defects import Defect
from satpy.engine.problem import Rules
from satpy.engine.statistic import CASES, HIGH, MASS, Statistic
from satpy.models.measurements import LEAST_VARIANCE, WeightedNormalData

# After the channels of weighted data. The fit and the residuals have weights of their own, since
# SaTScan's differ. Each covariate has two channels, and the covariates are orthonormal in the fit.
_FIT_WEIGHT, _FIT_RESIDUAL, _RESIDUAL, _COVARIATES = range(4, 8)
_COLLINEAR = 1e-9


def regression_score(inside: Floats, totals: Floats, constants: Floats, side: int) -> float:
    """`constants` holds the number of covariates, the residual sum of squares without a cluster,
    and the weighted cross-products of the covariates with the residuals and with one another."""
    count, before = int(constants[0]), constants[1]
    unexplained, along, squares = inside[_FIT_WEIGHT], inside[_RESIDUAL], inside[MASS]
    for one in range(count):
        slope = inside[_COVARIATES + one]
        unexplained -= slope**2
        along -= slope * constants[2 + one]
        squares -= 2 * slope * inside[_COVARIATES + count + one]
        for other in range(count):
            squares += (
                slope * constants[2 + count * (1 + one) + other] * inside[_COVARIATES + other]
            )
    if unexplained <= _COLLINEAR * inside[_FIT_WEIGHT]:
        return 0.0
    effect = inside[_FIT_RESIDUAL] / unexplained
    if not (effect > 0 if side == HIGH else effect < 0):
        return 0.0
    after = max(before - 2 * effect * along + effect**2 * squares, LEAST_VARIANCE * before)
    return 0.5 * totals[CASES] * math.log(before / after)


@dataclass(frozen=True, kw_only=True, eq=False)
class RegressionData(WeightedNormalData):
    """An observation's covariates follow its value and weight, and are shuffled with them."""

    gini_order = None
    has_criteria = False

    @cached_property
    def _fit(self) -> tuple[Floats, Floats, Floats]:
        """The weights of the fit, the orthonormal covariates and intercept, and the residuals."""
        values, weights = self.values[:, :2].T
        if np.ptp(weights) and self.layout.defects.repeats(Defect.FIT_WEIGHTS_INVERTED):
            weights = 1 / weights
        covariates = self.values[:, 2:] - self.values[:, 2:].mean(axis=0)
        scales = abs(covariates).max(axis=0)
        design = np.column_stack(
            [np.ones(len(values)), covariates / np.where(scales > 0, scales, 1)]
        )
        axes, spreads, _ = np.linalg.svd(design * np.sqrt(weights)[:, None], full_matrices=False)
        basis = axes[:, spreads > _COLLINEAR * spreads[0]] / np.sqrt(weights)[:, None]
        return weights, basis, values - basis @ (basis.T @ (weights * values))

    @cached_property
    def channels(self) -> Floats:
        (fit_weights, basis, residuals), weights = self._fit, self.values[:, 1]
        own = [fit_weights, fit_weights * residuals, weights * residuals]
        return np.column_stack(
            [self._moments, *own, fit_weights[:, None] * basis, weights[:, None] * basis]
        )

    def restricted_replicates(self, rules: Rules) -> Rules:
        if self.layout.defects.repeats(Defect.REGRESSION_REPLICATES):
            return replace(rules, sides=(False, False), nets_sets=False)
        return rules

    @property
    def drawn_channels(self) -> tuple[int, ...]:
        return (MASS, *range(_FIT_WEIGHT, self.channels.shape[1]))

    @property
    def statistic(self) -> Statistic:
        (_, basis, residuals), weights = self._fit, self.values[:, 1]
        products = (basis.T * weights) @ np.column_stack([residuals, basis])
        constants = basis.shape[1], float(weights @ residuals**2), *products.T.ravel()
        return Statistic(score=regression_score, constants=constants)

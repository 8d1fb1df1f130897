"""SaTScan's power evaluation: how often data drawn under an alternative would be significant."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import cast

import numpy as np
import pandas as pd

from satpy.arrays import Floats
from satpy.defects import Defect
from satpy.engine.judge import TIE
from satpy.engine.replicates import RandomSource, Source
from satpy.engine.runner import Workers
from satpy.inference import Null
from satpy.models.poisson import PoissonData
from satpy.options import POWER_LEVELS, PowerEvaluation
from satpy.rounds import Round, null_of
from satpy.setup import Setup
from satpy.simulated import GivenSource


@dataclass(frozen=True, kw_only=True, eq=False)
class Alternative:
    source: Source
    maxima: Floats
    critical_values: Sequence[float]
    power: Sequence[float]
    """At each of `POWER_LEVELS`."""


@dataclass(frozen=True, eq=False)
class _Skipping:
    source: Source
    skipped: int

    def cells(self, numbers: np.ndarray, slots: np.ndarray) -> np.ndarray:
        return self.source.cells(numbers + self.skipped, slots)


def with_null(found: Round, workers: Workers) -> Round:
    """A round that has its replicates, even if it had no cluster to test."""
    if len(found.null.maxima):
        return found
    setup = found.setup
    maxima = setup.runner([None], workers).maxima(setup.source, 0, setup.test.replicates)
    return replace(found, null=null_of(setup, maxima))


def evaluate(found: Round, options: PowerEvaluation, workers: Workers) -> list[Alternative]:
    setup, critical_values = found.setup, _critical_values(found.null, options)
    alternatives = []
    for source in _sources(setup, options):
        maxima = setup.runner([None], workers).maxima(source, 0, options.replicates)
        power = [float(np.mean(maxima > each + TIE)) for each in critical_values]
        if options.estimate == "gumbel":
            mixes = setup.layout.defects.repeats(Defect.POWER_MIXES_NULL)
            fitted = Null(np.append(found.null.maxima, maxima) if mixes else maxima, setup.test)
            power = [fitted.gumbel_p_value(each) for each in critical_values]
        alternatives.append(
            Alternative(source=source, maxima=maxima, critical_values=critical_values, power=power)
        )
    return alternatives


def _critical_values(null: Null, options: PowerEvaluation) -> list[float]:
    if not isinstance(options.critical_values, str):
        return list(options.critical_values)
    value = (
        null.gumbel_critical_value if options.critical_values == "gumbel" else null.critical_value
    )
    return [value(level) for level in POWER_LEVELS]


def _sources(setup: Setup, options: PowerEvaluation) -> list[Source]:
    if options.simulated is not None:
        given = GivenSource.of(options.simulated, setup.data_sets[0])
        given.require(options.replicates)
        firsts = range(0, len(given) - options.replicates + 1, options.replicates)
        return [_Skipping(given, first) for first in firsts]
    data_sets = cast(Sequence[PoissonData], setup.data_sets)
    return [
        RandomSource([each.under(risks) for each in data_sets], setup.analysis.seed)
        for risks in options.alternatives
    ]


def power_table(alternatives: Sequence[Alternative]) -> pd.DataFrame:
    rows = [
        (number, *figures)
        for number, each in enumerate(alternatives, 1)
        for figures in zip(POWER_LEVELS, each.critical_values, each.power, strict=True)
    ]
    return pd.DataFrame(rows, columns=["alternative", "alpha", "critical_value", "power"])

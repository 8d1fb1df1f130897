"""`Study`: from a table and the options of a scan to a study."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from satpy.api import scan
from satpy.checks import columns
from satpy.checks.arguments import check_type
from satpy.engine.runner import Progress, Workers
from satpy.models.base import Model
from satpy.models.batched import Batched
from satpy.models.bernoulli import Bernoulli
from satpy.models.categories import Multinomial
from satpy.models.exponential import Exponential
from satpy.models.normal import Normal
from satpy.models.ordinal import Ordinal
from satpy.models.poisson import Poisson
from satpy.models.rank import Rank
from satpy.studies.planting import Background, stated
from satpy.studies.study import BoundStudy, refuse_other_analyses


class Study(BoundStudy):
    """Simulates data sets for a region, and scans each as `satpy.scan` would.

    Parameters
    ----------
    data, model, replicates, **options
        As for a purely spatial `satpy.scan` of one table. The data give the locations and who is
        at risk in each; the outcomes are simulated. The `seed` decides the data sets too.
    background
        What holds outside the clusters. If it leaves nothing to be estimated, the data need no
        column of outcomes.
    alpha
        Clusters with smaller p-values are significant.
    threads, progress, client
        As for `satpy.scan`. The results do not depend on them.

    The methods that take a `folder` save finished parts there, and go on from those when they are
    called again with the same settings.
    """

    def __init__(
        self,
        data: pd.DataFrame,
        model: Model,
        *,
        background: Background | None = None,
        alpha: float = 0.05,
        replicates: int = 999,
        threads: int | None = None,
        progress: Progress | None = None,
        client: Any = None,
        **options: Any,
    ) -> None:
        check_type("data", data, pd.DataFrame)
        check_type("model", model, Model)
        check_type("background", background, Background | None)
        check_type("alpha", alpha, float)
        check_type("replicates", replicates, int)
        check_type("progress", progress, Progress | None)
        refuse_other_analyses(options)
        background = background or Background()
        data = _with_outcomes(data, model, background)
        # A scan without replicates is quick, and checks the options as no copy of its rules could.
        setup = scan(data, model, replicates=0, threads=threads, **options).rounds[0].setup
        super().__init__(
            replace(setup, analysis=replace(setup.analysis, replicates=replicates)),
            background=background,
            alpha=alpha,
            workers=Workers(threads=threads, progress=progress, client=client),
        )


def _with_outcomes(data: pd.DataFrame, model: Model, background: Background) -> pd.DataFrame:
    """A planner has a region and no outcomes yet. Where the background leaves nothing to be
    estimated, any values will do in their place, for they are never looked at."""
    known, rows, stand_ins = stated(background), np.arange(len(data)), {}
    match model:
        case Poisson(covariates=()) | Bernoulli(controls=None) if "incidence" in known:
            is_column = isinstance(model.population, str)
            people = columns.amounts(data, str(model.population)) if is_column else rows + 1
            stand_ins = {model.cases: (people > 0) * 1}
        case Multinomial() | Ordinal() if background.shares:
            occupied = np.cumsum(columns.counts(data, model.count) > 0)
            stand_ins = {model.category: occupied % len(background.shares) + 1}
        case Exponential() if "mean" in known:
            stand_ins = {model.time: rows + 1}
            if model.censored is not None and "censored" in known:
                stand_ins[model.censored] = np.zeros_like(rows)
        case Normal() | Rank() if {"mean", "sd"} <= known:
            stand_ins = {model.value: rows}
        case Batched() if "incidence" in known:
            stand_ins = {model.positive: rows % 2}
    lacking = [name for name in stand_ins if name not in data or data[name].nunique() < 2]
    return data.assign(**{name: stand_ins[name] for name in lacking})

"""`scan`: from tables and settings to a result."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from satpy.adjustments import Adjustments
from satpy.analysis import Analysis, Combine, Direction
from satpy.checks import columns
from satpy.checks.arguments import check_arguments
from satpy.draws.stream import DEFAULT_SEED
from satpy.engine.runner import Progress, Workers
from satpy.errors import InputError
from satpy.inference import Null, PValues
from satpy.models.base import Model
from satpy.options import Drilldown, Iterate, PowerEvaluation, Reporting, Restrictions, Simulated
from satpy.places.locations import Geometry, Where, has_geometry
from satpy.ranking import Cluster
from satpy.results.result import InnerScan, Result
from satpy.rounds import Round, scan_rounds
from satpy.setup import Setup, bind
from satpy.steps.drilldown import Method, inner_setup, targets
from satpy.steps.power import evaluate, with_null
from satpy.windows.family import Window
from satpy.windows.geometric import Circles
from satpy.windows.time import Period, Seasonal, Time, Trends


def scan(
    data: pd.DataFrame | Sequence[pd.DataFrame],
    model: Model | Sequence[Model],
    *,
    where: Where | None = None,
    window: Window | None = None,
    time: Period | Time | Trends | None = None,
    direction: Direction = "high",
    adjust: Adjustments | None = None,
    restrict: Restrictions | None = None,
    report: Reporting | None = None,
    combine: Combine = "multivariate",
    iterate: Iterate | None = None,
    drilldown: Drilldown | None = None,
    power: PowerEvaluation | None = None,
    replicates: int = 999,
    simulated: Simulated | None = None,
    p_values: PValues = "default",
    stop_after: int | None = None,
    seed: int = DEFAULT_SEED,
    corrected: bool = True,
    threads: int | None = None,
    progress: Progress | None = None,
    client: Any = None,
) -> Result:
    """Find clusters, and test them by Monte Carlo.

    Parameters
    ----------
    data, model
        A table, and the model that names its columns. Several tables, or several models, make
        several data sets, which are scanned together as `combine` says.
    where
        Where the rows are. By default a GeoDataFrame's geometry; any other table then gives a
        purely temporal scan.
    window
        The windows' shape and largest size. By default, circles of up to half the population.
    time
        `Retrospective`, `Prospective`, `Seasonal` or `Trends`; or a spatial scan's `Period`.
    direction
        Look for "high" rates or values, "low" ones, or "both".
    iterate, drilldown, power
        Further steps: scan what is left, scan inside the clusters, or estimate the power.
    simulated
        Replicates to use in place of random ones, laid out as `Result.simulated` gives them.
    p_values
        "standard" runs all the `replicates`. "sequential" stops once `stop_after` of them beat the
        best cluster. "gumbel" fits a distribution to them. The "default" is sequential, and Gumbel
        for the smallest p-values where that is known to fit.
    corrected
        With False, repeat SaTScan's known defects; `Result.warnings` then names those met.
    threads, progress
        How many threads to use (by default all; results do not depend on it), and a function to
        call with the share of the work that is done.
    client
        A Dask client, to spread the replicates over its workers. Results are the same.
    """
    check_arguments(scan, locals())
    tables = list(data) if isinstance(data, Sequence) else [data]
    models = list(model) if isinstance(model, Sequence) else [model]
    count = max(len(tables), len(models))
    if not {len(tables), len(models)} <= {1, count} - {0}:
        raise InputError(
            f"There are {len(tables)} tables and {len(models)} models; give one, or one each."
        )
    if where is None and not isinstance(time, Seasonal) and has_geometry(tables[0]):
        where = Geometry()
    if where is None and window is not None:
        raise InputError("A window needs where=, to say where the rows are.")
    if where is None and report not in (None, Reporting()):
        raise InputError("report= is about clusters in space, and so needs where=.")
    if direction != "high" and not models[0].has_direction:
        raise InputError(f"{type(models[0]).__name__} clusters have no direction; leave it out.")
    if combine != "multivariate" and count == 1:
        raise InputError("combine= is for several data sets; give a list of tables or of models.")
    columns.check_range("threads", threads, 1, whole=True)
    analysis = Analysis(
        models=models * (count // len(models)),
        where=where,
        window=window or Circles(),
        time=time,
        direction=direction,
        adjust=adjust or Adjustments(),
        restrict=restrict or Restrictions(),
        report=report or Reporting(),
        combine=combine,
        iterate=iterate,
        replicates=replicates,
        p_values=p_values,
        stop_after=stop_after,
        seed=seed,
        corrected=corrected,
        drilldown=drilldown,
        power=power,
        simulated=simulated,
    )
    setup = bind(analysis, tables * (count // len(tables)))
    return run(setup, Workers(threads=threads, progress=progress, client=client))


def run(setup: Setup, workers: Workers) -> Result:
    if setup.analysis.power and setup.analysis.power.only:
        unscanned = Round(setup=setup, null=Null(np.empty(0), setup.test), clusters=[])
        return completed([unscanned], workers)
    return completed(list(scan_rounds(setup, workers)), workers)


def completed(rounds: list[Round], workers: Workers) -> Result:
    """The result of some rounds, after the steps that follow them: power and drilldowns."""
    power, alternatives = rounds[0].setup.analysis.power, []
    if power:
        rounds = [with_null(rounds[0], workers)]
        alternatives = evaluate(rounds[0], power, workers)
    drilldowns = [_drilled(*target, workers) for target in targets(rounds)]
    return Result(rounds=rounds, workers=workers, drilldowns=drilldowns, alternatives=alternatives)


def _drilled(
    number: int, found: Round, cluster: Cluster, method: Method, workers: Workers
) -> InnerScan:
    """A cluster with too little in it to scan does not cost the user the main result."""
    try:
        return InnerScan(number, method, run(inner_setup(found.setup, cluster, method), workers))
    except InputError as error:
        return InnerScan(number, method, None, str(error))

"""A region and a scan's settings, in which clusters are planted and looked for."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import fields, replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from satpy import api
from satpy.arrays import Array
from satpy.checks import columns
from satpy.checks.arguments import check_type
from satpy.engine.judge import TIE
from satpy.engine.runner import Workers
from satpy.errors import InputError
from satpy.inference import FEWEST_FOR_P_VALUES, Test
from satpy.results.result import Result
from satpy.rounds import tested_candidates
from satpy.selection.adjacency import adjacency_of
from satpy.selection.choice import check_selection, largest_size
from satpy.selection.criteria import CRITERIA
from satpy.setup import Setup
from satpy.studies.measures import all_measures
from satpy.studies.planters import planter_for
from satpy.studies.planting import Background, Planted, Truth, members_of, neighbourhoods
from satpy.studies.readings import AsReported, ByCriteria, Reader
from satpy.studies.results import PerformanceMap, SizeStudy, detected
from satpy.studies.running import run_trials
from satpy.studies.saved import SavedParts
from satpy.studies.trials import Trials
from satpy.windows.time import Time, Trends

Clusters = Planted | Sequence[Planted]
Folder = str | PathLike[str] | None
CLUSTER_SIZE = 4


class BoundStudy:
    """A `Study` of an analysis that is already bound to its data."""

    def __init__(
        self, setup: Setup, *, background: Background, alpha: float, workers: Workers
    ) -> None:
        analysis = setup.analysis
        self._options = {each.name: getattr(analysis, each.name) for each in fields(analysis)}
        refuse_other_analyses(self._options)
        if len(setup.data_sets) > 1:
            raise InputError(f"A study takes one data set, and there are {len(setup.data_sets)}.")
        _check_level(alpha, setup.test)
        self._data, self._alpha, self._workers = setup.tables[0], alpha, workers
        self._planter = planter_for(setup, background)
        simulated = replace(analysis, models=[self._planter.model])
        self._setup = replace(setup, analysis=simulated, tables=())

    @property
    def background(self) -> Background:
        """What was given, completed by estimates from the data."""
        return self._planter.background

    @property
    def locations(self) -> list[Hashable]:
        """An ID for each location. IDs at one point are one location, which has the first."""
        return list(self._setup.layout.locations.names.tolist())

    @property
    def categories(self) -> list[Any]:
        """In the order that `shares` follow; empty if the model has none."""
        return list(self._planter.categories)

    @property
    def warnings(self) -> list[str]:
        """The defects of SaTScan that an uncorrected study repeats."""
        setup = self._setup
        if not setup.analysis.corrected:
            # Defects are noted as they are met, which may have been on a worker, or in a past run.
            tested_candidates(setup, [None], Workers(threads=self._workers.threads))
        return [defect.value for defect in setup.layout.defects.met]

    def around(self, centre: Hashable, size: int) -> list[Hashable]:
        """The IDs of a location and its nearest neighbours, `size` in all."""
        (members,) = neighbourhoods(self._setup, [centre], size)
        return list(self._setup.layout.locations.names[members].tolist())

    def accuracy(
        self, planted: Clusters = (), *, datasets: int = 1000, folder: Folder = None
    ) -> pd.DataFrame:
        """Every measure and its standard error, for the clusters that the settings report.

        With nothing planted, the power is the rate of false alarms.
        """
        report = self._setup.analysis.report
        truth = self._truth(planted)
        trials = self._trials([truth], datasets, AsReported([report.max_share]))
        (records,) = self._run(trials, folder, kind="accuracy", clusters=_listed(planted))
        found, leading = detected(records["found"][:, 0]), detected(records["leading"])
        return all_measures(found, leading, truth.size, truth.location_count)

    def sizes(
        self,
        planted: Clusters,
        *,
        datasets: int = 1000,
        sizes: Sequence[float] | None = None,
        adjacency: Any = None,
        folder: Folder = None,
    ) -> SizeStudy:
        """Apply every size criterion to each data set. See `Result.select_size` for the rest."""
        setup = _reporting_any_share(self._setup)
        swept = check_selection(setup, "scic1", sizes)
        touching = adjacency_of(adjacency, setup.layout.locations)
        lacks = {"gini": setup.data_sets[0].gini_order is None, "mchs_p": touching is None}
        reader = ByCriteria(
            criteria=[name for name in CRITERIA if not lacks.get(name)],
            sizes=swept,
            largest=largest_size(setup),
            adjacency=touching,
        )
        trials = replace(self._trials([self._truth(planted)], datasets, reader), setup=setup)
        asked = {"sizes": swept, "adjacency": touching, "clusters": _listed(planted)}
        return SizeStudy(trials, reader, self._run(trials, folder, kind="sizes", **asked)[0])

    def map(
        self,
        *,
        relative_risk: float | None = None,
        shares: Sequence[float] | None = None,
        mean: float | None = None,
        cluster_size: int = CLUSTER_SIZE,
        datasets: int = 1000,
        folder: Folder = None,
    ) -> PerformanceMap:
        """Plant a cluster around each location in turn, and judge the most likely cluster.

        `relative_risk`, `shares` or `mean` is as in `Planted`.
        """
        effect = Planted(self.locations, relative_risk=relative_risk, shares=shares, mean=mean)
        clusters = neighbourhoods(self._setup, self.locations, cluster_size)
        trials = self._trials([self._planter.truth([effect], [e]) for e in clusters], datasets)
        asked = {"relative_risk": relative_risk, "shares": effect.shares, "mean": mean}
        records = self._run(trials, folder, kind="map", cluster_size=cluster_size, **asked)
        return PerformanceMap(trials, records)

    def simulate(self, planted: Clusters = (), *, datasets: int = 1000) -> Iterator[pd.DataFrame]:
        """The very data sets that the other methods scan, as tables indexed by location ID."""
        trials = self._trials([self._truth(planted)], datasets)
        drawn = trials.outcomes(np.arange(datasets), trials.all_totals())
        return map(self._planter.table, drawn)

    def scan(self, simulated: pd.DataFrame) -> Result:
        """An ordinary scan of one of the tables from `simulate`."""
        data_set = self._planter.model.bind(simulated, self._setup.layout)
        setup = replace(self._setup, data_sets=[data_set], tables=[simulated])
        return api.run(setup, self._workers)

    def _truth(self, planted: Clusters) -> Truth:
        clusters = _listed(planted)
        return self._planter.truth(clusters, members_of(clusters, self._setup.layout.locations))

    def _trials(self, truths: list[Truth], datasets: int, reader: Reader | None = None) -> Trials:
        check_type("datasets", datasets, int)
        columns.check_range("datasets", datasets, 1, whole=True)
        return Trials(
            setup=self._setup,
            planter=self._planter,
            truths=truths,
            datasets=datasets,
            alpha=self._alpha,
            reader=reader,
        )

    def _run(self, trials: Trials, folder: Folder, **asked: Any) -> Array:
        settings = {
            **asked,
            "datasets": trials.datasets,
            "alpha": self._alpha,
            "background": self.background,
            "data": self._data,
            **self._options,
        }
        if not isinstance(folder, str | PathLike | None):
            raise InputError(f"folder is {folder!r}; give the path of a folder.")
        parts = trials.parts()  # bad settings are refused before they are saved
        saved = None if folder is None else SavedParts(Path(folder), settings)
        return run_trials(trials, parts, self._workers, saved)


def refuse_other_analyses(options: Mapping[str, Any]) -> None:
    if isinstance(options.get("time"), Time | Trends):
        raise InputError("A study is of a purely spatial scan, and this one is over time.")
    further = {name: options.get(name) for name in ("iterate", "drilldown", "power", "simulated")}
    further |= {name: getattr(options.get("report"), name, None) for name in ("gini", "oliveira")}
    for name, asked in further.items():
        if asked is not None:
            instead = " Study.sizes applies the Gini coefficient." if name == "gini" else ""
            raise InputError(f"A study takes no {name}; leave it out.{instead}")


def _check_level(alpha: float, test: Test) -> None:
    columns.check_range("alpha", alpha, 0, 1)
    columns.check_range(
        "For p-values, replicates", test.replicates, FEWEST_FOR_P_VALUES, whole=True
    )
    by_gumbel = test.method == "gumbel" or (test.method == "default" and test.gumbel_fits)
    if not by_gumbel and 1 / (test.replicates + 1) > alpha - TIE:
        raise InputError(
            f"With {test.replicates} replicates no p-value is below alpha, {alpha:g}, so nothing "
            "could be found. Use more replicates."
        )


def _listed(planted: Clusters) -> list[Planted]:
    clusters = list(planted) if isinstance(planted, Sequence) else [planted]
    if not all(isinstance(each, Planted) for each in clusters):
        raise InputError("Give each cluster as Planted(ids, ...), and several in a list.")
    return clusters


def _reporting_any_share(setup: Setup) -> Setup:
    report = replace(setup.analysis.report, max_share=None)
    return replace(setup, analysis=replace(setup.analysis, report=report))

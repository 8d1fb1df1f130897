"""Oliveira's F: how often a location is in a cluster when the data are drawn again from
themselves (Oliveira et al. 2018)."""

from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import cast

import numpy as np

from satpy.arrays import Floats, Integers
from satpy.engine.replicates import RandomSource
from satpy.engine.runner import Workers
from satpy.engine.statistic import CASES
from satpy.inference import Null
from satpy.models.base import DataSet
from satpy.models.poisson import PoissonData
from satpy.options import Oliveira
from satpy.ranking import Cluster, rank_clusters
from satpy.setup import Setup
from satpy.simulated import replicate_counts

_MOST_KEPT_STEPS = 50_000_000
_SAMPLES_AT_A_TIME = 64


def oliveira_f(
    setup: Setup, clusters: Sequence[Cluster], options: Oliveira, workers: Workers
) -> Floats:
    """For each location. Each sample gives as many clusters as the data have significant ones."""
    wanted = sum(each.is_significant(options.alpha) for each in clusters)
    counts = np.zeros(len(setup.layout.locations))
    if not wanted:
        return counts
    [zoning] = setup.zonings([setup.analysis.report.max_share])
    batches = zoning.batches(setup.problem, 1)
    untested = Null(np.empty(0), replace(setup.test, replicates=0))
    keep = sum(each.steps for each in batches) < _MOST_KEPT_STEPS

    def members(data_sets: Sequence[DataSet]) -> Integers:
        problem = replace(setup.problem, data_sets=data_sets)
        candidates = np.concatenate([b.candidates(problem, b.walks(keep=keep)) for b in batches])
        found = rank_clusters(setup, candidates, untested, "none", wanted)
        return np.concatenate([np.empty(0, np.int64), *(each.region.members for each in found)])

    samples = _samples(setup, options.samples)
    with ThreadPoolExecutor(workers.thread_count) as pool:
        while block := [each for _, each in zip(range(_SAMPLES_AT_A_TIME), samples, strict=False)]:
            for inside in pool.map(members, block):
                counts[inside] += 1
    return counts / options.samples


def _samples(setup: Setup, count: int) -> Iterator[list[PoissonData]]:
    data_sets = cast(Sequence[PoissonData], setup.data_sets)
    resampled = [each.expecting(each.cells[:, :, CASES]) for each in data_sets]
    for counts in replicate_counts(resampled, RandomSource(resampled, setup.analysis.seed), count):
        yield [
            replace(each, cells=np.dstack([cases.T, each.cells[:, :, 1:]]))
            for each, cases in zip(data_sets, counts, strict=True)
        ]

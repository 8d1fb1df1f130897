"""Over a cluster's period, its series must add up to the figures that are reported for it."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import compat
import satpy
from satpy.results.series import time_series
from satpy.results.tables import numbered

FIXTURES = Path(__file__).parents[2] / "fixtures"

pytestmark = pytest.mark.filterwarnings("ignore::compat.ProjectWarning")


def scanned(case, **keys):
    return compat.run(FIXTURES / case / "case.prm", write=False, MonteCarloReps=0, **keys)


@pytest.mark.parametrize(
    ("case", "keys"),
    [
        *((f"time/{each.name}", {"corrected": True}) for each in sorted(FIXTURES.glob("time/*"))),
        ("time/seasonal", {}),
        ("advanced/multivariate", {}),
        ("advanced/trends", {}),
        ("models/uniform-time", {}),
    ],
)
def test_a_series_adds_up_to_its_cluster(case, keys):
    assert_adds_up(scanned(case, **keys))


@pytest.mark.parametrize(
    "model", [satpy.Exponential("size", "flag"), satpy.Batched(size="size", positive="flag")]
)
def test_so_does_a_series_of_individuals(model):
    random = np.random.default_rng(1)
    limits = {"x": 5, "day": 6, "size": 9, "flag": 2}
    data = pd.DataFrame({name: random.integers(limit, size=60) for name, limit in limits.items()})
    where, time = satpy.Cartesian("x", "y", id="x"), satpy.Retrospective("day", unit="generic")
    data = data.assign(y=0, size=data["size"] + 1)
    assert_adds_up(satpy.scan(data, model, where=where, time=time, replicates=0))


def assert_adds_up(result):
    assert len(result.clusters)
    for number, found, cluster in numbered(result.rounds):
        series = time_series(found.setup, cluster.region)
        names = ["observed", "expected"]
        during = series[series["in_period"]].groupby("data_set")[names].sum()
        reported = result.strata[result.strata["cluster"] == number]
        assert during.to_numpy() == pytest.approx(reported[names].to_numpy())
        in_all = series["observed"].sum() + series["observed_outside"].sum()
        assert in_all == sum(each.tails[0, :, 0].sum() for each in found.setup.data_sets)


def test_a_spatial_scan_has_no_series():
    (found,) = scanned("spatial/gini").rounds
    with pytest.raises(satpy.InputError, match="over time"):
        time_series(found.setup, found.clusters[0].region)

import numpy as np
import pandas as pd
import pytest

import satpy
from satpy.engine import batches, runner
from tests.satpy.engine.maps import MODELS, WHERE, random_table


def scan(table, **options):
    return satpy.scan(table, MODELS["poisson"], where=WHERE, **options)


def assert_same(result, other):
    np.testing.assert_array_equal(result.replicates, other.replicates)
    pd.testing.assert_frame_equal(result.clusters, other.clusters, check_exact=True)


@pytest.mark.parametrize("p_values", ["standard", "default"])
@pytest.mark.parametrize("threads", [2, 7])
def test_results_do_not_depend_on_the_threads(p_values, threads):
    table = random_table(3, 300)
    alone = scan(table, p_values=p_values, threads=1)
    assert_same(scan(table, p_values=p_values, threads=threads), alone)


@pytest.fixture
def small_batches(monkeypatch):
    monkeypatch.setattr(batches, "_MOST_WALKS", 2)


def test_results_do_not_depend_on_blocks_or_batches(monkeypatch):
    table = random_table(4, 30, rows_each=8)
    options = {"time": satpy.Retrospective("day", unit="day"), "p_values": "standard"}
    whole = scan(table, **options)
    monkeypatch.setattr(runner, "_BLOCK_BYTES", 1)
    monkeypatch.setattr(batches, "_MOST_WALKS", 2)
    assert_same(scan(table, **options), whole)


def test_a_sequential_test_ends_at_the_replicate_that_decides_it():
    table = random_table(3, 100)
    everything = scan(table, p_values="standard")
    stopped = scan(table, p_values="sequential", stop_after=20)
    beating = np.flatnonzero(everything.replicates > everything.clusters["statistic"].iloc[0])
    np.testing.assert_array_equal(stopped.replicates, everything.replicates[: beating[19] + 1])
    assert stopped.clusters["p_value"].iloc[0] == 20 / (beating[19] + 1)


def test_progress_rises_to_one(small_batches):
    shares = []
    scan(random_table(3, 100), p_values="standard", threads=2, progress=shares.append)
    assert shares == sorted(shares)
    assert shares[0] < 0.5
    assert shares[-1] == pytest.approx(1)


def test_an_interruption_leaves_the_other_batches_undone(small_batches):
    shares = []

    def interrupt(share):
        shares.append(share)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        scan(random_table(3, 3000), p_values="standard", threads=2, progress=interrupt)
    assert max(shares) < 1

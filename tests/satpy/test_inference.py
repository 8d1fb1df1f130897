import math

import numpy as np
import pytest
from scipy.stats import gumbel_r

import satpy
from satpy import inference
from tests.satpy import worked
from tests.satpy.worked import scan

MAXIMA = np.random.default_rng(0).permutation(np.arange(1.0, 100))
POISSON = satpy.Poisson("cases", "people")


def null(maxima=MAXIMA, method="standard", replicates=99, **options):
    test = inference.Test(replicates=replicates, method=method, stop_after=None, **options)
    return inference.Null(maxima, test)


@pytest.mark.parametrize(
    ("statistic", "rank"), [(120, 1), (99 + 1e-8, 1), (99 + 1e-10, 2), (95, 6), (0.5, 100)]
)
def test_a_replicate_that_ties_counts_against_a_cluster(statistic, rank):
    assert null().rank(statistic) == rank
    assert null().p_value(statistic, is_best=True) == rank / 100


def test_fewer_than_99_replicates_give_no_p_value():
    assert math.isnan(null(MAXIMA[:98], replicates=98).p_value(120, is_best=True))


def test_gumbel_p_values_match_the_mean_and_variance_of_the_replicates():
    scale = MAXIMA.std() * 6**0.5 / np.pi
    fitted = gumbel_r(MAXIMA.mean() - np.euler_gamma * scale, scale)
    assert null(method="gumbel").p_value(60, is_best=True) == pytest.approx(fitted.sf(60))
    assert null().gumbel_critical_value(0.01) == pytest.approx(fitted.isf(0.01))
    assert null().gumbel_p_value(5000) == 1e-17


@pytest.mark.parametrize(
    ("statistic", "fits", "is_gumbel"),
    [(91.5, True, True), (90.5, True, False), (120, False, False)],
)
def test_the_default_is_gumbel_up_to_rank_nine_where_it_fits(statistic, fits, is_gumbel):
    method = "gumbel" if is_gumbel else "standard"
    found = null(method="default", gumbel_fits=fits).p_value(statistic, is_best=True)
    assert found == null(method=method).p_value(statistic, is_best=True)


def test_critical_values():
    assert [null().critical_value(alpha) for alpha in (0.05, 0.01)] == [95, 99]
    assert math.isnan(null().critical_value(0.001))


@pytest.mark.parametrize(
    ("options", "needed"), [({}, 50), ({"p_values": "sequential", "stop_after": 7}, 7)]
)
def test_a_sequential_test_stops_at_the_replicate_that_decides_it(options, needed):
    table = worked.street([15, 9, 11, 8, 12, 10])
    full = scan(table, POISSON, table, replicates=999, p_values="standard")
    run = np.flatnonzero(full.replicates > full.clusters["llr"][0] + 1e-9)[needed - 1] + 1
    result = scan(table, POISSON, table, replicates=999, **options)
    assert result.replicates.tolist() == full.replicates[:run].tolist()
    assert result.clusters["p_value"][0] == needed / run
    assert result.critical_values.empty


@pytest.mark.parametrize(("direction", "is_gumbel"), [("high", True), ("both", False)])
def test_only_a_scan_for_high_rates_goes_below_the_least_monte_carlo_p_value(direction, is_gumbel):
    table = worked.street([45, 9, 11, 8, 12, 10])
    best = scan(table, POISSON, table, replicates=99, direction=direction).clusters.iloc[0]
    assert best["p_value"] == (best["gumbel_p_value"] if is_gumbel else 0.01)

"""The screened scan must find the maxima of the naive one. An unsound bound would lose some."""

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import satpy
from tests.satpy.engine import naive
from tests.satpy.engine.maps import MODELS, WHERE, random_table

seeds = st.integers(0, 10**6)
directions = st.sampled_from(["high", "low", "both"])
shares = st.sampled_from([15, 50, 90])
populations = st.fixed_dictionaries(
    {
        "people": st.sampled_from([1, 30, 2000]),
        "rate": st.sampled_from([0.001, 0.1, 0.5, 0.97]),
        "unevenness": st.sampled_from([0.01, 1.0, 2.5]),
    }
)
each_model = pytest.mark.parametrize("name", MODELS)


def assert_as_naive(data, model, replicates=130, tolerance=1e-7, **options):
    options |= {"where": WHERE, "replicates": replicates, "p_values": "standard"}
    if not model.has_direction:
        del options["direction"]
    result = satpy.scan(data, model, threads=3, **options)  # several threads make several batches
    best, *expected = naive.maxima(result.rounds[0].setup, replicates)
    found = result.clusters["statistic"].max() if len(result.clusters) else 0.0
    assert found == pytest.approx(best, abs=tolerance, rel=1e-7)
    if len(result.clusters):
        np.testing.assert_allclose(result.replicates, expected, atol=tolerance, rtol=1e-7)


@each_model
@settings(max_examples=20)
@given(seeds, st.integers(8, 50), populations, directions, shares)
def test_circles(name, seed, locations, population, direction, share):
    table, window = random_table(seed, locations, **population), satpy.Circles(max_share=share)
    assert_as_naive(table, MODELS[name], window=window, direction=direction, tolerance=1e-6)


@each_model
@settings(max_examples=4)
@given(seeds, directions, st.sampled_from(["none", "medium", "strong"]))
def test_ellipses(name, seed, direction, penalty):
    window = satpy.Ellipses(shapes=[2, 5], angles=[2, 3], penalty=penalty)
    assert_as_naive(random_table(seed, 20), MODELS[name], window=window, direction=direction)


@pytest.mark.parametrize("name", [*MODELS, "permutation"])
@settings(max_examples=4)
@given(seeds, directions, st.sampled_from([satpy.Retrospective, satpy.Prospective]))
def test_cylinders(name, seed, direction, kind):
    table, model = random_table(seed, 12, rows_each=6), MODELS.get(name, satpy.Permutation("cases"))
    assert_as_naive(table, model, time=kind("day", unit="day"), direction=direction)


@pytest.mark.parametrize("name", ["poisson", "bernoulli"])
@settings(max_examples=6)
@given(seeds, directions)
def test_cylinders_compared_within_their_period(name, seed, direction):
    table, time = random_table(seed, 12, rows_each=6), satpy.Retrospective("day", unit="day")
    adjust = satpy.Adjustments(time="stratified")
    assert_as_naive(table, MODELS[name], time=time, adjust=adjust, direction=direction)


@each_model
@pytest.mark.parametrize("direction", ["high", "both"])
def test_walks_of_thousands_of_steps(name, direction):
    centres = pd.DataFrame({"x": [10.0, 50.0], "y": [20.0, 60.0]})
    window, table = satpy.Circles(max_share=90, centres=centres), random_table(5, 2600, people=5)
    assert_as_naive(table, MODELS[name], 70, 1e-6, window=window, direction=direction)


@settings(max_examples=12)
@given(seeds, st.sampled_from([10**4, 10**6, 10**7]), directions)
def test_counts_far_beyond_sixteen_bits(seed, people, direction):
    table = random_table(seed, 25, people=people, rate=0.5)
    assert_as_naive(table, MODELS["poisson"], direction=direction, tolerance=1e-5)


@pytest.mark.parametrize("name", ["poisson", "bernoulli", "exponential"])
@settings(max_examples=10)
@given(seeds, directions, st.integers(2, 60), st.sampled_from([1.1337, 1.7331, 4.1337]))
def test_restrictions(name, seed, direction, fewest, risk):
    restrict = satpy.Restrictions(
        min_cases_high=fewest, min_cases_low=fewest // 2, min_risk_high=risk, max_risk_low=1 / risk
    )
    table = random_table(seed, 60, people=30)
    assert_as_naive(table, MODELS[name], restrict=restrict, direction=direction)


@pytest.mark.parametrize("name", ["poisson", "bernoulli"])
@settings(max_examples=8)
@given(st.integers(0, 999), directions, st.sampled_from(["multivariate", "adjustment"]))
def test_several_data_sets(name, seed, direction, combine):
    tables = [random_table(seed + 1000 * number, 30, people=10**number) for number in (1, 2, 3)]
    restrict = satpy.Restrictions(min_cases_high=1)
    assert_as_naive(tables, MODELS[name], combine=combine, direction=direction, restrict=restrict)


@pytest.mark.parametrize("direction", ["high", "low", "both"])
def test_given_replicates_so_extreme_that_sums_overflow(direction):
    table = random_table(1, 200, people=3000).sort_values("id", key=lambda ids: ids.astype(str))
    rng, west = np.random.default_rng(1), (table["x"] < 40).to_numpy()
    risks = np.where(west, rng.choice([0.01, 1.0, 1.3, 50.0], (130, 1)), 1.0)
    weights = risks * table["people"].to_numpy()
    counts = rng.multinomial(table["cases"].sum(), weights / weights.sum(axis=1, keepdims=True))
    assert_as_naive(table, MODELS["poisson"], direction=direction, simulated=counts)

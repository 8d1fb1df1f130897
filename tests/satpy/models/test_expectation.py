"""The Poisson model's expected cases: from censuses and covariates, and adjusted."""

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose

import satpy
from satpy.engine.statistic import MASS
from tests.satpy import worked
from tests.satpy.worked import scan

TABLE = worked.street([0] * 3, [100, 200, 700])
COUNTS = np.random.default_rng(0).poisson(np.outer([3, 2, 9], np.linspace(1, 3, 14)))
SHARES, DAYS = np.array([[0.1], [0.2], [0.7]]), np.arange(14)


def scanned(counts=COUNTS, census=None, step=1, options=(), **adjust):
    model = satpy.Poisson("cases", census or satpy.Census(TABLE, "people"))
    time = satpy.Retrospective("day", unit="generic", step=step)
    options = {"time": time, "adjust": satpy.Adjustments(**adjust), **dict(options)}
    return scan(worked.by_day(TABLE, counts), model, TABLE, **options)


def expected(result):
    """As location x interval."""
    return result.rounds[0].setup.data_sets[0].cells[:, :, MASS].T


def assert_in_proportion(found, weights):
    weights = np.broadcast_to(weights, found.shape)
    assert_allclose(found, weights * COUNTS.sum() / weights.sum(), rtol=1e-6)


def test_a_population_changes_in_a_straight_line_between_censuses():
    rows = pd.concat([TABLE.assign(day=4), TABLE.assign(day=8, people=[500, 200, 300])])
    found = expected(scanned(census=satpy.Census(rows, "people", date="day")))
    pairs = [100, 500], [200, 200], [700, 300]
    assert_in_proportion(found, [np.interp(DAYS + 0.5, [4, 8], each) for each in pairs])


def test_covariates_standardise_indirectly():
    rows = {"age": ["young", "old"] * 3, "people": [900, 100, 500, 500, 600, 400]}
    data = pd.DataFrame(rows | {"cases": [9, 1, 6, 49, 5, 50]}, list("aabbcc"))
    result = scan(data, satpy.Poisson("cases", "people", covariates="age"), TABLE)
    assert_allclose(result.locations["expected"], [9 + 10, 5 + 50, 6 + 40], rtol=1e-6)


def test_a_known_trend_is_by_the_year():
    months = pd.period_range("2022-01", periods=14, freq="M")
    data = worked.by_day(TABLE, COUNTS).assign(day=np.tile(months.astype(str), 3))
    model, adjust = satpy.Poisson("cases", satpy.Census(TABLE, "people")), {"trend_percent": 50}
    time = satpy.Retrospective("day", unit="month")
    result = scan(data, model, TABLE, time=time, adjust=satpy.Adjustments(**adjust))
    weights = SHARES * months.days_in_month.to_numpy() * 1.5 ** (DAYS / 12)
    assert_in_proportion(expected(result), weights)


@pytest.mark.parametrize(("time", "degree"), [("log-linear", 1), ("quadratic", 2)])
def test_a_fitted_trend_has_its_shape_and_matches_the_moments_of_the_dates(time, degree):
    by_day = expected(scanned(time=time)).sum(axis=0)
    assert_allclose(np.diff(np.log(by_day), degree + 1), 0, atol=1e-9)
    powers = np.vander(DAYS, degree + 1)
    assert_allclose(by_day @ powers, COUNTS.sum(axis=0) @ powers)


def test_a_trend_cannot_be_fitted_to_one_day():
    with pytest.raises(satpy.InputError, match="too few time intervals"):
        scanned(COUNTS * (DAYS == 13), time="log-linear")


@pytest.mark.parametrize(
    ("adjust", "weights"),
    [
        ({}, SHARES),
        ({"time": "nonparametric"}, SHARES * COUNTS.sum(axis=0)),
        ({"space": "nonparametric"}, COUNTS.sum(axis=1, keepdims=True)),
        ({"weekday": True}, SHARES * np.bincount(DAYS % 7, COUNTS.sum(axis=0))[DAYS % 7]),
        (
            {"time": "stratified", "space": "nonparametric"},
            np.outer(COUNTS.sum(axis=1), COUNTS.sum(axis=0)),
        ),
    ],
)
def test_nonparametric_adjustments_match_the_margins(adjust, weights):
    assert_in_proportion(expected(scanned(**adjust)), weights)


def test_known_risks_multiply_and_count_for_the_part_of_an_interval_that_they_cover():
    rows = [("a", 3, 0, 4), (None, 0.5, 3, 3), ("a", 2, 4, 6)]
    risks = pd.DataFrame(rows, columns=["id", "risk", "start", "end"])
    daily = np.ones((3, 14))
    daily[0, :7] = 3, 3, 3, 3, 6, 2, 2
    daily[:, 3] *= 0.5
    found = expected(scanned(step=2, known_risks=risks))
    assert_in_proportion(found, SHARES * daily.reshape(3, 7, 2).sum(axis=2))


@pytest.mark.parametrize(
    ("row", "words"),
    [
        (("z", 2, 0, 3), "'z' is not among"),
        (("a", -1, 0, 3), "is negative"),
        (("a", 2, 0, 14), "outside the study period"),
        (("a", 2, 5, 3), "ends before it starts"),
        (("c", 0, 0, 13), "population or risk is zero"),
    ],
)
def test_bad_known_risks(row, words):
    with pytest.raises(satpy.InputError, match=words):
        scanned(known_risks=pd.DataFrame([row], columns=["id", "risk", "start", "end"]))


@pytest.mark.parametrize(("adjust", "axis"), [("time", 0), ("space", 1)])
def test_stratified_replicates_keep_their_margin(adjust, axis):
    result = scanned(options={"replicates": 9}, **{adjust: "stratified"})
    margins = [each[0].sum(axis=axis).tolist() for each in result.simulated()]
    assert margins == [COUNTS.sum(axis=axis).tolist()] * 9


def test_a_time_stratified_window_is_compared_with_its_own_period():
    windows = worked.circles(TABLE, TABLE["people"])
    by_period = (COUNTS[:, each].sum(axis=1) for each in worked.periods(14, 7))
    best = max(worked.best_poisson(each, TABLE["people"], windows) for each in by_period)
    worked.assert_best(scanned(time="stratified"), best)

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.special import xlogy

import satpy
from satpy.models.trend_fit import ALL_FIRST, ALL_LAST, FITTED, UNDEFINED, fit_trend
from tests.satpy import worked
from tests.satpy.worked import generators, members, scan


def fitted(cases, expected, degree):
    """The fitted cases, by a Poisson regression in small steps."""
    powers, terms = np.vander(np.linspace(-1, 1, len(cases)), degree + 1), np.zeros(degree + 1)
    expected = expected * cases.sum() / expected.sum()
    for _ in range(500):
        means = expected * np.exp(powers @ terms)
        step = np.linalg.solve(powers.T * means @ powers, powers.T @ (cases - means))
        if abs(step).max() < 1e-11:
            break
        terms += step / max(1, abs(step).max())
    return means


@given(generators, st.sampled_from([3, 12, 365, 20_000]), st.integers(-12, 12), st.booleans())
def test_a_fit_is_the_most_likely_trend(rng, intervals, growth, quadratic):
    expected, along = rng.uniform(1, 3, intervals), np.linspace(0, 1, intervals)
    shape = expected * np.exp(growth * along ** rng.choice([1, 2]))
    cases = rng.multinomial(rng.choice([30, 5000]), shape / shape.sum()).astype(float)
    cases[[0, intervals // 2, -1]] += 1
    expected *= cases.sum() / expected.sum()
    fit, times = fit_trend(cases, expected, quadratic=quadratic), np.arange(intervals) + quadratic
    means = expected * np.exp(fit.level + fit.linear * times + fit.quadratic * times**2.0)
    assert fit.status == FITTED
    left_by_last_step = max((1e-5 * intervals) ** 2, 1e-6)
    np.testing.assert_allclose(means, fitted(cases, expected, 1 + quadratic), left_by_last_step)


@pytest.mark.parametrize(
    ("cases", "quadratic", "status"),
    [
        ([0, 1, 0], False, UNDEFINED),
        ([4, 0, 0], False, ALL_FIRST),
        ([0, 0, 4], False, ALL_LAST),
        ([4, 0, 4], True, UNDEFINED),
    ],
)
def test_cases_that_have_no_finite_trend(cases, quadratic, status):
    assert fit_trend(np.array(cases), np.ones(3), quadratic=quadratic).status == status


def best_trend(table, counts, degree, direction):
    """Inside and outside have a level each. The null hypothesis gives them the map's trend."""
    steady = np.ones(counts.shape[1])
    overall, signed = fitted(counts.sum(axis=0), steady, degree), []
    for window in worked.circles(table, table["people"]):
        inside = counts[window].sum(axis=0)
        own, llr = fitted(inside, steady, degree), 0.0
        for part in (inside, counts.sum(axis=0) - inside):
            null = overall * part.sum() / overall.sum()
            llr += xlogy(part, fitted(part, steady, degree) / null).sum()
        signed.append(llr * np.sign(own[1] / own[0] - overall[1] / overall[0]))
    return worked.best(signed, direction)


def scan_trends(table, counts, *, quadratic=False, **options):
    model = satpy.Poisson("cases", satpy.Census(table, "people"))
    time = satpy.Trends("day", unit="generic", quadratic=quadratic)
    return scan(worked.by_day(table, counts), model, table, time=time, **options)


@settings(max_examples=10)
@given(generators, st.booleans(), worked.directions)
def test_a_window_is_scored_by_the_gain_from_a_trend_of_its_own(rng, quadratic, direction):
    table, direction = worked.towns(rng, 5), "both" if quadratic else direction
    counts = rng.poisson(np.outer(table["people"], np.linspace(0.04, 0.08, 6)))
    result = scan_trends(table, counts, quadratic=quadratic, direction=direction, replicates=2)
    worked.assert_best(result, best_trend(table, counts, 1 + quadratic, direction), 1e-6)
    worked.assert_replicates(
        result, lambda each: best_trend(table, each[0], 1 + quadratic, direction), 1e-6
    )


def test_trends_are_reported_in_percent():
    counts = np.array([[5, 10, 20, 40], *[[20] * 4] * 3])
    result = scan_trends(worked.street([0] * 4), counts)
    assert members(result) == "a"
    assert result.clusters.loc[0, ["trend_inside", "trend_outside"]].tolist() == pytest.approx(
        [100, 0], abs=1e-4
    )


def test_cases_that_all_fall_in_the_last_interval_have_an_endless_trend():
    result = scan_trends(worked.street([0] * 4), np.array([[0, 0, 9], *[[20] * 3] * 3]))
    assert (members(result), result.clusters["trend_inside"][0]) == ("a", np.inf)
    overall = fitted(np.array([60, 60, 69]), np.ones(3), 1) / 189
    worked.assert_best(result, -9 * np.log(overall[2]) - 60 * np.log(3 * overall).sum(), 1e-6)

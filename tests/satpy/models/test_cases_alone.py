"""The models that need no population: space-time permutation and uniform time."""

import numpy as np
import pandas as pd
from hypothesis import given

import satpy
from tests.satpy import worked
from tests.satpy.worked import a_few, generators, scan

DAYS = satpy.Retrospective("day", unit="generic")


def cylinders(table, counts):
    days = counts.shape[1]
    circles = worked.circles(table, counts.sum(axis=1))
    return [(circle, period) for circle in circles for period in worked.periods(days, days // 2)]


def independent(counts):
    return np.outer(counts.sum(axis=1), counts.sum(axis=0)) / counts.sum()


@a_few
@given(generators, worked.directions)
def test_permutation_expects_the_product_of_the_margins_which_replicates_keep(rng, direction):
    table, counts = worked.towns(rng, 5), 1 + rng.poisson(2, (5, 6))
    windows, expected = cylinders(table, counts), independent(counts)

    def best_of(drawn):
        np.testing.assert_allclose(independent(drawn), expected)
        return worked.best_poisson(drawn, expected, windows, direction)

    options = {"time": DAYS, "direction": direction, "replicates": 3}
    result = scan(worked.by_day(table, counts), satpy.Permutation("cases"), table, **options)
    worked.assert_best(result, best_of(counts))
    worked.assert_replicates(result, lambda drawn: best_of(drawn[0]))


def test_each_covariate_stratum_has_margins_of_its_own():
    rng = np.random.default_rng(3)
    table, strata = worked.towns(rng, 5), rng.poisson(rng.exponential(3, (2, 5, 6)))
    data = pd.concat(worked.by_day(table, each).assign(age=age) for age, each in enumerate(strata))
    result = scan(data, satpy.Permutation("cases", covariates="age"), table, time=DAYS)
    counts, expected = strata.sum(axis=0), sum(map(independent, strata))
    worked.assert_best(result, worked.best_poisson(counts, expected, cylinders(table, counts)))


def test_the_weekday_is_one_more_covariate():
    rng = np.random.default_rng(4)
    table = worked.towns(rng, 4)
    data = worked.by_day(table, rng.poisson(3, (4, 21))).eval("weekday = day % 7")
    adjust = satpy.Adjustments(weekday=True)
    adjusted = scan(data, satpy.Permutation("cases"), table, time=DAYS, adjust=adjust)
    stratified = scan(data, satpy.Permutation("cases", covariates="weekday"), table, time=DAYS)
    pd.testing.assert_frame_equal(adjusted.clusters, stratified.clusters)


@a_few
@given(generators)
def test_uniform_time_compares_a_place_with_itself_at_other_times(rng):
    table, counts = worked.towns(rng, 5), 1 + rng.poisson(2, (5, 6))
    windows = cylinders(table, counts)

    def best_of(drawn):
        assert drawn.sum(axis=1).tolist() == counts.sum(axis=1).tolist()
        signed = []
        for circle, period in windows:
            cases, days = drawn[circle, period].sum(), period.stop - period.start
            expected = max(drawn[circle].sum() - cases, 0.5) * days / (6 - days)
            if cases >= 2 and cases / days > drawn[circle].sum() / 6:
                signed.append(cases * np.log(cases / expected) - (cases - expected))
        return worked.best(signed)

    data = worked.by_day(table, counts)
    result = scan(data, satpy.UniformTime("cases"), table, time=DAYS, replicates=3)
    worked.assert_best(result, best_of(counts))
    worked.assert_replicates(result, lambda drawn: best_of(drawn[0]))

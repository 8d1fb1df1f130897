import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from scipy.optimize import isotonic_regression
from scipy.special import xlogy

import satpy
from tests.satpy import worked
from tests.satpy.worked import a_few, generators, members, scan


def likelihood(inside, totals, shares):
    """Of each category's share that is inside a window, over one share for all."""
    overall = inside.sum() / totals.sum()
    own = xlogy(inside, shares / overall) + xlogy(totals - inside, (1 - shares) / (1 - overall))
    return own.sum()


def best_of(table, counts, direction=None):
    """`counts` is category x town. With a direction, the shares must be in order."""
    totals, signed = counts.sum(axis=1), []
    for window in worked.circles(table, counts.sum(axis=0)):
        inside = counts[:, window].sum(axis=1)
        for sign in (1, -1):
            fit = isotonic_regression(inside / totals, weights=totals, increasing=sign > 0).x
            signed.append(sign * likelihood(inside, totals, fit if direction else inside / totals))
    return worked.best(signed, direction or "high")


def check(rng, model, direction=None):
    table, counts = worked.towns(rng), 1 + rng.poisson(3, (4, 7))
    data = worked.by_day(table, counts.T).rename(columns={"day": "category"})
    result = scan(data, model, table, direction=direction or "high", replicates=5)
    worked.assert_best(result, best_of(table, counts, direction))
    worked.assert_replicates(result, lambda each: best_of(table, each[:, :, 0], direction))


@a_few
@given(generators)
def test_multinomial_shares_are_free(rng):
    check(rng, satpy.Multinomial("category", count="cases"))


@a_few
@given(generators, worked.directions)
def test_ordinal_shares_rise_or_fall_with_the_category(rng, direction):
    check(rng, satpy.Ordinal("category", count="cases"), direction)


def test_an_ordered_categorical_gives_the_order_and_violators_are_pooled():
    table, stages = worked.street([0] * 3), ["mild", "fair", "grave"]
    data = worked.by_day(table, np.array([[4, 2, 14], [10, 10, 2], [10, 10, 2]]))
    data["stage"] = pd.Categorical.from_codes(data["day"], stages, ordered=True)
    result = scan(data, satpy.Ordinal("stage", count="cases"), table)
    strata = result.strata.query("cluster == 1")
    assert members(result) == "a"
    assert (strata["category"].tolist(), strata["pool"].tolist()) == (stages, [1, 1, 2])
    assert strata["expected"].tolist() == pytest.approx(np.array([24, 22, 18]) * 20 / 64)

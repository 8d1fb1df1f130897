import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import isotonic_regression
from scipy.special import xlogy

import satpy
from tests.satpy import worked
from tests.satpy.worked import a_few, generators, scan

STEPS = satpy.Circles(isotonic=True)


def likelihood(cases, people, rates, has_controls):
    return xlogy(cases, rates).sum() + has_controls * xlogy(people - cases, 1 - rates).sum()


def best_steps(table, cases, has_controls, direction):
    """The rest of the map is the last step. Every town has the two cases that a step needs."""
    people, signed = table["people"].to_numpy(), []
    null = likelihood(cases, people, cases.sum() / people.sum(), has_controls)
    for walk in worked.nearest_first(table):
        near = walk[np.cumsum(people[walk]) <= people.sum() / 2]
        own, at_risk = (np.append(e[near], e.sum() - e[near].sum()) for e in (cases, people))
        for sign in (1, -1):
            rates = isotonic_regression(own / at_risk, weights=at_risk, increasing=sign < 0).x
            signed.append(sign * (likelihood(own, at_risk, rates, has_controls) - null))
    return worked.best(signed, direction)


@a_few
@given(generators, st.booleans(), worked.directions)
def test_the_statistic_is_that_of_an_isotonic_regression(rng, has_controls, direction):
    table = worked.towns(rng, 10)
    table["cases"] = rng.poisson(table["people"] * 0.2)
    model = satpy.Poisson("cases", "people")
    if has_controls:
        model = satpy.Bernoulli("cases", population="people")
    result = scan(table, model, table, window=STEPS, direction=direction, replicates=5)
    worked.assert_best(
        result, best_steps(table, table["cases"].to_numpy(), has_controls, direction)
    )
    worked.assert_replicates(
        result, lambda c: best_steps(table, c.ravel(), has_controls, direction)
    )


def test_each_step_is_reported_against_the_rest_of_the_map():
    table = worked.street([60, 20, 40, 10, 10, 10])
    result = scan(table, satpy.Poisson("cases", "people"), table, window=STEPS)
    steps = result.steps.query("cluster == 1")
    assert steps["ids"].tolist() == [("a",), ("b", "c")]
    assert steps["relative_risk"].tolist() == pytest.approx([6, 3])
    assert steps["radius"].tolist() == pytest.approx([0, 2.04])
    assert result.members.query("cluster == 1")["step"].tolist() == [1, 2, 2]


def test_one_case_is_too_few_for_a_step():
    table = worked.street([1, 8, 1, 1, 1, 1], [1, 100, 100, 100, 100, 100])
    window = satpy.NeighbourLists(lists=[["a", "b"]], isotonic=True)
    result = scan(table, satpy.Poisson("cases", "people"), where=satpy.Ids(), window=window)
    assert result.steps["ids"].tolist() == [("a", "b")]

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.optimize import minimize_scalar

import satpy
from satpy.models import prevalence
from tests.satpy import worked
from tests.satpy.worked import generators, scan

MODEL = satpy.Batched("size", "positive")
a_few = settings(max_examples=8)


def fit(sizes, positive):
    """The most likely prevalence, and its log likelihood."""
    if positive.all() or not positive.any():
        return float(positive.any()), 0.0

    def loss(chance):
        clear = (1 - chance) ** sizes
        return -np.log(1 - clear[positive]).sum() - sizes[~positive].sum() * np.log1p(-chance)

    found = minimize_scalar(loss, bounds=(1e-9, 1 - 1e-9), options={"xatol": 1e-10})
    return found.x, -found.fun


def batches(rng, table, count=20):
    sizes = rng.choice([2, 5, 12], count)
    positive = (rng.random(count) > 0.9**sizes) | (np.arange(count) == 0)
    return worked.residents(rng, table, count).assign(size=sizes, positive=positive)


def compared(data, inside):
    """A window's likelihood ratio, its positive batches, and those expected."""
    sizes, positive = data["size"].to_numpy(), data["positive"].to_numpy()
    overall, null = fit(sizes, positive)
    apart = sum(fit(sizes[part], positive[part])[1] for part in (inside, ~inside))
    return apart - null, positive[inside].sum(), (1 - (1 - overall) ** sizes[inside]).sum()


@given(generators, st.integers(1, 6))
def test_prevalence_is_the_most_likely_one(rng, kinds):
    sizes, counts = rng.integers(1, 60, kinds), rng.integers(1, 9, kinds)
    positives = rng.binomial(counts, rng.random())
    flags = np.concatenate([np.arange(n) < k for n, k in zip(counts, positives, strict=True)])
    chance, likelihood = fit(sizes.repeat(counts), flags)
    tests = prevalence.Tests(sizes * 1.0, counts * 1.0, positives * 1.0)
    assert prevalence.fit_prevalence(tests, False) == pytest.approx(chance, abs=1e-6)
    assert prevalence.log_likelihood(tests, chance) == pytest.approx(likelihood, abs=1e-9)


@a_few
@given(generators, worked.directions)
def test_a_window_has_a_prevalence_of_its_own(rng, direction):
    table = worked.towns(rng, 5)
    data = batches(rng, table)
    figures = [compared(data, each) for each in worked.circles_of_people(table, data)]
    signed = [np.sign(c - e) * llr for llr, c, e in figures if c >= 2 or c < e]
    result = scan(data, MODEL, table, direction=direction)
    worked.assert_best(result, worked.best(signed, direction), 1e-6)


@a_few
@given(generators)
def test_data_sets_that_adjust_for_one_another_add_up_with_their_signs(rng):
    table = worked.towns(rng, 5)
    sets = [batches(rng, table), batches(rng, table)]
    sizes, signed = sum(each.index.value_counts()[table.index] for each in sets), []
    for window in worked.circles(table, sizes):
        llr, c, e = np.array([compared(d, d.index.isin(table.index[window])) for d in sets]).T
        signed.append(np.sign(c - e) @ llr * (c.sum() >= 2))
    worked.assert_best(scan(sets, MODEL, table, combine="adjustment"), worked.best(signed), 1e-6)


@a_few
@given(generators)
def test_each_stratum_of_time_is_compared_with_itself(rng):
    table = worked.towns(rng, 4)
    data = batches(rng, table, 32).assign(day=np.arange(32) % 4)
    days, signed = data["day"].to_numpy(), []
    sizes, positive = data["size"].to_numpy(), data["positive"].to_numpy()
    for place in worked.circles_of_people(table, data):
        for first in (2, 3, 1):
            inside, llr, cases, expected = place & (days >= first), 0.0, 0, 0.0
            for own in (days < 2, days >= 2):
                gain, c, e = compared(data[own], inside[own])
                within, beyond = (
                    fit(sizes[own & s], positive[own & s])[0] for s in (inside, ~inside)
                )
                llr, cases, expected = (
                    llr + gain * np.sign(within - beyond),
                    cases + c,
                    expected + e,
                )
            signed.append(llr if cases >= 2 and cases > expected else 0.0)
    time = satpy.Prospective("day", unit="generic", max_length=3)
    adjust = satpy.Adjustments(time="stratified", stratum_length=2)
    worked.assert_best(
        scan(data, MODEL, table, time=time, adjust=adjust), worked.best(signed), 1e-6
    )


def test_batches_of_one_are_bernoulli_data():
    rng = np.random.default_rng(1)
    table = worked.towns(rng)
    data = worked.residents(rng, table, 60).assign(size=1, positive=rng.random(60) < 0.3)
    people = data.index.value_counts()[table.index].to_numpy()

    def best_of(counts):
        cases = np.ravel(counts)
        windows = (each for each in worked.circles(table, people) if cases[each].sum() >= 2)
        totals = cases.sum(), people.sum()
        return worked.best(
            worked.bernoulli_llr(cases[w].sum(), people[w].sum(), *totals) for w in windows
        )

    result = scan(data, MODEL, table, replicates=9)
    worked.assert_best(result, best_of(data["positive"].groupby(level=0).sum()))
    worked.assert_replicates(result, best_of)

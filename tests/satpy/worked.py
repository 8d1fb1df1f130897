"""Small maps, and scans of them worked out one window at a time from the published formulas."""

from itertools import combinations

import numpy as np
import pandas as pd
import pytest
from hypothesis import settings
from hypothesis import strategies as st
from scipy.special import xlogy

import satpy

generators = st.integers(0, 10**6).map(np.random.default_rng)
directions = st.sampled_from(["high", "low", "both"])
a_few = settings(max_examples=20)
"""For tests in which each example is a whole scan."""


def towns(rng, count=7):
    """IDs are in alphabetical order, so rows are in the order of the locations' numbers."""
    columns = {
        "x": rng.random(count),
        "y": rng.random(count),
        "people": rng.integers(100, 900, count),
    }
    return pd.DataFrame(columns, list("abcdefghijklmnop"[:count]))


def street(cases, people=100):
    """Towns in a row. The gaps widen, so each town's nearest is the one before it."""
    x = np.arange(len(cases)) * (1 + np.arange(len(cases)) / 100)
    columns = {"x": x, "y": 0.0, "people": people, "cases": cases}
    return pd.DataFrame(columns, list("abcdefghijklmnop"[: len(cases)]))


def residents(rng, table, count=24):
    """A row for each person, indexed by town. Every town has somebody."""
    return pd.DataFrame(index=[*table.index, *rng.choice(table.index, count - len(table))])


def by_day(table, counts):
    """From counts as town x day, a row for each."""
    days = np.tile(np.arange(counts.shape[1]), len(table))
    index = table.index.repeat(counts.shape[1])
    return pd.DataFrame({"day": days, "cases": counts.ravel()}, index)


def on(table):
    return satpy.Cartesian("x", "y", table=table)


def scan(data, model, table=None, **options):
    where = {} if table is None else {"where": on(table)}
    return satpy.scan(data, model, **{"replicates": 0, "threads": 1} | where | options)


def members(result, cluster=1):
    return "".join(sorted(result.members.query("cluster == @cluster")["id"]))


def nearest_first(table):
    points = table[["x", "y"]].to_numpy()
    return [np.argsort(np.hypot(*(points - centre).T)) for centre in points]


def within(walks, sizes, share=0.5):
    """The beginnings of the walks that hold at most a share of the sizes."""
    sizes = np.asarray(sizes)
    starts = (list(walk[:length]) for walk in walks for length in range(1, len(walk) + 1))
    return [each for each in starts if sizes[each].sum() <= share * sizes.sum()]


def circles(table, sizes, share=0.5):
    return within(nearest_first(table), sizes, share)


def circles_of_people(table, people):
    """For each circle, which rows of `people` are in it."""
    sizes = people.index.value_counts()[table.index]
    return [people.index.isin(table.index[each]) for each in circles(table, sizes)]


def periods(intervals, longest):
    pairs = combinations(range(intervals + 1), 2)
    return [slice(first, end) for first, end in pairs if end - first <= longest]


def poisson_llr(cases, expected, total):
    """Negative for a deficit."""
    if np.isclose(expected, 0) or np.isclose(expected, total):
        return 0.0
    others = total - cases
    llr = xlogy(cases, cases / expected) + xlogy(others, others / (total - expected))
    return np.sign(cases - expected) * llr


def bernoulli_llr(cases, people, all_cases, all_people):
    def likelihood(some, of):
        return xlogy(some, some / of) + xlogy(of - some, 1 - some / of) if of else 0.0

    apart = likelihood(cases, people) + likelihood(all_cases - cases, all_people - people)
    return np.sign(cases * all_people - all_cases * people) * (
        apart - likelihood(all_cases, all_people)
    )


def best(signed, direction="high"):
    """The largest of some statistics that are negative on the low side."""
    signed = np.array([0.0, *signed])
    return {"high": signed, "low": -signed, "both": abs(signed)}[direction].max()


def best_poisson(cases, expected, windows, direction="high"):
    """`expected` need only be in proportion. A high cluster has two cases or more."""
    cases, expected = np.asarray(cases), np.asarray(expected)
    expected = expected * cases.sum() / expected.sum()
    pairs = ((cases[each].sum(), expected[each].sum()) for each in windows)
    return best((poisson_llr(c, e, cases.sum()) for c, e in pairs if c >= 2 or c < e), direction)


def assert_best(result, statistic, tolerance=1e-8):
    found = result.clusters["statistic"].max() if len(result.clusters) else 0.0
    assert found == pytest.approx(statistic, abs=tolerance)


def assert_replicates(result, best_of, tolerance=1e-8):
    """`best_of` takes a replicate's counts, as kind of count x location x interval."""
    worked = [best_of(each) for each in result.simulated()]
    assert result.replicates == pytest.approx(worked, abs=tolerance)

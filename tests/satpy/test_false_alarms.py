"""With no excess risk, 5% of data sets are significant at the 5% level."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import satpy
from satpy.engine.runner import ThreadRunner, Workers
from satpy.simulated import GivenSource
from satpy.studies import Background
from tests.satpy.studies.regions import RECIPES, scattered, where

REGION = scattered(12)
DATA_SETS, REPLICATES = 640, 2999


def within_error(rate, data_sets=DATA_SETS, replicates=REPLICATES):
    """The data sets share their replicates, whose error therefore adds to their own."""
    return abs(rate - 0.05) < 3 * np.sqrt(0.05 * 0.95 * (1 / data_sets + 1 / replicates))


@pytest.mark.parametrize("name", ["poisson", "bernoulli"])
def test_a_study_with_nothing_planted(name):
    study = RECIPES[name].study(REGION, replicates=1999, background=Background(incidence=0.03))
    assert within_error(study.accuracy(datasets=2000).loc["power", "estimate"], 2000, 1999)


def in_lanes(setup, tables):
    """Data sets from NumPy's generator, in the place of replicates."""
    data_sets = [setup.analysis.model.bind(each, setup.layout) for each in tables]
    tails = np.stack([each.tails[:, :, each.drawn_channels] for each in data_sets], axis=-1)
    return GivenSource((tails[:-1] - tails[1:]).astype(data_sets[0].drawn_type))


def false_alarms(redraw, model, **options):
    """All tables have the same totals, and so one set of replicates tests them all."""
    rng, options = np.random.default_rng(5), {"where": where(REGION), "threads": 1} | options
    tables = [redraw(rng) for _ in range(DATA_SETS)]
    first = satpy.scan(tables[0], model, replicates=REPLICATES, p_values="standard", **options)
    setup, null = first.rounds[0].setup, first.rounds[0].null
    problem = setup.problem
    as_data = replace(problem, replicate_periods=problem.periods, replicate_rules=problem.rules)
    runner = ThreadRunner(as_data, setup.zonings([None]), Workers(threads=1))
    statistics = runner.maxima(in_lanes(setup, tables), 0, DATA_SETS)
    singly = [satpy.scan(each, model, replicates=0, **options).clusters for each in tables[:3]]
    assert statistics[:3] == pytest.approx([each["statistic"][0] for each in singly])
    return np.mean([null.p_value(each, is_best=True) <= 0.05 for each in statistics])


def people(count=240):
    rng = np.random.default_rng(6)
    columns = {
        "category": rng.integers(3, size=count),
        "value": rng.exponential(size=count),
        "weight": rng.uniform(1, 4, count),
        "age": rng.normal(size=count),
        "flag": rng.random(count) < 0.3,
        "size": rng.integers(1, 4, count),
        "one": 1,
        "day": rng.integers(8, size=count),
    }
    return pd.DataFrame(columns, rng.choice(REGION.index, count))


PEOPLE = people()
DAYS = satpy.Retrospective("day", unit="generic")
MODELS = {
    "multinomial": (satpy.Multinomial("category"), {}),
    "ordinal": (satpy.Ordinal("category"), {}),
    "exponential": (satpy.Exponential("value", "flag"), {}),
    "normal": (satpy.Normal("value"), {"direction": "both"}),
    "weighted normal": (satpy.Normal("value", weight="weight"), {}),
    "normal with covariates": (satpy.Normal("value", covariates="age"), {}),
    "rank": (satpy.Rank("value"), {}),
    "isotonic": (
        satpy.Bernoulli("flag", population="one"),
        {"window": satpy.Circles(isotonic=True)},
    ),
    "permutation": (satpy.Permutation(), {"time": DAYS}),
}


@pytest.mark.parametrize("name", MODELS)
def test_outcomes_that_have_nothing_to_do_with_place(name):
    def shuffled(rng):
        return PEOPLE.set_axis(PEOPLE.index[rng.permutation(len(PEOPLE))])

    model, options = MODELS[name]
    assert within_error(false_alarms(shuffled, model, **options))


def test_batches_whose_results_depend_on_their_size_alone():
    batches = PEOPLE.sort_values("size").eval("positive = value < size / 5")

    def shuffled(rng):
        order = np.lexsort((rng.random(len(batches)), batches["size"]))
        return batches.assign(positive=batches["positive"].to_numpy()[order])

    model, window = satpy.Batched("size", "positive"), satpy.Circles(max_share=20)
    assert within_error(false_alarms(shuffled, model, window=window))


@pytest.mark.parametrize(
    ("model", "time"),
    [
        (satpy.UniformTime("one"), DAYS),
        (satpy.Poisson("one", satpy.Census(REGION, "people")), satpy.Trends("day", unit="generic")),
    ],
    ids=["uniform time", "trends"],
)
def test_cases_at_a_steady_rate(model, time):
    def redated(rng):
        return PEOPLE.assign(day=rng.integers(8, size=len(PEOPLE)))

    assert within_error(false_alarms(redated, model, time=time))


def test_points_spread_evenly_over_an_area():
    rng, model = (
        np.random.default_rng(7),
        satpy.ContinuousPoisson([[(0, 0), (1, 0), (1, 1), (0, 1)]]),
    )

    def scan(replicates):
        points = pd.DataFrame(rng.random((15, 2)), columns=["x", "y"])
        options = {"replicates": replicates, "p_values": "standard", "threads": 1}
        return satpy.scan(points, model, where=satpy.Cartesian("x", "y"), **options).rounds[0]

    null = scan(1999).null
    p_values = [null.p_value(scan(0).clusters[0].statistic, is_best=True) for _ in range(300)]
    assert within_error(np.mean(np.less_equal(p_values, 0.05)), 300, 1999)


def test_flexible_time_windows_when_corrected():
    cells = pd.concat([REGION[[]].assign(day=day) for day in range(8)])
    chances = np.tile(REGION["people"], 8) / (8 * REGION["people"].sum())

    def scattered_cases(rng):
        return cells.assign(cases=rng.multinomial(400, chances))

    model = satpy.Poisson("cases", satpy.Census(REGION, "people"))
    time = satpy.Retrospective("day", unit="generic", starts=(3, 4), ends=(4, 6))
    assert within_error(false_alarms(scattered_cases, model, time=time, corrected=True))
    assert false_alarms(scattered_cases, model, time=time, corrected=False) > 0.075

import numpy as np
import pandas as pd
import pytest

import satpy
from satpy import InputError
from satpy.studies import Background, Planted, Study
from tests.satpy.studies.regions import POISSON, RECIPES, scattered, where

REGION = scattered(6)
FIRST, SECOND = ["L00", "L01"], ["L04"]


def simulated(name, *effects, datasets=600, **options):
    planted = [Planted(ids, **each) for ids, each in zip((FIRST, SECOND), effects, strict=True)]
    study = RECIPES[name].study(REGION, **options)
    return pd.concat(study.simulate(planted, datasets=datasets), keys=range(datasets))


def by_group(outside, first, second):
    return np.array([first, first, outside, outside, second, outside])


@pytest.mark.parametrize("name", ["poisson", "bernoulli"])
def test_counts_are_independent_and_have_the_planted_risks(name):
    effects = {"relative_risk": 3}, {"relative_risk": 0.5}
    cases = simulated(name, *effects, background=Background(incidence=0.2))["cases"].unstack()
    risks = by_group(0.2, 0.6, 0.1)
    means = REGION["people"].to_numpy() * risks
    variances = means * (1 - risks) if name == "bernoulli" else means
    standardised = (cases.to_numpy() - means) / np.sqrt(variances)
    assert standardised.mean(axis=0) == pytest.approx(np.zeros(6), abs=0.15)
    assert np.cov(standardised.T) == pytest.approx(np.eye(6), abs=0.2)


def test_categories_have_the_planted_shares_and_locations_keep_their_people():
    table = simulated("ordinal", {"shares": (0, 0.2, 0.8)}, {"shares": (1, 0, 0)}, datasets=400)
    counts = table["count"].to_numpy().reshape(400, 6, 3)
    assert (counts.sum(axis=2) == REGION["few"].to_numpy()).all()
    shares = counts.mean(axis=0) / REGION[["few"]].to_numpy()
    assert shares == pytest.approx(by_group((0.5, 0.3, 0.2), (0, 0.2, 0.8), (1, 0, 0)), abs=0.05)


def test_survival_times_have_the_planted_means():
    table = simulated("exponential", {"mean": 2}, {"relative_risk": 0.5})
    means = table.groupby(level=1).mean()
    assert means["time"].to_numpy() == pytest.approx(by_group(10, 2, 20), rel=0.1)
    assert means["censored"].to_numpy() == pytest.approx(np.full(6, 0.2), abs=0.04)


def test_a_measurements_variance_is_inverse_to_its_weight():
    values = simulated("weighted", {"mean": 3}, {"mean": -1})["value"].unstack()
    assert values.mean().to_numpy() == pytest.approx(by_group(0, 3, -1), abs=0.2)
    variances = REGION["people"].mean() / REGION["people"].to_numpy()
    assert values.var().to_numpy() == pytest.approx(variances, rel=0.2)


def test_a_batch_is_positive_if_any_of_its_individuals_is():
    table = simulated("batched", {"relative_risk": 4}, {"relative_risk": 0}, datasets=400)
    chances = 1 - (1 - by_group(0.05, 0.2, 0)) ** REGION["few"].to_numpy()
    assert table["positive"].groupby(level=1).mean().to_numpy() == pytest.approx(chances, abs=0.05)


def test_the_background_is_by_default_that_of_the_data():
    def pooled(data, model):
        return pd.concat(Study(data, model, where=where(REGION)).simulate(datasets=300))

    data = REGION.assign(
        cases=20, value=[8, 12, 9, 11, 7, 13], kind=list("aaaabc"), lost=[0, 1] * 3
    )
    assert pooled(data, satpy.Poisson("cases", "people"))["cases"].mean() == pytest.approx(20, 0.02)
    values = pooled(data, satpy.Normal("value"))["value"]
    assert (values.mean(), values.std()) == pytest.approx((10, data["value"].std()), 0.05)
    times = pooled(data, satpy.Exponential("value", "lost")).mean()
    assert times.tolist() == pytest.approx([10, 0.5], 0.08)
    kinds = pooled(data, satpy.Multinomial("kind")).groupby("category", observed=True)["count"]
    assert (kinds.sum() / 300).to_dict() == pytest.approx({"a": 4, "b": 1, "c": 1}, 0.15)


def test_the_background_is_completed_from_the_data():
    data = REGION.assign(days=[8, 12, 9, 11, 7, 13], lost=[0, 0, 1] * 2)
    model = satpy.Exponential("days", "lost")
    study = Study(data, model, where=where(REGION), background=Background(censored=0))
    assert study.background == Background(mean=10, censored=0)


@pytest.mark.parametrize("population", ["people", satpy.Census(REGION, "people")])
def test_a_region_needs_no_cases_yet(population):
    options = {"where": where(REGION), "background": Background(incidence=0.01)}
    expected = next(POISSON.study(REGION).simulate())
    for data in (REGION, REGION.assign(cases=0)):
        study = Study(data, satpy.Poisson("cases", population), **options)
        pd.testing.assert_frame_equal(next(study.simulate()), expected)


def test_a_neighbourhood_is_the_nearest_locations_whatever_the_windows():
    region = scattered()
    window = satpy.Ellipses(centres=region[:3], max_share=10)
    distances = np.hypot(*(region[["x", "y"]] - region.loc["L09", ["x", "y"]]).to_numpy(float).T)
    nearest = region.index[np.argsort(distances)[:7]].tolist()
    assert POISSON.study(region, window=window).around("L09", 7) == nearest


def run(name, *planted, **options):
    return RECIPES[name].study(REGION, **options).accuracy(planted, datasets=1)


@pytest.mark.parametrize(
    ("action", "complaint"),
    [
        (lambda: run("poisson", Planted(["L00", "X"], relative_risk=2)), "unknown locations: 'X'"),
        (lambda: run("poisson", *[Planted(FIRST, relative_risk=2)] * 2), "'L00' is in two"),
        (lambda: run("poisson", Planted(FIRST, mean=2)), "has relative_risk, not mean"),
        (lambda: run("poisson", FIRST), "as Planted"),
        (lambda: run("bernoulli", Planted(FIRST, relative_risk=101)), "above 1"),
        (lambda: run("ordinal", Planted(FIRST, shares=(0.5, 0.5))), "categories 1, 2, 3"),
        (lambda: run("exponential", Planted(FIRST, mean=0)), "mean survival time is 0"),
        (lambda: run("poisson", background=Background(incidence=1, sd=1)), "has no sd"),
        (lambda: run("poisson", background=Background(incidence=1e9)), "cases are expected"),
        (lambda: run("poisson", background=None), "no column 'cases'"),
        (lambda: run("poisson", replicates=9), "at least 99"),
        (lambda: run("poisson", time=satpy.Retrospective("day")), "purely spatial"),
        (lambda: run("poisson", report=satpy.Reporting(gini=satpy.Gini())), "takes no gini"),
        (lambda: run("poisson", drilldown=satpy.Drilldown()), "takes no drilldown"),
        (lambda: RECIPES["regression"].study(REGION).sizes([]), "not defined"),
        (lambda: POISSON.study(REGION).map(relative_risk=2, cluster_size=7), "at most 6"),
        (lambda: POISSON.study(REGION).map(relative_risk=2, datasets=0), "datasets is 0"),
        (lambda: POISSON.study(REGION).map(), "exactly one"),
        (lambda: Planted(FIRST, shares=(0.5, 0.4)), "sum to 0.9; they must sum to 1"),
        (lambda: Background(shares=(1.5, -0.5)), "share is -0.5"),
        (lambda: Background(censored=1), "below 1"),
        (lambda: Planted(FIRST, relative_risk=np.nan), "finite"),
        (lambda: Planted("L00", relative_risk=2), "use a list"),
        (lambda: Planted(FIRST, shares={1: 0.5, 0: 0.5}), "use a list"),
        (lambda: run("poisson", Planted([FIRST], relative_risk=2)), "unknown locations"),
        (lambda: run("normal", alpha=0.01), "no p-value is below alpha"),
        (lambda: POISSON.study(REGION).accuracy(datasets=None), "datasets is None"),
        (lambda: POISSON.study(REGION).accuracy(folder=3), "folder is 3"),
        (lambda: Planted([], relative_risk=2), "one location or more"),
    ],
)
def test_bad_settings_are_refused(action, complaint):
    with pytest.raises(InputError, match=complaint):
        action()

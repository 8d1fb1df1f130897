"""The slow twin of a study is a loop of ordinary scans."""

from itertools import islice

import numpy as np
import pandas as pd
import pytest

import satpy
from satpy.engine.batches import Zoning
from satpy.studies import Background, Planted, accuracy
from satpy.studies.trials import Trials
from tests.satpy.studies.regions import POISSON, RECIPES, lattice, scattered, where


def significant(result):
    members, clusters = result.members.groupby("cluster")["id"], result.clusters
    return [set(members.get_group(n)) for n in clusters["cluster"][clusters["p_value"] < 0.05]]


@pytest.mark.parametrize("name", RECIPES)
def test_accuracy_is_that_of_single_scans(name):
    recipe, region = RECIPES[name], scattered()
    study = recipe.study(region)
    planted = [recipe.planted(study), recipe.planted(study, "L02", 2)]
    singly = [significant(recipe.scan(region, e)) for e in study.simulate(planted, datasets=10)]
    expected = accuracy(singly, planted[0].ids + planted[1].ids, locations=region.index)
    assert expected.loc["power", "estimate"] > 0
    pd.testing.assert_frame_equal(study.accuracy(planted, datasets=10), expected)


LISTS = satpy.NeighbourLists(lists=[np.roll(lattice().index, -n)[:9] for n in range(25)])
CENTRES = pd.DataFrame(np.indices((7, 7)).reshape(2, -1).T * 0.5 + 0.5, columns=["x", "y"])


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("poisson", {}),
        ("poisson", {"window": satpy.Circles(centres=CENTRES), "p_values": "standard"}),
        ("poisson", {"window": satpy.Ellipses(shapes=[2], angles=[4], penalty="none")}),
        ("poisson", {"window": LISTS, "p_values": "gumbel"}),
        ("poisson", {"report": satpy.Reporting(max_share=15), "direction": "both"}),
        ("poisson", {"window": satpy.Circles(isotonic=True)}),
        ("bernoulli", {"restrict": satpy.Restrictions(min_risk_high=2), "corrected": False}),
    ],
)
def test_a_map_has_the_clusters_and_p_values_of_single_scans(name, options, monkeypatch):
    recipe, region, batches = RECIPES[name], lattice(), Zoning.batches
    # Ties must also be broken rightly between batches.
    monkeypatch.setattr(Zoning, "batches", lambda self, problem, _: batches(self, problem, 2))
    study = recipe.study(region, background=Background(incidence=0.003), alpha=0.6, **options)
    trials = study.map(relative_risk=3, datasets=4).trials.set_index(["location", "data_set"])
    for centre in region.index[::4]:
        planted = recipe.planted(study, centre)
        for number, simulated in enumerate(study.simulate(planted, datasets=4)):
            result, trial = recipe.scan(region, simulated, **options), trials.loc[centre, number]
            if result.clusters.empty:
                assert np.isnan(trial["p_value"])
                continue
            best = result.clusters.iloc[0]
            assert trial["statistic"] == pytest.approx(best["statistic"], abs=1e-10)
            assert trial["p_value"] == pytest.approx(best["p_value"], rel=1e-9)
            if best["p_value"] < 0.6:
                inside = result.members.query("cluster == 1")["id"].isin(planted.ids)
                assert trial.iloc[2:].tolist() == [best["location"], inside.sum(), (~inside).sum()]


@pytest.mark.parametrize("name", ["poisson", "multinomial", "exponential"])
def test_sizes_are_those_that_select_size_chooses(name):
    recipe, region, sizes = RECIPES[name], scattered(), [5, 10, 20, 30]
    study = recipe.study(region)
    planted = recipe.planted(study)
    found = study.sizes(planted, datasets=8, sizes=sizes)
    results = [recipe.scan(region, each) for each in study.simulate(planted, datasets=8)]
    choices = [each.select_size("scic1", sizes=sizes) for each in results]
    assert ("gini" in found.overall.index) == (name != "multinomial")
    for criterion in found.overall.index[:-1]:
        chosen = np.array([each.choices[criterion] for each in choices], float)
        np.testing.assert_array_equal(found.trials[criterion], chosen)
    rows = ["sensitivity", "ppv", "misclassification"]

    def measures(detected):
        return accuracy(detected, planted.ids, locations=region.index)["estimate"][rows].tolist()

    table, commonest = found.table.loc["scic1"], found.trials["scic1"].mode()[0]
    at_commonest = [set(each.members["id"]) for each in choices if each.size == commonest]
    assert table[f"{commonest:g}%"].tolist() == [len(at_commonest), *measures(at_commonest)]
    assert table["overall"][rows].tolist() == pytest.approx(
        measures([set(each.members["id"]) for each in choices])
    )
    assert table["default"][rows].tolist() == pytest.approx(measures(map(significant, results)))


def test_categories_that_happen_to_be_empty_are_scanned_as_usual():
    recipe, region = RECIPES["ordinal"], scattered(8).assign(few=1)
    study = recipe.study(region, background=Background(shares=(0.7, 0.1, 0.1, 0.1)), alpha=0.9)
    trials = study.sizes([], datasets=40, sizes=[50]).trials
    present = []
    for p_value, simulated in zip(trials["p_value"], study.simulate(datasets=40), strict=True):
        present.append(simulated.query("count > 0")["category"].nunique())
        scanned = recipe.scan(region, simulated).clusters["p_value"] if present[-1] > 2 else []
        assert p_value == pytest.approx([*scanned, np.nan][0], nan_ok=True)
    assert {2, 3, 4} <= set(present)


def test_a_data_set_without_cases_finds_nothing():
    study = POISSON.study(scattered(), background=Background(incidence=1e-7))
    assert study.accuracy(datasets=5).loc["power", "estimate"] == 0


def test_the_study_scans_one_of_its_data_sets_as_scan_does():
    region = scattered()
    study = POISSON.study(region)
    simulated = next(study.simulate(POISSON.planted(study)))
    expected = POISSON.scan(region, simulated).clusters
    pd.testing.assert_frame_equal(study.scan(simulated).clusters, expected)


def test_covariates_and_known_risks_shape_the_background_and_the_expected_cases():
    region = scattered(4)
    people = {"people": [100, 100, 300, 100, 100, 100, 100, 300], "old": [0, 1] * 4}
    data = pd.DataFrame(people, region.index.repeat(2)).eval("cases = people * (1 + 4 * old) / 10")
    options = {
        "where": where(region),
        "adjust": satpy.Adjustments(known_risks=pd.DataFrame({"id": ["L02"], "risk": [2]})),
    }
    model = satpy.Poisson("cases", "people", covariates="old")
    expected = satpy.scan(data, model, replicates=0, **options).locations["expected"].to_numpy()
    study = satpy.studies.Study(data, model, replicates=99, **options)
    tables = list(study.simulate(datasets=300))
    assert np.mean([each["cases"] for each in tables], axis=0) == pytest.approx(expected, rel=0.03)
    own = study.scan(tables[0]).locations["expected"].to_numpy()
    assert own / own.sum() == pytest.approx(expected / expected.sum())


def test_data_sets_with_one_total_share_one_null_distribution(monkeypatch):
    study, nulls, run_kin = POISSON.study(scattered()), [], Trials._run_kin
    monkeypatch.setattr(Trials, "_run_kin", lambda *both: nulls.append(1) or run_kin(*both))
    study.accuracy(datasets=100)
    assert len(nulls) == len({each["cases"].sum() for each in study.simulate(datasets=100)}) < 50


def test_the_seed_alone_decides_the_results():
    def trials(datasets=3, **options):
        study = POISSON.study(scattered(8), **options)
        return study.map(relative_risk=3, datasets=datasets).trials

    first = trials()
    pd.testing.assert_frame_equal(trials(threads=3), first, check_exact=True)
    longer = trials(5).query("data_set < 3").reset_index(drop=True)
    pd.testing.assert_frame_equal(longer, first)
    assert not trials(seed=2)["statistic"].equals(first["statistic"])


def test_the_order_of_a_clusters_ids_does_not_matter():
    study = POISSON.study(scattered())
    one, other = (
        next(islice(study.simulate(Planted(ids, relative_risk=2)), 3, None))
        for ids in (["L01", "L05"], ["L05", "L01"])
    )
    pd.testing.assert_frame_equal(one, other)

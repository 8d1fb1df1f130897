"""The main models, from DataFrames, against formulas that are written out here."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import satpy
from tests.satpy.api import likelihoods
from tests.satpy.api.towns import (
    CORNER,
    GLOBE,
    MODELS,
    is_corner,
    members,
    patients,
    scan,
    scanned,
    squares,
    towns,
)


@pytest.mark.parametrize("name", MODELS)
def test_the_planted_cluster_is_found_with_the_textbook_statistic(name):
    result, data = scanned(name), MODELS[name][0]()
    best = result.clusters.iloc[0]
    assert members(result) == CORNER
    assert best["llr"] == pytest.approx(likelihoods.gain(name, data, is_corner(data)))
    assert best["rank"] == 1
    assert best["p_value"] <= 0.01
    assert len(result.replicates) == 99


@pytest.mark.parametrize("name", MODELS)
def test_the_tables_agree_with_one_another(name):
    result = scanned(name)
    clusters = result.clusters.set_index("cluster")
    assert result.members.groupby("cluster").size().tolist() == clusters["locations"].tolist()
    observed = result.strata.groupby("cluster")["observed"].sum()
    assert observed.tolist() == clusters["observed"].tolist()
    assert sorted(result.locations["id"]) == sorted(towns()["town"])


def test_poisson_figures():
    table, best = towns(), scanned("poisson").clusters.iloc[0]
    inside, outside = (table[side].sum() for side in (is_corner(table), ~is_corner(table)))
    rate = table["cases"].sum() / table["people"].sum()
    assert best["observed"] == inside["cases"]
    assert best["expected"] == pytest.approx(rate * inside["people"])
    risks = [each["cases"] / each["people"] for each in (inside, outside)]
    assert best["relative_risk"] == pytest.approx(risks[0] / risks[1])


def test_the_monte_carlo_p_value_is_the_rank_among_the_replicates():
    result = scan(direction="both", p_values="standard")
    beaten = [(result.replicates >= each).sum() for each in result.clusters["statistic"]]
    assert result.clusters["p_value"].tolist() == [(each + 1) / 100 for each in beaten]


def test_fractional_poisson_counts():
    table = towns().assign(cases=lambda t: t["cases"] * 0.37)
    best = scan(table).clusters.iloc[0]
    assert best["observed"] == pytest.approx(table["cases"][is_corner(table)].sum())
    assert best["llr"] == pytest.approx(0.37 * scanned("poisson").clusters["llr"][0])
    assert best["p_value"] < 0.01


def test_covariates_standardise_the_expected_cases():
    old = towns().assign(age="old", people=lambda t: np.where(is_corner(t), 900, 100))
    table = pd.concat([old, old.assign(age="young", people=1000 - old["people"])])
    table["cases"] = table["people"] // np.where(table["age"] == "old", 10, 100)
    assert members(scan(table)) == CORNER
    adjusted = scan(table, satpy.Poisson("cases", "people", covariates="age")).locations
    assert adjusted["expected"].tolist() == pytest.approx(adjusted["observed"].tolist())


def test_counts_stand_for_repeated_rows():
    counted = patients().groupby(["town", "x", "y", "stage"]).size().reset_index(name="n")
    result = scan(counted, satpy.Ordinal("stage", count="n"))
    pd.testing.assert_frame_equal(result.clusters, scanned("ordinal").clusters)


def test_an_ordered_categorical_keeps_its_order():
    names = ["mild", "bad", "awful"]
    stages = pd.Categorical.from_codes(patients()["stage"] - 1, names, ordered=True)
    result = scan(patients().assign(stage=stages), satpy.Ordinal("stage"))
    pd.testing.assert_frame_equal(result.clusters, scanned("ordinal").clusters)
    assert result.strata["category"][:3].tolist() == names


def test_low_values_mirror_high_ones():
    table = patients().assign(score=lambda t: -t["score"])
    low = scan(table, satpy.Normal("score"), direction="low").clusters.iloc[0]
    high = scanned("normal").clusters.iloc[0]
    assert (low["direction"], low["llr"]) == ("low", pytest.approx(high["llr"]))
    assert low["mean_inside"] == pytest.approx(stats.tmean(table["score"][is_corner(table)]))


@pytest.mark.parametrize(
    "change",
    [
        lambda t: t.convert_dtypes(),
        lambda t: t.astype({"town": "category", "cases": "uint8"}),
        lambda t: t.set_index("town"),
        lambda t: t.sample(frac=1, random_state=1),
    ],
)
def test_types_and_the_order_of_rows_do_not_matter(change):
    table = change(towns())
    before = table.copy()
    result = scan(table)
    pd.testing.assert_frame_equal(result.clusters, scanned("poisson").clusters, check_dtype=False)
    pd.testing.assert_frame_equal(table, before)


def test_locations_and_populations_may_have_tables_of_their_own():
    table = towns()
    result = scan(
        table[["town", "cases"]],
        satpy.Poisson("cases", satpy.Census(table[["town", "people"]], "people")),
        where=satpy.Cartesian("x", "y", id="town", table=table),
    )
    pd.testing.assert_frame_equal(result.clusters, scanned("poisson").clusters)


def test_a_radius_on_the_globe_is_in_kilometres():
    result = scan(where=GLOBE)
    latitude, longitude = np.radians(result.members[["latitude", "longitude"]][:4].to_numpy().T)
    cosines = np.sin(latitude[0]) * np.sin(latitude[3])
    cosines += np.cos(latitude[0]) * np.cos(latitude[3]) * np.cos(longitude[0] - longitude[3])
    assert result.clusters["radius"][0] == pytest.approx(6367 * np.arccos(cosines))


@pytest.mark.parametrize(
    ("crs", "axis"), [(None, "x"), ("EPSG:32632", "x"), ("EPSG:4326", "longitude")]
)
def test_a_geodataframe_brings_its_own_places(crs, axis):
    pytest.importorskip("geopandas")
    result = scan(squares(crs, side=0.5), where=None)
    assert members(result) == CORNER
    assert result.members.set_index("id")[axis]["t10"] == 0.75


def test_gini_clusters_are_marked_apart_from_hierarchical_ones():
    result = scan(report=satpy.Reporting(gini=satpy.Gini()))
    ranked = result.clusters[result.clusters["hierarchical"]]
    assert ranked["llr"].tolist() == scanned("poisson").clusters["llr"].tolist()
    assert result.clusters["gini"].tolist() != result.clusters["hierarchical"].tolist()


def test_the_line_list_has_the_rows_of_each_cluster():
    listed = scanned("normal").line_list(patients())
    assert listed[listed["cluster"] == 1].index.equals(patients()[is_corner(patients())].index)

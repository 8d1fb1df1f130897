"""Each criterion against a value that is worked out here, from the rows of the data."""

from functools import cache

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import isotonic_regression

import satpy
from satpy.selection.criteria import best_size, scic
from tests.satpy.api import likelihoods
from tests.satpy.api.towns import MODELS, is_corner, patients, scan, squares, towns

SIZE = 7  # two towns, so that the corner falls into two clusters that touch
FAR = ["t54", "t55"]
PARAMETERS = {"bernoulli": 2, "ordinal": 3, "multinomial": 3}


@cache
def example(name):
    """The data, with a second raised area; each row's cluster at SIZE, or 0; and the choice."""
    data, model = MODELS[name]
    table = data()
    for column in {"cases", "score", "stage", "months"} & set(table):
        far = table["town"].isin(FAR)
        table.loc[far, column] = table[column][is_corner(table)].to_numpy()[-far.sum() :]
    choice = scan(table, model).select_size(sizes=[SIZE])
    numbers = table["town"].map(choice.members.set_index("id")["cluster"]).fillna(0)
    assert numbers[is_corner(table)].nunique() >= 2
    assert numbers[table["town"].isin(FAR)].all()
    return table, numbers.to_numpy(int), choice


def test_the_scic_table_of_the_paper():
    """Table 6 of doi:10.1186/s12942-023-00353-4, which has four categories."""
    sizes, clusters = np.array([2, 4, 10, 50]), np.array([7, 10, 6, 3])
    llrs = [109.528, 182.354, 171.607, 127.137]
    for name, amounts, printed in [
        ("scic1", [863, 2413, 2741, 5229], [-29.76, -53.16, -153.23, -151.53]),
        ("scic2", [8, 20, 21, 42], [-160.83, -244.88, -270.15, -209.42]),
    ]:
        values = np.array(list(map(scic, llrs, 4 * clusters, amounts)))
        assert values == pytest.approx(printed, abs=0.006)
        assert best_size(name, sizes, clusters, values) == 10


@pytest.mark.parametrize("name", MODELS)
def test_scic_and_elbow(name):
    table, numbers, choice = example(name)
    row, count, inside = choice.table.iloc[0], numbers.max(), table[numbers > 0]
    llr_sum = choice.clusters["llr"].sum()
    if name != "ordinal":
        gains = [likelihoods.gain(name, table, numbers == each + 1) for each in range(count)]
        assert llr_sum == pytest.approx(sum(gains))
    cases = inside["cases"].sum() if name in ("poisson", "bernoulli") else len(inside)
    penalty = PARAMETERS.get(name, 1) * count
    assert row["clusters"] == count
    assert row["scic1"] == pytest.approx(-2 * llr_sum + penalty * np.log(cases))
    assert row["scic2"] == pytest.approx(-2 * llr_sum + penalty * np.log(inside["town"].nunique()))
    assert row["elbow"] == pytest.approx(-llr_sum)


@pytest.mark.parametrize("name", MODELS)
def test_mcs_p_joins_all_clusters_and_mchs_p_those_that_touch(name):
    table, numbers, choice = example(name)
    row = choice.table.iloc[0]
    assert row["mcs_p"] == pytest.approx(likelihoods.gain(name, table, numbers > 0))
    areas = np.where(numbers > 0, np.where(table["x"] + table["y"] < 5, 1, 2), 0)
    assert row["mchs_p"] == pytest.approx(likelihoods.gain(name, table, areas))
    assert "Delaunay" in choice.adjacency


def lorenz_amounts(name, table, inside):
    """What occurs in some rows, and what is at risk there."""
    rows = table[inside]
    if name in ("poisson", "bernoulli"):
        return rows["cases"].sum(), rows["people"].sum()
    if name == "exponential":
        return (~rows["censored"]).sum(), rows["months"].sum()
    if name == "ordinal":
        totals = table["stage"].value_counts().sort_index()
        shares = rows["stage"].value_counts().reindex(totals.index, fill_value=0) / totals
        fitted = isotonic_regression(shares, weights=totals).x * totals
        return fitted @ totals.index, len(rows)
    weights = rows["weight"] if name == "weighted" else np.ones(len(rows))
    return weights @ (rows["score"] - table["score"].min()), weights.sum()


@pytest.mark.parametrize("name", [each for each in MODELS if each != "multinomial"])
def test_gini_is_twice_the_area_between_the_curve_and_the_diagonal(name):
    table, numbers, choice = example(name)
    parts = [lorenz_amounts(name, table, numbers == each + 1) for each in range(numbers.max())]
    if name in ("poisson", "bernoulli"):
        parts.sort(key=lambda part: part[1] / part[0])
    shares = np.cumsum(parts, axis=0) / lorenz_amounts(name, table, numbers >= 0)
    curve = np.vstack([[0, 0], shares, [1, 1]])
    assert choice.lorenz.to_numpy() == pytest.approx(curve)
    assert choice.table["gini"][0] == pytest.approx(1 - 2 * np.trapezoid(curve[:, 1], curve[:, 0]))


def test_a_low_cluster_has_a_positive_gini():
    table = patients().assign(score=lambda t: 10 - t["score"])
    choice = scan(table, satpy.Normal("score"), direction="low").select_size("gini", sizes=[12])
    outcome = table["score"][is_corner(table)].sum() / table["score"].sum()
    assert choice.table["gini"][0] == pytest.approx(4 / 36 - outcome)


@pytest.mark.parametrize("name", ["ordinal", "weighted"])
def test_gini_clusters_are_reported_where_satscan_has_none(name):
    table, _, choice = example(name)
    result = scan(table, MODELS[name][1], report=satpy.Reporting(gini=satpy.Gini(sizes=[SIZE])))
    assert result.gini_coefficients[SIZE] == pytest.approx(choice.table["gini"][0])
    assert result.clusters.query("gini")["llr"].tolist() == choice.clusters["llr"].tolist()


@pytest.mark.parametrize(
    ("criterion", "clusters", "values", "size"),
    [
        ("gini", [1, 1, 1, 1], [0.1, 0.3, 0.3, 0.2], 10),
        ("scic1", [1, 1, 1, 1], [-1, -2, -3, -3], 20),
        ("elbow", [1, 1, 1, 1], [-1, -20, -31, -32], 20),
        ("elbow", [1, 1, 0, 1], [-1, -20, -31, -32], 10),
        ("elbow", [1, 1, 1, 1], [-7, -7, -7, -7], 5),
        ("elbow", [0, 0, 0, 0], [-1, -2, -2, -2], None),
    ],
)
def test_ties_go_to_the_smallest_size_that_has_a_cluster(criterion, clusters, values, size):
    sizes = np.array([5.0, 10, 20, 50])
    assert best_size(criterion, sizes, np.array(clusters), np.array(values, float)) == size


def test_adjacency_in_each_of_its_forms():
    pytest.importorskip("geopandas")
    table, numbers, choice = example("poisson")
    result = scan(table)

    def mchs_p(adjacency):
        return result.select_size(sizes=[SIZE], adjacency=adjacency).table["mchs_p"][0]

    chain = list(towns()["town"][numbers > 0])
    pairs = [(chain[0], each) for each in chain[1:]]
    for everything in (
        pairs,
        pd.DataFrame(pairs),
        {chain[0]: chain[1:]},
        dict(p[::-1] for p in pairs),
    ):
        assert mchs_p(everything) == pytest.approx(choice.table["mcs_p"][0])
    assert mchs_p({}) == pytest.approx(likelihoods.gain("poisson", table, numbers))
    for polygons in (squares(), squares().reset_index(), squares().geometry):
        assert mchs_p(polygons) == pytest.approx(choice.table["mchs_p"][0])

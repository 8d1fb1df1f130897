import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from scipy.sparse.csgraph import floyd_warshall

import satpy
from tests.satpy import worked
from tests.satpy.worked import a_few, generators, members, scan, street

POISSON = satpy.Poisson("cases", "people")
STREET = street([30, 5, 5, 5, 5, 28])


def network(*links, **options):
    return satpy.Network(links=pd.DataFrame(links, columns=["from", "to", "distance"]), **options)


@a_few
@given(generators, worked.directions)
def test_data_and_replicates_are_scanned_along_shortest_paths(rng, direction):
    table = worked.towns(rng, 9).assign(cases=rng.poisson(6, 9))
    lengths = np.triu(rng.random((9, 9)) * (rng.random((9, 9)) < 0.35), 1)
    lengths[0, 1] = 0.5
    links = [(*table.index[pair], lengths[*pair]) for pair in np.argwhere(lengths)]
    distances = floyd_warshall(lengths, directed=False)
    walks = [np.argsort(row)[: np.isfinite(row).sum()] for row in distances]

    def best_of(cases):
        windows = worked.within(walks, table["people"])
        return worked.best_poisson(np.ravel(cases), table["people"], windows, direction)

    options = {"where": satpy.Ids(), "window": network(*links), "direction": direction}
    result = scan(table, POISSON, replicates=9, **options)
    worked.assert_best(result, best_of(table["cases"]))
    worked.assert_replicates(result, best_of)
    assert result.members["id"].is_unique


def test_a_link_joins_towns_that_lie_far_apart():
    result = scan(STREET, POISSON, STREET, window=network(("a", "f", 1), ("a", "b", 2)))
    assert members(result) == "af"
    assert result.links[["cluster", "from", "to", "distance"]].values.tolist() == [[1, "a", "f", 1]]


@pytest.mark.parametrize(("reach", "found"), [(2, "af"), (1.9, "a")])
def test_the_two_ways_of_a_link_are_averaged(reach, found):
    window = network(("a", "f", 1), ("f", "a", 3), max_distance=reach)
    assert members(scan(STREET, POISSON, STREET, window=window)) == found


def test_a_missing_distance_comes_from_the_coordinates():
    result = scan(STREET, POISSON, STREET, window=network(("a", "f", None)))
    assert result.links["distance"].tolist() == [5.25]


@pytest.mark.parametrize(("corrected", "found"), [(True, "abcf"), (False, "abc")])
def test_satscan_misses_a_path_that_is_shorter_than_the_direct_link(corrected, found):
    table = street([30, 20, 20, 5, 5, 28, 5, 5])
    direct = [("a", "f", 9), ("b", "f", 9), ("a", "c", 9)]
    window = network(*direct, ("a", "b", 1), ("b", "c", 1), ("c", "f", 1), max_distance=2)
    assert members(scan(table, POISSON, table, window=window, corrected=corrected)) == found


@pytest.mark.parametrize(
    ("link", "words"),
    [
        (("a", "z", 1), "'z' is not among the locations"),
        (("a", "a", 1), "linked to itself"),
        (("a", "b", 0), "zero or negative"),
        (("a", "b", None), "no distance"),
    ],
)
def test_bad_links(link, words):
    with pytest.raises(satpy.InputError, match=words):
        scan(STREET, POISSON, where=satpy.Ids(), window=network(link))

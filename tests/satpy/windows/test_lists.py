import numpy as np
import pytest
from hypothesis import given

import satpy
from tests.satpy import worked
from tests.satpy.worked import a_few, generators, members, scan, street

POISSON = satpy.Poisson("cases", "people")
STREET = street([30, 5, 5, 5, 5, 28])


def along(lists, table=STREET, **options):
    window = satpy.NeighbourLists(lists=lists, **options)
    return scan(table, POISSON, where=satpy.Ids(), window=window)


@a_few
@given(generators, worked.directions)
def test_windows_are_the_beginnings_of_the_lists(rng, direction):
    table = worked.towns(rng).assign(cases=rng.poisson(6, 7))
    walks = [rng.permutation(7)[: rng.integers(1, 8)] for _ in range(5)]

    def best_of(cases):
        windows = worked.within(walks, table["people"])
        return worked.best_poisson(np.ravel(cases), table["people"], windows, direction)

    window = satpy.NeighbourLists(lists=[list(table.index[each]) for each in walks])
    options = {"where": satpy.Ids(), "window": window, "direction": direction}
    result = scan(table, POISSON, replicates=9, **options)
    worked.assert_best(result, best_of(table["cases"]))
    worked.assert_replicates(result, best_of)


def test_a_group_enters_whole_or_not_at_all():
    result = along([["a", "far"]], groups={"far": ["f", "e"]})
    assert members(result) == "aef"
    assert result.members["listed_as"].tolist() == ["a", "far", "far"]
    worked.assert_best(result, worked.poisson_llr(63, 39, 78))
    assert members(along([["a", "far"]], groups={"far": ["f", "e"]}, max_share=40)) == "a"


@pytest.mark.parametrize(
    ("lists", "options", "words"),
    [
        ([["a", "z"]], {}, "'z' is not among the locations"),
        ([["a", "both"]], {"groups": {"both": ["a", "b"]}}, "'a' comes twice"),
        ([["a"]], {"groups": {"b": ["c"]}}, "both a location and a group"),
        ([["a"], []], {}, "must be a list of IDs"),
        ([["a"]], {"max_distance": 3}, "no distances"),
    ],
)
def test_bad_lists(lists, options, words):
    with pytest.raises(satpy.InputError, match=words):
        along(lists, **options)

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import satpy
from tests.satpy import worked
from tests.satpy.worked import a_few, generators, members, scan

POISSON = satpy.Poisson("cases", "people")


def at(table, pairs, inside="any"):
    sites = satpy.Cartesian("x", "y", id="site", table=table.rename_axis("site"))
    pairs = pd.DataFrame(pairs, columns=["who", "site"])
    return satpy.MultipleLocations(sites, id="who", table=pairs, inside=inside)


@a_few
@given(generators, st.sampled_from([any, all]), worked.directions)
def test_an_observation_is_inside_with_any_or_all_of_its_sites(rng, rule, direction):
    table, names = worked.towns(rng), list("ABCDEFGHIJ")
    sites = [set(rng.choice(7, rng.integers(1, 4))) for _ in names]
    data = pd.DataFrame({"who": names, "cases": rng.poisson(6, 10)})
    data["people"] = rng.integers(100, 900, 10)
    windows = [
        np.array([rule(site in circle for site in own) for own in sites])
        for circle in worked.circles(table, table["people"], share=1)
    ]
    windows = [each for each in windows if data["people"][each].sum() <= data["people"].sum() / 2]
    pairs = [(who, table.index[s]) for who, own in zip(names, sites, strict=True) for s in own]
    result = scan(data, POISSON, where=at(table, pairs, rule.__name__), direction=direction)
    expected = worked.best_poisson(data["cases"], data["people"], windows, direction)
    worked.assert_best(result, expected)


@pytest.mark.parametrize(("inside", "sites", "cases"), [("any", "a", 38), ("all", "ab", 20)])
def test_a_cluster_is_listed_by_its_sites(inside, sites, cases):
    pairs = ["Aa", "Ab", "Ba", "Bd", "Cc", "Cd", "Db", "Dc", "Ed"]
    data = pd.DataFrame({"who": list("ABCDE"), "cases": [20, 18, 2, 2, 2], "people": 100})
    result = scan(data, POISSON, where=at(worked.street([0] * 4), map(tuple, pairs), inside))
    assert (members(result), result.clusters["observed"][0]) == (sites, cases)


def test_an_unknown_site_is_named():
    data = pd.DataFrame({"who": ["A"], "cases": 3, "people": 9})
    with pytest.raises(satpy.InputError, match="'z' is not among"):
        scan(data, POISSON, where=at(worked.street([0] * 4), [("A", "z")]))

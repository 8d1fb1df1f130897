import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import satpy
from tests.satpy import worked
from tests.satpy.worked import a_few, generators, members, scan

POISSON = satpy.Poisson("cases", "people")
ANY_COUNT = satpy.Restrictions(min_cases_high=0)


def best_of(table, counts, people, combine, direction):
    """Both are data set x town. Sizes are in the expected cases of all the sets."""
    totals = counts.sum(axis=1)
    expected, signed = people * (totals / people.sum(axis=1))[:, None], []
    for window in worked.circles(table, expected.sum(axis=0)):
        sums = counts[:, window].sum(axis=1), expected[:, window].sum(axis=1)
        llrs = np.array(list(map(worked.poisson_llr, *sums, totals)))
        signed += (
            [llrs.sum()] if combine == "adjustment" else [sum(llrs.clip(0)), sum(llrs.clip(max=0))]
        )
    return worked.best(signed, direction)


@a_few
@given(generators, st.sampled_from(["multivariate", "adjustment"]), worked.directions)
def test_sets_add_up_on_one_side_or_offset_one_another(rng, combine, direction):
    table, people = worked.towns(rng), rng.integers(100, 900, (3, 7))
    counts = rng.poisson(people / 60)
    sets = [table.assign(cases=c, people=p) for c, p in zip(counts, people, strict=True)]
    options = {"combine": combine, "direction": direction, "restrict": ANY_COUNT}
    result = scan(sets, POISSON, table, replicates=5, **options)
    worked.assert_best(result, best_of(table, counts, people, combine, direction))
    worked.assert_replicates(
        result, lambda drawn: best_of(table, drawn[:, :, 0], people, combine, direction)
    )


def test_one_table_may_hold_them_all_and_each_has_its_own_figures():
    table = worked.street([30, 5, 5, 8]).assign(rash=[20, 4, 4, 4], cough=[1, 5, 5, 5])
    models = [satpy.Poisson(name, "people") for name in ("cases", "rash", "cough")]
    result = scan(table, models, table)
    strata = result.strata.query("cluster == 1")
    assert members(result) == "a"
    assert strata["contributes"].tolist() == [True, True, False]
    assert strata["expected"].tolist() == pytest.approx([12, 8, 4])


def test_equal_sets_get_replicates_of_their_own():
    table = worked.street([30, 5, 5, 8])
    drawn = np.array(list(scan([table, table], POISSON, table, replicates=9).simulated()))
    alone = np.array(list(scan(table, POISSON, table, replicates=9).simulated()))
    assert (drawn[:, :1] == alone).all()
    assert (drawn[:, 1:] != alone).any()


def test_a_set_without_cases_is_named():
    table = worked.street([30, 5, 5, 8])
    with pytest.raises(satpy.InputError, match="Data set 2 has no cases"):
        scan([table, table.assign(cases=0)], POISSON, table)

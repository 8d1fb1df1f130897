"""Which secondary clusters are reported, and in what order."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import satpy
from tests.satpy import worked
from tests.satpy.worked import generators, members, scan

POISSON = satpy.Poisson("cases", "people")
CLASHES = {  # of a cluster with a more likely one; each is a list from its centre outwards
    "none": lambda own, kept: set(own) & set(kept),
    "no-centres-in-other": lambda own, kept: own[0] in kept or kept[0] in own,
    "no-centres-in-more-likely": lambda own, kept: own[0] in kept,
    "no-centres-in-less-likely": lambda own, kept: kept[0] in own,
    "no-mutual-centres": lambda own, kept: own[0] in kept and kept[0] in own,
    "any": lambda own, kept: False,
}


def reported(table, overlap, share):
    def llr(window):
        return round(worked.best_poisson(table["cases"], table["people"], [window]), 9)

    walks = (worked.within([each], table["people"], share) for each in worked.nearest_first(table))
    offers, kept = [max(windows, key=llr) for windows in walks if windows], []
    for window in sorted(offers, key=lambda each: (-llr(each), len(each), each[0])):
        if llr(window) >= 0.001 and not any(CLASHES[overlap](window, each) for each in kept):
            kept.append(window)
    return [list(table.index[each]) for each in kept]


@given(generators, st.sampled_from(list(CLASHES)), st.sampled_from([20, 50]))
def test_each_centre_offers_its_best_window_as_far_as_the_rule_on_overlap_allows(rng, rule, size):
    table = worked.towns(rng, 10).assign(cases=rng.poisson(9, 10))
    result = scan(table, POISSON, table, report=satpy.Reporting(overlap=rule, max_share=size))
    found = result.members.groupby("cluster")["id"].agg(list).tolist()
    assert found == reported(table, rule, size / 100)


def test_of_equal_clusters_the_smaller_comes_first_and_then_the_lower_id():
    table = worked.street([10, 10, 0, 0, 20, 0, 20, 0], [50, 50, 900, 900, 100, 900, 100, 900])
    result = scan(table, POISSON, table)
    assert [members(result, number) for number in (1, 2, 3)] == ["e", "g", "ab"]


def test_a_cluster_that_every_replicate_beats_is_left_out():
    table = worked.street([900, 400, 400, 505, 400, 400, 500, 495])
    report = satpy.Reporting(max_share=15)
    assert len(scan(table, POISSON, table, report=report).clusters) == 2
    assert len(scan(table, POISSON, table, report=report, replicates=9).clusters) == 1


def test_without_replicates_at_most_ten_are_shown():
    table = worked.street([9] * 15 + [0])
    assert len(scan(table, POISSON, table, window=satpy.Circles(max_share=7)).clusters) == 10


def test_the_reported_size_leaves_the_replicates_alone():
    table = worked.street([20, 20, 20, 5, 5, 5])
    small, large = (
        scan(table, POISSON, table, replicates=19, report=satpy.Reporting(max_share=size))
        for size in (20, 50)
    )
    assert (members(small), members(large)) == ("a", "abc")
    assert small.replicates.tolist() == large.replicates.tolist()


@pytest.mark.parametrize(("second", "starts"), [(3, [1, 3]), (2, [1])])
def test_clusters_in_one_place_need_a_whole_interval_between_them(second, starts):
    table, counts = worked.street([0] * 4), np.full((4, 8), 5)
    counts[0, [1, second]] = 40, 30
    model = satpy.Poisson("cases", satpy.Census(table, "people"))
    time = satpy.Retrospective("day", unit="generic", max_length=1)
    result = scan(worked.by_day(table, counts), model, table, time=time)
    assert result.clusters["start"].tolist() == starts

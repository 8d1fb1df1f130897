"""One sweep is as good as a scan at each size."""

import pandas as pd
import pytest

import satpy
from tests.satpy.api.towns import MODELS, days, scan, scanned, towns

SIZES = [1, 3, 6, 12.5, 50]


def assert_same(one, other):
    for table in ("clusters", "members", "strata", "locations"):
        pd.testing.assert_frame_equal(getattr(one, table), getattr(other, table))
    assert one.replicates.tolist() == other.replicates.tolist()


def assert_as_scanned_singly(choice, *arguments, **options):
    for size in SIZES:
        single = scan(*arguments, report=satpy.Reporting(max_share=size), **options)
        assert_same(choice.at(size), single)
        count = choice.table.set_index("size")["clusters"][size]
        assert count == (single.clusters["p_value"] < 0.05).sum()


@pytest.mark.parametrize("name", MODELS)
def test_each_size_gives_what_a_scan_at_that_size_gives(name):
    data, model = MODELS[name]
    assert_as_scanned_singly(scanned(name).select_size(sizes=SIZES), data(), model)


def test_so_it_does_with_ellipses_and_both_sides():
    options = {"window": satpy.Ellipses(shapes=[2], angles=[4]), "direction": "both"}
    assert_as_scanned_singly(scan(**options).select_size(sizes=SIZES), **options)


def test_a_scan_that_stopped_early_is_carried_on_for_a_stronger_cluster():
    table = towns().assign(people=1000, cases=lambda t: 20 + 7 * (t["x"] < 2.5))
    first = scan(table, report=satpy.Reporting(max_share=3))
    assert len(first.replicates) < 99
    choice = first.select_size(sizes=SIZES)
    assert (choice.size, len(choice.result.replicates)) == (50, 99)
    assert_as_scanned_singly(choice, table)


def test_further_steps_follow_the_chosen_clusters():
    bootstrap, drilldown = satpy.Oliveira(samples=20), satpy.Drilldown()
    result = scan(report=satpy.Reporting(oliveira=bootstrap), drilldown=drilldown)
    chosen = result.select_size(sizes=[6]).result
    single = scan(report=satpy.Reporting(max_share=6, oliveira=bootstrap), drilldown=drilldown)
    assert_same(chosen, single)
    inner = [str(each.drilldowns[0].result) for each in (chosen, single, result)]
    assert inner[0] == inner[1] != inner[2]


def test_the_default_is_at_the_largest_scanned_size():
    choice = scan(report=satpy.Reporting(max_share=3)).select_size(sizes=[6])
    assert choice.default.clusters.equals(scanned("poisson").clusters)


def test_the_default_sizes_end_at_the_largest_scanned_one():
    table = scan(window=satpy.Circles(max_share=11)).select_size().table
    assert table["size"].tolist() == [1, 2, 3, 4, 5, 6, 8, 10]


def test_nothing_significant_is_no_size():
    choice = scan(towns().assign(cases=lambda t: t["people"] // 50)).select_size()
    assert set(choice.choices.values()) == {None}
    assert choice.clusters.empty
    assert choice.members.empty
    assert "No size has a significant cluster" in str(choice)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"criterion": "aic"}, "choose from 'gini'"),
        ({"sizes": 10}, "give a list of percentages"),
        ({"sizes": []}, "give a list of percentages"),
        ({"sizes": [10, 60]}, "up to 50%, a size is 60"),
        ({"alpha": None}, "alpha is None"),
        ({"adjacency": "towns.gal"}, "adjacency must be a mapping"),
        ({"adjacency": {"t00": ["Atlantis"]}}, "'Atlantis' is not among the locations"),
    ],
)
def test_bad_options_are_refused(options, words):
    with pytest.raises(satpy.InputError, match=words):
        scanned("poisson").select_size(**options)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"data": days(), "time": satpy.Retrospective("day")}, "purely spatial"),
        ({"data": [towns(), towns()]}, "one data set"),
        ({"iterate": satpy.Iterate()}, "without iteration"),
        ({"replicates": 9}, "at least 99 replicates"),
    ],
)
def test_other_scans_are_refused(options, words):
    with pytest.raises(satpy.InputError, match=words):
        scan(**options).select_size()


def test_gini_on_multinomial_data_points_to_scic():
    data, model = MODELS["multinomial"]
    with pytest.raises(satpy.InputError, match="SCIC"):
        scanned("multinomial").select_size("gini")
    with pytest.raises(satpy.InputError, match="SCIC"):
        scan(data(), model, report=satpy.Reporting(gini=satpy.Gini()))
    assert scanned("multinomial").select_size().table["gini"].isna().all()

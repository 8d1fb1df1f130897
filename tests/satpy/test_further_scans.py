"""Iterative scans, drilldowns and Oliveira's F, each against scans of the data that they imply."""

import numpy as np
import pandas as pd
import pytest

import satpy
from tests.satpy import worked
from tests.satpy.worked import members, scan

POISSON = satpy.Poisson("cases", "people")
TWO_PEAKS = worked.street([90, 10, 10, 10, 10, 32, 10, 11])
NESTED = worked.street([120, 60, 60, 60, *[10] * 8])
DAYS = satpy.Retrospective("day", unit="generic")


@pytest.mark.parametrize("model", [POISSON, satpy.Bernoulli("cases", population="people")])
def test_a_round_scans_what_the_last_left_until_nothing_is_significant(model):
    result = scan(TWO_PEAKS, model, TWO_PEAKS, iterate=satpy.Iterate(), replicates=99)
    rest = TWO_PEAKS.drop("a")
    alone = scan(rest, model, rest).clusters.iloc[0]
    assert [members(result, 1), members(result, 2)] == ["a", "f"]
    figures = ["observed", "expected", "llr"]
    assert result.clusters.loc[1, figures].tolist() == pytest.approx(alone[figures].tolist())
    assert (result.clusters["p_value"] <= 0.05).tolist() == [True, True, False]


def test_rounds_end_at_their_maximum():
    iterate = satpy.Iterate(max_rounds=2, alpha=1)
    assert len(scan(TWO_PEAKS, POISSON, TWO_PEAKS, iterate=iterate, replicates=99).clusters) == 2


def test_a_temporal_round_removes_a_period():
    data = pd.DataFrame({"day": range(8), "cases": TWO_PEAKS["cases"].to_numpy()})
    result = scan(data, satpy.Poisson("cases"), time=DAYS, iterate=satpy.Iterate(max_rounds=2))
    assert result.clusters["start"].tolist() == [0, 5]
    assert result.clusters["llr"][1] == pytest.approx(worked.poisson_llr(32, 93 / 7, 93))


def test_a_standard_drilldown_is_a_scan_of_the_cluster_alone():
    result = scan(NESTED, POISSON, NESTED, drilldown=satpy.Drilldown(), replicates=99)
    [inner], alone = result.drilldowns, scan(NESTED[:4], POISSON, NESTED[:4], replicates=99)
    assert (members(result), inner.cluster, inner.method) == ("abcd", 1, "standard")
    assert members(inner.result) == "a"
    pd.testing.assert_frame_equal(inner.result.clusters, alone.clusters)


@pytest.mark.parametrize("options", [{"min_locations": 5}, {"min_cases": 301}, {"alpha": 0}])
def test_a_cluster_that_is_too_small_or_too_weak_is_not_drilled(options):
    result = scan(NESTED, POISSON, NESTED, drilldown=satpy.Drilldown(**options), replicates=99)
    assert not result.drilldowns


def test_a_bernoulli_drilldown_takes_the_cases_at_other_times_as_controls():
    counts = np.full((12, 6), 5)
    counts[:4, 2:4] = [[70], [25], [25], [25]]
    model = satpy.Poisson("cases", satpy.Census(NESTED, "people"))
    options = {"drilldown": satpy.Drilldown(standard=False, bernoulli=True), "replicates": 99}
    result = scan(worked.by_day(NESTED, counts), model, NESTED, time=DAYS, **options)
    [inner] = result.drilldowns
    assert (members(result), inner.method, members(inner.result)) == ("abcd", "bernoulli", "a")
    assert inner.result.clusters["llr"][0] == pytest.approx(
        worked.bernoulli_llr(140, 160, 290, 370)
    )


def test_oliveiras_f_is_the_share_of_bootstrap_samples_that_have_a_location_in_a_cluster():
    table = worked.street([30, 26, 17, 10, 10, 10, 10, 10])
    report = satpy.Reporting(oliveira=satpy.Oliveira(samples=60))
    result = scan(table, POISSON, table, report=report, replicates=99)
    assert (result.clusters["p_value"] <= 0.05).sum() == 1
    # A sample is a replicate in which the cases stand for the population.
    uneven = table.assign(people=table["cases"], cases=[123, *[0] * 7])
    samples = scan(uneven, POISSON, table, replicates=60).simulated()
    windows, counts = sorted(worked.circles(table, table["people"]), key=len), np.zeros(8)
    for sample in samples:
        llrs = [worked.best_poisson(sample.ravel(), table["people"], [each]) for each in windows]
        counts[windows[np.argmax(llrs)]] += 1
    assert result.locations["oliveira_f"].tolist() == pytest.approx(counts / 60)
    assert 0 < counts[2] < 60

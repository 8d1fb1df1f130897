"""SaTScan's rarer defects, each on data made to meet it, with the right value and with SaTScan's.

tests/compat/test_corrections.py has those that ordinary projects meet.
"""

import numpy as np
import pandas as pd
import pytest

import satpy
from satpy.defects import Defect
from tests.satpy import worked
from tests.satpy.worked import members, scan

POISSON = satpy.Poisson("cases", "people")
STREET = worked.street([0] * 4)
CENSUS = satpy.Poisson("cases", satpy.Census(STREET, "people"))
DAYS = satpy.Retrospective("day", unit="generic")


def both_ways(defect, *arguments, **options):
    right, repeated = (scan(*arguments, corrected=each, **options) for each in (True, False))
    assert not right.warnings
    assert defect.value in repeated.warnings
    return right, repeated


def test_a_replicate_whose_risk_is_exactly_at_the_limit():
    table = worked.street([16, 8, 8, 8], 128)
    options = {"restrict": satpy.Restrictions(min_risk_high=2), "simulated": [[16, 8, 8, 8]]}
    defect = Defect.STRICT_RISK_IN_REPLICATES
    right, repeated = both_ways(defect, table, POISSON, table, replicates=1, **options)
    assert right.replicates[0] == right.clusters["llr"][0]
    assert repeated.replicates[0] == 0


def test_values_that_add_up_to_zero():
    data = STREET.loc[list("aabbccdd"), []].assign(value=[1, -1, -9, -8, -9, -7, -8, -9])
    model, window = satpy.Normal("value"), satpy.Circles(max_share=25)
    right, repeated = both_ways(Defect.ZERO_SUM_SKIPPED, data, model, STREET, window=window)
    assert (members(right), members(repeated)) == ("a", "")


def test_the_weighted_mean_of_a_cluster_that_ends_early():
    values = np.array([[1, 9, 1, 2], [1, 2, 1, 2], [2, 1, 2, 1], [1, 2, 2, 1]])
    data = pd.concat([worked.by_day(STREET, values).assign(weight=each) for each in (1, 2)])
    model, defect = satpy.Normal("cases", weight="weight"), Defect.WEIGHTED_MEANS_OVERRUN
    results = both_ways(defect, data, model, STREET, time=DAYS)
    assert [each.clusters["weighted_mean_inside"][0] for each in results] == [9, 5]


def test_an_alternative_on_top_of_an_adjustment():
    power = satpy.PowerEvaluation(
        alternatives=[pd.DataFrame({"id": ["a"], "risk": [2.0]})], replicates=64, only=True
    )
    adjust = satpy.Adjustments(known_risks=pd.DataFrame({"id": ["a"], "risk": [3.0]}))
    table, options = worked.street([100] * 4), {"power": power, "adjust": adjust, "replicates": 999}
    results = both_ways(Defect.ALTERNATIVE_UNADJUSTED, table, POISSON, table, **options)
    shares = [np.mean([drawn[0, 0, 0] for drawn in each.simulated(1)]) / 400 for each in results]
    assert shares == pytest.approx([6 / 9, 1 / 2], abs=0.01)


def test_a_trend_whose_cases_all_fall_at_an_end():
    data = worked.by_day(STREET, np.array([[0, 0, 2], *[[20] * 3] * 3]))
    options = {"time": satpy.Trends("day", unit="generic"), "window": satpy.Circles(max_share=30)}
    right, repeated = both_ways(Defect.TREND_AT_AN_END, data, CENSUS, STREET, **options)
    assert right.clusters["llr"][0] == pytest.approx(2 * np.log(3), abs=0.05)
    assert repeated.clusters["llr"][0] == pytest.approx(-worked.poisson_llr(2, 45.5, 182), abs=0.05)


def test_low_clusters_of_batches_in_strata_of_time():
    data = pd.concat([worked.by_day(STREET, np.ones((4, 2), int))] * 6).assign(size=5)
    data["positive"] = (data.index != "a") & (np.arange(len(data)) >= 8)
    options = {"time": DAYS, "adjust": satpy.Adjustments(time="stratified"), "direction": "low"}
    options |= {"restrict": satpy.Restrictions(min_cases_high=0)}
    model, defect = satpy.Batched("size", "positive"), Defect.STRATIFIED_BATCHES_HIGH_ONLY
    right, repeated = both_ways(defect, data, model, STREET, **options)
    assert (members(right), members(repeated)) == ("a", "")


def test_observations_on_a_network_that_share_their_first_site():
    pairs = pd.DataFrame(map(tuple, ["Aa", "Ac", "Ba", "Bd", "Cb"]), columns=["who", "site"])
    where = satpy.MultipleLocations(satpy.Ids(id="site"), id="who", table=pairs)
    links = pd.DataFrame({"from": ["c", "d", "a"], "to": ["d", "a", "b"], "distance": [1, 2, 3]})
    data = pd.DataFrame({"who": list("ABC"), "cases": [30, 5, 15], "people": [100, 100, 300]})
    options = {"where": where, "window": satpy.Network(links=links)}
    results = both_ways(Defect.TIED_BY_FIRST_SITE, data, POISSON, **options)
    assert [each.clusters["observed"][0] for each in results] == [30, 35]


def test_a_cluster_whose_only_controls_are_in_the_second_data_set():
    tables = [
        STREET.assign(cases=[30, 30, 5, 5], people=[30, 30, 80, 80]),
        STREET.assign(cases=[6, 3, 2, 2], people=[8, 8, 30, 30]),
    ]
    model, options = satpy.Bernoulli("cases", population="people"), {"replicates": 99}
    right, repeated = both_ways(
        Defect.DRILLDOWN_CONTROLS, tables, model, STREET, drilldown=satpy.Drilldown(), **options
    )
    assert (len(right.drilldowns), len(repeated.drilldowns)) == (1, 0)

"""Temporal, seasonal and space-time scans of counts."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import satpy
from tests.satpy import worked
from tests.satpy.worked import a_few, generators, members, scan

STREET = worked.street([0] * 4)


def scan_days(table, counts, kind=satpy.Retrospective, scanning=(), **options):
    model = satpy.Poisson("cases", satpy.Census(table, "people"))
    time = kind("day", unit="generic", **options)
    return scan(worked.by_day(table, counts), model, table, time=time, **dict(scanning))


@a_few
@given(generators, st.booleans(), st.booleans(), st.booleans(), worked.directions)
def test_cylinders_in_the_data_and_the_replicates(rng, ongoing, spatial, temporal, direction):
    table = worked.towns(rng, 5)
    expected = np.outer(table["people"], np.ones(6))
    counts, circles = rng.poisson(expected / 150), worked.circles(table, table["people"])
    periods = [each for each in worked.periods(6, 3) if each.stop == 6 or not ongoing]
    windows = [(circle, period) for circle in circles for period in periods]
    windows += circles * spatial + [(slice(None), period) for period in periods] * temporal
    result = scan_days(
        table,
        counts,
        satpy.Prospective if ongoing else satpy.Retrospective,
        {"direction": direction, "replicates": 3},
        include_spatial=spatial,
        include_temporal=temporal,
    )
    worked.assert_best(result, worked.best_poisson(counts, expected, windows, direction))
    worked.assert_replicates(
        result, lambda drawn: worked.best_poisson(drawn[0], expected, windows, direction)
    )


@a_few
@given(generators, st.booleans(), worked.directions)
def test_periods_alone_which_in_a_season_wrap_round(rng, seasonal, direction):
    counts, kind = rng.poisson(5, 8), satpy.Seasonal if seasonal else satpy.Retrospective
    windows = [np.arange(first, first + days) for first in range(8) for days in (1, 2, 3, 4)]
    windows = [each % 8 for each in windows if seasonal or each[-1] < 8]

    def best_of(drawn):
        return worked.best_poisson(drawn.ravel(), np.ones(8), windows, direction)

    data, time = pd.DataFrame({"day": range(8), "cases": counts}), kind("day", unit="generic")
    result = scan(data, satpy.Poisson("cases"), time=time, direction=direction, replicates=3)
    worked.assert_best(result, best_of(counts))
    worked.assert_replicates(result, best_of)


def test_a_winter_spans_the_new_year():
    months = pd.period_range("2021-01", "2022-12", freq="M")
    data = pd.DataFrame({"month": months, "cases": np.where(months.month % 12 < 2, 30, 5)})
    result = scan(data, satpy.Poisson("cases"), time=satpy.Seasonal("month", unit="month"))
    winter = result.clusters.iloc[0]
    assert (f"{winter['start']:%d %m}", f"{winter['end']:%d %m}") == ("01 12", "31 01")
    assert (winter["observed"], winter["expected"]) == pytest.approx((120, 220 * 62 / 365))


def test_a_cluster_has_real_dates():
    days = pd.date_range("2024-02-01 09:30", periods=42)
    data = pd.DataFrame({"seen": days, "cases": np.where(np.arange(42) // 7 == 4, 9, 2)})
    result = scan(data, satpy.Poisson("cases"), time=satpy.Retrospective("seen", step=7))
    assert result.clusters.loc[0, ["start", "end"]].tolist() == [
        date(2024, 2, 29),
        date(2024, 3, 6),
    ]


@pytest.mark.parametrize("corrected", [True, False])
def test_satscan_takes_the_first_secondary_period_that_it_finds(corrected):
    data = pd.DataFrame({"day": range(12), "cases": [30, 2, 2, 25, 2, 2, 2, 14, 2, 2, 2, 2]})
    time = satpy.Retrospective("day", unit="generic", max_length=2)
    result = scan(data, satpy.Poisson("cases"), time=time, corrected=corrected)
    assert result.clusters["observed"][0] == 30
    assert (result.clusters["observed"][1] == 25) == corrected


def test_a_centre_with_dates_of_its_own_looks_only_at_those():
    counts = np.full((4, 10), 5)
    counts[0, 1], counts[0, 6], counts[3, 8] = 50, 20, 30
    dates = {"first_start": 5, "last_start": 6, "first_end": 6, "last_end": 7}
    centres = pd.concat([STREET[:1].assign(**dates), STREET[3:]])
    window = satpy.Circles(centres=centres, max_share=25)
    result = scan_days(STREET, counts, scanning={"window": window})
    assert [(members(result, n), result.clusters["start"][n - 1]) for n in (1, 2)] == [
        ("d", 8),
        ("a", 6),
    ]


def test_earlier_analyses_raise_only_the_replicates():
    table, counts = worked.street([0] * 5), np.random.default_rng(1).poisson(5, (5, 10))
    options = {"scanning": {"replicates": 19}, "max_length": 2}
    once = scan_days(table, counts, satpy.Prospective, **options)
    daily = scan_days(table, counts, satpy.Prospective, since=6, **options)
    assert daily.clusters["llr"][0] == once.clusters["llr"][0]
    periods = [each for each in worked.periods(10, 2) if each.stop > 6]
    windows = [(c, period) for c in worked.circles(table, table["people"]) for period in periods]
    worked.assert_replicates(daily, lambda c: worked.best_poisson(c[0], np.ones((5, 10)), windows))


def test_lengths_that_no_period_fits_are_refused():
    with pytest.raises(satpy.InputError, match="No period of time fits"):
        scan_days(STREET, np.ones((4, 10)), min_length=4, max_length=3)


def test_bernoulli_replicates_stratified_by_day_need_no_weekday_adjustment():
    random, days = np.random.default_rng(1), pd.date_range("2024-01-01", periods=21)
    data = pd.DataFrame({"id": np.repeat(np.arange(5), 21), "day": np.tile(days, 5)})
    data = data.assign(x=data["id"], y=0, ill=random.poisson(1, 105), well=random.poisson(2, 105))
    plain, by_weekday = (
        satpy.scan(
            data,
            satpy.Bernoulli("ill", "well"),
            where=satpy.Cartesian("x", "y", id="id"),
            time=satpy.Prospective("day"),
            adjust=satpy.Adjustments(time="stratified", weekday=weekday),
            replicates=19,
        ).replicates
        for weekday in (False, True)
    )
    assert (plain > 0).all() and list(by_weekday) == list(plain)

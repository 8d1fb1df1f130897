"""Scans over time, from the many ways in which a DataFrame holds dates."""

from datetime import date

import pandas as pd
import pytest

import satpy
from tests.satpy.api import likelihoods
from tests.satpy.api.towns import (
    CORNER,
    OUTBREAK,
    days,
    is_corner,
    members,
    scan,
    squares,
    towns,
)

BACK = satpy.Retrospective("day")
DATES = [date(2024, 3, 10), date(2024, 3, 12)]


def period(result):
    return result.clusters.loc[0, ["start", "end"]].tolist()


def late(stamps, zone):
    return (stamps + pd.Timedelta(hours=23, minutes=30)).dt.tz_localize(zone)


SPELLINGS = {
    "midnight": lambda d: d,
    "dates": lambda d: d.dt.date,
    "text": lambda d: d.dt.strftime("%Y-%m-%d"),
    "categories": lambda d: d.dt.strftime("%Y-%m-%d").astype("category"),
    "periods": lambda d: d.dt.to_period("D"),
    "seconds": lambda d: d.astype("datetime64[s]") + pd.Timedelta(hours=17),
    "already tomorrow in UTC, across daylight saving": lambda d: late(d, "America/New_York"),
    "the same as text": lambda d: late(d, "America/New_York").astype(str),
    "still yesterday in UTC": lambda d: d.dt.tz_localize("Pacific/Auckland"),
}


@pytest.mark.parametrize("spelling", SPELLINGS)
def test_a_row_counts_on_its_local_date(spelling):
    table = days()
    result = scan(table.assign(day=SPELLINGS[spelling](table["day"])), time=BACK, replicates=0)
    inside = is_corner(table) & table["day"].isin(OUTBREAK)
    assert (members(result), period(result)) == (CORNER, DATES)
    assert result.clusters["llr"][0] == pytest.approx(likelihoods.gain("poisson", table, inside))


def test_generic_time_is_whole_numbers():
    table = days().assign(day=lambda t: t["day"].dt.day)
    assert period(scan(table, time=satpy.Retrospective("day", unit="generic"))) == [10, 12]


def test_months_are_whole_by_default():
    table = days().query("day.dt.day <= 12")
    table["day"] = [pd.Timestamp(2023, each.day, 15) for each in table["day"]]
    result = scan(table, time=satpy.Retrospective("day", unit="month"))
    assert period(result) == [date(2023, 10, 1), date(2023, 12, 31)]


def test_without_places_a_scan_is_purely_temporal():
    table = days()
    result = scan(table, where=None, time=BACK)
    assert (result.clusters["kind"][0], period(result)) == ("temporal", DATES)
    assert result.clusters["observed"][0] == table["cases"][table["day"].isin(OUTBREAK)].sum()
    assert result.members.empty


def test_a_geodataframe_keeps_its_places_over_time():
    pytest.importorskip("geopandas")
    table = squares()[["geometry"]].join(days().set_index("town"))
    result = scan(table, where=None, time=BACK, replicates=0)
    assert (members(result), period(result)) == (CORNER, DATES)


def test_a_line_list_is_scanned_prospectively():
    table = days().query("day <= '2024-03-12'")
    cases = table.loc[table.index.repeat(table["cases"]), ["town", "day"]]
    where = satpy.Cartesian("x", "y", id="town", table=towns())
    result = scan(cases, satpy.Permutation(), where=where, time=satpy.Prospective("day"))
    best = result.clusters.iloc[0]
    assert (members(result), period(result)) == (CORNER, DATES)
    expected = is_corner(cases).sum() * cases["day"].isin(OUTBREAK).mean()
    assert best["expected"] == pytest.approx(expected)
    assert best["recurrence_days"] == pytest.approx(1 / best["p_value"], rel=1e-3)


def test_a_season_may_run_over_the_new_year():
    table = pd.DataFrame({"day": pd.date_range("2021-01-01", "2023-12-31")})
    table["cases"] = 1 + 2 * table["day"].dt.month.isin([12, 1])
    time = satpy.Seasonal("day", unit="month")
    result = scan(table, satpy.Poisson("cases"), where=None, time=time)
    assert [(each.month, each.day) for each in period(result)] == [(12, 1), (1, 31)]
    assert "Dec 1  Jan 31" in str(result)


@pytest.mark.parametrize(
    ("value", "words"),
    [("2024-02-30", "is not a date"), (None, "is missing"), ("2024-04-01", "outside the study")],
)
def test_a_bad_date_names_its_row(value, words):
    table = days().astype({"day": str})
    table.loc[40, "day"] = value
    with pytest.raises(satpy.InputError, match=f"Column 'day', row 40: .*{words}"):
        scan(table, time=satpy.Retrospective("day", start="2024-03-01", end=date(2024, 3, 31)))

from datetime import date, timedelta

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import satpy
from satpy.windows.timeline import days_of, to_date, to_day, weekdays


def timeline(start, end, kind=satpy.Retrospective, **options):
    return kind("day", start=start, end=end, **options).timeline(())


def first_days(*period, **options):
    return [str(to_date(day)) for day in timeline(*period, **options).edges[:-1]]


def test_what_is_left_over_lengthens_the_first_interval():
    firsts = first_days("2016-01-01", "2020-12-31", unit="month", step=7)
    assert firsts[:3] == ["2016-01-01", "2016-12-01", "2017-07-01"]
    assert firsts[-1] == "2020-06-01"


def test_a_day_that_a_month_lacks_moves_to_the_next_month():
    firsts = first_days("2022-12-30", "2023-05-29", unit="month")
    assert firsts == ["2022-12-30", "2023-01-30", "2023-03-01", "2023-03-30", "2023-04-30"]


def test_the_last_day_of_a_month_stands_for_the_31st():
    firsts = first_days("2023-01-31", "2023-04-29", unit="month")
    assert firsts == ["2023-01-31", "2023-03-01", "2023-03-31"]


@given(st.integers(-50, 50), st.integers(1, 9), st.integers(2, 20), st.integers(0, 8))
def test_intervals_are_cut_backwards_from_the_end(start, step, count, spare):
    spare %= step
    line = timeline(start, start + step * count + spare - 1, unit="generic", step=step)
    lengths = [step + spare] + [step] * (count - 1)
    days = np.arange(start, start + sum(lengths))
    assert line.intervals_of(days).tolist() == np.repeat(range(count), lengths).tolist()
    assert line.dates_of(1, count) == (start + step + spare, days[-1])


@given(st.dates(date(1800, 1, 1), date(2200, 1, 1)), st.integers(2, 30))
def test_months_that_end_with_the_calendars_are_the_calendars(day, count):
    months = pd.period_range(day, periods=count, freq="M")
    period = months[0].start_time, months[-1].end_time.date()
    assert first_days(*period, unit="month") == [f"{each}-01" for each in months]


def test_trends_cannot_have_a_longer_first_interval():
    with pytest.raises(satpy.InputError, match="intervals of one length"):
        timeline(1, 10, satpy.Trends, unit="generic", step=3)


def test_the_default_period_is_the_whole_units_that_the_data_cover():
    data = pd.DataFrame({"day": ["2023-02-14", "2024-02-03"]})
    line = satpy.Retrospective("day", unit="month").timeline([data])
    assert line.dates_of(0, len(line)) == (date(2023, 2, 1), date(2024, 2, 29))


@pytest.mark.parametrize(
    "value",
    [
        "2024-03-01",
        date(2024, 3, 1),
        pd.Timestamp("2024-03-01 23:59"),
        pd.Timestamp("2024-03-01 23:59", tz="-08:00"),
        pd.Period("2024-03"),
    ],
)
def test_every_kind_of_date_keeps_its_local_day(value):
    assert days_of(pd.Series([value]), generic=False).tolist() == [to_day(date(2024, 3, 1))]


@pytest.mark.parametrize("kind", [str, pd.Timestamp])
def test_offsets_may_change_with_daylight_saving_time(kind):
    texts = [
        "2024-03-09 23:00-05:00",
        "2024-03-11T23:00:00-0400",
        "2024-03-12T00:10Z",
        "2024-03-09",
    ]
    days = days_of(pd.Series(list(map(kind, texts)), dtype=object), generic=False)
    assert [to_date(each).day for each in days] == [9, 11, 12, 9]


def test_weekdays_count_from_sunday():
    days = [date(1969, 12, 25) + timedelta(each) for each in range(14)]
    assert weekdays(np.array(list(map(to_day, days)))).tolist() == [int(f"{d:%w}") for d in days]


@pytest.mark.parametrize(
    ("step", "day", "position"),
    [
        (1, "2024-02-28", 58),
        (1, "2024-02-29", 58),
        (1, "2024-03-01", 59),
        (1, "2023-03-01", 59),
        (2, "2023-12-31", 364),
        (7, "2023-12-31", 361),
        (7, "2023-12-25", 361),
        (7, "2023-12-24", 354),
    ],
)
def test_a_season_has_365_days_and_blocks_of_them_meet_in_their_middle(step, day, position):
    seasons = timeline("2023-01-01", "2024-12-31", satpy.Seasonal, step=step)
    assert len(seasons) == 365
    assert seasons.intervals_of(np.array([to_day(date.fromisoformat(day))])) == [position]


@pytest.mark.parametrize(
    ("days", "options", "words"),
    [
        (["2023-01-05", "2023-02-30"], {}, "row 1: '2023-02-30' is not a date"),
        (["2023-01-05", "2024-01-01"], {"end": "2023-12-31"}, "row 1: .* outside the study period"),
        ([3, 9], {}, 'use unit="generic"'),
        ([3, 9.5], {"unit": "generic"}, "row 1: 9.5 is not a whole number"),
        (["2023-01-05", "2023-01-09"], {"unit": "month"}, "fewer than two intervals"),
        (["2023-01-05"], {"start": "2023-02-01"}, "ends before it starts"),
        (["2023-01-05"], {"start": "soon"}, "start is 'soon'"),
    ],
)
def test_bad_dates(days, options, words):
    data, time = pd.DataFrame({"day": days, "cases": 1}), satpy.Retrospective("day", **options)
    with pytest.raises(satpy.InputError, match=words):
        satpy.scan(data, satpy.Poisson("cases"), time=time)

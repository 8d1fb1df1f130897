import pytest
from hypothesis import given
from hypothesis import strategies as st

import satpy
from satpy.windows.periods import Reach, periods_within

ranges = st.lists(st.integers(0, 12), min_size=2, max_size=2).map(sorted)
reaches = st.builds(lambda firsts, ends: Reach(*firsts, *ends), ranges, ranges)


def spans(kind, *, simulated=False, end=9, **options):
    time = kind("day", start=0, end=end, unit="generic", **options)
    line = time.timeline(())
    found = periods_within([time.reach(line, simulated=simulated)], *time.lengths(line))
    return list(map(tuple, found.spans.tolist()))


@given(st.lists(reaches, min_size=1, max_size=3), st.integers(1, 4), st.integers(0, 12))
def test_periods_come_by_rising_end_and_then_shortest_first(reaches, shortest, longest):
    found = periods_within(reaches, shortest, longest)
    for reach, allowed in zip(reaches, found.allowed, strict=True):
        assert found.spans[allowed].tolist() == [
            [first, end]
            for end in range(reach.earliest_end, reach.latest_end + 1)
            for first in range(reach.latest_first, reach.earliest_first - 1, -1)
            if shortest <= end - first <= longest
        ]


@pytest.mark.parametrize(
    ("options", "lengths"),
    [
        ({}, {1, 2, 3, 4, 5}),
        ({"max_share": 39}, {1, 2, 3}),
        ({"end": 29, "step": 3, "min_length": 4, "max_length": 11}, {2, 3}),
        ({"end": 29, "step": 4}, {1, 2, 3}),
    ],
)
def test_the_minimum_rounds_up_to_whole_intervals_and_the_maximum_down(options, lengths):
    assert {end - first for first, end in spans(satpy.Retrospective, **options)} == lengths


def test_of_two_maxima_neither_is_ignored():
    with pytest.raises(satpy.InputError, match="either max_length or max_share"):
        satpy.Retrospective("day", max_length=3, max_share=10)


def test_prospective_and_ongoing_periods_reach_the_end():
    ongoing = [(9, 10), (8, 10), (7, 10)]
    assert spans(satpy.Prospective, max_length=3) == ongoing
    assert spans(satpy.Retrospective, max_length=3, ongoing_only=True) == ongoing


def test_flexible_periods_start_and_end_within_their_ranges():
    found = spans(satpy.Retrospective, starts=(2, 3), ends=(3, 4))
    assert found == [(3, 4), (2, 4), (3, 5), (2, 5)]


def test_only_replicates_repeat_earlier_analyses_each_with_its_own_maximum():
    options = {"since": 8, "max_share": 20}
    assert spans(satpy.Prospective, **options) == [(9, 10), (8, 10)]
    assert spans(satpy.Prospective, simulated=True, **options) == [(8, 9), (9, 10), (8, 10)]


def test_seasons_wrap_round():
    assert spans(satpy.Seasonal, end=3, min_length=2) == [(0, 2), (1, 3), (2, 4), (3, 5)]


@pytest.mark.parametrize(
    ("options", "years", "days"),
    [
        ({}, 100 / 365.25, 100),
        ({"step": 7}, 700 / 365.25, 700),
        ({"every": (2, "week")}, 200 / 52, 200 / 52 * 365.25),
        ({"unit": "month"}, 100 / 12, 100 / 12 * 365.25),
        ({"since": "2023-12-30"}, 1 / (1 - 0.99**0.5) / 365.25, 1 / (1 - 0.99**0.5)),
    ],
)
def test_recurrence_intervals_of_a_p_value_of_one_percent(options, years, days):
    time = satpy.Prospective("day", start="2023-01-01", end="2023-12-31", **options)
    assert time.recurrence(time.timeline(()), 0.01, 1e-17) == pytest.approx((years, days))

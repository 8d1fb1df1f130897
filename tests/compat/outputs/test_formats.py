import math
from datetime import date

import pytest

from compat.outputs import formats


@pytest.mark.parametrize(
    ("value", "text"),
    [
        *[(0, "0"), (1, "1.00"), (1234.567, "1234.57"), (0.454, "0.45"), (-0.00123, "-0.0012")],
        *[(0.0999, "0.100"), (0.999, "1.00"), (math.inf, "infinity")],
    ],
)
def test_small_numbers_keep_two_digits_counted_before_rounding(value, text):
    assert formats.rounded(value) == text


def test_counts_and_populations():
    assert [formats.count(each) for each in (3, 3.0, 2.5)] == ["3", "3", "2.50"]
    assert [formats.population(each) for each in (0.25, 0.76, 1234.6)] == ["0.25", "0.8", "1235"]


def test_large_numbers_in_words():
    texts = [formats.in_words(each) for each in (12, 1234.5, 12345, 2e6, 2.74e14)]
    assert texts == ["12", "1234.5", "12.3 thousand", "2 million", "274 trillion"]


def test_dates():
    day = date(2024, 3, 9)
    assert [formats.day(day, unit=each) for each in ("day", "month", "year")] == [
        *("2024/3/9", "2024/3", "2024")
    ]
    assert formats.day(day, with_year=False) == "3/9"
    assert formats.day(-4) == "-4"

import pytest

from compat.sources.dates import DateError, calendar_span, generic_span, spell
from tests.compat.inputs.projects import day


def span(text, start="2018-01-01", end="2020-12-31"):
    return calendar_span(text, spell(text), (day(start), day(end)))


@pytest.mark.parametrize(
    "text",
    [
        *("2020/12/24", "2020-12-24", "2020.12.24", "12*24*2020", "12/24/2020", "20/12/24"),
        *("20201224", "2020-12-24 00:00:00", "2020-12-24T13:05:00Z", "12/24/2020 1:05 PM"),
        *("24 Dec 2020", "24-Dec-20", "December 24, 2020", "24DEC2020"),
        *("Thursday, December 24, 2020", "Dec 24, 20", "2020. 12. 24."),
    ],
)
def test_spellings_of_a_day(text):
    assert span(text).first == span(text).last == day("2020-12-24")


@pytest.mark.parametrize(
    "text, first, census, last",
    [
        *((text, "2020-02-01", "2020-02-15", "2020-02-29") for text in ("2020/2", "02-2020")),
        *((text, "2020-02-01", "2020-02-15", "2020-02-29") for text in ("Feb-20", "202002")),
        *((text, "2020-01-01", "2020-07-01", "2020-12-31") for text in ("2020", "20", "2020.0")),
    ],
)
def test_months_and_years(text, first, census, last):
    found = span(text)
    assert (found.first, found.census_day, found.last) == (day(first), day(census), day(last))


def test_two_digit_years_follow_a_period_across_centuries():
    firsts = [span(text, "1995-01-01", "2005-12-31").first for text in ("96", "02")]
    assert firsts == [day("1996-01-01"), day("2002-01-01")]
    with pytest.raises(DateError, match="either century"):
        span("02", "1900-01-01", "2005-12-31")


@pytest.mark.parametrize(
    "text, cause",
    [
        ("2019/2/29", "calendar"),
        ("12/24/20", "two-digit"),
        ("44189", "spreadsheet"),
        ("soon", "cannot be read"),
        ("2020/1/5x", "cannot be read"),
        ("950", "years"),
    ],
)
def test_bad_dates_get_their_cause(text, cause):
    with pytest.raises(DateError, match=cause):
        span(text)


def test_generic_time_is_a_whole_number():
    assert generic_span("-12").first == -12
    with pytest.raises(DateError, match="whole number"):
        generic_span("2.5")

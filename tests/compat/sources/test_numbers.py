import numpy as np
import pytest

from compat.sources.numbers import read_numbers


def read(texts, separator=" ", people=False, whole=False):
    return read_numbers(texts, separator=separator, people=people, whole=whole)


@pytest.mark.parametrize(
    "texts, options, values",
    [
        (["1e+05", "+6", "007", "20.0", "-.5", "1.234"], {}, [1e5, 6, 7, 20, -0.5, 1.234]),
        (["25,5", "1,234", "\u22122"], {}, [25.5, 1.234, -2]),
        (["1,234.5", "1,234"], {}, [1234.5, 1234]),
        (["1.234,5", "1.234"], {}, [1234.5, 1234]),
        (["1\xa0234", "1'234.5"], {}, [1234, 1234.5]),
        (["53,535"], {"separator": ";"}, [53.535]),
        (["53.535"], {"separator": ";"}, [53.535]),
        (["90,400"], {"separator": ",", "people": True}, [90400]),
        (["2.000", "950.000"], {"people": True, "whole": True}, [2, 950]),
    ],
)
def test_spellings(texts, options, values):
    numbers = read(texts, **options)
    assert numbers.values.tolist() == values
    assert not numbers.ambiguous.any()


@pytest.mark.parametrize(
    "texts, options",
    [
        (["1,234", "12"], {}),
        (["90.400", "950"], {"separator": ";", "people": True}),
        (["90,400", "950"], {"separator": ";", "people": True}),
        (["2.000", "950"], {"people": True, "whole": True}),
        (["1.234", "1.5", "2,5"], {}),
    ],
)
def test_a_mark_that_could_mean_two_things_is_not_guessed(texts, options):
    assert np.flatnonzero(read(texts, **options).ambiguous).tolist() == [0]


@pytest.mark.parametrize("text", ["NA", "nan", "inf", "1e999", "1_000", "0x10", "1 2", "-", "5%"])
def test_what_is_not_a_finite_number(text):
    assert np.isnan(read(["1", text]).values).tolist() == [False, True]

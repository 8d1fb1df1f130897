"""Bad data names its column and row, and no argument of the wrong type is let through."""

import inspect
import re

import numpy as np
import pytest

import satpy
from tests.satpy.api.towns import GLOBE, MODELS, POISSON, days, scan, scanned, towns


@pytest.mark.parametrize(
    ("name", "column", "value", "words"),
    [
        ("poisson", "cases", np.nan, "nan is missing"),
        ("poisson", "cases", -1, "-1 is negative"),
        ("poisson", "cases", "<5", "'<5' is not a finite number"),
        ("poisson", "people", -1, "-1 is negative"),
        ("poisson", "x", np.inf, "inf is not a finite number"),
        ("poisson", "town", None, "is missing"),
        ("bernoulli", "cases", 2.5, "2.5 is not a whole number"),
        ("bernoulli", "cases", 5000, "5000 is more than the population"),
        ("ordinal", "stage", np.nan, "is missing"),
        ("multinomial", "stage", None, "is missing"),
        ("normal", "score", np.nan, "is missing"),
        ("weighted", "weight", -2, "-2 is zero or negative"),
        ("exponential", "months", -3, "-3 is zero or negative"),
        ("exponential", "censored", 2, "2 must be 0 or 1"),
    ],
)
def test_a_bad_value_names_its_column_and_row(name, column, value, words):
    data, model = MODELS[name]
    table = data().astype({column: object}).rename(index="r{}".format)
    table.loc["r7", column] = value
    with pytest.raises(satpy.InputError, match=f"Column '{column}', row 'r7': .*{words}"):
        scan(table, model)


def test_a_missing_column_is_named_with_the_likely_one():
    with pytest.raises(satpy.InputError, match=r"no column 'case'\. Did you mean 'cases'"):
        scan(model=satpy.Poisson("case", "people"))


def test_a_latitude_must_be_on_the_globe():
    with pytest.raises(satpy.InputError, match=r"Column 'lat', row 0: .* between -90 and 90"):
        scan(towns().assign(lat=lambda t: t["lat"] + 45), where=GLOBE)


@pytest.mark.parametrize("name", inspect.signature(satpy.scan).parameters)
def test_every_argument_refuses_a_stranger(name):
    with pytest.raises(satpy.InputError, match=rf"(?i)\b{name}\b"):
        scan(**{name: object()})


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (lambda: {"data": "towns.csv"}, "data is 'towns.csv'; use a DataFrame or a list of them."),
        (lambda: {"model": satpy.Poisson}, "model is the class Poisson itself"),
        (lambda: {"model": []}, "1 tables and 0 models"),
        (lambda: {"model": satpy.Poisson(towns()["cases"])}, "cases is of type Series; use a col"),
        (lambda: {"model": [POISSON, satpy.Poisson("cases", 1000)]}, "In Poisson, population is"),
        (lambda: {"window": 0}, "window is 0; use Circles(...), Ellipses(...)"),
        (lambda: {"window": satpy.Circles(isotonic="no")}, "isotonic is 'no'; use True or False"),
        (lambda: {"report": satpy.Gini()}, "report is of type Gini; use Reporting(...)"),
        (lambda: {"report": satpy.Reporting(gini=False)}, "gini is False; use Gini(...)"),
        (lambda: {"replicates": True}, "replicates is True; use a whole number"),
        (lambda: {"replicates": None}, "replicates is None"),
        (lambda: {"direction": "up"}, "use 'high', 'low' or 'both'"),
        (lambda: {"combine": "adjustment"}, "combine= is for several data sets"),
        (lambda: {"model": satpy.Multinomial("town"), "direction": "low"}, "have no direction"),
    ],
)
def test_a_wrong_argument_says_what_would_do(options, message):
    with pytest.raises(satpy.InputError, match=re.escape(message)):
        scan(**options())


@pytest.mark.parametrize(
    "option", [{"window": satpy.Circles()}, {"report": satpy.Reporting(max_share=5)}]
)
def test_spatial_options_are_refused_without_places(option):
    with pytest.raises(satpy.InputError, match="where="):
        scan(days(), where=None, time=satpy.Retrospective("day"), **option)


def test_numpy_values_are_as_good_as_pythons():
    window = satpy.Circles(max_share=np.float32(50), isotonic=np.False_)
    result = scan(window=window, replicates=np.int64(99))
    assert result.clusters.equals(scanned("poisson").clusters)

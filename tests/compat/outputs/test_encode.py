import io
import math

import pytest
import shapefile
from hypothesis import given
from hypothesis import strategies as st

from compat.outputs.columns import Column, Table
from compat.outputs.encode import as_dbase, as_text

NAME = Column("LOC_ID", "id", decimals=0, kind="C", width=6)
VALUE = Column("ODE", "value")
FLAG = Column("GINI_CLUST", "flag", decimals=0, kind="L", width=1)


def through_dbase(columns, rows, encoding="utf-8", caps=False):
    content = as_dbase(Table(columns, rows), encoding, lambda: caps)
    return [
        list(each)
        for each in shapefile.Reader(dbf=io.BytesIO(content), encoding=encoding).records()
    ]


def test_text_cells_start_under_their_headings():
    rows = [
        {"id": "Łódź", "value": 0.04567, "flag": True},
        {"id": "a", "value": math.nan, "flag": False},
    ]
    text = as_text(Table([NAME._replace(width=8), VALUE, FLAG], rows), "utf-8", header=True)
    assert text.decode().splitlines() == [
        "LOC_ID    ODE                 GINI_CLUST",
        "Łódź   0.046               T ",
        "a         n/a                 F ",
    ]


def test_a_number_too_long_for_its_text_column_gets_an_exponent():
    table = Table([VALUE], [{"value": 1.5e-30}, {"value": 2e25}])
    assert as_text(table, "ascii", header=False).split() == [b"1.5e-30", b"2e+25"]


def test_pyshp_reads_what_is_written():
    rows = [
        {"id": "é", "value": -1.25, "flag": True},
        {"id": "b", "value": math.inf, "flag": False},
    ]
    wanted = [["é", -1.25, True], ["b", None, False]]
    assert through_dbase([NAME, VALUE, FLAG], rows, "cp1252") == wanted


@given(st.text(st.characters(codec="utf-8", categories=["L", "N", "P", "S"]), max_size=12))
def test_any_id_is_cut_between_characters_and_spares_the_next_field(name):
    ((kept, value),) = through_dbase([NAME, VALUE], [{"id": name, "value": 7.0}])
    assert name.startswith(kept)
    assert kept == name or len(name[: len(kept) + 1].encode()) > NAME.width
    assert value == 7


@given(st.floats(allow_nan=False, allow_infinity=False).filter(lambda each: abs(each) > 1))
def test_a_wide_number_loses_only_decimals(value):
    assert through_dbase([VALUE], [{"value": value}]) == [[pytest.approx(value, rel=1e-10)]]


def test_a_wide_number_can_be_capped_as_in_satscan():
    rows = [{"value": 123456789.0}, {"value": -123456789.0}, {"value": 12345678.0}]
    assert through_dbase([VALUE], rows, caps=True) == [[99999999], [-9999999], [12345678]]


def test_only_zero_is_written_as_zero():
    assert through_dbase([VALUE], [{"value": 1e-30}, {"value": 0.0}]) == [[1e-10], [0]]

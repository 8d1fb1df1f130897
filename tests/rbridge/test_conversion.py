from datetime import date

import numpy as np
import pandas as pd
import pytest

import rbridge
import satpy
from tests.rbridge.programs import require

COLUMNS = [
    "c(1L, NA, -2147483647L)",
    "c(1.5, NA, Inf)",
    "c(36061000100, 1, 2)",
    "c(TRUE, NA, FALSE)",
    "c(TRUE, TRUE, FALSE)",
    "c(NA, NA, NA)",
    'c("Z\\u00fcrich", NA, "NA")',
    'c("\\uc11c\\uc6b8", "", "\\U0001f9a0\\"); q()")',
    'iconv(c("S\\u00e3o Paulo", "b", "c"), "UTF-8", "latin1")',
    'factor(c("\\u00e9", NA, "a"), levels = c("\\u00e9", "unused", "a"))',
    'ordered(c("low", "high", NA), levels = c("low", "high"))',
    'as.Date(c("2024-02-29", NA, "1600-01-01"))',
    'as.POSIXct(c("2024-03-31 23:30:00.25", NA, "1969-01-01 00:00:00"), tz = "Asia/Seoul")',
    'as.POSIXct(c("2024-03-31 23:30:00", NA, "2024-04-01 00:00:00"))',
    "list(1:2, integer(), 3L)[c(1, 3, 1)]",
]


@pytest.mark.parametrize("column", COLUMNS)
def test_a_column_survives_the_trip_to_python_and_back(r, column):
    table = r(
        f'table <- data.frame(row.names = 1:3); table[["gr\\u00f6\\u00dfe"]] <- {column}; table'
    )
    assert r("identical(as.list(back), as.list(table))", back=rbridge.from_r(table))[0]


def test_r_columns_arrive_as_pandas_types(r):
    table = rbridge.from_r(
        r("""data.frame(
            count = c(3L, NA), id = c(7, 100000), day = as.Date(c("2024-12-31", NA)),
            grade = ordered(c("b", "a"), c("b", "a")), name = c(NA, "\\u00e9"))""")
    )
    assert table["count"].tolist() == [3, pd.NA]
    assert table["id"].astype(str).tolist() == ["7", "100000"]
    assert table["day"].tolist() == [pd.Timestamp("2024-12-31"), pd.NaT]
    assert table["grade"].dtype == pd.CategoricalDtype(["b", "a"], ordered=True)
    assert table["name"].isna().tolist() == [True, False]
    assert table["name"][2] == "é"


def test_pandas_columns_arrive_as_r_types(r):
    table = pd.DataFrame(
        {
            "day": [date(2024, 12, 31), None],
            "stamp": pd.to_datetime(["2024-12-31", None]),
            "count": pd.array([None, 2], "Int64"),
            "large": [-(2**31), 0],
            "share": [np.nan, 0.5],
            "name": ["서울", None],
            "kind": pd.Categorical([None, 2], [3, 2]),
        },
        index=["a", "b"],
    )
    expected = """data.frame(
        day = as.Date(c("2024-12-31", NA)), stamp = as.Date(c("2024-12-31", NA)), count = c(NA, 2L),
        large = c(-2^31, 0), share = c(NA, 0.5), name = c("\\uc11c\\uc6b8", NA),
        kind = factor(c(NA, 2), c(3, 2)), row.names = c("a", "b"))"""
    assert r(f"identical(table, {expected})", table=table)[0]


def test_a_named_index_becomes_a_column(r):
    table = pd.DataFrame({"cases": [4]}, index=pd.Index([17], name="fips"))
    assert r("identical(table, data.frame(fips = 17L, cases = 4L))", table=table)[0]


def test_a_table_without_rows_keeps_its_columns(r):
    table = rbridge.from_r(r('data.frame(n = 1L, day = Sys.Date(), kind = factor("a"))[0, ]'))
    classes = r("c(nrow(table), sapply(table, class))", table=table)
    assert list(classes) == ["0", "integer", "Date", "factor"]


def test_row_names_and_numbers_become_the_index(r):
    assert rbridge.from_r(r("data.frame(a = 1:3)[-1, , drop = FALSE]")).index.tolist() == [2, 3]
    assert rbridge.from_r(r('data.frame(a = 1, row.names = "Ashe")')).index.tolist() == ["Ashe"]


def test_a_matrix_column_becomes_several(r):
    table = rbridge.from_r(r("data.frame(n = 1:2, at = I(cbind(x = 3:4, y = 5:6)))"))
    assert table.to_dict("list") == {"n": [1, 2], "at.x": [3, 4], "at.y": [5, 6]}


def test_arrays_keep_their_shape(r):
    values = rbridge.from_r(r("values <- array(1:24, c(2, 3, 4))"))
    assert values[1, 0, 2] == 14
    assert r("identical(back, values)", back=values)[0]


def test_64_bit_integers_are_not_read_as_doubles(r):
    bits = np.array([36061000100, np.iinfo(np.int64).min]).view(np.float64)
    table = r('x <- data.frame(id = bits); class(x$id) <- "integer64"; x', bits=bits)
    assert rbridge.from_r(table)["id"].tolist() == [36061000100, pd.NA]


def test_values_with_no_counterpart_are_refused(r):
    with pytest.raises(satpy.InputError, match="class complex"):
        rbridge.from_r(r("data.frame(z = 1i)"))


def test_robjects_tables_are_taken_and_given(r):
    from rpy2 import robjects

    table = rbridge.from_r(robjects.r('data.frame(kind = factor(c("a", NA)))'))
    assert table["kind"].isna().tolist() == [False, True]
    assert robjects.r["nrow"](rbridge.to_r(table))[0] == 2


def test_sf_tables_keep_their_geometry(r):
    require("sf")
    pytest.importorskip("geopandas")
    table = rbridge.from_r(
        r("places <- sf::st_as_sf(data.frame(n = 1:2, x = 8:9, y = 47), coords = 2:3, crs = 4326)")
    )
    assert table.crs.is_geographic
    assert table.geometry.x.tolist() == [8, 9]
    same = "identical(sf::st_coordinates(back), sf::st_coordinates(places))"
    assert r(f"{same} && sf::st_is_longlat(back) && identical(back$n, 1:2)", back=table)[0]

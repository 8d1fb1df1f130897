"""pandas' columns and tables as R's own."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
from rpy2 import rinterface

from rbridge.runtime import NA_INTEGER, Sexp, call, strings, unnamed_list
from satpy.arrays import Array
from satpy.places.locations import has_geometry

_NA_REAL = np.array(0x7FF00000000007A2).view(np.float64)  # the NaN that R shows as NA
_EPOCH = pd.Timestamp(0, unit="s")


def frame(table: Any) -> Sexp:
    """A named index becomes columns, and an index of distinct text the row names."""
    if has_geometry(table):
        name, crs = table.geometry.name, table.crs.to_wkt() if table.crs else ""
        plain = frame(pd.DataFrame(table.drop(columns=name)))
        return call("with_geometry", plain, name, strings(table.geometry.to_wkb(hex=True)), crs)
    if any(table.index.names):
        table = table.reset_index(drop=set(table.index.names) <= set(table.columns))
    has_names = table.index.inferred_type == "string" and table.index.is_unique and len(table)
    return call(
        "table_from",
        unnamed_list(vector(column) for _, column in table.items()),
        strings(map(str, table.columns)),
        strings(table.index) if has_names else len(table),
    )


def vector(values: pd.Series) -> Sexp:
    """Whatever pandas counts as missing becomes NA."""
    if isinstance(values.dtype, pd.CategoricalDtype):
        levels = strings(map(str, values.cat.categories))
        return call("factor_from", _codes(values.cat.codes.to_numpy()), levels, values.cat.ordered)
    match pd.api.types.infer_dtype(values, skipna=True):
        case "boolean" | "empty":
            return call("as.logical", _integers(_floats(values)))
        case "integer":
            numbers = _floats(values)
            return _doubles(numbers) if (abs(numbers) >= -NA_INTEGER).any() else _integers(numbers)
        case "floating" | "mixed-integer-float":
            return _doubles(_floats(values))
        case "date" | "datetime" | "datetime64":
            return _dates(values)
    if any(isinstance(each, list | tuple) for each in values[:1]):
        return unnamed_list(map(vector_of, values))
    codes, distinct = pd.factorize(values)
    return call("[", strings(map(str, distinct)), _codes(codes))


def vector_of(values: Iterable[Any]) -> Sexp:
    return vector(pd.Series(list(values), dtype=object))


def array(values: Array) -> Sexp:
    flat = vector(pd.Series(values.ravel(order="F")))
    return call("dim<-", flat, vector_of(values.shape)) if values.ndim > 1 else flat


def _floats(values: pd.Series) -> Array:
    return values.to_numpy(float, na_value=np.nan)


def _doubles(values: Array) -> Sexp:
    with_gaps = np.where(np.isnan(values), _NA_REAL, values)
    return rinterface.FloatSexpVector.from_memoryview(with_gaps.data)


def _integers(values: Array) -> Sexp:
    return raw_integers(np.where(np.isnan(values), NA_INTEGER, values).astype(np.int32))


def raw_integers(values: Array) -> Sexp:
    return rinterface.IntSexpVector.from_memoryview(values.data)


def _codes(positions: Array) -> Sexp:
    return _integers(np.where(positions < 0, np.nan, positions + 1.0))


def _dates(values: pd.Series) -> Sexp:
    """Whole days without a time zone are Dates; anything else is POSIXct."""
    moments = pd.to_datetime(values)
    zone = moments.dt.tz
    clock = moments.dt.tz_convert(None) if zone else moments
    seconds = _floats((clock - _EPOCH).dt.total_seconds())
    if zone is None and not (seconds % 86400 > 0).any():
        return call(".Date", _doubles(seconds / 86400))
    # R knows zones by name only, and reads "UTC+02:00" with the opposite sign.
    name = getattr(zone, "key", None) or getattr(zone, "zone", "UTC")
    return call("times_from", _doubles(seconds), name if zone else "")

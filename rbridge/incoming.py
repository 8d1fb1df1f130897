"""R's vectors and data frames as pandas' own."""

from importlib.util import find_spec
from typing import Any

import numpy as np
import pandas as pd
from rpy2.rinterface import RTYPES

from rbridge.runtime import NA_INTEGER, Sexp, call
from satpy.arrays import Array
from satpy.errors import InputError

_EXACT_WHOLE_NUMBERS = 2**53
_NA_INTEGER64 = np.iinfo(np.int64).min


def frame(table: Sexp) -> pd.DataFrame:
    """An sf table keeps its geometry if GeoPandas is there to hold it."""
    if "sf" not in table.rclass:
        return _plain_frame(table)
    plain = _plain_frame(call("without_geometry", table))
    if find_spec("geopandas") is None:
        return plain
    import geopandas

    (name,), shapes, (crs,) = call("geometry_of", table)
    geometry = geopandas.GeoSeries.from_wkb(list(shapes), index=plain.index, crs=crs or None)
    located: pd.DataFrame = geopandas.GeoDataFrame(plain.assign(**{name: geometry}), geometry=name)
    return located


def _plain_frame(table: Sexp) -> pd.DataFrame:
    columns = call("flat_columns", table)
    rows = pd.Index(vector(call("row_labels", table)))
    made = pd.DataFrame(dict(enumerate(map(vector, columns))), index=pd.RangeIndex(len(rows)))
    return made.set_axis(list(call("names_of", columns)), axis="columns").set_axis(rows)


def vector(values: Sexp) -> pd.Series:
    """NA becomes pandas' missing value of the same type."""
    classes = set(values.rclass)
    if "factor" in classes:
        levels = list(call("levels_of", values))
        dtype = pd.CategoricalDtype(levels, ordered="ordered" in classes)
        return pd.Series(pd.Categorical.from_codes(_positions(values), dtype=dtype))
    if "Date" in classes:
        days = np.floor(_doubles(call("as.numeric", values)))
        return pd.Series(_moments(days * 86400, "s"))
    if "POSIXt" in classes:
        seconds, (zone,) = call("clock_of", values)
        moments = pd.DatetimeIndex(_moments(np.round(_doubles(seconds) * 1e6), "us"))
        return pd.Series(moments.tz_localize("UTC").tz_convert(zone) if zone else moments)
    if "integer64" in classes:
        return _with_gaps(_copied(values).view(np.int64), _NA_INTEGER64, np.int64, "Int64")
    return _plain_vector(values)


def _plain_vector(values: Sexp) -> pd.Series:
    match values.typeof:
        case RTYPES.LGLSXP:
            return _with_gaps(_copied(values), NA_INTEGER, bool, "boolean")
        case RTYPES.INTSXP:
            return _with_gaps(_copied(values), NA_INTEGER, np.int64, "Int64")
        case RTYPES.REALSXP:
            return pd.Series(_whole_if_possible(_doubles(values)))
        case RTYPES.STRSXP:
            codes, distinct = call("coded_text", values)
            return pd.Series(np.array([*distinct, None], object)[_positions(codes)])
        case RTYPES.VECSXP:
            return pd.Series([tuple(vector(each).tolist()) for each in values], dtype=object)
        case RTYPES.NILSXP:
            return pd.Series([], dtype=object)
    raise InputError(f"satpy cannot use an R value of class {values.rclass[0]}.")


def _copied(values: Sexp) -> Array:
    """R may free or change its memory at any time. A matrix comes column after column."""
    dtype = np.float64 if values.typeof == RTYPES.REALSXP else np.int32
    if not len(values):
        return np.empty(0, dtype)
    plain = call("attributes<-", values, call("c"))
    return np.array(plain.memoryview(), dtype)


def _doubles(values: Sexp) -> Array:
    """R's NA is a signalling NaN, at which NumPy would warn."""
    numbers = _copied(values)
    return np.where(np.isnan(numbers), np.nan, numbers)


def _positions(codes: Sexp) -> Array:
    """R's codes count from 1. NA becomes -1."""
    return np.maximum(_copied(codes), 0) - 1


def _with_gaps(values: Array, missing: int, plain: type, nullable: Any) -> pd.Series:
    gaps, series = values == missing, pd.Series(values.astype(plain))
    return series.astype(nullable).mask(gaps) if gaps.any() else series


def _whole_if_possible(values: Array) -> Array:
    """In R, 99 is a double; but it may be a count, a generic date, or an ID not to show as 99.0."""
    is_whole = (np.abs(values) < _EXACT_WHOLE_NUMBERS) & (values == np.floor(values))
    return values.astype(np.int64) if is_whole.all() else values


def _moments(ticks: Array, unit: str) -> Array:
    known = np.isfinite(ticks)
    moments = np.where(known, ticks, 0).astype(np.int64).astype(f"datetime64[{unit}]")
    moments[~known] = np.datetime64("NaT")
    return moments

"""Observed and expected cases over time, inside a cluster's area and outside it."""

import numpy as np
import pandas as pd

from satpy.arrays import Flags, Floats, Integers, ratio
from satpy.engine.statistic import CASES, MASS, Baseline
from satpy.errors import InputError
from satpy.models.base import DataSet
from satpy.models.batched import BatchedData
from satpy.models.counted import CountedData
from satpy.models.exponential import ExponentialData
from satpy.models.layout import Region
from satpy.models.permutation import PermutationData
from satpy.models.trends import TrendData
from satpy.setup import Setup

_COUNTING = CountedData | PermutationData | ExponentialData | BatchedData | TrendData


def has_series(setup: Setup) -> bool:
    """Whether a scan is over time, with a model that expects a number of cases."""
    return not setup.analysis.is_purely_spatial and isinstance(setup.data_sets[0], _COUNTING)


def time_series(setup: Setup, region: Region) -> pd.DataFrame:
    """A row for each data set and time interval.

    The columns are data_set, start, end, in_period; then observed, expected and obs_over_exp in
    the region's area; then the same three, ending in _outside, for the rest of the map.
    """
    if not has_series(setup):
        raise InputError("Cases over time need a scan over time, with a model that counts cases.")
    parts = [
        _series(each, region).assign(data_set=number)
        for number, each in enumerate(setup.data_sets, 1)
    ]
    return pd.concat(parts, ignore_index=True)


def _series(data_set: DataSet, region: Region) -> pd.DataFrame:
    if isinstance(data_set, TrendData):
        data_set = data_set.by_interval
        region = region._replace(end=len(data_set.layout.timeline))
    timeline = data_set.layout.timeline
    intervals = np.arange(len(timeline))
    in_period = np.isin(intervals, np.arange(region.first, region.end) % len(timeline))
    table = pd.DataFrame(
        [timeline.dates_of(each, each + 1) for each in intervals.tolist()], columns=["start", "end"]
    ).assign(in_period=in_period)
    others = np.setdiff1d(data_set.layout.everything.members, region.members)
    for suffix, members in (("", region.members), ("_outside", others)):
        sums = _by_interval(data_set, members)
        expected = _expected(data_set, members, sums, in_period)
        table[f"observed{suffix}"], table[f"expected{suffix}"] = sums[:, CASES], expected
        table[f"obs_over_exp{suffix}"] = ratio(sums[:, CASES], expected, np.nan)
    return table


def _by_interval(data_set: DataSet, members: Integers) -> Floats:
    """interval x channel"""
    tails = data_set.tails[:, members].sum(axis=1)
    return tails[:-1] - tails[1:]


def _expected(data_set: DataSet, members: Integers, sums: Floats, in_period: Flags) -> Floats:
    if isinstance(data_set, BatchedData):
        return data_set.expected_cells[:, members].sum(axis=1)
    compared_with = data_set.totals
    if data_set.statistic.baseline is Baseline.SAME_PERIOD:
        compared_with = _by_interval(data_set, data_set.layout.everything.members)
    elif data_set.statistic.baseline is Baseline.SAME_PLACES:
        compared_with = sums[~in_period].sum(axis=0)
    return sums[:, MASS] * ratio(compared_with[..., CASES], compared_with[..., MASS], 0.0)

"""The Lorenz curve of a set of clusters, and its Gini coefficient."""

from collections.abc import Sequence

import numpy as np

from satpy.arrays import Floats, ratio
from satpy.defects import Defect
from satpy.engine.statistic import HIGH
from satpy.errors import InputError
from satpy.models.base import DataSet
from satpy.models.layout import Region


def require_gini(data_set: DataSet) -> None:
    if data_set.gini_order is None:
        remedy = "Use SCIC instead (criterion scic1)" if data_set.has_criteria else "Leave it out"
        raise InputError(f"These data have no Gini coefficient. {remedy}.")


def lorenz_curve(data_sets: Sequence[DataSet], regions: Sequence[Region]) -> Floats:
    """Points (share of what occurs, share of what is at risk) from (0, 0) to (1, 1).

    The regions come most significant first, and do not overlap.
    """
    everything = data_sets[0].layout.everything
    amounts = np.sum(
        [[each.lorenz(r) for r in (*regions, everything)] for each in data_sets], axis=0
    )
    shares = ratio(amounts[:-1], amounts[-1], 0.0)
    shares = np.vstack([shares, 1 - shares.sum(axis=0)])
    if data_sets[0].gini_order == "risk":
        return _curve(shares, _ratios(shares))
    # High clusters, then the rest of the map, then low clusters from the least significant.
    sides = np.array([1 if region.side == HIGH else -1 for region in regions] + [0])
    return _curve(shares, sides * np.arange(len(sides), 0, -1))


def satscan_curve(data_sets: Sequence[DataSet], regions: Sequence[Region]) -> Floats:
    """The curve behind SaTScan's Gini clusters, unless the scan is corrected."""
    totals, parts = np.sum([each.totals for each in data_sets], axis=0), np.zeros(2)
    for each in data_sets:
        sums = np.array([each.sums(region) for region in regions])
        own = each.satscan_lorenz(np.vstack([sums, each.totals - sums.sum(axis=0)]), totals)
        if own is None or not each.layout.defects.repeats(Defect.GINI_FORMULA):
            return lorenz_curve(data_sets, regions)
        parts = parts + own
    return _curve(parts, _ratios(parts))


def _ratios(shares: Floats) -> Floats:
    return ratio(shares[:, 0], shares[:, 1], 0.0)


def _curve(shares: Floats, keys: Floats) -> Floats:
    inner = np.cumsum(shares[np.argsort(-keys, kind="stable")], axis=0)[:-1]
    return np.vstack([[0, 0], inner, [1, 1]])


def gini(curve: Floats) -> float:
    x, y = curve.T
    return float(np.sum(y[1:] * x[:-1] - y[:-1] * x[1:]))

"""The criteria by which a reported size is chosen. docs/choosing-the-size.md has the formulas."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from satpy.arrays import Floats
from satpy.models.base import DataSet
from satpy.models.layout import Region
from satpy.selection.adjacency import Adjacency
from satpy.selection.gini import gini, lorenz_curve

TITLES = {
    "gini": "Gini (largest)",
    "scic1": "SCIC1 (smallest)",
    "scic2": "SCIC2 (smallest)",
    "elbow": "Elbow (sharpest bend)",
    "mcs_p": "MCS-P (largest)",
    "mchs_p": "MCHS-P (largest)",
}
"""Each criterion as the papers name it, with the value that it prefers."""
CRITERIA = tuple(TITLES)
SIZES = (1, 2, 3, 4, 5, 6, 8, 10, 12, 15, 20, 25, 30, 35, 40, 45, 50)
_SAME = 1e-9  # values this close are a tie, which goes to the smaller size


class Found(NamedTuple):
    """A cluster, as far as the criteria are concerned."""

    region: Region
    llr: float
    significant: bool


def scic(llr_sum: float, parameters: int, size: float) -> float:
    """`size` is the cases in the clusters for SCIC1, and their locations for SCIC2."""
    return -2 * llr_sum + parameters * math.log(size) if size > 0 else math.nan


def criteria_at(
    data_set: DataSet, found: Sequence[Found], adjacency: Adjacency | None
) -> dict[str, float]:
    """For the clusters of one size, which do not overlap and come most likely first."""
    values = {"clusters": 0} | dict.fromkeys(CRITERIA, math.nan)
    regions = [each.region for each in found if each.significant]
    if not regions:
        return values | {"elbow": -found[0].llr} if found else values
    llr_sum = sum(each.llr for each in found if each.significant)
    parameters = data_set.parameters_per_cluster * len(regions)
    sums = np.array([data_set.sums(region) for region in regions])
    inside = sums.sum(axis=0)
    values |= {
        "clusters": len(regions),
        "scic1": scic(llr_sum, parameters, data_set.observations_in(inside)),
        "scic2": scic(llr_sum, parameters, sum(len(region.members) for region in regions)),
        "elbow": -llr_sum,
        "mcs_p": data_set.partition_llr(np.vstack([inside, data_set.totals - inside])),
    }
    if data_set.gini_order is not None:
        values["gini"] = gini(lorenz_curve([data_set], regions))
    if adjacency is not None:
        labels = adjacency.groups([region.members for region in regions])
        groups = [sums[labels == label].sum(axis=0) for label in np.unique(labels)]
        values["mchs_p"] = data_set.partition_llr(np.vstack([*groups, data_set.totals - inside]))
    return values


def criteria_table(
    data_set: DataSet, by_size: Mapping[float, Sequence[Found]], adjacency: Adjacency | None
) -> pd.DataFrame:
    sizes = sorted(by_size)
    return pd.DataFrame(
        [{"size": size} | criteria_at(data_set, by_size[size], adjacency) for size in sizes]
    )


def best_size(criterion: str, sizes: Floats, clusters: Floats, values: Floats) -> float | None:
    """Among the rising `sizes` that have a significant cluster."""
    if criterion == "elbow":
        merit = _distance_from_chord(sizes, values)
    else:
        merit = -values if criterion.startswith("scic") else values
    merit = np.where(clusters > 0, merit, np.nan)
    if np.isnan(merit).all():
        return None
    best = np.nanmax(merit)
    return float(sizes[np.argmax(merit >= best - _SAME * max(abs(best), 1))])


def choices(table: pd.DataFrame) -> dict[str, float | None]:
    sizes, clusters = table["size"].to_numpy(float), table["clusters"].to_numpy(float)
    return {
        name: best_size(name, sizes, clusters, table[name].to_numpy(float)) for name in CRITERIA
    }


def _distance_from_chord(sizes: Floats, values: Floats) -> Floats:
    """Measured vertically, which ranks points as the true distance does, at any scale."""
    known = np.flatnonzero(~np.isnan(values))
    if not known.size:
        return values
    ends = known[[0, -1]]
    return np.abs(values - np.interp(sizes, sizes[ends], values[ends]))

"""How well clusters are detected, over many data sets. docs/studies.md has the definitions."""

from collections.abc import Collection, Hashable, Iterable
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from satpy.arrays import Array, ratio
from satpy.errors import InputError


class Detected(NamedTuple):
    """Numbers of detected locations. The last axis runs over the data sets."""

    true: Array
    false: Array


class Estimate(NamedTuple):
    value: Any
    error: Any
    """The Monte Carlo standard error."""


def _ratio_of_sums(top: Array, bottom: Array) -> Estimate:
    """Every measure is one of these. Where `bottom` is 0 or 1, it is a mean and its usual error."""
    total, count = bottom.sum(axis=-1), np.count_nonzero(bottom, axis=-1)
    value = ratio(top.sum(axis=-1), total)
    squares = ((top - np.expand_dims(value, -1) * bottom) ** 2).sum(axis=-1)
    return Estimate(value, ratio(np.sqrt(squares * ratio(count, count - 1)), total))


def _mean(values: Array) -> Estimate:
    return _ratio_of_sums(values, np.ones(values.shape))


def power(found: Detected) -> Estimate:
    return _mean(found.true + found.false > 0)


def overlap_measures(found: Detected, planted: int, locations: int) -> dict[str, Estimate]:
    """From all significant clusters together, over the data sets that have one."""
    has_cluster = found.true + found.false > 0
    scores = {
        "sensitivity": ratio(found.true, planted),
        "ppv": ratio(found.true, found.true + found.false),
        "misclassification": (found.false + planted - found.true) / locations,
    }
    return {
        name: _ratio_of_sums(np.where(has_cluster, each, 0.0), has_cluster)
        for name, each in scores.items()
    }


def leader_measures(found: Detected, planted: int) -> dict[str, Estimate]:
    """From the most likely cluster if it is significant, over all data sets."""
    if not planted:
        return dict.fromkeys(("tc_a", "tc_c", "auc_ep"), Estimate(np.nan, np.nan))
    union = planted + found.false
    return {
        "tc_a": _mean(found.true / union),
        "tc_c": _ratio_of_sums(found.true, union),
        "auc_ep": _mean(np.sqrt(found.true / planted) * _spared(found.false / planted)),
    }


def _spared(excess: Array) -> Array:
    """The integral of √(1 - min(r · excess, 1)) over r from 0 to 1."""
    return np.asarray(ratio(2 * (1 - (1 - np.minimum(excess, 1)) ** 1.5), 3 * excess, 1.0))


def all_measures(found: Detected, leading: Detected, planted: int, locations: int) -> pd.DataFrame:
    measures = {
        "power": power(found),
        **overlap_measures(found, planted, locations),
        **leader_measures(leading, planted),
    }
    names = pd.Index(list(measures), name="measure")
    return pd.DataFrame(np.array(list(measures.values())), names, ["estimate", "se"])


def as_columns(measures: dict[str, Estimate]) -> dict[str, Any]:
    values = {name: each.value for name, each in measures.items()}
    return values | {f"{name}_se": each.error for name, each in measures.items()}


def accuracy(
    detected: Iterable[Iterable[Any]], truth: Iterable[Hashable], *, locations: Iterable[Hashable]
) -> pd.DataFrame:
    """Every measure, with its Monte Carlo standard error, for the clusters of any method.

    Parameters
    ----------
    detected
        For each data set, its significant clusters, the most likely first, each a collection of
        IDs. A plain collection of IDs is one cluster, and an empty one is none.
    truth, locations
        The IDs in the true clusters, and all IDs of the region.
    """
    known = _id_set(locations, "locations")
    true = _known_ids(truth, known, "truth")
    counts = []
    for number, entry in enumerate(detected):
        clusters = _clusters(entry, known, f"data set {number}")
        together, leader = set().union(*clusters), clusters[0] if clusters else set()
        counts.append([(len(each & true), len(each - true)) for each in (together, leader)])
    if not counts:
        raise InputError("detected is empty; give an entry for each data set, found or not.")
    found, leading = (Detected(*each) for each in np.transpose(counts, (1, 2, 0)))
    return all_measures(found, leading, len(true), len(known))


def _is_collection(value: object) -> bool:
    return isinstance(value, Iterable) and not isinstance(value, str | bytes)


def _clusters(entry: Any, known: Collection[Hashable], what: str) -> list[set[Hashable]]:
    if not _is_collection(entry):
        raise InputError(f"The clusters of {what} are {entry!r}; give a list, empty for none.")
    items = list(entry)
    nested = all(_is_collection(each) for each in items)
    clusters = [_known_ids(each, known, what) for each in (items if nested else [items])]
    return [each for each in clusters if each]


def _id_set(ids: Any, what: str) -> set[Hashable]:
    items = list(ids) if _is_collection(ids) else None
    if items is None or any(_is_collection(each) for each in items):
        raise InputError(f"Give {what} as a collection of location IDs.")
    return set(items)


def _known_ids(ids: Any, known: Collection[Hashable], what: str) -> set[Hashable]:
    given = _id_set(ids, what)
    if unknown := sorted(given.difference(known), key=str):
        raise InputError(f"{unknown[0]!r}, in {what}, is not among the locations.")
    return given

"""Replicates as users see them: arrays of counts, to take out of a scan or to put into one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from satpy.arrays import Array, Floats, Integers
from satpy.engine.lanes import LANES
from satpy.engine.replicates import Source
from satpy.errors import InputError
from satpy.models.base import DataSet
from satpy.options import Simulated


def replicate_counts(data_sets: Sequence[DataSet], source: Source, count: int) -> Iterator[Floats]:
    """Each replicate, as kind of count x location x interval. Data sets follow one another."""
    slots = np.arange(len(data_sets[0].tails) - 1)
    edges = np.cumsum([len(each.drawn_channels) for each in data_sets])[:-1]
    for first in range(0, count, LANES):
        drawn = source.cells(first + 1 + np.arange(LANES), slots)[:-1].astype(float)
        parts = zip(data_sets, np.split(drawn, edges, axis=2), strict=True)
        counts = np.concatenate([each.counts_of(own) for each, own in parts], axis=1)
        yield from counts[: count - first]


def observed_counts(data_set: DataSet) -> Floats:
    """The data in the form of a replicate."""
    cells = -np.diff(data_set.tails[:, :, data_set.drawn_channels], axis=0)
    return data_set.counts_of(cells[..., None])[0]


@dataclass(frozen=True, eq=False)
class GivenSource:
    drawn: Array
    """interval x location x drawn channel x replicate"""

    @classmethod
    def of(cls, simulated: Simulated, data_set: DataSet) -> Self:
        observed = observed_counts(data_set)
        counts = np.asarray(simulated(observed.shape) if callable(simulated) else simulated)
        wanted = [length for length in observed.shape if length > 1]
        if not counts.size or [length for length in counts.shape[1:] if length > 1] != wanted:
            raise InputError(
                f"The simulated data have the shape {counts.shape}, but each replicate needs "
                f"{observed.shape}: kinds of count, locations and intervals."
            )
        counts = counts.reshape(-1, *observed.shape).astype(float)
        _check_counts(counts, observed, data_set)
        return cls(data_set.drawn_of(counts).astype(data_set.drawn_type))

    def __len__(self) -> int:
        return self.drawn.shape[3]

    def require(self, count: int) -> None:
        if count > len(self):
            raise InputError(
                f"The simulated data hold {len(self)} replicates, and more are needed. "
                "Add some, or ask for fewer."
            )

    def cells(self, numbers: Integers, slots: Integers) -> Array:
        """Lanes beyond the last replicate repeat it."""
        cells = np.zeros((slots[-1] + 2, *self.drawn.shape[1:3], len(numbers)), self.drawn.dtype)
        np.add.at(cells, slots, self.drawn.take(numbers - 1, axis=3, mode="clip"))
        return cells


def _check_counts(counts: Floats, observed: Floats, data_set: DataSet) -> None:
    """Counts that the model could not have drawn would make the statistic meaningless."""
    totals = counts.sum(axis=(2, 3))
    faults = {
        "has a count that is negative or missing": ~(counts >= 0),
        "has a count that is not a whole number": (counts % 1 > 0) & ~(observed % 1).any(),
        "has more cases somewhere than there can be": counts.sum(axis=1) > data_set.most_cases,
        f"does not have the data's number of cases, {observed.sum():.0f}": (
            ~np.isclose(totals, observed.sum(axis=(1, 2)), rtol=1e-9) & data_set.keeps_total
        ),
    }
    for complaint, faulty in faults.items():
        if faulty.any():
            number = np.nonzero(faulty)[0][0] + 1
            raise InputError(f"Replicate {number} of the simulated data {complaint}. Correct it.")

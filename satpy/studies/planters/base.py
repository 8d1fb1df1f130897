"""What every model's planter provides."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, ClassVar

import numpy as np
import pandas as pd
from numpy.random import Generator

from satpy.arrays import Array, Integers
from satpy.engine.statistic import CASES
from satpy.errors import InputError
from satpy.models.base import DataSet, Model
from satpy.setup import Setup
from satpy.studies.planting import EFFECTS, Background, Planted, Truth, stated


class Planter(ABC):
    """Draws data sets in two steps: their totals, and then all else given those.

    The totals come first so that data sets with the same null distribution can be brought
    together before any of them exists.
    """

    baselines: ClassVar[Sequence[str]]
    """The fields of `Background` that it uses."""
    effects: ClassVar[Sequence[str]]
    """The fields of `Planted` that it uses."""
    has_totals: ClassVar[bool] = False
    """Whether the totals settle the null distribution. Otherwise each data set has its own."""

    model: Model
    """Names the columns of the simulated tables."""
    background: Background
    """What was given, completed by estimates from the data."""
    categories: Sequence[Any] = ()

    def __init__(self, setup: Setup, given: Background) -> None:
        self.layout = setup.layout

    def truth(self, planted: Sequence[Planted], clusters: Sequence[Integers]) -> Truth:
        for each in planted:
            if unused := stated(each).intersection(EFFECTS).difference(self.effects):
                raise InputError(
                    f"Under the {type(self.model).__name__} model a cluster has "
                    f"{' or '.join(self.effects)}, not {unused.pop()}."
                )
        levels = np.array([self.level(each) for each in (None, *planted)], float)
        return Truth(clusters=clusters, levels=levels, location_count=len(self.layout.locations))

    @abstractmethod
    def level(self, cluster: Planted | None) -> Any:
        """A cluster's entry in `Truth.levels`, or else the background's."""

    def totals(self, random: Generator, truth: Truth, count: int) -> Integers:
        """data set x part of the map x what is counted"""
        return np.empty((count, 0, 0), np.int64)

    @abstractmethod
    def draw(self, random: Generator, truth: Truth, totals: Integers) -> Array:
        """One data set's outcomes. With totals, they are location x what is counted."""

    @abstractmethod
    def table(self, outcomes: Array) -> pd.DataFrame: ...

    def drawn_channels(self, outcomes: Array) -> Array:
        """The outcomes as the engine reads a replicate: location x drawn channel."""
        return outcomes

    def bind(self, outcomes: Array) -> DataSet | None:
        """None if a scan would refuse the data set, for it has too few cases."""
        data_set = self.model.bind(self.table(outcomes), self.layout)
        return data_set if data_set.totals[CASES] else None

    def _table(self, places: Integers | slice, **columns: Any) -> pd.DataFrame:
        locations = self.layout.locations
        return pd.DataFrame(columns, pd.Index(locations.names[places], name=locations.id_column))

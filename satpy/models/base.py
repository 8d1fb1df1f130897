"""What every model is: the user's choice of columns, and the data set that they make."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from functools import cached_property
from typing import Any, ClassVar, Literal, Self

import numpy as np
import pandas as pd

from satpy.arrays import Array, Floats, Integers
from satpy.engine.problem import Rules
from satpy.engine.search import Search
from satpy.engine.statistic import CASES, MASS, Statistic
from satpy.models.layout import Layout, Region
from satpy.places.locations import Locations
from satpy.windows.family import Family
from satpy.windows.walks import Limits

Figures = dict[str, Any]
"""Named numbers, or named arrays of equal length that make rows of a table."""

GiniOrder = Literal["risk", "significance"] | None

_EXACT_IN_SINGLE_PRECISION = 2**24


class DataSet(ABC):
    """One table of data, counted into cells. The engine scans its `tails`."""

    layout: Layout
    empty_censuses: Sequence[tuple[int, int]] = ()
    """Each location and day at which a census found nobody."""
    gini_order: ClassVar[GiniOrder] = None
    """How the Gini coefficient orders clusters; None if the model has no such coefficient."""
    has_criteria: ClassVar[bool] = True
    """Whether it has `partition_llr`, and so the likelihood criteria for choosing a size."""

    @property
    @abstractmethod
    def tails(self) -> Floats:
        """Tail sums, as interval + 1 x location x channel."""

    @cached_property
    def totals(self) -> Floats:
        return np.cumsum(self.tails[0], axis=0)[-1]

    @property
    @abstractmethod
    def statistic(self) -> Statistic: ...

    @abstractmethod
    def draw(self, streams: Integers, slots: Integers, out: Array) -> None:
        """Add a replicate for each stream to `out`: slot x location x drawn channel x stream."""

    @property
    def drawn_channels(self) -> tuple[int, ...]:
        """The channels that each replicate draws anew, in order. The others are as observed."""
        return (CASES,)

    @property
    def drawn_type(self) -> type:
        """Single precision is for whole numbers only: the screen relies on that."""
        return np.float32 if self.totals[CASES] < _EXACT_IN_SINGLE_PRECISION else np.float64

    @property
    def at_risk(self) -> tuple[Floats, float]:
        """What a window's size is measured in: for each location, and in all."""
        return self.tails[0, :, MASS], self.totals[MASS]

    def restricted(self, rules: Rules, *, among_several: bool) -> Rules:
        """The rules as this model applies them."""
        return rules

    def restricted_replicates(self, rules: Rules) -> Rules:
        """The same for its replicates, given the rules for the data."""
        return rules

    def limited(self, limits: Limits) -> Limits:
        """The limits on a window's size as this model applies them."""
        return limits

    def search(self, data_sets: Sequence[Any], family: Family, limits: Limits) -> Search:
        """How this data set, with the others of its scan, is searched."""
        return Search()

    def located(self, region: Region, family: Family, window: Array) -> Region:
        """The region of a window, with whatever more this model needs to know of it."""
        return region

    def counts_of(self, drawn: Array) -> Array:
        """From interval x location x drawn channel x replicate, as they are drawn, to
        replicate x kind of count x location x interval, as users see them."""
        return drawn.transpose(3, 2, 1, 0)

    def drawn_of(self, counts: Array) -> Array:
        """The reverse of `counts_of`."""
        return counts.transpose(3, 2, 1, 0)

    def empty_maximum(self, rules: Rules) -> float:
        """The statistic of a replicate in which no window counts."""
        return 0.0

    @property
    def keeps_total(self) -> bool:
        """Whether every replicate has as many cases as the data."""
        return True

    @property
    def most_cases(self) -> Any:
        """That a replicate can have, as location x interval."""
        return np.inf

    def without(self, region: Region) -> Self:
        """What is left for the next round of an iterative scan, if the model `can_iterate`."""
        raise NotImplementedError

    def cases_to_drill(self, region: Region) -> float:
        """The cases that count towards the least number for a drilldown."""
        return float(self.sums(region)[CASES])

    def can_differ_within(self, region: Region) -> bool:
        """Whether there is anything to compare a region's cases with."""
        return True

    @property
    def is_exhausted(self) -> bool:
        """Whether too little is left for another round."""
        return bool(self.totals[CASES] < 2)

    @abstractmethod
    def summary(self) -> Figures: ...

    @abstractmethod
    def figures(self, region: Region) -> Figures:
        """What is reported of a cluster."""

    def member_figures(self, region: Region) -> Figures:
        """What is reported of each location in a cluster."""
        return {}

    def location_figures(self, everywhere: Region, most_likely: Region | None) -> Figures:
        """What is reported of every location on the map."""
        return self.member_figures(everywhere)

    def lorenz(self, region: Region) -> tuple[float, float]:
        """A region's two amounts on the Lorenz curve: what occurs, and what is at risk."""
        inside = self.sums(region)
        return inside[CASES], inside[MASS]

    def satscan_lorenz(self, parts: Floats, totals: Floats) -> Floats | None:
        """Where SaTScan's curve is not the published one: the two shares of each part of the
        map, from its sums. SaTScan orders the parts by the ratio of those."""
        return None

    def observations_in(self, sums: Floats) -> float:
        return float(sums[CASES])

    @property
    def parameters_per_cluster(self) -> int:
        return 1

    def partition_llr(self, parts: Floats) -> float:
        """The log likelihood ratio of giving each part of the map its own parameters.

        `parts` is part x channel, and covers the whole map.
        """
        raise NotImplementedError

    def member_sums(self, region: Region) -> Floats:
        """member, or pool of members, x channel"""
        tails, count = self.tails[:, region.members], len(self.tails) - 1
        wrapped = tails[0] - tails[max(region.end - count, 0)]
        return region.pooled(tails[region.first] - tails[min(region.end, count)] + wrapped)

    def sums(self, region: Region) -> Floats:
        """Locations first and time second, as SaTScan adds: that decides how halves round."""
        tails, count = np.cumsum(self.tails[:, region.members], axis=1), len(self.tails) - 1
        tails = tails[:, -1] if len(region.members) else np.zeros_like(self.tails[:, 0])
        wrapped = tails[0] - tails[max(region.end - count, 0)]
        return tails[region.first] - tails[min(region.end, count)] + wrapped

    def totals_for(self, region: Region) -> Floats:
        """The sums that a region is compared with."""
        return self.totals

    def score(self, region: Region, side: int) -> float:
        constants = np.array(self.statistic.constants, float)
        with np.errstate(all="ignore"):
            return self.statistic.score(self.sums(region), self.totals_for(region), constants, side)


class Model(ABC):
    """A probability model, with the names of the columns that hold its data."""

    adjustments: ClassVar[Collection[str]] = ()
    """Those that it takes, as `Adjustments.in_use` names them."""
    gumbel_fits: ClassVar[Collection[str]] = ()
    """The kinds of scan, "spatial" and "space-time", whose small p-values are Gumbel by default."""
    min_cases: ClassVar[tuple[int, int] | None] = (2, 0)
    """The default for high and low clusters; None if the model has no such limit."""
    has_risk: ClassVar[bool] = False
    has_likelihood: ClassVar[bool] = True
    """Whether its statistic is a log likelihood ratio."""
    has_direction: ClassVar[bool] = True
    needs_space_and_time: ClassVar[bool] = False
    kinds: ClassVar[Collection[str]] = ("spatial", "temporal", "space-time")
    """The kinds of scan that it can make."""
    can_iterate: ClassVar[bool] = True
    takes_simulated: ClassVar[bool] = False
    """Whether its replicates are counts that a user can supply."""

    def within(self, locations: Locations) -> Self:
        """The model for a part of the map."""
        return self

    @abstractmethod
    def bind(self, data: pd.DataFrame, layout: Layout) -> DataSet:
        """Check the columns, and count the rows into the layout's cells."""

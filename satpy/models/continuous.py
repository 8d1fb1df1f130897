"""The continuous Poisson model: points, against an even spread over a study area."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from satpy.arrays import Array, Floats, Integers
from satpy.checks import columns
from satpy.defects import Defect
from satpy.draws.points import throw_points
from satpy.engine.observed import Bests
from satpy.engine.problem import Rules
from satpy.engine.search import NOT_BY_SUMS, OneByOne, Sample, Search
from satpy.engine.statistic import CASES, HIGH, LOW, MASS, Statistic
from satpy.errors import InputError
from satpy.models.base import DataSet, Figures, Model
from satpy.models.layout import Layout, Region
from satpy.models.rates import comparison, likelihood_gain
from satpy.places import geometry, polygons
from satpy.windows.family import Family
from satpy.windows.geometric import Geometric
from satpy.windows.walks import AT_RISK, DISTANCE, Limits

_X, _Y = 2, 3
_DISTANCES_AT_A_TIME = 2**16


@dataclass(frozen=True, eq=False)
class ContinuousPoisson(Model):
    """Each row is a case, at a Cartesian point of its own. The study `area` is a list of convex
    polygons that do not overlap, each a list of its corners as (x, y)."""

    area: Sequence[Any] = field(repr=False)

    has_risk = True
    kinds = ("spatial",)
    can_iterate = False

    def __post_init__(self) -> None:
        object.__setattr__(self, "area", [polygons.convex(each) for each in self.area])
        if not self.area:
            raise InputError("ContinuousPoisson needs a study area of one polygon or more.")
        for (one, corners), (other, more) in combinations(enumerate(self.area, 1), 2):
            if polygons.overlap(corners, more):
                raise InputError(f"Polygons {one} and {other} overlap; make them only touch.")

    def bind(self, data: pd.DataFrame, layout: Layout) -> "PointData":
        locations = layout.locations
        if locations.geographic or len(locations.axis_names) != 2:
            raise InputError("ContinuousPoisson needs two Cartesian coordinates.")
        places, rows = locations.of_rows(data), data.index.to_series(name="index")
        columns.reject(rows, pd.Index(places).duplicated(), "is on the point of an earlier case")
        if len(places) < len(locations):
            raise InputError("Each location must be a case; leave out the table of locations.")
        inside = np.any([polygons.holds(each, locations.points) for each in self.area], axis=0)
        columns.reject(rows, ~inside[places], "lies outside the study area")
        return PointData(layout=layout, area=self.area)


@dataclass(frozen=True, kw_only=True, eq=False)
class PointData(DataSet):
    """Each location is a case. Replicates draw its coordinates, which are its last two channels."""

    layout: Layout
    area: Sequence[Floats]

    gini_order = "risk"

    @cached_property
    def tails(self) -> Floats:
        points = self.layout.locations.points
        own = np.hstack([np.ones_like(points), points])
        return np.stack([own, np.zeros_like(own)])

    @cached_property
    def total_area(self) -> float:
        return sum(map(polygons.area, self.area))

    @property
    def statistic(self) -> Statistic:
        return NOT_BY_SUMS

    @property
    def drawn_channels(self) -> tuple[int, ...]:
        return _X, _Y

    @property
    def drawn_type(self) -> type:
        return np.float64

    def draw(self, streams: Integers, slots: Integers, out: Array) -> None:
        throw_points(self.area, streams, out[0])

    @property
    def at_risk(self) -> tuple[Floats, float]:
        """Sizes are shares of the area, which `limited` turns into radii."""
        return np.zeros(len(self.layout.locations)), 1.0

    def radius_of(self, share: Any) -> Any:
        of_radius = self.layout.defects.repeats(Defect.SHARE_OF_RADIUS)
        share = np.minimum(share, 1.0)
        return math.sqrt(self.total_area / math.pi) * (share if of_radius else np.sqrt(share))

    def limited(self, limits: Limits) -> Limits:
        scanned = limits.scanned.copy()
        scanned[DISTANCE] = min(scanned[DISTANCE], self.radius_of(scanned[AT_RISK]))
        return limits._replace(scanned=scanned)

    def search(self, data_sets: Sequence[Any], family: Family, limits: Limits) -> Search:
        if not isinstance(family, Geometric) or len(family.shapes) > 1:
            raise InputError("ContinuousPoisson needs circular windows.")
        grid = family.centre_coordinates if family.has_grid else None
        return _CircleSearch(self, grid, limits.scanned[DISTANCE], self.radius_of(limits.stops))

    def expected(self, radius: Any) -> Any:
        return radius**2 * math.pi * (self.totals[CASES] / self.total_area)

    def located(self, region: Region, family: Family, window: Array) -> Region:
        return region._replace(radius=family.describe(window, region.members)["radius"])

    def sums(self, region: Region) -> Floats:
        sums = super().sums(region)
        if not math.isnan(region.radius):
            sums[MASS] = self.expected(region.radius)
        return sums

    def summary(self) -> Figures:
        return {"cases": self.totals[CASES], "area": self.total_area}

    def figures(self, region: Region) -> Figures:
        return comparison(*self.sums(region)[[CASES, MASS]])

    def member_figures(self, region: Region) -> Figures:
        ones = np.ones(len(region.members))
        if self.layout.defects.repeats(Defect.EXPECTED_BY_LOCATION):
            return comparison(ones, ones * self.expected(region.radius))
        return {"observed": ones}

    def partition_llr(self, parts: Floats) -> float:
        return likelihood_gain(parts[:, CASES], parts[:, MASS])


@dataclass(frozen=True, eq=False)
class _CircleSearch(OneByOne):
    """The nth window of a walk has n cases, so only its radius is needed."""

    data: PointData
    grid: Floats | None
    reach: float
    stops: Floats
    """As radii."""

    def _centres(self, sample: Sample) -> Floats:
        return (sample.tails[0, :, _X:] if self.grid is None else self.grid)[sample.centres]

    def _statistics(self, radii: Floats, rules: Rules) -> Floats:
        """Of circles that hold 1, 2, 3... cases; negative on the low side."""
        cases, total = np.arange(1.0, len(radii) + 1), self.data.totals[CASES]
        expected, others = self.data.expected(radii), total - cases
        with np.errstate(all="ignore"):
            risk, elsewhere = cases / expected, others / (total - expected)
            statistics = cases * np.log(risk) + others * np.log(np.where(others, elsewhere, 1))
            risk /= elsewhere
        high = (cases > expected) & ~(risk < rules.risk_limits[HIGH])
        low = (cases < expected) & ~(risk > rules.risk_limits[LOW])
        signs = (high & rules.sides[HIGH] & (cases >= rules.min_cases[HIGH])).astype(int)
        signs -= low & rules.sides[LOW] & (cases >= rules.min_cases[LOW])
        return signs * np.where(np.isfinite(statistics), statistics, 0.0)

    def bests(self, sample: Sample) -> Bests:
        bests, walks = sample.no_bests(), sample.walks
        for walk, centre in enumerate(self._centres(sample)):
            members = walks.locations_at(np.array(walk), np.arange(walks.stops[walk, -1]))
            radii = geometry.distances(sample.tails[0, members, _X:], centre)
            statistics = np.append(0.0, self._statistics(radii, sample.rules))
            for stop, size in enumerate(np.searchsorted(radii, self.stops, side="right")):
                best = abs(statistics[: size + 1]).argmax()
                bests.statistic[walk, 0, stop], bests.size[walk, 0, stop] = statistics[best], best
        return bests

    def maximum(self, sample: Sample) -> float:
        """For each number of cases, only the smallest and the largest circle can be the best."""
        (x, y), centres = sample.tails[0, :, _X:].T.copy(), self._centres(sample)
        least, most = np.full(len(x), np.inf), np.zeros(len(x))
        rows = max(1, _DISTANCES_AT_A_TIME // len(x))
        for first in range(0, len(centres), rows):
            block = centres[first : first + rows]
            squares = (x - block[:, :1]) ** 2 + (y - block[:, 1:]) ** 2
            squares.sort(axis=1)
            np.minimum(least, squares.min(axis=0), out=least)
            if sample.rules.sides[LOW]:
                np.maximum(
                    most, squares.max(axis=0, where=squares <= self.reach**2, initial=0), out=most
                )
        fits = least <= self.reach**2
        ends = (self._statistics(np.sqrt(each[fits]), sample.rules) for each in (least, most))
        return float(max(abs(each).max(initial=0.0) for each in ends))

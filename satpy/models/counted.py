"""A data set of counts, with a mass for each cell that tells how many to expect."""

from dataclasses import dataclass
from functools import cached_property
from typing import ClassVar

import numpy as np

from satpy.arrays import Floats, ratio, running_total, tail_sums
from satpy.defects import Defect
from satpy.engine.statistic import CASES, MASS, Baseline
from satpy.models.base import DataSet, Figures, GiniOrder
from satpy.models.layout import Layout, Region
from satpy.models.rates import comparison, relative_risk


@dataclass(frozen=True, kw_only=True, eq=False)
class CountedData(DataSet):
    layout: Layout
    cells: Floats
    """interval x location x (cases, mass)"""

    gini_order: ClassVar[GiniOrder] = "risk"

    @cached_property
    def tails(self) -> Floats:
        return tail_sums(self.cells)

    @property
    def baseline(self) -> Baseline:
        stratified = self.layout.adjust.time == "stratified"
        return Baseline.SAME_PERIOD if stratified else Baseline.EVERYTHING

    def totals_for(self, region: Region) -> Floats:
        if self.baseline is Baseline.SAME_PERIOD:
            return self.sums(region._replace(members=self.layout.everything.members))
        return self.totals

    def _cases_per_mass(self, totals: Floats) -> float:
        return ratio(totals[CASES], totals[MASS], 0.0)

    def _compared(self, sums: Floats, region: Region) -> Figures:
        """`sums` are those of the region, or of each of its members."""
        totals = self.totals_for(region)
        observed, expected = sums[..., CASES], sums[..., MASS] * self._cases_per_mass(totals)
        risk = relative_risk(observed, expected, totals[CASES])
        return comparison(observed, expected) | {"relative_risk": risk}

    def figures(self, region: Region) -> Figures:
        figures = self._compared(self.sums(region), region)
        if self.baseline is Baseline.SAME_PERIOD:
            figures |= comparison(figures["observed"], self._expected_by_interval(region))
            # From the masses, as in SaTScan: that decides how halves round.
            figures["relative_risk"] = relative_risk(*self.sums(region), *self.totals_for(region))
        return figures

    def _expected_by_interval(self, region: Region) -> float:
        rates = np.array([self._cases_per_mass(each) for each in self.cells.sum(axis=1)])
        masses = self.cells[:, region.members, MASS].sum(axis=1)
        if region.end < len(masses) and self.layout.defects.repeats(Defect.STRATIFIED_EXPECTED):
            masses[region.end - 1] = masses[region.end - 1 :].sum()
        return running_total((rates * masses)[region.first : region.end])

    def member_figures(self, region: Region) -> Figures:
        return self._compared(self.member_sums(region), region)

    def _cells_without(self, region: Region) -> Floats:
        return np.where(self.layout.covers(region)[:, :, None], 0.0, self.cells)

"""The Poisson model: counts of cases, against a population at risk."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass, field, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd

from satpy.arrays import Array, Floats, Integers, ratio, running_total
from satpy.checks import columns
from satpy.defects import Defect
from satpy.draws.scatter import scatter, scatter_by_interval, scatter_by_location
from satpy.engine.statistic import CASES, MASS, Statistic, Term
from satpy.errors import InputError
from satpy.models.base import DataSet, Figures, Model
from satpy.models.census import Census, Intensity, population_of
from satpy.models.counted import CountedData
from satpy.models.expectation import adjusted, with_known_risks
from satpy.models.layout import Layout, Region
from satpy.models.rates import likelihood_gain, poisson_score
from satpy.models.trends import TrendData
from satpy.places.locations import Locations
from satpy.windows.timeline import Seasons, TrendLine

_PER_PEOPLE = 100_000


@dataclass(frozen=True)
class Poisson(Model):
    """`cases` may be fractional. `population` is a column, a `Census`, or, in a purely temporal
    scan, None for a constant one. Expected cases are standardised for the `covariates`."""

    cases: str
    population: str | Census | None = None
    _: KW_ONLY
    covariates: str | Sequence[str] = ()

    adjustments = (
        *(f"time={kind}" for kind in ("log-linear", "quadratic", "nonparametric", "stratified")),
        *("space=nonparametric", "space=stratified", "trend_percent", "weekday", "known_risks"),
    )
    gumbel_fits = ("spatial", "space-time")
    has_risk = True
    takes_simulated = True

    def within(self, locations: Locations) -> Self:
        if not isinstance(self.population, Census):
            return self
        table = locations.own_rows(self.population.table)
        return replace(self, population=replace(self.population, table=table))

    def bind(self, data: pd.DataFrame, layout: Layout) -> DataSet:
        if not isinstance(layout.timeline, TrendLine):
            return self.counted(data, layout)
        by_interval = self.counted(data, replace(layout, timeline=layout.timeline.unfolded))
        return TrendData(
            layout=layout, by_interval=by_interval, quadratic=layout.timeline.quadratic
        )

    def counted(self, data: pd.DataFrame, layout: Layout) -> "PoissonData":
        seasons = layout.timeline if isinstance(layout.timeline, Seasons) else None
        unfolded = replace(layout, timeline=seasons.unfolded) if seasons else layout
        rows, counts = unfolded.rows(data), columns.amounts(data, self.cases)
        cases = unfolded.tally(rows, counts)[:, :, 0]
        census = self._census(data, unfolded)
        census_strata, case_strata = self._strata(census.table, data)
        population = population_of(census, layout, census_strata, census_strata.max() + 1)
        sizes = population.stratum_sizes()
        given = columns.column(data, self.cases)
        if self.covariates:
            nobody = np.append(sizes, 0.0)[np.minimum(case_strata, len(sizes))] == 0
            columns.reject(given, nobody & (counts > 0), "cases have covariates with no population")
        intensity = population.intensity(
            np.bincount(case_strata, counts, len(sizes))[: len(sizes)].astype(float)
        )
        expected = intensity.expected(unfolded.timeline.edges)
        total = running_total(expected.ravel())
        if total:
            expected, trend = adjusted(cases, expected, intensity, unfolded.timeline, layout)
        impossible = (expected[rows.intervals, rows.places] == 0) & (counts > 0)
        columns.reject(given, impossible, "cases are where and when the population or risk is zero")
        cells = np.stack([cases, expected], axis=-1)
        return PoissonData(
            layout=layout,
            cells=_folded(cells, seasons, layout) if seasons else cells,
            given_totals=np.array([counts.sum(), total]),
            populations=None if self.population is None else population.averages(),
            total_population=running_total(sizes),
            cases_at_start=counts.sum(),
            intensity=intensity,
            unfolded=expected,
            empty_censuses=population.empty_censuses(),
            trend=trend if total else {},
        )

    def _census(self, data: pd.DataFrame, layout: Layout) -> Census:
        if isinstance(self.population, Census):
            if self.population.date is not None and not layout.timeline.is_dated:
                raise InputError("A Census with dates needs a study period: give time=Period(...).")
            return self.population
        if self.population is None:
            if not layout.locations.pooled or self.covariates:
                raise InputError("Poisson needs a population, unless the scan is purely temporal.")
            return Census(
                pd.DataFrame(
                    {"size": [1000], "day": [layout.timeline.label(layout.timeline.start)]}
                ),
                "size",
                date="day",
            )
        rows = layout.rows(data)
        present = len(np.unique(rows.days * len(layout.locations) + rows.places))
        if present != len(np.unique(rows.days)) * len(np.unique(rows.places)):
            raise InputError(
                f"Column {self.population!r} lacks some locations on some dates. Add those rows, "
                "or give the population as a table of its own: population=Census(...)."
            )
        return Census(data, self.population, date=layout.timeline.column)

    def _strata(self, census: pd.DataFrame, data: pd.DataFrame) -> list[Integers]:
        both = [
            np.concatenate(
                [columns.column(table, name).to_numpy(object) for table in (census, data)]
            )
            for name in columns.names(self.covariates)
        ]
        return np.split(columns.combinations(both, len(census) + len(data)), [len(census)])


def _folded(cells: Floats, seasons: Seasons, layout: Layout) -> Floats:
    """Lay the years over one another."""
    kept = len(cells) - layout.defects.repeats(Defect.SEASON_LOSES_LAST)
    folded = np.zeros((len(seasons), *cells.shape[1:]))
    np.add.at(folded, seasons.intervals_of(seasons.unfolded.edges[:kept]), cells[:kept])
    return folded


@dataclass(frozen=True, kw_only=True, eq=False)
class PoissonData(CountedData):
    """The mass is the expected number of cases."""

    given_totals: Floats
    populations: Floats | None
    """Averaged over the study period."""
    total_population: float
    cases_at_start: float
    """Before an iterative scan removed any."""
    intensity: Intensity
    unfolded: Floats
    """The expected cases at the start, before any seasons were laid over one another."""
    empty_censuses: Sequence[tuple[int, int]] = ()
    trend: Figures = field(default_factory=dict)

    @cached_property
    def totals(self) -> Floats:
        return self.given_totals

    @property
    def statistic(self) -> Statistic:
        terms = (Term(CASES, MASS, counted=True),)
        return Statistic(score=poisson_score, terms=terms, baseline=self.baseline)

    @cached_property
    def _is_fractional(self) -> bool:
        return bool((self.cells[:, :, CASES] % 1).any())

    @property
    def drawn_type(self) -> type:
        return np.float64 if self._is_fractional else super().drawn_type

    def draw(self, streams: Integers, slots: Integers, out: Array) -> None:
        adjust, tails = self.layout.adjust, np.ascontiguousarray(self.tails[:, :, MASS])
        # Fractional counts are drawn as the nearest whole number of cases, scaled to their total.
        if adjust.time == "stratified":
            exact = self.cells[:, :, CASES].sum(axis=1)
            scatter_by_interval(tails, _whole(exact), streams, slots, out)
        elif adjust.space == "stratified":
            exact, drift = (
                self.tails[0, :, CASES],
                self.layout.defects.repeats(Defect.STRATIFIED_DRIFT),
            )
            scatter_by_location(tails, _whole(exact), streams, slots, out, drift=drift)
        else:
            exact = self.totals[[CASES]]
            scatter(tails, _whole(exact)[0], self.totals[MASS], streams, slots, out)
        if self._is_fractional:
            out *= exact.sum() / _whole(exact).sum()

    @property
    def keeps_total(self) -> bool:
        return self.layout.adjust.space != "stratified"

    def expecting(self, expected: Floats) -> Self:
        """The same cases, with other expected ones from which to draw replicates."""
        return replace(self, cells=np.dstack([self.cells[:, :, CASES], expected]))

    def under(self, risks: pd.DataFrame) -> Self:
        """The same, expecting cases by these relative risks."""
        layout, timeline = self.layout, self.layout.timeline
        if not isinstance(timeline, Seasons):
            return self.expecting(
                with_known_risks(self.unfolded, risks, self.intensity, timeline, layout)
            )
        expected = with_known_risks(self.unfolded, risks, self.intensity, timeline.unfolded, layout)
        return self.expecting(_folded(expected, timeline, layout))

    def without(self, region: Region) -> Self:
        cells = self._cells_without(region)
        cases, expected = self.totals - self.sums(region)
        cells[:, :, MASS] = self._masses_without(region) * ratio(cases, expected, 0.0)
        populations, total_population = self.populations, self.total_population
        if populations is not None and not region.is_temporal:
            removed = running_total(populations[region.members])
            total_population = np.floor(total_population + 0.5) - np.floor(removed + 0.5)
            populations = np.where(self.layout.covers(region).any(axis=0), 0.0, populations)
        totals = np.array([cases, running_total(cells[:, :, MASS].sum(axis=0))])
        return replace(
            self,
            cells=cells,
            given_totals=totals,
            populations=populations,
            total_population=total_population,
        )

    def _masses_without(self, region: Region) -> Floats:
        """Taken from the tail sums, as in SaTScan: the last bit decides between equal periods."""
        tails, members, count = self.tails[:, :, MASS].copy(), region.members, len(self.cells)
        for first, end in ((region.first, min(region.end, count)), (0, max(region.end - count, 0))):
            tails[:first, members] -= tails[first, members] - tails[end, members]
            tails[first:end, members] = tails[end, members]
        return np.maximum(tails[:-1] - tails[1:], 0.0)

    def _cases_per_mass(self, totals: Floats) -> float:
        """The mass is what is expected, even where a seasonal scan has lost some of it."""
        return 1.0

    def _annual_rate(self, cases: float) -> Figures:
        timeline = self.layout.timeline
        if self.populations is None or not timeline.is_dated:
            return {}
        return {"annual_rate": ratio(_PER_PEOPLE * cases, self.total_population * timeline.years)}

    def summary(self) -> Figures:
        cases = self.totals[CASES]
        population = (
            {} if self.populations is None else {"average_population": self.total_population}
        )
        return population | {"cases": cases} | self._annual_rate(cases) | self.trend

    def figures(self, region: Region) -> Figures:
        figures, cases = super().figures(region), self.totals[CASES]
        if cases != self.cases_at_start and self.layout.defects.repeats(
            Defect.ITERATED_ANNUAL_RATE
        ):
            cases = self.cases_at_start
        if self.layout.adjust.time != "stratified":
            figures |= self._annual_rate(cases * figures["obs_over_exp"])
        if self.populations is not None and not region.is_temporal:
            figures["population"] = running_total(self.populations[region.members])
        return figures

    def member_figures(self, region: Region) -> Figures:
        figures = super().member_figures(region)
        if self.populations is not None:
            figures["population"] = region.pooled(self.populations[region.members])
        return figures

    def partition_llr(self, parts: Floats) -> float:
        return likelihood_gain(parts[:, CASES], parts[:, MASS])


def _whole(counts: Floats) -> Integers:
    return np.where(counts > 0, np.maximum(np.rint(counts), 1), 0).astype(np.int64)

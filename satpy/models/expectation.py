"""Adjusting the Poisson model's expected cases. Each adjustment keeps their total."""

import math
from collections import defaultdict

import numpy as np
import pandas as pd

from satpy.arrays import Floats, Integers, ratio, running_total
from satpy.checks import columns
from satpy.defects import Defect, Defects
from satpy.errors import InputError
from satpy.models.base import Figures
from satpy.models.census import Intensity, Population
from satpy.models.layout import Layout
from satpy.models.trend_fit import ADJUSTMENT_PRECISION, FITTED, Fit, fit_trend
from satpy.windows.timeline import PER_YEAR, Timeline, days_of

Risk = tuple[float, int, int]
"""A relative risk, its first day, and the day after its last."""


def adjusted(
    cases: Floats, expected: Floats, intensity: Intensity, timeline: Timeline, layout: Layout
) -> tuple[Floats, Figures]:
    """The expected cases (interval x location), and the figures of any trend."""
    adjust, total = layout.adjust, running_total(expected.ravel())
    trend: Figures = {}
    if adjust.known_risks is not None:
        expected = with_known_risks(expected, adjust.known_risks, intensity, timeline, layout)
    if adjust.trend_percent is not None or adjust.time in ("log-linear", "quadratic"):
        exponents, trend = _trend(cases.sum(axis=1), expected.sum(axis=1), timeline, layout)
        expected = _rescaled(expected * np.exp(exponents)[:, None], total)
    if adjust.space and adjust.time == "stratified":
        expected = _levelled(cases, expected, axis=0)
    if adjust.time in ("nonparametric", "stratified"):
        expected = _levelled(cases, expected, axis=1)
    if adjust.space and adjust.time != "stratified":
        expected = _levelled(cases, expected, axis=0)
    if adjust.weekday:
        expected = _by_weekday(cases, expected, timeline, layout.defects)
    return expected, trend


def _rescaled(expected: Floats, total: float) -> Floats:
    return expected * (total / running_total(expected.ravel()))


def _levelled(cases: Floats, expected: Floats, axis: int) -> Floats:
    """Make the sums along an axis equal those of the cases."""
    return expected * ratio(cases.sum(axis, keepdims=True), expected.sum(axis, keepdims=True), 0.0)


def _trend(
    cases: Floats, expected: Floats, timeline: Timeline, layout: Layout
) -> tuple[Floats, Figures]:
    times, step = np.arange(len(cases), dtype=np.float64), timeline.step or 1
    if layout.adjust.time == "quadratic":
        fit = _fitted(cases, expected, quadratic=True)
        times = times if layout.defects.repeats(Defect.QUADRATIC_SHIFTED) else times + 1
        figures = {
            "trend_intercept": fit.level + fit.linear,
            "trend_linear": fit.linear,
            "trend_quadratic": fit.quadratic,
        }
        return fit.linear * times + fit.quadratic * times**2, figures
    if layout.adjust.trend_percent is None:
        slope = _fitted(cases, expected, quadratic=False).linear
    else:
        slope = math.log(layout.adjust.trend_percent / 100 + 1) / (PER_YEAR[timeline.unit] / step)
    return slope * times, {"trend_percent_per_unit": 100 * math.expm1(slope / step)}


def _fitted(cases: Floats, expected: Floats, *, quadratic: bool) -> Fit:
    fit = fit_trend(cases, expected, quadratic=quadratic, precision=ADJUSTMENT_PRECISION)
    if fit.status != FITTED:
        raise InputError(
            "The cases fall in too few time intervals for a trend to be fitted; "
            "scan without the trend adjustment."
        )
    return fit


def _by_weekday(cases: Floats, expected: Floats, timeline: Timeline, defects: Defects) -> Floats:
    days = np.arange(len(timeline))
    weekday_cases = np.bincount(days % 7, cases.sum(axis=1)).astype(float)
    if not defects.repeats(Defect.WEEKDAY_BLURRED):
        factors = ratio(weekday_cases, np.bincount(days % 7, expected.sum(axis=1)), 0.0)
        return expected * factors[days % 7, None]
    # SaTScan takes each day for a census of its weekday, at both its start and its end.
    sizes = np.zeros((len(days) + 1, expected.shape[1], len(weekday_cases)), np.float32)
    sizes[days, :, days % 7] = sizes[days + 1, :, days % 7] = expected
    edges = timeline.edges
    population = Population(knots=edges, sizes=sizes, start=edges[0], after=edges[-1])
    return population.intensity(weekday_cases).expected(edges)


def with_known_risks(
    expected: Floats, table: pd.DataFrame, intensity: Intensity, timeline: Timeline, layout: Layout
) -> Floats:
    """Where periods of risk overlap, the risks multiply. `expected` may be adjusted already."""
    changed = expected.copy()
    adjustment = ratio(expected, intensity.expected(timeline.edges), 1.0)
    for risks, places in _places_by_risks(table, timeline, layout).items():
        cuts = np.unique([day for _, *period in risks for day in period])
        edges = np.union1d(cuts, timeline.edges)
        factor, covered = np.ones(len(edges) - 1), np.zeros(len(edges) - 1, bool)
        for risk, first, after in risks:
            during = (edges[:-1] >= first) & (edges[:-1] < after)
            factor[during] *= risk
            covered |= during
        interval = timeline.intervals_of(edges[:-1])
        hidden = _hidden_by_later(interval, covered) & (factor != 1)
        if hidden.any() and layout.defects.repeats(Defect.ONE_RISK_PER_INTERVAL):
            factor[hidden] = 1
        pieces = intensity.at(np.array(places)).expected(edges) * factor[:, None]
        changed[:, places] = np.add.reduceat(pieces, np.searchsorted(edges, timeline.edges[:-1]))
        kept, touched = adjustment[:, places], np.unique(interval[covered])
        is_adjusted = (kept[touched] != 1).any() and not layout.adjust.weekday
        if is_adjusted and layout.defects.repeats(Defect.ALTERNATIVE_UNADJUSTED):
            kept[touched] = 1
        changed[:, places] *= kept
    if not changed.any():
        raise InputError("The known relative risks are zero everywhere, so no case is expected.")
    return _rescaled(changed, running_total(expected.ravel()))


def _hidden_by_later(interval: Integers, covered: np.ndarray) -> np.ndarray:
    """The pieces of time that have a later piece with a known risk in their interval."""
    latest = np.full(interval.max() + 1, -1)
    np.maximum.at(latest, interval[covered], np.flatnonzero(covered))
    return np.arange(len(interval)) < latest[interval]


def _places_by_risks(
    table: pd.DataFrame, timeline: Timeline, layout: Layout
) -> dict[tuple[Risk, ...], list[int]]:
    bounds = []
    for name, default in (("start", timeline.start), ("end", timeline.end)):
        bounds.append(np.full(len(table), default))
        if name in table:
            bounds[-1] = days_of(columns.column(table, name), generic=timeline.generic)
            outside = (bounds[-1] < timeline.start) | (bounds[-1] > timeline.end)
            columns.reject(table[name], outside, "is outside the study period")
    columns.reject(
        table.index.to_series(name="end"), bounds[1] < bounds[0], "ends before it starts"
    )
    if "id" not in table:
        raise InputError("A table of relative risks needs a column 'id'; leave it empty for all.")
    places = np.full(len(table), -1)
    named = table["id"].notna().to_numpy()
    places[named] = layout.locations.of_ids(table["id"][named])
    by_place: dict[int, list[Risk]] = defaultdict(list)
    for place, risk, first, last in zip(
        places, columns.amounts(table, "risk"), *bounds, strict=True
    ):
        for each in range(len(layout.locations)) if place < 0 else [place]:
            by_place[each].append((risk, first, last + 1))
    grouped = defaultdict(list)
    for place, risks in by_place.items():
        grouped[tuple(risks)].append(place)
    return grouped

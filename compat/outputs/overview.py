"""The head of the report: what kind of analysis it was, and a summary of the data."""

import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Any

import satpy
from compat.outputs import formats
from compat.outputs.cluster_lines import Line, category_label
from compat.outputs.formats import count, rounded
from compat.outputs.publication import Publication
from compat.outputs.trend_lines import risk_function, trend_text
from satpy.analysis import Analysis
from satpy.models.base import Figures
from satpy.setup import Setup
from satpy.windows.time import SpaceTime
from satpy.windows.timeline import Timeline, TrendLine

_RATES = ("high rates", "low rates", "high or low rates")
_VALUES = ("high values", "low values", "high or low values")
_MODELS = {
    "Poisson": ("Discrete Poisson", _RATES),
    "Bernoulli": ("Bernoulli", _RATES),
    "Permutation": ("Space-Time Permutation", _RATES),
    "Ordinal": ("Ordinal", _VALUES),
    "Multinomial": ("Multinomial", ("all values",) * 3),
    "Normal": ("Normal", _VALUES),
    "Exponential": ("Exponential", ("short survival", "long survival", "short or long survival")),
    "ContinuousPoisson": ("Continuous Poisson", _RATES),
    "UniformTime": ("Uniform Time", _RATES),
    "Batched": ("Batched", _RATES),
    "Rank": ("Rank", _RATES),
}
_TRENDS = (
    "more increasing or less decreasing rates",
    "more decreasing or less increasing rates",
    "increasing or decreasing rates",
)
# SaTScan's summary of the rank model has these labels, but no values.
_RANK_LABELS = ("Average Rank", "Mean Rank", "Average Category", "Variance", "Standard deviation")
_ADJUSTMENTS = {
    "time=nonparametric": "time nonparametrically",
    "time=stratified": "time with stratified randomization",
    "space=stratified": "purely spatial clusters with stratified randomization",
    "space=nonparametric": "purely spatial clusters nonparametrically",
    "weekday": "weekly trends nonparametrically",
    "known_risks": "known relative risks",
}
_EACH_UNIT = {"day": "a daily", "month": "a monthly", "year": "an annual", "generic": "an annual"}

_whole = "{:.0f}".format
_one_decimal = partial(rounded, digits=1)
_SUMMARY: dict[str, tuple[str, Callable[[float], str]]] = {
    "average_population": ("Population, averaged over time", _whole),
    "population": ("Total population", _whole),
    "individuals": ("Total individuals", _whole),
    "cases": ("Total number of cases", count),
    "area": ("Total Area", _whole),
    "batches": ("Total batches", _whole),
    "positive_batches": ("Number positive batches", _whole),
    "percent_cases": ("Percent cases", _one_decimal),
    "censored": ("Total censored", _whole),
    "annual_rate": ("Annual cases / 100000", _one_decimal),
    "weight": ("Total weights", rounded),
    "mean": ("Mean", rounded),
    "variance": ("Variance", rounded),
    "std": ("Standard deviation", rounded),
    "weighted_mean": ("Weighted Mean", rounded),
    "weighted_variance": ("Weighted Variance", rounded),
    "weighted_std": ("Weighted Std deviation", rounded),
}


def description(publication: Publication) -> list[str]:
    """One sentence, a clause to a line."""
    analysis, setup = publication.result.analysis, publication.result.rounds[0].setup
    name, targets = _MODELS[analysis.model_name]
    targets = _TRENDS if isinstance(analysis.time, satpy.Trends) else targets
    target = targets[("high", "low", "both").index(analysis.direction)]
    work = "analysis"
    if analysis.power:
        work = "power evaluation" if analysis.power.only else "analysis and power evaluation"
    clauses = [
        f"{_kind(analysis)} {work}",
        f"scanning for {'monotone ' * analysis.window.isotonic}clusters with {target}",
        f"using the {name} model",
    ]
    if publication.has_several_sets:
        purpose = "multivariate scan" if analysis.combine == "multivariate" else "adjustment"
        sets = max(len(publication.set_numbers), len(publication.settings.data_sets))
        clauses.append(f"with {purpose} using {sets} data sets")
    if isinstance(analysis.time, SpaceTime):
        included = [
            each for each in ("spatial", "temporal") if getattr(analysis.time, f"include_{each}")
        ]
        clauses += (
            [f"including purely {' and purely '.join(included)} clusters"] if included else []
        )
    if analysis.iterate:
        clauses.append("with iterative analyses for secondary clusters")
    clauses += _trend([each.summary() for each in setup.data_sets], setup.layout.timeline)
    clauses += [
        f"adjusting for {text}"
        for key, text in _ADJUSTMENTS.items()
        if key in analysis.adjust.in_use()
    ]
    return [*clauses[:-1], clauses[-1] + "."]


def _kind(analysis: Analysis) -> str:
    if isinstance(analysis.time, satpy.Trends):
        return "Spatial Variation in Temporal Trends"
    if analysis.kind == "spatial":
        return "Purely Spatial"
    if isinstance(analysis.time, satpy.Seasonal):
        return "Seasonal Temporal"
    outlook = "Prospective" if isinstance(analysis.time, satpy.Prospective) else "Retrospective"
    return f"{outlook} {'Purely Temporal' if analysis.kind == 'temporal' else 'Space-Time'}"


def _trend(summaries: Sequence[Figures], timeline: Timeline) -> Iterator[str]:
    several = len(summaries) > 1
    if "trend_quadratic" in summaries[0]:
        yield "adjusting for log quadratic time trend with:"
        for number, each in enumerate(summaries, 1):
            terms = (each[f"trend_{name}"] for name in ("intercept", "linear", "quadratic"))
            function, meaning = risk_function(list(terms), timeline)
            yield from (function, meaning + (f" for data set {number}" if several else ""))
    if "trend_percent_per_unit" in summaries[0]:
        percents = dict(enumerate((each["trend_percent_per_unit"] for each in summaries), 1))
        changes = [
            f"{_EACH_UNIT[timeline.unit]} {word} of {_changes(own, several)}"
            for word, falls in (("increase", False), ("decrease", True))
            if (own := {number: abs(p) for number, p in percents.items() if (p < 0) == falls})
        ]
        yield f"adjusting for time trend with {' and '.join(changes)}"


def _changes(percents: dict[int, float], several: bool) -> str:
    first, *others = percents.values()
    if not several:
        return f"{first:g}%"
    amounts = ", ".join([f"{first:.2f}%", *(f"{each:g}%" for each in others)])
    return f"{amounts} for data set{'s' * bool(others)} {', '.join(map(str, percents))}"


def study_period(publication: Publication) -> Iterator[Line]:
    """With any leading zeros that the parameter file has."""
    timeline, settings = publication.result.rounds[0].setup.layout.timeline, publication.settings
    dates = []
    for name, day in (("start_date", timeline.start), ("end_date", timeline.end)):
        plain, typed = formats.day(timeline.label(day)), settings.texts.get(settings.key(name), "")
        dates.append(typed if re.sub(r"\b0+(?=\d)", "", typed) == plain else plain)
    if timeline.is_dated:
        yield Line("Study period", " to ".join(dates))


def summary_lines(setup: Setup) -> Iterator[Line]:
    summaries = [each.summary() for each in setup.data_sets]
    if not setup.layout.locations.pooled:
        for name, number in setup.family.counts(setup.removed).items():
            yield Line(f"Number of {name}", str(number))
    each_set = " per data set" if len(summaries) > 1 else ""
    model, timeline = setup.analysis.model, setup.layout.timeline
    if isinstance(model, satpy.Rank):
        yield from (Line(label + each_set, "") for label in _RANK_LABELS)
    for name, (label, text) in _SUMMARY.items():
        if name in summaries[0] and not isinstance(model, satpy.Rank | satpy.UniformTime):
            yield Line(label + each_set, ", ".join(text(each[name]) for each in summaries))
    if isinstance(timeline, TrendLine):
        label = "Global Risk Function" if timeline.quadratic else "Time trend"
        yield Line(label, trend_text(summaries[0], "", timeline, partial(rounded, digits=3)))
    for number, each in enumerate(summaries, 1):
        if "categories" in each:
            yield from _category_lines(each, number if each_set else None)


def _category_lines(summary: Figures, number: int | None) -> Iterator[Line]:
    labels = ["Category values", "Total cases per category", "Percent cases per category"]
    if number:
        which = f", data set #{number}"
        labels = [
            f"Category values{which}",
            f"Total category cases{which} ",
            f"Percent cases{which} ",
        ]
    texts: tuple[Callable[[Any], str], ...] = (category_label, count, _one_decimal)
    for label, name, text in zip(
        labels, ("categories", "category_cases", "category_percent"), texts, strict=True
    ):
        yield Line(label, ", ".join(map(text, summary[name])))

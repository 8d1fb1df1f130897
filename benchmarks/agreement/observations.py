"""Random data for each model, with a cluster planted in most."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from benchmarks.agreement.draft import Draft
from benchmarks.agreement.periods import Calendar
from benchmarks.agreement.places import Map
from compat.parameters.choices import Analysis, Model, TimeUnit
from satpy.arrays import Floats

_Row = list[object]


@dataclass(frozen=True)
class World:
    """What all data sets of a project share."""

    draft: Draft
    area: Map
    calendar: Calendar
    risks: Floats
    """location x step"""
    extras: int
    """How elaborate the data are: with covariates, weights, censoring or a census at each step."""

    def people(self, count: int, weights: Floats) -> Iterator[tuple[str, str, float]]:
        """The ID, date and relative risk of each, drawn by the cells' weights."""
        cells = self.draft.random.choice(weights.size, count, p=(weights / weights.sum()).ravel())
        for place, step in zip(*np.unravel_index(cells, weights.shape), strict=True):
            yield self.area.ids[place], self.calendar.label(int(step)), self.risks[place, step]

    def one_at_each_place(self) -> Iterator[tuple[str, str, float]]:
        for name, risks in zip(self.area.ids, self.risks, strict=True):
            yield name, self.calendar.label(0), risks[0]


def make_world(draft: Draft, area: Map, calendar: Calendar) -> World:
    risks = np.ones((len(area.ids), calendar.steps))
    for _ in range(draft.between(0, 3)):
        near = area.nearest(draft.between(0, len(area.ids) - 1))[: draft.between(1, 6)]
        first = draft.between(0, calendar.steps - 1)
        is_ongoing = draft.settings.is_prospective or draft.chance(0.3)
        end = None if is_ongoing else first + draft.between(1, calendar.steps // 3)
        risks[np.isin(area.ids, near), first:end] *= draft.pick(0.2, 2, 3, 5)
    return World(draft, area, calendar, risks, extras=draft.pick(0, 0, 0, 1, 1, 1, 2))


def add_data_set(world: World) -> None:
    draft, number = world.draft, len(world.draft.data_sets) + 1
    model, total = draft["model"], draft.pick(25, 60, 60, 150, 400)
    sizes = draft.random.integers(200, 3000, len(world.area.ids)).astype(float)
    at_risk = np.broadcast_to(sizes[:, None], world.risks.shape)
    if model in (Model.POISSON, Model.BERNOULLI, Model.PERMUTATION, Model.UNIFORM_TIME):
        has_covariate = world.extras == 2 and model in (Model.POISSON, Model.PERMUTATION)
        groups = ("young", "old") if has_covariate else ("",)
        people = world.people(total, at_risk * world.risks)
        cases = [[name, 1, day, draft.pick(*groups)] for name, day, _ in people]
    else:
        people = world.people(min(total, 50 if model is Model.BATCHED else 150), at_risk)
        if model is Model.NORMAL and world.extras == 2:  # SaTScan takes covariates only so
            people = world.one_at_each_place()
        cases = [[name, 1, day, *_attributes(world, risk)] for name, day, risk in people]
    files = {"cases": draft.file(f"set{number}.cas", cases)}
    if model is Model.BERNOULLI:
        controls = ([name, draft.between(1, 3), day] for name, day, _ in world.people(70, at_risk))
        files["controls"] = draft.file(f"set{number}.ctl", controls)
    if model is Model.POISSON:
        files["population"] = draft.file(f"set{number}.pop", _censuses(world, sizes, groups))
    draft.data_sets.append(files)


def _attributes(world: World, risk: float) -> _Row:
    draft, random = world.draft, world.draft.random
    match draft["model"]:
        case Model.ORDINAL | Model.MULTINOMIAL:
            return [1 + random.binomial(2 + world.extras, risk / (1 + risk))]
        case Model.EXPONENTIAL:
            censored = [int(draft.chance(0.2))] if world.extras else []
            return [round(0.1 + random.exponential(10 / risk), 1), *censored]
        case Model.BATCHED:
            size = draft.pick(5, 10, 25)
            return [size, int(draft.chance(1 - np.exp(-0.03 * risk * size)))]
        case Model.RANK:
            return [round(random.normal(10 + np.log(risk), 1), 1)]
    value = round(random.normal(5 + np.log(risk), 1), 2)
    return [value, round(random.uniform(0.5, 4), 1), round(random.normal(), 2)][: 1 + world.extras]


def _censuses(world: World, sizes: Floats, groups: tuple[str, ...]) -> list[_Row]:
    draft, calendar = world.draft, world.calendar
    is_seasonal = draft["analysis"] is Analysis.SEASONAL
    steps = [0] if is_seasonal or draft.chance(0.5) else sorted({0, calendar.steps - 1})
    if world.extras == 1 and len(steps) > 1:
        steps = list(range(calendar.steps))
    by_year = calendar.unit is not TimeUnit.GENERIC and draft.chance(0.5)
    days = dict.fromkeys(calendar.first_day(step)[: 4 if by_year else None] for step in steps)
    return [
        [name, day, round(size * draft.random.uniform(0.8, 1.2)), group]
        for name, size in zip(world.area.ids, sizes, strict=True)
        for day in days
        for group in groups
    ]


def risk_rows(world: World) -> list[_Row]:
    """For a file of known relative risks, or of an alternative hypothesis."""
    draft, calendar = world.draft, world.calendar
    rows = []
    for name in ["All"] if draft.settings.is_purely_temporal else draft.some(world.area.ids, 3):
        first = draft.between(0, calendar.steps - 1)
        dates = [calendar.label(first), calendar.label(draft.between(first, calendar.steps - 1))]
        rows.append([name, draft.pick(0.5, 1.5, 3), *dates])
    return rows

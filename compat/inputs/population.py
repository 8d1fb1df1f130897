"""The population file and the max circle size file."""

from dataclasses import dataclass
from operator import attrgetter
from pathlib import Path

import numpy as np
import pandas as pd

from compat.inputs.coordinates import axis_names
from compat.inputs.identifiers import near_miss
from compat.inputs.labels import own_covariates
from compat.inputs.reader import Reader, covariate_names, require_rows
from compat.parameters.choices import TimeUnit
from compat.parameters.source import Source
from compat.sources.rows import Rows
from compat.sources.sheet import Kind
from compat.sources.table import Ints, Mask
from compat.sources.text import shown

_PRECISIONS = pd.CategoricalDtype([unit.name.lower() for unit in TimeUnit if unit])


@dataclass(frozen=True)
class Population:
    file: Path
    frame: pd.DataFrame
    is_sound: bool


def read_population(reader: Reader, source: Source) -> Population:
    rows = reader.open(source, Kind.TEXT, Kind.DATE, Kind.NUMBER)
    ids = reader.locations(rows)
    dates = reader.dates(rows, 1, may_be_unspecified=True)
    units = dates.each(attrgetter("unit"))
    columns = {
        "id": ids,
        "day": dates.each(attrgetter("census_day")),
        "precision": pd.Categorical.from_codes(units - 1, dtype=_PRECISIONS),
        "population": rows.amounts(2, "population", people=True),
        **own_covariates(rows, 3),
    }
    require_rows(rows)
    frame = rows.frame(columns)
    if rows.is_sound:
        _check_censuses(reader, rows, frame)
    return Population(source.path, frame, rows.is_sound)


def read_max_circle(reader: Reader, source: Source) -> pd.DataFrame:
    rows = reader.open(source, Kind.TEXT, Kind.NUMBER)
    columns = {
        "id": reader.locations(rows),
        "population": rows.amounts(1, "population", people=True),
    }
    rows.ignore_fields_after(2)
    frame = rows.frame(columns)
    if rows.is_sound and not frame["population"].any():
        rows.fault("the file's population adds up to 0. Give the size of each location.")
    return frame


def check_cases_have_population(
    reader: Reader,
    rows: Rows,
    cases: pd.DataFrame,
    population: Population,
    coordinates: pd.DataFrame | None,
) -> None:
    """Refuse cases that nobody could have been. `cases` has an entry for each of `rows`."""
    frame = population.frame
    people = frame[(frame["population"].to_numpy() > 0) & _bears_on_period(reader, frame)]
    _check_covariates(rows, cases, people, population.file.name)
    if reader.ids is None:
        return
    place = _places(len(reader.ids.names), coordinates)
    inhabited = np.zeros(len(place), dtype=np.bool_)
    inhabited[place[_codes(people)]] = True
    rows.refuse(
        ~inhabited[place][_codes(cases)],
        lambda row: (
            f"{shown(cases['id'][row])} has cases, but no population for the study period in "
            f"{population.file.name}. Add its population, or remove the cases."
        ),
    )


def _codes(frame: pd.DataFrame) -> Ints:
    return frame["id"].cat.codes.to_numpy().astype(np.int64)


def _places(count: int, coordinates: pd.DataFrame | None) -> Ints:
    """For each ID, one that stands for all on its point, as they share their population."""
    place = np.arange(count)
    if coordinates is not None:
        points = coordinates.assign(id=_codes(coordinates)).groupby(axis_names(coordinates))
        place[_codes(coordinates)] = points["id"].transform("first")
    return place


def _bears_on_period(reader: Reader, frame: pd.DataFrame) -> Mask:
    """The rows dated within the study period, or at the nearest census on either side."""
    days = frame["day"].to_numpy()
    start, end = reader.settings.start_date, reader.settings.end_date
    before, after = days[days <= start], days[days > end]
    return (days >= (before.max() if len(before) else start)) & (
        days <= (after.min() if len(after) else end)
    )


def _check_censuses(reader: Reader, rows: Rows, frame: pd.DataFrame) -> None:
    used = frame[_bears_on_period(reader, frame)]
    days, census = np.unique(used["day"].to_numpy(), return_inverse=True)
    counted = used["population"].to_numpy() > 0
    for day in np.delete(days, census[counted])[:1]:
        rows.fault(f"the whole population on {reader.show_day(day)} is 0. Remove that date.")
    if reader.ids is None or not rows.is_sound:
        return
    pairs = np.unique(_codes(used)[counted] * len(days) + census[counted])
    censuses = np.bincount(pairs // len(days), minlength=len(reader.ids.names))
    if len(lacking := np.flatnonzero(censuses < len(days))):
        reader.findings.warn(
            "locations with a population of 0, or with no row, on one of the file's dates: "
            f"{len(lacking):,}. The first is {shown(reader.ids.names[lacking[0]])}.",
            rows.sheet.file,
        )


def _check_covariates(rows: Rows, cases: pd.DataFrame, people: pd.DataFrame, file: str) -> None:
    names = covariate_names(people)
    if not names:
        return
    known = pd.MultiIndex.from_frame(people[names]).unique()

    def message(row: int) -> str:
        values = [cases[name][row] for name in names]
        hints = (
            near_miss(value, people[name].cat.categories)
            for name, value in zip(names, values, strict=True)
            if value not in people[name].cat.categories
        )
        return (
            f"nobody in {file} has the covariates {shown(' '.join(values))}.{next(hints, '')} "
            "Spell them alike in both files, or add the population."
        )

    rows.refuse(known.get_indexer(pd.MultiIndex.from_frame(cases[names])) < 0, message)

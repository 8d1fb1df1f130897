"""Case and control files, and the data sets that they form with a population."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd

from compat.inputs.attributes import ATTRIBUTES, Attributes, Columns
from compat.inputs.data import DataSet
from compat.inputs.labels import covariates, own_covariates
from compat.inputs.population import Population, check_cases_have_population, read_population
from compat.inputs.reader import Reader, covariate_names
from compat.parameters.choices import Model, TimeUnit
from compat.parameters.settings import DataSetFiles, Settings
from compat.parameters.source import LineListRole, Source
from compat.problems import Problem
from compat.sources.limits import MAX_COUNT
from compat.sources.rows import Rows
from compat.sources.sheet import Kind
from compat.sources.text import shown


@dataclass(frozen=True)
class _Parts:
    """A data set, and why it is too small to scan, if it is."""

    data_set: DataSet
    lack: Problem | None = None


def read_data_sets(reader: Reader, coordinates: pd.DataFrame | None) -> tuple[DataSet, ...]:
    """`coordinates` is given if IDs on one point are one location."""
    settings, findings = reader.settings, reader.findings
    parts = [
        _read_data_set(reader, number, files, coordinates)
        for number, files in enumerate(settings.data_sets, start=1)
    ]
    usable = tuple(part.data_set for part in parts if part.lack is None)
    for lack in (part.lack for part in parts if part.lack):
        if usable:
            findings.warn(f"{lack.message}, so this data set is left out.", lack.file)
        else:
            findings.fault(f"{lack.message}, so there is nothing to scan.", lack.file)
    _check_weights(reader, usable)
    return usable


def _read_data_set(
    reader: Reader, number: int, files: DataSetFiles, coordinates: pd.DataFrame | None
) -> _Parts:
    settings = reader.settings
    data_set, lack, population = DataSet(number=number), None, None
    if files.population:
        with reader.carrying_on():
            population = read_population(reader, files.population)
            data_set = replace(data_set, population=population.frame)
    if files.cases:
        attributes = ATTRIBUTES.get(settings.model) or _poisson_attributes(
            settings, files, population
        )
        with reader.carrying_on():
            rows, columns = _read_counts(reader, files.cases, attributes)
            if population and population.is_sound:
                cases = pd.DataFrame(columns, copy=False)
                check_cases_have_population(reader, rows, cases, population, coordinates)
            data_set = _with_line_list(data_set, rows, files.cases, columns)
            cases = _frame(rows, columns)
            data_set, lack = replace(data_set, cases=cases), _lack(rows, cases, attributes, "cases")
    if files.controls:
        with reader.carrying_on():
            rows, columns = _read_counts(reader, files.controls, Attributes())
            controls = _frame(rows, columns)
            data_set = replace(data_set, controls=controls)
            lack = lack or _lack(rows, controls, Attributes(), "controls")
    return _Parts(data_set, lack)


def _poisson_attributes(
    settings: Settings, files: DataSetFiles, population: Population | None
) -> Attributes:
    """Poisson cases have the covariates of their population."""
    if files.population is None:
        return Attributes((), partial(_covariates, 0, "covariates need a population file"))
    if population is None or not len(population.frame):
        return Attributes((), own_covariates)
    count = len(covariate_names(population.frame))
    reason = f"the number of covariates in {population.file.name} is {count}"
    if settings.precision is TimeUnit.NONE:
        reason += f", and with {settings.key('precision')}=0 cases have no date"
    return Attributes((), partial(_covariates, count, reason))


def _covariates(count: int, reason: str, rows: Rows, first: int) -> Columns:
    return covariates(rows, first, count, reason)


def _read_counts(reader: Reader, source: Source, attributes: Attributes) -> tuple[Rows, Columns]:
    settings = reader.settings
    is_dated = settings.precision is not TimeUnit.NONE
    leading = (Kind.TEXT, Kind.NUMBER, Kind.DATE) if is_dated else (Kind.TEXT, Kind.NUMBER)
    rows = reader.open(source, *leading, *attributes.kinds)
    ids, counts = reader.locations(rows), rows.counts(1, "count")
    rows.drop(counts == 0)
    if is_dated:
        dates = reader.dates(rows, 2)
        reader.require_precision(rows, dates, _least_precision(settings))
        reader.require_in_period(rows, dates, may_relax=True)
        days = dates.each()
    else:
        days = np.full(len(rows), settings.start_date, dtype=np.int64)
    columns = {"id": ids, "count": counts, "day": days, **attributes.read(rows, len(leading))}
    if "weight" in columns:
        _refuse_groups(rows, columns, "a row with a weight")
    if (total := counts[rows.kept].sum()) > MAX_COUNT:
        rows.fault(f"the counts add up to {total:,}, over the limit of {MAX_COUNT:,}.")
    return rows, columns


def _least_precision(settings: Settings) -> TimeUnit:
    """Version 4 only said whether there are dates, and took their unit from the intervals."""
    if settings.version[0] != 4 or settings.has_generic_time:
        return settings.precision
    return TimeUnit.YEAR if settings.is_purely_spatial else settings.aggregation_unit


def _refuse_groups(rows: Rows, columns: Columns, what: str) -> None:
    counts = columns["count"]
    rows.refuse(
        counts > 1,
        lambda row: f"the count is {counts[row]}, but {what} stands for one case. Split the row.",
    )


def _frame(rows: Rows, columns: Columns) -> pd.DataFrame:
    """The kept rows, without categories that only dropped rows had."""
    frame = rows.frame(columns)
    for name in frame.select_dtypes("category").columns.drop("id"):
        frame[name] = frame[name].cat.remove_unused_categories()
    return frame


def _lack(rows: Rows, frame: pd.DataFrame, attributes: Attributes, what: str) -> Problem | None:
    if not rows.is_sound:
        return None
    reason = attributes.lack(frame) if len(frame) else f"the file has no {what} to count"
    return Problem(reason, rows.sheet.file) if reason else None


def _with_line_list(data_set: DataSet, rows: Rows, source: Source, columns: Columns) -> DataSet:
    if not source.line_list:
        return data_set
    cells = [rows.sheet.table.column(entry.column) for entry in source.line_list]
    texts = [np.array(column.texts, dtype=object)[column.codes] for column in cells]
    roles = [entry.role for entry in source.line_list]
    person = roles.index(LineListRole.INDIVIDUAL) if LineListRole.INDIVIDUAL in roles else None
    if person is not None:
        people = cells[person]
        _refuse_groups(rows, columns, "a row with a person's ID")
        rows.refuse(people.is_empty(), lambda row: f"{rows.show(row)} lacks the person's ID.")
        repeated = pd.Series(np.where(rows.kept, people.codes, -1)).duplicated().to_numpy()
        rows.warn(repeated, lambda row: f"the person {shown(people[row])} is listed again.")
    frame = pd.DataFrame({index: text[rows.kept] for index, text in enumerate(texts)}, dtype=object)
    return replace(data_set, line_list=frame, people=None if person is None else frame[person])


def _check_weights(reader: Reader, data_sets: tuple[DataSet, ...]) -> None:
    settings = reader.settings
    if settings.model is not Model.NORMAL:
        return
    read = [(each.number, each.cases) for each in data_sets if each.cases is not None]
    for number, cases in read:
        source = settings.data_sets[number - 1].cases
        file = source.path if source else None
        if list(cases.columns) != list(read[0][1].columns):
            message = f"its rows need the same fields as those of data set {read[0][0]}."
            reader.findings.fault(message, file)
        if settings.adjust_weekday and covariate_names(cases):
            key = settings.key("adjust_weekday")
            reader.findings.fault(f"covariates do not go with {key}. Remove one of them.", file)

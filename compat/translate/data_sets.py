"""A project's data sets, each as a table and the model that names its columns."""

import pandas as pd

import satpy
from compat.inputs import DataSet, Inputs
from compat.inputs.reader import covariate_names
from compat.parameters import Settings
from compat.parameters.choices import Model
from compat.parameters.polygons import study_area
from compat.parameters.usage import has_only_a_case_total
from compat.parameters.values import cite
from compat.problems import Problem, ProjectError
from compat.translate.values import dated
from satpy.models.base import Model as ModelSpec

_NO_GINI = "with covariates there is no Gini coefficient. Set ReportGiniClusters=n."


def table_and_model(
    settings: Settings, inputs: Inputs, given: DataSet
) -> tuple[pd.DataFrame, ModelSpec]:
    if settings.model is Model.CONTINUOUS_POISSON:
        return pd.DataFrame(inputs.coordinates), satpy.ContinuousPoisson(study_area(settings))
    cases = pd.DataFrame(given.cases)
    if has_only_a_case_total(settings):
        cases = _stand_in_cases(settings, pd.DataFrame(given.population))
    if settings.model is Model.BERNOULLI:
        controls = pd.DataFrame(given.controls).rename(columns={"count": "controls"})
        cases = pd.concat([cases, controls], ignore_index=True).fillna({"count": 0, "controls": 0})
    return dated(settings, cases, "day"), _model(settings, given, cases)


def _model(settings: Settings, given: DataSet, cases: pd.DataFrame) -> ModelSpec:
    covariates = covariate_names(cases)
    match settings.model:
        case Model.POISSON:
            return satpy.Poisson("count", _census(settings, given), covariates=covariates)
        case Model.BERNOULLI:
            return satpy.Bernoulli("count", "controls")
        case Model.PERMUTATION:
            return satpy.Permutation("count", covariates=covariates)
        case Model.ORDINAL:
            return satpy.Ordinal("category", count="count")
        case Model.MULTINOMIAL:
            return satpy.Multinomial("category", count="count")
        case Model.EXPONENTIAL:
            return satpy.Exponential("value", "censored", count="count")
        case Model.NORMAL:
            if covariates and settings.gini:
                message = f"{cite(settings, 'gini', 'model')}: {_NO_GINI}"
                raise ProjectError(Problem(message, settings.prm, settings.line("gini")))
            weight = "weight" if "weight" in cases else None
            return satpy.Normal("value", weight=weight, covariates=covariates, count="count")
        case Model.RANK:
            return satpy.Rank("value", count="count")
        case Model.BATCHED:
            return satpy.Batched("batch_size", "positive", count="count")
    return satpy.UniformTime("count")


def _census(settings: Settings, given: DataSet) -> satpy.Census | None:
    if given.population is None:
        return None
    table = dated(settings, given.population, "day").assign(
        all_day=given.population["precision"] == "day"
    )
    return satpy.Census(table, "population", date="day", all_day="all_day")


def _stand_in_cases(settings: Settings, population: pd.DataFrame) -> pd.DataFrame:
    """For a power evaluation from a total of cases. Only the total matters, so they are all put
    where and when the population is largest."""
    days = population["day"].clip(settings.start_date, settings.end_date)
    nearest = population[abs(days - population["day"]) == abs(days - population["day"]).min()]
    row = [nearest["population"].idxmax()]
    return pd.DataFrame(
        {"id": population["id"][row], "count": settings.power_total_cases, "day": days[row]}
    )

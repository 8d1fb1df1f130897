"""Case, control and population files."""

import pytest

from compat.parameters import DataSetFiles
from compat.parameters.choices import Analysis, Model, Strictness, TimeUnit
from compat.parameters.source import LineListField, LineListRole, MappedField
from tests.compat.inputs.projects import day, records

START = day("2020-01-01")


def test_rows_keep_their_order_and_share_sorted_ids(project):
    data = project.read("Cedar 2\nAsh 0\nBirch 1\nCedar 3", controls="Ash 5").data_sets[0]
    assert records(data.cases) == [("Cedar", 2, START), ("Birch", 1, START), ("Cedar", 3, START)]
    assert data.cases["id"].cat.codes.tolist() == [2, 1, 2]
    assert data.cases["id"].dtype == data.controls["id"].dtype == data.population["id"].dtype


def test_population_dates(project):
    text = "Ash 2020 1\nAsh 2020/2 2\nAsh 2020/3/4 3\nAsh unspecified 4.5"
    assert records(project.read("Ash 1", text).data_sets[0].population) == [
        ("Ash", day("2020-07-01"), "year", 1),
        ("Ash", day("2020-02-15"), "month", 2),
        ("Ash", day("2020-03-04"), "day", 3),
        ("Ash", START, "day", 4.5),
    ]


def test_generic_time(project):
    options = {"precision": TimeUnit.GENERIC, "start_date": -5, "end_date": 30}
    assert project.cases("Ash 1 -3", "Ash 0 10", **options) == [("Ash", 1, -3)]


@pytest.mark.parametrize(
    "model, text, attributes",
    [
        (Model.PERMUTATION, "Ash 1 m 07", {"covariate_1": "m", "covariate_2": "07"}),
        (Model.ORDINAL, "Ash 2 1.5\nAsh 1 2\nAsh 1 10", {"category": 1.5}),
        (Model.MULTINOMIAL, "Ash 2 a\nAsh 1 b\nAsh 1 c", {"category": "a"}),
        (Model.NORMAL, "Ash 2 -1.5", {"value": -1.5}),
        (Model.NORMAL, "Ash 1 -1.5 2 7", {"value": -1.5, "weight": 2, "covariate_1": 7}),
        (Model.RANK, "Ash 2 4", {"value": 4}),
        (Model.EXPONENTIAL, "Ash 2 4 1\nAsh 1 3", {"value": 4, "censored": True}),
        (Model.BATCHED, "Ash 2 30 1", {"batch_size": 30, "positive": True}),
        (Model.UNIFORM_TIME, "Ash 2", {}),
    ],
)
def test_each_models_attributes(project, model, text, attributes):
    cases = project.read(text, None, model=model).data_sets[0].cases
    assert cases.iloc[0, 3:].to_dict() == attributes


@pytest.mark.parametrize(
    "model, text, words",
    [
        (Model.POISSON, "Ash 1\nAsh 3.75", "line 2: the count is '3.75'"),
        (Model.POISSON, "Ash -1", "'-1'"),
        (Model.POISSON, "Ash 2e9\nAsh 2e9", "add up to 4,000,000,000"),
        (Model.POISSON, "Ash 0", "no cases"),
        (Model.POISSON, "Ash 1 m", "covariates need a population file"),
        (Model.PERMUTATION, "Ash 1 m\nAsh 1 f\nAsh 1", "line 3: the covariate 1"),
        (Model.ORDINAL, "Ash 5 1\nAsh 5 1.0\nAsh 5 2\nAsh 0 3", "the file has 2"),
        (Model.NORMAL, "Ash 1 1e200", "past the limit"),
        (Model.NORMAL, "Ash 2 1.5 3", "a row with a weight stands for one case"),
        (Model.NORMAL, "Ash 1 1.5 -3", "the weight is '-3'"),
        (Model.NORMAL, "Ash 1 1.5\nAsh 1 2.5\nAsh 1 2 500", "line 3"),
        (Model.EXPONENTIAL, "Ash 1 0", "above 0"),
        (Model.EXPONENTIAL, "Ash 1 5 1", "every case is censored"),
        (Model.BATCHED, "Ash 1 5 2", "0 or 1"),
    ],
)
def test_bad_cases(project, model, text, words):
    assert words in project.refusal(text, None, model=model)


@pytest.mark.parametrize(
    "date, words", [("2020/3", "does not give the day"), ("2021/1/1", "outside the study period")]
)
def test_bad_case_dates(project, date, words):
    assert words in project.refusal(f"Ash 1 {date}", precision=TimeUnit.DAY)


@pytest.mark.parametrize(
    "written, cause",
    [("501", "leading zeros"), ("1e+05", "saved as a number"), ("ASH", "letter case")],
)
def test_an_unknown_id_gets_its_likely_cause(project, written, cause):
    points = "00501 1 1\n100000 2 2\nAsh 3 3"
    assert cause in project.refusal(f"{written} 1", None, coordinates_file=points)


def test_relaxed_checks_count_what_they_leave_out(project):
    inputs = project.read(
        "Ash 1 2020\nOak 1 2020\nAsh 1 2019\nElm 1 2020",
        precision=TimeUnit.YEAR,
        location_check=Strictness.RELAXED,
        period_check=Strictness.RELAXED,
    )
    assert records(inputs.data_sets[0].cases) == [("Ash", 1, START)]
    left_out = [(each.reason, each.rows) for each in inputs.left_out]
    assert left_out == [("unknown ID", 2), ("outside the study period", 1)]
    assert len(project.findings.warnings) == 2


def test_faults_of_all_files_come_in_one_run_and_repeats_are_capped(project):
    lines = project.refusal("Ash x\n" * 50, b"Ash\0 and other bytes", max_circle_file="Oak 1")
    assert len(lines.splitlines()) == 1 + 6 + 1
    assert "rows from here on: 45" in lines


def test_cases_need_a_population(project):
    assert "line 2: 'Birch' has cases" in project.refusal("Ash 1\nBirch 1", "Ash 2020 5")
    long_ago = "Birch 1990 5\nAsh 2000 5\nAsh 2020 5"
    assert "'Birch' has cases" in project.refusal("Birch 1", long_ago)
    assert "whole population on 2020/7/1" in project.refusal("Ash 1", "Ash 2019 5\nAsh 2020 0")


def test_ids_on_one_point_share_their_population(project):
    points = "Ash 1 1\nBirch 1 1\nCedar 2 2"
    assert project.cases("Birch 1", "Ash 2020 5", coordinates_file=points) == [("Birch", 1, START)]


def test_covariates_must_be_in_the_population(project):
    population = "Ash 2020 5 f young\nAsh 2020 5 m old\nAsh 2020 0 m young"
    assert project.cases("Ash 1 m old", population) == [("Ash", 1, START, "m", "old")]
    assert "covariates 'm young'" in project.refusal("Ash 1 m young", population)
    assert "letter case" in project.refusal("Ash 1 M old", population)


def test_a_purely_temporal_analysis_takes_any_id(project):
    options = {"analysis": Analysis.TEMPORAL, "precision": TimeUnit.MONTH, "coordinates_file": None}
    assert project.cases("x 2 2020/3", "y 2020 9", **options) == [("x", 2, day("2020-03-01"))]


def test_a_data_set_without_cases_is_left_out(project):
    sets = tuple(DataSetFiles(cases=project.source(f"set{n}", f"Ash {n}")) for n in (0, 1))
    assert [each.number for each in project.read(data_sets=sets).data_sets] == [2]
    assert "set0.txt: the file has no cases" in project.warnings


def test_line_list(project):
    def people(text):
        roles = (
            LineListField(2, LineListRole.GENERAL, "Sex"),
            LineListField(0, LineListRole.INDIVIDUAL, "P"),
        )
        return project.source("people", text, field_map=(2, MappedField.ONE_COUNT), line_list=roles)

    data = project.read(people("p1,Ash,f\np2,Birch,\np1,Ash,m")).data_sets[0]
    assert records(data.line_list) == [("f", "p1"), ("", "p2"), ("m", "p1")]
    assert data.people.tolist() == ["p1", "p2", "p1"]
    assert "line 3: the person 'p1' is listed again" in project.warnings
    assert "lacks the person's ID" in project.refusal(people("p1,Ash,f\n,Birch,m"))

"""Coordinates, grids, neighbours, networks and risks."""

import pytest

from compat.parameters.choices import (
    Analysis,
    Coordinates,
    Model,
    MultipleLocations,
    TimeUnit,
    WindowShape,
)
from tests.compat.inputs.projects import day, records

PLANE = {"coordinates": Coordinates.CARTESIAN}


def test_repeated_rows_are_dropped_also_where_ids_share_a_point(project):
    text = "Birch 1 2 3\nAsh 1 2 3\nCedar 0 5 6\nAsh 1.0 2 3\nCedar -0 5 6"
    points = project.read(coordinates_file=text, **PLANE).coordinates
    assert list(points.columns) == ["id", "x1", "x2", "x3"]
    assert points["id"].tolist() == ["Birch", "Ash", "Cedar"]


@pytest.mark.parametrize(
    "text, options, words",
    [
        ("Ash 1 2\nBirch 95 2", {}, "line 2: the latitude is '95'"),
        ("Ash 1 2\nBirch 5", {}, "line 2: the longitude (field 3) is missing"),
        ("Ash 1 2\nBirch 5 6\nAsh 1 3", {}, "line 3: the ID 'Ash' has other coordinates on line 1"),
        ("Ash 1 2\nBirch 1 2", {}, "one point"),
        ("", {}, "no rows"),
        ("Ash 1 2\nBirch 5 6\nCedar 1 2 3", PLANE, "line 3"),
        ("Ash 1 2 3\nBirch 4 5 6", {**PLANE, "window_shape": WindowShape.ELLIPSE}, "need two"),
    ],
)
def test_bad_coordinates(project, text, options, words):
    refusal = project.refusal("Ash 1", None, coordinates_file=text, **options)
    assert words in refusal
    assert "cases.txt" not in refusal


@pytest.mark.parametrize("text", ["Ash -74 40\nOak -73 41", "id long lat\nAsh 2 48\nOak 3 49"])
def test_swapped_latitude_and_longitude(project, text):
    project.read("Ash 1", None, coordinates_file=text)
    assert "look swapped" in project.warnings


def test_continuous_poisson_points_need_no_id(project):
    options = {"model": Model.CONTINUOUS_POISSON, "polygons": ("x>=0,y>=0,x<=9,y<=9",), **PLANE}
    points = project.read(None, None, coordinates_file="1 2\n\n3 4", **options).coordinates
    assert records(points) == [("point1", 1, 2), ("point3", 3, 4)]
    assert "none of the polygons" in project.refusal(None, None, coordinates_file="1 10", **options)
    assert "same point" in project.refusal(None, None, coordinates_file="a 1 2\nb 1 2", **options)


def test_focal_times(project):
    options = {"analysis": Analysis.SPACE_TIME, "precision": TimeUnit.MONTH}
    grid = project.read("Ash 1 2020/1", grid_file="1 2\n3 4 2020/1 2020/2 2020/2 2020/3", **options)
    days = [day(f"2020-0{month}-01") for month in (1, 2, 2, 3)]
    assert records(grid.grid) == [(1, 2, None, None, None, None), (3, 4, *days)]
    backwards = "3 4 2020/2 2020/1 2020/2 2020/3"
    assert "out of order" in project.refusal("Ash 1 2020/1", grid_file=backwards, **options)


def test_known_risks(project):
    options = {"cases": "Ash 1 2020", "precision": TimeUnit.YEAR}
    risks = project.read(adjustments_file="ALL 2\nAsh 0.5 2020/2 2020/3", **options).known_risks
    assert risks["id"].tolist() == [None, "Ash"]
    assert records(risks.iloc[:, 1:]) == [
        (2, day("2020-01-01"), day("2020-12-31")),
        (0.5, day("2020-02-01"), day("2020-03-31")),
    ]
    for text, words in [
        ("Ash 2 2020", "end date"),
        ("All high", "'high'"),
        ("Ash 2 2020/5 2020/4", "ends before"),
    ]:
        assert words in project.refusal(adjustments_file=text, **options)


def test_empty_lines_part_alternative_hypotheses(project):
    inputs = project.read(alternatives_file="\nAsh 2\nBirch 2\n\n\nCedar 3\n")
    assert [each["id"].tolist() for each in inputs.alternatives] == [["Ash", "Birch"], ["Cedar"]]


@pytest.mark.parametrize(
    "meta", ["all=north, Cedar\nnorth=Ash,Birch", "all north Cedar\nnorth Ash Birch"]
)
def test_neighbours_and_nested_meta_locations(project, meta):
    inputs = project.read(neighbors_file="Ash,Birch\nOak,all", meta_locations_file=meta)
    assert inputs.neighbours == (("Ash", "Birch"), ("Oak", "all"))
    assert inputs.meta_locations == {"all": ("Ash", "Birch", "Cedar"), "north": ("Ash", "Birch")}
    assert list(inputs.data_sets[0].cases["id"].cat.categories) == ["Ash", "Birch", "Cedar", "Oak"]


@pytest.mark.parametrize(
    "neighbours, meta, words",
    [
        ("Ash", "z Ash\na a Ash", "line 2: 'a' contains itself"),
        ("Ash", "a b\nb c\nc a", "contains itself"),
        ("Ash", "a Ash\na Birch", "other members on line 1"),
        ("Cedar\nAsh a", "a Ash Birch", "line 2: 'Ash' comes twice"),
        ("Ash Birch", None, "'Cedar' is not in neighbors.txt"),
    ],
)
def test_bad_neighbours(project, neighbours, meta, words):
    assert words in project.refusal(neighbors_file=neighbours, meta_locations_file=meta)


def test_a_network_reads_coordinates_only_if_it_needs_them(project):
    measured = project.read(network_file="from to km\nAsh Birch 2.5\nCedar")
    assert records(measured.network) == [("Ash", "Birch", 2.5), ("Cedar", None, None)]
    assert measured.coordinates is None
    points = project.read("Ash 1", None, network_file="Ash Birch").coordinates
    assert points["id"].tolist() == ["Ash", "Birch"]


@pytest.mark.parametrize(
    "text, options, words",
    [
        ("Ash Ash 1", {}, "linked to itself"),
        ("Ash Birch 0", {}, "above 0"),
        ("Ash Birch 1\nAsh Birch 2", {}, "line 2: the link 'Ash Birch 2' was given before"),
        ("Ash Birch\nAsh Oak", {}, "line 2: the ID 'Oak' is not in coordinates.txt"),
        ("Ash Birch", {"coordinates_file": None}, "has no distance"),
    ],
)
def test_bad_networks(project, text, options, words):
    assert words in project.refusal("Ash 1", None, network_file=text, **options)


def test_several_locations_for_an_observation(project):
    options = {"cases": "p 1", "population": None, "multiple_locations": MultipleLocations.ALL}
    inputs = project.read(multiple_locations_file="p Ash\np Cedar", **options)
    assert records(inputs.multiple_locations) == [("p", "Ash"), ("p", "Cedar")]
    assert "'Oak' is not in" in project.refusal(multiple_locations_file="p Oak", **options)

"""Whatever a file holds, it is either read or refused with our own error."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from compat.parameters.choices import Analysis, Coordinates, Model, TimeUnit
from compat.parameters.source import LineListField, LineListRole, MappedField
from compat.problems import ProjectError
from tests.compat.inputs.test_saved_forms import workbook_bytes, write_shapes

seeded = settings(
    max_examples=20,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture, HealthCheck.too_slow],
)

WORDS = st.sampled_from(
    [
        *("Ash", "Birch", "All", "é", "id", "", '"', '"a b"', "\xa0", "=", "NA", "unspecified"),
        *("0", "1", "2", "-1", "2.5", "1,234", "1.000", "1e400", "2020", "2020/3/4", "25/3/2020"),
        *("00:00:00", "20", "3/25/20", "Jan-20", "202013"),
    ]
)
TABLES = st.builds(
    lambda rows, mark, encoding: "\n".join(map(mark.join, rows)).encode(encoding),
    st.lists(st.lists(WORDS, max_size=6), max_size=5),
    st.sampled_from([" ", ",", ";", "\t"]),
    st.sampled_from(["utf-8", "latin-1", "utf-16"]),
)
CONTENT = st.one_of(TABLES, TABLES, st.binary(max_size=80))

DATED = {"cases": "Ash 1 2020", "precision": TimeUnit.YEAR}
CONTINUOUS = {"model": Model.CONTINUOUS_POISSON, "polygons": ("x>=0,y>=0,x<=9,y<=9",)}
FILES = [
    *(
        ("cases", {"model": model, "population": None})
        for model in Model
        if model is not Model.CONTINUOUS_POISSON
    ),
    ("cases", DATED),
    ("cases", {"precision": TimeUnit.GENERIC, "population": "Ash 1 5 a", "start_date": 0}),
    ("population", {}),
    ("population", {"analysis": Analysis.TEMPORAL}),
    ("coordinates_file", {}),
    ("coordinates_file", {"coordinates": Coordinates.CARTESIAN}),
    ("coordinates_file", CONTINUOUS | {"cases": None, "population": None}),
    ("coordinates_file", {"network_file": "Ash Birch"}),
    ("grid_file", {"analysis": Analysis.SPACE_TIME, **DATED}),
    ("max_circle_file", {}),
    ("controls", {"model": Model.BERNOULLI, "population": None}),
    ("adjustments_file", {}),
    ("alternatives_file", DATED),
    ("simulation_file", {}),
    ("neighbors_file", {}),
    ("meta_locations_file", {"neighbors_file": "Ash Birch Cedar"}),
    ("network_file", {}),
    ("multiple_locations_file", {}),
]


def read_or_refuse(project, **options):
    try:
        inputs = project.read(**options)
    except ProjectError as error:
        assert error.problems and all(problem.file for problem in error.problems)
    else:
        assert inputs.data_sets and not project.findings.faults


@pytest.mark.parametrize("name, options", FILES)
@seeded
@given(content=CONTENT)
def test_any_text(project, name, options, content):
    read_or_refuse(project, **options | {name: content})


@seeded
@given(
    content=CONTENT,
    fields=st.lists(st.integers(0, 7) | st.sampled_from(MappedField), max_size=4),
    delimiter=st.sampled_from([None, " ", ",", "\t", "§"]),
    skip=st.integers(0, 7),
)
def test_any_declared_layout(project, content, fields, delimiter, skip):
    layout = {"field_map": tuple(fields), "delimiter": delimiter, "skip": skip}
    person = LineListField(3, LineListRole.INDIVIDUAL, "Person")
    read_or_refuse(project, cases=project.source("cases", content, line_list=(person,), **layout))


@pytest.mark.parametrize("suffix", [".shp", ".dbf", ".xlsx"])
@seeded
@given(data=st.data())
def test_any_damage_to_a_binary_file(project, suffix, data):
    sound = {path.suffix: path.read_bytes() for path in write_shapes(project.folder)}
    content = sound.get(suffix) or workbook_bytes(data=[["007", 1, 2], ["7", 3, 4]])
    at = data.draw(st.integers(0, 300))
    damage = data.draw(st.binary(min_size=1, max_size=4))
    damaged = content[:at] + damage + content[at + len(damage) :] * data.draw(st.booleans())
    fields = (1, MappedField.SHAPE_X, MappedField.SHAPE_Y) if suffix == ".shp" else ()
    points = project.source(f"areas{suffix}", damaged, field_map=fields)
    read_or_refuse(project, cases="7 1", population=None, coordinates_file=points)

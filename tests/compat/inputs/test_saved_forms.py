"""The same data, saved in other ways, give the same tables or a refusal that names the cause."""

import io
from datetime import datetime

import openpyxl
import pytest
import shapefile

from compat.parameters.choices import Coordinates, Model, TimeUnit
from compat.parameters.source import MappedField, Source
from tests.compat.inputs.projects import COORDINATES, day, records

START = day("2020-01-01")
PLAIN = [("Ash", 11, START), ("Birch", 26, START), ("Cedar", 3, START)]
DATED = {"precision": TimeUnit.DAY}


@pytest.mark.parametrize(
    "text",
    [
        "Ash,11\nBirch,26\nCedar,3",
        "Ash, 11,\nBirch, 26,\nCedar, 3,\n,,\n",
        "sep=;\nid;cases\nAsh;11\nBirch;26,0\nCedar;3\n",
        "Ash|11\n\nBirch|2.6e+01\nCedar|3.0\n",
        "Ash\t\t11\nBirch\t26\nCedar  3\t\n",
        "Cases 2020\n\nid\tcases\nAsh\t11\nBirch\t26\nCedar\t3\n",
        "Ash\xa011\nBirch 26\xa0\nCedar\xa03\n",
        ",\n,id,cases\n,Ash,11\n,Birch,26\n,Cedar,3\n",
        '"","id","cases"\n"1","Ash",11\n"2","Birch",26\n"3","Cedar",3\n',
        '"id" "cases"\n"1" "Ash" 11\n"2" "Birch" 26\n"3" "Cedar" 3\n',
        "id cases\n1 Ash 11\n2 Birch 26\n3 Cedar 3\n",
        '"","id","cases"\n"4","Ash",11\n"4.1","Birch",26\n"2","Cedar",3\n',
        ",id,cases\n0,Ash,11\n1,Birch,26\n2,Cedar,3\n",
    ],
)
def test_separators_headers_and_row_numbers(project, text):
    assert project.cases(text) == PLAIN


def test_a_skipped_header_is_mentioned(project):
    project.read("id cases\nAsh 1\n")
    assert "cases.txt, line 1: 'id cases' was skipped as a header" in project.warnings


@pytest.mark.parametrize("first", ["Ash many", "Ash", "Atlantis NA", "Atlantis 4"])
def test_a_faulty_first_row_is_not_taken_for_a_header(project, first):
    assert "cases.txt, line 1" in project.refusal(f"{first}\nBirch 2\n")


def test_numbers_that_could_be_ids_or_row_numbers_are_refused(project):
    options = {"coordinates_file": "1 5 5\n2 6 6", "model": Model.UNIFORM_TIME}
    refusal = project.refusal("id cases\n1 2 5\n2 1 7\n", None, **options)
    assert "line 1: 'id cases' names one column too few" in refusal
    assert project.cases("Cases\n1 2\n2 1\n", None, **options) == [("1", 2, START), ("2", 1, START)]


def test_a_header_does_not_reorder_columns(project):
    assert "by position" in project.refusal("cases,id\n4,Ash\n5,Birch\n")


def test_tabs_keep_spaces_in_ids(project):
    points = project.read(
        "Ward 9\t4\n",
        None,
        coordinates_file="Ward 9\t1\t2\nWard 10\t3\t4\n",
        coordinates=Coordinates.CARTESIAN,
    ).coordinates
    assert records(points) == [("Ward 9", 1, 2), ("Ward 10", 3, 4)]


@pytest.mark.parametrize("rows_above", [2, 100])
def test_an_empty_cell_between_tabs_does_not_shift_the_row(project, rows_above):
    text = "Ash\t1\t2020\n" * rows_above + "Birch\t\t2020\n"
    refusal = project.refusal(text, None, model=Model.UNIFORM_TIME)
    assert f"line {rows_above + 1}: the count (field 2) is missing" in refusal


def test_a_row_typed_with_spaces_far_down_a_tab_file(project):
    assert project.cases("Ash\t1\n" * 100 + "Birch 2\n")[-1] == ("Birch", 2, START)


def test_decimal_commas(project):
    saved = COORDINATES.replace(" ", ";").replace(".", ",")
    assert project.read(coordinates_file=saved).coordinates.equals(project.read().coordinates)


def test_degrees_have_no_thousands(project):
    points = project.read("Ash 1", None, coordinates_file="Ash\t53,512\t-1,250\nOak\t52,100\t2,000")
    assert records(points.coordinates) == [("Ash", 53.512, -1.25), ("Oak", 52.1, 2)]


@pytest.mark.parametrize("other, warned", [("950", True), ("9.5", False), ("9.500", False)])
def test_a_population_that_may_have_a_thousands_point(project, other, warned):
    inputs = project.read("Ash 1", f"Ash\t2020\t1.234\nBirch\t2020\t{other}")
    assert inputs.data_sets[0].population["population"][0] == 1.234
    assert ("'1.234' was read as 1.234" in project.warnings) == warned


@pytest.mark.parametrize(
    "name, warned",
    [("X", True), ("POINT_X", True), ("Longitude", True), ("lng", True), ("max_lat", False)],
)
def test_a_header_that_puts_the_longitude_first(project, name, warned):
    project.read(coordinates_file=f"id {name} other\n{COORDINATES}")
    assert ("look swapped" in project.warnings) == warned


@pytest.mark.parametrize(
    "first, second, warning",
    [
        ("m", "M", "'M' looks like 'm'"),
        ("1", "1.0", "'1.0' looks like '1'"),
        ("\xe9", "e\u0301", "looks like '\xe9'"),
        ("m", "NA", "'NA' looks like a missing value"),
        ("m", "13:05:00", "looks like the time of day"),
        ("<5", "5", None),
    ],
)
def test_labels_that_are_unlikely_to_be_meant_stay_apart(project, first, second, warning):
    cases = project.cases(f"Ash 1 {first}\nAsh 1 {second}", None, model=Model.PERMUTATION)
    assert [each[-1] for each in cases] == [first, second]
    assert warning in project.warnings if warning else not project.warnings


@pytest.mark.parametrize(
    "text, first",
    [
        ("Ash\tBirch\t1,5", "Ash"),
        ("Ash Birch 1,5", "Ash"),
        ("Ash Hill\tBirch\t1.5", "Ash Hill"),
        ("Ash, Birch, 1.5", "Ash"),
    ],
)
def test_a_networks_distances_show_its_separator(project, text, first):
    links = project.read("Birch 1", None, network_file=text).network
    assert records(links) == [(first, "Birch", 1.5)]


@pytest.mark.parametrize(
    "text",
    ["m=Ash Hill, Birch", 'm "Ash Hill" Birch', '"m";"Ash Hill";Birch;;', 'm\t"Ash Hill",Birch'],
)
def test_spellings_of_a_meta_location(project, text):
    inputs = project.read("Birch 1", None, neighbors_file="m", meta_locations_file=text)
    assert inputs.meta_locations == {"m": ("Ash Hill", "Birch")}


def test_a_header_or_padding_among_neighbours_is_mentioned(project):
    project.read("Ash 1", None, neighbors_file="V1,V2\nAsh,Birch\nBirch,NA")
    assert "line 1: no other row has any ID of 'V1,V2'" in project.warnings
    assert "line 3: 'NA' counts as a location" in project.warnings


def test_midnight_after_a_blank_is_not_a_covariate(project):
    assert project.cases("Ash 1 2020-03-04 00:00:00", **DATED) == [("Ash", 1, day("2020-03-04"))]


@pytest.mark.parametrize(
    "other, date, warning",
    [
        ("3/25/2020", "03-04", ""),
        ("25/3/2020", "04-03", "day first"),
        ("5/6/2020", "03-04", "month"),
    ],
)
def test_the_column_settles_the_order_of_day_and_month(project, other, date, warning):
    assert project.cases(f"Ash 1 3/4/2020\nAsh 1 {other}", **DATED)[0][2] == day(f"2020-{date}")
    assert warning in project.warnings


def test_one_slip_does_not_turn_all_dates_round(project):
    text = "Ash 1 3/1/2020\n" * 20 + "Ash 1 13/1/2020"
    assert "line 21: the date '13/1/2020' does not exist" in project.refusal(text, **DATED)


def test_files_that_may_disagree_on_the_order_of_day_and_month(project):
    refusal = project.refusal("Ash 1 25/3/2020", "Ash 1/7/2020 50", **DATED)
    assert "population.txt: the dates could be day first" in refusal


def test_a_short_year_comes_last_where_it_cannot_come_first(project):
    cases = "Ash 1 3/4/20\nAsh 1 3/25/20"
    assert [each[2] for each in project.cases(cases, **DATED)] == [
        day("2020-03-04"),
        day("2020-03-25"),
    ]
    assert "'3/4/20' has a two-digit year, and was read as 2020-03-04" in project.warnings
    refusal = project.refusal(cases, "Ash 7/1/20 50", **DATED)
    assert "population.txt: the dates could be year last, like those in cases.txt" in refusal
    assert "line 2: the date '3/25/20'" in project.refusal("Ash 1 20/3/20\nAsh 1 3/25/20", **DATED)


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_a_file_joined_from_two_encodings(project, encoding):
    points = "Åsa 55.7 37.6\nKöln 56.8 35.9\n".encode(encoding)
    cases = "Åsa 4\nKöln 1\n".encode() + "Köln 2\n".encode("cp1252")
    found = project.cases(cases, None, coordinates_file=points)
    assert [each[:2] for each in found] == [("Åsa", 4), ("Köln", 1), ("Köln", 2)]


def test_ids_match_across_encodings(project):
    points = "Москва 55.7 37.6\nПшиш 56.8 35.9\n"
    inputs = project.read("Пшиш 4".encode("cp1251"), None, coordinates_file=points)
    assert inputs.data_sets[0].cases["id"].tolist() == ["Пшиш"]
    assert "another encoding" in project.warnings


def test_the_encoding_of_the_ids_is_kept(project):
    points = "Åsa 55.7 37.6\nBo 56.8 35.9\n".encode("cp1252")
    assert project.read("Åsa 4", None, coordinates_file=points).encoding == "latin-1"


def test_one_file_serves_through_field_maps(project):
    def mapped(*fields):
        text = "Survey\ny;n;x\n53;7;-1\n\n54;8;-2\n"
        layout = {"delimiter": ";", "skip": 1, "first_row_header": True}
        return project.source("all", text, field_map=(MappedField.GENERATED_ID, *fields), **layout)

    inputs = project.read(
        mapped(MappedField.ONE_COUNT, MappedField.BLANK),
        mapped(MappedField.UNSPECIFIED_DATE, 2),
        coordinates_file=mapped(1, 3),
    )
    assert records(inputs.coordinates) == [("location3", 53, -1), ("location4", 54, -2)]
    assert inputs.data_sets[0].cases["count"].tolist() == [1, 1]
    assert records(inputs.data_sets[0].population)[1] == ("location4", START, "day", 8)


def test_an_unknown_id_on_top_of_a_list_of_people_is_refused(project):
    people = project.source("people", "Atlantis\nAsh\n", field_map=(1, MappedField.ONE_COUNT))
    assert "line 1: the ID 'Atlantis'" in project.refusal(people)


def workbook_bytes(**sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    content = io.BytesIO()
    book.save(content)
    return content.getvalue()


def test_a_workbook_is_read_from_the_sheet_that_holds_the_data(project):
    rows = [["id", "cases", "onset"], ["Ash", 4.0, datetime(2020, 3, 4)]]
    content = workbook_bytes(notes=[["From the registry"]], data=rows)
    assert project.cases(content, **DATED) == [("Ash", 4, day("2020-03-04"))]
    assert "only 'data' was read" in project.warnings
    assert "could both be" in project.refusal(workbook_bytes(a=rows, b=rows), **DATED)


def test_limits_of_a_row(project):
    assert "line 2: 200,000 bytes in a cell" in project.refusal("Ash 1\n" + "x" * 200_000 + " 1")
    assert "line 1: 20,001 columns" in project.refusal("Ash" + " 1" * 20_000)


@pytest.mark.parametrize(
    "limit, unit",
    [
        ("sources.limits.MAX_FILE_BYTES", "bytes in one file"),
        ("sources.delimited.MAX_LINE_BYTES", "bytes in a line"),
        ("sources.workbook.MAX_WORKBOOK_BYTES", "bytes in the unpacked workbook"),
        ("sources.workbook.MAX_WORKBOOK_CELLS", "cells in a sheet"),
        ("inputs.identifiers.MAX_LOCATIONS", "locations"),
    ],
)
def test_limits_of_a_file(project, monkeypatch, limit, unit):
    monkeypatch.setattr(f"compat.{limit}", 2)
    assert f"{unit} are over the limit of 2." in project.refusal(workbook_bytes(data=[["Ash", 1]]))


def write_shapes(folder):
    for old in folder.glob("areas.*"):
        old.unlink()  # pyshp would append to it
    with shapefile.Writer(str(folder / "areas")) as writer:
        writer.field("ID", "C", 8)
        writer.field("CASES", "N", 6, 2)
        writer.field("ONSET", "D")
        outline, hole = [(0, 0), (0, 4), (4, 4), (4, 0)], [(0, 0), (2, 0), (2, 2), (0, 2)]
        for name, rings in (("007", [outline]), ("7", [outline, hole])):
            writer.poly(rings)
            writer.record(name, 2, "20200304")
    return folder / "areas.shp", folder / "areas.dbf"


def test_dbase_cells_and_polygon_centroids(project):
    shp, dbf = write_shapes(project.folder)
    points = Source(shp, field_map=(1, MappedField.SHAPE_X, MappedField.SHAPE_Y))
    inputs = project.read(Source(dbf), None, coordinates_file=points, **DATED)
    assert records(inputs.coordinates) == [("007", 2, 2), ("7", 2.333333, 2.333333)]
    assert records(inputs.data_sets[0].cases)[0] == ("007", 2, day("2020-03-04"))


def test_shape_x_is_the_latitude_as_in_satscan(project):
    with shapefile.Writer(str(project.folder / "towns")) as writer:
        writer.field("ID", "C", 8)
        for name, x in (("Ash", -1), ("Birch", -2)):
            writer.point(x, 53)
            writer.record(name)
    fields = (1, MappedField.SHAPE_X, MappedField.SHAPE_Y)
    points = Source(project.folder / "towns.shp", field_map=fields)
    assert records(project.read("Ash 1", None, coordinates_file=points).coordinates)[0][1] == 53

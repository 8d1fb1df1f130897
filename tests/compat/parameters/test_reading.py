from contextlib import suppress
from datetime import date

import pytest
from hypothesis import HealthCheck, given, seed, settings
from hypothesis import strategies as st

from compat.parameters import describe_settings, read_settings, write_settings
from compat.parameters.choices import Model
from compat.parameters.dates import as_date
from compat.parameters.history import RETIRED_KEYS
from compat.parameters.settings import KEYS
from compat.parameters.source import LineListField, LineListRole, MappedField, SourceKind
from compat.problems import Findings, ProjectError
from tests.compat.parameters.conftest import SPACE_TIME, prm_text


def test_absent_keys_take_their_defaults(load):
    outcome = load()
    assert outcome.findings == Findings()
    assert (outcome.settings.replicates, outcome.settings.max_share) == (999, 50)
    assert as_date(outcome.settings.start_date) == date(2000, 1, 1)
    assert as_date(outcome.settings.end_date) == date(2000, 12, 31)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_any_encoding_and_line_end(load, encoding, line_end):
    outcome = load(prm_text(ResultsTitle="Orléans").replace("\n", line_end).encode(encoding))
    assert outcome.findings == Findings()
    assert outcome.settings.title == "Orléans"


def test_any_letter_case_and_spacing(load):
    outcome = load(prm_text() + "[ INFERENCE ]\n  montecarloreps = 99 ; quick\nITERATIVESCAN=True")
    assert outcome.findings == Findings()
    assert (outcome.settings.replicates, outcome.settings.iterative) == (99, True)


@pytest.mark.parametrize(
    ("key", "text", "field", "value", "warned"),
    [
        ("MonteCarloReps", "1e+05", "replicates", 100_000, True),
        ("MonteCarloReps", "9,999", "replicates", 9999, True),
        ("MonteCarloReps", "99.0", "replicates", 99, False),
        ("RandomSeed", "010", "seed", 10, True),
        ("MaxSpatialSizeInPopulationAtRisk", "25,5", "max_share", 25.5, True),
        ("MaxSpatialSizeInPopulationAtRisk", "25%", "max_share", 25, False),
        ("SpatialMaxima", "2,5; 10", "gini_sizes", (2.5, 10), True),
        ("SpatialMaxima", "10, 2.5,", "gini_sizes", (2.5, 10), False),
        ("SpatialMaxima", "2.5 10", "gini_sizes", (2.5, 10), False),
    ],
)
def test_numbers_are_read_as_meant(load, key, text, field, value, warned):
    outcome = load(ReportGiniClusters="y", **{key: text})
    assert not outcome.faults
    assert outcome.settings.value(field) == value
    assert (f"{key}={text}: read as" in outcome.warnings) == warned


@pytest.mark.parametrize("text", ["many", "", "99.5", "1,000", "9.999", "nan", "1e999", "1_000"])
def test_a_bad_number_is_refused_with_its_line(load, text):
    outcome = load(MonteCarloReps=text)
    assert [fault.line for fault in outcome.findings.faults] == [8]
    assert f"MonteCarloReps={text}" in outcome.faults


@pytest.mark.parametrize(
    "text",
    ["2020/2/29", "2020-02-29", "2020-02-29 00:00:00", "29.2.2020", "2/29/2020", "2020/2"],
)
def test_date_spellings(load, text):
    found = load(PrecisionCaseTimes=3, StartDate="2019", EndDate=text).settings
    assert as_date(found.start_date) == date(2019, 1, 1)
    assert as_date(found.end_date) == date(2020, 2, 29)


@pytest.mark.parametrize(
    ("text", "cause"),
    [("1/2/2020", "either way"), ("2019/2/29", "1 to 28"), ("2019/13/1", "no such date")],
)
def test_a_bad_date_is_the_only_fault(load, text, cause):
    (fault,) = load(StartDate="2018/1/1", EndDate=text).findings.faults
    assert cause in fault.message


def test_generic_dates_are_numbers_and_have_no_default(load):
    found = load(PrecisionCaseTimes=4, StartDate=-5, EndDate=40).settings
    assert (found.start_date, found.end_date) == (-5, 40)
    assert "needs EndDate" in load(PrecisionCaseTimes=4, StartDate=1).faults


def test_unused_settings_never_block(load):
    outcome = load(
        EllipseShapes="oval", TimeAggregationLength="", ControlFile="<gone>", EmailCutoffValue="x"
    )
    assert outcome.findings == Findings()
    assert "TimeAggregationLength" in load(**SPACE_TIME | {"TimeAggregationLength": ""}).faults


def test_a_misspelt_key_is_ignored_with_the_likely_one(load):
    outcome = load(MonteCarloRep=99, **{"CaseFile-SourceSkipp": 1})
    assert outcome.settings.replicates == 999
    assert "Did you mean MonteCarloReps?" in outcome.warnings
    assert "Did you mean CaseFile-SourceSkip?" in outcome.warnings


def test_a_misplaced_key_is_used_unless_it_is_also_in_its_place(load):
    misplaced = "[Analysis]\nMonteCarloReps=99\n"
    outcome = load(misplaced + prm_text())
    assert outcome.settings.replicates == 99
    assert "belongs under [Inference]" in outcome.warnings
    outcome = load(misplaced + prm_text(MonteCarloReps=9))
    assert outcome.settings.replicates == 9
    assert "MonteCarloReps=99: ignored" in outcome.warnings


def test_a_repeated_section_is_read_with_a_warning(load):
    outcome = load(prm_text() + "[Input]\nCoordinatesType=0\n")
    assert outcome.settings.coordinates == 0
    assert "only the first [Input]" in outcome.warnings


def test_a_line_without_a_key_is_reported(load):
    assert (
        "line 7: 'MonteCarloReps 99' is ignored" in load(prm_text() + "MonteCarloReps 99").warnings
    )


def test_the_command_line_wins(load, folder):
    overrides = {"montecarloreps": "9", "CaseFile": "other.txt"}
    found = load(MonteCarloReps="many", overrides=overrides)
    assert not found.faults
    assert (found.settings.replicates, found.settings.line("replicates")) == (9, None)
    assert found.settings.data_sets[0].cases.path == folder / "other.txt"
    assert "Did you mean ModelType?" in load(overrides={"ModelTyp": "1"}).faults


def test_overrides_without_a_file():
    assert read_settings(None, {"ModelType": "1"}, Findings()).model is Model.BERNOULLI


def test_layout_keys_and_further_data_sets(load):
    keys = {
        "CaseFile2": "other.txt",
        "PopulationFile2": "other.txt",
        "DataSet2-Name": "Women",
        "CaseFile2-SourceType": 0,
        "CaseFile2-SourceDelimiter": ";",
        "CaseFile2-SourceGrouper": '"',
        "CaseFile2-SourceFieldMap": "2,oneCount,",
        "CaseFile2-SourceLinelistFieldMap": '0:0:"Family, given"',
    }
    outcome = load(**keys)
    assert outcome.findings == Findings()
    first, second = outcome.settings.data_sets
    assert (first.name, first.cases.kind, second.name) == ("Data Set #1", None, "Women")
    cases = second.cases
    assert (cases.kind, cases.delimiter, cases.grouper) == (SourceKind.CSV, ";", '"')
    assert cases.field_map == (2, MappedField.ONE_COUNT, MappedField.BLANK)
    assert cases.line_list == (LineListField(0, LineListRole.INDIVIDUAL, "Family, given"),)


@pytest.mark.parametrize(
    ("suffix", "text"),
    [
        ("Delimiter", "ab"),
        ("FieldMap", "1,id"),
        ("Skip", "-1"),
        ("LinelistFieldMap", '1:3:"a",2:3:"a"'),
        ("LinelistFieldMap", '0:0:"who",1:1:"latitude"'),
    ],
)
def test_a_bad_layout_is_refused(load, suffix, text):
    assert f"CaseFile-Source{suffix}={text}" in load(**{f"CaseFile-Source{suffix}": text}).faults


def test_what_is_no_parameter_file_is_refused_at_once(load, folder):
    with pytest.raises(ProjectError, match="not a parameter file"):
        load("Ashe 1 1974\nWake 3 1974\n")
    with pytest.raises(ProjectError, match="cannot be read"):
        read_settings(folder / "absent.prm", {}, Findings())


_KEYS = [key.name for key in KEYS.values()] + [*RETIRED_KEYS, "CaseFile2", "CaseFile-SourceSkip"]
_VALUES = st.one_of(
    st.sampled_from(["y", "n", "2000/3/1", "9998/12/31", "1e308", "-1e308", "4.0", "10.1", ".."]),
    st.integers(-1, 10).map(str),
    st.text("0123456789,.;/-e <>\\\"'", max_size=12),
    st.text(max_size=8),
)
_FILES = st.one_of(
    st.binary(max_size=200),
    st.dictionaries(st.sampled_from(_KEYS), _VALUES, max_size=40).map(lambda k: prm_text(**k)),
    st.lists(_VALUES, min_size=13, max_size=48).map(lambda lines: "\n".join(["2", *lines])),
)


@seed(1)
@settings(max_examples=200, deadline=None, database=None, suppress_health_check=list(HealthCheck))
@given(content=_FILES)
def test_any_bytes_parse_or_raise_our_error(load, content):
    with suppress(ProjectError):
        found = load(content).settings
        assert write_settings(found).startswith("[Input]")
        assert describe_settings(found)

import pytest

from compat.parameters import (
    describe_settings,
    read_settings,
    starter_text,
    write_settings,
)
from compat.parameters.reference import PAGE, reference_text
from compat.problems import Findings
from tests.compat.parameters.conftest import SPACE_TIME


@pytest.mark.parametrize(
    "keys",
    [
        {"ResultsTitle": '"A" = <b>; c', "MaxSpatialSizeInPopulationAtRisk": 1 / 3},
        {
            "ModelType": 6,
            "CoordinatesType": 0,
            "Polygon1": "x >= 0,y >= 0,x + y <= 1",
            "Polygon2": "y <= -1,y >= x - 5,y >= -x - 5",
        },
        {"PrecisionCaseTimes": 4, "StartDate": -3, "EndDate": 9},
        SPACE_TIME
        | {
            "IncludeClusters": 2,
            "IntervalStartRange": "2000,2000",
            "IntervalEndRange": "2000,2000",
        },
        {
            "CaseFile2": "other.txt",
            "PopulationFile2": "other.txt",
            "DataSet1-Name": "Men",
            "CaseFile2-SourceDelimiter": "tab",
            "CaseFile2-SourceFirstRowHeader": "n",
            "CaseFile2-SourceFieldMap": "generatedId,,3",
            "CaseFile2-SourceLinelistFieldMap": '4:3:"Age"',
        },
    ],
)
def test_written_settings_read_back_equal(load, keys):
    original = load(**keys).settings
    again = load(write_settings(original))
    assert again.findings == Findings()
    assert again.settings == original


def test_defaults_can_be_written_without_a_file(load):
    defaults = read_settings(None, {}, Findings())
    assert load(write_settings(defaults)).settings == defaults


def test_the_description_has_only_what_the_analysis_uses(load):
    spatial = " ".join(" ".join(describe_settings(load().settings)).split())
    assert "ModelType : 0 (Poisson)" in spatial
    assert "MaxTemporalSize" not in spatial
    assert "Email" not in spatial
    assert "MaxTemporalSize" in " ".join(describe_settings(load(**SPACE_TIME).settings))


def test_the_starter_is_legal_once_its_files_exist(load, folder):
    for name in ("cases.csv", "population.csv", "coordinates.csv"):
        (folder / name).touch()
    assert load(starter_text()).findings == Findings()


def test_the_reference_page_is_current():
    remedy = "run python -m compat.parameters.reference"
    assert PAGE.read_text(encoding="utf-8") == reference_text(), remedy

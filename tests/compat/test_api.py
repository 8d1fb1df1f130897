"""`compat.run` and `compat.write`."""

import shutil
from datetime import date
from pathlib import Path

import pandas as pd
import pytest

import compat
import satpy
from compat.api import FILES
from tests.satpy.api import towns

EXAMPLE = Path(__file__).parents[2] / "fixtures" / "ncsids"


@pytest.fixture
def prm(tmp_path):
    shutil.copytree(EXAMPLE, tmp_path / "nc", ignore=shutil.ignore_patterns("results*"))
    return tmp_path / "nc" / "ncsids.prm"


def test_a_project_gives_what_its_dataframe_gives(prm):
    result = compat.run(prm, write=False)
    counties, where = (
        pd.read_csv(EXAMPLE / "counties.csv"),
        satpy.LatLong("lat", "lon", id="county"),
    )
    direct = satpy.scan(counties, satpy.Poisson("deaths", "births"), where=where)
    assert result.members["id"].tolist() == direct.members["id"].tolist()
    assert result.clusters["llr"].tolist() == pytest.approx(direct.clusters["llr"], rel=1e-3)
    assert not list(prm.parent.glob("results*"))


def test_python_values_override_keys(prm):
    overrides = {"MonteCarloReps": 99, "SaveSimLLRsASCII": True, "EndDate": date(1990, 12, 31)}
    result = compat.run(str(prm), ReportGiniClusters=True, SpatialMaxima=[2, 50], **overrides)
    assert result.gini_coefficients.index.tolist() == [2, 50]
    assert result.analysis.time.end == date(1990, 12, 31)
    assert len(prm.with_name("results.llr.txt").read_text().splitlines()) == 1 + 99


def test_a_misspelt_key_is_refused(prm):
    with pytest.raises(compat.ProjectError, match="Did you mean MonteCarloReps"):
        compat.run(prm, MonteCarloRep=99)
    with pytest.raises(satpy.InputError, match="write is 'no'"):
        compat.run(prm, write="no")


def test_write_gives_the_tables_of_the_command(prm, tmp_path):
    paths = compat.write(compat.run(prm), tmp_path / "again.txt")
    assert [each.name for each in paths] == ["again.col.txt", "again.gis.txt", "again.txt"]
    for path in paths[:2]:
        assert path.read_text() == prm.with_name(path.name.replace("again", "results")).read_text()


@pytest.mark.parametrize("name", towns.MODELS)
def test_every_model_can_be_written_and_read_back(name, tmp_path):
    result = towns.scanned(name)
    compat.write(result, tmp_path / "out.txt", files=["col.txt", "sci.txt", "gis.dbf", "graph"])
    columns = pd.read_csv(tmp_path / "out.col.txt", sep=r"\s+")
    assert columns["LLR"].tolist() == pytest.approx(result.clusters["llr"], abs=1e-6)


def test_every_kind_of_file_can_be_asked_for(tmp_path):
    result = towns.scan(towns.days(), where=towns.GLOBE, time=satpy.Retrospective("day"))
    for name in FILES.keys() - {"sci.txt", "sci.dbf"}:
        paths = compat.write(result, tmp_path / "out.txt", files=name)
        assert len(paths) > 1, name
        assert all(each.stat().st_size for each in paths), name


def test_a_file_that_cannot_be_made_is_a_warning(tmp_path):
    with pytest.warns(compat.ProjectWarning, match="latitude"):
        compat.write(towns.scanned("poisson"), tmp_path / "out.txt", files=["kml"])
    with pytest.raises(satpy.InputError, match="'pdf'; choose from"):
        compat.write(towns.scanned("poisson"), tmp_path / "out.txt", files=["pdf"])

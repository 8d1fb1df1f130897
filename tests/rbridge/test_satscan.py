"""`satscan()`, served in this process."""

import pytest

import compat
import rbridge
from tests.rbridge.programs import TOWNS, require

_TABLES = "[Output]\nMostLikelyClusterEachCentroidDBase=y\nCensusAreasReportedClustersDBase=y\n"


def edit(path, old, new):
    path.write_text(path.read_text().replace(old, new))


@pytest.fixture(autouse=True)
def _project(r, towns):
    edit(towns, "[Output]\n", _TABLES)
    r("NULL", folder=str(towns.parent))


def names_beside(prm):
    return {each.name.removeprefix("towns") for each in prm.parent.iterdir()}


def test_it_gives_satscans_figures_whatever_sslocation_says(r, towns):
    r('object <- satscan(folder, "towns", sslocation = "C:/Program Files/SaTScan")')
    slots = ["main", "col", "rr", "gis", "llr", "sci", "shapeclust", "prm"]
    assert list(r("names(object)")) == slots
    assert list(r("class(object)")) == ["satscan"]
    assert list(r("object$prm")) == towns.read_text().splitlines()
    clusters = rbridge.from_r(r("object$col"))
    for name, expected in TOWNS.items():
        assert clusters[name][:2].tolist() == pytest.approx(expected)
    assert r("is.factor(object$col$LOC_ID)")[0]
    assert any("Discrete Poisson" in line for line in r("capture.output(summary(object))"))


def test_cleanup_decides_whether_the_files_stay(r, towns):
    inputs = names_beside(towns)
    r('satscan(paste0(folder, "/"), "towns")')
    assert names_beside(towns) == inputs
    r('satscan(folder, "towns", cleanup = FALSE)')
    assert names_beside(towns) == inputs | {".txt", ".col.dbf", ".gis.dbf"}


def test_tables_of_an_earlier_run_are_not_returned(r, towns):
    r('satscan(folder, "towns", cleanup = FALSE)')
    edit(towns, "ClustersDBase=y", "ClustersDBase=n")
    assert r('identical(satscan(folder, "towns")$gis, NA)')[0]


def test_results_under_another_name_are_read_and_kept(r, towns):
    edit(towns, "towns.txt", "other.out")
    assert r('is.data.frame(satscan(folder, "towns")$col)')[0]
    assert {"other.out", "other.col.dbf"} <= names_beside(towns)


def test_a_refused_project_is_an_error(towns, error_of):
    edit(towns.with_suffix(".cas"), "town05", "nowhere")
    with pytest.raises(compat.ProjectError) as raised:
        compat.run(towns)
    assert error_of('satscan(folder, "towns")') == str(raised.value)
    assert "absent.prm" in error_of('satscan(folder, "absent")')


def test_warnings_are_r_warnings(r, towns):
    edit(towns, "ModelType=0", "ModelType=0\nNoSuchKey=1")
    caught = r('tryCatch(satscan(folder, "towns"), satpy_warning = conditionMessage)')
    assert "NoSuchKey" in caught[0]


def test_rsatscans_own_function_is_replaced(r):
    require("rsatscan")
    assert r('is.data.frame(rsatscan::satscan(folder, "towns", "nowhere", "nothing")$col)')[0]

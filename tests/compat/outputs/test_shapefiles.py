import numpy as np
import pytest
import shapefile

import compat
from tests.compat.outputs.projects import AWKWARD, ON_THE_GLOBE, scan_of

SHAPES = {"OutputShapefiles": True, **ON_THE_GLOBE}
SPATIAL = "spatial/poisson-degrees"


def read(path):
    with shapefile.Reader(path) as reader:
        return list(zip(reader.shapes(), reader.records(), strict=True))


def test_each_shape_belongs_to_its_row(projects):
    run = projects.run("time/space-time-poisson", **SHAPES)
    rows = read(run.folder / "out.col.shp")
    kinds = run.result.clusters["kind"].tolist()
    assert "temporal" in kinds
    for (shape, row), kind in zip(rows, kinds, strict=True):
        assert shape.shapeType == (shapefile.NULL if kind == "temporal" else shapefile.POLYGON)
        if kind != "temporal":
            middle = np.reshape(shape.bbox, (2, 2)).mean(axis=0)
            assert middle == pytest.approx([row["LONGITUDE"], row["LATITUDE"]])
            assert shapefile.is_cw(shape.points)
    members = read(run.folder / "out.gis.shp")
    assert len(members) == len(run.result.members)
    for shape, row in members:
        assert shape.points[0] == pytest.approx((row["LOC_LONG"], row["LOC_LAT"]))


@pytest.mark.parametrize("table", ["MostLikelyClusterEachCentroid", "CensusAreasReportedClusters"])
def test_both_shapefiles_are_whole_whichever_table_is_asked_for(projects, table):
    run = projects.run(SPATIAL, **SHAPES, **{f"{table}DBase": True})
    for name in ("col", "gis"):
        endings = ("cpg", "dbf", "prj", "shp", "shx", "txt")
        assert run.names(f"out.{name}.*") == [f"out.{name}.{each}" for each in endings]


def test_a_network_has_a_line_for_each_link_in_a_cluster(projects):
    run = projects.run("advanced/network", **SHAPES)
    rows = read(run.folder / "out.col.edges.shp")
    assert rows
    for (shape, row), link in zip(rows, run.result.links.to_dict("records"), strict=True):
        assert list(row) == [link["cluster"], link["from"], link["to"], link["distance"]]
        assert shape.points[1] == pytest.approx((link["to_longitude"], link["to_latitude"]))


@pytest.mark.parametrize(
    ("centre", "corrected", "parts"), [(179.99, False, 2), (-179.99, False, 1), (-179.99, True, 2)]
)
def test_outlines_across_the_date_line(projects, centre, corrected, parts):
    projects.move_east(centre - projects.run(SPATIAL).result.clusters["longitude"][0])
    run = projects.run(SPATIAL, **SHAPES, corrected=corrected)
    shape, _ = read(run.folder / "out.col.shp")[0]
    assert len(shape.parts) == parts
    assert (shape.bbox[0] < -180) == (parts == 1)
    beyond = min(each.bbox[0] for each, _ in read(run.folder / "out.col.shp")) < -180
    assert beyond == ("180 degrees west" in run.warnings)


def test_no_clusters_give_empty_shapefiles(tmp_path):
    compat.write(scan_of(list("abcdefg"), cases=10), tmp_path / "out.txt", files=["shp"])
    assert read(tmp_path / "out.col.shp") == read(tmp_path / "out.gis.shp") == []


def test_gdal_reads_awkward_ids_and_the_projection(tmp_path):
    geopandas = pytest.importorskip("geopandas")
    compat.write(scan_of(["東" * 100, *AWKWARD[::-1]]), tmp_path / "out.txt", files=["shp"])
    members = geopandas.read_file(tmp_path / "out.gis.shp")
    outlines = geopandas.read_file(tmp_path / "out.col.shp")
    assert set(members["LOC_ID"]) == {"東" * 84, *AWKWARD[-2:]}
    assert outlines.crs.to_epsg() == 4326
    assert outlines.is_valid.all()
    assert members.within(outlines.geometry[0].buffer(1e-3)).all()

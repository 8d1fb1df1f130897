"""GeoJSON, as Shapely reads it back."""

import json

import pytest

import satpy
from tests.satpy.api.towns import CORNER, GLOBE, days, scan, scanned, squares, towns

shapely = pytest.importorskip("shapely")


def first_cluster(collection):
    """Its window, and each member's shape."""
    own = [each for each in collection["features"] if each["properties"]["cluster"] == 1]
    window, *members = (shapely.geometry.shape(each["geometry"]) for each in own)
    return window, dict(zip((each["properties"]["id"] for each in own[1:]), members, strict=True))


@pytest.mark.parametrize(("east", "parts"), [(0, 1), (171.9, 2)])
def test_a_window_holds_its_members_and_no_others(east, parts):
    table = towns().assign(lon=lambda t: (t["lon"] + east + 180) % 360 - 180)
    window, members = first_cluster(scan(table, where=GLOBE).to_geojson())
    points = shapely.points(table[["lon", "lat"]])
    assert set(table["town"][shapely.dwithin(window, points, 1e-3)]) == set(members) == CORNER
    assert [each.exterior.is_ccw for each in shapely.get_parts(window)] == [True] * parts
    assert window.is_valid
    assert max(map(abs, window.bounds)) <= 180


def test_projected_polygons_come_out_in_degrees():
    table = squares("EPSG:32632", side=1000, origin=(500_000, 5_500_000))
    window, members = first_cluster(scan(table, where=None).to_geojson())
    for name, theirs in table.to_crs("EPSG:4326").geometry[list(CORNER)].items():
        assert members[name].hausdorff_distance(theirs) < 1e-6
        assert members[name].exterior.is_ccw
        assert window.distance(theirs.centroid) < 1e-4


def test_the_file_is_strict_json(tmp_path):
    table = days().assign(cases=lambda t: t["cases"].where(t["cases"] > 5, 0))
    time = satpy.Retrospective("day", include_temporal=True)
    collection = scan(table, where=GLOBE, time=time).to_geojson(tmp_path / "out.geojson")
    text = (tmp_path / "out.geojson").read_text(encoding="utf-8")
    assert json.loads(text, parse_constant=pytest.fail) == collection
    best = collection["features"][0]["properties"]
    assert (best["start"], best["relative_risk"]) == ("2024-03-10", None)
    temporal = [each for each in collection["features"] if each["geometry"] is None]
    assert {each["properties"]["kind"] for each in temporal} == {"temporal"}


def test_a_plane_that_is_nowhere_is_refused():
    with pytest.raises(satpy.InputError, match="coordinate reference system"):
        scanned("poisson").to_geojson()

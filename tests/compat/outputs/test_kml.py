import zipfile
from urllib.parse import unquote

import lxml.html
import numpy as np
import pytest
from lxml import etree

import compat
from satpy.places.geometry import along_surface, distances, on_sphere
from tests.compat.outputs.projects import AWKWARD, ON_THE_GLOBE, Run, scan_of, without_namespace

KML = {"OutputGoogleEarthKML": True, **ON_THE_GLOBE}
SPATIAL = "spatial/poisson-degrees"


def clusters(root):
    return root.xpath("//Placemark[starts-with(name, '#')]")


def data(mark):
    return {each.get("name"): each.findtext("value") for each in mark.iter("Data")}


def points(element):
    return np.array([each.split(",") for each in element.findtext(".//coordinates").split()], float)


def in_folder(root, name):
    return root.xpath("//Folder[name=$name]/Placemark", name=name)


def has_its_styles(root):
    return set(root.xpath("//styleUrl/text()")) <= {f"#{s}" for s in root.xpath("//Style/@id")}


def test_each_cluster_has_its_figures_and_its_circle(projects):
    run = projects.run(SPATIAL, **KML)
    marks = clusters(run.kml())
    assert has_its_styles(run.kml())
    for mark, row in zip(marks, run.result.clusters.itertuples(), strict=True):
        assert mark.findtext("name") == f"#{row.cluster}"
        assert data(mark)["Number of cases"] == str(row.observed)
        assert data(mark)["Log likelihood ratio"] == f"{row.llr:.6f}"
        assert mark.findtext("styleUrl") == f"#{row.direction}" + "-faint" * (row.p_value >= 0.05)
        centre = on_sphere(np.array([[row.latitude, row.longitude]]))
        chords = distances(on_sphere(points(mark.find(".//Polygon"))[:, ::-1]), centre)
        radius = row.radius or 0.01543
        assert list(map(along_surface, chords)) == pytest.approx([radius] * len(chords), abs=1e-4)


def test_every_location_is_in_its_cluster_or_outside(projects):
    run = projects.run(SPATIAL, **KML)
    root, members = run.kml(), run.result.members
    for number, own in members.groupby("cluster"):
        marks = in_folder(root, f"Cluster {number} Locations")
        assert [each.findtext("name") for each in marks] == own["id"].tolist()
        assert np.vstack(list(map(points, marks))) == pytest.approx(
            own[["longitude", "latitude"]].to_numpy()
        )
    outside = {each.findtext("name") for each in in_folder(root, "Locations Outside Clusters")}
    assert outside == set(run.result.locations["id"]) - set(members["id"])


def test_locations_can_be_left_out(projects):
    root = projects.run(SPATIAL, **KML, IncludeClusterLocationsKML=False).kml()
    assert root.xpath("//Placemark") == clusters(root)


def test_locations_above_the_threshold_get_linked_files(projects):
    count = len(projects.run(SPATIAL).result.locations)
    at_it = projects.run(SPATIAL, **KML, ThresholdLocationsSeparateKML=count)
    assert at_it.names("*.kml") == ["out.kml"]
    run = projects.run(
        SPATIAL, **KML, ThresholdLocationsSeparateKML=count - 1, ResultsFile="a #.txt"
    )
    linked = [unquote(each) for each in run.kml("a #.kml").xpath("//Link/href/text()")]
    assert sorted(linked) == run.names("a #_*.kml")
    assert sum(len(run.kml(each).xpath("//Placemark")) for each in linked) == count
    assert all(has_its_styles(run.kml(each)) for each in linked)


def test_a_kmz_holds_all_the_files_with_the_main_one_first(projects):
    run = projects.run(SPATIAL, **KML, ThresholdLocationsSeparateKML=0, CompressKMLtoKMZ=True)
    assert run.names("*.km?") == ["out.kmz"]
    with zipfile.ZipFile(run.folder / "out.kmz") as archive:
        main, *others = archive.namelist()
        root = without_namespace(etree.fromstring(archive.read(main)))
    assert len(clusters(root)) == len(run.result.clusters)
    assert root.xpath("//Link/href/text()") == others != []


def test_figures_of_several_data_sets_are_numbered_from_zero(projects):
    run = projects.run("advanced/multivariate", **KML)
    figures = data(clusters(run.kml())[0])
    counted = run.result.strata.query("cluster == 1 and contributes")
    assert {key: value for key, value in figures.items() if key.startswith("Number")} == {
        f"Number of cases set{row.data_set - 1}": str(row.observed) for row in counted.itertuples()
    }


def test_a_purely_temporal_cluster_is_left_out_and_the_others_keep_their_numbers(projects):
    run = projects.run("time/space-time-poisson", **KML)
    placed = run.result.clusters.query("kind != 'temporal'")["cluster"]
    assert len(placed) < len(run.result.clusters)
    assert [each.findtext("name") for each in clusters(run.kml())] == [f"#{n}" for n in placed]


def test_a_network_has_its_edges(projects):
    run = projects.run("advanced/network", **KML)
    links = run.result.links.query("cluster == 1")
    edges = [points(each).ravel() for each in in_folder(run.kml(), "Cluster 1 Edges")]
    ends = links[["from_longitude", "from_latitude", "to_longitude", "to_latitude"]]
    assert np.array(edges) == pytest.approx(ends.to_numpy())
    roads = [line.split()[:2] for line in (projects.data / "roads.nwk").read_text().splitlines()]
    names = [each.findtext("name") for each in in_folder(run.kml(), "Network Edges")]
    assert sorted(names) == sorted({" to ".join(sorted(r)) for r in roads if len(r) == 2})


def test_an_isotonic_cluster_has_a_ring_for_each_step(projects):
    run = projects.run("advanced/isotonic", **KML)
    steps = run.result.steps.query("cluster == 1 and radius > 0")
    names = [each.findtext("name") for each in in_folder(run.kml(), "Cluster 1 Steps")]
    assert names == [
        f"Step {s.step}: relative risk {s.relative_risk:.2f}" for s in steps.itertuples()
    ]


def test_with_several_locations_each_the_map_shows_the_places(projects):
    run = projects.run("advanced/multiple-locations", **KML)
    names = [each.findtext("name") for each in in_folder(run.kml(), "Cluster 1 Locations")]
    assert len(names) == run.result.clusters["locations"][0]
    assert set(names) <= set((projects.data / "towns-degrees.geo").read_text().split())


def test_each_drilldown_has_files_of_its_own(projects):
    run = projects.run("advanced/drilldown", **KML, ThresholdLocationsSeparateKML=0)
    inner = [each for each in run.names("out-drilldown-*).kml") if clusters(run.kml(each))]
    assert inner
    for name in inner:
        assert clusters(run.kml(name))[0].findtext("name") == f"#1 ({name.split('-')[2]}C1)"
        assert name.replace(".kml", "_cluster1_locations.kml") in run.names("*.kml")
    assert "out_cluster1_locations.kml" in run.names("*.kml")


def test_people_are_placed_dated_and_told_apart(projects):
    people = projects.place_people()
    first = projects.run("advanced/line-list", **KML, LineListIndividualCache="seen.txt")
    assert "1 rows of the line list are left off" in first.warnings
    root = first.kml("out_individuals_group1.kml")
    assert has_its_styles(root)
    assert root.xpath("//Folder/name/text()")[-1] == f"{AWKWARD[0]} (1)"
    marks = {each.findtext("name"): each for each in root.iter("Placemark")}
    assert len(marks) == len(people) - 1
    third = marks["Individual: P3"]
    assert points(third).tolist() == [[7.25, 44.002]]
    assert [each.text for each in third.find("TimeSpan")] == ["2023-11-20", "2023-12-31"]
    listed = len((first.folder / "out.linelist.csv").read_text().splitlines()) - 1
    assert root.xpath("count(//value[.='In a cluster, new'])") == listed > 0
    again = projects.run("advanced/line-list", **KML, LineListIndividualCache="seen.txt")
    root = again.kml("out_individuals_group1.kml")
    assert root.xpath("count(//value[.='In a cluster, listed before'])") == listed


def test_people_without_coordinates_are_left_off_with_a_warning(projects):
    run = projects.run("advanced/line-list", **KML)
    assert run.names("*.kml") == ["out.kml"]
    assert "OutputGoogleEarthKML:" in run.warnings


def test_a_network_with_an_unplaced_node_has_no_map_and_says_so(projects):
    towns = projects.data / "towns-degrees.geo"
    towns.write_text(towns.read_text().partition("\n")[2])
    run = projects.run("advanced/network", **KML)
    assert run.names("*.kml") == []
    assert "OutputGoogleEarthKML: not written" in run.warnings


def test_asking_for_a_viewer_is_a_warning(projects):
    assert "LaunchMapViewer" in projects.run(SPATIAL, **KML, LaunchMapViewer=True).warnings
    assert "LaunchMapViewer" not in projects.run(SPATIAL, **KML).warnings


def test_ids_stay_text_in_names_and_in_balloons(tmp_path):
    result = scan_of([*AWKWARD, "bell\a"])
    compat.write(result, tmp_path / "out.txt", files=["kml"])
    marks = Run(result, tmp_path, "").kml().xpath("//Folder/Placemark")
    wanted = sorted([*AWKWARD, "bell\ufffd"])
    assert sorted(each.findtext("name") for each in marks) == wanted
    balloons = [lxml.html.fromstring(f"<p>{each.findtext('description')}</p>") for each in marks]
    assert sorted(each.text for each in balloons) == wanted

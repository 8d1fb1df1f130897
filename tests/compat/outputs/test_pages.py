"""The cluster map, the temporal graph and the Gini chart."""

import json
import re

import pytest

import compat
from tests.compat.outputs.projects import AWKWARD, ON_THE_GLOBE, Run, scan_of

MAP = {"OutputGoogleMaps": True, **ON_THE_GLOBE}
GRAPH = {"OutputTemporalGraphHTML": True}


def cells(table):
    return [[cell.text_content() for cell in row] for row in table.iter("tr")]


def graphed(run):
    return [int(each.text.split()[1]) for each in run.page("out.temporal.html").iter("h2")]


@pytest.mark.parametrize(
    "case",
    [
        *("spatial/bernoulli-ellipses", "spatial/gini", "time/space-time-poisson"),
        *("models/multinomial", "models/normal", "models/continuous-poisson", "models/rank"),
        *("advanced/isotonic", "advanced/multivariate", "advanced/multiple-locations"),
    ],
)
def test_the_map_its_table_and_its_cards_show_the_same_clusters(projects, case):
    run = projects.run(case, OutputCartesianGraph=True)
    page, clusters = run.page("out.cluster.html"), run.result.clusters
    numbers = [str(each) for each in clusters["cluster"]]
    assert page.xpath("//tr/@data-cluster") == page.xpath("//article/@data-cluster") == numbers
    drawn = {
        int(each.get("data-cluster")): each.find_class("dots")[0].get("d").count("M")
        for each in page.find_class("cluster")
    }
    assert drawn == run.result.members.groupby("cluster")["location"].nunique().to_dict()
    faint = page.xpath("//tr[.//span[contains(@class, 'faint')]]/@data-cluster")
    assert faint == [str(each) for each in clusters.query("p_value >= 0.05")["cluster"]]


def test_pages_refer_to_nothing_outside_themselves(projects):
    run = projects.run("time/space-time-poisson", **MAP, **GRAPH)
    assert len(run.names("*.html")) == 2
    for name in run.names("*.html"):
        text = (run.folder / name).read_text("utf-8")
        assert not re.search(r"https?:|\bsrc=|\bhref=|url\(|@import", text)
        assert "default-src 'none'" in text


def test_the_filter_offers_recurrence_intervals_when_prospective(projects):
    run = projects.run("time/prospective-permutation", **MAP)
    options = run.page("out.clustermap.html").iter("option")
    offered = {each.text.rpartition(" (")[0]: each.get("value").split() for each in options}
    lasting = run.result.clusters.query("recurrence_days >= 365")["cluster"]
    assert offered["recurrence ≥ 1 year"] == [str(each) for each in lasting]
    assert len(offered["all clusters"]) == len(run.result.clusters) > len(lasting)


def test_people_are_on_the_map(projects):
    people = projects.place_people()
    page = projects.run("advanced/line-list", **MAP).page("out.clustermap.html")
    layers = page.xpath("//*[@class='markers']/*/@data-names")
    tips = [tip for each in layers for tip in json.loads(each)]
    assert len(tips) == len(people) - 1
    assert f"Individual {AWKWARD[1]}\n2023/11/20\nAge: {AWKWARD[0]}" in tips


def test_ids_stay_text(tmp_path):
    result = scan_of([*AWKWARD, "bell\a"])
    compat.write(result, tmp_path / "out.txt", files=["map"])
    page = Run(result, tmp_path, "").page("out.clustermap.html")
    assert len(page.xpath("//script")) == 1
    assert set(json.loads(page.xpath("//@data-names")[0])) == {*AWKWARD, "bell\a"}
    assert set(page.xpath("//dd")[-1].text.split(", ")) == set(AWKWARD[:3])


def test_titles_stay_text(projects):
    title = " ".join(AWKWARD)
    keys = {"ResultsTitle": title, "OutputGoogleEarthKML": True}
    run = projects.run("time/space-time-poisson", **MAP, **GRAPH, **keys)
    for page in map(run.page, ["out.clustermap.html", "out.temporal.html"]):
        assert page.findtext(".//h1") == page.findtext(".//title")
        assert page.findtext(".//h1").endswith(title)
    assert run.kml().findtext("Document/name") == title


def test_a_map_without_clusters_says_so(tmp_path):
    compat.write(scan_of(list("abcdefg"), cases=10), tmp_path / "out.txt", files=["map"])
    assert "No clusters were found." in (tmp_path / "out.clustermap.html").read_text("utf-8")


def test_the_settings_choose_the_graphed_clusters(projects):
    def run(**keys):
        return projects.run("time/space-time-poisson", **GRAPH, **keys)

    assert graphed(run()) == [1]
    assert graphed(run(TemporalGraphReportType=1, TemporalGraphMostMLC=2)) == [1, 2]
    clusters = run().result.clusters
    cutoff = clusters["p_value"].iloc[-2]
    chosen = run(TemporalGraphReportType=2, TemporalGraphSignificanceCutoff=cutoff)
    assert graphed(chosen) == clusters["cluster"][clusters["p_value"] <= cutoff].tolist()


def test_a_prospective_cutoff_is_a_recurrence_interval(projects):
    keys = {"TemporalGraphReportType": 2, "TemporalGraphSignificanceCutoff": 100}
    run = projects.run("time/prospective-permutation", **GRAPH, **keys)
    assert graphed(run) == run.result.clusters.query("recurrence_days >= 100")["cluster"].tolist()
    assert 0 < len(graphed(run)) < len(run.result.clusters)


def test_each_data_set_has_its_graphs_and_totals(projects):
    run = projects.run("advanced/multivariate", **GRAPH)
    page, strata = run.page("out.temporal.html"), run.result.strata.query("cluster == 1")
    assert [each.text for each in page.iter("h3")] == ["Data Set #1", "Data Set #2"]
    totals = [cells(each) for each in page.xpath("//table[.//th='Share in its area']")]
    assert [int(each[1][1]) for each in totals] == strata["observed"].tolist()
    in_all = [sum(int(cell) for row in each[1:] for cell in row[1:3]) for each in totals]
    assert in_all == run.result.summary["cases"].tolist()


def test_seasons_have_no_year(projects):
    run = projects.run("time/seasonal", **GRAPH)
    _, *rows = cells(run.page("out.temporal.html").find(".//details"))
    assert [row[0] for row in rows] == [str(month) for month in range(1, 13)]
    assert sum(int(row[2]) for row in rows if row[1]) == run.result.clusters["observed"][0]


def test_the_gini_chart_marks_the_best_size(projects):
    assert projects.run("spatial/gini").names("*.html") == []
    run = projects.run("spatial/gini", ReportGiniIndexCoefficents=True)
    page, coefficients = run.page("out_gini.html"), run.result.gini_coefficients
    _, *rows = cells(page.find(".//table"))
    assert [float(row[1]) for row in rows] == pytest.approx(coefficients.tolist(), rel=1e-3)
    assert page.find_class("chosen")[0][0].text == f"{coefficients.idxmax():g}%"


def test_in_a_drilldown_the_graph_cutoff_is_a_p_value_again(projects):
    keys = {"TemporalGraphReportType": 2, "TemporalGraphSignificanceCutoff": 100}
    run = projects.run("advanced/drilldown", **GRAPH, **keys)
    name, *_ = run.names("out-drilldown-*-std*.temporal.html")
    assert "clusters with p ≤ 0.05" in run.page(name).text_content()

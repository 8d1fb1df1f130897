"""`satpy select`, on the North Carolina example."""

import shutil
from pathlib import Path

import lxml.html
import pandas as pd
import pytest

import compat
from compat.cli import main
from satpy.engine.runner import ThreadRunner

EXAMPLE = Path(__file__).parents[3] / "fixtures" / "ncsids"
COLUMNS = ["size", "clusters", "gini", "scic1", "scic2", "elbow", "mcs_p", "mchs_p"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLE, tmp_path / "nc", ignore=shutil.ignore_patterns("results*"))
    monkeypatch.chdir(tmp_path / "nc")


def select(*words):
    return main(["select", "ncsids.prm", *words])


def table():
    return pd.read_csv("results.sizes.csv", dtype=str).astype(float).astype({"clusters": int})


def test_the_outputs_are_those_of_a_run_at_the_chosen_size(capsys):
    assert select() == 0
    printed = capsys.readouterr().out
    assert "gini 3%, scic1 3%, scic2 3%, elbow 3%, mcs_p 3%, mchs_p 3%." in printed
    assert printed.splitlines()[-1] == f"The report is in {Path.cwd() / 'results.txt'}"
    limit = {"UseReportOnlySmallerClusters": True, "MaxSpatialSizeInPopulationAtRisk_Reported": 3}
    compat.run("ncsids.prm", ResultsFile="single.txt", **limit)
    for ending in ("col.txt", "gis.txt", "rr.txt"):
        assert Path(f"results.{ending}").read_text() == Path(f"single.{ending}").read_text()


def test_the_table_has_every_digit_and_is_empty_where_undefined():
    assert (
        main(["select", "--sizes", "0.01", "2.5,50", "ncsids.prm", "--MonteCarloReps", "99"]) == 0
    )
    result = compat.run("ncsids.prm", write=False, MonteCarloReps=99)
    assert table().equals(result.select_size(sizes=[0.01, 2.5, 50]).table)
    assert Path("results.sizes.csv").read_text().splitlines()[:2] == [
        ",".join(COLUMNS),
        "0.01,0,,,,,,",
    ]


def test_the_page_is_offline_and_shows_curves_and_both_maps():
    select("--criterion", "MCS-P")
    page = lxml.html.parse("results.sizes.html").getroot()
    headings = [each.text_content() for each in page.iter("h2", "h3")]
    assert headings[:2] == ["Up to 3%, by mcs_p", "Up to 50%, the default"]
    assert "SCIC1 (smallest): 3%" in headings
    assert "Lorenz curve at 3%: Gini 0.072" in headings
    assert not [link for *_, link, _ in page.iterlinks() if "//" in link]


def test_the_windows_are_walked_as_often_as_in_a_plain_run(monkeypatch):
    passes, run = [], ThreadRunner._run
    monkeypatch.setattr(ThreadRunner, "_run", lambda *a: passes.append(a[2]) or run(*a))
    main(["ncsids.prm"])
    plain = passes.copy()
    select()
    assert passes == 2 * plain


def test_settings_that_the_sweep_overrides_are_named(capsys):
    select()
    plain = Path("results.col.txt").read_text()
    select("--ReportGiniClusters", "y", "--CriteriaForReportingSecondaryClusters", "5")
    assert "CriteriaForReportingSecondaryClusters, ReportGiniClusters" in capsys.readouterr().err
    assert Path("results.col.txt").read_text() == plain


def test_with_nothing_significant_the_default_results_are_written(capsys):
    counties = pd.read_csv("counties.csv").assign(deaths=lambda t: t["births"] // 50)
    counties[["county", "deaths"]].to_csv("ncsids.cas", sep=" ", header=False, index=False)
    assert select() == 0
    assert "No size has a significant cluster" in capsys.readouterr().out
    assert not table()["clusters"].any()
    assert "No size has a significant cluster" in Path("results.sizes.html").read_text("utf-8")
    assert Path("results.txt").exists()


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("lists.txt", "Bladen Robeson Anson\nWake\nAnson Northampton\n"),
        ("pairs.csv", "from,to\nBladen,Robeson\nBladen,Anson\nAnson,Northampton\n"),
        ("nb.gal", "0 3 nc ID\nBladen 2\nRobeson Anson\nWake 0\n\nAnson 1\nNorthampton\n"),
    ],
)
def test_if_all_clusters_touch_mchs_p_is_mcs_p(name, text, capsys):
    Path(name).write_text(text)
    assert select("--sizes", "3", "--adjacency", name) == 0
    assert table()["mchs_p"][0] == pytest.approx(table()["mcs_p"][0])
    assert f"the neighbours in {name}" in capsys.readouterr().out


def test_polygons_touch_as_shapely_says():
    counties = pytest.importorskip("geopandas").read_file("counties.geojson")
    counties.to_file("counties.shp")
    assert select("--adjacency", "counties.shp") == 0
    result = compat.run("ncsids.prm", write=False)
    assert table().equals(result.select_size(adjacency=counties.set_index("county")).table)


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        (["--sizes", "5,ten"], "not a list such as 5,10,20"),
        (["--sizes", "60"], "up to 50%, a size is 60"),
        (["--sizes", "nan"], "a size is nan"),
        (["--criterion", "aic"], "invalid choice"),
        (["--MonteCarloReps", "9"], "at least 99 replicates"),
        (["--adjacency", "bad.txt"], "bad.txt, line 2: the ID"),
        (["--adjacency", "bad.gal"], "bad.gal, line 2: this should be an ID"),
        (["--adjacency", "absent.txt"], "absent.txt"),
        (["--adjacency", "results.sizes.csv"], "is an input"),
    ],
)
def test_a_refusal_leaves_earlier_results_whole(words, complaint, capsys):
    Path("bad.txt").write_text("Anson Union\nanson Richmond\n")
    Path("bad.gal").write_text("1\nAnson 2\nUnion\n")
    Path("results.sizes.csv").write_text("Anson,Union\n")
    Path("results.txt").write_text("earlier")
    assert select(*words) == 1
    assert complaint in capsys.readouterr().err
    assert Path("results.txt").read_text() == "earlier"

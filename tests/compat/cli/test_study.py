import socket

import numpy as np
import pandas as pd
import pytest

import satpy
from compat.cli import main
from satpy.studies import Background, Planted, Study
from tests.satpy.studies.regions import scattered, where

REGION = scattered(10).assign(cases=[3, 1, 4, 1, 5, 9, 2, 6, 5, 3])
PRM = """[Input]
CaseFile=data.cas
PopulationFile=data.pop
CoordinatesFile=data.geo
CoordinatesType=0
PrecisionCaseTimes=0
[Output]
ResultsFile=out.txt
[Inference]
MonteCarloReps=99
[Run Options]
NumberParallelProcesses=1
[System]
Version=10.3.2
"""


def write_project(folder, region=REGION):
    files = {"cas": ["cases"], "pop": ["year", "people"], "geo": ["x", "y"]}
    for suffix, names in files.items():
        region.assign(year=2000)[names].to_csv(folder / f"data.{suffix}", sep=" ", header=False)
    (folder / "project.prm").write_text(PRM)
    return folder / "project.prm"


@pytest.fixture
def command(tmp_path):
    prm = write_project(tmp_path)

    def run(kind, *words):
        output = ["--output", str(tmp_path / "out"), "--datasets", "5"]
        return main(["study", kind, str(prm), *output, *words])

    return run


def study(**options):
    model = satpy.Poisson("cases", "people")
    return Study(REGION, model, where=where(REGION), replicates=99, **options)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_map_is_that_of_the_projects_region_and_incidence(command, tmp_path, capsys):
    assert command("map", "--relative-risk", "3") == 0
    expected = study().map(relative_risk=3, datasets=5).table
    written = pd.read_csv(tmp_path / "out/map.csv")
    assert written.columns.tolist() == ["location", "power", "tc_a", "tc_c", "auc_ep"]
    pd.testing.assert_frame_equal(written, expected[written.columns], atol=1e-6, check_dtype=False)
    errors = pd.read_csv(tmp_path / "out/map-errors.csv")
    assert errors["power_se"].tolist() == pytest.approx(expected["power_se"].tolist(), abs=1e-6)
    printed = capsys.readouterr().out
    assert "each of 10 locations" in printed
    assert f"incidence {REGION['cases'].sum() / REGION['people'].sum():.6g}" in printed
    assert (tmp_path / "out/map.png").read_bytes().startswith(b"\x89PNG")
    assert not (tmp_path / "out.txt").exists()

    before = contents(tmp_path)
    assert command("map", "--relative-risk", "3", "--MaxSpatialSizeInPopulationAtRisk", "30") == 1
    assert "other settings" in capsys.readouterr().err
    assert contents(tmp_path) == before


def test_sizes_with_two_clusters_and_another_incidence(command, tmp_path, capsys):
    clusters = ["--cluster", "L00, L09", "--around", "L03", "--cluster-size", "1"]
    risks = ["--relative-risk", "4", "--relative-risk", "2", "--incidence", "0.05"]
    assert command("sizes", *clusters, *risks, "--sizes", "20,40") == 0
    planted = [Planted(["L00", "L09"], relative_risk=4), Planted(["L03"], relative_risk=2)]
    expected = study(background=Background(incidence=0.05)).sizes(
        planted, datasets=5, sizes=[20, 40]
    )
    written = pd.read_csv(tmp_path / "out/sizes.csv", index_col=[0, 1])
    pd.testing.assert_frame_equal(written, expected.table, atol=1e-6, check_dtype=False)
    assert repr(expected) in capsys.readouterr().out


def test_the_adjacency_file_is_used(command, tmp_path, capsys):
    (tmp_path / "touching.txt").write_text("L00 L09\n")
    words = ["--cluster", "L00,L09", "--relative-risk", "9"]
    assert command("sizes", *words, "--adjacency", str(tmp_path / "touching.txt")) == 0
    assert "for mchs_p: the neighbours in touching.txt" in capsys.readouterr().out
    assert command("sizes", *words) == 1
    assert "adjacency changed" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("words", "warning"),
    [
        ("map --ReportGiniClusters y", "leaves out the project's Gini clusters"),
        ("sizes --around L00 --IterativeScan y", "leaves out the project's iterative scan"),
        ("sizes --around L00 --CriteriaForReportingSecondaryClusters 5", "overriding Criteria"),
    ],
)
def test_settings_that_a_study_sets_aside_are_named(words, warning, command, capsys):
    assert command(*words.split(), "--relative-risk", "2") == 0
    assert warning in capsys.readouterr().err


def test_without_coordinates_there_is_a_table_and_no_picture(command, tmp_path, capsys):
    lists = (" ".join(np.roll(REGION.index, -start)[:5]) for start in range(len(REGION)))
    (tmp_path / "data.nei").write_text("\n".join(lists))
    words = ["--UseNeighborsFile=y", f"--NeighborsFilename={tmp_path / 'data.nei'}"]
    assert command("map", "--relative-risk", "3", *words) == 0
    assert "no map.png" in capsys.readouterr().err
    assert len(pd.read_csv(tmp_path / "out/map.csv")) == len(REGION)


def test_ids_stay_text_in_a_spreadsheet(command, tmp_path):
    write_project(tmp_path, REGION.rename({"L00": "=1+1", "L01": "$<b>$"}))
    assert command("map", "--relative-risk", "3", "--datasets", "1") == 0
    assert {"'=1+1", "$<b>$"} < set(pd.read_csv(tmp_path / "out/map.csv")["location"])


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ("map", "one of --relative-risk"),
        ("map --relative-risk 2 --mean 3", "one of --relative-risk"),
        ("map --relative-risk 2 --relative-risk 3", "given 2 times"),
        ("map --relative-risk -2", "at least 0"),
        ("map --shares 0.5,0.4", "must sum to 1"),
        ("map --shares half", "not a list of numbers"),
        ("map --relative-risk 2 --cluster-size 11", "at most 10"),
        ("map --relative-risk 2 --MonteCarloReps 0", "at least 99"),
        ("sizes --relative-risk 2", "Name a cluster"),
        ("sizes --relative-risk 2 --cluster L00,nowhere", "unknown locations: 'nowhere'"),
        ("sizes --relative-risk 2 --around nowhere", "unknown locations: 'nowhere'"),
        ("sizes --relative-risk 2 --cluster L00 --cluster-size 3", "goes with --around"),
        ("table", "invalid choice"),
    ],
)
def test_bad_input_is_refused_and_leaves_nothing(words, complaint, command, tmp_path, capsys):
    assert command(*words.split()) == 1
    assert complaint in capsys.readouterr().err
    assert not (tmp_path / "out").exists()


def test_a_file_is_no_output_folder(command, tmp_path, capsys):
    assert command("map", "--relative-risk", "2", "--output", str(tmp_path / "data.cas")) == 1
    assert "is not a folder" in capsys.readouterr().err


def test_an_unreachable_scheduler_is_a_clear_error(command, tmp_path, capsys, monkeypatch):
    pytest.importorskip("distributed", reason="needs the dask extra")
    monkeypatch.setattr("compat.cli.scheduler._SECONDS_TO_CONNECT", 0.2)
    before = contents(tmp_path)
    with socket.socket() as closed:  # ours for the whole test, and never listening
        closed.bind(("127.0.0.1", 0))
        option = ["--scheduler", f"tcp://127.0.0.1:{closed.getsockname()[1]}"]
        assert command("map", "--relative-risk", "2", *option) == 1
        assert main([str(tmp_path / "project.prm"), *option]) == 1
    assert capsys.readouterr().err.count("No Dask scheduler answers") == 2
    assert contents(tmp_path) == before


def test_a_scheduler_needs_a_host_and_a_port(command, capsys):
    assert command("map", "--relative-risk", "2", "--scheduler", "") == 1
    assert "tcp://HOST:PORT" in capsys.readouterr().err

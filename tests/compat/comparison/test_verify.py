import pytest

import compat
from compat.cli import main
from compat.testing import assert_verified
from tests.compat.comparison.projects import (
    edit,
    run_project,
    run_quietly,
    sign_as_satscan,
    write_project,
)


def finished_project(folder, **settings):
    sign_as_satscan(run_project(folder, **settings))
    return folder / "towns.prm"


def snapshot(folder):
    paths = folder.rglob("*")
    return {each: (each.stat().st_mtime_ns, each.is_file() and each.read_bytes()) for each in paths}


def test_verifying_touches_nothing_of_the_project(tmp_path):
    prm = finished_project(
        tmp_path, PrintSimulatedDataToFile="y", SimulatedDataOutputFilename="simulated.txt"
    )
    before = snapshot(tmp_path)
    comparison = compat.verify(prm)
    assert comparison.is_same and not comparison.notes
    assert snapshot(tmp_path) == before


def test_a_line_list_cache_is_left_as_it_was(tmp_path):
    layout = {
        "CaseFile-SourceType": 0,
        "CaseFile-SourceDelimiter": ",",
        "CaseFile-SourceFieldMap": "1,2",
        "CaseFile-SourceLinelistFieldMap": '2:0:"person"',
    }
    prm = write_project(tmp_path, LineListIndividualCache="seen.txt", **layout)
    people = "".join(f"{town},1,p{number}\n" for number, town in enumerate("AAAAAAAABBBBBBCDGK"))
    (tmp_path / "towns.cas").write_text(people)
    run_quietly(prm)
    assert (tmp_path / "seen.txt").exists()
    (tmp_path / "towns.cas").write_text(people.replace(",p", ",q"))
    before = snapshot(tmp_path)
    assert compat.verify(prm).is_same
    assert snapshot(tmp_path) == before


def test_changed_data_are_noticed(tmp_path):
    prm = finished_project(tmp_path)
    edit(tmp_path / "towns.cas", "30", "31")
    with pytest.raises(AssertionError, match="Number of cases: theirs 56, ours 57"):
        assert_verified(prm)


def test_results_are_found_after_a_move_from_windows(tmp_path):
    prm = finished_project(tmp_path)
    (tmp_path / "results").mkdir()
    for path in tmp_path.glob("out*"):
        path.rename(tmp_path / "results" / path.name)
    assert compat.verify(prm, results="results").is_same
    edit(prm, "=out.txt", r"=C:\\Users\\me\\results\\out.txt")
    assert compat.verify(prm).is_same


def test_tables_left_by_an_earlier_run_are_passed_over(tmp_path):
    prm = finished_project(tmp_path)
    edit(prm, "CensusAreasReportedClustersASCII=y", "")
    comparison = compat.verify(prm)
    assert comparison.is_same and "gis.txt" in comparison.notes[0]


def test_results_that_satpy_wrote_are_pointed_out(tmp_path):
    run_project(tmp_path)
    assert "says nothing about SaTScan" in compat.verify(tmp_path / "towns.prm").notes[0]


def test_keys_can_be_overridden_on_the_command_line(tmp_path, capsys):
    prm = str(finished_project(tmp_path))
    assert main(["verify", prm, "--RandomSeed", "5"]) == 0
    assert "Within Monte Carlo noise" in capsys.readouterr().out
    assert main(["verify", prm, "--RandomSeed", "5", "--strict"]) == 1


def test_a_folder_gives_one_summary(tmp_path, capsys):
    finished_project(tmp_path / "same")
    assert_verified(tmp_path)
    edit(finished_project(tmp_path / "changed").with_name("towns.cas"), "30", "31")
    assert main(["verify", str(tmp_path)]) == 1
    write_project(tmp_path / "never run")
    finished_project(tmp_path / "broken").with_name("towns.geo").unlink()
    assert main(["verify", str(tmp_path)]) == 2
    shown = capsys.readouterr()
    assert shown.out.endswith("Of 4: 1 same, 1 different, 2 unreadable\n")
    assert "there are no results" in shown.err and "towns.geo" in shown.err


def test_a_folder_without_projects_is_unreadable(tmp_path):
    assert main(["verify", str(tmp_path)]) == 2

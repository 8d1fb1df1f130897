from datetime import date

import pytest

from compat.parameters.paths import fill_in_date


@pytest.mark.parametrize(
    "name", [r"C:\Users\Ann\cases.txt", "/home/ann/cases.txt", "./cases.txt", "CASES.TXT"]
)
def test_a_file_from_elsewhere_is_found_beside_the_prm(load, folder, name):
    outcome = load(CaseFile=name)
    path = outcome.settings.data_sets[0].cases.path
    assert path.samefile(folder / "cases.txt")
    assert path.name == name or f"using {path}" in outcome.warnings


def test_the_longest_tail_of_a_path_wins(load, folder):
    (folder / "data").mkdir()
    (folder / "data" / "cases.txt").touch()
    found = load(CaseFile=r'"D:\work\Data\cases.txt"').settings
    assert found.data_sets[0].cases.path.samefile(folder / "data" / "cases.txt")


def test_a_relative_path_starts_from_the_working_folder(load, folder, monkeypatch):
    (folder / "work").mkdir()
    (folder / "work" / "cases.txt").touch()
    monkeypatch.chdir(folder / "work")
    outcome = load(CaseFile="./cases.txt")
    assert outcome.settings.data_sets[0].cases.path == folder / "work" / "cases.txt"
    assert "as SaTScan does" in outcome.warnings


def test_a_name_from_the_command_line_is_not_searched_for(load):
    assert "no such file" in load(overrides={"CaseFile": "/mistyped/cases.txt"}).faults


@pytest.mark.parametrize("name", [r"C:\results\out.txt", "/no/such/folder/out.txt"])
def test_results_without_a_folder_go_beside_the_prm(load, folder, name):
    outcome = load(ResultsFile=name)
    assert outcome.settings.results_file == folder / "out.txt"
    assert f"writing {folder / 'out.txt'}" in outcome.warnings


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("cases.txt", "overwrite CaseFile"),
        ("project.prm", "overwrite the parameter file"),
        ("<week>.txt", "stands for nothing"),
        (".", "is a folder"),
        ("x" * 500, "cannot be used"),
    ],
)
def test_unusable_results_files(load, name, cause):
    assert cause in load(ResultsFile=name).faults


def test_parts_of_the_date():
    name = "<Y>-<0m>-<0day> <d>.<month> <b> <B> <a> <A>"
    assert fill_in_date(name, date(2024, 3, 5)) == "2024-03-05 5.3 Mar March Tue Tuesday"

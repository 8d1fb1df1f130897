import os
from pathlib import Path

import pandas as pd
import pytest

CACHE = {"LineListIndividualCache": "seen.txt"}


@pytest.fixture
def project(copy_of):
    return copy_of("advanced/line-list")


def listed(project):
    return pd.read_csv(project.folder / "out.linelist.csv", keep_default_na=False)


def test_people_are_new_until_a_run_has_listed_them(project):
    project.run(**CACHE)
    first = listed(project)
    assert set(first["New Individual"]) == {"New"}
    assert project.text("seen.txt") == "".join(f"{each}\n" for each in first["Person"])
    project.append("visits.csv", "Alder,1,2023/12/31,adult,Late")
    project.run(**CACHE)
    assert listed(project).query("`New Individual` == 'New'")["Person"].tolist() == ["Late"]


def test_the_cache_keeps_those_who_are_in_the_case_file_but_in_no_cluster(project):
    (project.folder / "seen.txt").write_bytes(b"P1\r\nGone\r\n\r\n")
    project.run(**CACHE)
    assert project.text("seen.txt").split() == ["P1", *listed(project)["Person"]]


def test_a_cluster_below_the_cut_off_lists_nobody(project):
    project.run(CutoffClusterLinelistCSV=10**9, **CACHE)
    assert listed(project).empty
    assert not project.text("seen.txt")


def test_a_cell_is_never_a_formula(project):
    project.append("visits.csv", "Alder,1,2023/12/31,=1+1,-7")
    project.run()
    assert listed(project)[["Person", "Age"]].values[-1].tolist() == ["-7", "'=1+1"]


def test_a_full_disk_leaves_the_cache_as_it_was(project, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    (project.folder / "seen.txt").write_text("P1\n")
    monkeypatch.setattr(os, "fsync", fail)
    assert "No space left" in project.refusal(**CACHE)
    assert project.text("seen.txt") == "P1\n"
    assert {each.name for each in project.folder.iterdir()} == {"case.prm", "seen.txt"}


def test_the_cache_is_replaced_whole_and_only_after_the_list(project, monkeypatch):
    """Whenever a run dies, nobody counts as seen who was never listed."""
    replaced, replace = [], Path.replace

    def recording(draft, path):
        replaced.append(Path(path).name)
        return replace(draft, path)

    monkeypatch.setattr(Path, "replace", recording)
    project.run(**CACHE)
    assert replaced.index("out.linelist.csv") < replaced.index("seen.txt")

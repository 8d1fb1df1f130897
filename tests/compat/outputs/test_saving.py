import errno
import signal
from pathlib import Path

import pytest

import compat
from compat.outputs import saving
from compat.outputs.saving import save


@pytest.fixture
def files(tmp_path):
    """New contents for two files that exist, and between them one that does not."""
    for name in "ac":
        (tmp_path / name).write_bytes(b"old")
    return {tmp_path / name: b"new" for name in "abc"}


def contents(folder):
    return {each.name: each.read_bytes() for each in folder.iterdir() if each.is_file()}


def raising(error):
    def fail(*_):
        raise error

    return fail


def test_all_files_are_replaced_and_nothing_else_is_left(files, tmp_path):
    save(files)
    assert contents(tmp_path) == dict.fromkeys("abc", b"new")


@pytest.mark.parametrize(
    ("error", "seen"),
    [
        (OSError(errno.ENOSPC, "Disk full"), compat.ProjectError),
        (KeyboardInterrupt, KeyboardInterrupt),
    ],
)
def test_a_failure_in_writing_leaves_the_earlier_results(files, tmp_path, monkeypatch, error, seen):
    monkeypatch.setattr(saving.os, "fsync", raising(error))
    with pytest.raises(seen):
        save(files)
    assert contents(tmp_path) == dict.fromkeys("ac", b"old")


@pytest.mark.parametrize("has_links", [True, False])
def test_a_locked_file_brings_the_earlier_results_back(files, tmp_path, monkeypatch, has_links):
    rename = Path.replace

    def replace(draft, path):
        if path.name == "c":
            raise PermissionError(errno.EACCES, "In use")
        rename(draft, path)

    monkeypatch.setattr(Path, "replace", replace)
    if not has_links:
        monkeypatch.setattr(Path, "hardlink_to", raising(OSError()))
    with pytest.raises(compat.ProjectError, match="Close any program"):
        save(files)
    assert contents(tmp_path) == dict.fromkeys("ac", b"old")


def test_ctrl_c_does_not_stop_the_renaming_halfway(files, tmp_path, monkeypatch):
    rename = Path.replace

    def replace(draft, path):
        signal.raise_signal(signal.SIGINT)
        rename(draft, path)

    monkeypatch.setattr(Path, "replace", replace)
    handler = signal.getsignal(signal.SIGINT)
    save(files)
    assert contents(tmp_path) == dict.fromkeys("abc", b"new")
    assert signal.getsignal(signal.SIGINT) is handler


def test_an_input_is_not_replaced_under_another_name(files, tmp_path):
    (tmp_path / "alias").symlink_to(tmp_path / "c")
    with pytest.raises(compat.ProjectError, match="is an input"):
        save(files, [tmp_path / "alias"])
    assert set(contents(tmp_path).values()) == {b"old"}


@pytest.mark.parametrize(
    ("name", "words"), [(".", "is a folder"), ("no/such", "is missing"), ("x" * 300, "its name")]
)
def test_an_impossible_name_is_refused(files, tmp_path, name, words):
    with pytest.raises(compat.ProjectError, match=words):
        save(files | {tmp_path / name: b""})
    assert contents(tmp_path) == dict.fromkeys("ac", b"old")


def test_a_run_whose_table_would_replace_its_input_writes_nothing(projects):
    folder = projects.root / "spatial" / "gini"
    (projects.data / "fever.cas").rename(folder / "out.gis.txt")
    before = contents(folder)
    with pytest.raises(compat.ProjectError, match="is an input"):
        projects.run("spatial/gini", CaseFile="out.gis.txt")
    assert contents(folder) == before

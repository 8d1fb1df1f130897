import json
import signal
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

import satpy
from satpy import InputError
from satpy.studies import Background
from satpy.studies.trials import Trials
from tests.satpy.studies.regions import POISSON, RECIPES, scattered

DIES_HALFWAY = """
import os, sys
from tests.satpy.studies.test_resuming import run
run(sys.argv[1], progress=lambda share: share > 0.5 and os.kill(os.getpid(), 9))
"""


def run(folder, region=None, risk=3, datasets=4, **options):
    study = POISSON.study(scattered(6) if region is None else region, **options)
    return study.map(relative_risk=risk, datasets=datasets, folder=folder).trials


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    folder = tmp_path_factory.mktemp("finished")
    return run(folder), contents(folder)


@pytest.fixture
def folder(finished, tmp_path):
    for name, saved in finished[1].items():
        (tmp_path / name).write_bytes(saved)
    return tmp_path


def test_a_killed_study_goes_on_to_the_same_result(finished, tmp_path, monkeypatch):
    root = Path(__file__).parents[3]
    killed = subprocess.run([sys.executable, "-c", DIES_HALFWAY, tmp_path], cwd=root)
    assert killed.returncode == -signal.SIGKILL
    missing = finished[1].keys() - contents(tmp_path).keys()
    parts, shares, run_part = [], [], Trials.run
    monkeypatch.setattr(Trials, "run", lambda *both: parts.append(1) or run_part(*both))
    resumed = run(tmp_path, risk=3.0, threads=2, progress=shares.append)
    pd.testing.assert_frame_equal(resumed, finished[0], check_exact=True)
    assert len(parts) == len(missing) > 0
    assert shares == sorted(shares)
    assert 0.5 < shares[0] < shares[-1] == 1


def test_a_resumed_study_names_the_same_defects(tmp_path):
    warnings = []
    for _ in range(2):
        study = RECIPES["regression"].study(scattered(6), corrected=False)
        study.accuracy(datasets=2, folder=tmp_path)
        warnings.append(study.warnings)
    assert warnings[0] == warnings[1] != []


def test_damaged_parts_are_run_again(finished, folder):
    (folder / "part-00000.npy").write_bytes(finished[1]["part-00000.npy"][:-9])
    (folder / "part-00001.npy").write_bytes(b"")
    (folder / "part-00002.npy").write_bytes(finished[1]["part-00003.npy"])
    pd.testing.assert_frame_equal(run(folder), finished[0], check_exact=True)
    assert contents(folder) == finished[1]


@pytest.mark.parametrize(
    ("change", "complaint"),
    [
        ({"risk": 4}, "relative_risk was 3 and is now 4"),
        ({"datasets": 5}, "datasets was 4 and is now 5"),
        ({"seed": 5}, "seed was 12345678 and is now 5"),
        ({"replicates": 199}, "replicates was 99"),
        ({"alpha": 0.01}, "alpha was 0.05"),
        ({"background": Background(incidence=0.02)}, "incidence=0.02"),
        ({"window": satpy.Circles(max_share=30)}, "max_share=30"),
        ({"region": scattered(6).eval("people = people + 1")}, "data changed"),
    ],
)
def test_other_settings_are_refused_and_nothing_is_lost(change, complaint, finished, folder):
    with pytest.raises(InputError, match=f"other settings.*{complaint}"):
        run(folder, **change)
    assert contents(folder) == finished[1]


@pytest.mark.parametrize(
    ("index", "complaint"),
    [(json.dumps({"format": 2}), "in format 2"), ("[", "cannot be read"), (None, "no study.json")],
)
def test_an_unknown_format_is_refused(index, complaint, folder):
    (folder / "study.json").unlink() if index is None else (folder / "study.json").write_text(index)
    before = contents(folder)
    with pytest.raises(InputError, match=complaint):
        run(folder)
    assert contents(folder) == before


def test_a_folder_that_cannot_be_made_is_a_clear_error(folder):
    with pytest.raises(InputError, match="Cannot save the study"):
        run(folder / "study.json" / "parts")

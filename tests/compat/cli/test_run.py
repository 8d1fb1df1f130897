"""`satpy FILE.prm`, `satpy check` and `satpy init`, on the README's example."""

import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest

import satpy
from compat.cli import main
from satpy.checks import memory

EXAMPLE = Path(__file__).parents[3] / "fixtures" / "ncsids"
PROGRAM = [sys.executable, "-c", "import sys, compat.cli; sys.exit(compat.cli.program())"]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    shutil.copytree(EXAMPLE, tmp_path / "nc", ignore=shutil.ignore_patterns("results*", "expected"))
    monkeypatch.chdir(tmp_path / "nc")
    return tmp_path / "nc"


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def test_a_run_ends_with_a_table_and_is_otherwise_quiet_in_a_pipe(folder):
    main(["ncsids.prm"])  # so that nothing is left to compile
    done = subprocess.run([*PROGRAM, "ncsids.prm"], capture_output=True, text=True, check=True)
    assert done.stderr == ""
    assert "Robeson" in done.stdout
    assert done.stdout.endswith(f"The report is in {folder / 'results.txt'}\n")


@pytest.mark.parametrize(
    "words", [["--MonteCarloReps", "9"], ["--MonteCarloReps=9"], ["--montecarloreps", "9"]]
)
def test_any_key_can_be_overridden(folder, words):
    assert main(["ncsids.prm", *words, "--SaveSimLLRsASCII", "y", "-o", "other.txt"]) == 0
    assert len((folder / "other.llr.txt").read_text().split()) == 1 + 9


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["ncsids.prm", "--MonteCarloRep", "9"], "MonteCarloReps"),
        (["ncsids.prm", "--MonteCarloReps", "many"], "many"),
        (["ncsids.prm", "--MonteCarloReps"], "needs a value"),
        (["ncsids.prm", "--CaseFile", "absent.cas"], "absent.cas"),
        (["ncsids.prm", "--ResultsFile", "ncsids.cas"], "ncsids.cas"),
        (["absent.prm"], "absent.prm"),
        ([], "Name a parameter file"),
        (["check", "ncsids.prm", "--PopulationFile", "ncsids.geo"], "ncsids.geo"),
        (["init", "ncsids.prm"], "exists already"),
    ],
)
def test_a_refusal_names_its_cause_and_changes_no_file(folder, capsys, words, said):
    main(["ncsids.prm"])
    before = contents(folder)
    assert main(words) == 1
    assert said in capsys.readouterr().err
    assert contents(folder) == before


@pytest.mark.parametrize(
    ("words", "said"),
    [
        (["ncsids.prm", "--verify-parameters"], "The parameters are valid."),
        (["ncsids.prm", "--print-parameters"], "ncsids.pop"),
        (["--display-parameters"], "--MaxSpatialSizeInPopulationAtRisk"),
        (["check", "ncsids.prm"], "The project can be run."),
    ],
)
def test_inspecting_a_project_writes_nothing(folder, capsys, words, said):
    before = contents(folder)
    assert main(words) == 0
    assert said in capsys.readouterr().out
    assert contents(folder) == before


def test_a_project_can_be_given_as_keys_alone(folder):
    lines = (folder / "ncsids.prm").read_text().splitlines()
    assert main([f"--{line}" for line in lines if "=" in line]) == 0
    recorded = (EXAMPLE / "expected" / "results.col.txt").read_text()
    assert (folder / "results.col.txt").read_text().split() == recorded.split()


def test_a_reader_that_leaves_early_causes_no_traceback():
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    with subprocess.Popen([*PROGRAM, "--display-parameters"], **pipes) as process:
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 141


def test_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out == f"satpy {satpy.__version__}\n"


def test_written_parameters_give_the_same_clusters(folder):
    assert main(["ncsids.prm", "--write-parameters", "complete.prm"]) == 0
    assert main(["complete.prm"]) == 0
    recorded = (EXAMPLE / "expected" / "results.col.txt").read_text()
    assert (folder / "results.col.txt").read_text().split() == recorded.split()


def test_check_counts_the_project_and_its_forecast_grows_with_the_work(folder, capsys):
    def checked(*words):
        assert main(["check", "ncsids.prm", *words]) == 0
        return dict(line.split(maxsplit=1) for line in capsys.readouterr().out.splitlines()[1:])

    usual = checked()
    assert (usual["Locations"], usual["Cases"], usual["Replicates"]) == (
        "100",
        "1,503",
        "up to 999",
    )
    assert "seconds" in usual["Time"]
    assert checked("--MonteCarloReps", "9999999")["Time"] != usual["Time"]


@pytest.mark.parametrize(
    ("installed", "said"), [(1000, "100 locations"), (20_000, "64 replicates")]
)
@pytest.mark.parametrize("command", [[], ["check"]])
def test_what_cannot_fit_in_memory_is_refused(
    folder, capsys, monkeypatch, command, installed, said
):
    monkeypatch.setattr(memory, "installed_bytes", lambda: installed)
    assert main([*command, "ncsids.prm"]) == 1
    assert said in capsys.readouterr().err


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_an_interrupted_run_leaves_earlier_results_whole(folder):
    main(["ncsids.prm"])
    (folder / "ncsids.prm").write_text((folder / "ncsids.prm").read_text() + "Misspelt=1\n")
    before = contents(folder)
    with subprocess.Popen(
        [*PROGRAM, "ncsids.prm", "--MonteCarloReps", "9999999"],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        assert "Misspelt" in process.stderr.readline()  # the last thing said before the scan
        process.send_signal(signal.SIGINT)
        assert process.stderr.read().strip() == "Interrupted. Earlier results are unchanged."
    assert process.returncode == 130
    assert contents(folder) == before

"""`satpy-r`."""

import pytest

from rbridge import cli
from tests.rbridge.programs import SATPY_R, output_of, require, run

_START = ["--no-echo", "--no-restore"]
_SCRIPT = """
print(commandArgs())
interactive()
invisible("unseen")
"seen"
f <- function() warning("late")
f()
message("aside")
readLines("stdin")
.Last <- function() cat("the end\\n")
"""


@pytest.mark.parametrize(
    "ending", ["quit(status = 7)", "g <- function() stop('broken'); g(); 'unreached'", "1 +* 2"]
)
def test_a_script_runs_as_under_rscript(tmp_path, ending):
    require("rpy2")
    script = tmp_path / "my scrïpt.R"
    script.write_text(f"{_SCRIPT}{ending}\n", encoding="utf-8")
    words = ["--vanilla", script, "two words", "é", "--help", ""]
    ours, theirs = (run(each, *words, input="typed\n") for each in (SATPY_R, "Rscript"))
    assert theirs.returncode != 0
    assert (ours.returncode, ours.stderr) == (theirs.returncode, theirs.stderr)
    assert ours.stdout == theirs.stdout


def test_a_script_scans_in_forked_workers_and_still_hears_ctrl_c(towns):
    require("rpy2")
    code = """
        lines <- function(...) length(satscan(commandArgs(TRUE), "towns")$main) > 30
        cat(lines(), parallel::mccollect(parallel::mcparallel(lines()))[[1]], "")
        tryCatch({tools::pskill(Sys.getpid(), tools::SIGINT); for (i in 1:1e8) NULL},
                 interrupt = function(...) cat("interrupted"))"""
    assert output_of(SATPY_R, "-e", code, towns.parent) == "TRUE TRUE interrupted"


def test_text_survives_the_c_locale_and_a_talkative_profile(towns):
    require("rpy2")
    profile, script = towns.with_name("profile.R"), towns.with_name("script.R")
    profile.write_text('cat("hello ")\n')
    code = """
        places <- data.frame(id = c("é", "ü", "c"), x = 1:3, y = 0, cases = c(9, 1, 1), people = 10)
        result <- satpy$scan(places, satpy$Poisson("cases", "people"), replicates = 0,
                             where = satpy$Cartesian("x", "y", id = "id"))
        cat(result$members$id == "é", class(satscan(commandArgs(TRUE), "towns")))"""
    script.write_text(code, encoding="utf-8")
    variables = {"LC_ALL": "C", "R_PROFILE_USER": str(profile)}
    assert output_of(SATPY_R, script, towns.parent, variables=variables) == "hello TRUE satscan"


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        (["a.R"], [*_START, "--file=a.R"]),
        (["-e", "1 + 1", "x"], [*_START, "-e", "1~+~+~+~1", "--args", "x"]),
        (["a.R", "--install"], [*_START, "--file=a.R", "--args", "--install"]),
        (["--vanilla"], None),
        (["-e"], None),
        (["--install", "one", "two"], None),
        ([], None),
    ],
)
def test_r_gets_the_arguments_that_rscript_would_give(words, expected):
    assert cli.r_arguments(words) == expected


@pytest.mark.parametrize("words", [["script.R"], ["--install"]])
def test_without_r_it_says_so(words, tmp_path, monkeypatch, capsys):
    monkeypatch.delenv("R_HOME", raising=False)
    monkeypatch.setenv("PATH", str(tmp_path))
    assert cli.main(words) == 1
    assert "R is not on the PATH" in capsys.readouterr().err


def test_without_rpy2_it_says_what_to_install(monkeypatch, capsys):
    require()
    monkeypatch.setattr(cli, "find_spec", lambda name: None)
    assert cli.main(["script.R"]) == 1
    assert "pip install 'satpy-scan[r]'" in capsys.readouterr().err


def test_it_shows_its_usage(capsys):
    assert cli.main(["--help"]) == 0
    assert cli.main([]) == 1
    shown = capsys.readouterr()
    assert shown.out == shown.err
    assert "--install" in shown.out

"""Unmodified rsatscan, through the `satpy` command and under `satpy-r`."""

import os
from pathlib import Path

import pytest

from tests.rbridge.programs import SATPY, SATPY_R, output_of, require

# The statistic and p-value of the most likely cluster, as SaTScan 10.3.2 gave them.
_FIGURES = {
    "day1": [4.3477834, 0.42372881],
    "day2": [7.3558826, 0.0085124534],
    "mybase": [4.4074352, 0.35211268],
    "NHumberside": [4.8365164, 0.35971223],
    "NYCfever": [3.8454184, 0.24154589],
    "testnm": [10.016706, 0.03],
}
_SAME = """
    library(rsatscan)
    all <- lapply(commandArgs(TRUE), readRDS)
    for (name in names(all[[1]])) {
        parts <- lapply(all, function(results) {
            object <- results[[name]]
            if (is.list(object$shapeclust)) {  # SaTScan draws a circle with more points
                boxes <- round(sapply(sf::st_geometry(object$shapeclust), sf::st_bbox), 5)
                object$shapeclust <- list(sf::st_drop_geometry(object$shapeclust), boxes)
            }
            c(object[-1], list(class(object), capture.output(summary(object))))
        })
        stopifnot(identical(rapply(parts[[1]], class), rapply(parts[[2]], class)))
        differences <- all.equal(parts[[1]], parts[[2]], tolerance = 1e-9)
        if (!isTRUE(differences)) cat(name, differences, sep = "\\n")
    }"""


def vignettes(interpreter, program, saved):
    output_of(interpreter, Path(__file__).with_name("vignettes.R"), program, saved)
    return saved


@pytest.fixture(scope="module")
def by_command(tmp_path_factory):
    require("rsatscan", "sf")
    folder = tmp_path_factory.mktemp("Program Files")
    (folder / "satpy").symlink_to(SATPY)
    return vignettes("Rscript", folder / "satpy", folder / "command.rds")


def test_the_vignettes_give_satscans_figures(by_command):
    code = """results <- readRDS(commandArgs(TRUE))
        for (name in names(results)) with(results[[name]]$col[1, ], writeLines(
            sprintf("%s %.10g %.10g", name, if (exists("LLR")) LLR else TEST_STAT, P_VALUE)))"""
    rows = [line.split() for line in output_of("Rscript", "-e", code, by_command).splitlines()]
    found = {name: [float(statistic), float(p_value)] for name, statistic, p_value in rows}
    assert found == {name: pytest.approx(each, rel=1e-6) for name, each in _FIGURES.items()}


def test_every_slot_is_filled_and_the_summary_is_right(by_command):
    code = """library(rsatscan)
        object <- readRDS(commandArgs(TRUE))$NYCfever
        writeLines(sapply(object, function(slot) class(slot)[1]))
        summary(object)"""
    lines = [each.strip() for each in output_of("Rscript", "-e", code, by_command).splitlines()]
    assert lines[:8] == ["character", *["data.frame"] * 5, "sf", "character"]
    assert lines[8] == "Prospective Space-Time analysis"
    assert "Total number of cases..............: 194" in lines
    assert lines[-2] == "There were 3 clusters identified."


def test_satpy_r_gives_the_same_objects(by_command, tmp_path):
    require("rpy2")
    in_process = vignettes(SATPY_R, "C:/Program Files/SaTScan/SaTScanBatch64", tmp_path / "own.rds")
    assert output_of("Rscript", "-e", _SAME, by_command, in_process) == ""


@pytest.mark.skipif("SATSCAN_BIN" not in os.environ, reason="SATSCAN_BIN does not name SaTScan")
def test_satscan_gives_the_same_objects(by_command, tmp_path):
    theirs = vignettes("Rscript", os.environ["SATSCAN_BIN"], tmp_path / "theirs.rds")
    assert output_of("Rscript", "-e", _SAME, by_command, theirs) == ""

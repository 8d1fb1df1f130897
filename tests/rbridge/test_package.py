"""The R package, in an R of its own."""

import shutil

import pytest

import compat
import satpy
from rbridge import cli
from tests.rbridge.programs import PACKAGE, SATPY, TOWNS, output_of, require, run


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    require()
    library = tmp_path_factory.mktemp("R") / "my library"
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cli, "find_spec", lambda name: None)  # as without rpy2
        assert cli.main(["--install", str(library)]) == 0
    return library


@pytest.fixture
def rscript(library, towns):
    """Runs R code, in which `prm` is the example project, and gives the lines printed."""

    def lines_of(code, **variables):
        script = towns.with_name("script.R")
        script.write_text(f"library(satpy); prm <- commandArgs(TRUE)\n{code}", encoding="utf-8")
        variables = {"R_LIBS": str(library), "SATPY_COMMAND": ""} | variables
        printed = output_of("Rscript", script, towns, variables=variables, cwd=library.parent)
        return [line.strip() for line in printed.splitlines()]

    return lines_of


def test_it_finds_the_command(rscript):
    found = rscript("""
        Sys.setenv(PATH = "/usr/bin:/bin")
        writeLines(satpy_command())
        Sys.setenv(SATPY_COMMAND = "sh")
        writeLines(basename(satpy_command()))
        options(satpy.command = "/no/such/satpy")
        writeLines(tryCatch(satpy_command(), satpy_error = conditionMessage))""")
    assert found[:2] == [str(SATPY), "sh"]
    assert found[2].startswith('Cannot find the satpy command as "/no/such/satpy"')


def test_it_runs_a_project_and_plots_it(rscript, towns):
    printed = rscript("""
        result <- satpy_run(prm, EndDate = as.Date("2024-12-31"), RandomSeed = 12345678,
                            IncludeRelativeRisksCensusAreasDBase = TRUE)
        cat(result$col$LLR[1:2], nrow(result$rr), "\\n")
        summary(result)
        pdf(file.path(dirname(prm), "plots.pdf"), compress = FALSE)
        plot(result, main = "Towns")
        plot(result, "replicates")
        invisible(dev.off())""")
    assert list(map(float, printed[0].split())) == pytest.approx([*TOWNS["LLR"], 36])
    assert printed[1] == "Purely Spatial analysis"
    assert "Number of locations................: 36" in printed
    assert b"/Count 2" in towns.with_name("plots.pdf").read_bytes()


def test_the_outlines_on_the_map_pass_through_the_farthest_members(rscript, towns):
    gaps = rscript("""
        gap <- function(result) {
            members <- satpy:::positions(result$gis[result$gis$CLUSTER == 1, ])
            edge <- t(satpy:::outline(result$col[1, ]))
            min(apply(members, 1, function(at) sqrt(min(colSums((edge - at)^2)))))
        }
        ellipses <- satpy_run(prm, MonteCarloReps = 0, SpatialWindowShapeType = 1,
                              EllipseShapes = c(2, 3), EllipseAngles = c(5, 7),
                              NonCompactnessPenalty = 0)
        stopifnot(ellipses$col$E_ANGLE[1] %% 90 != 0)
        cat(gap(ellipses), gap(satpy_run(prm, MonteCarloReps = 0, CoordinatesType = 1)))""")
    assert all(float(gap) < 0.5 for gap in gaps[0].split())  # towns are about 10 apart


def test_it_selects_a_size(rscript, towns):
    expected = compat.run(towns, write=False).select_size("gini", sizes=[5, 12.5, 20, 50])
    printed = rscript("""
        selection <- satpy_select(prm, "gini", sizes = c(5, 12.5, 20, 50))
        cat(selection$size, selection$choices, selection$table$gini, selection$result$col$LLR[1])
        pdf(NULL)
        plot(selection)
        cat("\\n", is.na(satpy_select(prm, "MCS-P", sizes = 5, alpha = 1e-12)$choices))""")
    assert printed[1].split() == ["TRUE"] * len(expected.choices)
    figures = [expected.size, *expected.choices.values(), *expected.table["gini"]]
    figures.append(expected.clusters["llr"][0])
    assert list(map(float, printed[0].split())) == pytest.approx(figures)


def test_a_failed_run_is_an_error_and_its_warnings_are_warnings(rscript, towns):
    towns.write_text(towns.read_text().replace("ModelType=0", "ModelType=0\nNoSuchKey=1"))
    towns.with_suffix(".cas").write_text("Genève 3\n", encoding="utf-8")
    printed = rscript("""
        attempt <- function(...) tryCatch(satpy_run(...), satpy_error = show)
        show <- function(condition) writeLines(conditionMessage(condition))
        withCallingHandlers(attempt(prm), satpy_warning = show)
        attempt("absent.prm")
        attempt(prm, 99)
        attempt(prm, MonteCarloReps = NA)
        options(satpy.command = "false")
        attempt(prm)""")
    said = run(SATPY, towns).stderr.splitlines()
    assert printed[:-4] == [each.split(": ", 1)[1] for each in said]
    assert "NoSuchKey" in said[0]
    assert "Genève" in said[1]
    expected = ["no parameter file", "Name each", "not NA", "stopped with status 1"]
    assert all(part in line for part, line in zip(expected, printed[-4:], strict=True))


def test_it_passes_r_cmd_check(tmp_path):
    require()
    shutil.copytree(PACKAGE, tmp_path / "satpy")
    variables = {"SATPY_COMMAND": str(SATPY), "_R_CHECK_FORCE_SUGGESTS_": "false"}
    # The check would otherwise ask CRAN about circular dependencies.
    (tmp_path / "src" / "contrib").mkdir(parents=True)
    (tmp_path / "src" / "contrib" / "PACKAGES").touch()
    (tmp_path / "profile.R").write_text(f"options(repos = c(CRAN = '{tmp_path.as_uri()}'))\n")
    variables["R_PROFILE_USER"] = str(tmp_path / "profile.R")
    output_of("R", "CMD", "build", "satpy", cwd=tmp_path)
    archive = f"satpy_{satpy.__version__}.tar.gz"  # so the versions must agree
    log = output_of("R", "CMD", "check", "--no-manual", archive, cwd=tmp_path, variables=variables)
    assert "WARNING" not in log
    assert "Status: OK" in log or "suggested but not available" in log, log

import csv
import os
import re
import sys
from pathlib import Path

import numpy as np
import pytest

import compat
from benchmarks.agreement.__main__ import main
from benchmarks.agreement.documented import RULES, documented_differences
from benchmarks.agreement.draft import Draft
from benchmarks.agreement.projects import random_project
from benchmarks.agreement.trial import Trial, Verdict
from compat.outputs.publication import FileDefect
from compat.parameters import check_settings, read_settings
from compat.parameters.choices import Analysis, Model
from compat.problems import Findings
from satpy.defects import Defect
from tests.compat.comparison.projects import edit, run_quietly

ROOT = Path(__file__).parents[2]
REPORTED = sorted(ROOT.glob("fixtures/agreement/*/reported.csv"))


def plain_trial(folder):
    """A legal Poisson scan, with satpy's own results in SaTScan's place."""
    drafts = map(random_project, range(1000))
    draft = next(
        d
        for d in drafts
        if d.values.keys().isdisjoint(("iterative", "gini", "power"))
        and (d["model"], d["analysis"], len(d.data_sets)) == (Model.POISSON, Analysis.SPATIAL, 1)
    )
    trial = Trial(0, draft, folder)
    draft.write(trial.theirs)
    run_quietly(trial.theirs / "case.prm")
    return trial


def test_a_seed_always_gives_the_same_project():
    one, again, other = map(random_project, (7, 7, 8))
    assert (one.prm_text(), one.files) == (again.prm_text(), again.files)
    assert one.files != other.files


def test_the_projects_cover_every_model_and_analysis_and_most_are_legal(tmp_path):
    drafts, legal = [random_project(seed) for seed in range(150)], 0
    for seed, draft in enumerate(drafts):
        draft.write(tmp_path / str(seed))
        findings = Findings()
        check_settings(read_settings(tmp_path / str(seed) / "case.prm", {}, findings), findings)
        legal += not findings.faults
    assert {each["model"] for each in drafts} == set(Model)
    assert {each["analysis"] for each in drafts} == set(Analysis)
    assert legal > 0.85 * len(drafts)


def test_equal_results_agree(tmp_path):
    assert plain_trial(tmp_path).judge(None) == (Verdict.AGREE, [])


@pytest.mark.parametrize(
    ("name", "pattern", "replacement", "ground"),
    [
        ("out.txt", r"(Total number of cases\.+: )", r"\g<1>1", "Total number of cases"),
        ("out.rr.txt", r" $", "  ", "widths"),
    ],
)
def test_a_changed_figure_or_layout_disagrees(tmp_path, name, pattern, replacement, ground):
    trial = plain_trial(tmp_path)
    edit(trial.theirs / name, pattern, replacement)
    verdict, grounds = trial.judge(None)
    assert verdict is Verdict.DISAGREE and ground in grounds[0]


def test_a_refusal_by_one_program_disagrees(tmp_path):
    assert plain_trial(tmp_path).judge("exit status 1: Error")[0] is Verdict.DISAGREE


def test_a_rule_accounts_only_for_the_differences_that_it_names():
    draft = Draft(np.random.default_rng(1))
    draft.set(model=Model.BERNOULLI, adjust_weekday=True)
    p_value = "report, cluster 1, P-value: theirs 0.1, ours 0.2"
    count = "report, cluster 1, Number of cases: theirs 3, ours 4"
    assert "weekday" in documented_differences(draft, [p_value])[0]
    assert not documented_differences(draft, [p_value, count])


def test_a_rule_for_later_rounds_leaves_the_first_alone():
    draft = Draft(np.random.default_rng(1))
    draft.set(iterative=True, use_neighbors=True)
    first, second = (f"report, cluster {n}, Number of cases: theirs 3, ours 4" for n in (1, 2))
    assert documented_differences(draft, [second])
    assert not documented_differences(draft, [first, second])


def test_the_table_of_differences_has_every_rule_and_defect():
    page = (ROOT / "docs" / "differences.md").read_text(encoding="utf-8")
    assert [rule.name for rule in RULES if rule.name.lower() not in page.lower()] == []
    defects = [each.value for each in (*Defect, *FileDefect)]
    defects += ["`shapeX` gives a shape's y (latitude), and `shapeY` its x (longitude)."]
    defects += ["`TimeStratifiedAdjLength` counts intervals, not units."]
    assert sorted(re.findall(r"\| ([^|]+) \| Repeated \|", page)) == sorted(defects)


def test_a_cached_run_is_not_made_again(tmp_path):
    first, again = (Trial(1, random_project(1), tmp_path / name) for name in "ab")
    failure = first.run_satscan(sys.executable, 60, tmp_path / "cache")
    assert failure.startswith("exit status 1")
    assert again.run_satscan(sys.executable, 0, tmp_path / "cache") == failure
    assert (again.theirs / "log.txt").exists()


@pytest.mark.skipif(os.name == "nt", reason="the stand-in for SaTScan is a script")
def test_a_run_that_never_ends_is_stopped_and_kept(tmp_path, monkeypatch, capsys):
    program = tmp_path / "endless"
    program.write_text(f"#!{sys.executable}\nimport time\ntime.sleep(60)\n")
    program.chmod(0o700)
    monkeypatch.setenv("SATSCAN_BIN", str(program))
    assert main(["16", "--timeout", "0.2", "--keep", str(tmp_path / "kept")]) == 0
    assert "runs to the end" in capsys.readouterr().out
    assert (tmp_path / "kept" / "16" / "satpy" / "out.txt").exists()


@pytest.mark.skipif("SATSCAN_BIN" not in os.environ, reason="SATSCAN_BIN is not set")
def test_a_few_projects_agree_with_satscan():
    assert main(["--count", "8"]) == 0


@pytest.mark.parametrize("path", REPORTED, ids=lambda path: path.parent.name)
def test_figures_that_only_the_report_has_are_satscans(path, tmp_path):
    run_quietly(path.with_name("case.prm"), ResultsFile=tmp_path / "out.txt")
    report = compat.read_results(tmp_path).report
    figures = {f"cluster {each.number}": each.fields for each in report.clusters}
    figures |= {str(block): each for block, each in report.blocks.items()}
    expected = list(csv.reader(path.read_text().splitlines()))
    assert [[where, label, figures[where][label]] for where, label, _ in expected] == expected


def test_no_rule_excuses_undefined_replicates():
    draft = Draft(np.random.default_rng(1))
    draft.set(model=Model.BERNOULLI, adjust_weekday=True)
    replicates = "llr.txt, replicates: theirs 9 with mean 3.8, ours 9 with mean {}"
    assert documented_differences(draft, [replicates.format(2.6)])
    assert not documented_differences(draft, [replicates.format("nan")])

"""One project, run by both programs, and the verdict on it."""

import os
import re
import shutil
import subprocess
import traceback
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from hashlib import sha256
from pathlib import Path

import compat
from benchmarks.agreement.documented import documented_differences
from benchmarks.agreement.draft import PRM, REPORT, Draft
from compat.comparison.compare import compare
from compat.comparison.numbers import same_figures
from compat.comparison.results import Results, is_report, read_results
from satpy.errors import InputError

_LONGEST_COMPLAINT = 300
_FAILURE = "failure.txt"
_TOLERANCE = 1e-8  # dBase tables show more digits than the fit of a quadratic trend settles


class Verdict(StrEnum):
    AGREE = "agree"
    DOCUMENTED = "differ as documented"
    ONE_RUNS = "run in only one program, as documented"
    DISAGREE = "disagree"
    ILLEGAL = "both refuse"


@dataclass(frozen=True)
class Trial:
    seed: int
    draft: Draft
    folder: Path

    @property
    def theirs(self) -> Path:
        return self.folder / "satscan"

    @property
    def ours(self) -> Path:
        return self.folder / "satpy"

    def run_satscan(self, program: str, seconds: float, cache: Path | None) -> str | None:
        """What went wrong, if anything. A run that the cache holds is not made again."""
        if cache is None:
            return self._run_satscan(program, seconds)
        project = repr((program, self.draft.prm_text(), self.draft.files))
        kept = cache / sha256(project.encode()).hexdigest()[:20]
        if (kept / _FAILURE).exists():
            shutil.copytree(kept, self.theirs)
        else:
            failure = self._run_satscan(program, seconds)
            shutil.copytree(self.theirs, kept, dirs_exist_ok=True)
            (kept / _FAILURE).write_text(failure or "")
        return (kept / _FAILURE).read_text() or None

    def _run_satscan(self, program: str, seconds: float) -> str | None:
        self.draft.write(self.theirs)
        # Its temporary files have the same names in every run.
        (temporary := self.theirs / "tmp").mkdir()
        try:
            done = subprocess.run(
                [program, PRM],
                cwd=self.theirs,
                env=os.environ | {"TMPDIR": str(temporary)},
                stdin=subprocess.DEVNULL,
                capture_output=True,
                timeout=seconds,
                check=False,
            )
        except subprocess.TimeoutExpired:
            return f"no end after {seconds:g} s"
        said = (done.stdout + done.stderr).decode(errors="replace")
        (self.theirs / "log.txt").write_text(said)
        report = self.theirs / REPORT
        if not done.returncode and report.exists() and b"PARAMETER SETTINGS" in report.read_bytes():
            return None
        complaint = re.search(r"(?s)(Error|Invalid|Problem|Job cancelled).*", said)
        words = " ".join(complaint[0].split()) if complaint else ""
        return f"exit status {done.returncode}: {words[:_LONGEST_COMPLAINT]}"

    def _run_satpy(self) -> str | None:
        self.draft.write(self.ours)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", compat.ProjectWarning)
            try:
                compat.run(self.ours / PRM)
            except InputError as error:
                return str(error).replace(f"{self.ours}/", "")
        return None

    def judge(self, their_failure: str | None) -> tuple[Verdict, list[str]]:
        """Run satpy, once SaTScan has run. Return the verdict and its grounds."""
        try:
            our_refusal = self._run_satpy()
            if their_failure and our_refusal:
                return Verdict.ILLEGAL, [our_refusal]
            if their_failure:
                grounds = [f"SaTScan failed: {their_failure}"]
            elif our_refusal:
                found = len(read_results(self.theirs / REPORT).listed)
                grounds = [f"satpy refused, where SaTScan found {found} clusters: {our_refusal}"]
            else:
                grounds = list(self._differences())
        except Exception:  # a crash is a finding, and the other trials go on
            return Verdict.DISAGREE, traceback.format_exc().splitlines()[-5:]
        if not grounds:
            return Verdict.AGREE, []
        rules = documented_differences(self.draft, grounds)
        if not rules:
            return Verdict.DISAGREE, grounds
        return Verdict.ONE_RUNS if their_failure or our_refusal else Verdict.DOCUMENTED, rules

    def _differences(self) -> Iterator[str]:
        theirs, ours = (read_results(each / REPORT) for each in (self.theirs, self.ours))
        found = compare(theirs, ours, tolerance=_TOLERANCE, strict=True).differences
        yield from map(str, found)
        if not found:
            yield from self._layout_differences(theirs, ours)

    def _layout_differences(self, theirs: Results, ours: Results) -> Iterator[str]:
        """Scripts also depend on the order of rows and labels, and on the digits shown."""
        if not _look_alike(_outline(theirs), _outline(ours)):
            yield "report: the order of members or labels, or the digits shown"
        for path in sorted(self.theirs.glob("out*.*.txt")):
            other = self.ours / path.name
            if not is_report(path) and not _look_alike(path.read_text(), other.read_text()):
                yield f"{path.name}: the order of rows, the widths or the digits shown"


def _look_alike(theirs: str, ours: str) -> bool:
    """The same figures in the same places. Rounding errors can change the sign of a zero."""
    one, other = (each.replace(" -0 ", " 0  ") for each in (theirs, ours))
    masks = {re.sub(r"\d", "#", each) for each in (one, other)}
    return len(masks) == 1 and same_figures(one, other, _TOLERANCE)


def _outline(results: Results) -> str:
    return repr([(each.members, each.fields) for each in results.listed])

"""The command. Each seed is one project; it ends with status 1 if any disagrees."""

import argparse
import os
import re
import shutil
import sys
from collections import Counter, deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.agreement.projects import random_project
from benchmarks.agreement.trial import Trial, Verdict

_MOST_SEEDS_TRIED = 100_000
_GROUNDS_SHOWN = 4


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        "python -m benchmarks.agreement",
        description="Run satpy and the SaTScan that SATSCAN_BIN names on random small projects.",
    )
    add = parser.add_argument
    add("seeds", nargs="*", type=int, help="run just these")
    add("--count", type=int, default=300, help="how many projects (default: 300)")
    add("--first", type=int, default=1, help="the first seed (default: 1)")
    add("--only", metavar="REGEX", default="", help="take only parameter files that match")
    add("--skip", metavar="REGEX", help="pass over parameter files that match")
    add("--keep", type=Path, metavar="FOLDER", help="keep the seeds named, or those that disagree")
    add("--cache", type=Path, metavar="FOLDER", help="keep SaTScan's results for later runs")
    add("--jobs", type=int, default=6, help="runs of SaTScan at a time: it mostly idles")
    add("--timeout", type=float, default=60, help="seconds for each run of SaTScan")
    return parser


def _trials(options: argparse.Namespace, scratch: Path) -> Iterator[Trial]:
    for seed in options.seeds or range(options.first, options.first + _MOST_SEEDS_TRIED):
        draft = random_project(seed)
        text = draft.prm_text()
        if re.search(options.only, text) and not (options.skip and re.search(options.skip, text)):
            yield Trial(seed, draft, scratch / str(seed))


def _after_satscan(
    trials: Iterable[Trial], program: str, options: argparse.Namespace
) -> Iterator[tuple[Trial, str | None]]:
    """Each trial in turn, with SaTScan working a few ahead."""
    started: deque[tuple[Trial, Future[str | None]]] = deque()
    with ThreadPoolExecutor(options.jobs) as pool:
        for trial in trials:
            run = pool.submit(trial.run_satscan, program, options.timeout, options.cache)
            started.append((trial, run))
            if len(started) > options.jobs:
                first, failure = started.popleft()
                yield first, failure.result()
        yield from ((trial, failure.result()) for trial, failure in started)


def main(words: list[str] | None = None) -> int:
    parser = _parser()
    options = parser.parse_args(words)
    program = shutil.which(os.environ.get("SATSCAN_BIN", ""))
    if program is None:
        parser.error("set SATSCAN_BIN to SaTScan's command-line program")
    verdicts, rules = Counter[Verdict](), Counter[str]()
    with TemporaryDirectory(prefix="agreement-") as scratch:
        trials = islice(_trials(options, Path(scratch)), len(options.seeds) or options.count)
        for trial, failure in _after_satscan(trials, str(Path(program).absolute()), options):
            verdict, grounds = trial.judge(failure)
            verdicts[verdict] += 1
            if verdict in (Verdict.DOCUMENTED, Verdict.ONE_RUNS):
                rules.update(grounds)
            if verdict is Verdict.DISAGREE or options.seeds:
                _show(trial, verdict, grounds, options.keep)
            shutil.rmtree(trial.folder)
    for rule, count in rules.most_common():
        print(f"{count:4} as documented: {rule}")
    print("; ".join(f"{verdicts[each]} {each}" for each in Verdict))
    return int(verdicts[Verdict.DISAGREE] > 0)


def _show(trial: Trial, verdict: Verdict, grounds: list[str], keep: Path | None) -> None:
    settings, sets = trial.draft.settings, len(trial.draft.data_sets)
    kind = f"{settings.analysis.name} {settings.model.name}".lower() + f", {sets} sets" * (sets > 1)
    more = [f"and {len(grounds) - _GROUNDS_SHOWN} more"] * (len(grounds) > _GROUNDS_SHOWN)
    lines = [f"seed {trial.seed} ({kind}): {verdict}", *grounds[:_GROUNDS_SHOWN], *more]
    print(*lines, sep="\n    ", flush=True)
    if keep:
        shutil.copytree(trial.folder, keep / str(trial.seed), dirs_exist_ok=True)


if __name__ == "__main__":
    sys.exit(main())

"""What `compare` and `verify` share: their options, their output and their exit status."""

import json
from argparse import Namespace
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from typing import Any

from compat.cli.arguments import Parser
from compat.cli.terminal import complain, say
from compat.comparison.numbers import TOLERANCE
from compat.comparison.verdict import Comparison
from satpy.errors import InputError

Checks = Mapping[str, Callable[[], Comparison]]
"""The comparisons to make, by name."""

EXIT_STATUS = "exit status: 0 the same, 1 different, 2 unreadable"
_STATUSES = ("same", "different", "unreadable")
_JSON_VERSION = 1


def add_options(parser: Parser) -> None:
    parser.add_argument(
        "--tolerance",
        type=float,
        default=TOLERANCE,
        metavar="X",
        help=f"the relative difference allowed between decimal numbers (default: {TOLERANCE:g})",
    )
    parser.add_argument(
        "--strict",
        action="store_true",
        help="count Monte Carlo noise and known changes between versions as differences",
    )
    parser.add_argument("--all", action="store_true", help="show every difference")
    parser.add_argument("--json", action="store_true", help="print JSON")


def conclude(
    plan: Callable[[Sequence[str]], tuple[Namespace, Checks]], words: Sequence[str]
) -> int:
    """Make the comparisons that `plan` finds in a command line, and return the exit status."""
    try:
        options, checks = plan(words)
    except InputError as error:
        complain(error)
        return _STATUSES.index("unreadable")
    records = []
    for name, check in checks.items():
        outcome = _attempt(check)
        records.append(_record(name, outcome))
        if not options.json:
            _show(name, outcome, options, is_alone=len(checks) == 1)
    counts = Counter(each["status"] for each in records)
    worst = max(counts, key=_STATUSES.index)
    if options.json:
        summary = {"version": _JSON_VERSION, "status": worst, "comparisons": records}
        say(json.dumps(summary, indent=2))
    elif len(records) > 1:
        say(f"\nOf {len(records)}: " + ", ".join(f"{counts[each]} {each}" for each in _STATUSES))
    return _STATUSES.index(worst)


def _attempt(check: Callable[[], Comparison]) -> Comparison | InputError:
    try:
        return check()
    except InputError as error:
        return error


def _record(name: str, outcome: Comparison | InputError) -> dict[str, Any]:
    if isinstance(outcome, InputError):
        return {"name": name, "status": "unreadable", "error": str(outcome)}
    return {"name": name, "status": "same" if outcome.is_same else "different"} | outcome.to_dict()


def _show(
    name: str, outcome: Comparison | InputError, options: Namespace, *, is_alone: bool
) -> None:
    if isinstance(outcome, InputError):
        say(f"{name}: UNREADABLE")
        complain(outcome)
        return
    say(f"{name}: {outcome.headline}")
    if options.all or is_alone or not outcome.is_same:
        lines = outcome.lines(None) if options.all else outcome.lines()
    else:
        lines = (f"Note: {note}" for note in outcome.notes)
    for line in lines:
        say(f"  {line}")

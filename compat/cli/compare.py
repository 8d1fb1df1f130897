"""`satpy compare`: two sets of result files, field by field."""

from argparse import Namespace
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from compat.cli.arguments import Parser
from compat.cli.verdicts import EXIT_STATUS, Checks, add_options, conclude
from compat.comparison.compare import compare
from compat.comparison.results import reports_in


def main(words: Sequence[str]) -> int:
    return conclude(_plan, words)


def _plan(words: Sequence[str]) -> tuple[Namespace, Checks]:
    parser = Parser(
        "satpy compare THEIRS OURS [options]",
        "Compare two reports and the tables beside them, or the reports in two folders.",
        EXIT_STATUS,
    )
    parser.add_argument("theirs", type=Path, metavar="THEIRS", help="the results to match")
    parser.add_argument("ours", type=Path, metavar="OURS", help="the results to check")
    add_options(parser)
    options = parser.parse_args(words)
    return options, {
        str(theirs): partial(
            compare, theirs, ours, tolerance=options.tolerance, strict=options.strict
        )
        for theirs, ours in _pairs(options.theirs, options.ours)
    }


def _pairs(theirs: Path, ours: Path) -> list[tuple[Path, Path]]:
    """In folders, reports go together by their paths; a lone report may have any name."""
    reports = reports_in(theirs) if theirs.is_dir() and ours.is_dir() else []
    pairs = [(each, ours / each.relative_to(theirs)) for each in reports]
    if len(pairs) == 1 and not pairs[0][1].exists():
        return [(reports[0], ours)]
    return pairs or [(theirs, ours)]

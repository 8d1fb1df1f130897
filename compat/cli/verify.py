"""`satpy verify`: rerun projects, and compare with the results that they have."""

from argparse import Namespace
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from compat.cli.arguments import Parser
from compat.cli.verdicts import EXIT_STATUS, Checks, add_options, conclude
from compat.comparison.verify import projects_in, verify


def main(words: Sequence[str]) -> int:
    return conclude(_plan, words)


def _plan(words: Sequence[str]) -> tuple[Namespace, Checks]:
    parser = Parser(
        "satpy verify FILE.prm|FOLDER [--Key value ...] [options]",
        "Rerun a project, or all those under a folder, in a scratch folder, and compare with\n"
        "the results that SaTScan left. No file of the project is changed.",
        EXIT_STATUS,
    )
    parser.add_argument(
        "--results",
        type=Path,
        metavar="PATH",
        help="SaTScan's report or its folder, if ResultsFile does not lead there",
    )
    add_options(parser)
    options, overrides = parser.parse_project(words)
    check = partial(
        verify,
        results=options.results,
        tolerance=options.tolerance,
        strict=options.strict,
        **overrides,
    )
    return options, {str(prm): partial(check, prm) for prm in projects_in(options.prm)}

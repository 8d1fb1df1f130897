"""`satpy init`: a parameter file to start from."""

from collections.abc import Sequence
from pathlib import Path

from compat.cli.arguments import Parser
from compat.cli.terminal import say
from compat.outputs.saving import save
from compat.parameters import starter_text
from compat.problems import Problem, ProjectError


def main(words: Sequence[str]) -> int:
    parser = Parser("satpy init [FILE.prm]", "Write a starter parameter file, with explanations.")
    parser.add_argument(
        "prm", nargs="?", type=Path, default=Path("project.prm"), metavar="FILE.prm"
    )
    path = parser.parse_args(words).prm
    if path.exists():
        raise ProjectError(Problem("This file exists already. Give another name.", path))
    save({path.absolute(): starter_text().encode()})
    say(f"Wrote {path}. Name your data files in it, then run: satpy check {path}")
    return 0

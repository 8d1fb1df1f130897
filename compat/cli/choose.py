"""`satpy choose`: the best reported size among runs that SaTScan has made."""

import re
from collections.abc import Sequence
from pathlib import Path

from compat.cli.arguments import Parser
from compat.cli.terminal import say
from compat.outputs.saving import save
from compat.runs import choose_size
from satpy.errors import InputError
from satpy.selection.criteria import CRITERIA


def _parser() -> Parser:
    parser = Parser(
        "satpy choose RUN... [options]",
        "Choose among runs of one analysis that differ in the largest reported size.\n"
        "`satpy select` does the same from one run of its own.",
    )
    add = parser.add_argument
    add("runs", nargs="+", metavar="RUN", help="a report, a .prm, a folder of them, or SIZE=RUN")
    add("--criterion", default="scic1", choices=CRITERIA, help="the default is scic1")
    add("--alpha", type=float, default=0.05, help="the significance level (default: 0.05)")
    add("--project", type=Path, metavar="FILE.prm", help="the data, for gini, mcs_p and mchs_p")
    add("--results", type=Path, metavar="PATH", help="where each .prm's results are, as for verify")
    add("--table", type=Path, metavar="FILE.csv", help="write the table of criteria here")
    return parser


def main(words: Sequence[str]) -> int:
    options = _parser().parse_args(words)
    choice = choose_size(
        _with_sizes(options.runs),
        options.criterion,
        project=options.project,
        results=options.results,
        alpha=options.alpha,
    )
    if options.table:
        inputs = [each.path for each in choice.runs.values()]
        save({options.table.absolute(): choice.table.to_csv(index=False).encode()}, inputs)
    say(repr(choice))
    return 0


def _with_sizes(words: Sequence[str]) -> Sequence[str] | dict[float, str]:
    matches = [re.fullmatch(r"(\d+(?:\.\d+)?)%?=(.+)", word) for word in words]
    if not any(matches):
        return words
    by_size = {float(each[1]): each[2] for each in matches if each}
    if len(by_size) < len(words):
        raise InputError("With SIZE=RUN, give every run a size of its own.")
    return by_size

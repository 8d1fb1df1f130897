"""Everything SaTScan-shaped: parameters, input files, output files and the command line."""

from compat.api import run, write
from compat.comparison.compare import compare
from compat.comparison.results import read_results
from compat.comparison.verify import verify
from compat.problems import ProjectError, ProjectWarning
from compat.runs import choose_size

__all__ = [
    "ProjectError",
    "ProjectWarning",
    "choose_size",
    "compare",
    "read_results",
    "run",
    "verify",
    "write",
]

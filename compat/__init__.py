"""Everything SaTScan-shaped: parameters, input files, output files and the command line."""

from compat.api import run, write
from compat.comparison.compare import compare
from compat.comparison.results import read_results
from compat.comparison.verify import verify
from compat.problems import ProjectError, ProjectWarning

__all__ = ["ProjectError", "ProjectWarning", "compare", "read_results", "run", "verify", "write"]

"""Everything SaTScan-shaped: parameters, input files, output files and the command line."""

from compat.api import run, write
from compat.problems import ProjectError, ProjectWarning

__all__ = ["ProjectError", "ProjectWarning", "run", "write"]

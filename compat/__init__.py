"""Everything SaTScan-shaped: parameters, input files, output files and the command line."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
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

_HOMES = {
    "ProjectError": "problems",
    "ProjectWarning": "problems",
    "choose_size": "runs",
    "compare": "comparison.compare",
    "read_results": "comparison.results",
    "run": "api",
    "verify": "comparison.verify",
    "write": "api",
}


def __getattr__(name: str) -> Any:
    """Import a name at its first use, so that a command loads only what it needs."""
    if name not in _HOMES:
        raise AttributeError(f"module 'compat' has no attribute {name!r}")
    return getattr(import_module(f"compat.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)

"""Assertions for pytest, or any other test runner. A failure lists the differences."""

from os import PathLike
from pathlib import Path
from typing import Any

from compat.comparison.compare import compare
from compat.comparison.verify import projects_in, verify

__all__ = ["assert_same_results", "assert_verified"]


def assert_same_results(
    theirs: str | PathLike[str], ours: str | PathLike[str], **options: Any
) -> None:
    """Fail unless `compat.compare`, with these options, finds the two the same."""
    __tracebackhide__ = True
    comparison = compare(theirs, ours, **options)
    if not comparison.is_same:
        raise AssertionError(f"{theirs} and {ours}: {comparison}")


def assert_verified(path: str | PathLike[str], **options: Any) -> None:
    """Fail unless `compat.verify` finds the same results for a project, or all under a folder."""
    __tracebackhide__ = True
    comparisons = {prm: verify(prm, **options) for prm in projects_in(Path(path))}
    failures = [f"{prm}: {each}" for prm, each in comparisons.items() if not each.is_same]
    if failures:
        raise AssertionError("\n".join(failures))

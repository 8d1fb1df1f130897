"""Keeping compiled kernels on disk."""

import hashlib
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from numba.core.caching import FunctionCache


class _Cache(FunctionCache):
    """Numba notices edits to a kernel's own file only. This also notices those to its imports."""

    def _index_key(self, signature: Any, codegen: Any) -> Any:
        return super()._index_key(signature, codegen), _digest(self._py_func.__module__)

    def load_overload(self, signature: Any, context: Any) -> Any:
        """Numba would first import its whole compiler, which only a missing kernel needs."""
        with self._guard_against_spurious_io_errors():
            return self._load_overload(signature, context)


@cache
def _digest(module: str) -> str:
    """Of the source of a module, and of all in this package that it uses, however indirectly."""
    found: set[str] = set()
    pending: set[Any] = {module}
    while pending:
        name = pending.pop()
        found.add(name)
        homes = (getattr(each, "__module__", None) for each in vars(sys.modules[name]).values())
        pending |= {home for home in homes if str(home).startswith("satpy.")} - found
    sources = (Path(str(sys.modules[name].__file__)).read_bytes() for name in sorted(found))
    return hashlib.sha256(b"".join(sources)).hexdigest()


def keep_on_disk(compiled: Any, function: Callable[..., Any]) -> None:
    with suppress(RuntimeError):  # no folder can be written to: compile in every run
        compiled._cache = _Cache(function)

"""Keeping compiled kernels on disk."""

import hashlib
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from pickle import UnpicklingError
from typing import Any

from numba.core.caching import FunctionCache, IndexDataCacheFile


class _FileForEachKey(IndexDataCacheFile):
    """Numba numbers its files through an index. Processes that compile at the same time, as on a
    cluster, can take the same number, and later runs would then load the wrong code."""

    def _name_for(self, key: Any) -> str:
        digest = hashlib.sha256(repr((self._version, key)).encode()).digest()
        return str(self._data_name(int.from_bytes(digest[:8])))

    def save(self, key: Any, data: Any) -> None:
        with suppress(OSError):  # a full disk costs only the next run's time
            self._save_data(self._name_for(key), (key, data))

    def load(self, key: Any) -> Any:
        try:
            saved_key, data = self._load_data(self._name_for(key))
        except (OSError, EOFError, UnpicklingError):
            return None
        return data if saved_key == key else None


class _Cache(FunctionCache):
    """Numba notices edits to a kernel's own file only. This also notices those to its imports."""

    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file = _FileForEachKey(self._cache_path, self._impl.filename_base, None)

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

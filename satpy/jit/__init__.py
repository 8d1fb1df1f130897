"""The decorators that compile functions."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any, TypeVar, cast

from numba import njit, types
from numba.core import event
from numba.core.ccallback import CFunc
from numba.core.typing.templates import infer_global

from satpy.jit.caching import keep_on_disk
from satpy.jit.pipelines import HelperCompiler, KernelCompiler

Function = TypeVar("Function", bound=Callable[..., Any])

# Kernels allocate nothing, so they can do without reference counting, which costs more than
# most of their inner steps. Division by zero gives infinity, as in NumPy.
_OPTIONS = {"_nrt": False, "error_model": "numpy"}

_SUMS = types.CPointer(types.float64)
_SCORE = (_SUMS, _SUMS, _SUMS, types.int64), types.float64


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It runs without the interpreter lock."""
    options = {"nogil": True, "no_cfunc_wrapper": True, **_OPTIONS}
    compiled = njit(pipeline_class=KernelCompiler, **options)(function)
    keep_on_disk(compiled, function)
    return cast(Function, compiled)


def _for_kernels(function: Any, **options: Any) -> Any:
    """Let kernels call a function. Called from Python, it stays plain Python."""
    options |= {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, **_OPTIONS}
    function.compiled = njit(pipeline_class=HelperCompiler, **options)(function)
    infer_global(function, types.Dispatcher(function.compiled))
    return function


def helper(function: Function) -> Function:
    """A function that kernels call in line."""
    return cast(Function, _for_kernels(function, forceinline=True))


def subroutine(function: Function) -> Function:
    """Like `helper`, for code that is too long to repeat at each call."""
    return cast(Function, _for_kernels(function))


def section(function: Function) -> Function:
    """A part of one kernel, which is pasted into it. Long arguments would compile slowly."""
    return cast(Function, njit(inline="always", **_OPTIONS)(function))


@cache
def _compiled_score(score: Callable[..., float]) -> CFunc:
    compiled = CFunc(score, _SCORE, locals={}, options=dict(_OPTIONS))
    keep_on_disk(compiled, score)
    compiled.compile()
    return compiled


def score_pointer(score: Callable[..., float]) -> Any:
    """A model's score function as a C pointer, so that one compiled kernel serves all models."""
    return _compiled_score(score).ctypes


class _Announcer(event.Listener):
    def __init__(self, announce: Callable[[], None]) -> None:
        self.announce = cache(announce)

    def on_start(self, _: event.Event) -> None:
        self.announce()

    def on_end(self, _: event.Event) -> None:
        pass


@contextmanager
def announcing_compilation(announce: Callable[[], None]) -> Iterator[None]:
    """Call `announce` once if a kernel is not in the cache."""
    with event.install_listener("numba:compile", _Announcer(announce)):
        yield

"""Ctrl-C goes to whichever of R and Python is at work."""

import ctypes
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

# The signal module knows only the handlers that Python set; these two also see R's.
_get_handler = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int)(("PyOS_getsig", ctypes.pythonapi))
_set_handler = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.c_int, ctypes.c_void_p)(
    ("PyOS_setsig", ctypes.pythonapi)
)


@contextmanager
def handled_by_python() -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    native = _get_handler(signal.SIGINT)
    previous = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        yield
    finally:
        if previous is not None:
            signal.signal(signal.SIGINT, previous)
        _set_handler(signal.SIGINT, native)

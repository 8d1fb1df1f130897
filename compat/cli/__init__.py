"""The `satpy` command."""

import gc
import os
import sys
from collections.abc import Sequence
from importlib import import_module

COMMANDS = {
    "select": "choose the reported cluster size (Gini, SCIC), and write the results at that size",
    "choose": "choose that size among runs that SaTScan has made at several reported sizes",
    "check": "read and check a project without scanning; estimate its time and memory",
    "init": "write a starter parameter file",
    "compare": "compare two sets of result files",
    "verify": "rerun projects, and compare with the results that SaTScan left beside them",
    "study": "simulate how well clusters would be found in a project's region",
}
"""Each is a module here with `main(words) -> int`, imported only when it is asked for."""
_INTERRUPTED, _PIPE_CLOSED = 130, 141  # as a shell reports these signals
_OBJECTS_PER_COLLECTION = 500_000  # more than the imports make


def program() -> int:
    """`main` as a process of its own, which it may therefore tune for a quick start and end."""
    # No large matrices are multiplied, and idle BLAS threads would spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    try:
        status = main(sys.argv[1:])
    except BrokenPipeError:  # as after `satpy ... | head`; Python would flush again at exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return _PIPE_CLOSED
    if status == _INTERRUPTED:
        os._exit(status)  # Python would wait for any thread that is still compiling or drawing
    gc.freeze()
    return status


def main(words: Sequence[str]) -> int:
    command, *rest = words if words and words[0] in COMMANDS else ("run", *words)
    try:
        from compat.cli.terminal import reporting_refusals

        with reporting_refusals():
            return int(import_module(f"compat.cli.{command}").main(rest))
        return 1
    except KeyboardInterrupt:
        print("\nInterrupted. Earlier results are unchanged.", file=sys.stderr, flush=True)
        return _INTERRUPTED

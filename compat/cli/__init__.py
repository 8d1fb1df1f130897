"""The `satpy` command."""

import sys
from collections.abc import Sequence
from importlib import import_module

from compat.cli.terminal import complain
from satpy.errors import InputError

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
_INTERRUPTED = 130


def main(words: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if words is None else words)
    command = words.pop(0) if words and words[0] in COMMANDS else "run"
    try:
        return int(import_module(f"compat.cli.{command}").main(words))
    except InputError as error:
        complain(error)
    except MemoryError:
        complain(InputError("Memory ran out. `satpy check FILE.prm` estimates what is needed."))
    except KeyboardInterrupt:
        print("\nInterrupted. Earlier results are unchanged.", file=sys.stderr)
        return _INTERRUPTED
    return 1

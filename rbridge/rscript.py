"""Rscript inside this Python process. `satpy-r` runs this module, with R's arguments.

R's own loop reads the script, so printing, warnings, errors, quit() and the exit status are
Rscript's. rpy2's way of starting R would make it interactive and take over its console, so R is
started here, and rpy2 is then told that it is running.
"""

import os
import sys
from collections.abc import Sequence
from pathlib import Path

_PACKAGES = "--default-packages="


def main(arguments: Sequence[str]) -> None:
    """Does not return: R ends the process."""
    try:
        from rpy2 import rinterface
        from rpy2.rinterface_lib import embedded, openrlib
    except (ImportError, OSError, ValueError, AttributeError) as error:
        sys.exit(
            f"Error: rpy2 cannot load this R: {error}\nR must be a shared library, and rpy2 built "
            "for it: pip install --force-reinstall --no-cache-dir 'rpy2>=3.5.17,<3.6'"
        )
    from rbridge import interrupts, session

    program = Path(os.environ["R_HOME"], "bin", "exec", "R")
    words = [str(program), *_without_default_packages(arguments)]
    pointers = [openrlib.ffi.new("char[]", os.fsencode(word)) for word in words]
    os.environ["MPLBACKEND"] = "agg"  # plots go to R's device
    openrlib.rlib.Rf_initialize_R(len(pointers), pointers)
    openrlib.rlib.setup_Rmainloop()
    with interrupts.handled_by_python():
        embedded._setinitialized()
        rinterface._rinterface._register_external_symbols()
        rinterface._post_initr_setup()
        session.serve()
    openrlib.rlib.run_Rmainloop()


def _without_default_packages(arguments: Sequence[str]) -> list[str]:
    """That option is Rscript's own, and reaches R through the environment."""
    end = arguments.index("--args") if "--args" in arguments else len(arguments)
    kept = []
    for word in arguments[:end]:
        if word.startswith(_PACKAGES):
            os.environ["R_DEFAULT_PACKAGES"] = word.removeprefix(_PACKAGES)
        else:
            kept.append(word)
    return [*kept, *arguments[end:]]


if __name__ == "__main__":
    main(sys.argv[1:])

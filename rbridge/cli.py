"""The `satpy-r` command."""

import os
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Sequence
from importlib.util import find_spec
from pathlib import Path

_USAGE = """\
usage: satpy-r [options] SCRIPT.R [arguments]
       satpy-r [options] -e EXPRESSION [arguments]
       satpy-r --install [LIBRARY]

Run an R script as Rscript does, with satscan() and satpy$scan() served by satpy in the same
process. The options, such as --vanilla, are Rscript's.

--install puts the R package satpy, for RStudio, into an R library. It does not need rpy2."""
_HERE = Path(__file__).parent


class UnavailableError(Exception):
    """Something that the command needs is not on this machine."""


def main(words: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if words is None else words)
    try:
        match words:
            case ["-h" | "--help", *_]:
                print(_USAGE)
            case ["--version", *_]:
                from satpy import __version__

                print(f"satpy-r {__version__}")
            case ["--install", *library] if len(library) < 2:
                return _install(library)
            case _ if arguments := r_arguments(words):
                _run(arguments)
            case _:
                print(_USAGE, file=sys.stderr)
                return 1
    except UnavailableError as error:
        print(f"Error: {error}", file=sys.stderr)
        return 1
    return 0


def r_arguments(words: Sequence[str]) -> list[str] | None:
    """What Rscript would give R for these words, or None if they name nothing to run."""
    options, rest = ["--no-echo", "--no-restore"], list(words)
    while rest and rest[0].startswith("-"):
        options.append(rest.pop(0))
        if options[-1] == "-e":
            if not rest:
                return None
            options.append(_escaped(rest.pop(0)))
    if "--install" in options or not (rest or "-e" in options):
        return None
    if "-e" not in options:
        options.append(f"--file={_escaped(rest.pop(0))}")
    return [*options, "--args", *rest] if rest else options


def _escaped(text: str) -> str:
    """As R's launcher hands text to R."""
    return text.replace(" ", "~+~").replace("\n", "~n~")


def _r_program(name: str) -> str:
    home = os.environ.get("R_HOME")
    found = shutil.which(name, path=Path(home, "bin") if home else None)
    if found is None:
        place = f"under R_HOME, {home}" if home else "on the PATH"
        raise UnavailableError(f"R is not {place}. Install R, or set R_HOME to its folder.")
    return found


def _run(arguments: Sequence[str]) -> None:
    """Become a Python that has R's environment: the path of R's libraries cannot be set later."""
    if os.name == "nt":
        raise UnavailableError(
            "satpy-r runs scripts on Linux and macOS only. On Windows, give satscan() the satpy "
            "command, or use the R package, which satpy-r --install installs."
        )
    r = _r_program("R")
    if find_spec("rpy2") is None:
        raise UnavailableError(
            "satpy-r needs rpy2 to run a script. Install it with: pip install 'satpy-scan[r]'"
        )
    os.execv(r, [r, "CMD", sys.executable, "-P", "-m", "rbridge.rscript", *arguments])


def _install(library: Sequence[str]) -> int:
    """The package is told where this environment's command is: RStudio's PATH seldom has it."""
    folders = [str(Path(sys.argv[0]).parent), sysconfig.get_path("scripts"), *os.get_exec_path()]
    command = shutil.which("satpy", path=os.pathsep.join(folders))
    if command is None:
        raise UnavailableError("The satpy command is not installed beside satpy-r or on the PATH.")
    arguments = [_HERE / "install.R", _HERE / "satpy", Path(command).absolute(), *library]
    return subprocess.run([_r_program("Rscript"), *map(str, arguments)], check=False).returncode

"""What the commands show: progress, warnings, refusals and short tables."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from compat.problems import Findings, ProjectError
from satpy.engine.runner import Progress
from satpy.errors import InputError
from satpy.jit import announcing_compilation


def say(text: str, *, to_errors: bool = False) -> None:
    """Print, whatever the terminal's encoding, and with no control characters from users' text."""
    stream = sys.stderr if to_errors else sys.stdout
    shown = "".join(each if each.isprintable() or each in "\n\t" else "?" for each in text)
    encoding = stream.encoding or "utf-8"
    print(shown.encode(encoding, "backslashreplace").decode(encoding), file=stream, flush=True)


def complain(error: InputError) -> None:
    for problem in error.problems if isinstance(error, ProjectError) else [error]:
        say(f"Error: {problem}", to_errors=True)


@contextmanager
def reporting_refusals() -> Iterator[None]:
    """Show what is wrong in place of a traceback, and go on after the block."""
    try:
        yield
    except InputError as error:
        complain(error)
    except MemoryError:
        complain(InputError("Memory ran out. `satpy check FILE.prm` estimates what is needed."))


def warn(warnings: Iterable[object]) -> None:
    for each in warnings:
        say(f"Warning: {each}", to_errors=True)


@contextmanager
def gathering() -> Iterator[Findings]:
    """Findings whose warnings are shown even if the project is refused: they may be the cause."""
    findings = Findings()
    try:
        yield findings
    except InputError:
        warn(findings.warnings)
        raise


@contextmanager
def progress_bar(title: str) -> Iterator[Progress | None]:
    """A bar on a terminal, and nothing in a pipe or a file."""

    def announce() -> None:
        say("Compiling the kernels for this machine; later runs skip this.", to_errors=True)

    with announcing_compilation(announce):
        if not sys.stderr.isatty():
            yield None
            return
        from rich.console import Console
        from rich.progress import Progress as Bars

        with Bars(console=Console(stderr=True), transient=True) as bars:
            task = bars.add_task(title, total=1.0)
            yield lambda share: bars.update(task, completed=share)

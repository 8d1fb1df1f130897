"""Putting result files on disk: all of them, or none."""

import os
import signal
import threading
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from compat.problems import Problem, ProjectError


def check_destinations(paths: Iterable[Path], inputs: Collection[Path]) -> None:
    """Refuse an output that would replace an input or a folder, or that cannot be written."""
    for path in paths:
        if path.exists() and any(each.exists() and path.samefile(each) for each in inputs):
            complaint = "is an input of this project, and a result would replace it."
        elif path.is_dir():
            complaint = "is a folder, so no result can be written under its name."
        elif not os.access(path.parent, os.W_OK):
            complaint = "cannot be written: its folder is missing or read-only."
        else:
            continue
        raise ProjectError(Problem(f"This {complaint} Choose another name for the results.", path))


def save(files: Mapping[Path, bytes], inputs: Collection[Path] = ()) -> None:
    """Write under temporary names, and rename only when every file is complete."""
    check_destinations(files, inputs)
    drafts = {path: path.with_name(f".{path.name}.{os.getpid()}.part") for path in files}
    try:
        for path, draft in drafts.items():
            with draft.open("wb") as stream:
                stream.write(files[path])
                stream.flush()
                os.fsync(stream.fileno())
        with _interrupts_ignored():
            for path, draft in drafts.items():
                draft.replace(path)
    except OSError as error:
        remedy = "Close any program that has it open, and check the space on the disk."
        raise ProjectError(
            Problem(f"Cannot write this file: {error.strerror}. {remedy}", path)
        ) from None
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)


@contextmanager
def _interrupts_ignored() -> Iterator[None]:
    """Ctrl-C halfway through the renaming would leave old and new results mixed."""
    if threading.current_thread() is not threading.main_thread() or not signal.getsignal(
        signal.SIGINT
    ):
        yield
        return
    previous = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, previous)

"""Putting result files on disk: all of them, or none."""

import os
import shutil
import signal
import threading
import uuid
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager
from functools import partial
from pathlib import Path

from compat.problems import Problem, ProjectError


def check_destinations(paths: Iterable[Path], inputs: Collection[Path]) -> None:
    """Refuse an output that would replace an input or a folder, or that cannot be written."""
    for path in paths:
        with _reported(path):
            is_input = path.exists() and any(e.exists() and path.samefile(e) for e in inputs)
        if is_input:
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
    drafts = {path: path.with_name(f".satpy-{uuid.uuid4().hex}.part") for path in files}
    try:
        for path, draft in drafts.items():
            with _reported(path), draft.open("wb") as stream:
                stream.write(files[path])
                stream.flush()
                os.fsync(stream.fileno())
        with _interrupts_ignored():
            _put_in_place(drafts)
    finally:
        for draft in drafts.values():
            draft.unlink(missing_ok=True)
            _spare(draft).unlink(missing_ok=True)


def _spare(draft: Path) -> Path:
    return draft.with_suffix(".old")


def _put_in_place(drafts: Mapping[Path, Path]) -> None:
    """Windows refuses to replace a file that is open, and then the earlier ones are put back."""
    with ExitStack() as undo:
        for path, draft in drafts.items():
            with _reported(path):
                if is_replaced := path.exists():
                    _duplicate(path, _spare(draft))
                draft.replace(path)
            undo.callback(partial(_spare(draft).replace, path) if is_replaced else path.unlink)
        undo.pop_all()


def _duplicate(path: Path, spare: Path) -> None:
    try:
        spare.hardlink_to(path)
    except OSError:  # not every file system has links
        shutil.copyfile(path, spare)


@contextmanager
def _reported(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        remedy = "Close any program that has it open, and check its name and the space on the disk."
        raise ProjectError(
            Problem(f"Cannot write this file: {error.strerror}. {remedy}", path)
        ) from None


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

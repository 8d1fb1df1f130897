"""A folder of a study's finished parts, from which the study can go on.

It holds study.json, with the number of the format and the settings, and a NumPy file of records
for each part. A file gets its name only when it is whole.
"""

import hashlib
import io
import json
import os
from collections.abc import Mapping
from dataclasses import fields, is_dataclass
from numbers import Real
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from satpy.arrays import Array, Integers
from satpy.errors import InputError
from satpy.version import __version__

FORMAT = 1
"""Rises when the records, the division into parts or the random numbers change."""
_LONGEST_SHOWN = 60


class SavedParts:
    def __init__(self, folder: Path, settings: Mapping[str, Any]) -> None:
        """Refuses a folder that belongs to another study, and leaves it as it is."""
        self._folder, self._index = folder, folder / "study.json"
        # NumPy does not promise the same random numbers from one version to the next.
        versions = {"satpy": __version__, "numpy": np.__version__}
        own = versions | {name: _shortened(_described(each)) for name, each in settings.items()}
        if self._index.exists():
            self._check(own)
        elif any(folder.glob("part-*.npy")):
            raise self._refusal("has parts, but no study.json to say of which study")
        else:
            contents = json.dumps({"format": FORMAT, "settings": own}, indent=1)
            self._write(self._index, contents.encode())

    def _check(self, own: Mapping[str, str]) -> None:
        try:
            index = json.loads(self._index.read_bytes())
            if index["format"] != FORMAT:
                raise self._refusal(f"is in format {index['format']}, and satpy reads {FORMAT}")
            earlier = dict(index["settings"])
        except InputError:
            raise
        except (OSError, ValueError, LookupError, TypeError):
            raise self._refusal("has a study.json that cannot be read") from None
        changes = [
            _change(name, str(earlier.get(name)), str(own.get(name)))
            for name in {**own, **earlier}
            if earlier.get(name) != own.get(name)
        ]
        if changes:
            raise self._refusal(f"holds a study with other settings ({'; '.join(changes)})")

    def _refusal(self, complaint: str) -> InputError:
        return InputError(
            f"{self._folder} {complaint}. Nothing was changed. Resume that study as it was "
            "begun, or use another folder, or delete this one to start afresh."
        )

    def _path(self, part: int) -> Path:
        return self._folder / f"part-{part:05}.npy"

    def load(self, part: int, numbers: Integers, record: np.dtype) -> Array | None:
        """None if the part is missing or damaged, and so must be run."""
        try:
            with self._path(part).open("rb") as stream:
                records = np.lib.format.read_array(stream, allow_pickle=False)
        except (OSError, ValueError):
            return None
        is_whole = records.dtype == record and np.array_equal(records["number"], numbers)
        return records if is_whole else None

    def save(self, part: int, records: Array) -> None:
        contents = io.BytesIO()
        np.save(contents, records, allow_pickle=False)
        self._write(self._path(part), contents.getvalue())

    def _write(self, path: Path, contents: bytes) -> None:
        draft = path.with_name(f".{path.name}.{os.getpid()}.part")
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            with draft.open("wb") as stream:
                stream.write(contents)
                stream.flush()
                os.fsync(stream.fileno())
            draft.replace(path)
        except OSError as error:
            raise InputError(
                f"Cannot save the study in {self._folder}: {error.strerror}. The parts that are "
                "saved are whole; mend that, and run the study again."
            ) from None


def _described(value: Any) -> str:
    """Text that is the same whenever the value is, in any process."""
    if is_dataclass(value):
        own = {each.name: getattr(value, each.name) for each in fields(value)}
        return type(value).__name__ + _described(own)
    if isinstance(value, pd.DataFrame | pd.Series):
        return _digest(value.to_csv())
    if isinstance(value, Mapping):
        pairs = (f"{key}={_described(each)}" for key, each in value.items() if each is not None)
        return f"({', '.join(pairs)})"
    if isinstance(value, np.ndarray | pd.Index | list | tuple | range):
        return f"[{', '.join(map(_described, value))}]"
    if isinstance(value, Real) and not isinstance(value, bool):
        return repr(float(value)).removesuffix(".0")
    return str(value)


def _digest(text: str) -> str:
    return "sha256:" + hashlib.sha256(text.encode(errors="backslashreplace")).hexdigest()


def _shortened(text: str) -> str:
    return text if len(text) <= _LONGEST_SHOWN else _digest(text)


def _change(name: str, before: str, now: str) -> str:
    is_readable = max(len(before), len(now)) <= _LONGEST_SHOWN
    return f"{name} was {before} and is now {now}" if is_readable else f"{name} changed"

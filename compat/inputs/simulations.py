"""Files of simulated data.

A line holds a count for each location or, where there is time, one location's counts from each
interval to the end. Categories follow one another, and so do replicates.
"""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from compat.inputs.reader import Reader
from compat.parameters.source import Source
from compat.problems import Problem, ProjectError
from compat.sources.limits import read_bytes
from compat.sources.text import decode, shown
from satpy.arrays import Integers

_MOST_DIGITS = 10


@dataclass(frozen=True, eq=False)
class Simulations:
    file: Path
    rows: Integers
    lines: list[int]
    """The line of each row."""

    def __call__(self, shape: tuple[int, ...]) -> Integers:
        """As `satpy.scan` takes them, given the shape of one replicate."""
        _, locations, intervals = shape
        width, what = (intervals, "time intervals") if intervals > 1 else (locations, "locations")
        if self.rows.shape[1] != width:
            self._refuse(0, f"this has {self.rows.shape[1]} counts, but there are {width} {what}")
        if self.rows.size % math.prod(shape):
            self._refuse(
                -1, f"the file ends within a replicate of {math.prod(shape) // width} lines"
            )
        counts = -np.diff(self.rows.reshape(-1, *shape), append=0)
        if (rising := (counts.reshape(self.rows.shape) < 0).any(axis=1)).any():
            self._refuse(
                int(rising.argmax()), "each count includes all later ones, so none may rise"
            )
        return counts

    def _refuse(self, row: int, complaint: str) -> None:
        message = f"{complaint}. Check that the file was made for this project."
        raise ProjectError(Problem(message, self.file, self.lines[row]))


def read_simulations(reader: Reader, source: Source) -> Simulations:
    file, rows, lines = source.path, [], []
    for line, text in enumerate(decode(read_bytes(file), file=file).text.split("\n"), 1):
        if not (words := text.split()):
            continue
        digits = "".join(words)
        if not (digits.isascii() and digits.isdigit()) or max(map(len, words)) > _MOST_DIGITS:
            message = f"{shown(text)} must hold only whole numbers of cases. Correct it."
            raise ProjectError(Problem(message, file, line))
        rows.append(np.array(words, np.int64))
        lines.append(line)
        if len(words) != len(rows[0]):
            message = f"this has {len(words)} counts, but line {lines[0]} has {len(rows[0])}."
            raise ProjectError(Problem(f"{message} Give all lines as many.", file, line))
    if not rows:
        raise ProjectError(Problem("the file holds no simulated data.", file))
    return Simulations(file, np.array(rows), lines)

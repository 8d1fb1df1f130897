"""Rows of cells, kept as offsets into a file's bytes so that no cell costs a Python object."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from compat.sources.limits import MAX_CELL_BYTES

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

_WORD = 8
_LONG_NUMBER = 6
_FEW = 4096  # a hash table that starts small stays in the cache
_LOW_BYTES = np.array([2 ** (8 * size) - 1 for size in range(_WORD + 1)], dtype=np.uint64)


@dataclass(frozen=True)
class Column:
    """Cells as codes into their distinct texts, which are converted once each."""

    codes: Ints
    texts: list[str]

    @classmethod
    def of(cls, cells: Sequence[str]) -> Self:
        codes, texts = pd.factorize(np.array(cells, dtype=object))
        return cls(codes, texts.tolist())

    @classmethod
    def constant(cls, text: str, rows: int) -> Self:
        return cls(np.zeros(rows, dtype=np.int64), [text])

    def __getitem__(self, row: int) -> str:
        return self.texts[self.codes[row]]

    def per_row(self, flags: Sequence[bool] | Mask) -> Mask:
        """Spread one flag for each distinct text over the rows."""
        flags = np.asarray(flags, dtype=np.bool_)
        return flags[self.codes] if flags.any() else np.zeros(len(self.codes), dtype=np.bool_)

    def is_empty(self) -> Mask:
        return self.codes == (self.texts.index("") if "" in self.texts else -1)

    def renamed(self, texts: Sequence[str]) -> "Column":
        """The column with a new text for each old one; several may become the same."""
        merged = Column.of(texts)
        return Column(merged.codes[self.codes], merged.texts)

    def categorical(self) -> pd.Categorical:
        categories = sorted(self.texts)
        rank = {text: code for code, text in enumerate(categories)}
        codes = np.array([rank[text] for text in self.texts], dtype=np.int64)
        return pd.Categorical.from_codes(codes[self.codes], pd.Index(categories, dtype=object))


@dataclass(frozen=True, kw_only=True)
class Table:
    """Rows that hold something, without the empty cells at their ends."""

    data: bytes
    encoding: str
    starts: Ints
    ends: Ints
    first: Ints
    """Each row's first cell, as an index into `starts` and `ends`."""
    widths: Ints
    lines: Ints
    """Each row's line, or its row or record number in a file that is not text."""
    separator: str = ""
    """A space stands for any run of blanks; a file that is not text has none."""
    quote: str = ""

    @classmethod
    def of_rows(cls, rows: Sequence[Sequence[str]], *, encoding: str = "utf-8") -> "Table":
        cells = [cell.strip().encode(encoding, "replace") for row in rows for cell in row]
        sizes = np.array([len(cell) for cell in cells], dtype=np.int64)
        widths = np.array([len(row) for row in rows], dtype=np.int64)
        return cls(
            data=b"".join(cells),
            encoding=encoding,
            starts=sizes.cumsum() - sizes,
            ends=sizes.cumsum(),
            first=widths.cumsum() - widths,
            widths=widths,
            lines=np.arange(1, len(rows) + 1),
        ).without_empty_ends()

    def __len__(self) -> int:
        return len(self.lines)

    def take(self, rows: slice | Mask) -> "Table":
        return replace(
            self, first=self.first[rows], widths=self.widths[rows], lines=self.lines[rows]
        )

    def without_first_columns(self, count: int) -> "Table":
        rest = replace(self, first=self.first + count, widths=self.widths - count)
        return rest.take(rest.widths > 0)

    def without_empty_ends(self) -> "Table":
        table = self
        filled = self.ends > self.starts
        if not filled.all():
            # Entry i is one past the last filled cell before cell i.
            reach = np.maximum.accumulate(np.append(0, filled * np.arange(1, len(filled) + 1)))
            table = replace(self, widths=reach[self.first + self.widths] - self.first)
        return table if (table.widths > 0).all() else table.take(table.widths > 0)

    def row(self, row: int) -> list[str]:
        cells = slice(self.first[row], self.first[row] + self.widths[row])
        return self._texts(self.starts[cells], self.ends[cells])

    def column(self, index: int) -> Column:
        starts, sizes = self._cells(min(index, len(self.starts)))
        codes = _number_cells(self._words, starts, sizes)
        example = np.empty(codes.max(initial=-1) + 1, dtype=np.int64)
        example[codes] = np.arange(len(codes))
        column = Column(codes, self._texts(starts[example], starts[example] + sizes[example]))
        has_quotes = self.quote and self.quote in "".join(column.texts)
        return column.renamed(column.texts) if has_quotes else column  # a""b and a"b are one

    def measurements(self, index: int) -> Floats | None:
        """A column of long, plainly spelt numbers, or None if it is not one.

        Such cells seldom repeat, so converting each is quicker than finding the distinct ones.
        """
        starts, sizes = self._cells(min(index, len(self.starts)))
        if not len(self) or sizes.mean() < _LONG_NUMBER or sizes.max() > 4 * _WORD:
            return None
        words = [
            self._words[offset:][starts] & _LOW_BYTES.take(sizes - offset, mode="clip")
            for offset in range(0, sizes.max(), _WORD)
        ]
        cells = np.stack(words, axis=1, dtype="<u8")
        if cells.tobytes().translate(None, b"\x000123456789eE+-."):
            return None
        try:
            with np.errstate(over="ignore"):
                return cells.view(f"S{_WORD * len(words)}").ravel().astype(np.float64)
        except ValueError:
            return None

    def _cells(self, index: int) -> tuple[Ints, Ints]:
        """Where each cell of a column starts, and its size."""
        if self._stride and index < self.widths.min():
            cells = slice(self.first[0] + index, self.first[-1] + index + 1, self._stride)
            starts = np.ascontiguousarray(self.starts[cells])
            return starts, self.ends[cells] - starts
        starts = self.starts.take(self.first + index, mode="clip")
        sizes = self.ends.take(self.first + index, mode="clip") - starts
        return starts, sizes * (self.widths > index)

    @cached_property
    def _stride(self) -> int:
        """The number of cells from each row to the next if that is constant, or else 0."""
        steps = np.diff(self.first)
        return int(steps[0]) if len(steps) and (steps == steps[0]).all() else 0

    @cached_property
    def _words(self) -> NDArray[np.uint64]:
        """The eight bytes that start at each offset, as one integer."""
        # Short cells are read past their end.
        padded = self.data + bytes(MAX_CELL_BYTES + 2 * _WORD)
        return np.ndarray(len(padded) - _WORD, "<u8", buffer=padded, strides=1)

    def _texts(self, starts: Ints, ends: Ints) -> list[str]:
        data, encoding = self.data, self.encoding
        spans = zip(starts.tolist(), ends.tolist(), strict=True)
        texts = [data[start:end].decode(encoding, "replace") for start, end in spans]
        if self.quote:
            return [text.replace(2 * self.quote, self.quote) for text in texts]
        return texts


def trim(characters: NDArray[np.uint8], starts: Ints, ends: Ints) -> None:
    """Move the ends of cells inwards past blanks, in place."""
    space = ord(" ")
    edges = np.minimum(characters.take(starts, mode="clip"), characters.take(ends - 1, mode="clip"))
    padded = np.flatnonzero((edges <= space) & (ends > starts))
    if len(padded):
        ink = np.concatenate([[-1], np.flatnonzero(characters > space), [len(characters)]])
        left = np.minimum(ink[np.searchsorted(ink, starts[padded])], ends[padded])
        ends[padded] = np.maximum(ink[np.searchsorted(ink, ends[padded]) - 1] + 1, left)
        starts[padded] = left


def _number_cells(words: NDArray[np.uint64], starts: Ints, sizes: Ints) -> Ints:
    """Give equal cells equal codes from 0, by hashing their bytes as integers.

    The first eight bytes give a code, and each further four are packed beside the code so far.
    """

    longest = sizes.max(initial=0)
    shortest = sizes.min(initial=longest)

    def read(offset: int, count: int, rows: slice | Ints) -> NDArray[np.uint64]:
        found = words[offset:][starts[rows]]
        remaining = (longest if shortest == longest else sizes[rows]) - offset
        found &= _LOW_BYTES[: count + 1].take(remaining, mode="clip")
        return found

    def refine(offset: int, rows: slice | Ints) -> Ints:
        keys = read(offset, 4, rows)
        keys |= codes[rows].view(np.uint64) << 32
        return _factorize(keys)

    codes, offset = _factorize(read(0, _WORD, slice(None))), _WORD
    while 4 * np.count_nonzero(sizes > offset) > len(sizes):
        codes, offset = refine(offset, slice(None)), offset + 4
    # A few long cells must not cost a pass over all rows for each four bytes.
    longer, unused = np.flatnonzero(sizes > offset), len(codes)
    while len(longer):
        codes[longer] = refine(offset, longer) + unused
        offset, unused = offset + 4, unused + len(longer)
        longer = longer[sizes[longer] > offset]
    return _factorize(codes) if unused > len(codes) else codes


def _factorize(keys: NDArray[np.integer]) -> Ints:
    return pd.factorize(keys, size_hint=_FEW)[0]

"""Rows of cells, kept as offsets into a file's bytes so that no cell costs a Python object."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]

_WORD = 8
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
        return np.asarray(flags, dtype=np.bool_)[self.codes]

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
        present = self.widths > index
        cells = np.where(present, self.first + index, 0)
        starts = self.starts[cells]
        sizes = (self.ends[cells] - starts) * present
        codes = _number_cells(self.data, starts, sizes)
        example = np.empty(codes.max(initial=-1) + 1, dtype=np.int64)
        example[codes] = np.arange(len(codes))
        column = Column(codes, self._texts(starts[example], starts[example] + sizes[example]))
        return column.renamed(column.texts) if self._has_doubled_quotes() else column

    def _texts(self, starts: Ints, ends: Ints) -> list[str]:
        data, encoding = self.data, self.encoding
        spans = zip(starts.tolist(), ends.tolist(), strict=True)
        texts = [data[start:end].decode(encoding, "replace") for start, end in spans]
        if self.quote:
            return [text.replace(2 * self.quote, self.quote) for text in texts]
        return texts

    def _has_doubled_quotes(self) -> bool:
        return bool(self.quote) and 2 * self.quote.encode() in self.data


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


def _number_cells(data: bytes, starts: Ints, sizes: Ints) -> Ints:
    """Give equal cells equal codes from 0, comparing eight bytes at a time as one integer."""
    words = np.ndarray(len(data) + 1, dtype="<u8", buffer=data + bytes(_WORD), strides=1)

    def codes_at(offset: int, rows: slice | Ints) -> Ints:
        kept = _LOW_BYTES[np.minimum(sizes[rows] - offset, _WORD)]
        return pd.factorize(words[starts[rows] + offset] & kept)[0]

    codes = codes_at(0, slice(None))
    longer = np.flatnonzero(sizes > _WORD)
    if not len(longer):
        return codes
    offset, unused = _WORD, len(codes)
    while len(longer):
        pairs = codes[longer] * len(longer) + codes_at(offset, longer)
        codes[longer] = pd.factorize(pairs)[0] + unused
        offset, unused = offset + _WORD, unused + len(longer)
        longer = longer[sizes[longer] > offset]
    return pd.factorize(codes)[0]

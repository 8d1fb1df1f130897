"""Text files cut into cells, with whole-array operations.

A CSV library would not do here: rows may differ in length, a run of blanks is one separator,
and every row must know its line.
"""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from compat.problems import Problem, ProjectError
from compat.sources.limits import MAX_LINE_BYTES, require_at_most
from compat.sources.table import Ints, Mask, Table, trim
from compat.sources.text import Decoded

BLANKS = " "
SEPARATORS = ";,|"

_NEWLINE = ord("\n")
_HARD_SPACES = "\xa0\u2007\u202f\u3000\u200b"


@dataclass(frozen=True, kw_only=True)
class DelimitedText:
    """A file's text, ready to be cut at one separator or another."""

    data: bytes
    encoding: str
    newlines: Ints
    quoted: Mask | None
    """Whether each byte lies between quotation marks; None if there are none."""
    quote: str
    skipped: int

    def has_empty_tab_stop(self) -> bool:
        """Whether any tab starts a line or follows another."""
        characters = np.frombuffer(self.data, dtype=np.uint8)
        return bool(((characters[1:] == ord("\t")) & (characters[:-1] <= _NEWLINE)).any())

    def split(self, separator: str, *, max_lines: int | None = None) -> Table:
        newlines = self.newlines[:max_lines]
        characters = np.frombuffer(self.data, dtype=np.uint8, count=newlines[-1] + 1)
        quoted = None if self.quoted is None else self.quoted[: len(characters)]
        lines = np.arange(1, len(newlines) + 1) + self.skipped
        if separator == BLANKS:
            starts, ends = _cut_at_blanks(characters, newlines, quoted)
        else:
            starts, ends = _cut_at(separator, characters, quoted)
            if quoted is not None:  # a quoted cell may run over several lines
                ends_row = ~quoted[newlines]
                lines = lines[np.append(True, ends_row[:-1])][: ends_row.sum()]
                newlines = newlines[ends_row]
        bounds = np.append(0, _cells_so_far(characters, ends, newlines))
        if separator != BLANKS:
            trim(characters, starts, ends)
        if quoted is not None:
            _unquote(characters, starts, ends, ord(self.quote))
        return Table(
            data=self.data,
            encoding=self.encoding,
            starts=starts,
            ends=ends,
            first=bounds[:-1],
            widths=np.diff(bounds),
            lines=lines,
            separator=separator,
            quote="" if quoted is None else self.quote,
        ).without_empty_ends()


def prepare(
    decoded: Decoded, file: Path, *, quote: str, separator: str, skip: int
) -> DelimitedText:
    """Find the lines and the quoted stretches, after the first `skip` lines."""
    if len(quote) > 1 or not (quote + separator).isascii():
        message = "the delimiter must be ASCII, and the grouper a single ASCII character."
        raise ProjectError(Problem(message, file))
    skip = min(max(skip, 0), len(decoded.text))
    text = _soften_padding(decoded)
    text = (text if text.endswith("\n") else text + "\n").split("\n", skip)[-1] or "\n"
    data = text.encode(decoded.encoding)
    characters = np.frombuffer(data, dtype=np.uint8)
    newlines = np.flatnonzero(characters == _NEWLINE)
    lengths = np.diff(newlines, prepend=-1)
    longest = int(lengths.argmax())
    require_at_most(lengths[longest], MAX_LINE_BYTES, "bytes in a line", file, skip + longest + 1)
    quoted = None
    if quote and quote in text:
        marks, stray = _pair_quotes(characters, quote, separator)
        if stray is not None:
            line = skip + data.count(b"\n", 0, stray) + 1
            raise ProjectError(Problem(unpaired(quote), file, line))
        quoted = _between(marks, len(data))
    return DelimitedText(
        data=data,
        encoding=decoded.encoding,
        newlines=newlines,
        quoted=quoted,
        quote=quote,
        skipped=skip,
    )


def unpaired(quote: str) -> str:
    return f"a quotation mark ({quote}) has no partner. Close it or remove it."


def has_hard_spaces(decoded: Decoded) -> bool:
    return any(space in decoded.text for space in _HARD_SPACES)


def without_hard_spaces(decoded: Decoded) -> Decoded:
    """For text pasted from a web page, where no-break spaces may part the cells."""
    return replace(decoded, text=re.sub(f"[{_HARD_SPACES}]", " ", decoded.text))


def _soften_padding(decoded: Decoded) -> str:
    """Turn no-break spaces at the edge of a cell into spaces. Those inside a cell belong to it."""
    if not has_hard_spaces(decoded):
        return decoded.text
    # In a legacy code page, this byte after another high one may be part of a letter.
    not_in_letter = "" if decoded.encoding == "utf-8" else "(?![\x80-\x9f\xa1-\xff])"
    inside = f'[^\\s"{SEPARATORS}]'
    run = f"[{_HARD_SPACES}]++"
    leading = f"(?<!{inside}){run}{not_in_letter}"
    trailing = f"(?<={not_in_letter}[^{_HARD_SPACES}]){run}(?!{inside})"
    return re.sub(f"{leading}|{trailing}", " ", decoded.text)


def _pair_quotes(
    characters: NDArray[np.uint8], quote: str, separator: str
) -> tuple[Ints, int | None]:
    """The marks that open and close cells, and the first one without a partner, if any."""
    is_edge = np.zeros(256, dtype=np.bool_)
    is_edge[list(f" \t\n{SEPARATORS}{separator}{quote}".encode())] = True
    marks = np.flatnonzero(characters == ord(quote))
    # The text ends in a newline, which also stands before its first byte.
    can_open, can_close = (is_edge.take(characters.take(marks + side)) for side in (-1, 1))
    at_edge = can_open | can_close  # any other is part of a word, as in O'Brien
    if not at_edge.all():
        marks, can_open, can_close = marks[at_edge], can_open[at_edge], can_close[at_edge]
    paired = can_open[0::2] & np.append(can_close[1::2], np.zeros(len(marks) % 2, dtype=np.bool_))
    return marks, None if paired.all() else int(marks[2 * paired.argmin()])


def _between(marks: Ints, size: int) -> Mask:
    """Whether an odd number of marks lie at or before each byte, worked out 64 bytes at a time."""
    is_mark = np.zeros(-(-size // 64) * 64, dtype=np.bool_)
    is_mark[marks] = True
    odd = np.packbits(is_mark, bitorder="little").view("<u8")
    for shift in (1, 2, 4, 8, 16, 32):
        odd ^= odd << shift
    starts_inside = np.bitwise_xor.accumulate(odd[:-1] >> 63) == 1
    np.invert(odd[1:], out=odd[1:], where=starts_inside)
    return np.unpackbits(odd.view(np.uint8), count=size, bitorder="little").view(np.bool_)


def _cells_so_far(characters: NDArray[np.uint8], ends: Ints, newlines: Ints) -> Ints:
    """How many cells there are up to the end of each line."""
    last_cells = np.flatnonzero(characters.take(ends) == _NEWLINE)
    if len(last_cells) == len(newlines):
        return last_cells + 1
    return np.searchsorted(ends, newlines, side="right")  # some line is empty, or ends in a blank


def _cut_at_blanks(
    characters: NDArray[np.uint8], newlines: Ints, quoted: Mask | None
) -> tuple[Ints, Ints]:
    ink = np.zeros(len(characters) + 1, dtype=np.bool_)  # as if a blank came first
    np.greater(characters, ord(" "), out=ink[1:])
    if quoted is not None:
        ink[1:] |= quoted
        ink[newlines + 1] = False
    edges = np.flatnonzero(ink[1:] != ink[:-1])
    return edges[0::2], edges[1::2]


def _cut_at(
    separators: str, characters: NDArray[np.uint8], quoted: Mask | None
) -> tuple[Ints, Ints]:
    cuts = characters == _NEWLINE
    for separator in separators:
        cuts |= characters == ord(separator)
    if quoted is not None:
        cuts &= ~quoted
    ends = np.flatnonzero(cuts)
    starts = np.zeros_like(ends)
    np.add(ends[:-1], 1, out=starts[1:])
    return starts, ends


def _unquote(characters: NDArray[np.uint8], starts: Ints, ends: Ints, quote: int) -> None:
    wrapped = (characters[starts] == quote) & (characters[ends - 1] == quote) & (ends - starts > 1)
    starts += wrapped
    ends -= wrapped
    trim(characters, starts, ends)

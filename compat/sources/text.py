"""Bytes to text, whichever program and system saved them."""

import codecs
import io
from dataclasses import dataclass
from pathlib import Path

from compat.problems import Problem, ProjectError

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_END_OF_FILE = "\x1a"  # Ctrl-Z, which DOS tools append
_MAX_SHOWN = 60


@dataclass(frozen=True)
class Decoded:
    """A file's text, with every line ending in a line feed."""

    text: str
    encoding: str
    """The 8-bit encoding in which to write this text back: UTF-8 for any Unicode file."""


def decode(data: bytes, *, file: Path | None = None) -> Decoded:
    """Decode a text file, or raise ProjectError (naming `file`) if it is not one."""
    text, encoding = _decode_characters(data, file)
    if "\r" in text:
        text = _unify_line_ends(text)
    if _END_OF_FILE in text:
        text = text.rstrip(_END_OF_FILE + "\n") + "\n"
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        message = "this is not a text file (it holds a zero byte). Save it as CSV or plain text."
        raise ProjectError(Problem(message, file, line))
    # Joining files leaves byte-order marks in the middle.
    return Decoded(text.replace("\ufeff", ""), encoding)


def decode_8_bit(data: bytes) -> Decoded:
    """Decode UTF-8, or failing that a legacy code page.

    Code pages cannot be told apart from a few names, and two files must never be guessed
    differently. So each is read as Latin-1, which keeps the order of the bytes (the order of
    IDs decides the replicates) and gives the same bytes back when written.
    """
    try:
        return Decoded(data.decode("utf-8"), "utf-8")
    except UnicodeDecodeError:
        return Decoded(data.decode("latin-1"), "latin-1")


def shown(text: str) -> str:
    """A value for a message: in quotes, short, and with invisible characters spelt out."""
    return repr(text if len(text) <= _MAX_SHOWN else text[:_MAX_SHOWN] + "...")


def _unify_line_ends(text: str) -> str:
    decoder = io.IncrementalNewlineDecoder(None, translate=True)
    unified = decoder.decode(text, final=True)
    if decoder.newlines == "\r\n":
        return unified
    # A file that was converted to Windows line ends twice has two returns on each line.
    return decoder.decode(text.replace("\r\r\n", "\n"), final=True)


def _decode_characters(data: bytes, file: Path | None) -> tuple[str, str]:
    encoding = _unicode_encoding(data)
    if encoding is None:
        decoded = decode_8_bit(data)
        return decoded.text, decoded.encoding
    try:
        return data.decode(encoding), "utf-8"
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding).count("\n") + 1
        message = f"the file starts as {encoding.upper()} but is damaged here. Save it again."
        raise ProjectError(Problem(message, file, line)) from None


def _unicode_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # Without a mark, UTF-16 shows in the zero half of each digit, space and Latin letter.
    head = data[:4096]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) * 4 > len(head) and min(even, odd) * 8 < max(even, odd):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None

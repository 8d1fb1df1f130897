"""The IDs that one file defines and the others refer to."""

import re
import unicodedata
from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

import numpy as np
import pandas as pd

from compat.sources.limits import MAX_LOCATIONS, require_at_most
from compat.sources.numbers import read_number
from compat.sources.rows import Rows
from compat.sources.table import Column, Ints
from compat.sources.text import shown

_CODE_PAGES = (
    *("utf-8", "cp1252", "cp1250", "cp1251", "cp1253", "cp1254"),
    *("gbk", "cp932", "cp949", "big5", "mac-roman", "cp850"),
)


def as_number(text: str) -> object:
    value = read_number(text)
    return text if np.isnan(value) else value


def _letters(text: str) -> str:
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", text)).casefold()


_LIKENESSES: tuple[tuple[Callable[[str], object], str], ...] = (
    (lambda text: text.lstrip("0"), "leading zeros were lost; keep IDs as text when saving"),
    (str.casefold, "the letter case differs"),
    (as_number, "it was saved as a number; keep IDs as text when saving"),
    (_letters, "spaces, accents or punctuation differ"),
)


def near_miss(text: str, known: Iterable[str]) -> str:
    """A sentence on the known text that was probably meant, or nothing."""
    for key, cause in _LIKENESSES:
        wanted = key(text)
        for candidate in known:
            if key(candidate) == wanted:
                return f" It has {shown(candidate)}: {cause}."
    return ""


class Identifiers:
    """A set of IDs, numbered in the order of their code points."""

    def __init__(self, names: Iterable[str], file: Path, encoding: str) -> None:
        self.names = sorted(set(names) - {""})
        require_at_most(len(self.names), MAX_LOCATIONS, "locations", file)
        self.file = file
        self.encoding = encoding
        self._numbers = {name: number for number, name in enumerate(self.names)}
        self._dtype = pd.CategoricalDtype(pd.Index(self.names, dtype=object))

    def __contains__(self, name: object) -> bool:
        return name in self._numbers

    def numbers(self, column: Column) -> Ints:
        """Each row's number, or -1 for an unknown ID."""
        numbers = [self._numbers.get(text, -1) for text in column.texts]
        return np.array(numbers, dtype=np.int64)[column.codes]

    def categorical(self, numbers: Ints) -> pd.Categorical:
        return pd.Categorical.from_codes(numbers, dtype=self._dtype)

    def explain(self, unknown: str) -> str:
        return (
            f"the ID {shown(unknown)} is not in {self.file.name}.{near_miss(unknown, self.names)}"
        )

    def respell(self, rows: Rows, column: Column) -> Column:
        """Match IDs that differ only because the two files were saved in different encodings."""
        foreign = [text for text in column.texts if not text.isascii()]
        if all(text in self for text in foreign):
            return column
        encoding = rows.sheet.table.encoding
        pages = _CODE_PAGES[:1] if encoding == self.encoding else _CODE_PAGES
        matches = max((self._match(foreign, encoding, page) for page in pages), key=len)
        texts = [text if text in self else matches.get(text, text) for text in column.texts]
        respelt = column.renamed(texts)
        rows.warn(
            column.per_row([new != old for new, old in zip(texts, column.texts, strict=True)]),
            lambda row: (
                f"the ID {shown(column[row])} was matched to {shown(respelt[row])} in "
                f"{self.file.name}, which has another encoding."
            ),
        )
        return respelt

    def _match(self, texts: list[str], encoding: str, page: str) -> dict[str, str]:
        names = (name for name in self.names if not name.isascii())
        by_meaning = {_meaning(name, self.encoding, page): name for name in names}
        meanings = {text: _meaning(text, encoding, page) for text in texts}
        return {text: by_meaning[each] for text, each in meanings.items() if each in by_meaning}


def _meaning(text: str, encoding: str, page: str) -> str:
    """What a text says, if legacy files are in the given code page. Joined files mix several."""
    if encoding != "utf-8":
        with suppress(UnicodeDecodeError):
            text = text.encode(encoding).decode(page)
    return unicodedata.normalize("NFC", text)

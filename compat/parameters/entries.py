"""The Key=value lines of a parameter file, and which keys they mean."""

import difflib
import re
from collections import Counter
from dataclasses import dataclass

from compat.parameters.layout import LAYOUT_KEYS
from compat.parameters.settings import DATA_SET_FIELDS, KEYS, TYPES
from compat.parameters.source import Source

DATA_SETS_SECTION = KEYS["data_set_purpose"].section

_FIELD_NAMED = {
    spelling.lower(): name
    for name, key in KEYS.items()
    for spelling in (key.name, *key.older_names)
}
_SUFFIXES = {each.suffix.lower(): each.suffix for each in LAYOUT_KEYS}
_NUMBERED = re.compile(r"([a-z]+)([1-9]\d{0,2})", re.ASCII)
_DATA_SET_NAME = re.compile(r"dataset([1-9]\d{0,2})-name", re.ASCII)
_SECTION = re.compile(r"\[([^\]]*)\]")


@dataclass(frozen=True)
class Entry:
    """A key and its value, as they were written."""

    key: str
    text: str
    line: int | None = None
    """None on the command line."""
    section: str = ""
    is_in_repeated_section: bool = False

    def __str__(self) -> str:
        text = self.text if len(self.text) <= 200 else self.text[:200] + "..."
        return f"--{self.key} {text}" if self.line is None else f"{self.key}={text}"


Entries = dict[str, Entry]
"""Entries by their key's name in the current version."""


@dataclass(frozen=True)
class Meaning:
    """A key's name and section in the current version, and the field that it belongs to."""

    key: str
    section: str
    field: str


def split_lines(text: str) -> tuple[list[Entry], list[Entry]]:
    """A file's entries, and its lines that are neither entry, section nor comment."""
    entries: list[Entry] = []
    strays: list[Entry] = []
    section, seen = "", Counter[str]()
    for number, line in enumerate(map(str.strip, text.split("\n")), start=1):
        if not line or line.startswith((";", "#", "//")):
            continue
        if heading := _SECTION.match(line):
            section = " ".join(heading[1].split())
            seen[section.lower()] += 1
            continue
        key, equals, value = line.partition("=")
        entry = Entry(key.strip(), value.strip(), number, section, seen[section.lower()] > 1)
        (entries if equals else strays).append(entry)
    return entries, strays


def data_set_name_key(data_set: int) -> str:
    return f"DataSet{data_set + 1}-Name"


def recognise(spelling: str) -> Meaning | None:
    """What a key means, in any letter case and by any of its names."""
    spelling = spelling.lower()
    if match := _DATA_SET_NAME.fullmatch(spelling):
        return Meaning(data_set_name_key(int(match[1]) - 1), DATA_SETS_SECTION, "data_set_purpose")
    base, dash, suffix = spelling.partition("-")
    meaning = _recognise_base(base)
    if meaning is None or not dash:
        return meaning
    if suffix in _SUFFIXES and TYPES[meaning.field] == Source | None:
        return Meaning(f"{meaning.key}-{_SUFFIXES[suffix]}", meaning.section, meaning.field)
    return None


def _recognise_base(spelling: str) -> Meaning | None:
    name = _FIELD_NAMED.get(spelling)
    if name and name != "polygons":
        return Meaning(KEYS[name].name, KEYS[name].section, name)
    if match := _NUMBERED.fullmatch(spelling):
        name, number = _FIELD_NAMED.get(match[1]), match[2]
        if name == "polygons":
            return Meaning(KEYS[name].name + number, KEYS[name].section, name)
        if name in DATA_SET_FIELDS and number != "1":
            return Meaning(KEYS[name].name + number, DATA_SETS_SECTION, name)
    return None


def suggest(spelling: str) -> str:
    """A sentence that names the key most like an unknown one, if any is close."""
    known = [key.name for name, key in KEYS.items() if name != "polygons"]
    known += ["Version", "Polygon1", data_set_name_key(0)]
    known += [KEYS[name].name + "2" for name in DATA_SET_FIELDS if spelling.endswith("2")]
    if base := _recognise_base(spelling.lower().partition("-")[0]):
        known += [f"{base.key}-{suffix}" for suffix in _SUFFIXES.values()]
    by_lower_case = {name.lower(): name for name in known}
    close = difflib.get_close_matches(spelling.lower()[:100], by_lower_case, n=1, cutoff=0.7)
    return f" Did you mean {by_lower_case[close[0]]}?" if close else ""

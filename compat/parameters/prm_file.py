"""From a parameter file of any version, and the command line, to entries under current keys."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from compat.parameters import history
from compat.parameters.entries import Entries, Entry, recognise, split_lines, suggest
from compat.parameters.keys import CURRENT_VERSION, Version
from compat.parameters.settings import KEYS
from compat.parameters.upgrade import upgrade
from compat.parameters.values import bare
from compat.problems import Findings, Problem, ProjectError
from compat.sources.text import decode

MAX_FILE_BYTES = 1_000_000
MAX_LINE_LENGTH = 20_000

_RETIRED = {key.lower(): key for key in history.RETIRED_KEYS}
_VERSION = re.compile(r"v?(\d{1,3})(?:[.,](\d{1,3}))?(?:\.(\d{1,3}))?(?!\d)", re.IGNORECASE)


@dataclass(frozen=True)
class Reporter:
    """Words findings about entries: the key and value, then the cause and remedy."""

    prm: Path | None
    findings: Findings

    def warn(self, message: str, entry: Entry) -> None:
        self.findings.warn(f"{entry}: {message}", self._file(entry), entry.line)

    def fault(self, message: str, entry: Entry) -> None:
        self.findings.fault(f"{entry}: {message}", self._file(entry), entry.line)

    def _file(self, entry: Entry) -> Path | None:
        return None if entry.line is None else self.prm


def read_entries(prm: Path, report: Reporter) -> tuple[Entries, Version]:
    """A file's entries and version. Raises ProjectError if it is no parameter file at all."""
    text = _read_text(prm)
    written, strays = split_lines(text)
    if any(recognise(entry.key) for entry in written):
        version = _find_version(written, report)
        entries = _gather(written, version, report)
        for stray in strays:
            message = f"{stray.key[:80]!r} is ignored. Write Key=value, or start a comment with ;"
            report.findings.warn(message, prm, stray.line)
    else:
        entries, version = _read_line_based(text, prm)
    return upgrade(entries, version, warn=report.warn, fault=report.fault), version


def read_overrides(overrides: Mapping[str, str], report: Reporter) -> Entries:
    entries = {}
    for key, text in overrides.items():
        entry = Entry(key, text.strip())
        if name := _current_name(key):
            entries[name] = entry
        else:
            report.fault("there is no such key." + suggest(key), entry)
    return upgrade(entries, CURRENT_VERSION, warn=report.warn, fault=report.fault)


def _current_name(spelling: str) -> str | None:
    meaning = recognise(spelling)
    return meaning.key if meaning else _RETIRED.get(spelling.lower())


def _read_text(prm: Path) -> str:
    try:
        with prm.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        message = f"the parameter file cannot be read ({error.strerror}). Check its name."
        raise ProjectError(Problem(message, prm)) from None
    if len(data) > MAX_FILE_BYTES:
        message = f"a parameter file has at most {MAX_FILE_BYTES:,} bytes. Is this a data file?"
        raise ProjectError(Problem(message, prm))
    text = decode(data, file=prm).text
    for number, line in enumerate(text.split("\n"), start=1):
        if len(line) > MAX_LINE_LENGTH:
            message = f"a line has at most {MAX_LINE_LENGTH:,} characters. Shorten this one."
            raise ProjectError(Problem(message, prm, number))
    return text


def _read_line_based(text: str, prm: Path) -> tuple[Entries, Version]:
    lines = [line.strip() for line in text.rstrip().split("\n")]
    keys = history.LINE_BASED_KEYS
    if not (bare(lines[0]).isdecimal() and keys.index("EndDate") < len(lines) <= len(keys)):
        message = "this is not a parameter file: it has no known key. `satpy init` writes one."
        raise ProjectError(Problem(message, prm))
    entries = {
        key: Entry(key, line, number)
        for number, (key, line) in enumerate(zip(keys, lines, strict=False), start=1)
        if key != "-"
    }
    return entries, (3, 0, 5) if len(lines) > history.LINES_IN_VERSION_2 else (2, 1, 3)


def _find_version(written: list[Entry], report: Reporter) -> Version:
    if entry := next((each for each in written if each.key.lower() == "version"), None):
        match = _VERSION.match(bare(entry.text))
        if match and int(match[1]) >= 3:
            major, minor, release = (int(part or 0) for part in match.groups())
            if (major, minor) > CURRENT_VERSION[:2]:
                report.warn("newer than satpy knows, so it is read as version 10.3.", entry)
            return major, minor, release
        report.warn("not a version, so the sections decide. Write it like 10.3.2.", entry)
    # Files began to state their version in 5.0.
    if not any(each.section.lower() in ("advanced features", "input files") for each in written):
        return CURRENT_VERSION
    is_version_4 = any(each.key.lower() == "earlysimulationtermination" for each in written)
    return (4, 0, 3) if is_version_4 else (3, 1, 2)


def _gather(written: list[Entry], version: Version, report: Reporter) -> Entries:
    """Choose one entry for each key: the first that SaTScan would see, or else the first."""
    entries: Entries = {}
    doubts = {entry: _why_satscan_skips(entry, version) for entry in written}
    for entry in sorted(written, key=lambda each: doubts[each] is not None):
        name = _current_name(entry.key)
        if name is None:
            report.warn("this key is unknown and is ignored." + suggest(entry.key), entry)
        elif name not in entries:
            entries[name] = entry
            if doubt := doubts[entry]:
                report.warn(f"satpy uses this, but SaTScan would not: {doubt}.", entry)
        elif entry.text != entries[name].text:
            chosen = entries[name]
            report.warn(f"ignored, as line {chosen.line} has {chosen}. Keep only one.", entry)
    return entries


def _why_satscan_skips(entry: Entry, version: Version) -> str | None:
    meaning = recognise(entry.key)
    if meaning is None or not KEYS[meaning.field].has_effect or not entry.text:
        return None
    if history.is_newer_than(version, meaning):
        return "the key is newer than the file's Version"
    if version >= history.NAMES_SETTLED and entry.key.lower() != meaning.key.lower():
        return f"the key is now called {meaning.key}"
    section = history.section_in(version, meaning)
    if version >= history.SECTIONS_SETTLED and entry.section.lower() != section.lower():
        return f"{meaning.key} belongs under [{section}]"
    return f"it reads only the first [{entry.section}]" if entry.is_in_repeated_section else None

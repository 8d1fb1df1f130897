"""From a parameter file and the command line to Settings."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from typing import Any

from compat.parameters.choices import TimeUnit
from compat.parameters.entries import Entries, Entry, data_set_name_key
from compat.parameters.keys import CURRENT_VERSION
from compat.parameters.layout import LAYOUT_KEYS
from compat.parameters.normalise import normalise
from compat.parameters.paths import locate
from compat.parameters.prm_file import Reporter, read_entries, read_overrides
from compat.parameters.settings import DATA_SET_FIELDS, FIELDS, TYPES, DataSetFiles, Settings
from compat.parameters.source import Source
from compat.parameters.usage import is_used
from compat.parameters.values import (
    format_value,
    is_file,
    is_open_to_misreading,
    read_value,
    unquote,
)
from compat.problems import Findings


def read_settings(prm: Path | None, overrides: Mapping[str, str], findings: Findings) -> Settings:
    """Read a parameter file, if any, and apply the command line's `--Key value` pairs.

    Faults in values go to `findings`, so that `check_settings` can add its own before the run
    stops. Only a file that cannot be read at all raises ProjectError.
    """
    report = Reporter(prm, findings)
    entries, version = read_entries(prm, report) if prm else ({}, CURRENT_VERSION)
    entries |= read_overrides(overrides, report)
    reader = _Reader(entries, home=(prm.parent if prm else Path()).absolute(), today=date.today())
    lines = {key: entry.line for key, entry in entries.items() if entry.line}
    texts = {key: entry.text for key, entry in entries.items()}
    settings = Settings(prm=prm, version=version, lines=lines, texts=texts, **reader.read_fields())
    remarks = [each for each in reader.remarks if is_used(settings, each.name)]
    for remark in sorted(remarks, key=lambda each: each.entry.line or 0):
        (report.fault if remark.is_fault else report.warn)(remark.message, remark.entry)
    unreadable = {each.name for each in remarks if each.is_fault}
    unreadable |= _report_absent_keys(settings, entries, findings)
    return normalise(replace(settings, unreadable=frozenset(unreadable)), findings)


def _report_absent_keys(settings: Settings, entries: Entries, findings: Findings) -> set[str]:
    """Say where a default will not do, or is not SaTScan's. Return the fields at fault."""

    def is_absent(name: str) -> bool:
        return settings.key(name) not in entries and is_used(settings, name)

    if is_absent("ellipse_angles"):
        message = "there is no EllipseAngles, so the default is used. SaTScan would scan circles."
        findings.warn(message, settings.prm, settings.line("window_shape"))
    if not settings.has_generic_time:
        return set()
    absent = [name for name in ("start_date", "end_date", "prospective_start") if is_absent(name)]
    for name in absent:
        message = f"generic time (PrecisionCaseTimes=4) needs {settings.key(name)}. Add it."
        findings.fault(message, settings.prm, settings.line("precision"))
    return set(absent)


@dataclass(frozen=True)
class _Remark:
    """A finding that counts only if the analysis turns out to use the field."""

    name: str
    entry: Entry
    message: str
    is_fault: bool = False


@dataclass
class _Reader:
    entries: Entries
    home: Path
    today: date
    remarks: list[_Remark] = field(default_factory=list)

    def read_fields(self) -> dict[str, Any]:
        precision = self._plain("precision", generic=False)
        values = {"precision": precision, "polygons": self._polygons()}
        for name in FIELDS:
            if is_file(TYPES[name]):
                values[name] = self._file(name)
            elif name not in values:
                values[name] = self._plain(name, generic=precision is TimeUnit.GENERIC)
        values["data_sets"] = tuple(map(self._data_set, range(self._count_data_sets())))
        return {name: value for name, value in values.items() if value is not None}

    def _attempt(self, name: str, entry: Entry, read: Callable[[str], Any]) -> Any:
        try:
            return read(entry.text)
        except ValueError as error:
            self.remarks.append(_Remark(name, entry, str(error), is_fault=True))
            return None

    def _plain(self, name: str, *, generic: bool) -> Any:
        entry, kind = self.entries.get(Settings.key(name)), TYPES[name]
        if entry is None:
            return None
        value = self._attempt(name, entry, lambda text: read_value(text, kind, generic=generic))
        if value is not None and is_open_to_misreading(entry.text, kind, value):
            message = f"read as {format_value(value, kind)}. Write just that: SaTScan may differ."
            self.remarks.append(_Remark(name, entry, message))
        return value

    def _file(self, name: str, data_set: int = 0) -> Source | Path | None:
        key = Settings.key(name, data_set)
        entry = self.entries.get(key)
        if entry is None:
            return None
        output = TYPES[name] == Path | None
        # A name typed on the command line was meant for this machine, so it is not searched for.
        search = entry.line is not None
        located = self._attempt(
            name,
            entry,
            lambda text: locate(text, self.home, self.today, output=output, search=search),
        )
        if located is None:
            return None
        if located.remark:
            self.remarks.append(_Remark(name, entry, located.remark))
        return located.path if output else Source(located.path, **self._layout(name, key))

    def _layout(self, name: str, key: str) -> dict[str, Any]:
        layout = {}
        for each in LAYOUT_KEYS:
            entry = self.entries.get(f"{key}-{each.suffix}")
            if entry and entry.text:
                layout[each.field] = self._attempt(name, entry, each.read)
        return {field: value for field, value in layout.items() if value is not None}

    def _numbered(self, name: str) -> dict[int, str]:
        """The values of Key1, Key2 and so on that are not empty."""
        pattern = re.compile(Settings.key(name) + r"(\d+)")
        return {
            int(match[1]): unquote(entry.text)
            for key, entry in self.entries.items()
            if (match := pattern.fullmatch(key)) and unquote(entry.text)
        }

    def _polygons(self) -> tuple[str, ...]:
        return tuple(text for _, text in sorted(self._numbered("polygons").items()))

    def _count_data_sets(self) -> int:
        numbers = (number for name in DATA_SET_FIELDS for number in self._numbered(name))
        return max(numbers, default=1)

    def _data_set(self, data_set: int) -> DataSetFiles:
        files: dict[str, Any] = {name: self._file(name, data_set) for name in DATA_SET_FIELDS}
        entry = self.entries.get(data_set_name_key(data_set))
        name = entry.text if entry and entry.text else f"Data Set #{data_set + 1}"
        return DataSetFiles(name=name, **files)

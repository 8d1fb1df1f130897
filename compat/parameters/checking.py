"""Checks that settings describe an analysis that can run."""

import os
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path

from compat.parameters.polygons import polygon_faults
from compat.parameters.rules import combinations, periods, ranges
from compat.parameters.rules.rule import Rule
from compat.parameters.settings import TYPES, Settings
from compat.parameters.source import Source
from compat.parameters.usage import is_used
from compat.parameters.values import cite, is_file
from compat.problems import Findings, Problem

_FUNDAMENTALS = frozenset({"analysis", "model"})
_PERIOD_FIELDS = frozenset(name for rule in periods.RULES for name in rule.names.split())
_OPTIONAL_FILES = ("line_list_cache",)


def check_settings(settings: Settings, findings: Findings) -> None:
    """Add a fault for each illegal value or combination, and each file that cannot be used."""
    if settings.unreadable & _FUNDAMENTALS:
        return  # anything more would be about an analysis that nobody asked for
    findings.faults += _broken(chain(ranges.RULES, combinations.RULES), settings)
    if not settings.unreadable & _PERIOD_FIELDS:
        findings.faults += islice(_broken(periods.RULES, settings), 1)
    findings.faults += [*polygon_faults(settings), *_file_faults(settings)]
    for name in ("email_always", "email_on_cutoff"):
        if settings.value(name):
            message = f"{cite(settings, name)}: satpy sends no mail. Send the results yourself."
            findings.warn(message, settings.prm, settings.line(name))


def _broken(rules: Iterable[Rule], settings: Settings) -> Iterator[Problem]:
    for rule in rules:
        names = list(dict.fromkeys(rule.names.split()))
        applies = is_used(settings, names[0]) and settings.unreadable.isdisjoint(names)
        if applies and rule.is_broken(settings):
            advice = rule.advice if isinstance(rule.advice, str) else rule.advice(settings)
            line = next(filter(None, map(settings.line, names)), None)
            yield Problem(f"{cite(settings, *names)}: {advice}", settings.prm, line)


def _file_faults(settings: Settings) -> Iterator[Problem]:
    taken = {settings.prm.resolve(): "the parameter file"} if settings.prm else {}
    slots = [
        (name, data_set)
        for name, data_set in settings.slots()
        if is_file(TYPES[name]) and is_used(settings, name) and name not in settings.unreadable
    ]
    # Inputs come first, so that an output can be told that it would overwrite one.
    for name, data_set in sorted(slots, key=lambda slot: TYPES[slot[0]] == Path | None):
        key, file = settings.key(name, data_set), settings.value(name, data_set)
        line = settings.line(name, data_set)
        if file is None:
            if name not in _OPTIONAL_FILES:
                yield Problem(f"this analysis needs a {key}. Name one.", settings.prm, line)
            continue
        path = file.path if isinstance(file, Source) else file
        try:
            fault = _input_fault(path) if isinstance(file, Source) else _output_fault(path, taken)
            taken[path.resolve()] = key
        except (OSError, RuntimeError) as error:
            fault = f"this name cannot be used ({error}). Correct it."
        if fault:
            yield Problem(f"{key}={path}: {fault}", settings.prm, line)


def _input_fault(path: Path) -> str | None:
    if not path.exists():
        return "there is no such file. Correct the name, or put the file beside the .prm."
    if path.is_dir():
        return "this is a folder. Name a file in it."
    return None if os.access(path, os.R_OK) else "the file may not be read. Check its permissions."


def _output_fault(path: Path, taken: dict[Path, str]) -> str | None:
    if path.is_dir():
        return "this is a folder. Name a file in it."
    if path.resolve() in taken:
        return f"this would overwrite {taken[path.resolve()]}. Choose another name."
    if not path.parent.is_dir():
        return "there is no such folder. Make it, or choose another."
    return None if os.access(path.parent, os.W_OK) else "the folder is read-only. Choose another."

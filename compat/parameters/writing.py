"""Settings as text: a parameter file, and the list at the end of a report."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from compat.parameters.entries import DATA_SETS_SECTION, data_set_name_key
from compat.parameters.keys import CURRENT_VERSION
from compat.parameters.layout import LAYOUT_KEYS
from compat.parameters.settings import KEYS, TYPES, Settings
from compat.parameters.source import Source
from compat.parameters.usage import has_several_data_sets, is_used
from compat.parameters.values import explain, is_choice, list_choices, spell

VERSION_TEXT = ".".join(map(str, CURRENT_VERSION))


@dataclass(frozen=True)
class _Line:
    name: str
    key: str
    text: str
    comment: str = ""


def help_text(name: str) -> str:
    """What a field's key is for, with its choices."""
    kind = TYPES[name]
    return KEYS[name].help + (f" One of: {list_choices(kind)}." if is_choice(kind) else "")


def write_settings(settings: Settings) -> str:
    """A parameter file of the current version, with every key explained."""
    rows = []
    for section, lines in _by_section(settings, spell).items():
        rows.append(f"[{section}]")
        for line in lines:
            rows += [f"; {line.comment}"] if line.comment else []
            rows.append(f"{line.key}={line.text}")
        rows.append("")
    return "\n".join([*rows, "[System]", f"Version={VERSION_TEXT}", ""])


def describe_settings(settings: Settings) -> list[str]:
    """The settings that this analysis uses, by section."""
    rows: list[str] = []
    for section, lines in _by_section(settings, explain).items():
        if used := [line for line in lines if line.text and is_used(settings, line.name)]:
            width = max(len(line.key) for line in used)
            rows += ["", section, *(f"  {line.key:<{width}} : {line.text}" for line in used)]
    return rows[1:]


def _by_section(
    settings: Settings, word: Callable[[Settings, str, int], str]
) -> dict[str, list[_Line]]:
    sections: dict[str, list[_Line]] = defaultdict(list)
    for name, data_set in settings.slots():
        lines = sections[DATA_SETS_SECTION if data_set else KEYS[name].section]
        key, value = settings.key(name, data_set), settings.value(name, data_set)
        if name == "polygons":
            lines += (_Line(name, f"{key}{n}", text) for n, text in enumerate(value, start=1))
        else:
            lines.append(_Line(name, key, word(settings, name, data_set), help_text(name)))
        if isinstance(value, Source):
            lines += _layout_lines(name, key, value)
    if has_several_data_sets(settings):
        sections[DATA_SETS_SECTION] += (
            _Line("data_set_purpose", data_set_name_key(index), each.name)
            for index, each in enumerate(settings.data_sets)
        )
    return sections


def _layout_lines(name: str, key: str, source: Source) -> Iterator[_Line]:
    undeclared = Source(source.path)
    for each in LAYOUT_KEYS:
        value = getattr(source, each.field)
        if value != getattr(undeclared, each.field):
            yield _Line(name, f"{key}-{each.suffix}", each.write(value))

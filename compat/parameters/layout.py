"""The keys that declare an input file's layout, such as CaseFile-SourceDelimiter."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from compat.parameters.source import LineListField, LineListRole, MappedField, SourceKind
from compat.parameters.values import (
    bare,
    format_value,
    read_choice,
    read_switch,
    read_whole_number,
    unquote,
)

_MAPPED_FIELDS = {each.value.lower(): each for each in MappedField} | {
    "0": MappedField.BLANK,
    "unspecified": MappedField.UNSPECIFIED_DATE,
}
_LINE_LIST_ITEM = re.compile(r'(?:"[^"]*"|[^,"])+')
_LINE_LIST_FIELD = re.compile(r"\s*(\d{1,6})\s*:\s*(\d)\s*:(.*\S)\s*")


def _read_character(text: str) -> str:
    if text.lower() in ("\\t", "tab"):
        return "\t"
    if len(text) == 3 and text[0] == text[2] and text[0] in "\"'":
        return text[1]
    if len(text) != 1:
        raise ValueError("this must be a single character. Correct it.")
    return text


def _write_character(character: str) -> str:
    return {"\t": "\\t", " ": '" "'}.get(character, character)


def _read_skip(text: str) -> int:
    rows = read_whole_number(bare(text))
    if rows < 0:
        raise ValueError("the rows to skip cannot be negative. Use 0 or more.")
    return rows


def _read_mapped_field(item: str) -> int | MappedField:
    if item.lower() in _MAPPED_FIELDS:
        return _MAPPED_FIELDS[item.lower()]
    if not re.fullmatch(r"0*[1-9]\d{0,5}", item):
        names = ", ".join(each.value for each in MappedField if each.value)
        raise ValueError(f"{item!r} is not a column. Use a number from 1, or one of {names}.")
    return int(item)


def _read_field_map(text: str) -> tuple[int | MappedField, ...]:
    return tuple(_read_mapped_field(unquote(item.strip())) for item in bare(text).split(","))


def _write_field_map(field_map: tuple[int | MappedField, ...]) -> str:
    return ",".join(str(each) if isinstance(each, int) else each.value for each in field_map)


def _read_line_list_field(item: str) -> LineListField:
    match = _LINE_LIST_FIELD.fullmatch(item)
    if not match:
        raise ValueError(f'{item!r} cannot be read. Write column:kind:"label", as in 4:3:"Age".')
    role = read_choice(match[2], LineListRole)
    return LineListField(int(match[1]), role, unquote(match[3].strip()))


def _read_line_list(text: str) -> tuple[LineListField, ...]:
    fields = tuple(map(_read_line_list_field, _LINE_LIST_ITEM.findall(text)))
    if len({each.label for each in fields}) < len(fields):
        raise ValueError("two columns have the same label. Give each its own.")
    individuals, latitudes, longitudes = (
        len({each.column for each in fields if each.role is role})
        for role in (LineListRole.INDIVIDUAL, LineListRole.LATITUDE, LineListRole.LONGITUDE)
    )
    if max(individuals, latitudes, longitudes) > 1:
        raise ValueError("individual, latitude and longitude take one column each. Keep one.")
    if individuals and latitudes != longitudes:
        raise ValueError("latitude and longitude go together. Map both, or neither.")
    return fields


def _write_line_list(fields: tuple[LineListField, ...]) -> str:
    return ",".join(f'{each.column}:{each.role.value}:"{each.label}"' for each in fields)


@dataclass(frozen=True)
class LayoutKey:
    """The end of a key's name, and the field of Source that it sets."""

    suffix: str
    field: str
    help: str
    read: Callable[[str], Any]
    write: Callable[[Any], str] = lambda value: format_value(value, None)


LAYOUT_KEYS = (
    LayoutKey(
        "SourceType",
        "kind",
        "Format: 0 text, 1 dBase, 2 shapefile, 3 Excel.",
        lambda text: read_choice(bare(text), SourceKind),
    ),
    LayoutKey(
        "SourceFieldMap",
        "field_map",
        "For each field, its column from 1, or oneCount, generatedId, unspecifiedPopDate, "
        "shapeX or shapeY.",
        _read_field_map,
        _write_field_map,
    ),
    LayoutKey(
        "SourceDelimiter",
        "delimiter",
        "The character between columns.",
        _read_character,
        _write_character,
    ),
    LayoutKey("SourceGrouper", "grouper", "The quotation mark.", _read_character),
    LayoutKey("SourceSkip", "skip", "Rows to skip at the top.", _read_skip),
    LayoutKey(
        "SourceFirstRowHeader",
        "first_row_header",
        "Whether the first row names the columns.",
        lambda text: read_switch(bare(text)),
    ),
    LayoutKey(
        "SourceLinelistFieldMap",
        "line_list",
        'Columns for the line list, each as column:kind:"label", with columns from 0.',
        _read_line_list,
        _write_line_list,
    ),
)

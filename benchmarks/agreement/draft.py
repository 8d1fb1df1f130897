"""A random project in the making: its dice, its settings and its files."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from compat.parameters.entries import DATA_SETS_SECTION
from compat.parameters.settings import KEYS, Settings
from compat.parameters.writing import VERSION_TEXT

PRM = "case.prm"
REPORT = "out.txt"


@dataclass
class Draft:
    random: np.random.Generator
    values: dict[str, Any] = field(default_factory=dict)
    """By the names of the fields of `Settings`."""
    data_sets: list[dict[str, str]] = field(default_factory=list)
    files: dict[str, str] = field(default_factory=dict)

    def chance(self, probability: float) -> bool:
        return bool(self.random.random() < probability)

    def pick(self, *options: Any) -> Any:
        """An option that is given twice is twice as likely."""
        return options[self.random.integers(len(options))]

    def between(self, least: int, most: int) -> int:
        return int(self.random.integers(least, max(least, most) + 1))

    def some(self, items: list[Any], count: int) -> list[Any]:
        return [items[index] for index in self.random.permutation(len(items))[:count]]

    def set(self, **values: Any) -> None:
        self.values |= values

    def __getitem__(self, name: str) -> Any:
        return self.values.get(name, getattr(Settings, name))

    @property
    def settings(self) -> Settings:
        """For its properties, such as `is_prospective`."""
        return Settings(**self.values)

    def file(self, name: str, rows: Iterable[Iterable[object]]) -> str:
        lines = (" ".join(str(cell) for cell in row if cell != "") for row in rows)
        self.files[name] = "".join(f"{line}\n" for line in lines)
        return name

    def prm_text(self) -> str:
        sections: dict[str, list[str]] = defaultdict(list)
        for index, files in enumerate(self.data_sets):
            lines = sections[DATA_SETS_SECTION if index else KEYS["cases"].section]
            lines += (f"{Settings.key(name, index)}={file}" for name, file in files.items())
        for name, value in self.values.items():
            lines, key = sections[KEYS[name].section], KEYS[name].name
            if name == "polygons":
                lines += (f"{key}{number}={each}" for number, each in enumerate(value, 1))
            else:
                lines.append(f"{key}={_spelt(value)}")
        sections["System"].append(f"Version={VERSION_TEXT}")
        return "\n".join("\n".join([f"[{name}]", *each, ""]) for name, each in sections.items())

    def write(self, folder: Path) -> None:
        folder.mkdir(parents=True)
        for name, text in (self.files | {PRM: self.prm_text()}).items():
            (folder / name).write_text(text)


def _spelt(value: Any) -> str:
    if isinstance(value, tuple):
        return ",".join(map(str, value))
    return "ny"[value] if isinstance(value, bool) else str(value)

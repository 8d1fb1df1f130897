"""`Settings`: every key of a parameter file as a typed field. The fields are in `table/`."""

from collections.abc import Iterator, Mapping
from dataclasses import Field, dataclass, field, fields
from pathlib import Path
from typing import Any

from compat.parameters.choices import Analysis, PowerMethod, TimeUnit
from compat.parameters.keys import CURRENT_VERSION, Key, Version
from compat.parameters.table.inference import InferenceSettings
from compat.parameters.table.inputs import DataSetFiles, InputSettings
from compat.parameters.table.outputs import OutputSettings
from compat.parameters.table.windows import WindowSettings

__all__ = ["DATA_SET_FIELDS", "FIELDS", "KEYS", "TYPES", "DataSetFiles", "Settings"]


@dataclass(frozen=True, kw_only=True)
class Settings(OutputSettings, InferenceSettings, WindowSettings, InputSettings):
    """A project's settings. Each default is what SaTScan assumes when the key is absent.

    From `read_settings`, a file or switch that the analysis does not use is None or off.
    """

    prm: Path | None = field(default=None, compare=False)
    version: Version = field(default=CURRENT_VERSION, compare=False)
    lines: Mapping[str, int] = field(default_factory=dict, compare=False, repr=False)
    """The line of the parameter file that set each key."""
    texts: Mapping[str, str] = field(default_factory=dict, compare=False, repr=False)
    """Each key's value as it was typed."""
    unreadable: frozenset[str] = field(default=frozenset(), compare=False, repr=False)
    """Fields that hold their default because a fault was found in their value."""

    @staticmethod
    def key(name: str, data_set: int = 0) -> str:
        """The key of a field of Settings, or of DataSetFiles (data sets count from 0)."""
        return KEYS[name].name + (str(data_set + 1) if data_set else "")

    def line(self, name: str, data_set: int = 0) -> int | None:
        """The line of the parameter file that set a field, if one did."""
        return self.lines.get(self.key(name, data_set))

    def value(self, name: str, data_set: int = 0) -> Any:
        """A field of Settings, or of one of its data sets."""
        return getattr(self.data_sets[data_set] if name in DATA_SET_FIELDS else self, name)

    def slots(self) -> Iterator[tuple[str, int]]:
        """Every field that has a key, with its data set."""
        for data_set in range(len(self.data_sets)):
            yield from ((name, data_set) for name in DATA_SET_FIELDS)
        yield from ((name, 0) for name in FIELDS)

    @property
    def is_purely_spatial(self) -> bool:
        return self.analysis is Analysis.SPATIAL

    @property
    def is_purely_temporal(self) -> bool:
        """Whether windows have no place: seasonal analyses are among these."""
        temporal = (Analysis.TEMPORAL, Analysis.PROSPECTIVE_TEMPORAL, Analysis.SEASONAL)
        return self.analysis in temporal

    @property
    def is_space_time(self) -> bool:
        return self.analysis in (Analysis.SPACE_TIME, Analysis.PROSPECTIVE_SPACE_TIME)

    @property
    def is_prospective(self) -> bool:
        return self.analysis in (Analysis.PROSPECTIVE_SPACE_TIME, Analysis.PROSPECTIVE_TEMPORAL)

    @property
    def has_generic_time(self) -> bool:
        return self.precision is TimeUnit.GENERIC

    @property
    def is_power_only(self) -> bool:
        return self.power and self.power_method is not PowerMethod.WITH_ANALYSIS


def _keyed_fields(table: type) -> dict[str, Field[Any]]:
    return {each.name: each for each in fields(table) if "key" in each.metadata}


DATA_SET_FIELDS = _keyed_fields(DataSetFiles)
FIELDS = _keyed_fields(Settings)
KEYS: dict[str, Key] = {
    name: each.metadata["key"] for name, each in (DATA_SET_FIELDS | FIELDS).items()
}
TYPES: dict[str, Any] = {name: each.type for name, each in (DATA_SET_FIELDS | FIELDS).items()}

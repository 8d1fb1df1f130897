"""An input file, with whatever the parameter file declares about its layout."""

from dataclasses import dataclass
from enum import Enum, IntEnum
from pathlib import Path


class SourceKind(IntEnum):
    """A declared format. Text whose declared delimiter is a space is CSV too."""

    CSV = 0
    DBASE = 1
    SHAPEFILE = 2
    EXCEL = 3


class MappedField(Enum):
    """An entry of a field map that is not a column of the file."""

    SHAPE_X = "shapeX"
    SHAPE_Y = "shapeY"
    ONE_COUNT = "oneCount"
    GENERATED_ID = "generatedId"
    UNSPECIFIED_DATE = "unspecifiedPopDate"
    BLANK = ""


class LineListRole(IntEnum):
    INDIVIDUAL = 0
    LATITUDE = 1
    LONGITUDE = 2
    GENERAL = 3
    CATEGORICAL = 4
    CONTINUOUS = 5
    DISCRETE = 6


@dataclass(frozen=True)
class LineListField:
    """A column of the case file that describes each person."""

    column: int
    """Counted from 0, unlike the columns of a field map."""
    role: LineListRole
    label: str


@dataclass(frozen=True)
class Source:
    """Where an input file is. What is None was not declared, and is for the reader to detect."""

    path: Path
    kind: SourceKind | None = None
    delimiter: str | None = None
    grouper: str | None = None
    """The quotation mark."""
    skip: int = 0
    first_row_header: bool | None = None
    field_map: tuple[int | MappedField, ...] = ()
    """For each field that the file should have, its column, counted from 1."""
    line_list: tuple[LineListField, ...] = ()

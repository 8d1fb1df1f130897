"""What the table of settings records about each key of a parameter file."""

from dataclasses import dataclass, field
from typing import Annotated, TypeVar

T = TypeVar("T")

Date = Annotated[int, "date"]
"""Days since 1970-01-01 or, when time is generic, the number itself."""
EndDate = Annotated[int, "end date"]
"""A Date for which a year or month stands for its last day."""
DateRange = tuple[Date, EndDate] | None
Version = tuple[int, int, int]

CURRENT_VERSION: Version = (10, 3, 2)


@dataclass(frozen=True, kw_only=True)
class Key:
    name: str
    section: str
    help: str
    older_names: tuple[str, ...] = ()
    has_effect: bool = True


class Section:
    """A [section] of a parameter file. `history.py` knows where older versions kept its keys."""

    def __init__(self, name: str, *, has_effect: bool = True) -> None:
        self.name = name
        self.has_effect = has_effect

    def __call__(
        self, name: str, default: T, help: str, *older_names: str, has_effect: bool = True
    ) -> T:
        """Declare a dataclass field that is read from a key of this section."""
        key = Key(
            name=name,
            section=self.name,
            help=help,
            older_names=older_names,
            has_effect=has_effect and self.has_effect,
        )
        return field(default=default, metadata={"key": key})

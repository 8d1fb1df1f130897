"""Where SaTScan reads a parameter file in a way that looks wrong, and --corrected does not."""

from collections.abc import Iterator
from dataclasses import fields, replace
from typing import Any

from compat.parameters import Settings, Source
from compat.parameters.source import MappedField
from compat.parameters.usage import is_used
from compat.parameters.values import cite
from compat.problems import Problem

_OTHER_AXIS: dict[Any, MappedField] = {
    MappedField.SHAPE_X: MappedField.SHAPE_Y,
    MappedField.SHAPE_Y: MappedField.SHAPE_X,
}


def _with_shapes(settings: Settings) -> dict[str, Source]:
    """The sources whose field maps take coordinates from shapes."""
    values = {each.name: getattr(settings, each.name) for each in fields(settings)}
    return {
        name: source
        for name, source in values.items()
        if isinstance(source, Source) and _OTHER_AXIS.keys() & source.field_map
    }


def as_read(settings: Settings, *, corrected: bool) -> Settings:
    """The readers follow SaTScan, whose shapeX gives y. To correct that, swap the field maps."""
    swapped: dict[str, Any] = {
        name: replace(source, field_map=tuple(_OTHER_AXIS.get(f, f) for f in source.field_map))
        for name, source in _with_shapes(settings).items()
    }
    return replace(settings, **swapped) if corrected else settings


def misreadings(settings: Settings, *, corrected: bool) -> Iterator[Problem]:
    """Warnings of what the other choice would read differently."""
    for source in _with_shapes(settings).values():
        message = (
            "shapeX gives a shape's x (longitude), and shapeY its y (latitude); SaTScan swaps them."
            if corrected
            else "as in SaTScan, shapeX gives a shape's y (latitude), and shapeY its x (longitude)."
            " --corrected mends this."
        )
        yield Problem(message, source.path)
    length, name = settings.time_stratum_length, "time_stratum_length"
    if not corrected and is_used(settings, name) and 1 < settings.aggregation_length < length:
        message = "as in SaTScan, this counts intervals, not units. --corrected mends this."
        yield Problem(f"{cite(settings, name)}: {message}", settings.prm, settings.line(name))

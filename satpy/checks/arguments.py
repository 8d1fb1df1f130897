"""Checking that options have the types that their annotations promise.

Without this, `include_spatial="no"` would count as true, and `report=Gini()` would fail far from
its cause.
"""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import fields, is_dataclass
from functools import cache
from numbers import Integral, Real
from types import NoneType, UnionType
from typing import Any, Literal, Union, get_args, get_origin, get_type_hints

import numpy as np
import pandas as pd

from satpy.errors import InputError

_IN_WORDS: dict[Any, str] = {
    bool: "True or False",
    int: "a whole number",
    float: "a number",
    str: "a column's name",
    tuple: "a tuple",
    Mapping: "a dict",
    Callable: "a function",
    pd.DataFrame: "a DataFrame",
    pd.Series: "a Series",
}
_LISTS: dict[Any, str] = {
    int: "a list of whole numbers",
    float: "a list of numbers",
    pd.DataFrame: "a list of DataFrames",
}
_LONGEST_SHOWN = 40


def check_arguments(function: Callable[..., Any], arguments: Mapping[str, Any]) -> None:
    annotations = get_type_hints(function)
    for name, value in arguments.items():
        check_type(name, value, annotations[name])


def check_type(name: str, value: Any, annotation: Any) -> None:
    """If `value` is one of satpy's option objects, its own fields are checked too."""
    options = _alternatives(annotation)
    if not any(_fits(value, each) for each in options):
        raise InputError(f"{name} is {_shown(value)}; use {_wanted(options)}.")
    if is_dataclass(value) and type(value).__module__.startswith("satpy."):
        kind: Any = type(value)
        for field, own in _annotations(kind).items():
            check_type(f"In {kind.__name__}, {field}", getattr(value, field), own)
    elif isinstance(value, list | tuple):
        for each in filter(is_dataclass, value):
            check_type(name, each, Any)


@cache
def _annotations(kind: type) -> dict[str, Any]:
    hints = get_type_hints(kind)
    return {each.name: hints[each.name] for each in fields(kind)}


def _alternatives(annotation: Any) -> tuple[Any, ...]:
    return get_args(annotation) if get_origin(annotation) in (Union, UnionType) else (annotation,)


def _fits(value: Any, annotation: Any) -> bool:
    kind, is_flag = get_origin(annotation) or annotation, isinstance(value, bool | np.bool_)
    if kind is Literal:
        return isinstance(value, str) and value in get_args(annotation)
    if kind is bool:
        return is_flag
    if kind in (int, float):
        return isinstance(value, Integral if kind is int else Real) and not is_flag
    if kind in (Sequence, tuple):
        if isinstance(value, str | Mapping | pd.DataFrame) or not isinstance(value, Collection):
            return False
        # Only one level down, since lists of neighbours may hold millions of IDs.
        items = [get_origin(each) or each for each in get_args(annotation) if kind is Sequence]
        return all(_fits(each, item) for item in items for each in value)
    is_open = kind is Any or getattr(kind, "_is_protocol", False) or not isinstance(kind, type)
    return is_open or isinstance(value, kind)


def _wanted(options: Sequence[Any]) -> str:
    words = []
    for each in options:
        if get_origin(each) is not Sequence:
            words += [] if each is NoneType else _in_words(each)
        elif (item := get_args(each)[0]) in options:
            words.append("a list of them")
        else:
            words.append(_LISTS.get(item, "a list"))
    *others, last = dict.fromkeys(words)
    return f"{', '.join(others)} or {last}" if others else last


def _in_words(annotation: Any) -> list[str]:
    """What would do; for one of satpy's own classes, the public ones of that kind."""
    import satpy

    kind = get_origin(annotation) or annotation
    if kind is Literal:
        return list(map(repr, get_args(annotation)))
    if kind in _IN_WORDS:
        return [_IN_WORDS[kind]]
    public = (getattr(satpy, name) for name in satpy.__all__)
    kinds = [each for each in public if isinstance(each, type) and issubclass(each, kind)]
    return [f"{each.__name__}(...)" for each in kinds or [kind]]


def _shown(value: Any) -> str:
    if isinstance(value, type):
        return f"the class {value.__name__} itself, without brackets"
    text = repr(value)
    is_short = len(text) <= _LONGEST_SHOWN and "\n" not in text
    return text if is_short else f"of type {type(value).__name__}"

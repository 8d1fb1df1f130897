"""Any value between R and Python. What R cannot hold stays here, and R gets a handle to it."""

import inspect
import sys
import uuid
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from types import UnionType
from typing import Any, Union, get_args, get_origin

import numpy as np
import pandas as pd
from rpy2 import rinterface
from rpy2.rinterface import RTYPES

from rbridge import incoming, outgoing
from rbridge.relay import RFunction
from rbridge.runtime import Sexp, call, named_list, strings, unnamed_list
from satpy.errors import InputError

_SCALARS = (str, int, float, date, np.generic)
_DOTS_PER_INCH = 150


class Values:
    def __init__(self) -> None:
        self._held: dict[str, Any] = {}

    def release(self, tokens: Sequence[str]) -> None:
        for token in tokens:
            self._held.pop(token, None)

    def to_r(self, value: Any) -> Sexp:
        if value is None:
            return rinterface.NULL
        if isinstance(value, rinterface.Sexp):
            return value
        if isinstance(value, _SCALARS):
            return outgoing.vector_of([value])
        if isinstance(value, pd.DataFrame):
            return outgoing.frame(value)
        if isinstance(value, pd.Series):
            return call("names<-", outgoing.vector(value), strings(map(str, value.index)))
        if figure := _figure_of(value):
            return _picture(figure)
        if isinstance(value, np.ndarray):
            return outgoing.array(value)
        if isinstance(value, Mapping | list | tuple):
            return self._collection_to_r(value)
        token = uuid.uuid4().hex  # a handle restored from a file must not find another object
        self._held[token] = value
        return call("handle_to", token, callable(value))

    def _collection_to_r(self, values: Any) -> Sexp:
        values = values._asdict() if hasattr(values, "_asdict") else values
        if isinstance(values, Mapping):
            return named_list({str(name): self.to_r(each) for name, each in values.items()})
        is_text = {isinstance(each, str) for each in values}
        if len(is_text) < 2 and all(isinstance(each, _SCALARS) for each in values):
            return outgoing.vector_of(values)
        return unnamed_list(map(self.to_r, values))

    def from_r(self, value: Sexp, wanted: Any = Any) -> Any:
        """R has no scalars, so the annotation `wanted` says whether a single value is a list."""
        classes, kinds = set(value.rclass), _kinds(wanted)
        if value.typeof == RTYPES.NILSXP:
            return None
        if "satpy_object" in classes:
            return self._held_by(value)
        if "function" in classes:
            if kinds.get(Callable, (Any, Any))[1] is not None:
                raise InputError("Only progress can be an R function; give this option a value.")
            return RFunction(value, self.to_r)
        if "nb" in classes:
            return incoming.frame(call("neighbour_pairs", value))
        if pd.Series in kinds:
            return _series(value)
        if "data.frame" in classes:
            table = incoming.frame(value)
            return (table,) if kinds == {Sequence: (pd.DataFrame,)} else table
        if value.typeof == RTYPES.VECSXP and "POSIXt" not in classes:
            return self._list_from_r(value, kinds)
        values = incoming.vector(value)
        if len(shape := tuple(call("as.integer", call("dim", value)))) > 1:
            return values.to_numpy().reshape(shape, order="F")
        items = tuple(map(_scalar, values.tolist()))
        takes_only_many = kinds.keys() & {Sequence, tuple, list} and not kinds.keys() & {*_SCALARS}
        return items[0] if len(items) == 1 and not takes_only_many else items

    def _held_by(self, handle: Sexp) -> Any:
        (token,) = call("token_of", handle)
        if token not in self._held:
            raise InputError(
                "This satpy object is from another R process. To keep or send results, "
                "use their tables, such as result$clusters, or as_satscan(result)."
            )
        return self._held[token]

    def _list_from_r(self, values: Sexp, kinds: Mapping[Any, tuple[Any, ...]]) -> Any:
        names = list(call("names_of", values))
        if names and all(names) and not kinds.keys() & {Sequence, tuple, list}:
            wanted = kinds.get(Mapping, (Any, Sequence))[1]
            return {n: self.from_r(v, wanted) for n, v in zip(names, values, strict=True)}
        wanted = kinds.get(Sequence, (Any,))[0]
        return tuple(self.from_r(each, wanted) for each in values)

    def arguments(self, function: Callable[..., Any], given: Sexp) -> inspect.BoundArguments:
        """R's list of arguments, each converted to what `function` takes in its place."""
        names = list(call("names_of", given)) or [""] * len(given)
        pairs = list(zip(names, given, strict=True))
        named = {name: value for name, value in pairs if name}
        signature = inspect.signature(function)
        try:
            if twice := [name for name in named if names.count(name) > 1]:
                raise TypeError(f"multiple values for argument {twice[0]!r}")
            bound = signature.bind(*(value for name, value in pairs if not name), **named)
        except TypeError as error:
            taken = ", ".join(signature.parameters)
            raise InputError(f"{function.__name__}: {error}. It takes {taken}.") from None
        for name, value in bound.arguments.items():
            bound.arguments[name] = self._argument(signature.parameters[name], value)
        return bound

    def _argument(self, parameter: inspect.Parameter, value: Any) -> Any:
        if parameter.kind == parameter.VAR_POSITIONAL:
            return tuple(self.from_r(each, parameter.annotation) for each in value)
        if parameter.kind == parameter.VAR_KEYWORD:
            return {name: self.from_r(each, parameter.annotation) for name, each in value.items()}
        return self.from_r(value, parameter.annotation)


def _kinds(annotation: Any) -> dict[Any, tuple[Any, ...]]:
    """The types that an annotation allows, each with the types of what it holds."""
    is_union = get_origin(annotation) in (Union, UnionType)
    options = get_args(annotation) if is_union else (annotation,)
    return {get_origin(each) or each: get_args(each) or (Any, Any) for each in options}


def _scalar(value: Any) -> Any:
    if pd.isna(value):
        raise InputError("An option is NA. Give a value, or NULL for none.")
    is_day = isinstance(value, pd.Timestamp) and value == value.normalize()
    return value.date() if is_day else value


def _series(value: Sexp) -> pd.Series:
    if "data.frame" in value.rclass:
        table = incoming.frame(value)
        if table.shape[1] == 2:
            return table.iloc[:, 1].set_axis(pd.Index(table.iloc[:, 0]))
    elif names := list(call("names_of", value)):
        return incoming.vector(value).set_axis(names)
    raise InputError("Give values by ID as a named vector, or as a data frame of IDs and values.")


def _figure_of(value: Any) -> Any:
    """The figure of matplotlib's axes, or of several."""
    if "matplotlib.axes" not in sys.modules:
        return None
    is_many = isinstance(value, np.ndarray | list | tuple) and len(value)
    first = value[0] if is_many else value
    return first.figure if isinstance(first, sys.modules["matplotlib.axes"].Axes) else None


def _picture(figure: Any) -> Sexp:
    from matplotlib import pyplot
    from matplotlib.backends.backend_agg import FigureCanvasAgg

    pyplot.close(figure)
    figure.set_dpi(_DOTS_PER_INCH)
    pixels, (width, height) = FigureCanvasAgg(figure).print_to_buffer()
    colours = outgoing.raw_integers(np.frombuffer(pixels, np.int32))
    return call("picture_from", colours, height, width)

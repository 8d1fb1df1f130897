"""The R in this process, and the bridge's own R functions in it."""

from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from rpy2 import rinterface
from rpy2.rinterface_lib import embedded

Sexp = Any
"""An R value, as rpy2 holds it."""

NA_INTEGER = -(2**31)
_HERE = Path(__file__).parent
_SOURCES = ("satpy/R/results.R", "convert.R", "session.R")


@cache
def _functions() -> Sexp:
    if not embedded.isinitialized():
        rinterface.initr()
    base = rinterface.baseenv
    functions = base["new.env"](parent=base)
    for name in _SOURCES:
        base["sys.source"](str(_HERE / name), functions)
    return functions


def call(name: str, /, *arguments: Sexp, **named: Sexp) -> Sexp:
    """Call one of the bridge's R functions, or one of base R's."""
    return _functions().find(name)(*arguments, **named)


def strings(values: Iterable[str]) -> Sexp:
    texts = list(values)
    made = rinterface.StrSexpVector(texts)
    return made if all(map(str.isascii, texts)) else call("as_local", made)


def unnamed_list(values: Iterable[Sexp]) -> Sexp:
    return rinterface.ListSexpVector(list(values))


def named_list(values: Mapping[str, Sexp]) -> Sexp:
    return call("names<-", unnamed_list(values.values()), strings(values))

"""What R may ask of satpy. session.R is the other half."""

import inspect
import warnings
from collections.abc import Callable, Iterable
from functools import cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory
from types import ModuleType
from typing import Any

from rpy2 import rinterface

import compat
import satpy
from compat.problems import Findings
from compat.project import Project
from rbridge import interrupts
from rbridge.relay import RFunction
from rbridge.runtime import Sexp, call, named_list, strings
from rbridge.values import Values
from satpy.checks import columns

_SLOT_TABLES = ("col.dbf", "rr.dbf", "gis.dbf", "llr.dbf", "sci.dbf")


class Session:
    """Each action takes R's values, and may return Python's."""

    def __init__(self) -> None:
        self.values = Values()
        self._callback = rinterface.rternalize(self._answer)  # R's pointer does not keep it alive
        call("connect", self._callback)

    def _answer(self, action: Sexp, arguments: Sexp, released: Sexp) -> Sexp:
        """Never raises: rpy2 would hand R a NULL instead."""
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always", compat.ProjectWarning)
            try:
                with interrupts.handled_by_python():
                    self.values.release(list(released))
                    reply = {"value": self.values.to_r(getattr(self, action[0])(*arguments))}
            except KeyboardInterrupt:
                reply = {"interrupted": True}
            except Exception as error:
                reply = {"error": _texts([str(error) or type(error).__name__])}
        return named_list(reply | {"warnings": _texts(each.message for each in caught)})

    def attribute(self, handle: Sexp, name: Sexp) -> Any:
        holder, wanted = self.values.from_r(handle), self.values.from_r(name)
        columns.check_choice("The name", wanted, _public_names(holder))
        return getattr(holder, wanted)

    def names(self, handle: Sexp) -> list[str]:
        return _public_names(self.values.from_r(handle))

    def text(self, handle: Sexp) -> str:
        value = self.values.from_r(handle)
        if isinstance(value, ModuleType):
            return f"satpy {satpy.__version__}: {', '.join(_public_names(value))}"
        return _help(value) if callable(value) else repr(value)

    def invoke(self, handle: Sexp, given: Sexp) -> Any:
        function = self.values.from_r(handle)
        bound = self.values.arguments(function, given)
        work: Callable[[], Any] = partial(function, *bound.args, **bound.kwargs)
        callback = next((v for v in bound.arguments.values() if isinstance(v, RFunction)), None)
        return callback.relaying(work) if callback else work()

    def run_project(self, prm: Sexp) -> dict[str, Any]:
        findings = Findings()
        try:
            project = Project.load(Path(self.values.from_r(prm)), {}, findings)
        except satpy.InputError:
            _warn(findings.warnings)  # they may be the cause
            raise
        publication = project.write(project.scan(corrected=False))
        if not project.settings.suppress_warnings:
            _warn([*publication.notes, *publication.warnings])
        return {"report": str(publication.report_path), "result": publication.result}

    def as_satscan(self, handle: Sexp) -> Sexp:
        result = self.values.from_r(handle)
        if not isinstance(result, satpy.Result):
            raise satpy.InputError("as_satscan needs the result of a scan, such as choice$result.")
        return _satscan_object(result)


def _texts(messages: Iterable[object]) -> Sexp:
    """R's strings can hold neither a null character nor a stray byte."""
    texts = (str(each).encode(errors="backslashreplace").decode() for each in messages)
    return strings(each.replace("\0", "\\0") for each in texts)


def _warn(messages: Iterable[object]) -> None:
    for message in messages:
        warnings.warn(str(message), compat.ProjectWarning, stacklevel=2)


def _public_names(holder: object) -> list[str]:
    names = holder.__all__ if isinstance(holder, ModuleType) else dir(holder)
    return [name for name in names if not name.startswith("_")]


def _help(function: Callable[..., Any]) -> str:
    parameters = inspect.signature(function).parameters.values()
    bare = inspect.Signature([each.replace(annotation=each.empty) for each in parameters])
    return f"{function.__name__}{bare}\n\n{inspect.getdoc(function)}"


def _satscan_object(result: satpy.Result) -> Sexp:
    """Made from the files, as rsatscan makes it: R's dBase reader decides the column types."""
    shapes = ["shp"] if "latitude" in result.locations else []
    with TemporaryDirectory() as folder:
        report = Path(folder, "results.txt")
        compat.write(result, report, files=[*_SLOT_TABLES, *shapes])
        return call("satscan_object", strings([str(report)]))


@cache
def _session() -> Session:
    call("invisible")  # starts R
    return Session()


def to_r(value: Any) -> Sexp:
    values = _session().values
    return _satscan_object(value) if isinstance(value, satpy.Result) else values.to_r(value)


def from_r(value: Sexp) -> Any:
    # rpy2.robjects' classes convert their own elements; a trip through R gives plain ones.
    return _session().values.from_r(call("identity", value))


def serve() -> None:
    call("serve", _session().values.to_r(satpy))

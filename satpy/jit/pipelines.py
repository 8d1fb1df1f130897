"""Compiling each function once. Numba would optimise and assemble it on its own, and then again
in every caller, which makes a first run half as long again."""

from typing import Any

from llvmlite.binding import Linkage
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler


class _OptimisedAsAWhole(JITCodeLibrary):
    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout


class _OnlyLinked(_OptimisedAsAWhole):
    def _optimize_final_module(self) -> None:
        """Set the functions aside for their callers, and have none of them assembled here."""
        self._shared_module = self._final_module.clone()
        for function in self._final_module.functions:
            if not function.is_declaration and function.linkage != Linkage.internal:
                self._shared_module.get_function(function.name).linkage = "linkonce_odr"
                function.linkage = "available_externally"


class KernelCompiler(Compiler):
    _library_type: Any = _OptimisedAsAWhole

    def __init__(self, typing: Any, target: Any, _: Any, *others: Any) -> None:
        library = self._library_type(target.codegen(), "satpy")
        library.enable_object_caching()
        super().__init__(typing, target, library, *others)


class HelperCompiler(KernelCompiler):
    _library_type = _OnlyLinked

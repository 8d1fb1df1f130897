"""Vectors of 64 numbers, one for each replicate of a tile.

Numba's own vectoriser keeps running sums in memory. Values of this type stay in the processor's
vector registers, whatever their width. They exist only inside kernels. Floats take + - * /, and
integers take a + that stops at the ends of their range. A plain number stands for the same value
in every lane.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.core.cgutils import get_or_insert_function
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from satpy.arrays import Array

LANES = 64
ALL_LANES = -1
"""The set of all lanes, as a bit for each."""
_CACHE_LINE = 64
_BITS = ir.IntType(LANES)

Lanes = Any
_Emit = Callable[[Any, Any, Any], Any]


class _LanesType(types.Type):
    def __init__(self, element: Any) -> None:
        super().__init__(name=f"Lanes({element})")
        self.element = element


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: _LanesType) -> None:
        element = manager.lookup(numba_type.element).get_value_type()
        super().__init__(manager, numba_type, ir.VectorType(element, LANES))


def aligned_rows(dtype: Any, *shape: int) -> Array:
    """Room for an array of vectors, none of which straddles a cache line."""
    size = int(np.prod(shape)) * LANES
    room = np.zeros(size + _CACHE_LINE, dtype)
    skip = -room.ctypes.data % _CACHE_LINE // room.itemsize
    return room[skip : skip + size].reshape(*shape, LANES)


def _call(builder: Any, name: str, *vectors: Any) -> Any:
    """One of LLVM's own functions, from vectors to a vector like them."""
    kind = vectors[0].type
    full_name = f"llvm.{name}.v{LANES}{kind.element.intrinsic_name}"
    signature = ir.FunctionType(kind, [kind] * len(vectors))
    return builder.call(get_or_insert_function(builder.module, signature, full_name), vectors)


def _converted(context: Any, builder: Any, value: Any, given: Any, element: Any) -> Any:
    """A number or a vector, as a vector of `element`. Floats become the nearest integers."""
    wanted = context.get_value_type(_LanesType(element))
    if not isinstance(given, _LanesType):
        single = context.cast(builder, value, given, element)
        first = builder.insert_element(wanted(None), single, ir.IntType(32)(0))
        return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))
    if given.element == element:
        return value
    if given.element in types.integer_domain:
        return builder.sitofp(value, wanted)
    if element in types.integer_domain:
        return builder.fptosi(_call(builder, "rint", value), wanted)
    return builder.fpext(value, wanted)


def _address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    rows = signature.args[0]
    data = context.make_array(rows)(context, builder, arguments[0]).data
    row = context.cast(builder, arguments[1], signature.args[1], types.intp)
    element = builder.gep(data, [builder.mul(row, row.type(LANES))])
    return builder.bitcast(element, context.get_value_type(_LanesType(rows.dtype)).as_pointer())


@intrinsic
def load(_: Any, rows: Any, row: Any) -> Any:
    """Vector number `row` of a contiguous array."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_address(context, builder, signature, arguments), align=1)

    return _LanesType(rows.dtype)(rows, row), generate


@intrinsic
def store(_: Any, rows: Any, row: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        vector = _converted(context, builder, arguments[2], value, rows.dtype)
        builder.store(vector, _address(context, builder, signature, arguments), align=1)

    return types.void(rows, row, value), generate


def _conversion(element: Any) -> Any:
    @intrinsic
    def convert(_: Any, value: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            return _converted(context, builder, arguments[0], value, element)

        return _LanesType(element)(value), generate

    return convert


singles, doubles = _conversion(types.float32), _conversion(types.float64)


def _define(function: Callable[..., Any], emit: _Emit, result: Any = None) -> None:
    """Let kernels call `function` on two vectors, or on a vector and a number."""

    def vector_among(operands: Any) -> Any:
        return next((each for each in operands if isinstance(each, _LanesType)), None)

    def type_of(*operands: Any) -> Any:
        vector = vector_among(operands)
        return vector and (result or vector)

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        pairs, element = zip(arguments, signature.args, strict=True), vector_among(signature.args)
        return emit(builder, *(_converted(context, builder, *p, element.element) for p in pairs))

    type_callable(function)(lambda _: lambda left, right: type_of(left, right))
    for operands in ((_LanesType,) * 2, (_LanesType, types.Number), (types.Number, _LanesType)):
        lower_builtin(function, *operands)(generate)


def lanes_above(left: Lanes, right: Lanes) -> int:
    """A bit for each lane in which the first vector is above the second, or is not a number."""
    raise TypeError("Vectors exist only inside kernels.")


def _is_whole(vector: Any) -> bool:
    return isinstance(vector.type.element, ir.IntType)


def _above(code: Any, a: Any, b: Any) -> Any:
    return code.icmp_signed(">", a, b) if _is_whole(a) else code.fcmp_unordered(">", a, b)


def _add(code: Any, a: Any, b: Any) -> Any:
    return _call(code, "sadd.sat", a, b) if _is_whole(a) else code.fadd(a, b)


_define(operator.add, _add)
_define(operator.sub, lambda code, a, b: code.fsub(a, b))
_define(operator.mul, lambda code, a, b: code.fmul(a, b))
_define(operator.truediv, lambda code, a, b: code.fdiv(a, b))
_define(max, lambda code, a, b: code.select(_above(code, a, b), a, b))
_define(min, lambda code, a, b: code.select(_above(code, a, b), b, a))
_define(lanes_above, lambda code, a, b: code.bitcast(_above(code, a, b), _BITS), types.int64)

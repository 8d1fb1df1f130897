"""A vector of 64 single-precision numbers, one for each replicate of a tile.

Numba's own vectoriser keeps running sums in memory. Values of this type stay in the processor's
vector registers, whatever their width. They exist only inside kernels, and take + - * /.
"""

import operator
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic, models, overload, register_model

from satpy.arrays import Singles

LANES = 64
_CACHE_LINE = 64
_VECTOR = ir.VectorType(ir.FloatType(), LANES)

Lanes = Any
"""A vector, or a plain number that stands for the same value in every lane."""


class _LanesType(types.Type):
    def __init__(self) -> None:
        super().__init__(name="Lanes")


_lanes = _LanesType()


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: _LanesType) -> None:
        super().__init__(manager, numba_type, _VECTOR)


def aligned_rows(*shape: int) -> Singles:
    """Room for an array of vectors, none of which straddles a cache line."""
    size = int(np.prod(shape)) * LANES
    room = np.empty(size + _CACHE_LINE, np.float32)
    skip = -room.ctypes.data % _CACHE_LINE // room.itemsize
    return room[skip : skip + size].reshape(*shape, LANES)


def _as_vector(context: Any, builder: Any, value: Any, numba_type: Any) -> Any:
    if numba_type == _lanes:
        return value
    single = context.cast(builder, value, numba_type, types.float32)
    first = builder.insert_element(_VECTOR(None), single, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)(None))


def _row_address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
    row = context.cast(builder, arguments[1], signature.args[1], types.intp)
    element = builder.gep(data, [builder.mul(row, row.type(LANES))])
    return builder.bitcast(element, _VECTOR.as_pointer())


@intrinsic
def load(_: Any, rows: Any, row: Any) -> Any:
    """Vector number `row` of a contiguous float32 array."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_row_address(context, builder, signature, arguments), align=4)

    return _lanes(rows, row), generate


@intrinsic
def store(_: Any, rows: Any, row: Any, value: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        vector = _as_vector(context, builder, arguments[2], value)
        builder.store(vector, _row_address(context, builder, signature, arguments), align=4)

    return types.void(rows, row, value), generate


@intrinsic
def spread(_: Any, number: Any) -> Any:
    """One number in every lane."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return _as_vector(context, builder, arguments[0], number)

    return _lanes(number), generate


def _lane_by_lane(emit: Callable[[Any, Any, Any], Any], result: Any = _lanes) -> Any:
    @intrinsic
    def operation(_: Any, left: Any, right: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            pairs = zip(arguments, signature.args, strict=True)
            return emit(builder, *(_as_vector(context, builder, *pair) for pair in pairs))

        return result(left, right), generate

    return operation


def _define(function: Callable[..., Any], emit: Callable[[Any, Any, Any], Any]) -> None:
    operation = _lane_by_lane(emit)

    @overload(function, jit_options={"forceinline": True, "_nrt": False})
    def _(left, right):  # type: ignore[no-untyped-def]  # Numba compares the two signatures
        return (lambda left, right: operation(left, right)) if _lanes in (left, right) else None


_define(operator.add, lambda code, a, b: code.fadd(a, b))
_define(operator.sub, lambda code, a, b: code.fsub(a, b))
_define(operator.mul, lambda code, a, b: code.fmul(a, b))
_define(operator.truediv, lambda code, a, b: code.fdiv(a, b))
_define(max, lambda code, a, b: code.select(code.fcmp_ordered(">", a, b), a, b))
_define(min, lambda code, a, b: code.select(code.fcmp_ordered("<", a, b), a, b))

lanes_above = _lane_by_lane(
    lambda code, a, b: code.bitcast(code.fcmp_unordered(">", a, b), ir.IntType(LANES)),
    types.int64,
)
"""A bit for each lane in which the first vector is above the second, or is not a number."""

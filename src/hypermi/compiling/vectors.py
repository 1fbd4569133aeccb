"""Floats that a kernel adds, multiplies and divides at once, in one register: four of 64 bits or eight of 32.

With the JIT off, a vector is a NumPy array.
"""

import operator
from collections.abc import Callable
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.extending import intrinsic, lower_builtin, models, register_model, type_callable

from hypermi.arrays import Floats

Vector = Any
_BYTES = 32
_LANE = ir.IntType(32)


class _VectorType(numba.types.Type):
    def __init__(self, element: Any) -> None:
        self.element = element
        super().__init__(f"vector({element})")


def _machine_type(element: Any) -> Any:
    lane = ir.DoubleType() if element.bitwidth == 64 else ir.FloatType()
    return ir.VectorType(lane, 8 * _BYTES // element.bitwidth)


@register_model(_VectorType)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Any) -> None:
        super().__init__(manager, kind, _machine_type(kind.element))


_FLOAT = numba.float64


def _emitted_by(emitter: Callable[..., Any]) -> Callable[[Any], Any]:
    """In kernels, replace the decorated function by the instructions that `emitter` gives."""
    return lambda plain: plain if numba.config.DISABLE_JIT else intrinsic(emitter)


def _filled(builder: Any, kind: Any, values: Any) -> Any:
    vector = kind(ir.Undefined)
    for lane, value in enumerate(values):
        vector = builder.insert_element(vector, builder.fptrunc(value, kind.element), _LANE(lane))
    return vector


def _row_address(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
    table = signature.args[0]
    data = context.make_array(table)(context, builder, arguments[0]).data
    return builder.gep(builder.bitcast(data, _machine_type(table.dtype).as_pointer()), [arguments[1]])


def _emit_quad(typing_context: Any, values: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        lanes = [builder.extract_value(arguments[0], lane) for lane in range(4)]
        return _filled(builder, _machine_type(_FLOAT), lanes)

    return _VectorType(_FLOAT)(values), emit


def _emit_load(typing_context: Any, table: Any, row: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.load(_row_address(context, builder, signature, arguments), align=4)

    return _VectorType(table.dtype)(table, numba.intp), emit


def _emit_store(typing_context: Any, table: Any, row: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        builder.store(arguments[2], _row_address(context, builder, signature, arguments), align=4)
        return context.get_dummy_value()

    return numba.types.void(table, numba.intp, _VectorType(table.dtype)), emit


def _emit_total(typing_context: Any, value: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        vector = arguments[0]
        while (half := vector.type.count // 2) > 0:
            picks = [ir.VectorType(_LANE, half)(list(range(first, first + half))) for first in (0, half)]
            vector = builder.fadd(*(builder.shuffle_vector(vector, vector, pick) for pick in picks))
        return builder.fpext(builder.extract_element(vector, _LANE(0)), ir.DoubleType())

    return _FLOAT(value), emit


def _row(table: Floats, row: int) -> Floats:
    width = _BYTES // table.itemsize
    return table.ravel()[width * row : width * (row + 1)]


@_emitted_by(_emit_quad)
def quad(values: tuple[float, float, float, float]) -> Vector:
    """The vector of four floats."""
    return np.array(values)


@_emitted_by(_emit_load)
def load(table: Floats, row: int) -> Vector:
    """The `row`-th vector of a contiguous array."""
    return _row(table, row).copy()


@_emitted_by(_emit_store)
def store(table: Floats, row: int, value: Vector) -> None:
    """Set the `row`-th vector of a contiguous array."""
    _row(table, row)[:] = value


@_emitted_by(_emit_total)
def total(value: Vector) -> float:
    """The sum of a vector's floats."""
    return float(value.sum())


def _define(operation: Any, instruction: str) -> None:
    """Let an operator take two vectors of one type, or a vector and a float."""

    def emit(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        kind = _machine_type(signature.return_type.element)
        sides = [
            side if side.type == kind else _filled(builder, kind, [side] * kind.count) for side in arguments
        ]
        return getattr(builder, instruction)(*sides)

    results = {
        sides: vector
        for vector in map(_VectorType, (_FLOAT, numba.float32))
        for sides in ((vector, vector), (vector, _FLOAT), (_FLOAT, vector))
    }
    for sides in results:
        lower_builtin(operation, *sides)(emit)

    @type_callable(operation)
    def typed(context: Any) -> Any:
        return lambda left, right: results.get((left, right))


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
_define(operator.truediv, "fdiv")

"""Steps of a polar code on 32 blocks at once, in 8-bit vectors. `lanes_plain.py` defines each."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from asymcodes.algebra.kernels import lanes_plain as plain
from asymcodes.algebra.kernels.bit_vectors import everywhere, processor_has, shuffled
from asymcodes.algebra.kernels.lanes_plain import LANES, TILE
from asymcodes.algebra.kernels.runtime import USES_VECTORS, lean
from asymcodes.algebra.support.polar_tree import LARGEST_RATIO
from asymcodes.algebra.support.validation import Array

_BYTE, _INDEX = ir.IntType(8), ir.IntType(32)
_VECTOR, _ROW = ir.VectorType(_BYTE, LANES), ir.VectorType(_BYTE, TILE)
_ZERO = _VECTOR([0] * LANES)
_MOST_SHUFFLES = 24
"""A table of more pieces than this is faster to read one byte at a time."""


def _call(builder: Any, name: str, *vectors: Any) -> Any:
    kind = ir.FunctionType(_VECTOR, [_VECTOR] * len(vectors))
    return builder.call(cgutils.get_or_insert_function(builder.module, kind, name), vectors)


def _negated_where(builder: Any, test: str, condition: Any, value: Any) -> Any:
    return builder.select(builder.icmp_signed(test, condition, _ZERO), builder.neg(value), value)


def _for_each(inputs: int, formula: Callable[..., Any], last: Any = None) -> Any:
    """The signature and emitter for (work, out, inputs, count), and perhaps one `last` argument."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        data = context.make_array(signature.args[0])(context, builder, args[0]).data
        vectors = builder.bitcast(data, _VECTOR.as_pointer())
        extra = args[inputs + 3 :]
        if isinstance(last, types.Array):
            extra = [context.make_array(last)(context, builder, args[-1])]
        with cgutils.for_range(builder, args[inputs + 2]) as loop:
            out, *places = (
                builder.gep(vectors, [builder.add(first, loop.index)])
                for first in args[1 : inputs + 2]
            )
            values = [builder.load(place, align=1) for place in places]
            builder.store(formula(builder, *values, *extra), out, align=1)
        return context.get_dummy_value()

    numbers = [types.intp] * (inputs + 2)
    return types.void(types.int8[::1], *numbers, *([] if last is None else [last])), emit


def _check_node(_: Any, work: Any, out: Any, a: Any, b: Any, count: Any) -> Any:
    def formula(builder: Any, x: Any, y: Any) -> Any:
        sizes = (_negated_where(builder, "<", each, each) for each in (x, y))
        least = _call(builder, "llvm.umin.v32i8", *sizes)
        return _negated_where(builder, "<", builder.xor(x, y), least)

    return _for_each(2, formula)


def _variable_node(_: Any, work: Any, out: Any, a: Any, b: Any, bits: Any, count: Any) -> Any:
    def formula(builder: Any, x: Any, y: Any, bit: Any) -> Any:
        total = _call(builder, "llvm.sadd.sat.v32i8", y, builder.sub(builder.xor(x, bit), bit))
        return _call(builder, "llvm.smax.v32i8", total, _VECTOR([-LARGEST_RATIO] * LANES))

    return _for_each(3, formula)


def _decide(_: Any, work: Any, out: Any, a: Any, count: Any) -> Any:
    return _for_each(1, lambda builder, x: builder.ashr(x, _VECTOR([7] * LANES)))


def _xor(_: Any, work: Any, out: Any, a: Any, b: Any, count: Any) -> Any:
    return _for_each(2, lambda builder, x, y: builder.xor(x, y))


def _flip(_: Any, work: Any, out: Any, a: Any, b: Any, count: Any, mask: Any) -> Any:
    def formula(builder: Any, x: Any, y: Any, number: Any) -> Any:
        return _negated_where(
            builder, "!=", builder.and_(y, everywhere(builder, number, _VECTOR)), x
        )

    return _for_each(2, formula, types.intp)


def _extract(_: Any, work: Any, out: Any, a: Any, count: Any, mask: Any) -> Any:
    def formula(builder: Any, x: Any, number: Any) -> Any:
        is_set = builder.icmp_signed(
            "!=", builder.and_(x, everywhere(builder, number, _VECTOR)), _ZERO
        )
        return builder.sext(is_set, _VECTOR)

    return _for_each(1, formula, types.intp)


def _enter(_: Any, work: Any, out: Any, a: Any, b: Any, count: Any, mask: Any) -> Any:
    def formula(builder: Any, x: Any, bit: Any, number: Any) -> Any:
        return builder.xor(x, builder.and_(bit, everywhere(builder, number, _VECTOR)))

    return _for_each(2, formula, types.intp)


def _shuffled_look_up(
    _: Any, work: Any, out: Any, rows: Any, columns: Any, count: Any, table: Any
) -> Any:
    """Each piece of 16 entries is one byte shuffle, which gives 0 for an index from 128 on."""

    def formula(builder: Any, row: Any, column: Any, array: Any) -> Any:
        height, width = cgutils.unpack_tuple(builder, array.shape)
        found = cgutils.alloca_once(builder, _VECTOR)
        builder.store(_ZERO, found)
        with cgutils.for_range_slice(builder, width.type(0), width, width.type(TILE)) as (first, _):
            within = builder.sub(column, everywhere(builder, first, _VECTOR))
            index = _call(builder, "llvm.uadd.sat.v32i8", within, _VECTOR([128 - TILE] * LANES))
            with cgutils.for_range(builder, height) as loop:
                at = builder.gep(array.data, [builder.add(builder.mul(loop.index, width), first)])
                piece = builder.load(builder.bitcast(at, _ROW.as_pointer()), align=1)
                twice = shuffled(builder, piece, list(range(LANES)))
                entry = _call(builder, "llvm.x86.avx2.pshuf.b", twice, index)
                is_row = builder.icmp_signed("==", row, everywhere(builder, loop.index, _VECTOR))
                own = builder.and_(entry, builder.sext(is_row, _VECTOR))
                builder.store(builder.or_(builder.load(found), own), found)
        return builder.load(found)

    return _for_each(2, formula, table)


def _transpose(_: Any, work: Any, out: Any, out_step: Any, at: Any, step: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        data = context.make_array(work)(context, builder, args[0]).data

        def row(first: Any, step: Any, number: int) -> Any:
            place = builder.add(first, builder.mul(step, step.type(number)))
            return builder.bitcast(builder.gep(data, [place]), _ROW.as_pointer())

        rows = [builder.load(row(args[3], args[4], i), align=1) for i in range(TILE)]
        low = [lane + TILE * side for lane in range(TILE // 2) for side in (0, 1)]
        high = [lane + TILE // 2 for lane in low]
        # A perfect shuffle rotates the bits of (row, column) by one, so four swap the two.
        for _ in range(4):
            pairs = zip(rows[: TILE // 2], rows[TILE // 2 :], strict=True)
            rows = [shuffled(builder, a, half, b) for a, b in pairs for half in (low, high)]
        for i, value in enumerate(rows):
            builder.store(value, row(args[1], args[2], i), align=1)
        return context.get_dummy_value()

    return types.void(work, types.intp, types.intp, types.intp, types.intp), emit


def _chosen(emitter: Any, plain_version: Any) -> Callable[..., None]:
    chosen: Callable[..., None] = intrinsic(emitter) if USES_VECTORS else plain_version
    return chosen


check_node = _chosen(_check_node, plain.check_node)
variable_node = _chosen(_variable_node, plain.variable_node)
decide = _chosen(_decide, plain.decide)
xor = _chosen(_xor, plain.xor)
flip = _chosen(_flip, plain.flip)
extract = _chosen(_extract, plain.extract)
enter = _chosen(_enter, plain.enter)
transpose = _chosen(_transpose, plain.transpose)
look_up = plain.look_up
if USES_VECTORS and processor_has("avx2"):
    _by_shuffles = intrinsic(_shuffled_look_up)

    @lean
    def look_up(work: Array, out: int, a: int, b: int, count: int, table: Array) -> None:
        if table.size <= TILE * _MOST_SHUFFLES:
            _by_shuffles(work, out, a, b, count, table)
        else:
            plain.look_up(work, out, a, b, count, table)

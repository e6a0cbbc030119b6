"""Two vector operations written in LLVM's portable vector types.

numba's own vectoriser leaves rows of about a hundred symbols mostly to its scalar remainder loop.
These work in whole vectors, and so touch up to `SLACK` bytes past the end of a row.
`plain.py` says what they compute, and runs where they cannot.
"""

from __future__ import annotations

import functools
import itertools
from collections.abc import Callable, Iterable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

from asymcodes.algebra.kernels import plain
from asymcodes.algebra.kernels.runtime import (
    CHUNK_BYTES,
    COPY_BYTES,
    GROUP,
    USES_VECTORS,
    WEIGHT_BYTES,
)
from asymcodes.algebra.support.validation import Array


def _vector(bits: int, lanes: int) -> Any:
    return ir.VectorType(ir.IntType(bits), lanes)


def _pointer(context: Any, builder: Any, signature: Any, args: Any, index: int, lanes: int) -> Any:
    """The address that the arguments (array, offset) at `index` name, as a vector pointer."""
    kind = signature.args[index]
    data = context.make_array(kind)(context, builder, args[index]).data
    start = builder.gep(data, [args[index + 1]])
    return builder.bitcast(start, _vector(kind.dtype.bitwidth, lanes).as_pointer())


def _prefetch(builder: Any, pointer: Any, distance: int) -> None:
    """Ask for memory that is needed soon, so that waiting overlaps with computing."""
    byte, word = ir.IntType(8).as_pointer(), ir.IntType(32)
    kind = ir.FunctionType(ir.VoidType(), [byte, word, word, word])
    function = cgutils.get_or_insert_function(builder.module, kind, "llvm.prefetch")
    ahead = builder.gep(builder.bitcast(pointer, byte), [word(distance)])
    builder.call(function, [ahead, word(0), word(2), word(1)])


def _pick(builder: Any, left: Any, right: Any, lanes: Iterable[int]) -> Any:
    mask = list(lanes)
    return builder.shuffle_vector(left, right, ir.Constant(_vector(32, len(mask)), mask))


def _pair_products(builder: Any, levels: Any, weights: Any) -> Any:
    """x0·w0 + x1·w1, x2·w2 + x3·w3, ...: spelled to become one multiply-add instruction."""
    lanes = levels.type.count
    wide = _vector(32, lanes // 2)

    def parts(vector: Any) -> list[Any]:
        return [_pick(builder, vector, vector, range(first, lanes, 2)) for first in (0, 1)]

    if weights.type.element.width == 16:
        full = _vector(32, lanes)
        return builder.add(
            *parts(builder.mul(builder.zext(levels, full), builder.sext(weights, full)))
        )
    pairs = zip(parts(levels), parts(weights), strict=True)
    total = builder.add(
        *(builder.mul(builder.zext(x, wide), builder.sext(w, wide)) for x, w in pairs)
    )
    # The instruction for bytes saturates. No sum gets that far.
    for test, limit in ((">", -32768), ("<", 32767)):
        bound = ir.Constant(wide, [limit] * wide.count)
        total = builder.select(builder.icmp_signed(test, total, bound), total, bound)
    return builder.trunc(total, _vector(16, lanes // 2))


def _merge(builder: Any, left: Any, right: Any, run: int) -> Any:
    """Interleave two vectors in runs of lanes, halving each within every 16 bytes."""
    lanes, block = left.type.count, 128 // left.type.element.width

    def mask(half: int) -> Iterable[int]:
        for start in range(half * block // 2, lanes, block):
            for at in range(start, start + block // 2, run):
                yield from (*range(at, at + run), *range(lanes + at, lanes + at + run))

    return builder.add(*(_pick(builder, left, right, mask(half)) for half in (0, 1)))


def _fold(builder: Any, totals: list[Any]) -> Any:
    """The sum of the lanes of each of four vectors, as one vector of uint32."""
    a, b, c, d = totals
    value = _merge(builder, _merge(builder, a, b, 1), _merge(builder, c, d, 1), 2)
    while (half := value.type.count // 2) >= GROUP:
        value = builder.add(*(_pick(builder, value, value, range(i, i + half)) for i in (0, half)))
    return builder.zext(value, _vector(32, GROUP))


def _remainder(builder: Any, value: Any, modulus: Any, reciprocal: Any) -> Any:
    """By a reciprocal, whose quotient is at most 1 too small."""
    wide = _vector(64, GROUP)
    product = builder.mul(builder.zext(value, wide), builder.zext(reciprocal, wide))
    quotient = builder.trunc(builder.lshr(product, ir.Constant(wide, [32] * GROUP)), value.type)
    value = builder.sub(value, builder.mul(quotient, modulus))
    less = builder.sub(value, modulus)
    return builder.select(builder.icmp_unsigned("<", value, less), value, less)


def _larger(builder: Any, left: Any, right: Any) -> Any:
    return builder.select(builder.icmp_unsigned(">", left, right), left, right)


def _offset(builder: Any, pointer: Any, count: Any) -> Any:
    """A vector pointer moved on by `count` elements."""
    element = pointer.type.pointee.element.as_pointer()
    return builder.bitcast(builder.gep(builder.bitcast(pointer, element), [count]), pointer.type)


class _SumRows:
    """Emits the loop over rows. Each small shape gets its own, without branches inside."""

    def __init__(self, context: Any, builder: Any, signature: Any, args: Any) -> None:
        lanes = 8 * WEIGHT_BYTES // signature.args[2].dtype.bitwidth
        self.builder = builder
        self.levels, self.weights, self.sums, moduli = (
            _pointer(context, builder, signature, args, 2 * i, count)
            for i, count in enumerate((lanes, lanes, GROUP, GROUP))
        )
        shape = cgutils.unpack_tuple(builder, args[8])
        self.vectors, self.used, self.rows, self.level_step, self.sum_step, self.to_output = shape
        self.is_first_pass = True
        self.byte = ir.IntType(8).as_pointer()
        self.divisors = [self._load(moduli, i) for i in (0, 1)]
        self.top = cgutils.alloca_once_value(builder, ir.Constant(_vector(8, lanes), None))

    def _load(self, pointer: Any, index: Any) -> Any:
        index = self.rows.type(index) if isinstance(index, int) else index
        return self.builder.load(self.builder.gep(pointer, [index]), align=1)

    def _products(self, row: Any, index: Any, used: int) -> list[Any]:
        builder, levels = self.builder, self._load(row, index)
        place = builder.gep(row, [index])
        if self.is_first_pass:
            _prefetch(builder, place, CHUNK_BYTES)
            _prefetch(builder, builder.gep(builder.bitcast(place, self.byte), [self.to_output]), 0)
            builder.store(_larger(builder, builder.load(self.top), levels), self.top)
        # Loaded here each time: hoisted weights get widened, and then match no instruction.
        weights = builder.gep(self.weights, [builder.mul(index, index.type(GROUP))])
        parts = [_pair_products(builder, levels, self._load(weights, j)) for j in range(used)]
        return parts + [ir.Constant(parts[0].type, None)] * (GROUP - used)

    def _loop(self, unrolled: int, longer: bool, used: int) -> None:
        builder, number = self.builder, self.rows.type
        with cgutils.for_range(builder, self.rows) as rows:
            row = _offset(builder, self.levels, builder.mul(rows.index, self.level_step))
            parts = [self._products(row, number(i), used) for i in range(unrolled)]
            totals = [functools.reduce(builder.add, column) for column in zip(*parts, strict=True)]
            if longer:
                cells = [cgutils.alloca_once_value(builder, total) for total in totals]
                with cgutils.for_range(builder, self.vectors, start=number(unrolled)) as rest:
                    more = self._products(row, rest.index, used)
                    for cell, part in zip(cells, more, strict=True):
                        builder.store(builder.add(builder.load(cell), part), cell)
                totals = [builder.load(cell) for cell in cells]
            sums = _offset(builder, self.sums, builder.mul(rows.index, self.sum_step))
            value = builder.add(_fold(builder, totals), self._load(sums, 0))
            builder.store(_remainder(builder, value, *self.divisors), sums, align=1)

    def emit(self) -> Any:
        builder = self.builder

        def equals(value: Any, count: int, last: int) -> Any:
            return builder.icmp_signed("==" if count < last else ">=", value, value.type(count))

        is_repeat = builder.icmp_signed("==", self.to_output, self.to_output.type(0))
        for count, used in itertools.product((1, 2, 3), range(1, GROUP + 1)):
            chosen = builder.and_(equals(self.vectors, count, 3), equals(self.used, used, GROUP))
            with builder.if_then(builder.and_(chosen, builder.not_(is_repeat))):
                self._loop(count, count == 3, used)
        self.is_first_pass = False
        with builder.if_then(is_repeat):
            self._loop(1, True, GROUP)
        top = builder.load(self.top)
        while half := top.type.count // 2:
            top = _larger(
                builder, *(_pick(builder, top, top, range(i, i + half)) for i in (0, half))
            )
        return builder.zext(builder.extract_element(top, ir.IntType(32)(0)), self.rows.type)


def _add_sums(
    _: Any, x: Any, i: Any, w: Any, j: Any, s: Any, k: Any, m: Any, n: Any, shape: Any
) -> Any:
    index = types.intp
    signature = index(x, index, w, index, s, index, m, index, types.UniTuple(index, 6))
    return signature, lambda *arguments: _SumRows(*arguments).emit()


def _emit_copy(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    source, target = (_pointer(context, builder, signature, args, i, COPY_BYTES) for i in (0, 2))
    with cgutils.for_range(builder, args[4]) as loop:
        value = builder.load(builder.gep(source, [loop.index]), align=1)
        builder.store(value, builder.gep(target, [loop.index]), align=1)
    return context.get_dummy_value()


def _copy(_: Any, source: Any, i: Any, target: Any, j: Any, count: Any) -> Any:
    return types.void(source, types.intp, target, types.intp, types.intp), _emit_copy


add_sums: Callable[..., int] = plain.add_sums
copy: Callable[[Array, int, Array, int, int], None] = plain.copy
if USES_VECTORS:
    add_sums, copy = intrinsic(_add_sums), intrinsic(_copy)

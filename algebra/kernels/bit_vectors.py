"""Between cells and 64-bit words, in LLVM's portable vector types. `plain.py` defines each."""

from __future__ import annotations

import functools
from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import config, types
from numba.core import cgutils
from numba.core.codegen import get_host_cpu_features
from numba.extending import intrinsic

from asymcodes.algebra.kernels import plain
from asymcodes.algebra.kernels.runtime import USES_VECTORS

_WORD = ir.IntType(64)
_CELLS = ir.VectorType(ir.IntType(8), 64)


def _address(context: Any, builder: Any, kind: Any, array: Any, at: Any, target: Any) -> Any:
    data = context.make_array(kind)(context, builder, array).data
    return builder.bitcast(builder.gep(data, [at]), target.as_pointer())


def shuffled(builder: Any, vector: Any, lanes: list[int], second: Any = None) -> Any:
    """These lanes of the vector, which the `second` one continues."""
    mask = ir.VectorType(ir.IntType(32), len(lanes))(lanes)
    return builder.shuffle_vector(vector, vector if second is None else second, mask)


def everywhere(builder: Any, number: Any, kind: Any = _CELLS) -> Any:
    """A vector with the number's lowest byte in each lane."""
    one = builder.insert_element(kind(None), builder.trunc(number, kind.element), ir.IntType(32)(0))
    return shuffled(builder, one, [0] * kind.count)


def _pack_word(_: Any, cells: Any, at: Any, mask: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        levels = builder.load(_address(context, builder, cells, args[0], args[1], _CELLS), align=1)
        # Lanes are reversed within bytes, and then the bytes are, which costs least.
        levels = shuffled(builder, levels, [i ^ 7 for i in range(64)])
        flags = builder.icmp_unsigned(
            "!=", builder.and_(levels, everywhere(builder, args[2])), _CELLS(None)
        )
        return builder.bswap(builder.bitcast(flags, _WORD))

    return types.uint64(cells, types.intp, types.uint8), emit


def _unpack_word(_: Any, word: Any, cells: Any, at: Any, value: Any, kept: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        address = _address(context, builder, cells, args[1], args[2], _CELLS)
        eight = builder.bitcast(args[0], ir.VectorType(ir.IntType(8), 8))
        spread = shuffled(builder, eight, [7 - i // 8 for i in range(64)])
        bits = builder.and_(spread, _CELLS([128 >> (i % 8) for i in range(64)]))
        flags = builder.icmp_unsigned("!=", bits, _CELLS(None))
        gained = builder.select(flags, everywhere(builder, args[3]), _CELLS(None))
        old = builder.and_(builder.load(address, align=1), everywhere(builder, args[4]))
        builder.store(builder.or_(old, gained), address, align=1)
        return context.get_dummy_value()

    return types.void(types.uint64, cells, types.intp, types.uint8, types.uint8), emit


def _load_word(_: Any, cells: Any, at: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        address = _address(context, builder, cells, args[0], args[1], _WORD)
        return builder.bswap(builder.load(address, align=1))

    return types.uint64(cells, types.intp), emit


def _store_word(_: Any, cells: Any, at: Any, word: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        address = _address(context, builder, cells, args[0], args[1], _WORD)
        builder.store(builder.bswap(args[2]), address, align=1)
        return context.get_dummy_value()

    return types.void(cells, types.intp, types.uint64), emit


def _xor_into(_: Any, target: Any, source: Any, at: Any, groups: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        sums = _address(context, builder, target, args[0], _WORD(0), _CELLS)
        terms = _address(context, builder, source, args[1], args[2], _CELLS)
        with cgutils.for_range(builder, args[3]) as loop:
            old, term = (
                builder.load(builder.gep(each, [loop.index]), align=1) for each in (sums, terms)
            )
            builder.store(builder.xor(old, term), builder.gep(sums, [loop.index]), align=1)
        return context.get_dummy_value()

    return types.void(target, source, types.intp, types.intp), emit


def processor_has(*features: str) -> bool:
    is_this_one = config.CPU_NAME is None and config.CPU_FEATURES is None
    return is_this_one and {f"+{name}" for name in features} <= set(
        get_host_cpu_features().split(",")
    )


def _carryless_dot(_: Any, words: Any, factors: Any, at: Any, count: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        lanes = 4 if processor_has("avx2", "vpclmulqdq") else 2
        vector = ir.VectorType(_WORD, lanes)
        name = "llvm.x86.pclmulqdq" + (".256" if lanes == 4 else "")
        kind = ir.FunctionType(vector, [vector, vector, ir.IntType(8)])
        multiply = cgutils.get_or_insert_function(builder.module, kind, name)
        starts = [
            _address(context, builder, words, args[0], _WORD(0), vector),
            _address(context, builder, factors, args[1], args[2], vector),
        ]
        total = cgutils.alloca_once_value(builder, vector(None))
        with cgutils.for_range(builder, builder.udiv(args[3], _WORD(lanes))) as loop:
            pair = [builder.load(builder.gep(start, [loop.index]), align=1) for start in starts]
            even, odd = (
                builder.call(multiply, [*pair, ir.IntType(8)(which)]) for which in (0x00, 0x11)
            )
            builder.store(builder.xor(builder.load(total), builder.xor(even, odd)), total)
        parts = [
            builder.extract_element(builder.load(total), ir.IntType(32)(i)) for i in range(lanes)
        ]
        halves = [functools.reduce(builder.xor, parts[first::2]) for first in (1, 0)]
        return context.make_tuple(builder, signature.return_type, halves)

    return types.UniTuple(types.uint64, 2)(words, factors, types.intp, types.intp), emit


HAS_CARRYLESS = USES_VECTORS and processor_has("pclmul")
carryless_dot: Callable[..., tuple[np.uint64, np.uint64]] = (
    intrinsic(_carryless_dot) if HAS_CARRYLESS else plain.carryless_dot
)
pack_word: Callable[..., np.uint64] = plain.pack_word
unpack_word: Callable[..., None] = plain.unpack_word
load_word: Callable[..., np.uint64] = plain.load_word
store_word: Callable[..., None] = plain.store_word
xor_into: Callable[..., None] = plain.xor_into
if USES_VECTORS:
    xor_into = intrinsic(_xor_into)
    pack_word = intrinsic(_pack_word)
    unpack_word = intrinsic(_unpack_word)
    load_word = intrinsic(_load_word)
    store_word = intrinsic(_store_word)

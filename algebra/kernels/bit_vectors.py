"""Between cells and 64-bit words, in LLVM's portable vector types. `plain.py` defines each."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from asymcodes.algebra.kernels import plain
from asymcodes.algebra.kernels.runtime import USES_VECTORS

_WORD = ir.IntType(64)
_CELLS = ir.VectorType(ir.IntType(8), 64)


def _address(context: Any, builder: Any, kind: Any, array: Any, at: Any, target: Any) -> Any:
    data = context.make_array(kind)(context, builder, array).data
    return builder.bitcast(builder.gep(data, [at]), target.as_pointer())


def _shuffled(builder: Any, vector: Any, lanes: list[int]) -> Any:
    return builder.shuffle_vector(
        vector, vector, ir.Constant(ir.VectorType(ir.IntType(32), 64), lanes)
    )


def _everywhere(builder: Any, byte: Any) -> Any:
    return _shuffled(
        builder, builder.insert_element(_CELLS(None), byte, ir.IntType(32)(0)), [0] * 64
    )


def _pack_word(_: Any, cells: Any, at: Any, mask: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        levels = builder.load(_address(context, builder, cells, args[0], args[1], _CELLS), align=1)
        # Lanes are reversed within bytes, and then the bytes are, which costs least.
        levels = _shuffled(builder, levels, [i ^ 7 for i in range(64)])
        flags = builder.icmp_unsigned(
            "!=", builder.and_(levels, _everywhere(builder, args[2])), _CELLS(None)
        )
        return builder.bswap(builder.bitcast(flags, _WORD))

    return types.uint64(cells, types.intp, types.uint8), emit


def _unpack_word(_: Any, word: Any, cells: Any, at: Any, value: Any, kept: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        address = _address(context, builder, cells, args[1], args[2], _CELLS)
        eight = builder.bitcast(args[0], ir.VectorType(ir.IntType(8), 8))
        spread = _shuffled(builder, eight, [7 - i // 8 for i in range(64)])
        bits = builder.and_(spread, _CELLS([128 >> i % 8 for i in range(64)]))
        flags = builder.icmp_unsigned("!=", bits, _CELLS(None))
        gained = builder.select(flags, _everywhere(builder, args[3]), _CELLS(None))
        old = builder.and_(builder.load(address, align=1), _everywhere(builder, args[4]))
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


pack_word: Callable[..., np.uint64] = plain.pack_word
unpack_word: Callable[..., None] = plain.unpack_word
load_word: Callable[..., np.uint64] = plain.load_word
store_word: Callable[..., None] = plain.store_word
if USES_VECTORS:
    pack_word, unpack_word = intrinsic(_pack_word), intrinsic(_unpack_word)
    load_word, store_word = intrinsic(_load_word), intrinsic(_store_word)

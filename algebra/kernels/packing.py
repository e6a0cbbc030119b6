"""Changing base between a stream of bits and message symbols, on 32-bit limbs.

`groups` has rows (first span, end span, bits), and `spans` rows (first symbol, end symbol, product
of their radices, below 2^32). A group's number has at most 288 bits.
"""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.kernels.runtime import compiled, inlined
from asymcodes.algebra.support.validation import Array, Levels

_LIMBS = 10
_U32, _LOW = np.uint64(32), np.uint64(0xFFFFFFFF)


@inlined
def _limb_bits(bits: int, limb: int) -> int:
    return min(32, bits - 32 * limb)


@compiled
def spread(data: Levels, groups: Array, spans: Array, radices: Array, symbols: Levels) -> None:
    """Fill the rows of symbols from the bits of `data`, most significant first."""
    limbs = np.zeros(_LIMBS, np.uint64)
    at, held, window = 0, 0, np.int64(0)
    for row in range(len(symbols)):
        for group in range(len(groups)):
            top = (groups[group, 2] + 31) // 32
            for limb in range(top - 1, -1, -1):
                count = _limb_bits(groups[group, 2], limb)
                while held < count:
                    window, at, held = window << 8 | np.int64(data[at]), at + 1, held + 8
                held -= count
                limbs[limb], window = window >> held, window & ((1 << held) - 1)
            for span in range(groups[group, 1] - 1, groups[group, 0] - 1, -1):
                scale, rest = np.uint64(spans[span, 2]), np.uint64(0)
                for limb in range(top - 1, -1, -1):
                    value = rest << _U32 | limbs[limb]
                    limbs[limb], rest = value // scale, value % scale
                part = np.uint32(rest)
                for i in range(spans[span, 1] - 1, spans[span, 0] - 1, -1):
                    symbols[row, i], part = part % radices[i], np.uint32(part // radices[i])


@compiled
def gather(
    symbols: Levels, groups: Array, spans: Array, radices: Array, data: Levels, unused: Array
) -> None:
    """The inverse of `spread`; `unused` marks the rows that no bits give."""
    limbs = np.zeros(_LIMBS, np.uint64)
    at, held, window = 0, 0, np.int64(0)
    for row in range(len(symbols)):
        for group in range(len(groups)):
            bits = groups[group, 2]
            top = bits // 32 + 1
            limbs[:] = 0
            for span in range(groups[group, 0], groups[group, 1]):
                carry = np.uint64(0)
                for i in range(spans[span, 0], spans[span, 1]):
                    carry = carry * np.uint64(radices[i]) + np.uint64(symbols[row, i])
                for limb in range(top):
                    carry += limbs[limb] * np.uint64(spans[span, 2])
                    limbs[limb], carry = carry & _LOW, carry >> _U32
            unused[row] |= limbs[top - 1] >> np.uint64(bits % 32) != 0
            for limb in range(top - 1, -1, -1):
                count = _limb_bits(bits, limb)
                window = window << count | np.int64(limbs[limb]) & ((1 << count) - 1)
                held += count
                while held >= 8:
                    held -= 8
                    data[at], at = window >> held & 255, at + 1
                window &= (1 << held) - 1
    if held:
        data[at] = window << 8 - held

"""Changing base between rows of bits and message symbols, on 32-bit limbs.

`groups` has rows (first span, end span, bits), and `spans` rows (first symbol, end symbol, product
of their radices, at most `MAX_SPAN`). A group's number has at most 288 bits.
"""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.kernels.bits import copy_bits, word_at
from asymcodes.algebra.kernels.runtime import compiled
from asymcodes.algebra.support.validation import Array, Levels

MAX_SPAN = 1 << 28
_LIMBS = 10
_U32, _LOW = np.uint64(32), np.uint64(0xFFFFFFFF)
_POINT, _FRACTION = np.uint64(56), np.uint64((1 << 56) - 1)


@compiled
def spread(rows: Array, groups: Array, spans: Array, radices: Array, symbols: Levels) -> None:
    """Fill the rows of symbols from the rows of bits."""
    limbs, words = np.zeros(_LIMBS, np.uint64), rows.ravel()
    # A span's value over its size, with 56 bits after the point, gives digits by multiplying.
    reciprocals = (_FRACTION // spans[:, 2].astype(np.uint64) + np.uint64(1)).astype(np.uint64)
    for row in range(len(symbols)):
        bit = 64 * row * rows.shape[1]
        for group in range(len(groups)):
            top = (groups[group, 2] + 31) >> 5
            for limb in range(top - 1, -1, -1):
                count = min(32, groups[group, 2] - 32 * limb)
                limbs[limb], bit = word_at(words, bit) >> np.uint64(64 - count), bit + count
            for span in range(groups[group, 1] - 1, groups[group, 0] - 1, -1):
                scale, rest = np.uint64(spans[span, 2]), np.uint64(0)
                for limb in range(top - 1, -1, -1):
                    value = rest << _U32 | limbs[np.uint64(limb)]
                    limbs[np.uint64(limb)], rest = value // scale, value % scale
                top -= 1 if top > 1 and limbs[top - 1] == 0 else 0
                fraction = rest * reciprocals[span]
                for i in range(spans[span, 0], spans[span, 1]):
                    fraction = (fraction & _FRACTION) * np.uint64(radices[np.uint64(i)])
                    symbols[np.uint64(row), np.uint64(i)] = fraction >> _POINT


@compiled
def gather(
    symbols: Levels, groups: Array, spans: Array, radices: Array, rows: Array, unused: Array
) -> None:
    """The inverse of `spread`; `unused` marks the rows that no bits give."""
    limbs, number, words = (
        np.zeros(_LIMBS, np.uint64),
        np.zeros(_LIMBS // 2 + 1, np.uint64),
        rows.ravel(),
    )
    for row in range(len(symbols)):
        bit = 64 * row * rows.shape[1]
        for group in range(len(groups)):
            bits = groups[group, 2]
            top = (bits >> 5) + 1
            limbs[:] = 0
            for span in range(groups[group, 0], groups[group, 1]):
                carry = np.uint64(0)
                for i in range(spans[span, 0], spans[span, 1]):
                    digit = np.uint64(symbols[np.uint64(row), np.uint64(i)])
                    carry = carry * np.uint64(radices[np.uint64(i)]) + digit
                for limb in range(top):
                    carry += limbs[np.uint64(limb)] * np.uint64(spans[span, 2])
                    limbs[np.uint64(limb)], carry = carry & _LOW, carry >> _U32
            unused[row] |= limbs[top - 1] >> np.uint64(bits & 31) != 0
            for i in range(_LIMBS // 2):
                number[i] = limbs[_LIMBS - 1 - 2 * i] << _U32 | limbs[_LIMBS - 2 - 2 * i]
            copy_bits(number, 32 * _LIMBS - bits, words, bit, bits)
            bit += bits

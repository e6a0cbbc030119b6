"""Changing base between rows of bits and message symbols, for a batch of rows at a time.

`groups` has rows (first span, end span, bits), and `spans` rows (first symbol, end symbol, product
of their radices, at most `MAX_SPAN`). A group's number has at most 288 bits. The innermost loops
run over the batch, so that they vectorise.
"""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.kernels.bits import put_bits, word_at
from asymcodes.algebra.kernels.runtime import compiled, lean
from asymcodes.algebra.support.validation import Array, Levels

MAX_SPAN = 1 << 28
_BATCH = 64
_U32, _LOW = np.uint64(32), np.uint64(0xFFFFFFFF)


@lean
def _divide(rests: Array, limbs: Array, scale: float, count: int) -> None:
    """One step of long division on 24-bit limbs. Floats are exact, as all is below 2^52."""
    inverse = 1 / scale
    for r in range(count):
        value = rests[r] * 2.0**24 + limbs[r]
        quotient = np.rint(value * inverse)
        rest = value - quotient * scale
        limbs[r] = quotient - 1 if rest < 0 else quotient
        rests[r] = rest + scale if rest < 0 else rest


@lean
def _split_digit(values: Array, radix: float, digits: Array, count: int) -> None:
    inverse = 1 / radix
    for r in range(count):
        quotient = np.floor((values[r] + 0.5) * inverse)
        digits[r] = np.int32(values[r] - quotient * radix)
        values[r] = quotient


@compiled
def spread(rows: Array, groups: Array, spans: Array, radices: Array, symbols: Levels) -> None:
    """Fill the rows of symbols from the rows of bits."""
    words = rows.ravel()
    step = 64 * rows.shape[1]
    flat = symbols.ravel()
    length = symbols.shape[1]
    limbs = np.zeros((12, _BATCH))
    rests = np.zeros(_BATCH)
    digits = np.zeros(_BATCH, np.int32)
    for first in range(0, len(rows), _BATCH):
        count, bit = min(_BATCH, len(rows) - first), first * step
        for group in range(len(groups)):
            left = float(groups[group, 2])
            for limb in range((groups[group, 2] + 23) // 24 - 1, -1, -1):
                width = min(24, groups[group, 2] - 24 * limb)
                for r in range(count):
                    limbs[limb, r] = np.int64(
                        word_at(words, bit + r * step) >> np.uint64(64 - width)
                    )
                bit += width
            top = (groups[group, 2] + 23) // 24
            for span in range(groups[group, 1] - 1, groups[group, 0] - 1, -1):
                rests[:] = 0
                for limb in range(min(top, int(max(left, 0)) // 24 + 2) - 1, -1, -1):
                    _divide(rests, limbs[limb], float(spans[span, 2]), count)
                left -= np.log2(spans[span, 2])
                for i in range(spans[span, 1] - 1, spans[span, 0] - 1, -1):
                    _split_digit(rests, float(radices[i]), digits, count)
                    for r in range(count):
                        flat[np.uint64((first + r) * length + i)] = digits[r]


@compiled
def gather(
    symbols: Levels, groups: Array, spans: Array, radices: Array, rows: Array, unused: Array
) -> None:
    """The inverse of `spread`, into rows of zeros; `unused` marks the rows that no bits give."""
    words = rows.ravel()
    step = 64 * rows.shape[1]
    flat = symbols.ravel()
    length = symbols.shape[1]
    limbs = np.zeros((10, _BATCH), np.uint64)
    carries = np.zeros(_BATCH, np.uint64)
    for first in range(0, len(rows), _BATCH):
        count, bit = min(_BATCH, len(rows) - first), first * step
        for group in range(len(groups)):
            bits = groups[group, 2]
            top = (bits >> 5) + 1
            limbs[:top] = 0
            for span in range(groups[group, 0], groups[group, 1]):
                for r in range(count):
                    value, start = np.uint64(0), (first + r) * length
                    for i in range(spans[span, 0], spans[span, 1]):
                        value = (
                            value * np.uint64(radices[np.uint64(i)]) + flat[np.uint64(start + i)]
                        )
                    carries[r] = value
                scale = np.uint64(spans[span, 2]) & _LOW
                for limb in range(min(top, span - groups[group, 0] + 1)):
                    for r in range(count):
                        total = carries[r] + (limbs[limb, r] & _LOW) * scale
                        limbs[limb, r], carries[r] = total & _LOW, total >> _U32
            for r in range(count):
                unused[first + r] |= (limbs[top - 1, r] >> np.uint64(bits & 31)) != 0
            for limb in range(((bits + 31) >> 5) - 1, -1, -1):
                width = min(32, bits - 32 * limb)
                for r in range(count):
                    put_bits(words, bit + r * step, limbs[limb, r] << np.uint64(64 - width))
                bit += width

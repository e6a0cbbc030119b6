"""What each operation of `lanes.py` computes, as plain loops.

All work within one int8 array, `work`, on `count` vectors of `LANES` bytes. The arguments before
that are the numbers of the first vectors. A bit is held as 0 or -1.
"""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.kernels.runtime import inlined, lean
from asymcodes.algebra.support.polar_tree import LARGEST_RATIO
from asymcodes.algebra.support.validation import Array

LANES = 32
TILE = 16


@inlined
def _part(work: Array, first: int, count: int) -> Array:
    """Indices into it cannot be negative, which lets the compiler use vectors of its own."""
    return work[LANES * first : LANES * (first + count)]


@lean
def check_node(work: Array, out: int, a: int, b: int, count: int) -> None:
    """Min-sum: the smaller magnitude, with the product of the signs."""
    results, xs, ys = _part(work, out, count), _part(work, a, count), _part(work, b, count)
    for i in range(len(results)):
        x, y = np.int64(xs[i]), np.int64(ys[i])
        least = min(abs(x), abs(y))
        results[i] = -least if (x ^ y) < 0 else least


@lean
def variable_node(work: Array, out: int, a: int, b: int, bits: int, count: int) -> None:
    """b + a, or b - a where the bit is set, with saturation."""
    results, xs, ys = _part(work, out, count), _part(work, a, count), _part(work, b, count)
    signs = _part(work, bits, count)
    for i in range(len(results)):
        x, y = np.int64(xs[i]), np.int64(ys[i])
        results[i] = max(min(y - x if signs[i] else y + x, LARGEST_RATIO), -LARGEST_RATIO)


@lean
def decide(work: Array, out: int, a: int, count: int) -> None:
    """The bit is set where the ratio is negative."""
    results, xs = _part(work, out, count), _part(work, a, count)
    for i in range(len(results)):
        results[i] = -1 if xs[i] < 0 else 0


@lean
def xor(work: Array, out: int, a: int, b: int, count: int) -> None:
    results, xs, ys = _part(work, out, count), _part(work, a, count), _part(work, b, count)
    for i in range(len(results)):
        results[i] = xs[i] ^ ys[i]


@lean
def flip(work: Array, out: int, a: int, b: int, count: int, mask: int) -> None:
    """a, negated where b has a bit of the mask."""
    results, xs, ys = _part(work, out, count), _part(work, a, count), _part(work, b, count)
    for i in range(len(results)):
        x = xs[i]
        results[i] = -x if np.int64(ys[i]) & mask else x


@lean
def extract(work: Array, out: int, a: int, count: int, mask: int) -> None:
    """The bit is set where a has a bit of the mask."""
    results, xs = _part(work, out, count), _part(work, a, count)
    for i in range(len(results)):
        results[i] = -1 if np.int64(xs[i]) & mask else 0


@lean
def enter(work: Array, out: int, a: int, b: int, count: int, mask: int) -> None:
    """a XOR (b AND the mask)."""
    results, xs, ys = _part(work, out, count), _part(work, a, count), _part(work, b, count)
    signed = (mask ^ 128) - 128
    for i in range(len(results)):
        results[i] = xs[i] ^ (ys[i] & signed)


@lean
def look_up(work: Array, out: int, a: int, b: int, count: int, table: Array) -> None:
    """table[a, b], both taken as unsigned. The table's width is a multiple of `TILE`."""
    results, xs, ys = _part(work, out, count), _part(work, a, count), _part(work, b, count)
    for i in range(len(results)):
        results[i] = table[np.int64(xs[i]) & 255, np.int64(ys[i]) & 255]


@lean
def transpose(work: Array, out: int, out_step: int, at: int, step: int) -> None:
    """A square of `TILE` rows. Here places, and the steps between rows, are in bytes."""
    for i in range(TILE):
        for j in range(TILE):
            work[out + j * out_step + i] = work[at + i * step + j]

"""The vector operations as plain loops.

These run when numba is switched off, on big-endian machines, and with ASYMCODES_PLAIN_KERNELS=1.
"""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.kernels.runtime import COPY_BYTES, GROUP, WEIGHT_BYTES, compiled
from asymcodes.algebra.support.validation import Array, Levels


@compiled
def add_sums(
    levels: Levels,
    levels_at: int,
    weights: Array,
    weights_at: int,
    sums: Array,
    sums_at: int,
    moduli: Array,
    moduli_at: int,
    shape: tuple[int, int, int, int, int, int],
) -> int:
    """For each row, add four dot products to four uint32 sums; give the largest level read.

    The products must stay below 2^16 with int8 weights, and 2^31 with int16. Weights have the shape
    (vectors, 4, lanes), and `moduli` holds the four moduli m and then each (2^32 - 1) // m. `shape`
    is: the vectors in a row; how many of the four products are in use; the rows; the steps between
    rows of levels and of sums; and the distance from the levels to memory worth fetching early.
    That is 0 for levels that have been seen before, whose largest is then not sought.
    """
    vectors, used, rows, level_step, sum_step, gap = shape
    lanes, top = WEIGHT_BYTES // weights.itemsize, 0
    for row in range(rows):
        for j in range(min(used, GROUP)):
            at = sums_at + row * sum_step + j
            total = np.int64(sums[at])
            for vector in range(vectors):
                first_level = levels_at + row * level_step + vector * lanes
                first_weight = weights_at + (vector * GROUP + j) * lanes
                for lane in range(lanes):
                    level = np.int64(levels[first_level + lane])
                    total += level * weights[first_weight + lane]
                    top = max(top, int(level))
            sums[at] = total % np.int64(moduli[moduli_at + j])
    return top if gap else 0


@compiled
def copy(source: Levels, source_at: int, target: Levels, target_at: int, vectors: int) -> None:
    for i in range(vectors * COPY_BYTES):
        target[target_at + i] = source[source_at + i]


@compiled
def pack_word(cells: Levels, at: int, mask: int) -> np.uint64:
    """For 64 cells, whether each has a bit of the mask; the first gives the highest bit."""
    word = np.uint64(0)
    for i in range(64):
        word = (word << np.uint64(1)) | np.uint64((cells[at + i] & mask) != 0)
    return word


@compiled
def unpack_word(word: np.uint64, cells: Levels, at: int, value: int, kept: int) -> None:
    """Each of 64 cells keeps the bits in `kept`, and gains `value` if its bit is set."""
    for i in range(64):
        is_set = (word >> np.uint64(63 - i)) & np.uint64(1)
        cells[at + i] = (cells[at + i] & kept) | (value if is_set else 0)


@compiled
def load_word(cells: Levels, at: int) -> np.uint64:
    """Eight bytes, the first the most significant."""
    word = np.uint64(0)
    for i in range(8):
        word = (word << np.uint64(8)) | np.uint64(cells[at + i])
    return word


@compiled
def store_word(cells: Levels, at: int, word: np.uint64) -> None:
    for i in range(8):
        cells[at + i] = (word >> np.uint64(56 - 8 * i)) & np.uint64(255)


@compiled
def carryless_dot(words: Array, factors: Array, at: int, count: int) -> tuple[np.uint64, np.uint64]:
    """The high and low words of the sum of words[i]·factors[at + i], as polynomials over GF(2).

    `count` is a multiple of 4.
    """
    high, low, one = np.uint64(0), np.uint64(0), np.uint64(1)
    for i in range(count):
        for bit in range(64):
            if (words[i] >> np.uint64(bit)) & one:
                low ^= factors[at + i] << np.uint64(bit)
                high ^= factors[at + i] >> one >> np.uint64(63 - bit)
    return high, low


@compiled
def xor_into(target: Levels, source: Levels, at: int, groups: int) -> None:
    """For this many groups of 64 bytes."""
    for i in range(64 * groups):
        target[i] ^= source[int(np.int64(at)) + i]

"""Fixed pseudo-random values. Stored data depends on them: see docs/encoding.md."""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.support.integers import ceil_divide
from asymcodes.algebra.support.validation import Array, Levels


def splitmix(start: int, count: int) -> Array:
    """Outputs start, start + 1, ... of Steele, Lea and Flood's SplitMix64 from the seed 0."""
    x = np.arange(count, dtype=np.uint64) + np.uint64((start + 1) % (1 << 64))
    x *= np.uint64(0x9E3779B97F4A7C15)
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)):
        x ^= x >> np.uint64(shift)
        x *= np.uint64(factor)
    x ^= x >> np.uint64(31)
    return x


def balanced_word(q: int, length: int) -> Levels:
    """Each q cells in turn hold all levels, in a pseudo-random order."""
    keys = splitmix(0, q * ceil_divide(length, q)).reshape(-1, q)
    return np.argsort(keys, axis=1).astype(np.uint8).ravel()[:length]


def shuffled_word(q: int, length: int) -> Levels:
    """All levels equally often, in one pseudo-random order, with no pattern among neighbours."""
    return (np.argsort(splitmix(0, length)) % q).astype(np.uint8)


def _block_keys(blocks_before: int, blocks: int, width: int) -> Array:
    """A row of `width` outputs for each block, going on from those of the blocks before."""
    return splitmix(blocks_before * width, blocks * width).reshape(blocks, width)


def scramble(rows: Array, bits: int, blocks_before: int) -> None:
    """XOR each block's own bits into its row of 64-bit words. Doing it again undoes it."""
    words = ceil_divide(bits, 64)
    keys = _block_keys(blocks_before, len(rows), words)
    spare = np.uint64(-bits % 64)
    keys[:, -1] = (keys[:, -1] >> spare) << spare
    rows[:, :words] ^= keys


def symbol_shifts(radices: Array, blocks_before: int, blocks: int) -> Array:
    """For each block, a value below each radix."""
    keys = _block_keys(blocks_before, blocks, len(radices))
    keys %= radices.astype(np.uint64)
    return keys.astype(np.int16)


def number_shifts(size: int, blocks_before: int, blocks: int) -> Array:
    """For each block, a Python integer below the size."""
    words = ceil_divide(size.bit_length(), 64) + 1
    keys = _block_keys(blocks_before, blocks, words).astype(">u8").view(f"V{8 * words}").ravel()
    return np.array([int.from_bytes(key) % size for key in keys.tolist()], object)

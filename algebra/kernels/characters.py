"""The product, over a code's cells, of a table's entry at each character's value on the cell."""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.kernels.runtime import compiled, in_threads
from asymcodes.algebra.support.validation import Array


@compiled
def _products(
    table: Array, angles: Array, moduli: Array, last: Array, first: int, out: Array
) -> None:
    period, starts = len(table) // 2, np.empty(len(angles), np.int64)
    for row in range(len(out)):
        starts[:], rest = 0, first + row
        for axis in range(len(moduli) - 2, -1, -1):
            starts += rest % moduli[axis] * angles[:, axis]
            rest //= moduli[axis]
        out[row] = 1
        for cell in range(len(angles)):
            start = np.uint32(starts[cell] % period)
            for u in range(out.shape[1]):
                out[row, np.uint64(u)] *= table[start + last[np.uint64(cell), np.uint64(u)]]


def character_products(table: Array, angles: Array, moduli: Array) -> Array:
    """For each u in the group, the product over i of the periodic table at u · angles[i]."""
    out = np.empty((int(moduli[:-1].prod()), moduli[-1]))
    last = (angles[:, -1, None] * np.arange(moduli[-1]) % len(table)).astype(np.uint32)
    twice = np.tile(table, 2)
    in_threads(
        lambda rows: _products(twice, angles, moduli, last, rows.start, out[rows]),
        len(out),
        8 * last.size,
    )
    return out.reshape(moduli)

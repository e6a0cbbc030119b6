"""The product, over a code's cells, of a table's entry at each character's value on the cell."""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.kernels.runtime import compiled, in_threads
from asymcodes.algebra.support.validation import Array


@compiled
def _products(table: Array, angles: Array, moduli: Array, first: int, out: Array) -> None:
    """Each row of `out` has the characters that differ only in the group's last factor."""
    period, starts = np.uint64(len(table)), np.empty(len(angles), np.int64)
    for row in range(len(out)):
        starts[:], rest = 0, first + row
        for axis in range(len(moduli) - 2, -1, -1):
            starts += rest % moduli[axis] * angles[:, axis]
            rest //= moduli[axis]
        products = out[row]
        products[:] = 1
        for cell in range(len(angles)):
            at, step = np.uint64(starts[cell]) % period, np.uint64(angles[cell, -1]) % period
            for u in range(len(products)):
                products[u] *= table[at]
                at += step
                # Unsigned, so the difference is the larger unless `at` has passed the end.
                at = min(at, at - period)


def character_products(table: Array, angles: Array, moduli: Array) -> Array:
    """For each u in the group, the product over i of the periodic table at u · angles[i]."""
    out = np.empty((int(moduli[:-1].prod()), moduli[-1]))
    in_threads(
        lambda rows: _products(table, angles, moduli, rows.start, out[rows]),
        len(out),
        8 * len(angles) * out.shape[1],
    )
    return out.reshape(moduli)

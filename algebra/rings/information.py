"""Information sets of free codes over Z_q, where no check need have a unit to pivot on.

Parity positions must be independent columns of H modulo each prime of q at once. With three primes
that is as hard as matching in three dimensions, so they are searched for, within a limit.
"""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.rings.alphabet import Alphabet
from asymcodes.algebra.rings.linalg import Reduction
from asymcodes.algebra.support.errors import LimitError
from asymcodes.algebra.support.integers import factorize
from asymcodes.algebra.support.validation import Array, Levels, check_entries

MAX_WORK = 1 << 30
_WORK_OF_A_CALL = 1 << 14


def systematic_generator(alphabet: Alphabet, checks: Levels, k: int) -> tuple[Levels, Array] | None:
    """A generator of the free code of dimension k, and the columns where it has the identity."""
    length = checks.shape[1]
    check_entries("the matrix", k, length)
    parity = _parity_positions(checks, list(factorize(alphabet.q)), length - k)
    if parity is None:
        return None
    information = np.setdiff1d(np.arange(length), parity)
    rows = Reduction(alphabet, checks, information.tolist()).extend(np.eye(k, dtype=np.uint8))
    return rows, information


def _parity_positions(checks: Levels, primes: list[int], count: int) -> list[int] | None:
    """Depth first, from the right. A state has H modulo each prime and the columns chosen."""
    start = [checks.astype(np.int32) % p for p in primes]
    stack: list[tuple[list[Array], list[int]]] = [(start, [])]
    work = 0
    while stack:
        matrices, chosen = stack.pop()
        if len(chosen) == count:
            return chosen
        work += _WORK_OF_A_CALL + sum(matrix.size for matrix in matrices)
        if work > MAX_WORK:
            raise LimitError("the search for an information set of this code is too long")
        usable = np.flatnonzero(np.all([matrix.any(axis=0) for matrix in matrices], axis=0))
        needed = count - len(chosen)
        rows_left = min(int(matrix[:, usable].any(axis=1).sum()) for matrix in matrices)
        if min(len(usable), rows_left) < needed:
            continue
        column = int(usable[-1])
        stack.append(([matrix[:, :column] for matrix in matrices], chosen))
        rest = [_eliminated(matrix, column, p) for matrix, p in zip(matrices, primes, strict=True)]
        stack.append((rest, [*chosen, column]))
    return None


def _eliminated(matrix: Array, column: int, p: int) -> Array:
    """The columns to the left of this one, modulo its span."""
    row = int(np.argmax(matrix[:, column] != 0))
    factors = matrix[:, column] * pow(int(matrix[row, column]), -1, p) % p
    return np.asarray((matrix[:, :column] - np.outer(factors, matrix[row, :column])) % p)

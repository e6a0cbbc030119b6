"""Codes over Z_q, q = p^k, whose checks are power sums in a Galois ring."""

from __future__ import annotations

from typing import Any

import numpy as np

from asymcodes.algebra.codes.base import Code, Stored, Views
from asymcodes.algebra.codes.encoder import Encoder
from asymcodes.algebra.codes.encoders.check_cells import CheckCells
from asymcodes.algebra.codes.encoders.linear import RowReduction
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.codes.views import ParityChecks, RingSums
from asymcodes.algebra.rings.alphabet import Zmod
from asymcodes.algebra.rings.galois_rings import galois_ring
from asymcodes.algebra.rings.linalg import Reduction
from asymcodes.algebra.rings.locators import check_field_size
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import ceil_log, factorize, is_prime_power
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import MAX_LENGTH, Array, Levels, check_entries, integer

MAX_ROWS = 1 << 10


def sum_moduli(p: int, powers: int) -> list[tuple[int, int]]:
    """Each j prime to p, with p to the number of i for which j·p^i is within the powers."""
    return [(j, p ** ceil_log(p, powers // j + 1)) for j in range(1, powers + 1) if j % p]


def ring_degree(p: int, length: int, has_total: bool) -> int:
    return max(ceil_log(p, length if has_total else length + 1), 1)


class RingSumCode(LinearCode, kind="ring-sum"):
    """See `RingSums`. After Tallini and Bose; with the total, after Roth and Siegel."""

    def __init__(self, q: int, length: int, powers: int, has_total: bool) -> None:
        alphabet, length = Zmod(q), integer("length", length, 1, MAX_LENGTH)
        if not is_prime_power(alphabet.q):
            raise InputError(f"power sums need a prime power q, not {q}")
        p = min(factorize(alphabet.q))
        powers = integer("the number of power sums", powers, 1, alphabet.q - 1)
        degree = ring_degree(p, length, has_total)
        moduli = sum_moduli(p, powers)
        check_field_size(p, degree)
        height = integer("the number of checks", len(moduli) * degree, 1, MAX_ROWS)
        check_entries("the parity-check matrix", 4 * height, length)
        ring = galois_ring(alphabet.q, degree)
        rows = _full_sums(ring.teichmuller, moduli, length, has_total)
        self._sums = RingSums(ring, powers, moduli, has_total, rows)
        scales = (alphabet.q // self._sums.row_moduli).astype(np.uint16)
        self.checks = _RingChecks(alphabet, (rows * scales[:, None] % alphabet.q).astype(np.uint8))
        Code.__init__(self, alphabet, length, None, "given by power sums in a Galois ring")

    def definition(self) -> dict[str, Any]:
        return {"powers": self._sums.powers, "total": self._sums.has_total}

    @classmethod
    def from_definition(cls, stored: Stored) -> Code:
        record = stored.record
        return cls(
            stored.alphabet.q, stored.length, record.integer("powers", 1), record.get("total", bool)
        )

    def _views(self) -> Views:
        return super()._views() | {RingSums: lambda: self._sums}

    def _original_encoder(self) -> Encoder:
        if Reduction(self.alphabet, _tail(self._sums.rows)).is_systematic:
            return CheckCells(self.checks, ParityChecks(self.alphabet, self._sums.rows))
        return RowReduction(self.checks)


def _full_sums(
    roots: Levels, moduli: list[tuple[int, int]], length: int, has_total: bool
) -> Levels:
    """The rows of all the sums modulo q."""
    logs = np.arange(length - 1 if has_total else length)[::-1]
    rows = np.vstack([roots[j * logs % len(roots)].T for j, _ in moduli])
    if has_total:
        rows = np.pad(rows, [(0, 1), (0, 1)])
        rows[-1] = 1
    return np.ascontiguousarray(rows)


def _tail(rows: Levels) -> Levels:
    """These columns generate all others, as consecutive ones obey a recurrence of that order."""
    return rows[:, -len(rows) - 1 :]


class _RingChecks(ParityChecks):
    @cached_property
    def radices(self) -> Array:
        tail = _tail(self.matrix)
        free = np.full(self.matrix.shape[1] - tail.shape[1], self.alphabet.q)
        return np.concatenate([free, Reduction(self.alphabet, tail).radices])

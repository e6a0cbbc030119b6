"""Codes over Z_q, q = p^k, whose checks are power sums in a Galois ring."""

from __future__ import annotations

from typing import Any

import numpy as np

from asymcodes.algebra.codes.base import Code, Stored, Views
from asymcodes.algebra.codes.encoder import Encoder, LinearEncoder
from asymcodes.algebra.codes.encoders.linear import RowReduction
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.codes.views import (
    ParityChecks,
    RingSums,
)
from asymcodes.algebra.rings.alphabet import Zmod
from asymcodes.algebra.rings.galois_rings import galois_ring
from asymcodes.algebra.rings.linalg import Reduction, add, matmul
from asymcodes.algebra.rings.locators import (
    check_field_size,
)
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import ceil_log, factorize, is_prime_power
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import (
    MAX_LENGTH,
    Array,
    Levels,
    check_entries,
    integer,
    level_array,
)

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
        degree, moduli = ring_degree(p, length, has_total), sum_moduli(p, powers)
        check_field_size(p, degree)
        height = integer("the number of checks", len(moduli) * degree, 1, MAX_ROWS)
        check_entries("the parity-check matrix", 4 * height, length)
        self._sums = RingSums(galois_ring(alphabet.q, degree), powers, moduli, has_total)
        self._full = _full_sums(self._sums, length)
        scales = np.ones((len(self._full), 1), np.uint16)
        scales[:height, 0] = np.repeat([alphabet.q // modulus for _, modulus in moduli], degree)
        self.checks = _RingChecks(alphabet, (self._full * scales % alphabet.q).astype(np.uint8))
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
        if Reduction(self.alphabet, _tail(self._full)).is_systematic:
            return CheckCells(self.checks, ParityChecks(self.alphabet, self._full))
        return RowReduction(self.checks)


def _full_sums(sums: RingSums, length: int) -> Levels:
    """The rows of all the sums modulo q."""
    roots, located = sums.ring.teichmuller, length - 1 if sums.has_total else length
    rows = np.vstack([roots[j * np.arange(located)[::-1] % len(roots)].T for j, _ in sums.moduli])
    if sums.has_total:
        rows = np.pad(rows, [(0, 1), (0, 1)])
        rows[-1] = 1
    return rows


def _tail(rows: Levels) -> Levels:
    """These columns generate all others, as consecutive ones obey a recurrence of that order."""
    return rows[:, -len(rows) - 1 :]


class _RingChecks(ParityChecks):
    @cached_property
    def radices(self) -> Array:
        tail = _tail(self.matrix)
        free = np.full(self.matrix.shape[1] - tail.shape[1], self.alphabet.q)
        return np.concatenate([free, Reduction(self.alphabet, tail).radices])


class CheckCells(LinearEncoder):
    """For a code that holds a free systematic one, given by `stricter` checks.

    The first symbols are that code's message. The others choose a word within its check cells, by
    row reduction, and that word is added.
    """

    name = "check-cells"

    def __init__(self, checks: ParityChecks, stricter: ParityChecks) -> None:
        self._checks, self._stricter, self._free = checks, stricter, RowReduction(stricter)

    @cached_property
    def _spare(self) -> tuple[Array, Array, Levels, Levels]:
        """The check cells, and for the words within them: radices, a basis and its inverse."""
        cells = self._stricter.reduction.pivots
        within = Reduction(self._checks.alphabet, self._checks.matrix.take(cells, axis=1))
        return (
            cells,
            within.radices,
            within.basis(),
            within.scaled_symbols(np.eye(len(cells), dtype=np.uint8)),
        )

    @cached_property
    def radices(self) -> Array:
        return np.concatenate([self._free.radices, self._spare[1]])

    @property
    def information_set(self) -> Array | None:
        return None if len(self._spare[1]) else self._free.information_set

    @property
    def is_systematic(self) -> bool:
        return True

    def generator_rows(self, start: int = 0, stop: int | None = None) -> Levels:
        rows = np.arange(len(self.radices))[start:stop]
        check_entries("the matrix", len(rows), self._checks.matrix.shape[1])
        return self.encode((rows[:, None] == np.arange(len(self.radices))).view(np.uint8))

    def encode(self, messages: Levels) -> Levels:
        alphabet, (cells, radices, basis, _) = self._checks.alphabet, self._spare
        free, spare = np.hsplit(messages, [len(self._free.radices)])
        if (spare >= radices).any():
            level_array("messages", messages, self.radices)
        words = self._free.encode(free)
        words[:, cells] = add(alphabet, words.take(cells, axis=1), matmul(alphabet, spare, basis))
        return words

    def messages(self, codewords: Levels) -> Levels:
        alphabet, (_, radices, _, inverse) = self._checks.alphabet, self._spare
        added = self._stricter.checksum.fast_syndromes(codewords).astype(np.uint8)
        spare = matmul(alphabet, added, inverse) // (alphabet.q // radices).astype(np.uint8)
        return np.hstack([self._free.messages(codewords), spare])

"""Codes whose checks are power sums: Varshamov's codes and narrow-sense BCH codes."""

from __future__ import annotations

from typing import Any

import numpy as np

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.codes.base import Code, Stored, Views
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.codes.views import ParityChecks, PowerSums
from asymcodes.algebra.rings.alphabet import Alphabet
from asymcodes.algebra.rings.locators import MAX_LOCATOR_FIELD, locator_field
from asymcodes.algebra.support.errors import InputError, LimitError
from asymcodes.algebra.support.integers import ceil_log
from asymcodes.algebra.support.validation import Array, check_entries, integer

MAX_POWERS = 256


class PowerSumCode(LinearCode, kind="power-sum"):
    """The words over GF(q) with sum x_i a_i^j = 0 for j = 1..powers, where a_i = g^(n-1-i).

    g generates the smallest GF(q^m) with n nonzero elements. This is the narrow-sense BCH code of
    designed distance powers + 1, shortened to n, in galois's order of coordinates.
    """

    def __init__(
        self,
        alphabet: Alphabet,
        length: int,
        powers: int,
        *,
        channel: Channel | None = None,
        construction: str = "given by power sums",
    ) -> None:
        if not alphabet.is_field:
            raise InputError(f"power sums need a field, not {alphabet}")
        q, length = alphabet.q, integer("length", length, 1)
        self._powers = integer("the number of power sums", powers, 1, MAX_POWERS)
        degree = ceil_log(q, length + 1)
        if q**degree > MAX_LOCATOR_FIELD:
            raise LimitError(
                f"length {length} needs the field GF({q}^{degree}); "
                f"the limit is {MAX_LOCATOR_FIELD} elements"
            )
        # The check for q·j is the q-th power of the check for j.
        needed = [j for j in range(1, powers + 1) if j % q]
        check_entries("the parity-check matrix", 8 * len(needed) * degree, length)
        self._field = locator_field(alphabet, degree)
        logs = np.outer(needed, np.arange(length)[::-1]) % (q**degree - 1)
        rows = [row // q**i % q for row in self._field.exp[logs] for i in range(degree)]
        self.checks = ParityChecks(alphabet, np.array(rows, np.uint8), self._radices(q, length))
        Code.__init__(self, alphabet, length, channel, construction)

    def _radices(self, q: int, length: int) -> Array:
        """Without row reduction: a cyclic code has one check for each conjugate of its roots."""
        period = len(self._field.exp)
        powers = range(1, self._powers + 1)
        roots = {j * q**i % period for j in powers for i in range(self._field.degree)}
        return np.full(max(length - len(roots), 0), q)

    def definition(self) -> dict[str, Any]:
        return {"powers": self._powers}

    @classmethod
    def from_definition(cls, stored: Stored) -> Code:
        return cls(stored.alphabet, stored.length, stored.record.integer("powers", 1))

    def _views(self) -> Views:
        return super()._views() | {PowerSums: lambda: PowerSums(self._field, self._powers)}

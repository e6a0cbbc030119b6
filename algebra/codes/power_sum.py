"""Codes whose checks are power sums: Varshamov's codes and narrow-sense BCH codes."""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.channels import Cell, Channel
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.rings.alphabet import Alphabet, tables
from asymcodes.algebra.rings.locators import MAX_LOCATOR_FIELD, locator_field
from asymcodes.algebra.support.errors import InputError, LimitError
from asymcodes.algebra.support.integers import ceil_log
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import Array, check_entries, integer

MAX_POWERS = 256


class PowerSumCode(LinearCode):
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
        super().__init__(np.array(rows), alphabet, channel=channel, construction=construction)

    @cached_property
    def _radices(self) -> Array:
        """Without row reduction: a cyclic code has one check for each conjugate of its roots."""
        period = len(self._field.exp)
        powers = range(1, self._powers + 1)
        roots = {j * self.q**i % period for j in powers for i in range(self._field.degree)}
        return np.full(max(self.length - len(roots), 0), self.q)

    def _guarantee(self, channel: Channel) -> str | None:
        """Which argument shows that the channel is corrected: "bch", "down", "up" or None."""
        cell = channel.shared_cell
        if cell is None:
            return None
        moves = (cell.cost > 0) & (cell.cost <= channel.errors)
        if not moves.any() or 2 * (channel.errors // cell.cost[moves].min()) <= self._powers:
            return "bch"
        if self.alphabet.degree == 1:
            for direction in ("down", "up"):
                steps = self._most_steps(cell, channel.errors, direction)
                # Newton's identities divide by 1..steps.
                if steps <= min(self._powers, self.q - 1):
                    return direction
        return None

    def _most_steps(self, cell: Cell, budget: int, direction: str) -> int:
        """A bound on the unit steps, all one way modulo q, that make up any error."""
        table = tables(self.alphabet)
        drops = table.add[:, table.negative].astype(np.int64)
        moves = (cell.cost > 0) & (cell.cost <= budget)
        steps = (drops if direction == "down" else drops.T)[moves]
        return int((steps * budget // cell.cost[moves]).max(initial=0))

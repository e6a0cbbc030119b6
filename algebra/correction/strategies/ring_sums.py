"""Power sums over a Galois ring.

They fix prod (1 - a z)^x modulo z^(t+1), so up to t < q steps one way are its roots. Two patterns
of t steps either way differ by at most t up and t down once the total is checked, if 2t < q; so
they are equal by the same argument.
"""

from __future__ import annotations

from functools import partial
from typing import Protocol, runtime_checkable

import numpy as np

from asymcodes.algebra.codes.encoder import LinearEncoder
from asymcodes.algebra.codes.views import RingSums
from asymcodes.algebra.codes.views.checksum import linear_checksum
from asymcodes.algebra.correction.patching import Patcher, drops_modulo, most_steps
from asymcodes.algebra.correction.strategy import Corrector, Strategy
from asymcodes.algebra.support.errors import LimitError
from asymcodes.algebra.support.threads import cached_property, loading
from asymcodes.algebra.support.validation import Array, Levels
from asymcodes.algebra.support.work import Work


class ByRingSums(Strategy[RingSums]):
    name = "power-sums"
    needs = RingSums
    refusal = "no argument from power sums covers this code and channel"

    @cached_property
    def _direction(self) -> int:
        """-1 if all errors are drops modulo q, 1 if they are rises, and 0 if both can be."""
        q, drops = self.code.q, drops_modulo(self.code.q)
        for direction, spans in ((-1, drops), (1, drops.T)):
            if most_steps(self.cell, self.channel.errors, spans) <= self.view.powers:
                return direction
        steps = most_steps(self.cell, self.channel.errors, np.minimum(drops, drops.T))
        if self.view.has_total and steps <= self.view.powers and 2 * steps < q:
            return 0
        raise LimitError(self.refusal)

    def cost(self) -> float:
        _ = self._direction  # It refuses a channel that the argument does not cover.
        return self.view.powers

    def prove(self, work: Work, spare: int) -> str:
        ring = f"GR({self.code.q}, {self.view.ring.field.degree})"
        if self._direction:
            return f"its power sums in {ring} determine the polynomial whose roots are the errors"
        return f"its power sums in {ring} and its total determine the steps up and the steps down"

    def decoding_cost(self, words: int) -> float:
        is_sieved = self.view.ring.field.p == 2
        effort = self.view.powers / 8 if is_sieved else 4 * self.view.powers
        return self.cost() + words * (600 + self.code.length * (1 + effort))

    def corrector(self) -> Corrector:
        with loading:
            from asymcodes.algebra.kernels.fields import make_sieve
            from asymcodes.algebra.kernels.ring_locators import from_ring_sums, ring_plan

        ring, t, moduli, has_total, rows = self.view
        field, p = ring.field.tables, ring.field.p
        plan = ring_plan(ring.teichmuller, ring.q, moduli, ring.artin_hasse(t), p, has_total)
        sieve = make_sieve(field, t, self.code.length)
        locate = partial(from_ring_sums, field, sieve, plan, self._direction)
        checksum = linear_checksum(self.code.alphabet, rows)
        return _RingPatcher(
            checksum, self.cell, self.channel.errors, 2 * t, locate, self.view.row_moduli
        )


@runtime_checkable
class _TakesSums(Protocol):
    """An encoder that finds the messages of codewords from sums that are already known."""

    def into_messages(self, words: Levels, sums: Array, /) -> Levels: ...


class _RingPatcher(Patcher):
    def to_messages(self, encoder: LinearEncoder) -> Corrector | None:
        """The encoder needs the same sums, which spares a second pass."""
        if not isinstance(encoder, _TakesSums):
            return None

        def correct(received: Levels) -> tuple[Levels, Array]:
            words, errors, sums = self.towards(received, None)
            return encoder.into_messages(words, sums), errors

        return correct

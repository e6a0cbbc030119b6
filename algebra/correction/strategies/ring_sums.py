"""Power sums over a Galois ring.

They fix prod (1 - a z)^x modulo z^(t+1), so up to t < q steps one way are its roots. Two patterns
of t steps either way differ by at most t up and t down once the total is checked, if 2t < q; so
they are equal by the same argument.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from asymcodes.algebra.codes.views import (
    ParityChecks,
    RingSums,
)
from asymcodes.algebra.codes.views.checksum import linear_checksum
from asymcodes.algebra.correction.patching import Patcher, drops_modulo, most_steps
from asymcodes.algebra.correction.strategy import Corrector, Strategy
from asymcodes.algebra.rings.galois_rings import artin_hasse
from asymcodes.algebra.support.errors import LimitError
from asymcodes.algebra.support.threads import cached_property, loading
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
        return self.view.powers + self._direction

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
            from asymcodes.algebra.kernels.ring_locators import RingPlan, from_ring_sums

        ring, t, moduli, has_total = self.view
        powers = np.array([(j, modulus, -pow(j, -1, ring.q) % ring.q) for j, modulus in moduli])
        plan = RingPlan(
            ring.teichmuller, powers, np.array(artin_hasse(ring.field.p, t)), ring.q, has_total
        )
        field, checks = ring.field.tables, self.code.view(ParityChecks)
        assert checks is not None
        locate = partial(
            from_ring_sums, field, make_sieve(field, t, self.code.length), plan, self._direction
        )
        return Patcher(
            linear_checksum(self.code.alphabet, checks.matrix),
            self.cell,
            self.channel.errors,
            2 * t,
            locate,
        )

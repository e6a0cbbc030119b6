"""Sums in a Sidon set: up to t steps, all one way and without wrap-around, have different sums."""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.channels import IMPOSSIBLE, Channel
from asymcodes.algebra.codes.views import SidonSums
from asymcodes.algebra.correction.choice import corrector, decide_inner, decoding_cost, proof_cost
from asymcodes.algebra.correction.patching import Patcher, most_steps
from asymcodes.algebra.correction.strategy import Corrector, Strategy
from asymcodes.algebra.rings.words import words_of
from asymcodes.algebra.support.errors import LimitError
from asymcodes.algebra.support.threads import cached_property, loading
from asymcodes.algebra.support.validation import Array, Levels
from asymcodes.algebra.support.work import Work


class BySidonSums(Strategy[SidonSums]):
    name = "sidon"
    needs = SidonSums
    refusal = "the errors are not steps one way within a Sidon set's reach"

    @cached_property
    def _step(self) -> int:
        """What undoes one error: 1 for drops, and -1 for rises."""
        drops = np.arange(self.code.q)[:, None] - np.arange(self.code.q)
        for step in (1, -1):
            spans = np.where(step * drops < 0, IMPOSSIBLE, step * drops)
            if most_steps(self.cell, self.channel.errors, spans) <= self.view.elements.errors:
                return step
        raise LimitError(self.refusal)

    @property
    def _uniform(self) -> Channel:
        return Channel((self.cell,), self.channel.errors)

    def cost(self) -> float:
        _ = self._step  # It refuses a channel that the argument does not cover.
        guard = self.view.guard
        return 1 if guard is None else 1 + proof_cost(guard, self._uniform)

    def prove(self, work: Work, spare: int) -> str:
        elements, guard = self.view.elements, self.view.guard
        steps = "drops" if self._step > 0 else "rises"
        reason = (
            f"the sum names the polynomial over GF({elements.size}) whose roots are the {steps}"
        )
        if guard is None:
            return reason
        if not decide_inner("the cells that hold the sum", guard, self._uniform, 0, work):
            raise LimitError("the cells that hold the sum do not correct these errors")
        return f"{reason}, and the {guard.length} cells that hold the sum correct them too"

    def decoding_cost(self, words: int) -> float:
        guard = self.view.guard
        own = self.cost() + words * (400 + 6 * self.code.length * self.view.elements.errors)
        return own if guard is None else own + decoding_cost(guard, self._uniform, words)

    def corrector(self) -> Corrector:
        with loading:
            from asymcodes.algebra.kernels.sidon import from_values

        self.prove(Work(), 0)
        elements, checksum, guard = self.view
        step = self._step
        field = elements.field.tables
        points = elements.points
        locators = np.array(elements.locators)

        def locate(sums: Array, words: Levels, changes: Array, counts: Array) -> None:
            values = elements.values(-step * sums % checksum.moduli)
            from_values(field, points, locators, step, values, words, changes, counts)

        head = Patcher(checksum, self.cell, self.channel.errors, elements.errors, locate)
        if guard is None:
            return head
        tail = corrector(guard, self._uniform)

        def guess(received: Levels) -> tuple[Levels, Array]:
            stored, errors = tail(received[:, elements.length :])
            decoded = np.flatnonzero(errors >= 0)
            numbers = guard.encoder.rank(stored[decoded]).astype(object)
            targets = np.zeros((len(received), len(checksum.moduli)), np.int64)
            targets[decoded] = words_of(numbers % elements.order, checksum.moduli)
            holds_a_sum = np.zeros(len(received), bool)
            holds_a_sum[decoded] = numbers < elements.order
            words, errors, _ = head.towards(received[:, : elements.length], targets)
            return np.hstack([words, stored]), holds_a_sum & (errors >= 0)

        return self.checked(guess)

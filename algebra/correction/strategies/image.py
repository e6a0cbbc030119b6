"""A code that is another in disguise: map the word, and let the outer code do the work."""

from __future__ import annotations

from typing import ClassVar

import numpy as np

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.codes.views import Image
from asymcodes.algebra.correction.choice import corrector, decoding_cost, proof_cost, verify
from asymcodes.algebra.correction.meeting import common_received
from asymcodes.algebra.correction.strategy import Corrector, Strategy
from asymcodes.algebra.correction.verdict import Witness, witness_of
from asymcodes.algebra.support.errors import LimitError, UndecidedError
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import Array, Levels
from asymcodes.algebra.support.work import Work


class ByImage(Strategy[Image]):
    name = "outer"
    needs: ClassVar[type] = Image
    refusal = "this code has no outer code"

    @cached_property
    def _outer_channel(self) -> Channel:
        return self.view.outer_channel(self.channel)

    def cost(self) -> float:
        return proof_cost(self.view.outer, self._outer_channel)

    def prove(self, work: Work, spare: int) -> Witness | str:
        try:
            verdict = verify(self.view.outer, self._outer_channel)
        except UndecidedError:
            raise LimitError("the proof for its outer code is out of reach") from None
        if verdict.witness is None:
            return f"{self.view.relation}, and the outer code {verdict}"
        first, second = self.view.from_outer(np.array(verdict.witness.codewords, np.uint8))
        are_two = first in self.code and second in self.code and (first != second).any()
        received = common_received(self.channel, first, second) if are_two else None
        if received is None:
            raise LimitError("the outer code fails, but that does not settle this one")
        return witness_of(first, second, received)

    def decoding_cost(self, words: int) -> float:
        return (
            decoding_cost(self.view.outer, self._outer_channel, words)
            + 4 * words * self.code.length
        )

    def corrector(self) -> Corrector:
        # Another argument may have proved the code where this one does not.
        self.prove(Work(), 0)
        view = self.view
        inner = corrector(self.view.outer, self._outer_channel)

        def guess(received: Levels) -> tuple[Levels, Array]:
            outer, errors = inner(view.to_outer(received))
            words = view.from_outer(outer)
            return words, (errors >= 0) & (view.to_outer(words) == outer).all(axis=1)

        return self.checked(guess)

"""A direct sum corrects exactly what both its parts do, as all errors may fall in either."""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.channels.channel import of_coordinates
from asymcodes.algebra.codes.base import Code, word_batches
from asymcodes.algebra.codes.views import DirectSum
from asymcodes.algebra.correction.choice import corrector, decide_inner, decoding_cost, proof_cost
from asymcodes.algebra.correction.strategy import Corrector, Strategy
from asymcodes.algebra.correction.verdict import Witness, witness_of
from asymcodes.algebra.support.errors import LimitError
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import Array, Levels
from asymcodes.algebra.support.work import Work


class ByParts(Strategy[DirectSum]):
    name = "parts"
    needs = DirectSum
    refusal = "this code is no direct sum"

    @cached_property
    def _parts(self) -> list[tuple[Code, Channel]]:
        cells = np.split(np.arange(self.code.length), [self.view.first.length])
        return [
            (part, of_coordinates(self.channel, own))
            for part, own in zip(self.view, cells, strict=True)
        ]

    def cost(self) -> float:
        return sum(proof_cost(part, channel) for part, channel in self._parts)

    def prove(self, work: Work, spare: int) -> Witness | str:
        reasons = []
        for index, (part, channel) in enumerate(self._parts):
            verdict = decide_inner(f"its part {index + 1}", part, channel, spare, work)
            if verdict.witness is not None:
                return self._completed(verdict.witness, index)
            reasons.append(verdict.reason)
        return f"each of its parts corrects them ({'; '.join(dict.fromkeys(reasons))})"

    def _completed(self, witness: Witness, index: int) -> Witness | str:
        other_part = self.view[1 - index]
        if other_part.size == 0:
            return "one of its parts has no words"
        other = next(word_batches(other_part, 1))
        halves = [
            np.array([*witness.codewords, witness.received], np.uint8),
            np.tile(other, (3, 1)),
        ]
        return witness_of(*np.hstack(halves if index == 0 else halves[::-1]))

    def decoding_cost(self, words: int) -> float:
        own = sum(decoding_cost(part, channel, words) for part, channel in self._parts)
        return own + 4 * words * self.code.length

    def corrector(self) -> Corrector:
        if self.code.size == 0:
            raise LimitError("one of its parts has no words")
        first, second = (corrector(part, channel) for part, channel in self._parts)

        def guess(received: Levels) -> tuple[Levels, Array]:
            left, right = np.hsplit(received, [self.view.first.length])
            left, left_errors = first(left)
            right, right_errors = second(right)
            return np.hstack([left, right]), (left_errors >= 0) & (right_errors >= 0)

        return self.checked(guess)

"""A repeated code, through its outer code.

Two words that meet do so in every copy, and in one copy for at most its share of their joint cost.
Likewise some copy of a received word has at most its share of the errors.
"""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.codes.views import Repetition
from asymcodes.algebra.correction.choice import corrector, decide_inner, decoding_cost, proof_cost
from asymcodes.algebra.correction.meeting import is_path_metric, meeting_costs, witness_between
from asymcodes.algebra.correction.strategy import Corrector, Strategy
from asymcodes.algebra.correction.verdict import Witness, witness_of
from asymcodes.algebra.support.errors import LimitError
from asymcodes.algebra.support.validation import Array, Levels
from asymcodes.algebra.support.work import Work


class ByCopies(Strategy[Repetition]):
    name = "outer"
    needs = Repetition
    refusal = "this code has no outer code"

    def _outer_channel(self, errors: int) -> Channel:
        return Channel((self.cell,), errors)

    def _questions(self, spare: int) -> list[tuple[int, int]]:
        """Budgets (errors, spare) for the outer code. If it holds in the last, so does this."""
        errors, times = self.channel.errors, self.view.times
        share, smaller_share = errors // times, (errors - spare) // times
        joint = (2 * errors - spare) // times
        if meeting_costs(self.cell) is not None:
            # Levels have one best place to meet, so each word's own cost divides evenly.
            return [(share, share - smaller_share)]
        if is_path_metric(self.cell):
            return [((joint + 1) // 2, joint % 2)]
        if joint <= share:
            return [(share, 0)]
        # One word may bear all of the joint cost, but the other bears at most half.
        return [(share, 0), (joint, joint - joint // 2)]

    def cost(self) -> float:
        errors, _ = self._questions(0)[-1]
        return proof_cost(self.view.outer, self._outer_channel(errors))

    def prove(self, work: Work, spare: int) -> Witness | str:
        outer, times = self.view
        for errors, fewer in self._questions(spare):
            channel = self._outer_channel(errors)
            verdict = decide_inner("its outer code", outer, channel, fewer, work)
            if verdict.witness is not None:
                return self._repeated(verdict.witness, errors, spare, work)
        if not fewer:
            claim = str(verdict)
        elif is_path_metric(self.cell):
            claim = f"has distance at least {2 * errors} in the channel's metric"
        else:
            claim = f"has no two words that meet with {errors} and {errors - fewer} errors"
        return f"each symbol stands {times} times, and the outer code {claim}"

    def _repeated(self, outer: Witness, errors: int, spare: int, work: Work) -> Witness:
        words = np.array([*outer.codewords, outer.received], np.uint8)
        first, second, received = np.repeat(words, self.view.times, axis=1)
        if errors * self.view.times <= self.channel.errors - spare:
            return witness_of(first, second, received)
        witness = witness_between(self.channel, first, second, spare, work)
        if witness is None:
            raise LimitError("the outer code's proof does not settle this channel")
        return witness

    def decoding_cost(self, words: int) -> float:
        outer, times = self.view
        share = self._outer_channel(self.channel.errors // times)
        return 2 * decoding_cost(outer, share, words) + 4 * words * self.code.length

    def corrector(self) -> Corrector:
        outer, times = self.view
        inner = corrector(outer, self._outer_channel(self.channel.errors // times))

        def from_copy(copy: int, received: Levels) -> tuple[Levels, Array]:
            def guess(rows: Levels) -> tuple[Levels, Array]:
                words, errors = inner(rows[:, copy::times])
                return np.repeat(words, times, axis=1), errors >= 0

            return self.checked(guess)(received)

        def correct(received: Levels) -> tuple[Levels, Array]:
            words, errors = from_copy(0, received)
            for copy in range(1, times):
                left = np.flatnonzero(errors < 0)
                if not left.size:
                    break
                words[left], errors[left] = from_copy(copy, received[left])
            return words, errors

        return correct

"""Codes with consecutive power sums over a field: the BCH bound, and Newton's identities."""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.codes.views import (
    ParityChecks,
    PowerSums,
)
from asymcodes.algebra.codes.views.checksum import linear_checksum
from asymcodes.algebra.correction.strategy import Corrector, Strategy
from asymcodes.algebra.rings.alphabet import tables
from asymcodes.algebra.support.errors import LimitError
from asymcodes.algebra.support.threads import cached_property, loading
from asymcodes.algebra.support.validation import Array, Levels
from asymcodes.algebra.support.work import Work


class ByPowerSums(Strategy[PowerSums]):
    name = "power-sums"
    needs = PowerSums
    refusal = "no argument from power sums covers this code and channel"

    @cached_property
    def _argument(self) -> tuple[str, int]:
        """ "bch", or the direction of all steps; and the most errors or steps that there can be."""
        cost, budget = self.cell.cost, self.channel.errors
        moves = (cost > 0) & (cost <= budget)
        cells = int((budget // cost[moves]).max(initial=0))
        if 2 * cells <= self.view.powers:
            return "bch", cells
        if self.code.alphabet.degree == 1:
            table = tables(self.code.alphabet)
            drops = table.add[:, table.negative].astype(np.int64)
            for direction, spans in (("down", drops), ("up", drops.T)):
                steps = int((spans[moves] * budget // cost[moves]).max())
                # Newton's identities divide by 1..steps.
                if steps <= min(self.view.powers, self.code.q - 1):
                    return direction, steps
        raise LimitError(self.refusal)

    def cost(self) -> float:
        return self._argument[1]

    def prove(self, work: Work, spare: int) -> str:
        if self._argument[0] == "bch":
            return "the BCH bound on its power sums"
        return "by Newton's identities, its power sums determine the errors"

    def decoding_cost(self, words: int) -> float:
        return words * (400 + 4 * self.code.length * (1 + self._argument[1]))

    def corrector(self) -> Corrector:
        with loading:
            from asymcodes.algebra.kernels import locators
            from asymcodes.algebra.kernels.runtime import in_threads
            from asymcodes.algebra.kernels.sums import syndromes

        alphabet, (field, powers) = self.code.alphabet, self.view
        argument, steps = self._argument
        mode = {"bch": locators.BCH, "down": locators.DOWN, "up": locators.UP}[argument]
        arithmetic = locators.field_tables(
            field.exp, field.log, alphabet.characteristic, alphabet.q
        )
        checks = self.code.view(ParityChecks)
        assert checks is not None
        plan = linear_checksum(alphabet, checks.matrix).plan

        def guess(received: Levels) -> tuple[Levels, Array]:
            words, sums = np.array(received, order="C"), syndromes(plan, received)

            def work(rows: slice) -> None:
                locators.correct(arithmetic, sums[rows], powers, mode, steps, words[rows])

            in_threads(work, len(words), 16 * self.code.length)
            return words, np.asarray(~syndromes(plan, words).any(axis=1))

        return self.checked(guess)

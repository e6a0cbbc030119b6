"""Codes with consecutive power sums over a field: the BCH bound, and Newton's identities."""

from __future__ import annotations

from functools import partial

import numpy as np

from asymcodes.algebra.codes.views import ParityChecks, PowerSums
from asymcodes.algebra.codes.views.checksum import linear_checksum
from asymcodes.algebra.correction.packed import PackedCorrector, flip_outcomes
from asymcodes.algebra.correction.patching import Patcher, drops_modulo, most_steps
from asymcodes.algebra.correction.strategy import Corrector, Strategy
from asymcodes.algebra.support.errors import LimitError
from asymcodes.algebra.support.threads import cached_property, loading
from asymcodes.algebra.support.work import Work


class ByPowerSums(Strategy[PowerSums]):
    name = "power-sums"
    needs = PowerSums
    refusal = "no argument from power sums covers this code and channel"

    @cached_property
    def _argument(self) -> tuple[str, int]:
        """Either "bch" or the direction of all steps; and the most errors or steps there can be."""
        q, budget = self.code.q, self.channel.errors
        cells = most_steps(self.cell, budget, np.ones((q, q), np.int64))
        if 2 * cells <= self.view.powers:
            return "bch", cells
        if self.code.alphabet.degree == 1:
            for direction, spans in (("down", drops_modulo(q)), ("up", drops_modulo(q).T)):
                steps = most_steps(self.cell, budget, spans)
                # Newton's identities divide by 1..steps.
                if steps <= min(self.view.powers, q - 1):
                    return direction, steps
        raise LimitError(self.refusal)

    def cost(self) -> float:
        return self._argument[1]

    def prove(self, work: Work, spare: int) -> str:
        if self._argument[0] == "bch":
            return "the BCH bound on its power sums"
        return "by Newton's identities, its power sums determine the errors"

    def decoding_cost(self, words: int) -> float:
        errors, length = self._argument[1], self.code.length
        if self.view.is_packed:
            return words * (300 + length * (1 + errors / 64) / 2)
        return words * (400 + 4 * length * (1 + errors))

    def corrector(self) -> Corrector:
        argument, most = self._argument
        if self.view.is_packed:
            return PackedCorrector(
                self.view, 1, self.code.length, flip_outcomes(self.cell), self.channel.errors
            )
        with loading:
            from asymcodes.algebra.kernels import locators
            from asymcodes.algebra.kernels.fields import make_sieve

        mode = {"bch": locators.BCH, "down": locators.DOWN, "up": locators.UP}[argument]
        field, checks = self.view.field.tables, self.code.view(ParityChecks)
        assert checks is not None
        shape = self.code.q, self.view.powers, mode, most
        locate = partial(
            locators.from_power_sums, field, make_sieve(field, most, self.code.length), shape
        )
        checksum = linear_checksum(self.code.alphabet, checks.matrix)
        return Patcher(checksum, self.cell, self.channel.errors, most, locate)

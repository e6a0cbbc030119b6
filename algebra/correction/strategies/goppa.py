"""A binary Goppa code has the 2t power sums of its polynomial's square, so it corrects t flips."""

from __future__ import annotations

from functools import partial

import numpy as np

from asymcodes.algebra.codes.views import GoppaSums
from asymcodes.algebra.codes.views.checksum import linear_checksum
from asymcodes.algebra.correction.patching import Patcher, most_steps
from asymcodes.algebra.correction.strategy import Corrector, Strategy
from asymcodes.algebra.support.errors import LimitError
from asymcodes.algebra.support.threads import loading
from asymcodes.algebra.support.work import Work


class ByGoppaSums(Strategy[GoppaSums]):
    name = "power-sums"
    needs = GoppaSums
    refusal = "no argument from power sums covers this code and channel"

    def _flips_or_refuse(self) -> int:
        flips = most_steps(self.cell, self.channel.errors, np.ones((2, 2), np.int64))
        if flips > self.view.errors:
            raise LimitError(self.refusal)
        return flips

    def cost(self) -> float:
        return self._flips_or_refuse()

    def prove(self, work: Work, spare: int) -> str:
        self._flips_or_refuse()
        return f"Goppa's bound, for a square-free polynomial of degree {self.view.errors}"

    def decoding_cost(self, words: int) -> float:
        return words * (400 + self.code.length * (2 + self._flips_or_refuse()))

    def corrector(self) -> Corrector:
        with loading:
            from asymcodes.algebra.kernels.fields import make_sieve
            from asymcodes.algebra.kernels.locators import from_goppa_sums

        self._flips_or_refuse()
        field, t, locators, weights = self.view
        checks = field.weighted_powers(locators, field.multiply(weights, weights), 2 * t)
        locate = partial(
            from_goppa_sums, field.tables, make_sieve(field.tables, t, self.code.length), t
        )
        return Patcher(
            linear_checksum(self.code.alphabet, checks), self.cell, self.channel.errors, t, locate
        )

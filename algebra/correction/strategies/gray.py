"""Gray labels on a binary code: each step flips one bit, whichever way it goes."""

from __future__ import annotations

from asymcodes.algebra.codes.views import (
    GrayLabels,
    PowerSums,
)
from asymcodes.algebra.correction.strategies.image import ByImage
from asymcodes.algebra.correction.strategies.power_sums import PackedCorrector
from asymcodes.algebra.correction.strategy import Corrector


class ByGrayLabels(ByImage):
    needs = GrayLabels
    view: GrayLabels

    def _packed_sums(self) -> PowerSums | None:
        """The outer BCH code, if its own bound covers the flips."""
        sums, flips = self.view.outer.view(PowerSums), self.view.outer_channel(self.channel).errors
        fits = sums is not None and sums.is_packed and 2 * flips <= sums.powers
        return sums if fits and self.channel.shared_cell is not None else None

    def corrector(self) -> Corrector:
        sums = self._packed_sums()
        if sums is None:
            return super().corrector()
        return PackedCorrector(
            sums, self.view.planes, self.code.length, self.cell, self.channel.errors
        )

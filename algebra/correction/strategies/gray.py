"""Gray labels on a binary code: each step flips one bit, whichever way it goes."""

from __future__ import annotations

from asymcodes.algebra.codes.views import GrayLabels
from asymcodes.algebra.correction.packed import PackedCorrector, flip_outcomes, packed_sums
from asymcodes.algebra.correction.strategies.image import ByImage
from asymcodes.algebra.correction.strategy import Corrector


class ByGrayLabels(ByImage):
    needs = GrayLabels
    view: GrayLabels

    def corrector(self) -> Corrector:
        sums = packed_sums(self.view.outer, self._outer_channel.errors)
        if sums is None or self.channel.shared_cell is None:
            return super().corrector()
        outcomes = flip_outcomes(self.cell)
        return PackedCorrector(
            sums, self.view.planes, self.code.length, outcomes, self.channel.errors
        )

"""Gray labels on a binary code. Over a BCH code the bits stay packed."""

from __future__ import annotations

from asymcodes.algebra.channels.channel import gray_flips
from asymcodes.algebra.channels.families import symmetric_channel
from asymcodes.algebra.codes.views import GrayLabels, PowerSums
from asymcodes.algebra.decoding.choice import erasure_cost
from asymcodes.algebra.decoding.method import Corrector
from asymcodes.algebra.decoding.methods.image import ThroughImage
from asymcodes.algebra.decoding.packed import BchPlan, binary_bch, flip_outcomes


class GrayDecoding(ThroughImage):
    name = "Gray labels"
    needs = GrayLabels
    view: GrayLabels

    def erasure_cost(self) -> int | None:
        cell, outer = self.channel.shared_cell, self.view.outer
        if cell is None or (gray_flips(cell.q) > cell.cost).any() or not outer.view(PowerSums):
            return None
        each = erasure_cost(outer, symmetric_channel(2, self.channel.errors))
        return None if each is None else each * self.view.planes

    def corrector(self) -> Corrector:
        bch = binary_bch(self.view.outer, self._proof.outer_channel.errors)
        if bch is None or self.channel.shared_cell is None:
            return super().corrector()
        outcomes = flip_outcomes(self.cell)
        return BchPlan(bch, self.view.planes, self.code.length, outcomes, self.channel.errors)

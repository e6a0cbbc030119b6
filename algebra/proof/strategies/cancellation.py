"""Polar codes: no errors within the budget can flip the ratio of an information bit.

Take each ratio with the sign that is right. A check node then gives at least the smaller of its
two inputs, and a variable node their saturated sum, with the errors shared between the two.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from asymcodes.algebra.channels import Cell
from asymcodes.algebra.codes.views import PolarPlanes
from asymcodes.algebra.codes.views.polar import signed_ratios
from asymcodes.algebra.codes.views.stages import cheapest_decisions
from asymcodes.algebra.proof.strategy import Strategy
from asymcodes.algebra.support.errors import LimitError
from asymcodes.algebra.support.polar_tree import FREE, LARGEST_RATIO, LEFT, RIGHT
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import Array
from asymcodes.algebra.support.work import Work

MOST_PROVED = 255


class ByCancellation(Strategy[PolarPlanes]):
    name = "cancellation"
    needs = PolarPlanes
    refusal = "only a polar code is decoded by successive cancellation"

    @cached_property
    def ratios(self) -> Sequence[Array]:
        """The code's own tables; or else hard decisions, which reach half of the distance."""
        planes, costs = self.view, self.cell.cost[self.view.levels]
        if sure_errors(planes, self.cell) >= self.channel.errors:
            return planes.ratios
        signs = [
            1 - 2 * bits.astype(np.int8)
            for bits in cheapest_decisions(costs, [2] * len(planes.free))
        ]
        if sure_errors(planes, self.cell, signs) >= self.channel.errors:
            return signs
        raise LimitError("some errors within the budget may mislead successive cancellation")

    def cost(self) -> float:
        return len(self.ratios) * self.code.length

    def prove(self, work: Work, spare: int) -> str:
        _ = self.ratios  # It refuses a channel that the argument does not cover.
        return "no such errors can flip the log-likelihood ratio of an information bit"


def sure_errors(planes: PolarPlanes, cell: Cell, ratios: Sequence[Array] | None = None) -> int:
    """The largest budget, up to `MOST_PROVED`, that is always decoded; -1 if not even 0 is."""
    costs, most = cell.cost[planes.levels], MOST_PROVED
    for table, steps in zip(ratios or planes.ratios, planes.steps, strict=True):
        if (additions := _fewest_additions(steps)) is not None:
            # For each budget, the least that a ratio can be.
            least = np.full(most + 2, LARGEST_RATIO)
            np.minimum.at(least, np.minimum(costs, most + 1), signed_ratios(table, len(costs)))
            least = np.minimum.accumulate(least[: most + 1])
            for _ in range(additions):
                least = _least_sums(least)
            most = int((least > 0).sum()) - 1
    return most


def _fewest_additions(steps: Array) -> int | None:
    """Of variable nodes, on the way to any free bit. With more, the same errors are corrected."""
    on_the_way, found = [0] * (int(steps[:, 3].max()) + 2), []
    for step, _, _, depth in steps.tolist():
        if step in (LEFT, RIGHT):
            on_the_way[depth + 1] = on_the_way[depth] + (step == RIGHT)
        elif step == FREE:
            found.append(on_the_way[depth])
    return min(found, default=None)


def _least_sums(least: Array) -> Array:
    sums = np.full(len(least), LARGEST_RATIO)
    for budget, first in enumerate(least.tolist()):
        sums[budget:] = np.minimum(sums[budget:], first + least[: len(least) - budget])
    return np.asarray(np.maximum(sums, -LARGEST_RATIO))

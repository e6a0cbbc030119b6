"""Polar codes: no errors within the budget can turn the sign of a ratio that decides a bit.

Take each ratio with the sign that is right. A check node then gives at least the smaller of its
two inputs, and a variable node their saturated sum, with the errors shared between the two.
"""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.channels import Cell
from asymcodes.algebra.codes.views import PolarPlanes
from asymcodes.algebra.codes.views.polar import signed_ratios
from asymcodes.algebra.proof.strategy import Strategy
from asymcodes.algebra.support.errors import LimitError
from asymcodes.algebra.support.polar_tree import FREE, LARGEST_RATIO, LEFT, RIGHT
from asymcodes.algebra.support.validation import Array
from asymcodes.algebra.support.work import Work

MOST_PROVED = 255


class ByCancellation(Strategy[PolarPlanes]):
    name = "cancellation"
    needs = PolarPlanes
    refusal = "only a polar code is decoded by successive cancellation"

    def cost(self) -> float:
        if sure_errors(self.view, self.cell) < self.channel.errors:
            raise LimitError("some errors within the budget may mislead successive cancellation")
        return self.code.length

    def prove(self, work: Work, spare: int) -> str:
        self.cost()
        return "no such errors can turn the sign of a ratio that decides a bit"


def sure_errors(planes: PolarPlanes, cell: Cell) -> int:
    """The largest budget, up to `MOST_PROVED`, that is always decoded; -1 if not even 0 is."""
    costs, most = cell.cost[planes.levels], MOST_PROVED
    for table, steps in zip(planes.ratios, planes.steps, strict=True):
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

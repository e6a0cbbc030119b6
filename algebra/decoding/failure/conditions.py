"""What a failure rate is calculated for: the noise, the doubt about it, bad cells, and the data."""

from __future__ import annotations

import math
from numbers import Real
from typing import NamedTuple

from asymcodes.algebra.channels.noise import Noise, check_noise
from asymcodes.algebra.decoding.failure import tails
from asymcodes.algebra.decoding.failure.tails import CellCost, LevelCosts
from asymcodes.algebra.support.errors import InputError, quoted
from asymcodes.algebra.support.validation import Array


class Conditions(NamedTuple):
    """Each cell is `stuck` with this chance, and is then erased. Else it errs as `noise` says.

    With stuck cells, costs are counted in halves of an error, of which a cell that is erased takes
    `erased`.
    """

    noise: Noise
    confidence: float
    stuck: float = 0.0
    is_worst_data: bool = False

    @property
    def unit(self) -> int:
        """What one error costs."""
        return 2 if self.stuck else 1

    def shared(self, parts: int) -> Conditions:
        """For each of several confidence limits, so that all hold together."""
        if not self.confidence:
            return self
        each = min(1 - (1 - self.confidence) / max(parts, 1), math.nextafter(1, 0))
        return self._replace(confidence=each)

    def cell(self, cost: Array, levels: Array | None, erased: int) -> CellCost:
        """For a cell that holds one of the `levels` at random, or else whichever is worst."""
        levels = None if self.is_worst_data else levels
        return self.with_stuck(tails.cell_cost(self.noise, cost, levels, self.confidence), erased)

    def with_stuck(self, cell: CellCost, erased: int) -> CellCost:
        return tails.with_erasures(cell, self.stuck, erased) if self.stuck else cell

    def by_level(self, cost: Array, levels: Array, erased: int) -> LevelCosts:
        cell = tails.level_costs(self.noise, cost, levels, self.confidence)
        return tails.with_erasures(cell, self.stuck, erased) if self.stuck else cell

    def tails(self, cell: CellCost, cells: int, most: int) -> Array:
        """For each number of errors 0..most, a bound on the chance that the cells cost more."""
        return tails.tails(cell, cells, self.unit * most)[:: self.unit]


def checked_conditions(
    noise: object, confidence: object, stuck: object, worst_data: bool, q: int | None = None
) -> Conditions:
    confidence = checked_share("confidence", confidence, 0.95)
    return Conditions(
        check_noise(noise, q), confidence, checked_share("stuck", stuck, 0.001), bool(worst_data)
    )


def checked_share(name: str, value: object, example: float) -> float:
    if not isinstance(value, Real) or not 0 <= float(value) < 1:
        raise InputError(
            f"{name} must be at least 0 and below 1, such as {example}, not {quoted(value)}"
        )
    return float(value)

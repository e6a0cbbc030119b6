"""What a failure rate is calculated for: the noise, the doubt about it, bad cells, and the data."""

from __future__ import annotations

import math
from dataclasses import replace
from numbers import Real
from typing import NamedTuple

from asymcodes.algebra.channels.noise import Noise, check_noise
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.decoding.failure import tails
from asymcodes.algebra.decoding.failure.tails import CellCost, LevelCosts
from asymcodes.algebra.support.errors import InputError, quoted
from asymcodes.algebra.support.options import option
from asymcodes.algebra.support.validation import Array


class Conditions(NamedTuple):
    """Each cell is `stuck` with this chance, and is then erased. Else it errs as `noise` says.

    With stuck cells, costs are counted in halves of an error, of which a cell that is erased takes
    `erased`. Where the cells give `soft` readings, `noise` is that of their hard decisions.
    """

    noise: Noise
    confidence: float
    stuck: float = 0.0
    is_worst_data: bool = False
    soft: Noise | None = None

    @property
    def readings(self) -> Noise:
        """The noise as it was given."""
        return self.soft or self.noise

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
    noise: object, confidence: object, stuck: object, worst_data: bool, code: Code | None = None
) -> Conditions:
    """With a `code`, soft readings must be its own."""
    shares = checked_share("confidence", confidence, 0.95), checked_share("stuck", stuck, 0.001)
    given = check_noise(noise, may_be_soft=True) if code is None else noise_for(code, noise)
    soft = None if given.readings == given.q else given
    return Conditions(given.hard_decisions(), *shares, bool(worst_data), soft)


def noise_for(code: Code, noise: object) -> Noise:
    """As the code's decoder sees it: soft readings get the code's own hard decisions."""
    given, reads = check_noise(noise, code.q, may_be_soft=code.reads is not None), code.reads
    if reads is None or given.readings == given.q:
        return given
    thresholds = {given.thresholds, reads.thresholds} - {None}
    if given.readings != len(reads.decisions) or len(thresholds) > 1:
        raise InputError(
            "these cells were not read at the code's thresholds; allocate them with "
            f"{option('like', 'FILE')}, for the allocation that the code was designed from"
        )
    return replace(given, decisions=reads.decisions)


def checked_share(name: str, value: object, example: float) -> float:
    if not isinstance(value, Real) or not 0 <= float(value) < 1:
        raise InputError(
            f"{name} must be at least 0 and below 1, such as {example}, not {quoted(value)}"
        )
    return float(value)

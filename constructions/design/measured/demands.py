"""What one code must withstand: one or more sets of measured cells."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from asymcodes.algebra.analysis.failure import bound_under, failure_estimate
from asymcodes.algebra.channels.noise import Noise, reads_of
from asymcodes.algebra.channels.reads import Reads
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.decoding.failure.conditions import Conditions
from asymcodes.algebra.decoding.failure.tails import CellCost, ample_budget
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import Array


class Demands:
    """The `conditions` differ only in their noise, and every figure is the worst among them.

    They need not share the confidence: a code misses its target only if it does so under the one
    that is truly worst.
    """

    def __init__(self, conditions: Sequence[Conditions]) -> None:
        self.conditions = tuple(conditions)
        self.first = self.conditions[0]
        self.q = self.first.noise.q

    @cached_property
    def noise(self) -> Noise:
        """The mean of all, which the decoder's decisions are made for."""
        if len(self.conditions) == 1:
            return self.first.noise
        return Noise(np.mean([each.noise.probabilities for each in self.conditions], axis=0))

    @cached_property
    def capacity(self) -> float:
        return (1 - self.first.stuck) * min(each.readings.capacity() for each in self.conditions)

    def normal_approximation(self, length: int, failure: float) -> float:
        bits = min(each.readings.normal_approximation(length, failure) for each in self.conditions)
        return (1 - self.first.stuck) * bits

    @cached_property
    def reads(self) -> Reads | None:
        return reads_of(self.first.readings)

    @property
    def is_whitened(self) -> bool:
        return not self.first.is_worst_data

    def shared(self, parts: int) -> Demands:
        return Demands([each.shared(parts) for each in self.conditions])

    def cells(self, cost: Array, levels: Array | None, erased: int) -> WorstCell:
        return WorstCell(self.first, [each.cell(cost, levels, erased) for each in self.conditions])

    def bound(self, code: Code) -> float:
        return max(bound_under(code, each) for each in self.conditions)

    def estimate(self, code: Code) -> float:
        return max(failure_estimate(code, each) for each in self.conditions)


class WorstCell(NamedTuple):
    """What a cell costs under each noise."""

    conditions: Conditions
    each: list[CellCost]

    def ample_budget(self, cells: int, chance: float) -> int:
        """In errors: one that is exceeded with at most this chance."""
        most = max(ample_budget(cell, cells, chance) for cell in self.each)
        return most // self.conditions.unit + 1

    def tails(self, cells: int, most: int) -> Array:
        return np.asarray(
            np.max([self.conditions.tails(c, cells, most) for c in self.each], axis=0)
        )

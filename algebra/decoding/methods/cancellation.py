"""Successive-cancellation decoding of a multilevel polar code, in saturating 8-bit min-sum."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np

from asymcodes.algebra import kernels
from asymcodes.algebra.channels import Channel
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.views import PolarPlanes
from asymcodes.algebra.decoding.checking import Prices, channel_prices
from asymcodes.algebra.decoding.failure.conditions import Conditions
from asymcodes.algebra.decoding.failure.cosets import MOST_MARGIN
from asymcodes.algebra.decoding.failure.covers import CellSet, Cover, covers_by_size
from asymcodes.algebra.decoding.failure.evolution import (
    has_random_coset,
    may_average,
    polar_failure,
)
from asymcodes.algebra.decoding.failure.tails import CellCost, chernoff_tail
from asymcodes.algebra.decoding.method import Corrector, ErasureGuess, Method
from asymcodes.algebra.proof.strategies.cancellation import ByCancellation, sure_errors
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import Array, Levels

_REFUSALS_SHARE = 20
"""The limit on a block's errors takes the sample with this much less risk than the rest does."""


@dataclass(frozen=True)
class CancellationGuess:
    """Each plane in turn gets its ratios from its table of `ratios`, and goes through its steps.

    The ratios are negated where `planes.word` has the plane's bit, and are 0 in erased cells. An
    information bit is 1 if its ratio is negative. With erasures, a tie gives no word.
    """

    planes: PolarPlanes
    ratios: Sequence[Array]

    def __call__(self, received: Levels, erased: Array | None = None) -> tuple[Levels, Array]:
        polar, planes = kernels.polar, self.planes
        words, has_tie = np.empty(received.shape, np.uint8), np.zeros(len(received), bool)
        given = polar.signed(received)
        masks = given[:0] if erased is None else polar.signed(-erased.astype(np.int8))
        layout = polar.signed(planes.word), planes.cells
        tables = *layout, *self._tables, *planes.schedule, planes.starts

        def work(rows: slice) -> None:
            polar.decode(
                given[rows], masks[rows], *tables, words[rows].view(np.int8), has_tie[rows]
            )

        polar.in_groups(work, *received.shape)
        return words, ~has_tie

    @cached_property
    def _tables(self) -> tuple[Array, Array]:
        return kernels.polar.padded(self.planes.levels), kernels.polar.padded(
            np.vstack(self.ratios)
        )


class BoundedCancellation(Method[PolarPlanes]):
    """For any channel for which it is proved."""

    name = "successive cancellation"
    needs = PolarPlanes
    inputs: ClassVar[tuple[str, ...]] = ("levels", "erasures")

    @cached_property
    def _proof(self) -> ByCancellation:
        return ByCancellation(self.code, self.channel, self.view)

    def cost(self, words: int) -> float:
        return words * self._proof.cost()

    def corrector(self) -> Corrector:
        return self.checked(self._guess)

    def erasure_guess(self) -> ErasureGuess:
        return self._guess

    @cached_property
    def _guess(self) -> CancellationGuess:
        return CancellationGuess(self.view, self._proof.ratios)


class Cancellation(BoundedCancellation):
    """On the code's own channel: whatever it finds, unless that takes too many errors."""

    inputs = ("levels", "readings")
    is_bounded_distance = False
    has_budgets = False

    @classmethod
    def of(cls, code: Code, channel: Channel) -> Self | None:
        planes, cell = code.view(PolarPlanes), channel.shared_cell
        if planes is None or cell is None or channel != code.channel:
            return None
        is_covered = channel.errors <= min(sure_errors(planes, cell), planes.most_errors)
        return cls(code, channel, planes) if is_covered else None

    @cached_property
    def prices(self) -> Prices:
        any_cost = channel_prices(self.channel, self.code.length, False)
        return any_cost._replace(budget=self.view.most_errors)

    def soft_guess(self, readings: Levels, erased: Array | None) -> tuple[Levels, Array] | None:
        tables = self.view.soft_ratios
        return None if tables is None else CancellationGuess(self.view, tables)(readings, erased)

    def may_mistake_readings(self) -> bool:
        pairs = zip(self.view.ratios, self.view.soft_ratios or self.view.ratios, strict=True)
        are_alike = all(np.array_equal(hard, soft[:, : self.code.q]) for hard, soft in pairs)
        return super().may_mistake_readings() or not are_alike

    def failure_bound(self, conditions: Conditions, erased: int | None) -> float:
        planes, n = self.view, self.code.length
        is_averaged = has_random_coset(planes) and may_average(conditions)
        cell = error_costs(self.prices, planes.levels if is_averaged else None, conditions)
        misled, margin = polar_failure(planes, conditions)
        return min(margin * (misled + chernoff_tail(cell, n, planes.most_errors)), 1.0)

    def is_average(self) -> bool:
        # The chance that soft readings pass for levels is always an average.
        return has_random_coset(self.view) or self.may_mistake_readings()

    def assumptions(self) -> list[str]:
        coset = "a pseudo-random coset that is not among the worst one in a thousand"
        return [coset] if has_random_coset(self.view) else []

    def cautions(self) -> list[str]:
        return [
            "a few stuck cells that are not marked as erased can give wrong data unnoticed, where "
            "BCH codes would correct or flag them; keep a checksum in the data"
        ]

    def covers(self, labels: int) -> Iterator[Cover]:
        n = self.code.length
        yield from covers_by_size(self.code, labels, [0, n])
        if has_random_coset(self.view):
            # On average over the cosets, the cells are independent.
            yield Cover((labels,), [CellSet(n, n, {0: 1})], math.log(MOST_MARGIN))


def error_costs(prices: Prices, levels: Levels | None, conditions: Conditions) -> CellCost:
    """What one cell adds to the cost of a block's errors. An erased cell would add nothing."""
    return conditions._replace(stuck=0).shared(_REFUSALS_SHARE).cell(prices.runs[0][0], levels, 0)

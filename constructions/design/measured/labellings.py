"""Choosing a multilevel code: which levels to use, how to label them, and each plane's strength."""

from __future__ import annotations

import bisect
import itertools
import math
from collections.abc import Callable, Iterator
from functools import cache, partial

import numpy as np

from asymcodes.algebra.codes.payload import symbol_bits
from asymcodes.algebra.codes.views.stages import (
    decision_weights,
    digit_chances,
    likeliest_decisions,
    wrong_decisions,
)
from asymcodes.algebra.decoding.failure.tails import CellCost, upper_limit
from asymcodes.algebra.support.validation import Levels
from asymcodes.constructions.design.measured.demands import Demands, WorstCell
from asymcodes.constructions.design.measured.drafts import Draft
from asymcodes.constructions.design.measured.strengths import cheapest, plane_choices
from asymcodes.constructions.families.multilevel import code_for_noise, factor_orders

_RATES = np.geomspace(1e-9, 0.5, 72)
_SWAP_WORK = 1 << 26
"""Swaps tried from one start, times q²."""
_MOST_SWAPS = 2000
_FINALISTS = 12
_MOST_UNUSED = 7
"""Beyond so many unused levels, only counts of 2^k, 3·2^k and 5·2^k are tried."""
MULTILEVEL = "multilevel"


class MultilevelChooser:
    """Multilevel codes with planes of these `radices`.

    The labellings are chosen for the first length and failure rate that are asked for. Unless they
    are searched, only a few fixed ones are tried.
    """

    def __init__(self, demands: Demands, radices: tuple[int, ...], is_searched: bool) -> None:
        self._demands, self._radices, self._is_searched = demands, radices, is_searched
        self._finalists: list[tuple[Levels, list[WorstCell]]] = []

    def drafts(self, least_rate: float, length: int, target: float) -> Iterator[Draft]:
        """The one with the fewest check bits that we find, if any holds a message."""
        if not self._finalists:
            found = self._labellings(length, target)
            self._finalists = [(levels, self._wrong_decisions(levels)) for levels in found]
        best, fewest = None, length * math.log2(math.prod(self._radices)) - 1e-6
        for levels, wrong in self._finalists:
            pairs = zip(self._radices, wrong, strict=True)
            choices = [plane_choices(r, length, cell, target, least_rate) for r, cell in pairs]
            if (choice := cheapest(choices, target)).bits < fewest:
                best, fewest = (choice.planes, levels), choice.bits - 1e-6
        if best is not None:
            radices = [plane.radix for plane in best[0] for _ in range(plane.dimension)]
            noise, is_whitened = self._demands.noise, self._demands.is_whitened
            build = partial(code_for_noise, noise, length, *best, is_whitened)
            yield Draft(MULTILEVEL, symbol_bits(radices), build)

    def _wrong_decisions(self, levels: Levels) -> list[WorstCell]:
        """For each plane."""
        weights = decision_weights(self._demands.noise.probabilities)[levels]
        decisions = likeliest_decisions(weights, self._radices)
        each = self._demands.shared(len(self._radices))
        return [
            each.cells(wrong_decisions(table, radix, levels), levels, 1)
            for radix, table in zip(self._radices, decisions, strict=True)
        ]

    def _labellings(self, length: int, target: float) -> list[Levels]:
        """The level of each label: plainly, and in the best orders that swaps lead to."""
        starts, count = list(_starts(self._demands.q, self._radices)), math.prod(self._radices)
        if not self._is_searched:
            return [start[:count] for start in starts]
        estimate = _estimator(self._demands, self._radices, length, target)
        trail = sorted(
            (step for start in starts for step in descent(start, self._radices, estimate)),
            key=lambda step: step[0],
        )
        orders = [starts[0], *(order for _, order in trail)]
        distinct = {order[:count].tobytes(): order[:count] for order in orders}
        return list(distinct.values())[:_FINALISTS]


def usual_shapes(q: int) -> list[tuple[int, ...]]:
    """The radices to try: the prime factors of q in either order, then bits on fewer levels."""
    bits = [(2,) * count for count in range(q.bit_length() - 1, 0, -1)]
    return list(dict.fromkeys([*factor_orders(q), *bits]))


def other_shapes(q: int) -> list[tuple[int, ...]]:
    """Those that leave any other number of levels unused, the fewest first."""
    counts = (n for n in range(q - 1, 2, -1) if q - n <= _MOST_UNUSED or _is_smooth(n))
    shapes = dict.fromkeys(shape for count in counts for shape in factor_orders(count))
    return [shape for shape in shapes if max(shape) > 2]


def _is_smooth(count: int) -> bool:
    """Whether it takes bits, and at most one small digit."""
    return count // (count & -count) in (3, 5)


def _starts(q: int, radices: tuple[int, ...]) -> Iterator[Levels]:
    """Orders of all levels, of which the first are in use: evenly spread, in a few labellings."""
    count = math.prod(radices)
    spread = np.rint(np.linspace(0, q - 1, count)).astype(np.uint8)
    rest = np.setdiff1d(np.arange(q), spread).astype(np.uint8)
    orders = [spread]
    if max(radices) == 2 and count > 2:
        gray = spread[np.argsort(np.arange(count) ^ (np.arange(count) >> 1))]
        orders += [gray, gray.reshape(radices).T.ravel(), spread.reshape(radices).T.ravel()]
    for order in orders:
        yield np.concatenate([order, rest])


def descent(
    order: Levels, radices: tuple[int, ...], estimate: Callable[[Levels], float]
) -> Iterator[tuple[float, Levels]]:
    """Each order on the way, as long as some swap of two levels helps."""
    q, count = len(order), math.prod(radices)
    # In a single plane, only the choice of levels matters.
    swaps = [(i, j) for i in range(count) for j in range(i + 1, q) if radices[1:] or j >= count]
    bits, idle = estimate(order[:count]), 0
    yield bits, order
    for i, j in itertools.islice(itertools.cycle(swaps), min(_SWAP_WORK // q**2, _MOST_SWAPS)):
        other = order.copy()
        other[[i, j]] = order[[j, i]]
        idle += 1
        if (fewer := estimate(other[:count])) < bits - 1e-6:
            bits, order, idle = fewer, other, 0
            yield bits, order
        if idle == len(swaps):
            return


def _estimator(
    demands: Demands, radices: tuple[int, ...], length: int, target: float
) -> Callable[[Levels], float]:
    """Roughly the check bits of a labelling, with the failure rate shared equally."""
    count, conditions = math.prod(radices), demands.first.shared(len(radices))
    weights, rates = decision_weights(demands.noise.probabilities), _RATES
    tables = np.array([each.noise.probabilities for each in demands.conditions])
    samples = [c.noise.counts.sum(axis=1) for c in demands.conditions if c.noise.counts is not None]
    if samples and conditions.confidence:
        trials = np.min(samples) * (count if demands.is_whitened else 1)
        rates = upper_limit(rates, trials, conditions.confidence)
    labels = np.arange(count)
    places = np.cumprod([1, *radices[:-1]])
    digits = [
        (labels % p, (labels // p % r)[:, None]) for p, r in zip(places, radices, strict=True)
    ]

    @cache
    def check_bits(radix: int, index: int) -> float:
        cell = conditions.with_stuck(CellCost(np.ones(1, np.int64), rates[index, None]), 1)
        wrong = WorstCell(conditions, [cell])
        return plane_choices(radix, length, wrong, target / len(radices))[0].bits

    def estimate(levels: Levels) -> float:
        bits, own = 0.0, tables[:, levels]
        planes = zip(radices, digits, digit_chances(weights[levels], radices), strict=True)
        for radix, (lower, digit), chances in planes:
            wrong = (own * (chances.argmax(axis=0)[lower] != digit)).sum(axis=2)
            rate = wrong.sum(axis=1).max() / count if demands.is_whitened else wrong.max()
            above = min(max(bisect.bisect(_RATES, rate), 1), len(_RATES) - 1)
            ends = [check_bits(radix, above - 1), check_bits(radix, above)]
            bits += float(np.interp(rate, _RATES[above - 1 : above + 1], ends))
        return bits

    return estimate

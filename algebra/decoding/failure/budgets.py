"""The chance that a block's errors exceed one of several budgets."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from typing import NamedTuple

import numpy as np

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.views import Whitening
from asymcodes.algebra.codes.views.stages import labels_of
from asymcodes.algebra.decoding.failure.averages import average_product, average_tail
from asymcodes.algebra.decoding.failure.conditions import Conditions
from asymcodes.algebra.decoding.failure.covers import Cover
from asymcodes.algebra.decoding.failure.tails import (
    CellCost,
    tails_of_words,
    upper_limit,
)
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.validation import Array, Levels, integer

MAX_BUDGET = 1 << 14
_LISTING_WORK = 1 << 25
_MOST_WORDS = 1 << 16


class Budget(NamedTuple):
    """Decoding needs the first `cells` cells to cost at most `errors` under `cost`.

    An erased cell takes `erased` halves of an error; with None, it loses the block.
    """

    cost: Array
    errors: int
    cells: int
    erased: int | None = None

    @property
    def erasure_cost(self) -> int:
        return 2 * self.errors + 1 if self.erased is None else self.erased


def channel_budget(channel: Channel, length: int) -> Budget:
    if channel.shared_cell is None:
        raise InputError("a failure rate needs the same channel in every cell")
    errors = integer("for a failure rate, the number of errors", channel.errors, 0, MAX_BUDGET)
    return Budget(channel.shared_cell.cost, errors, length)


def chance_of_exceeding(
    code: Code,
    budgets: list[Budget],
    covers: Callable[[int], Iterable[Cover]],
    conditions: Conditions,
) -> float:
    """An upper bound: on average over the words of a whitened code, and else for each word."""
    whitening = code.view(Whitening)
    if whitening is None or conditions.is_worst_data:
        return min(if_independent(budgets, None, conditions), 1.0)
    if not budgets or code.size == 0:
        return 0.0
    levels, each = whitening.levels, conditions.shared(len(budgets))
    found, words = list(covers(len(levels))), _labels_if_few(code, levels, budgets)
    total = 0.0
    for budget in budgets:
        # The least of three bounds: by the worst level, by the covers, and by listing the words.
        cell = each.by_level(budget.cost, levels, budget.erasure_cost)
        worst, most = CellCost(cell.costs, cell.high.max(axis=1)), each.unit * budget.errors
        bounds = [each.tails(worst, budget.cells, budget.errors)[-1]]
        bounds += [average_tail(cell, cover.first(budget.cells), most) for cover in found]
        if words is not None:
            bounds.append(tails_of_words(cell, most, words[:, : budget.cells]).mean())
        total += float(min(bounds))
    return min(total, 1.0)


def if_independent(budgets: list[Budget], levels: Array | None, conditions: Conditions) -> float:
    """For cells that hold these levels at random; with None, that all hold the worst level."""
    each, chances = conditions.shared(len(budgets)), []
    for budget in budgets:
        cell = each.cell(budget.cost, levels, budget.erasure_cost)
        chances.append(each.tails(cell, budget.cells, budget.errors)[-1])
    return math.fsum(chances)


def chance_of_levels(
    code: Code, covers: Callable[[int], Iterable[Cover]], conditions: Conditions
) -> float:
    """A bound on the chance that all soft readings of a block are so low as to pass for levels."""
    if (noise := conditions.soft) is None:
        return 0
    low = np.minimum(noise.probabilities[:, : code.q].sum(axis=1), 1)
    if noise.counts is not None and conditions.confidence:
        low = upper_limit(low, noise.counts.sum(axis=1), conditions.shared(code.q).confidence)
    low, whitening = conditions.stuck + (1 - conditions.stuck) * low, code.view(Whitening)
    if whitening is None:
        return float(low.max() ** code.length)
    low = low[whitening.levels]
    found = () if conditions.is_worst_data else covers(len(low))
    return min([float(low.max() ** code.length), *(average_product(low, each) for each in found)])


def _labels_if_few(code: Code, levels: Array, budgets: list[Budget]) -> Levels | None:
    work = sum(b.cells * (b.errors + 1) * len(np.unique(b.cost)) for b in budgets)
    if code.size > _MOST_WORDS or code.size * work > _LISTING_WORK:
        return None
    return labels_of(levels, code.q).take(code.word_array())

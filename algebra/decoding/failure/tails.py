"""How much the errors of a block cost in all, when its cells err independently.

Only sums and products of positive numbers are taken, so a tiny tail keeps its relative precision.
"""

from __future__ import annotations

import math
from typing import NamedTuple, TypeVar

import numpy as np

from asymcodes.algebra.channels.noise import Noise
from asymcodes.algebra.support import libraries
from asymcodes.algebra.support.validation import Array, Levels

_ROUNDED_UP = 1 + 1e-9
LEAST_TAIL = 1e-300
_TILTS = np.geomspace(1e-3, 1e3, 120)


class CellCost(NamedTuple):
    """The chance that one cell costs at least each of the positive `costs`, which rise."""

    costs: Array
    at_least: Array

    @property
    def exactly(self) -> Array:
        """The chance of the cost 0, and then of each of the `costs`."""
        return np.asarray(np.maximum(-np.diff([1, *self.at_least, 0]), 0))


class LevelCosts(NamedTuple):
    """Limits on the chance that a cell costs at least each of the `costs`, level by level.

    `low` and `high` are [cost, label]. `mean` is an upper limit on the mean over the labels, which
    a sample fixes more closely than any one of them.
    """

    costs: Array
    low: Array
    high: Array
    mean: Array

    def first(self, count: int) -> LevelCosts:
        """With all higher costs lowered to the last of these."""
        return LevelCosts(*(each[:count] for each in self))


_Costs = TypeVar("_Costs", CellCost, LevelCosts)


def with_erasures(cell: _Costs, share: float, cost: int) -> _Costs:
    """With every cost doubled, and this share of the cells at `cost` instead."""
    costs = np.union1d(2 * cell.costs, [cost])
    next_old = np.searchsorted(2 * cell.costs, costs)

    def mixed(at_least: Array) -> Array:
        padded = np.concatenate([at_least, np.zeros((1, *at_least.shape[1:]))])
        return np.asarray(((1 - share) * padded[next_old].T + share * (costs <= cost)).T)

    return type(cell)(costs, *map(mixed, cell[1:]))


def cell_cost(noise: Noise, cost: Array, levels: Array | None, confidence: float) -> CellCost:
    """For a cell that holds one of the `levels` at random; with None, whichever level is worst.

    Each chance is raised to its upper confidence limit, unless the noise is exact.
    """
    rows = np.arange(noise.q) if levels is None else levels
    costs, chances = _chances(noise, cost, rows)
    if noise.counts is None or confidence == 0:
        return CellCost(costs, chances.max(axis=1) if levels is None else chances.mean(axis=1))
    samples = noise.counts[rows].sum(axis=1)
    if levels is None:
        limits = upper_limit(chances, samples, 1 - (1 - confidence) / len(rows))
        return CellCost(costs, limits.max(axis=1))
    # As if each level had been written as seldom as the rarest.
    return CellCost(costs, upper_limit(chances.mean(axis=1), len(rows) * samples.min(), confidence))


def level_costs(noise: Noise, cost: Array, levels: Array, confidence: float) -> LevelCosts:
    """`levels` has the level of each label."""
    costs, chances = _chances(noise, cost, levels)
    if noise.counts is None or confidence == 0:
        return LevelCosts(costs, chances, chances, chances.mean(axis=1))
    samples = noise.counts[levels].sum(axis=1)
    high = upper_limit(chances, samples, confidence)
    low = np.clip(1 - upper_limit(1 - chances, samples, confidence), 0, chances)
    pooled = cell_cost(noise, cost, levels, confidence)
    return LevelCosts(costs, low, high, np.minimum(pooled.at_least, high.mean(axis=1)))


def _chances(noise: Noise, cost: Array, levels: Array) -> tuple[Array, Array]:
    """The positive costs, and [cost, label]: the chance of that cost or more."""
    table, cost = noise.probabilities[levels], cost[levels]
    costs = np.unique(cost[cost > 0])
    chances = np.array([np.where(cost >= least, table, 0).sum(axis=1) for least in costs])
    return costs, np.minimum(chances.reshape(len(costs), len(levels)), 1)


def upper_limit(rate: Array, trials: Array | int, confidence: float) -> Array:
    """Clopper and Pearson's one-sided limit, and never below the rate that was seen."""
    seen = rate * trials
    limit = libraries.special.betaincinv(seen + 1, np.maximum(trials - seen, 1e-9), confidence)
    return np.asarray(np.maximum(limit, rate))


def tails(cell: CellCost, cells: int, most: int) -> Array:
    """For each budget 0..most, an upper bound on the chance that the cells cost more."""
    if not cell.at_least.any():
        return np.zeros(most + 1)
    if cell.costs.tolist() == [1]:
        found = _binomial_tails(float(cell.at_least[0]), cells, most)
    else:
        exactly = _sum_of(_one_cell(cell, most), cells)
        at_least = np.cumsum(exactly[::-1])[::-1]
        found = at_least[1:]
    can_exceed = np.arange(most + 1) < cells * int(cell.costs[cell.at_least > 0].max())
    return np.where(can_exceed, np.clip(found * _ROUNDED_UP, LEAST_TAIL, 1), 0)


def ample_budget(cell: CellCost, cells: int, chance: float) -> int:
    """One that the cells exceed with at most this chance, by Bernstein's inequality."""
    mean = cells * float(np.diff(cell.costs, prepend=0) @ cell.at_least)
    spread = -math.log(chance) * int(cell.costs.max(initial=0))
    return math.ceil(mean + math.sqrt(2 * mean * spread) + spread)


def chernoff_tail(cell: CellCost, cells: int, budget: int) -> float:
    """Like the last of `tails`, but looser, and fast for any budget."""
    exponents = _log_moments(cell, cells) - _TILTS * (budget + 1)
    return min(math.exp(min(exponents.min(), 0)) * _ROUNDED_UP, 1.0)


def chernoff_budget(cell: CellCost, cells: int, chance: float) -> int:
    """One for which `chernoff_tail` is at most this chance."""
    return math.ceil(float(((_log_moments(cell, cells) - math.log(chance)) / _TILTS).min()))


def _log_moments(cell: CellCost, cells: int) -> Array:
    """log E e^(s·cost) of all the cells, for each s of `_TILTS`."""
    exactly = cell.exactly
    exponents = np.outer(_TILTS, [0, *cell.costs])[:, exactly > 0]
    return np.asarray(cells * np.logaddexp.reduce(exponents + np.log(exactly[exactly > 0]), axis=1))


def _binomial_tails(rate: float, cells: int, most: int) -> Array:
    budgets = np.arange(most + 1)
    return np.asarray(libraries.special.betainc(budgets + 1, np.maximum(cells - budgets, 1), rate))


def _one_cell(cell: CellCost, most: int) -> Array:
    """The chance of each cost 0..most, and last of any more."""
    return np.bincount(np.minimum([0, *cell.costs], most + 1), cell.exactly, most + 2)


def _sum_of(one: Array, count: int) -> Array:
    """The same for this many cells, by doubling."""

    def added(first: Array, second: Array) -> Array:
        both = np.convolve(np.trim_zeros(first, "b"), np.trim_zeros(second, "b"))
        return np.bincount(np.minimum(np.arange(len(both)), len(one) - 1), both, len(one))

    total = one
    for bit in f"{count:b}"[1:]:
        total = added(total, total)
        if bit == "1":
            total = added(total, one)
    return total


def tails_of_words(cell: LevelCosts, budget: int, words: Levels) -> Array:
    """For each row of labels, the chance that it costs more than the budget, at the high limits."""
    exactly = np.maximum(-np.diff(cell.high, axis=0, prepend=1, append=0), 0)
    steps = np.minimum([0, *cell.costs], budget + 1).tolist()
    within = np.zeros((budget + 1, len(words)))
    beyond = np.zeros(len(words))
    within[0] = 1
    for labels in words.T:
        before, within = within, np.zeros_like(within)
        for step, chances in zip(steps, exactly, strict=True):
            moved = before * chances[labels]
            within[step:] += moved[: budget + 1 - step]
            beyond += moved[budget + 1 - step :].sum(axis=0)
    return beyond * _ROUNDED_UP

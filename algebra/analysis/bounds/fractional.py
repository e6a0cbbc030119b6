"""Generalized sphere packing with weights in closed form, for lengths past the linear programme.

Give each received word a weight so that every error ball weighs at least 1. The balls of a code are
disjoint, so it has at most as many words as the whole space weighs.
"""

from __future__ import annotations

import decimal

import numpy as np

from asymcodes.algebra.analysis.bounds.packing import count_ball
from asymcodes.algebra.channels import Channel
from asymcodes.algebra.rings.words import product
from asymcodes.algebra.support.validation import Array

MAX_WORK = 1 << 23


def _fewest_moves(rows: Array, budget: int) -> list[int]:
    """Moves by cost that every one of these levels can match, each at no higher cost."""
    dearest = np.sort(rows, axis=1).max(axis=0)
    return list(np.bincount(dearest[dearest <= budget]).tolist())


def smallest_ball_bound(channel: Channel, length: int) -> int:
    """The same weight for every word."""
    runs = [
        (_fewest_moves(run.cell.cost, channel.errors), run.length) for run in channel.runs(length)
    ]
    return product(channel.levels(length)) // count_ball(runs, channel.errors)


def level_count_bound(channel: Channel, length: int) -> int | None:
    """Where levels only drop, weigh a word by how many of its cells are high enough to drop.

    A word with m cells at level j or above has a ball of at least V(m) words, none with more such
    cells. So the weight 1/V(m) will do.
    """
    if channel.shared_cell is None:
        return None
    possible = channel.shared_cell.cost <= channel.errors
    if np.triu(possible, 1).any() and np.tril(possible, -1).any():
        return smallest_ball_bound(channel, length)
    cost = channel.shared_cell.cost
    if np.triu(possible, 1).any():
        cost = cost[::-1, ::-1]
    most = max(1, int(possible.sum(axis=1).max()) - 1)
    floors = {1, min(most, channel.q // 2), most}
    sizes = (_weigh(cost, floor, length, channel.errors) for floor in floors)
    return min((size for size in sizes if size is not None), default=None)


def _weigh(cost: Array, floor: int, n: int, budget: int) -> int | None:
    """The sum over m of C(n, m) high^m low^(n-m) / V(m), rounded upward; None if too costly."""
    moves = list(enumerate(_fewest_moves(cost[floor:], budget)))
    budget = min(budget, n * (len(moves) - 1))
    if n * len(moves) * (budget + 1) > MAX_WORK:
        return None
    up = decimal.Context(prec=40, rounding=decimal.ROUND_CEILING, Emax=decimal.MAX_EMAX)
    words, total = decimal.Decimal(1), decimal.Decimal(0)
    if floor > 1:
        for _ in range(n):
            words = up.multiply(words, floor)
    ball = [1] + [0] * budget
    for m in range(n + 1):
        total = up.add(total, up.divide(words, sum(ball)))
        words = up.divide(up.multiply(words, (n - m) * (len(cost) - floor)), (m + 1) * floor)
        for spent in range(budget, 0, -1):
            for price, count in moves[1 : spent + 1]:
                ball[spent] += count * ball[spent - price]
    shift = max(total.adjusted() - 39, 0)
    scale: int = 10**shift
    return int(up.scaleb(total, -shift)) * scale

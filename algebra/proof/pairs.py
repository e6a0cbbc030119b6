"""Deciding pair by pair: for few words with error balls too large to list."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from asymcodes.algebra.channels import IMPOSSIBLE, Cell, Channel
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.proof.verdict import Witness, witness_of
from asymcodes.algebra.support.errors import LimitError
from asymcodes.algebra.support.integers import brief
from asymcodes.algebra.support.validation import Array, Levels

MAX_PAIR_WORK = 1 << 31
MAX_CHOICES = 1 << 21


def choose(options: Sequence[Array], first: int, second: int) -> list[int] | None:
    """Pick one row (cost, cost) from each array so that the two sums stay within the budgets."""
    # For each first sum: the least second sum, and the picks as a linked list.
    best: dict[int, tuple[int, tuple[object, ...]]] = {0: (0, ())}
    work = 0
    for rows in options:
        if (work := work + len(best)) > MAX_CHOICES:
            raise LimitError("two words differ in too many places to try every way to meet")
        grown: dict[int, tuple[int, tuple[object, ...]]] = {}
        for pick in _undominated(rows):
            a, b = rows[pick].tolist()
            for spent, (other, picks) in best.items():
                if spent + a <= first and other + b < grown.get(spent + a, (second + 1,))[0]:
                    grown[spent + a] = (other + b, (pick, picks))
        if not (best := grown):
            return None
    chain, picked = best[min(best)][1], []
    while chain:
        picked.append(chain[0])
        chain = chain[1]  # type: ignore[assignment]
    return picked[::-1]  # type: ignore[return-value]


def _undominated(rows: Array) -> list[int]:
    order = np.lexsort((rows[:, 1], rows[:, 0]))
    lowest = np.minimum.accumulate(rows[order, 1])
    return list(order[np.flatnonzero(np.diff(lowest, prepend=np.iinfo(np.int64).max))].tolist())


def common_received(
    channel: Channel, first: Levels, second: Levels, spare: int = 0
) -> Levels | None:
    """A word that can be received from both, the second using `spare` fewer errors; or None."""
    costs = channel.costs(len(first))
    differ = np.flatnonzero(first != second).tolist()
    options = [np.column_stack([costs[i][first[i]], costs[i][second[i]]]) for i in differ]
    levels = choose(options, channel.errors, channel.errors - spare)
    if levels is None:
        return None
    received = first.copy()
    received[differ] = levels
    return received


@lru_cache(maxsize=16)
def meeting_costs(cell: Cell) -> Array | None:
    """[a, b]: what a pays to meet b, if every two levels have one best place to meet; else None.

    On an asymmetric channel that place is the lower level, and the sums are the paper's N.
    """
    pays = np.empty_like(cell.cost)
    for level, own in enumerate(cell.cost):
        shared = (own < IMPOSSIBLE) & (cell.cost < IMPOSSIBLE)
        mine, theirs = np.where(shared, own, IMPOSSIBLE), np.where(shared, cell.cost, IMPOSSIBLE)
        pays[level] = mine.min(axis=1)
        if not ((mine + theirs).min(axis=1) == pays[level] + theirs.min(axis=1)).all():
            return None
    return pays


def pair_work(code: Code) -> int:
    return code.size * code.size // 2 * code.length


def pair_witness(code: Code, channel: Channel, spare: int = 0) -> Witness | None:
    """Discard the pairs that need more than both budgets together; try the rest exactly."""
    if pair_work(code) > MAX_PAIR_WORK:
        raise LimitError(f"{brief(code.size)} words are too many to compare pair by pair")
    words, budget = code.word_array(), channel.errors
    runs = []
    for cell, span in channel.runs(code.length):
        together = np.array([(row + cell.cost).min(axis=1) for row in cell.cost])
        alone = meeting_costs(cell)
        runs.append((span, together, 0 * together if alone is None else alone))
    tried = 0
    for index, word in enumerate(words):
        rest = words[index + 1 :]
        near = sum(both[word[s], rest[:, s]].sum(axis=1) for s, both, _ in runs)
        rest = rest[near <= 2 * budget - spare]
        mine = sum(alone[word[s], rest[:, s]].sum(axis=1) for s, _, alone in runs)
        theirs = sum(alone[rest[:, s], word[s]].sum(axis=1) for s, _, alone in runs)
        for other in rest[np.maximum(mine, theirs) <= budget]:
            for first, second in [(word, other), (other, word)][: 1 + spare]:
                if (received := common_received(channel, first, second, spare)) is not None:
                    return witness_of(first, second, received)
            if (tried := tried + code.length) > 1 << 22:
                raise LimitError("too many pairs of words are close enough to need a full check")
    return None

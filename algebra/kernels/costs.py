"""What it costs to turn one word into another."""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.kernels.runtime import compiled, in_threads
from asymcodes.algebra.support.validation import Array, Levels


def _plain(rows: Levels) -> Levels:
    """One layout, so that a kernel is compiled once."""
    return np.require(rows, requirements=["C", "W"])


@compiled
def _add_costs(cost: Array, sent: Levels, received: Levels, totals: Array) -> None:
    for row in range(len(totals)):
        # An unchanged cell costs 0. A test for that would often be mispredicted.
        total, words, reads = 0, sent[row], received[row]
        for i in range(len(words)):
            total += cost[words[i], reads[i]]
        totals[row] += total


def add_costs(cost: Array, sent: Levels, received: Levels, totals: Array) -> None:
    """Add the cost of each row's transitions to its total."""
    sent, received = _plain(sent), _plain(received)
    in_threads(lambda r: _add_costs(cost, sent[r], received[r], totals[r]), *sent.shape)


@compiled
def _first_within(
    tables: Array, which: Array, words: Levels, received: Levels, budget: int, found: Array
) -> None:
    for row in range(len(received)):
        for index in range(len(words)):
            spent = 0
            for i in range(words.shape[1]):
                spent += tables[which[i], words[index, i], received[row, i]]
                if spent > budget:
                    break
            if spent <= budget:
                found[row] = index
                break


def first_within(
    tables: Array, which: Array, words: Levels, received: Levels, budget: int
) -> Array:
    """For each received row, the first of the words that can become it, or -1.

    Coordinate i has the costs `tables[which[i]]`.
    """
    found = np.full(len(received), -1)
    words = _plain(words)
    received = _plain(received)

    def work(rows: slice) -> None:
        _first_within(tables, which, words, received[rows], budget, found[rows])

    in_threads(work, len(received), words.size)
    return found

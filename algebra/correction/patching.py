"""Correctors that work out a few changes from a word's sums."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from asymcodes.algebra.channels import Cell
from asymcodes.algebra.codes.views import Checksum
from asymcodes.algebra.support.threads import loading
from asymcodes.algebra.support.validation import Array, Levels

Locate: TypeAlias = Callable[[Array, Levels, Array, Array], None]
"""From sums and words, fills in each word's changes (cell, level) and their number, or -1."""


class Patcher:
    """Makes the changes, of which there are at most `most`, only if they explain the sums."""

    def __init__(
        self, checksum: Checksum, cell: Cell, budget: int, most: int, locate: Locate
    ) -> None:
        with loading:
            from asymcodes.algebra.kernels.patches import Rules

        digits, moduli, cost = (
            np.array(a, np.int64) for a in (checksum.digits, checksum.moduli, cell.cost)
        )
        kind = np.uint8 if moduli.max(initial=0) <= 256 else np.int32
        self._rules = Rules(digits, np.array(checksum.basis, kind, order="C"), moduli, cost, budget)
        self._checksum, self._most, self._locate = checksum, most, locate

    def __call__(self, received: Levels) -> tuple[Levels, Array]:
        return self.towards(received, None)

    def towards(self, received: Levels, targets: Array | None) -> tuple[Levels, Array]:
        """With `targets`, each word is to have its own sum."""
        with loading:
            from asymcodes.algebra.kernels.patches import patch
            from asymcodes.algebra.kernels.runtime import in_threads
            from asymcodes.algebra.kernels.sums import syndromes

        sums = syndromes(self._checksum.plan, received, "received")
        if targets is not None:
            sums = (sums - targets) % self._checksum.moduli
        words, counts = np.empty(received.shape, np.uint8), np.empty(len(received), np.int64)

        def work(rows: slice) -> None:
            words[rows] = received[rows]
            changes = np.empty((rows.stop - rows.start, self._most + 1, 2), np.int32)
            self._locate(sums[rows], words[rows], changes, counts[rows])
            patch(self._rules, sums[rows], changes, counts[rows], words[rows])

        in_threads(work, len(words), 16 * received.shape[1])
        return words, counts


def most_steps(cell: Cell, budget: int, steps: Array) -> int:
    """A bound on the sum of `steps[sent, received]` over the errors of one word."""
    moves = (cell.cost > 0) & (cell.cost <= budget)
    return int((steps[moves] * budget // cell.cost[moves]).max(initial=0))


def drops_modulo(q: int) -> Array:
    """[sent, received]: the steps down from the one to the other, round the end if need be."""
    return np.asarray((np.arange(q)[:, None] - np.arange(q)) % q)

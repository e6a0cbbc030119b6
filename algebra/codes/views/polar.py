"""The view of a multilevel polar code: a polar code on each bit of the cells' labels."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from asymcodes.algebra.codes.views.stages import labels_of
from asymcodes.algebra.support.polar_tree import LEFT, ratio_starts, steps_of
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import Array, Levels, check_entries, frozen


@dataclass(frozen=True, eq=False)
class PolarPlanes:
    """A cell's label is the planes' bits, the first lowest, XOR its entry of `word`.

    `levels` has each label's level, and `free[plane, position]` is false for a frozen bit. The
    decoder takes a plane's log-likelihood ratios from `ratios[plane][lower bits, level read]`,
    positive for the bit 0, or from `soft_ratios` by the soft reading. It refuses a word that takes
    errors of a cost above `most_errors`. All of this is by position: position i stands in the cell
    `cells[i]`.
    """

    levels: Levels
    word: Levels
    free: Array
    ratios: Sequence[Array]
    soft_ratios: Sequence[Array] | None
    most_errors: int
    cells: Array

    @cached_property
    def steps(self) -> list[Array]:
        """For each plane."""
        return list(map(steps_of, self.free.astype(np.int8)))

    @cached_property
    def schedule(self) -> tuple[Array, Array]:
        """The steps of all planes, and where each plane's begin and end."""
        return frozen(np.vstack(self.steps)), frozen(np.cumsum([0, *map(len, self.steps)]))

    @cached_property
    def starts(self) -> Array:
        # Even where no node is split, a C compiler wants room for a child.
        return ratio_starts(len(self.word), max(int(self.schedule[0][:, 3].max()), 1) + 1)

    @property
    def labels(self) -> Levels:
        return labels_of(self.levels, self.ratios[0].shape[1])

    def checks(self, plane: int) -> Levels:
        """A parity-check matrix of the plane's code, with a row for each frozen bit."""
        length = len(self.word)
        check_entries("the plane's transform", length, length)
        rows = np.eye(length, dtype=np.uint8)
        for step, start, size, _ in self.steps[plane].tolist():
            if step == LEFT:
                middle, stop = start + size - size // 2, start + size
                rows[start + size % 2 : middle] ^= rows[middle:stop]
        return np.asarray(rows[~self.free[plane]][:, np.argsort(self.cells)])


def signed_ratios(table: Array, count: int) -> Array:
    """[label, reading] for so many labels: the plane's ratio, with the sign that is right."""
    labels, place = np.arange(count), len(table)
    return np.asarray(
        table[labels % place].astype(np.int64) * (1 - labels // place % 2 * 2)[:, None]
    )

"""The view of a group code: its checksum, and which sums its coordinates can make."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from asymcodes.algebra.codes.views.checksum import Checksum, Projection
from asymcodes.algebra.support.validation import Array, Levels
from asymcodes.algebra.support.work import Work


class GroupSum:
    """The code is all x with sum x_i * elements[i] = residue. It is also `Checksummed`."""

    period = None

    def __init__(
        self, q: int, group: Sequence[int], elements: Array, residue: Sequence[int]
    ) -> None:
        self.group, self.elements, self.residue = group, elements, residue
        self.digits, self.rank = np.arange(q)[:, None], len(group)
        basis = elements[:, None, :]
        self.checksum = Checksum(np.array(group), self.digits, basis, np.array(residue), None)

    def projection(self, positions: Sequence[int], work: Work) -> Projection:
        return _SubsetSums(self.checksum, positions, work.attempt())


class _SubsetSums:
    """Which sums the coordinates outside `positions` can make, and one way to make each."""

    def __init__(self, checksum: Checksum, positions: Sequence[int], work: Work) -> None:
        self.checksum, self.positions = checksum, list(positions)
        # For each sum, the position and level that first reached it.
        self.last = np.zeros((checksum.order, 2), np.int32)
        self.reached = np.zeros(checksum.order, bool)
        self.reached[0] = True
        # A scattered order fills the group in few steps.
        rest = np.delete(np.arange(len(checksum.basis)), self.positions)
        for position in np.random.default_rng(0).permutation(rest).tolist():
            if self.reached.all():
                break
            steps = checksum.order * len(checksum.digits)
            work.spend(steps, "the group is too large to find a codeword with given levels")
            before = self.reached.copy()
            for level, term in enumerate(checksum.terms(position)):
                new = checksum.shifted(before, term) & ~self.reached
                self.last[new] = position, level
                self.reached |= new

    def _needed(self, values: Levels) -> Array:
        sums = values.astype(np.int64) @ self.checksum.basis[self.positions, 0]
        return np.asarray((self.checksum.target - sums) % self.checksum.moduli)

    def extends(self, values: Levels) -> Array:
        return np.asarray(self.reached[self.checksum.keys(self._needed(values))])

    def extend(self, values: Levels) -> Levels:
        return np.array([self._codeword(row) for row in values])

    def _codeword(self, values: Levels) -> Levels:
        word = np.zeros(len(self.checksum.basis), np.uint8)
        word[self.positions] = values
        needed = self._needed(values[None])
        while needed.any():
            position, level = self.last[self.checksum.keys(needed)[0]]
            word[position] = level
            needed = (needed - self.checksum.terms(position)[level]) % self.checksum.moduli
        return word

"""Group codes: one checksum in a finite abelian group."""

from __future__ import annotations

import itertools
import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.checksum import Checksum, Projection
from asymcodes.algebra.codes.trellis import Trellis
from asymcodes.algebra.rings.alphabet import Zmod
from asymcodes.algebra.rings.linalg import Reduction
from asymcodes.algebra.rings.words import product
from asymcodes.algebra.support.errors import InputError, LimitError
from asymcodes.algebra.support.integers import factorize
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import (
    MAX_LENGTH,
    Array,
    Levels,
    frozen,
    integer,
    integer_array,
    several,
)

MAX_ORDER = MAX_LENGTH + 1


class GroupCode(Code):
    """The words x over 0..q-1 with sum x_i * elements[i] = residue in Z_m1 × ... × Z_mr.

    `group` lists m1..mr. Message i is the i-th word in lexicographic order.

    >>> GroupCode(2, [5], [[1], [2], [3], [4]]).word_array().tolist()
    [[0, 0, 0, 0], [0, 1, 1, 0], [1, 0, 0, 1], [1, 1, 1, 1]]
    """

    def __init__(
        self,
        q: int,
        group: Sequence[int],
        elements: ArrayLike,
        residue: Sequence[int] | None = None,
        *,
        channel: Channel | None = None,
        construction: str = "given by a checksum in a group",
    ) -> None:
        self.group = check_group(group)
        rank = len(self.group)
        rows = integer_array("elements", elements)
        if rows.ndim == rank == 1:
            rows = rows[:, None]
        if rows.ndim != 2 or rows.shape[1] != rank:
            raise InputError(f"elements must have shape (length, {rank}), not {rows.shape}")
        target = integer_array("residue", [0] * rank if residue is None else several(residue))
        if target.shape != (rank,):
            raise InputError(f"residue must have one entry per factor of the group, so {rank}")
        moduli = np.array(self.group)
        self.elements = frozen((rows % moduli).astype(np.int64))
        self.residue = tuple(int(entry) for entry in target % moduli)
        super().__init__(Zmod(q), len(rows), channel, construction)

    @cached_property
    def _checksum(self) -> Checksum:
        digits, basis = np.arange(self.q)[:, None], self.elements[:, None, :]
        return Checksum(np.array(self.group), digits, basis, np.array(self.residue), None)

    @cached_property
    def _trellis(self) -> Trellis:
        return Trellis(self._checksum, np.broadcast_to(1, (self.length, self.q)))

    @property
    def _can_encode(self) -> bool:
        return self._trellis.can_rank

    def _count(self) -> int:
        keys = np.sort(self._checksum.keys(self.elements))
        if np.array_equal(keys, np.arange(1, self._checksum.order)):
            return full_group_code_size(self.q, self.group, self.residue)
        if not any(self.residue) and all(self.q % m == 0 for m in self.group):
            # Such a code is the kernel of a map that is linear over Z_q.
            checks = (self.elements * (self.q // np.array(self.group))).T.astype(np.uint8)
            return product(Reduction(self.alphabet, checks).radices)
        return self._trellis.total()

    def _contains(self, words: Levels) -> Array:
        return np.asarray(~self._checksum.syndromes(words).any(axis=1))

    def _unrank(self, indices: Array) -> Levels:
        return self._trellis.unrank(indices)[0]

    def _rank(self, codewords: Levels) -> Array:
        return self._trellis.rank(codewords, np.zeros_like(codewords))

    def _projection(self, positions: Sequence[int]) -> Projection:
        return _SubsetSums(self._checksum, positions)


def check_group(group: Sequence[int]) -> tuple[int, ...]:
    factors = tuple(integer("a factor of the group", m, 2, MAX_ORDER) for m in several(group))
    if not factors:
        raise InputError("the group needs at least one factor")
    integer("the order of the group", math.prod(factors), 2, MAX_ORDER)
    return factors


def full_group_code_size(q: int, group: Sequence[int], residue: Sequence[int]) -> int:
    """The size of the group code whose coordinates are all the nonzero elements.

    By the orthogonality of characters: one of order d contributes q^(|G|/d - 1) if d is prime to
    q, and nothing otherwise. Those of order d are summed by Möbius inversion.
    """

    def killed_by(d: int) -> int:
        """The sum, at the residue, of the characters whose order divides d."""
        parts = [math.gcd(d, m) for m in group]
        return math.prod(parts) * all(g % e == 0 for g, e in zip(residue, parts, strict=True))

    order, exponent, total = math.prod(group), math.lcm(*group), 0
    for d in range(1, exponent + 1):
        if exponent % d == 0 and math.gcd(d, q) == 1:
            primes = list(factorize(d))
            subsets = (s for k in range(len(primes) + 1) for s in itertools.combinations(primes, k))
            characters = sum((-1) ** len(s) * killed_by(d // math.prod(s)) for s in subsets)
            total += characters * q ** (order // d - 1)
    return total // order


class _SubsetSums:
    """Which sums the coordinates outside `positions` can make, and one way to make each."""

    MAX_WORK = 1 << 32

    def __init__(self, checksum: Checksum, positions: Sequence[int]) -> None:
        self.checksum, self.positions = checksum, list(positions)
        # For each sum, the position and level that first reached it.
        self.last = np.zeros((checksum.order, 2), np.int32)
        self.reached = np.zeros(checksum.order, bool)
        self.reached[0] = True
        # A scattered order fills the group in few steps.
        rest = np.delete(np.arange(len(checksum.basis)), self.positions)
        for done, position in enumerate(np.random.default_rng(0).permutation(rest).tolist()):
            if self.reached.all():
                break
            if done * checksum.order * len(checksum.digits) > self.MAX_WORK:
                raise LimitError("the group is too large to find a codeword with given levels")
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

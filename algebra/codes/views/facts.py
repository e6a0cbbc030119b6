"""Views that are plain facts about a code."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.views.checksum import Checksum
from asymcodes.algebra.support.validation import Array, Levels

if TYPE_CHECKING:
    from asymcodes.algebra.rings.galois_rings import GaloisRing
    from asymcodes.algebra.rings.locators import LocatorField
    from asymcodes.algebra.rings.sidon_sets import SidonSet


class Repetition(NamedTuple):
    """The words are those of `outer`, with each symbol written `times` times in a row."""

    outer: Code
    times: int

    def to_outer(self, words: Levels) -> Levels:
        return words[:, :: self.times]

    def from_outer(self, words: Levels) -> Levels:
        return np.repeat(words, self.times, axis=1)

    def moved(self, positions: Array) -> Array:
        return positions * self.times


class DirectSum(NamedTuple):
    """Any word of `first`, followed by any word of `second`."""

    first: Code
    second: Code


class RingSums(NamedTuple):
    """The words have sum x_i a_i^j = 0 modulo m in `ring`, for each (j, m) of `moduli`.

    a_i is the root of unity over g^(n-1-i). With `has_total` one more cell follows these n, and all
    cells sum to 0. `rows` has one for each coefficient of each sum, and then the total's.
    """

    ring: GaloisRing
    powers: int
    moduli: list[tuple[int, int]]
    has_total: bool
    rows: Levels

    @property
    def row_moduli(self) -> Array:
        moduli = np.repeat([modulus for _, modulus in self.moduli], self.ring.field.degree)
        return np.append(moduli, self.ring.q) if self.has_total else moduli


class GoppaSums(NamedTuple):
    """A binary code with sum x_i a_i^j / g(a_i)² = 0 for j < 2·errors, where g has no root.

    a_i is the (n-2-i)-th power of the generator of `field`, and the last is 0. `weights` are the
    1 / g(a_i).
    """

    field: LocatorField
    errors: int
    locators: Array
    weights: Array


class SidonSums(NamedTuple):
    """The first cells, times the elements of a Sidon set, sum to a value that can be known.

    Without a `guard` that is the `checksum`'s target. With one, the remaining cells are the word of
    that code whose number is the sum's.
    """

    elements: SidonSet
    checksum: Checksum
    guard: Code | None


class Whitening(NamedTuple):
    """A pseudo-random word is added to the codewords, so that they use these `levels` alike.

    Files are then scrambled too, so that no two blocks are the same word.
    """

    levels: Array


class WordList(NamedTuple):
    """The `words` in lexicographic order, and each coordinate's number of `levels`."""

    words: Levels
    levels: tuple[int, ...]

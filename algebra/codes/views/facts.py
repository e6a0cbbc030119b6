"""Views that are plain facts about a code."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.rings.locators import LocatorField
from asymcodes.algebra.support.validation import Array, Levels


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


class PowerSums(NamedTuple):
    """The words have sum x_i a_i^j = 0 for j = 1..powers, where a_i = g^(n-1-i) in `field`."""

    field: LocatorField
    powers: int


class WordList(NamedTuple):
    """The `words` in lexicographic order, and each coordinate's number of `levels`."""

    words: Levels
    levels: tuple[int, ...]

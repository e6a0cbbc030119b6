"""A partition of all short words into inner codes, one for each outer symbol."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from asymcodes.algebra.rings.words import all_words
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.validation import MAX_Q, Array, Levels, frozen, integer, level_array

MAX_BLOCK_WORDS = 1 << 16


class Partition:
    """`labels[x1, ..., xw]` is the outer symbol whose inner code holds the word x1...xw.

    A symbol that labels no word has an empty inner code. Within an inner code, words are numbered
    in lexicographic order.
    """

    def __init__(self, labels: ArrayLike) -> None:
        self.labels = frozen(np.array(level_array("labels", labels, MAX_Q)))
        if len(set(self.labels.shape)) != 1:
            raise InputError(f"labels must have shape (q, ..., q), not {self.labels.shape}")
        integer("the number of words in a block", self.labels.size, 2, MAX_BLOCK_WORDS)
        self.q, self.width = self.labels.shape[0], self.labels.ndim
        self.words = all_words(self.labels.shape)
        self.symbols = self.labels.ravel()
        self.sizes = np.bincount(self.symbols, minlength=MAX_Q)
        self._starts = (np.cumsum(self.sizes) - self.sizes).astype(np.int32)
        self._members = np.argsort(self.symbols, kind="stable").astype(np.uint16)
        self.places = (np.argsort(self._members) - self._starts[self.symbols]).astype(np.uint16)

    def member(self, symbols: Array, places: Array) -> Array:
        """The value of the block at each place of each symbol's inner code."""
        return self._members.take(self._starts.take(symbols) + places)

    def values(self, words: Levels) -> Array:
        """For rows of levels, the value of each block."""
        values: Array = words[:, :: self.width]
        for offset in range(1, self.width):
            values = values.astype(np.uint16) * self.q + words[:, offset :: self.width]
        return values

    def levels(self, values: Array) -> Levels:
        """The inverse of `values`."""
        return self.words.take(values, axis=0).reshape(len(values), values.shape[1] * self.width)

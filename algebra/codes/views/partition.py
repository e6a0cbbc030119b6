"""Disjoint inner codes among the words of a short length, one for each outer symbol."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from asymcodes.algebra.rings.words import all_words
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import is_power_of_two
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import (
    MAX_Q,
    Array,
    Levels,
    frozen,
    integer,
    integer_array,
    level_array,
)

MAX_BLOCK_WORDS = 1 << 20
STRAY = -1


class Partition:
    """`labels[x1, ..., xw]` is the outer symbol whose inner code holds x1...xw, or `STRAY`.

    A symbol that labels no word has an empty inner code. Within an inner code, words are numbered
    in lexicographic order. By a block's value, `symbols` has its label, with 0 for a stray.
    """

    def __init__(self, labels: ArrayLike) -> None:
        given = integer_array("labels", labels)
        is_stray = given == STRAY
        self.symbols = level_array("labels", np.where(is_stray, 0, given), MAX_Q).ravel()
        if len(set(given.shape)) != 1:
            raise InputError(f"labels must have shape (q, ..., q), not {given.shape}")
        integer("the number of words in a block", given.size, 2, MAX_BLOCK_WORDS)
        if is_stray.all():
            raise InputError("all inner codes of a position are empty")
        self.labels = frozen(given.astype(np.int16))
        self.q, self.width = given.shape[0], given.ndim
        self.is_member, self.covers = ~is_stray.ravel(), not is_stray.any()
        self.value_type = np.uint16 if given.size <= 1 << 16 else np.uint32
        members = np.flatnonzero(self.is_member)
        self.sizes = np.bincount(self.symbols[members], minlength=MAX_Q)
        self._starts = (np.cumsum(self.sizes) - self.sizes).astype(np.int32)
        self._members: Array = members[np.argsort(self.symbols[members], kind="stable")].astype(
            self.value_type
        )
        self.places = np.zeros(given.size, self.value_type)
        self.places[self._members] = (
            np.arange(len(members)) - self._starts[self.symbols[self._members]]
        )
        # Residues modulo a power of two need no tables: the symbol is the level's low bits.
        count = int(self.symbols.max()) + 1
        are_residues = np.array_equal(given, np.arange(self.q) % count) and is_power_of_two(count)
        self.low_bits = count.bit_length() - 1 if are_residues and count < MAX_Q else None

    @cached_property
    def words(self) -> Levels:
        """All blocks, by value."""
        return all_words(self.labels.shape)

    def member(self, symbols: Array, places: Array) -> Array:
        """The value of the block at each place of each symbol's inner code."""
        if self.low_bits is not None:
            members = places.astype(np.uint8, copy=False) * np.uint8(1 << self.low_bits)
            members |= symbols.astype(np.uint8, copy=False)
            return members
        return self._members.take(self._starts.take(symbols) + places)

    def symbols_of(self, values: Array) -> Levels:
        if self.low_bits is not None:
            return np.asarray(values & ((1 << self.low_bits) - 1), np.uint8)
        return self.symbols.take(values)

    def places_of(self, values: Array) -> Array:
        if self.low_bits is not None:
            return values // (1 << self.low_bits)
        return self.places.take(values)

    def values(self, words: Levels) -> Array:
        """For rows of levels, the value of each block."""
        values: Array = words[:, :: self.width]
        for offset in range(1, self.width):
            values = values.astype(self.value_type) * self.q + words[:, offset :: self.width]
        return values

    def levels(self, values: Array) -> Levels:
        """The inverse of `values`."""
        if self.width == 1:
            return values.astype(np.uint8, copy=False)
        return self.words.take(values, axis=0).reshape(len(values), values.shape[1] * self.width)

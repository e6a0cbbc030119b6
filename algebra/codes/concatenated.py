"""Concatenated codes: each symbol of an outer code becomes any word of its inner code."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.partition import Partition
from asymcodes.algebra.codes.weighted import Numbering, weighted_numbering
from asymcodes.algebra.rings.alphabet import Alphabet
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import Array, Levels, frozen, integer, integer_array


class Run(NamedTuple):
    """Adjacent outer coordinates that share a partition, and where their blocks lie."""

    partition: Partition
    outer: slice
    inner: slice


class ConcatenatedCode(Code):
    """The words whose blocks, read as outer symbols, spell a word of `outer`.

    The ternary and residue constructions return one, and the coset construction where it is not
    linear.
    """

    def __init__(
        self,
        outer: Code,
        blocks: Sequence[tuple[Partition, int]],
        alphabet: Alphabet,
        *,
        positions: Sequence[int] | None = None,
        channel: Channel | None = None,
        construction: str = "a concatenation",
    ) -> None:
        """`blocks` are (partition, count); the blocks side by side go to `positions`."""
        self.outer = outer
        self._runs: list[Run] = []
        start = length = 0
        for partition, count in blocks:
            if partition.q != alphabet.q or partition.symbols.max() >= outer.q:
                raise InputError("an inner partition does not fit the alphabets")
            if integer("a count of blocks", count, 0):
                end = length + count * partition.width
                self._runs.append(Run(partition, slice(start, start + count), slice(length, end)))
                start, length = start + count, end
        if start != outer.length:
            raise InputError(f"there are {start} blocks for an outer code of length {outer.length}")
        super().__init__(alphabet, length, channel, construction)
        self._positions = None if positions is None else _permutation(positions, length)

    @property
    def _concatenation(self) -> ConcatenatedCode:
        return self

    @cached_property
    def _numbering(self) -> Numbering:
        runs = [(run.partition.sizes[: self.outer.q], run.outer) for run in self._runs]
        return weighted_numbering(self.outer, runs)

    def _layout(self) -> object:
        """All of the definition but the outer code, in a form to compare."""
        order = None if self._positions is None else self._positions.tolist()
        return order, [(run.partition.labels.tolist(), run.outer) for run in self._runs]

    def _block_values(self, words: Levels) -> list[Array]:
        """For each run, the value of each block of each word."""
        lined_up = words if self._positions is None else words[:, self._positions]
        return [run.partition.values(lined_up[:, run.inner]) for run in self._runs]

    def _from_blocks(self, values: list[Array]) -> Levels:
        """The inverse of `_block_values`."""
        runs = zip(self._runs, values, strict=True)
        words = np.hstack([run.partition.levels(part) for run, part in runs])
        return words if self._positions is None else words.take(np.argsort(self._positions), axis=1)

    def _symbols(self, values: list[Array]) -> Levels:
        """The outer word that these blocks spell."""
        runs = zip(self._runs, values, strict=True)
        return np.hstack([run.partition.symbols.take(part) for run, part in runs])

    def _members(self, symbols: Array, places: Array) -> list[Array]:
        """The blocks at these places of these symbols' inner codes."""
        return [r.partition.member(symbols[:, r.outer], places[:, r.outer]) for r in self._runs]

    @property
    def _can_encode(self) -> bool:
        return self._numbering.can_rank and self.outer._can_encode

    def _count(self) -> int:
        return self._numbering.total()

    def _contains(self, words: Levels) -> Array:
        return self.outer._contains(self._symbols(self._block_values(words)))

    def _unrank(self, indices: Array) -> Levels:
        return self._from_blocks(self._members(*self._numbering.unrank(indices)))

    def _rank(self, codewords: Levels) -> Array:
        values = self._block_values(codewords)
        runs = zip(self._runs, values, strict=True)
        places = np.hstack([run.partition.places.take(part) for run, part in runs])
        return self._numbering.rank(self._symbols(values), places)


def _permutation(positions: Sequence[int], length: int) -> Array:
    array = integer_array("positions", positions)
    if array.shape != (length,) or not np.array_equal(np.sort(array), np.arange(length)):
        raise InputError(f"the positions must name each coordinate 0..{length - 1} once")
    return frozen(array.astype(np.intp))

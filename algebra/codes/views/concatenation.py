"""The view of a concatenated code: blocks of cells that spell a word of an outer code."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.views.partition import Partition
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.validation import Array, Levels, frozen, integer, integer_array


class BlockRun(NamedTuple):
    """Adjacent outer coordinates that share a partition, and where their blocks lie."""

    partition: Partition
    outer: slice
    inner: slice

    @property
    def blocks(self) -> int:
        return int(self.outer.stop - self.outer.start)


class Concatenation:
    """Each symbol of a word of `outer` becomes any word of that symbol's inner code.

    `blocks` are (partition, count). Side by side, their cells go to `positions`, or stay in place.
    A block is handled as its *value*, and a list of values has an array for each of the `runs`.
    """

    def __init__(
        self,
        outer: Code,
        blocks: Sequence[tuple[Partition, int]],
        positions: Sequence[int] | None = None,
    ) -> None:
        self.outer = outer
        self.runs: list[BlockRun] = []
        symbols = cells = 0
        for partition, count in blocks:
            if integer("a count of blocks", count, 0):
                end = cells + count * partition.width
                self.runs.append(
                    BlockRun(partition, slice(symbols, symbols + count), slice(cells, end))
                )
                symbols, cells = symbols + count, end
        if symbols != outer.length:
            raise InputError(
                f"there are {symbols} blocks for an outer code of length {outer.length}"
            )
        self.length = cells
        self.positions = None if positions is None else _permutation(positions, cells)

    def cells_of(self, run: BlockRun, blocks: Array) -> Array:
        """For blocks of a run, counted within it, a row with the coordinates of each."""
        width = run.partition.width
        cells = run.inner.start + blocks[:, None] * width + np.arange(width)
        return np.asarray(cells if self.positions is None else self.positions[cells])

    def block_values(self, words: Levels) -> list[Array]:
        lined_up = words if self.positions is None else words[:, self.positions]
        return [run.partition.values(lined_up[:, run.inner]) for run in self.runs]

    def words(self, values: list[Array]) -> Levels:
        """The inverse of `block_values`."""
        runs = zip(self.runs, values, strict=True)
        words = side_by_side([run.partition.levels(part) for run, part in runs])
        return words if self.positions is None else words.take(np.argsort(self.positions), axis=1)

    def symbols(self, values: list[Array]) -> Levels:
        """The outer word that these blocks spell."""
        runs = zip(self.runs, values, strict=True)
        return side_by_side([run.partition.symbols_of(part) for run, part in runs])

    def are_members(self, values: list[Array]) -> Array:
        """For each word, whether none of its blocks is a stray."""
        found = np.ones(len(values[0]), bool)
        for run, part in zip(self.runs, values, strict=True):
            if not run.partition.covers:
                found &= run.partition.is_member.take(part).all(axis=1)
        return found

    def places(self, values: list[Array]) -> Array:
        """Each block's place in its inner code."""
        runs = zip(self.runs, values, strict=True)
        return side_by_side([run.partition.places_of(part) for run, part in runs])

    def members(self, symbols: Array, places: Array) -> list[Array]:
        """The blocks at these places of these symbols' inner codes."""
        return [r.partition.member(symbols[:, r.outer], places[:, r.outer]) for r in self.runs]


def side_by_side(parts: list[Array]) -> Array:
    """`numpy.hstack`, without its copy of a lone part."""
    return parts[0] if len(parts) == 1 else np.hstack(parts)


def _permutation(positions: Sequence[int], length: int) -> Array:
    array = integer_array("positions", positions)
    if array.shape != (length,) or not np.array_equal(np.sort(array), np.arange(length)):
        raise InputError(f"the positions must name each coordinate 0..{length - 1} once")
    return frozen(array.astype(np.intp))

"""Rows of tokens, and rows of integers, that remember where in the file they came from."""

from __future__ import annotations

import itertools
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import Array
from asymcodes.formats.read.source import position


class Table(NamedTuple):
    """A matrix of integers. `place(row, column)` says where an entry stands in the file."""

    values: Array
    place: Callable[[int, int], str]


@dataclass(frozen=True)
class Grid:
    """Token i is `vocabulary[ids[i]]` and stands at `place(i)`; row r has `widths[r]` tokens.

    Each distinct token is interpreted once, and a place is worked out only for an error.
    `delimiter` is what stood between the tokens of a row.
    """

    vocabulary: list[str]
    ids: Array
    widths: Array
    place: Callable[[int], str]
    delimiter: str = " "

    @staticmethod
    def of(text: str, rows: Iterable[tuple[int, list[str]]], delimiter: str = " ") -> Grid:
        """From rows of tokens, each with the offset in `text` at which it starts."""
        numbers: dict[str, int] = defaultdict(itertools.count().__next__)
        ids, widths, offsets = array("i"), array("q"), array("q")
        for offset, tokens in rows:
            if tokens:
                ids.extend(map(numbers.__getitem__, tokens))
                widths.append(len(tokens))
                offsets.append(offset)
        vocabulary = list(numbers)

        def place(index: int) -> str:
            row = grid.row_of(index)
            offset = offsets[row]
            for number in ids[grid.starts[row] : index]:
                offset = text.find(vocabulary[number], offset) + len(vocabulary[number])
                if delimiter != " " and "" in numbers:
                    # An empty cell can be found only by its delimiter.
                    offset = max(offset, text.find(delimiter, offset) + 1)
            return position(text, text.find(vocabulary[ids[index]], offset))

        grid = Grid(vocabulary, np.asarray(ids), np.asarray(widths), place, delimiter)
        return grid

    @cached_property
    def starts(self) -> Array:
        return np.asarray(np.cumsum(self.widths) - self.widths)

    @property
    def is_rectangular(self) -> bool:
        return bool((self.widths == self.widths[:1]).all())

    def row_of(self, index: int) -> int:
        return int(np.searchsorted(self.starts, index, side="right")) - 1

    def tokens(self, where: slice | Array) -> list[str]:
        return [self.vocabulary[number] for number in self.ids[where].tolist()]

    def first(self, number: int) -> int:
        """The index of the first token with this number in the vocabulary."""
        return int(np.argmax(self.ids == number))

    def without(self, where: slice | Array) -> Grid:
        """The grid less some tokens, and less the rows that this empties."""
        keep = np.ones(len(self.ids), bool)
        keep[where] = False
        widths = np.add.reduceat(keep, self.starts, dtype=np.int64)
        ids = self.ids[keep]
        used = np.zeros(len(self.vocabulary), bool)
        used[ids] = True
        return Grid(
            list(itertools.compress(self.vocabulary, used.tolist())),
            (np.cumsum(used, dtype=np.int32) - 1)[ids],
            widths[widths > 0],
            lambda index: self.place(int(np.flatnonzero(keep)[index])),
            self.delimiter,
        )

    def regrouped(self, width: int) -> Grid:
        return replace(self, widths=np.full(len(self.ids) // width, width))

    def table(self, values: Array) -> Table:
        """The matrix in which each token has become its value, one for each of the vocabulary."""
        width = int(self.widths[0])
        if not self.is_rectangular:
            row = int(np.argmax(self.widths != width))
            raise InputError(
                f"{self.place(int(self.starts[row]))}: rows of unequal length; "
                f"this one has length {self.widths[row]}, and the first has {width}"
            )
        matrix = values[self.ids].reshape(-1, width)
        return Table(matrix, lambda row, column: self.place(row * width + column))

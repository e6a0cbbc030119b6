"""The units of a code for one error: single cells, or the blocks of a concatenation.

Each gives some symbols of one linear code, so an error in it adds a constant to that syndrome.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.views.gray import GrayMap
from asymcodes.algebra.decoding.layers import Blocks, Core, Layer, Mapped
from asymcodes.algebra.rings.words import all_words
from asymcodes.algebra.support.errors import LimitError
from asymcodes.algebra.support.validation import Array, Levels
from asymcodes.codegen.verilog_text import bits_for

MAX_UNIT_BITS = 8


class Shape(NamedTuple):
    """A kind of unit. For each of its `words`: its `symbols`, and its place among those alike."""

    name: str
    words: Levels
    symbols: Array
    places: Array

    @property
    def is_plain(self) -> bool:
        return np.array_equal(self.symbols, self.words)


class Unit(NamedTuple):
    """It starts at the cell `first`, and holds these `positions` of the linear code."""

    shape: Shape
    first: int
    positions: tuple[int, ...]


def units_of(code: Code, layer: Layer) -> tuple[Core, list[Unit]]:
    """With the linear code."""
    levels, n = all_words([code.q]), code.length
    nowhere = np.zeros(code.q, np.int64)
    if isinstance(layer, Core):
        shape = Shape("cell", levels, levels, nowhere)
        return layer, [Unit(shape, i, (i,)) for i in range(n)]
    if isinstance(layer, Mapped) and isinstance(layer.words, GrayMap):
        planes = layer.words.planes
        if isinstance(layer.inner, Core) and layer.words.bits == planes * n:
            shape = Shape("cell", levels, GrayMap(planes, 1, planes).to_outer(levels), nowhere)
            return layer.inner, [Unit(shape, i, tuple(range(i, planes * n, n))) for i in range(n)]
    if not (isinstance(layer, Blocks) and isinstance(layer.inner, Core)):
        raise LimitError("it is neither linear, nor made directly from a linear code")
    units: list[Unit] = []
    first = 0
    for index, run in enumerate(layer.runs):
        words = all_words([code.q] * run.width)
        if run.members.size < len(words) or run.width * bits_for(code.q - 1) > MAX_UNIT_BITS:
            raise LimitError(f"its inner codes must fill blocks of at most {MAX_UNIT_BITS} bits")
        name = "cell" if len(layer.runs) == run.width == 1 else f"block{index}"
        shape = Shape(name, words, run.readings[:, None], run.places)
        for _ in range(run.blocks):
            units.append(Unit(shape, first, (len(units),)))
            first += run.width
    return layer.inner, units

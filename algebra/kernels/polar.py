"""Encoding and successive-cancellation decoding of multilevel polar codes, 32 blocks at a time.

The blocks are transposed, so that each cell is one vector. `work` has a few regions of `span`
vectors each. All arrays of bytes are int8, and the planes' steps follow one another up to
their `ends`. `order` has the cell of each position.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from asymcodes.algebra.kernels import lanes
from asymcodes.algebra.kernels.lanes_plain import LANES, TILE
from asymcodes.algebra.kernels.runtime import compiled, in_threads, lean
from asymcodes.algebra.support.integers import ceil_divide
from asymcodes.algebra.support.polar_tree import FREE, FROZEN, JOIN, LEFT, RIGHT
from asymcodes.algebra.support.validation import Array, frozen

_ROWS, _WORD, _READ, _LABELS, _BITS, _ERASED, _RATIOS = range(7)
"""The regions. The ratios of all depths take two, and a little."""
_EFFORT = 8
"""A cell takes about so many times as long as to copy it."""


def padded(table: Array) -> Array:
    """As `lanes.look_up` takes it."""
    rows = np.atleast_2d(table)
    return frozen(np.pad(rows, ((0, 0), (0, -rows.shape[1] % TILE))).astype(np.int8))


def signed(array: Array) -> Array:
    """Bytes that a kernel only reads, in the one type that it is compiled for."""
    return frozen(np.ascontiguousarray(array).view(np.int8))


def in_groups(work: Callable[[slice], None], rows: int, length: int) -> None:
    """Share the rows among threads, in whole groups of `LANES`."""

    def share(groups: slice) -> None:
        work(slice(LANES * groups.start, LANES * groups.stop))

    in_threads(share, ceil_divide(rows, LANES), _EFFORT * LANES * length)


@compiled
def _workspace(word: Array) -> tuple[Array, int]:
    # A message in whole 64-bit words may be a little longer than the cells.
    span = (len(word) // TILE + 3) * TILE
    room = np.empty(LANES * ((_RATIOS + 2) * span + 1), np.int8)
    work = room[-np.int64(room.ctypes.data) % LANES :]
    for cell in range(len(word)):
        _fill(work, _WORD * span + cell, 1, word[cell])
    return work, span


@lean
def _fill(work: Array, at: int, count: int, value: int) -> None:
    part = work[LANES * at : LANES * (at + count)]
    for i in range(len(part)):
        part[i] = value


@lean
def _copy(source: Array, target: Array) -> None:
    for i in range(len(source)):
        target[i] = source[i]


@lean
def _load(rows: Array, work: Array, span: int, region: int) -> None:
    """Up to `LANES` rows become the region's vectors; the other lanes get zeros."""
    width = rows.shape[1]
    if len(rows) < LANES:
        _fill(work, _ROWS * span, span, 0)
    for lane in range(len(rows)):
        _copy(rows[lane], work[lane * span :])
    for cell in range(0, width, TILE):
        for lane in range(0, LANES, TILE):
            at = LANES * (region * span + cell) + lane
            lanes.transpose(work, at, LANES, lane * span + cell, span)


@lean
def _store(work: Array, span: int, region: int, rows: Array) -> None:
    width = rows.shape[1]
    for cell in range(0, width, TILE):
        for lane in range(0, LANES, TILE):
            at = LANES * (region * span + cell) + lane
            lanes.transpose(work, lane * span + cell, span, at, LANES)
    for lane in range(len(rows)):
        _copy(work[lane * span : lane * span + width], rows[lane])


@lean
def _load_cells(rows: Array, order: Array, work: Array, span: int, region: int) -> None:
    """By position. Like `_store_cells`, it overwrites the region `_BITS`."""
    _load(rows, work, span, _BITS)
    for position in range(len(order)):
        cell = _BITS * span + order[position]
        lanes.flip(work, region * span + position, cell, cell, 1, 0)


@lean
def _store_cells(work: Array, span: int, region: int, order: Array, rows: Array) -> None:
    for position in range(len(order)):
        own = region * span + position
        lanes.flip(work, _BITS * span + order[position], own, own, 1, 0)
    _store(work, span, _BITS, rows)


@lean
def _translate(work: Array, span: int, source: int, target: int, n: int, table: Array) -> None:
    """Through a table of one row."""
    _fill(work, _BITS * span, n, 0)
    lanes.look_up(work, target * span, _BITS * span, source * span, n, table)


@lean
def _encode_plane(work: Array, bits: int, steps: Array) -> None:
    """Systematically: fill in the frozen positions, each right child before its left one."""
    for index in range(len(steps) - 1, -1, -1):
        step, start, size = steps[index, 0], bits + steps[index, 1], steps[index, 2]
        if step == FROZEN:
            _fill(work, start, size, 0)
        elif step in (LEFT, RIGHT):
            pairs = size // 2
            lanes.xor(work, start + size % 2, start + size % 2, start + size - pairs, pairs)


@compiled
def encode(
    messages: Array,
    word: Array,
    order: Array,
    levels: Array,
    steps: Array,
    ends: Array,
    cells: Array,
) -> None:
    """A message is the bytes of little-endian 64-bit words, whose highest bit comes first."""
    (work, span), n = _workspace(word), len(word)
    bits, labels = _BITS * span, _LABELS * span
    for first in range(0, len(cells), LANES):
        _load(messages[first : first + LANES], work, span, _READ)
        _copy(work[LANES * _WORD * span : LANES * (_WORD * span + n)], work[LANES * labels :])
        done = 0
        for plane in range(len(ends) - 1):
            own = steps[ends[plane] : ends[plane + 1]]
            for index in range(len(own)):
                for cell in range(own[index, 2] if own[index, 0] == FREE else 0):
                    byte, mask = _READ * span + (done >> 3 ^ 7), 128 >> (done & 7)
                    lanes.extract(work, bits + own[index, 1] + cell, byte, 1, mask)
                    done += 1
            _encode_plane(work, bits, own)
            lanes.enter(work, labels, labels, bits, n, 1 << plane)
        _translate(work, span, _LABELS, _READ, n, levels)
        _store_cells(work, span, _READ, order, cells[first : first + LANES])


@compiled
def read_messages(
    cells: Array,
    word: Array,
    order: Array,
    labels: Array,
    steps: Array,
    ends: Array,
    messages: Array,
) -> None:
    """The inverse of `encode`. `labels` has the label of each level."""
    (work, span), n = _workspace(word), len(word)
    for first in range(0, len(cells), LANES):
        _load_cells(cells[first : first + LANES], order, work, span, _READ)
        _translate(work, span, _READ, _LABELS, n, labels)
        lanes.xor(work, _LABELS * span, _LABELS * span, _WORD * span, n)
        _fill(work, _READ * span, span, 0)
        done = 0
        for plane in range(len(ends) - 1):
            lanes.extract(work, _BITS * span, _LABELS * span, n, 1 << plane)
            for index in range(ends[plane], ends[plane + 1]):
                for cell in range(steps[index, 2] if steps[index, 0] == FREE else 0):
                    byte, mask = _READ * span + (done >> 3 ^ 7), 128 >> (done & 7)
                    lanes.enter(work, byte, byte, _BITS * span + steps[index, 1] + cell, 1, mask)
                    done += 1
        _store(work, span, _READ, messages[first : first + LANES])


@lean
def _decode_plane(work: Array, span: int, steps: Array, starts: Array, tied: Array) -> None:
    """From the ratios to the plane's word. Those of depth d begin at the vector `starts[d]`."""
    for index in range(len(steps)):
        step, size, depth = steps[index, 0], steps[index, 2], steps[index, 3]
        bits, ratios, below = _BITS * span + steps[index, 1], starts[depth], starts[depth + 1]
        pairs, odd = size >> 1, size & 1
        if step == FROZEN:
            _fill(work, bits, size, 0)
        elif step == FREE:
            lanes.decide(work, bits, ratios, size)
            for i in range(LANES * size if len(tied) else 0):
                tied[i % LANES] |= work[LANES * ratios + i] == 0
        elif step == JOIN:
            lanes.xor(work, bits + odd, bits + odd, bits + odd + pairs, pairs)
        elif steps[index + 1, 0] == FROZEN:
            continue
        elif step == LEFT:
            # With the mask 0 this copies the ratio that has no partner.
            lanes.flip(work, below, ratios, ratios, odd, 0)
            lanes.check_node(work, below + odd, ratios + odd, ratios + odd + pairs, pairs)
        else:
            lanes.variable_node(work, below, ratios + odd, ratios + odd + pairs, bits + odd, pairs)


@compiled
def decode(
    received: Array,
    erased: Array,
    word: Array,
    order: Array,
    levels: Array,
    tables: Array,
    steps: Array,
    ends: Array,
    starts: Array,
    cells: Array,
    has_tie: Array,
) -> None:
    """`tables` has the rows of all planes. `erased` is -1 for such a cell, or has no rows.

    Only with erasures is `has_tie` set, for each block in which a ratio of 0 decided a bit.
    """
    (work, span), n = _workspace(word), len(word)
    bits, labels, ratios = _BITS * span, _LABELS * span, _RATIOS * span
    starts = ratios + starts
    tied = np.zeros(LANES if len(erased) else 0, np.bool_)
    for first in range(0, len(cells), LANES):
        _load_cells(received[first : first + LANES], order, work, span, _READ)
        if len(erased):
            _load_cells(erased[first : first + LANES], order, work, span, _ERASED)
        _fill(work, labels, n, 0)
        for plane in range(len(ends) - 1):
            place = 1 << plane
            lanes.look_up(work, ratios, labels, _READ * span, n, tables[place - 1 : 2 * place - 1])
            lanes.flip(work, ratios, ratios, _WORD * span, n, place)
            if len(erased):
                for i in range(LANES * n):
                    work[LANES * ratios + i] &= ~work[LANES * _ERASED * span + i]
            _decode_plane(work, span, steps[ends[plane] : ends[plane + 1]], starts, tied)
            lanes.xor(work, bits, bits, _WORD * span, n)
            lanes.enter(work, labels, labels, bits, n, place)
        _translate(work, span, _LABELS, _READ, n, levels)
        _store_cells(work, span, _READ, order, cells[first : first + LANES])
        for lane in range(min(len(tied), len(cells) - first)):
            has_tie[first + lane], tied[lane] = tied[lane], False

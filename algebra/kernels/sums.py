"""Checksums of many words, and the systematic encoder built on them."""

from __future__ import annotations

from typing import NamedTuple, NoReturn

import numpy as np

from asymcodes.algebra.kernels.runs import copy_rows, copy_runs, runs_of
from asymcodes.algebra.kernels.runtime import (
    CHUNK_BYTES,
    GROUP,
    SLACK,
    WEIGHT_BYTES,
    compiled,
    lean,
    with_slack,
)
from asymcodes.algebra.kernels.vectors import add_sums
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import ceil_divide
from asymcodes.algebra.support.validation import Array, Levels, level_array


class SumPlan(NamedTuple):
    """A checksum laid out for `add_sums`: its `rank` components, padded to `width` columns.

    Weights of over 15 bits are split, and their high parts take `rank` more columns.
    """

    weights: Array
    moduli: Array
    offsets: Array
    degree: int
    q: int
    length: int
    vectors: int
    stride: int
    """Vectors to sum between reductions."""
    rank: int
    width: int
    split: bool
    chunk: int


def _aligned(array: Array) -> Array:
    """A copy that starts on a cache line, so that no vector load straddles two."""
    room = np.empty(array.size + 64, array.dtype)
    start = -room.ctypes.data % 64 // array.itemsize
    room[start : start + array.size] = array
    return room[start : start + array.size]


def sum_plan(digits: Array, basis: Array, group: Array, target: Array) -> SumPlan:
    """For the sum of digits[x_i] @ basis[i], less the target, modulo the orders in `group`."""
    length, degree, rank = basis.shape
    largest = int(group.max(initial=2)) - 1
    term = int(digits.max()) * min(largest, 0x7FFF)
    # Flash alphabets are small enough for byte weights and 16-bit sums, which are twice as fast.
    kind, room = (np.int8, 1 << 16) if term < 256 and largest < 128 else (np.int16, 1 << 31)
    lanes = WEIGHT_BYTES // np.dtype(kind).itemsize
    vectors = ceil_divide(length, lanes)
    rows = basis.transpose(1, 2, 0)
    if split := largest > 0x7FFF:
        rows = np.concatenate([rows & 0x7FFF, rows >> 15], axis=1)
    used = rows.shape[1]
    width = ceil_divide(used, GROUP) * GROUP
    weights = np.zeros((degree, width, vectors * lanes), kind)
    weights[:, :used, :length] = rows
    moduli = np.ones(width, np.uint32)
    offsets = np.zeros(width, np.uint32)
    moduli[:used] = np.tile(group, used // rank if rank else 0)
    offsets[:rank] = -target % group
    # Weights that overflow the nearest cache are worth using on more rows at once.
    chunk = max(
        1,
        CHUNK_BYTES // max(length, 32),
        16 if weights.nbytes > 1 << 16 and length < 1 << 14 else 1,
    )
    # Sums modulo a power of two may wrap round, so only the cache limits their stretch.
    may_wrap = kind is np.int8 and not (group & (group - 1)).any()
    stride = 128 if may_wrap else (room - 1) // (lanes * term)
    return SumPlan(
        _aligned(weights.reshape(-1, GROUP, vectors, lanes).transpose(0, 2, 1, 3).ravel()),
        np.hstack([moduli.reshape(-1, GROUP), 0xFFFFFFFF // moduli.reshape(-1, GROUP)]).ravel(),
        np.tile(offsets, chunk),
        degree,
        len(digits),
        length,
        vectors,
        stride,
        rank,
        width,
        split,
        chunk,
    )


@compiled
def _all_below(flat: Levels, q: int) -> bool:
    top = np.uint8(0)
    for i in range(len(flat)):
        top = max(top, flat[i])
    return bool(top < q)


@compiled
def _next_digits(rest: Levels, digits: Levels, p: int) -> None:
    """Split off each level's lowest digit. Unlike a table or a division, this vectorises."""
    reciprocal = np.uint32(65536 // p + 1)
    for i in range(len(rest)):
        high = np.uint8(np.uint32(np.uint32(rest[i]) * reciprocal) >> np.uint32(16))
        digits[i], rest[i] = rest[i] - high * np.uint8(p), high


@lean
def _add_digit(
    plan: SumPlan, digit: int, flat: Levels, count: int, sums: Array, output: Array
) -> int:
    """Add one digit's share to the sums, and return the largest digit."""
    length, width, vectors = plan.length, plan.width, plan.vectors
    lanes = WEIGHT_BYTES // plan.weights.itemsize
    used = 2 * plan.rank if plan.split else plan.rank
    top, gap = 0, np.int64(output.ctypes.data - flat.ctypes.data)
    for first in range(0, vectors, plan.stride):
        for j in range(0, width, GROUP):
            at = ((digit * width + j) * vectors + first * GROUP) * lanes
            shape = (
                min(plan.stride, vectors - first),
                used - j,
                count,
                length,
                width,
                0 if j else gap | 1,
            )
            seen = add_sums(
                flat, first * lanes, plan.weights, at, sums, j, plan.moduli, 2 * j, shape
            )
            top = max(top, seen)
    return top


@compiled
def chunk_sums(plan: SumPlan, flat: Levels, count: int, sums: Array, output: Array) -> bool:
    """sums[row·width + j] for the first `count` words; False if a level is out of range.

    `output` is what the caller will write next; it is brought into cache meanwhile.
    """
    size, width, moduli, offsets = count * plan.length, plan.width, plan.moduli, plan.offsets
    for i in range(count * width):
        sums[i] = offsets[i]
    if plan.degree == 1 and width:
        # This also sees the first levels of the next word, which must be in range too.
        fine = _add_digit(plan, 0, flat, count, sums, output) < plan.q
    else:
        fine = _all_below(flat[:size], plan.q)
        rest, digits = flat[:size].copy(), np.zeros(size + SLACK, np.uint8)
        for digit in range(plan.degree if width else 0):
            _next_digits(rest, digits, moduli[0])
            _add_digit(plan, digit, digits, count, sums, output)
    if plan.split:
        for j in range(plan.rank):
            modulus = moduli[j // GROUP * 2 * GROUP + j % GROUP]
            for i in range(j, count * width, width):
                sums[i] = (sums[i] + (np.int64(sums[i + plan.rank]) << 15)) % modulus
    return fine


@compiled
def _all_sums(plan: SumPlan, flat: Levels, out: Array) -> bool:
    sums = np.empty(len(plan.offsets), np.uint32)
    for start in range(0, len(out), plan.chunk):
        count = min(plan.chunk, len(out) - start)
        if not chunk_sums(plan, flat[start * plan.length :], count, sums, sums):
            return False
        for row in range(count):
            for j in range(plan.rank):
                out[start + row, j] = sums[row * plan.width + j]
    return True


def refuse(name: str, rows: Levels, q: int) -> NoReturn:
    """A kernel has met a level out of range: say which."""
    level_array(name, rows, q)
    raise InputError(f"{name} changed while it was being read")


def syndromes(plan: SumPlan, words: Levels) -> Array:
    """Each word's sum less the target."""
    out = np.empty((len(words), plan.rank), np.int64)
    if not with_slack(
        lambda flat, _, rows: _all_sums(plan, flat, out[rows]),
        words,
        None,
        1 + plan.width * plan.degree // 8,
    ):
        refuse("words", words, plan.q)
    return out


@compiled
def _encode(
    plan: SumPlan, runs: Array, pivots: Array, messages: Levels, words: Levels, rows: int
) -> bool:
    k, degree, width = plan.length, plan.degree, plan.width
    n, sums = k + len(pivots), np.empty(len(plan.offsets), np.uint32)
    for start in range(0, rows, plan.chunk):
        count = min(plan.chunk, rows - start)
        source, target = messages[start * k :], words[start * n :]
        if not chunk_sums(plan, source, count, sums, target):
            return False
        copy_runs(runs, source, k, target, n, count)
        for j in range(len(pivots)):
            parity, column = sums[j * degree :], target[pivots[j] :]
            for d in range(1, degree):
                place = plan.moduli[0] ** d
                for row in range(count):
                    parity[np.uint64(row * width)] += parity[np.uint64(row * width + d)] * place
            for row in range(count):
                column[np.uint64(row * n)] = parity[np.uint64(row * width)]
    return True


class Systematic:
    """Puts messages in the `free` positions of words, and their sums in the `pivots`."""

    def __init__(self, plan: SumPlan, free: Array, pivots: Array) -> None:
        self._plan, self._pivots = plan, pivots
        self._k, self._n = len(free), len(free) + len(pivots)
        self._gather = runs_of(free)
        self._spread = np.ascontiguousarray(self._gather[:, [1, 0, 2]])

    def encode(self, messages: Levels) -> Levels:
        def kernel(source: Levels, target: Levels, rows: slice) -> bool:
            count = rows.stop - rows.start
            return _encode(self._plan, self._spread, self._pivots, source, target, count)

        words = np.empty((len(messages), self._n), np.uint8)
        if not with_slack(kernel, messages, words, 1 + self._plan.width // 8):
            refuse("messages", messages, self._plan.q)
        return words

    def messages(self, words: Levels) -> Levels:
        def kernel(source: Levels, target: Levels, rows: slice) -> bool:
            return copy_rows(self._gather, source, self._n, target, self._k, rows.stop - rows.start)

        messages = np.empty((len(words), self._k), np.uint8)
        with_slack(kernel, words, messages)
        return messages

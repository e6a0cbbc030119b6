"""Cells whose Gray labels, plane by plane from the highest, spell a word of a binary BCH code.

With one plane the cells are the bits. Bits past the code's length are 0.
"""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.kernels.binary_bch import Divider, Locator, divide, locate, new_buffer
from asymcodes.algebra.kernels.bit_vectors import pack_word, unpack_word
from asymcodes.algebra.kernels.bits import copy_bits, empty_rows, word_at
from asymcodes.algebra.kernels.fields import sieve_scratch
from asymcodes.algebra.kernels.runtime import COPY_BYTES, SLACK, compiled, inlined, with_slack
from asymcodes.algebra.kernels.sums import refuse
from asymcodes.algebra.kernels.vectors import copy
from asymcodes.algebra.support.validation import Array, Levels


@compiled
def _pack(
    cells: Levels, at: int, n: int, planes: int, labels: Levels, plane: Array, bits: Array
) -> bool:
    """Put the labels' bits in `bits`; False if a level is out of range."""
    seen, start = np.uint8(0), np.uint64(at)
    if planes == 1:
        for i in range(n):
            seen |= cells[start + np.uint64(i)]
        for i in range((n + 63) >> 6):
            bits[np.uint64(i)] = pack_word(cells, at + 64 * i, 1)
        return bool(seen < 2)
    for i in range(n):
        level = cells[start + np.uint64(i)]
        seen |= level
        labels[np.uint64(i)] = level ^ np.uint8(level >> 1)
    for index in range(planes):
        for i in range((n + 63) >> 6):
            plane[np.uint64(i)] = pack_word(labels, 64 * i, 1 << planes - 1 - index)
        copy_bits(plane, 0, bits, index * n, n)
    return bool(np.int64(seen) >> planes == 0)


@inlined
def _scratch(n: int, planes: int) -> tuple[Levels, Array, Array]:
    return (
        np.zeros(n + SLACK, np.uint8),
        np.zeros(n // 64 + 2, np.uint64),
        np.zeros(planes * n // 64 + 3, np.uint64),
    )


@compiled
def _remainder(divider: Divider, bits: Array, count: int, buffer: Array) -> bool:
    """Divide the first `count` bits, followed by zeros; True if there is a remainder."""
    buffer[0], start = 0, divider.message_words
    buffer[start:] = 0
    copy_bits(bits, 0, buffer, divider.pad, count)
    divide(divider.table, start, divider.width, buffer)
    left = np.uint64(0)
    for i in range(divider.width):
        left |= buffer[start + i]
    return bool(left != 0)


@compiled
def _encode_cells(divider: Divider, messages: Levels, words: Levels, rows: int) -> bool:
    n, k = divider.length, divider.length - divider.checks
    (labels, plane, bits), buffer = _scratch(k, 1), new_buffer(divider)
    for row in range(rows):
        copy(messages, row * k, words, row * n, (k + COPY_BYTES - 1) // COPY_BYTES)
        if not _pack(messages, row * k, k, 1, labels, plane, bits):
            return False
        _remainder(divider, bits, k, buffer)
        for i in range(divider.width):
            unpack_word(buffer[divider.message_words + i], words, row * n + k + 64 * i, 1, 0)
    return True


def encode_cells(divider: Divider, messages: Levels) -> Levels:
    """For one plane: from messages with a bit in each byte."""
    words = np.empty((len(messages), divider.length), np.uint8)
    if not with_slack(
        lambda m, w, rows: _encode_cells(divider, m, w, rows.stop - rows.start), messages, words
    ):
        refuse("messages", messages, 2)
    return words


@compiled
def _encode_rows(divider: Divider, n: int, planes: int, messages: Array, words: Levels) -> bool:
    k, buffer = divider.length - divider.checks, new_buffer(divider)
    bits = np.zeros(planes * n // 64 + 3, np.uint64)
    for row in range(len(messages)):
        copy_bits(messages[row], 0, bits, 0, k)
        _remainder(divider, bits, k, buffer)
        copy_bits(buffer, 64 * divider.message_words, bits, k, divider.checks)
        for first in range(0, n, 64):
            # A level's bit is the sum of its label's bits from the top down to it.
            word = word_at(bits, first)
            unpack_word(word, words, row * n + first, 1 << planes - 1, 0)
            for index in range(1, planes):
                word ^= word_at(bits, index * n + first)
                unpack_word(word, words, row * n + first, 1 << planes - 1 - index, 255)
    return True


def encode_rows(divider: Divider, n: int, planes: int, messages: Array) -> Levels:
    """From messages as rows of packed bits."""
    words = np.empty((len(messages), n), np.uint8)
    with_slack(lambda _, w, rows: _encode_rows(divider, n, planes, messages[rows], w), None, words)
    return words


@compiled
def _message_rows(n: int, planes: int, k: int, words: Levels, messages: Array) -> bool:
    labels, plane, bits = _scratch(n, planes)
    for row in range(len(messages)):
        _pack(words, row * n, n, planes, labels, plane, bits)
        copy_bits(bits, 0, messages[row], 0, k)
    return True


def message_rows(divider: Divider, planes: int, words: Levels) -> Array:
    """The inverse of `encode_rows`."""
    k = divider.length - divider.checks
    messages = empty_rows(len(words), k)
    with_slack(
        lambda w, _, rows: _message_rows(words.shape[1], planes, k, w, messages[rows]), words, None
    )
    return messages


@compiled
def _are_codewords(divider: Divider, words: Levels, answers: Array) -> bool:
    n = divider.length
    (labels, plane, bits), buffer = _scratch(n, 1), new_buffer(divider)
    for row in range(len(answers)):
        _pack(words, row * n, n, 1, labels, plane, bits)
        answers[row] = not _remainder(divider, bits, n, buffer)
    return True


def are_codewords(divider: Divider, words: Levels) -> Array:
    """For one plane."""
    answers = np.empty(len(words), bool)
    with_slack(lambda w, _, rows: _are_codewords(divider, w, answers[rows]), words, None)
    return answers


@compiled
def _flip(
    found: Array,
    count: int,
    shape: tuple[int, int, int, int],
    cost: Array,
    changes: Levels,
    word: Levels,
    out: Levels,
) -> int:
    """Flip these bits of the labels, if the channel can have flipped them. Give the cost, or -1."""
    n, planes, kept, budget = shape
    for i in range(count):
        index = 0
        while found[i] >= n:
            found[i], index = found[i] - n, index + 1
        # A label's bit flips that bit of the level and all below it.
        changes[found[i]] ^= (1 << planes - index) - 1
    spent, cells = 0, 0
    for i in range(count):
        cell = found[i]
        if changes[cell]:
            sent = word[cell] ^ changes[cell]
            spent += cost[sent, word[cell]]
            found[cells], changes[cell] = cell << 8 | sent, 0
            cells += 1
    if spent > budget:
        return -1
    for i in range(cells):
        if found[i] >> 8 < kept:
            out[found[i] >> 8] = found[i] & 255
    return spent


@compiled
def _correct(
    divider: Divider,
    locator: Locator,
    shape: tuple[int, int, int, int],
    cost: Array,
    received: Levels,
    out: Levels,
    errors: Array,
) -> bool:
    n, planes, kept, _ = shape
    (labels, plane, bits), buffer = _scratch(n, planes), new_buffer(divider)
    odd, work = (
        np.empty(locator.sums.shape[2], np.uint32),
        np.empty((4, 2 * locator.errors + 2), np.int64),
    )
    found = np.empty(locator.errors + planes * n - divider.length, np.int64)
    scratch, changes = sieve_scratch(locator.sieve), np.zeros(n, np.uint8)
    for row in range(len(errors)):
        copy(received, row * n, out, row * kept, (kept + COPY_BYTES - 1) // COPY_BYTES)
        if not _pack(received, row * n, n, planes, labels, plane, bits):
            return False
        count = 0
        if _remainder(divider, bits, divider.length, buffer):
            count = locate(divider, locator, buffer, odd, work, scratch, found)
        for bit in range(divider.length, planes * n):
            if count >= 0 and word_at(bits, bit) >> np.uint64(63):
                found[count] = bit
                count += 1
        if count > 0:
            count = _flip(
                found, count, shape, cost, changes, received[row * n :], out[row * kept :]
            )
        errors[row] = count
    return True


def correct(
    divider: Divider,
    locator: Locator,
    planes: int,
    cost: Array,
    budget: int,
    kept: int,
    received: Levels,
) -> tuple[Levels, Array]:
    """The first `kept` cells of each corrected word, and its errors."""
    out, errors = np.empty((len(received), kept), np.uint8), np.empty(len(received), np.int32)
    shape = received.shape[1], planes, kept, budget

    def kernel(source: Levels, target: Levels, rows: slice) -> bool:
        return _correct(divider, locator, shape, cost, source, target, errors[rows])

    if not with_slack(kernel, received, out, effort=1 + locator.errors // 16):
        refuse("received", received, 1 << planes)
    return out, errors

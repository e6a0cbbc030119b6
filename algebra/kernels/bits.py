"""Strings of bits in 64-bit words, the highest first. Each row ends in a spare word."""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.kernels.bit_vectors import load_word, store_word
from asymcodes.algebra.kernels.runtime import (
    CHUNK_BYTES,
    compiled,
    flat_rows,
    in_threads,
    inlined,
    lean,
    read_only,
)
from asymcodes.algebra.support.validation import Array, Levels

_ALL = np.uint64(0xFFFFFFFFFFFFFFFF)
_ONE = np.uint64(1)


def empty_rows(count: int, bits: int) -> Array:
    """Rows that each hold this many bits."""
    return np.zeros((count, bits // 64 + 2), np.uint64)


@inlined
def count_ones(x: np.uint64) -> np.uint64:
    """Spelled so that LLVM makes one instruction of it."""
    x = x - ((x >> np.uint64(1)) & np.uint64(0x5555555555555555))
    x = (x & np.uint64(0x3333333333333333)) + ((x >> np.uint64(2)) & np.uint64(0x3333333333333333))
    x = (x + (x >> np.uint64(4))) & np.uint64(0x0F0F0F0F0F0F0F0F)
    return (x * np.uint64(0x0101010101010101)) >> np.uint64(56)


@inlined
def word_at(words: Array, bit: int) -> np.uint64:
    """The 64 bits from this one on."""
    index, shift = np.uint64(bit >> 6), np.uint64(bit & 63)
    return np.uint64(
        (words[index] << shift) | (words[index + _ONE] >> _ONE >> (np.uint64(63) - shift))
    )


@inlined
def put_bits(words: Array, bit: int, value: np.uint64) -> None:
    """Write 64 bits here, where all from this bit on is still zero."""
    index, shift = np.uint64(bit >> 6), np.uint64(bit & 63)
    words[index] |= value >> shift
    words[index + _ONE] = value << _ONE << (np.uint64(63) - shift)


@lean
def copy_bits(source: Array, start: int, target: Array, to: int, count: int) -> None:
    while count > 0:
        index, shift = to >> 6, to & 63
        if shift == 0 and count >= 64:
            whole = count >> 6
            first = np.uint64(start >> 6)
            offset = np.uint64(start & 63)
            for i in range(whole):
                high = source[first + np.uint64(i)]
                low = source[first + np.uint64(i + 1)]
                target[np.uint64(index + i)] = (high << offset) | (
                    low >> _ONE >> (np.uint64(63) - offset)
                )
            done = 64 * whole
        else:
            done = min(count, 64 - shift)
            mask = (_ALL << np.uint64(64 - done)) >> np.uint64(shift)
            target[index] = (target[index] & ~mask) | (
                (word_at(source, start) >> np.uint64(shift)) & mask
            )
        start, to, count = start + done, to + done, count - done


@lean
def _move(
    source: Array,
    start: int,
    step: int,
    target: Array,
    to: int,
    new_step: int,
    bits: int,
    rows: int,
) -> None:
    for row in range(rows):
        copy_bits(source, start + row * step, target, to + row * new_step, bits)


def move_bits(source: Array, start: int, target: Array, to: int, bits: int) -> None:
    """Copy a field from each row of the one array to the same row of the other."""
    steps = 64 * source.shape[1], 64 * target.shape[1]
    _move(source.ravel(), start, steps[0], target.ravel(), to, steps[1], bits, len(source))


@lean
def _words_of_bytes(data: Levels, words: Array) -> None:
    whole = len(data) >> 3
    for i in range(whole):
        words[i] = load_word(data, 8 * i)
    for i in range(whole, len(words)):
        words[i] = 0
    for i in range(len(data) & 7):
        words[whole] |= np.uint64(data[8 * whole + i]) << np.uint64(56 - 8 * i)


@lean
def _bytes_of_words(words: Array, data: Levels) -> None:
    for i in range(len(words)):
        store_word(data, 8 * i, words[i])


def rows_of_bytes(
    data: bytes | memoryview, count: int, bits: int, step: int | None = None
) -> Array:
    """`count` strings of `bits`, each the end of `step` bits of the data; zeros follow the data."""
    step = step or bits
    stream = np.empty(count * step // 64 + 2, np.uint64)
    rows = empty_rows(count, bits)
    _words_of_bytes(read_only(np.frombuffer(data, np.uint8)), stream)
    _move(stream, step - bits, step, rows.ravel(), 0, 64 * rows.shape[1], bits, count)
    return rows


def bytes_of_rows(rows: Array, bits: int) -> Levels:
    """The inverse of `rows_of_bytes`, with no gaps between the rows."""
    stream = np.zeros(len(rows) * bits // 64 + 2, np.uint64)
    _move(rows.ravel(), 0, 64 * rows.shape[1], stream, 0, bits, bits, len(rows))
    data = np.empty(8 * len(stream), np.uint8)
    _bytes_of_words(stream, data)
    return data[: (len(rows) * bits + 7) // 8]


def rows_of_numbers(numbers: Array, bits: int) -> Array:
    size = bits // 8 + 1
    data = b"".join([number.to_bytes(size) for number in numbers.tolist()])
    return rows_of_bytes(data, len(numbers), bits, 8 * size)


def numbers_of_rows(rows: Array, bits: int) -> Array:
    """A few rows at a time, so that only the integers themselves take new memory."""
    if bits < 63:
        return (rows[:, 0] >> np.uint64(64 - bits)).astype(np.int64)
    words, numbers = bits // 64 + 1, list[int]()
    step = max(1, CHUNK_BYTES // words)
    for start in range(0, len(rows), step):
        part = rows[start : start + step]
        aligned = empty_rows(len(part), bits)
        move_bits(part, 0, aligned, 64 * words - bits, bits)
        # Python reads an integer faster with its lowest byte first.
        lowest_first = np.ascontiguousarray(aligned[:, words - 1 :: -1], "<u8")
        strings = lowest_first.view(f"V{8 * words}").ravel().tolist()
        numbers += [int.from_bytes(string, "little") for string in strings]
    return np.array(numbers, object)


@inlined
def _masks(width: np.uint64) -> tuple[np.uint64, np.uint64, np.uint64]:
    """For the low 4, 2 and 1 symbols of each lane of 64, 32 and 16 bits."""
    four = (_ONE << (np.uint64(4) * width)) - _ONE
    two = (_ONE << (np.uint64(2) * width)) - _ONE
    return four, two * np.uint64(0x100000001), ((_ONE << width) - _ONE) * np.uint64(0x1000100010001)


@compiled
def _to_symbols(
    words: Array, step: int, runs: Array, symbols: Levels, length: int, rows: int
) -> None:
    groups = np.empty(length >> 3, np.uint64)
    for row in range(rows):
        bit, at = row * step, row * length
        for run in range(len(runs)):
            size, w = runs[run, 0], np.uint64(runs[run, 1])
            four, two, one = _masks(w)
            # In two loops, so that the second vectorises.
            for i in range(size >> 3):
                groups[np.uint64(i)] = word_at(words, bit + 8 * int(w) * i)
            for i in range(size >> 3):
                x = groups[np.uint64(i)] >> (np.uint64(64) - np.uint64(8) * w)
                x = ((x >> (np.uint64(4) * w)) << np.uint64(32)) | (x & four)
                x = (((x >> (np.uint64(2) * w)) & two) << np.uint64(16)) | (x & two)
                store_word(symbols, at + 8 * i, (((x >> w) & one) << np.uint64(8)) | (x & one))
            bit, at = bit + (size & -8) * int(w), at + (size & -8)
            for _ in range(size & 7):
                symbols[at] = word_at(words, bit) >> (np.uint64(64) - w)
                bit, at = bit + int(w), at + 1


@compiled
def _from_symbols(
    symbols: Levels, length: int, runs: Array, words: Array, step: int, rows: int
) -> None:
    groups = np.empty((length >> 3) + 2, np.uint64)
    for row in range(rows):
        bit, at = 64 * row * step, row * length
        for run in range(len(runs)):
            size, w = runs[run, 0], np.uint64(runs[run, 1])
            four, two, one = _masks(w)
            count, bits = size >> 3, 8 * int(w)
            for i in range(count):
                x = load_word(symbols, at + 8 * i)
                x = (((x >> np.uint64(8)) & one) << w) | (x & one)
                x = (((x >> np.uint64(16)) & two) << (np.uint64(2) * w)) | (x & two)
                groups[np.uint64(i)] = ((x >> np.uint64(32)) << (np.uint64(4) * w)) | (x & four)
            groups[count], groups[count + 1] = 0, 0
            for i in range(size & 7):
                symbol = np.uint64(symbols[at + 8 * count + i]) & one
                groups[count] |= symbol << (np.uint64(7 - i) * w)
            # Groups of at most 32 bits go two at a time.
            pair = 2 if bits <= 32 else 1
            for i in range(0, count + 1, pair):
                x = groups[np.uint64(i)] << np.uint64(64 - bits)
                if pair == 2:
                    x |= groups[np.uint64(i + 1)] << np.uint64(64 - 2 * bits)
                put_bits(words, bit + i * bits, x)
            bit, at = bit + size * int(w), at + size


def runs_of_widths(widths: Array) -> Array:
    """Rows (symbols, bits in each) for the runs of like symbols, each of 1 to 8 bits."""
    starts = np.flatnonzero(np.diff(widths, prepend=0))
    return np.column_stack([np.diff(starts, append=len(widths)), widths[starts]]).astype(np.int64)


def symbols_of_rows(rows: Array, runs: Array, width: int | None = None) -> Levels:
    """With a `width`, each row has room for more, which is left unset."""
    symbols = np.empty((len(rows), width or runs[:, 0].sum()), np.uint8)

    def work(part: slice) -> None:
        count, flat = part.stop - part.start, symbols[part].ravel()
        _to_symbols(rows[part].ravel(), 64 * rows.shape[1], runs, flat, symbols.shape[1], count)

    in_threads(work, *symbols.shape)
    return symbols


def rows_of_symbols(symbols: Levels, runs: Array) -> Array:
    rows = empty_rows(len(symbols), int(runs.prod(axis=1).sum()))
    flat, step = flat_rows(symbols)

    def work(part: slice) -> None:
        _from_symbols(
            flat[part.start * step :],
            step,
            runs,
            rows[part].ravel(),
            rows.shape[1],
            part.stop - part.start,
        )

    in_threads(work, *symbols.shape)
    return rows

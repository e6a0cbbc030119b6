"""Binary BCH codes on packed bits: division by the generator, and the errors from the remainder.

A block lies in a buffer of 64-bit words, after `pad` zeros, so that its checks start a word.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from asymcodes.algebra.kernels.bit_vectors import HAS_CARRYLESS, carryless_dot
from asymcodes.algebra.kernels.fields import Field, Sieve, find_roots
from asymcodes.algebra.kernels.runtime import compiled, inlined, lean
from asymcodes.algebra.support.validation import Array, Levels

MAX_TABLE_BYTES = 1 << 24


class Divider(NamedTuple):
    """`table` has what each value of each byte of a word adds to the next `width` words.

    Row j of `folds` has word j of the remainder of each message word's lowest bit. With carry-less
    multiplication they replace all steps of the division but one; without it there are none.
    """

    table: Array
    folds: Array
    length: int
    checks: int
    pad: int
    message_words: int
    width: int


def make_divider(generator: int, length: int) -> Divider:
    """Bit i of `generator` is its coefficient of x^i. Bit 0 of a block is that of x^(length-1)."""
    checks = generator.bit_length() - 1
    width, pad = (checks + 63) // 64, (checks - length) % 64
    table = np.zeros((8, 256, width), np.uint64)
    remainder = generator ^ (1 << checks)
    for bit in range(64):
        row = np.frombuffer((remainder << (64 * width - checks)).to_bytes(8 * width), ">u8")
        byte, size = bit // 8, 1 << (bit % 8)
        table[byte, size : 2 * size] = table[byte, :size] ^ row
        remainder <<= 1
        remainder ^= generator if remainder >> checks else 0
    divider = Divider(
        table.ravel(),
        np.zeros(0, np.uint64),
        length,
        checks,
        pad,
        (pad + length - checks) // 64,
        width,
    )
    if HAS_CARRYLESS and 8 * width * divider.message_words <= MAX_TABLE_BYTES:
        return divider._replace(folds=_folds(divider).ravel())
    return divider


@compiled
def _folds(divider: Divider) -> Array:
    count, width = divider.message_words, divider.width
    folds = np.zeros((width, (count + 3) // 4 * 4), np.uint64)
    buffer = np.zeros(width + 1, np.uint64)
    buffer[0] = 1
    for i in range(count - 1, -1, -1):
        divide(divider.table, 1, width, buffer)
        folds[:, i] = buffer[1:]
        buffer[:width] = folds[:, i]
        buffer[width] = 0
    return folds


@compiled
def new_buffer(divider: Divider) -> Array:
    return np.zeros(divider.message_words + divider.width + 4, np.uint64)


@lean
def divide(table: Array, message_words: int, width: int, buffer: Array) -> None:
    """Long division in place: the checks' words end as the remainder."""
    w, low, eight = np.uint64(width), np.uint64(255), np.uint64(8)
    for i in range(message_words):
        x = buffer[np.uint64(i)]
        a = (x & low) * w
        b = (((x >> eight) & low) + np.uint64(256)) * w
        c = (((x >> np.uint64(16)) & low) + np.uint64(512)) * w
        d = (((x >> np.uint64(24)) & low) + np.uint64(768)) * w
        e = (((x >> np.uint64(32)) & low) + np.uint64(1024)) * w
        f = (((x >> np.uint64(40)) & low) + np.uint64(1280)) * w
        g = (((x >> np.uint64(48)) & low) + np.uint64(1536)) * w
        h = ((x >> np.uint64(56)) + np.uint64(1792)) * w
        for column in range(width):
            j = np.uint64(column)
            first = (table[a + j] ^ table[b + j]) ^ (table[c + j] ^ table[d + j])
            second = (table[e + j] ^ table[f + j]) ^ (table[g + j] ^ table[h + j])
            buffer[np.uint64(i + 1) + j] ^= first ^ second


@lean
def reduce(table: Array, folds: Array, message_words: int, width: int, buffer: Array) -> None:
    """Leave the remainder in the checks' words."""
    if len(folds) == 0:
        divide(table, message_words, width, buffer)
        return
    step = (message_words + 3) & -4
    top = np.uint64(0)
    carried = np.uint64(0)
    # The folds of the checks' own words are zero, so those may change meanwhile.
    for j in range(width - 1, -1, -1):
        top, low = carryless_dot(buffer, folds, j * step, step)
        buffer[np.uint64(message_words + j)] ^= low ^ carried
        carried = top
    buffer[message_words - 1] = top
    divide(table, 1, width, buffer[message_words - 1 :])


class Locator(NamedTuple):
    """For the values at so many `roots`: g^first, g^(first + step), ...

    With `roots` equal to `errors` they are the odd power sums, whose squares give the others.
    `sums[nibble, value]` is what four bits of the remainder add to them; it is empty where it would
    be too large. `is_whole` says that every word with these roots is a codeword.
    """

    field: Field
    sieve: Sieve
    sums: Array
    errors: int
    roots: int
    first: int
    step: int
    is_whole: bool


def make_locator(
    field: Field, sieve: Sieve, checks: int, errors: int, offset: int, is_whole: bool
) -> Locator:
    """For the roots g^(offset + stride·j), j = 1..2·errors."""
    count, step = (2 * errors, sieve.stride) if offset else (errors, 2 * sieve.stride)
    first, step = (offset + sieve.stride) % field.period, step % field.period
    nibbles, columns = (checks + 3) // 4, (count + 7) // 8 * 8
    if 64 * nibbles * columns > MAX_TABLE_BYTES:
        nibbles = 0
    degrees = checks - 1 - np.arange(4 * nibbles).reshape(nibbles, 4, 1)
    terms = field.exp[degrees * (first + step * np.arange(columns)) % field.period]
    sums = np.zeros((nibbles, 16, columns), np.uint32)
    for bit in range(4):
        sums[:, 1 << bit : 2 << bit] = sums[:, : 1 << bit] ^ terms[:, 3 - bit, None]
    return Locator(field, sieve, sums, errors, count, first, step, is_whole)


@inlined
def _add_term(locator: Locator, e: int, values: Array) -> None:
    """Add the values of x^e."""
    exp, period = locator.field.exp, locator.field.period
    if locator.first == 1 and locator.step == 2:
        # The usual case, without a division.
        power, step = e, 2 * e - (period if 2 * e >= period else 0)
    else:
        power, step = e * locator.first % period, e * locator.step % period
    for j in range(locator.roots):
        values[np.uint64(j)] ^= exp[np.uint64(power)]
        power += step
        power -= period if power >= period else 0


@inlined
def _root_values(
    locator: Locator, remainder: Array, start: int, checks: int, values: Array
) -> None:
    sums = locator.sums
    values[:] = 0
    for i in range(len(sums)):
        value = (remainder[start + (i >> 4)] >> np.uint64(60 - 4 * (i & 15))) & np.uint64(15)
        for j in range(len(values)):
            values[np.uint64(j)] ^= sums[np.uint64(i), value, np.uint64(j)]
    if len(sums) == 0:
        for i in range(checks):
            if (remainder[start + (i >> 6)] >> np.uint64(63 - (i & 63))) & np.uint64(1):
                _add_term(locator, checks - 1 - i, values)


@inlined
def _berlekamp_massey(locator: Locator, values: Array, work: Array) -> int:
    """The locator polynomial, in work[0], and its degree.

    The other rows hold logarithms: of the power sums, and of two earlier polynomials.
    """
    exp, log, period = locator.field.exp, locator.field.log, locator.field.period
    poly, sums, old, spare = 0, 1, 2, 3
    # Where the even sums are squares, every second step has nothing to do.
    jump = 2 if locator.roots == locator.errors else 1
    stop = 2 * locator.errors + 2 - jump
    for k in range(1, stop):
        if jump == 1:
            work[sums, k] = log[values[k - 1]]
        else:
            work[sums, k] = log[values[k >> 1]] if k & 1 else log[exp[2 * work[sums, k >> 1]]]
    work[poly] = 0
    work[poly, 0], work[old, 0] = 1, 0
    degree, old_degree, old_miss, gap = 0, 0, 0, 1
    for k in range(1, stop, jump):
        miss = np.uint32(0)
        for j in range(degree + 1):
            term = np.int64(log[np.uint64(work[poly, np.uint64(j)])])
            work[spare, np.uint64(j)] = term
            miss ^= exp[np.uint64(term + work[sums, np.uint64(k - j)])]
        if miss:
            factor = np.int64(log[miss]) - old_miss
            factor += period if factor < 0 else 0
            for j in range(old_degree + 1):
                work[poly, np.uint64(j + gap)] ^= exp[np.uint64(factor + work[old, np.uint64(j)])]
            if 2 * degree < k:
                old, spare, old_degree, old_miss = spare, old, degree, int(np.int64(log[miss]))
                degree, gap = k - degree, 0
        gap += jump
    return degree


@lean
def locate(
    divider: Divider,
    locator: Locator,
    buffer: Array,
    values: Array,
    work: Array,
    scratch: Levels,
    found: Array,
) -> int:
    """From a divided buffer, put the wrong bits' positions in `found`. Give their number, or -1."""
    field, errors = locator.field, locator.errors
    _root_values(locator, buffer, divider.message_words, divider.checks, values)
    degree = _berlekamp_massey(locator, values, work)
    if degree > errors:
        return -1
    if find_roots(field, locator.sieve, work[0], degree, divider.length, scratch, found) != degree:
        return -1
    # Theory says that these errors explain the sums; this makes sure.
    for i in range(degree):
        _add_term(locator, found[i], values)
        found[i] = divider.length - 1 - found[i]
    for j in range(locator.roots):
        if values[j]:
            return -1
    return degree

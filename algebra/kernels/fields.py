"""Arithmetic in a locator field, and the roots of polynomials over it.

A polynomial here is prod(1 - a x) over the errors' locators a, with the lowest term first. The
locator number e is g^(stride·e).
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from asymcodes.algebra.kernels.bit_vectors import pack_word, xor_into
from asymcodes.algebra.kernels.bits import count_ones
from asymcodes.algebra.kernels.runtime import SLACK, compiled, inlined, lean
from asymcodes.algebra.support.validation import Array, Levels

MAX_SIEVE_BYTES = 1 << 26


class Field(NamedTuple):
    """Tables over `period` = size - 1. `zech[k]` is log(1 + g^k).

    The logarithm of 0 is 2·period, and `exp` runs twice round and then has zeros, so that a product
    needs no test.
    """

    exp: Array
    log: Array
    zech: Array
    period: int
    p: int


def field_tables(exp: Array, log: Array, p: int) -> Field:
    period = len(exp)
    logs = log.astype(np.uint32)
    logs[0] = 2 * period
    powers = np.concatenate([exp, exp, np.zeros(2 * period + 1)]).astype(np.uint32)
    return Field(powers, logs, logs[exp - exp % p + (exp + 1) % p], period, p)


@lean
def times(f: Field, a: int, b: int) -> int:
    return int(np.int64(f.exp[f.log[a] + f.log[b]]))


@lean
def plus(f: Field, a: int, b: int) -> int:
    if f.p == 2:
        return a ^ b
    if a == 0 or b == 0:
        return a + b
    gap = np.int64(f.log[b]) - np.int64(f.log[a])
    return int(np.int64(f.exp[f.log[a] + f.zech[gap + f.period if gap < 0 else gap]]))


@lean
def negative(f: Field, a: int) -> int:
    """The label p - 1 is -1."""
    return times(f, a, f.p - 1)


@lean
def over(f: Field, a: int, b: int) -> int:
    return int(np.int64(f.exp[np.int64(f.log[a]) + f.period - np.int64(f.log[b])]))


@lean
def divide_out(f: Field, poly: Array, degree: int, a: int) -> bool:
    """Divide by 1 - a x, in place, if that leaves no remainder."""
    value = poly[0]
    for j in range(1, degree + 1):
        value = plus(f, times(f, value, a), poly[j])
    if value:
        return False
    for j in range(1, degree + 1):
        poly[j] = plus(f, poly[j], times(f, poly[j - 1], a))
    return True


class Sieve(NamedTuple):
    """In characteristic 2: for each d and class r, the low bytes of g^(r + d·e), e = 0, 1, ...

    A term's values at all positions are then one stretch of `table`, and a root has a zero byte in
    the sum of the stretches. `rows[d]` has their start, the classes, the period, and the inverse of
    d / classes modulo that. Each class runs on for `segment` bytes. Without a table `segment` is 0.
    """

    table: Levels
    rows: Array
    segment: int
    stride: int
    divisor: int
    """That of the stride and the period; `inverse` is that of the stride over it."""
    inverse: int


def make_sieve(f: Field, degree: int, length: int, stride: int = 1) -> Sieve:
    divisor = math.gcd(stride, f.period)
    numbering = stride, divisor, pow(stride // divisor, -1, f.period // divisor)
    steps = np.arange(degree + 1) * stride % f.period
    classes = np.gcd(steps, f.period)
    classes[0] = 0
    spare = (MAX_SIEVE_BYTES // 8 - degree * f.period) // max(int(classes.sum()), 1)
    segment = min(length, max(spare, 512), 1 << 14)
    if f.p != 2 or degree * f.period + int(classes.sum()) * segment > MAX_SIEVE_BYTES:
        return Sieve(np.zeros(0, np.uint8), np.zeros((0, 4), np.int64), 0, *numbering)
    low = f.exp[: f.period].astype(np.uint8)
    parts = []
    rows = [(0, 1, 1, 0)]
    start = 0
    for d, count in zip(steps.tolist()[1:], classes.tolist()[1:], strict=True):
        period = f.period // count
        parts.append(
            low[(np.arange(count)[:, None] + d * np.arange(period + segment)) % f.period].ravel()
        )
        rows.append((start, count, period, pow(d // count, -1, period)))
        start += len(parts[-1])
    table = np.concatenate([*parts, np.zeros(SLACK, np.uint8)])
    return Sieve(table, np.array(rows, np.int64), segment, *numbering)


@inlined
def locator_log(f: Field, sieve: Sieve, e: int) -> int:
    return e if sieve.stride == 1 and e < f.period else e * sieve.stride % f.period


@lean
def _locator_number(f: Field, sieve: Sieve, a: int) -> int:
    """The e with g^(stride·e) = a; if there is none, one past any length."""
    log = int(np.int64(f.log[a]))
    if sieve.stride == 1:
        return log
    if a == 0 or log % sieve.divisor:
        return 2 * f.period
    return log // sieve.divisor * sieve.inverse % (f.period // sieve.divisor)


@compiled
def sieve_scratch(sieve: Sieve) -> Levels:
    return np.zeros(sieve.segment + SLACK, np.uint8)


@lean
def _is_root(exp: Array, log: Array, period: int, poly: Array, degree: int, e: int) -> bool:
    value, power = np.int64(poly[degree]), 0
    for j in range(degree - 1, -1, -1):
        power += e
        power -= period if power >= period else 0
        value ^= exp[np.uint64(log[np.uint64(poly[j])] + power)]
    return bool(value == 0)


@lean
def _sieved_roots(
    f: Field, sieve: Sieve, poly: Array, degree: int, length: int, sums: Levels, roots: Array
) -> int:
    exp, log, table, rows, found = f.exp, f.log, sieve.table, sieve.rows, 0
    for first in range(0, length, sieve.segment):
        size = min(sieve.segment, length - first)
        for i in range(size):
            sums[np.uint64(i)] = poly[degree] & 255
        for d in range(1, degree + 1):
            if poly[degree - d]:
                power = np.uint64(log[poly[degree - d]])
                classes = np.uint64(rows[d, 1])
                period = np.uint64(rows[d, 2])
                at = np.uint64(rows[d, 0]) + power % classes * (period + np.uint64(sieve.segment))
                start = at + (power // classes * np.uint64(rows[d, 3]) + np.uint64(first)) % period
                xor_into(sums, table, start, (size + 63) >> 6)
        for group in range(0, size, 64):
            zeros = ~pack_word(sums, group, 255)
            while zeros:
                lowest = zeros & (~zeros + np.uint64(1))
                i = group + 63 - int(np.int64(count_ones(lowest - np.uint64(1))))
                zeros ^= lowest
                if (
                    i < size
                    and found < degree
                    and _is_root(exp, log, f.period, poly, degree, locator_log(f, sieve, first + i))
                ):
                    roots[found] = first + i
                    found += 1
    return found


@lean
def _last_two_roots(
    f: Field, sieve: Sieve, poly: Array, degree: int, length: int, roots: Array
) -> int:
    """In odd characteristic, with all other roots known: from their sum and their product."""
    total = negative(f, poly[1])
    product = negative(f, poly[degree]) if degree % 2 else poly[degree]
    for i in range(degree - 2):
        known = int(np.int64(f.exp[locator_log(f, sieve, roots[i])]))
        total = plus(f, total, negative(f, known))
        product = over(f, product, known)
    half, found = over(f, total, 2), degree - 2
    square = plus(f, times(f, half, half), negative(f, product))
    if square and f.log[square] % 2:
        return found
    offset = int(np.int64(f.exp[f.log[square] // 2])) if square else 0
    for root in (plus(f, half, offset), plus(f, half, negative(f, offset))):
        e = _locator_number(f, sieve, root)
        is_new = e < length
        for i in range(found):
            is_new &= roots[i] != e
        if is_new:
            roots[found] = e
            found += 1
    return found


@lean
def find_roots(
    f: Field, sieve: Sieve, poly: Array, degree: int, length: int, scratch: Levels, roots: Array
) -> int:
    """Each e below `length` whose locator is among them, once; their number is the result."""
    if degree == 1:
        roots[0] = _locator_number(f, sieve, negative(f, poly[1]))
        return 1 if roots[0] < length else 0
    if sieve.segment and degree:
        return _sieved_roots(f, sieve, poly, degree, length, scratch, roots)
    found = power = 0
    last = negative(f, poly[degree])
    for e in range(length):
        if found == degree:
            break
        if found == degree - 2 and f.p > 2:
            return _last_two_roots(f, sieve, poly, degree, length, roots)
        value = poly[0]
        for j in range(1, degree):
            value = plus(f, int(np.int64(f.exp[f.log[value] + power])), poly[j])
        # A comparison spares the last addition of Horner's rule.
        if f.exp[f.log[value] + power] == last:
            roots[found] = e
            found += 1
        power += sieve.stride
        power -= f.period if power >= f.period else 0
    return found

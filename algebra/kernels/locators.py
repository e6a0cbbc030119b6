"""Finding errors from power sums: Newton's identities, and Berlekamp-Massey with Forney's formula.

Both give the polynomial prod(1 - a x) over the errors' locators a. Position i has a = g^(n-1-i).
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from asymcodes.algebra.kernels.runtime import compiled
from asymcodes.algebra.support.validation import Array, Levels

BCH, DOWN, UP = 0, 1, 2


class Field(NamedTuple):
    """Tables over `period` = size - 1. `exp` runs twice round; `zech[k]` is log(1 + g^k), or -1."""

    exp: Array
    log: Array
    zech: Array
    period: int
    p: int
    q: int


def field_tables(exp: Array, log: Array, p: int, q: int) -> Field:
    plus_one = exp - exp % p + (exp + 1) % p
    zech = np.where(plus_one == 0, -1, log[plus_one])
    return Field(np.tile(exp, 2), log.copy(), zech, len(exp), p, q)


@compiled
def _add(f: Field, a: int, b: int) -> int:
    if f.p == 2:
        return a ^ b
    if a == 0 or b == 0:
        return a + b
    gap = f.log[b] - f.log[a]
    k = f.zech[gap + f.period if gap < 0 else gap]
    return 0 if k < 0 else int(f.exp[f.log[a] + k])


@compiled
def _times(f: Field, a: int, b: int) -> int:
    return 0 if a == 0 or b == 0 else int(f.exp[f.log[a] + f.log[b]])


@compiled
def _minus_over(f: Field, a: int, b: int) -> int:
    """-a / b; the label p - 1 is -1."""
    return _times(f, _times(f, a, f.p - 1), f.exp[f.period - f.log[b]])


@compiled
def _evaluate(f: Field, poly: Array, degree: int, x: int) -> int:
    value = 0
    for j in range(degree, -1, -1):
        value = _add(f, _times(f, value, x), poly[j])
    return value


@compiled
def _newton(f: Field, sums: Array, count: int, poly: Array) -> int:
    """k·c_k = -(S_k + c_1 S_(k-1) + ...), for k up to count < p."""
    degree = 0
    for k in range(1, count + 1):
        total = 0
        for j in range(k):
            total = _add(f, total, _times(f, poly[j], sums[k - j]))
        poly[k] = _minus_over(f, total, k)
        degree = k if poly[k] else degree
    return degree


@compiled
def _berlekamp_massey(f: Field, sums: Array, poly: Array, old: Array, spare: Array) -> int:
    old[:] = poly
    degree, gap, old_miss = 0, 1, 1
    for k in range(1, len(sums)):
        miss = 0
        for j in range(degree + 1):
            miss = _add(f, miss, _times(f, poly[j], sums[k - j]))
        if miss:
            spare[:] = poly
            factor = _minus_over(f, miss, old_miss)
            for j in range(gap, len(poly)):
                poly[j] = _add(f, poly[j], _times(f, factor, old[j - gap]))
            if 2 * degree < k:
                old[:] = spare
                degree, gap, old_miss = k - degree, 0, miss
        gap += 1
    return degree


@compiled
def _next_root(f: Field, poly: Array, degree: int, first: int, length: int) -> int:
    """The least e in first..length-1 such that g^e is a locator, or -1."""
    if degree == 1:
        e = f.log[_minus_over(f, poly[1], 1)] if poly[1] else -1
        return int(e) if first <= e < length else -1
    for e in range(first, length):
        # Horner on the reversed polynomial, at g^e.
        value = 1
        for j in range(1, degree + 1):
            value = _add(f, f.exp[f.log[value] + e] if value else 0, poly[j])
        if value == 0:
            return e
    return -1


@compiled
def _forney(f: Field, sums: Array, poly: Array, degree: int, e: int, spare: Array) -> int:
    """Minus the error's value at the locator g^e: Ω(x) / Λ'(x) at x = g^-e; -1 if undefined."""
    x = f.exp[f.period - e]
    for k in range(degree):
        spare[k] = 0
        for j in range(k + 1):
            spare[k] = _add(f, spare[k], _times(f, poly[j], sums[k + 1 - j]))
    top = _evaluate(f, spare, degree - 1, x)
    for k in range(degree):
        spare[k] = _times(f, poly[k + 1], (k + 1) % f.p)
    bottom = _evaluate(f, spare, degree - 1, x)
    return _times(f, _minus_over(f, top, bottom), f.p - 1) if bottom else -1


@compiled
def correct(f: Field, digits: Array, powers: int, mode: int, steps: int, words: Levels) -> None:
    """Change each word, in place, to the only codeword that it can have come from, if any.

    `digits` holds each word's power sums in base p, without those for multiples of q. A word past
    the guarantee may be changed to anything, so the caller checks the result.
    """
    length, width = words.shape[1], digits.shape[1] // (powers - powers // f.q)
    work = np.zeros((5, powers + 1), np.int64)
    sums, poly, rest, old, spare = work[0], work[1], work[2], work[3], work[4]
    for row in range(len(words)):
        at = 0
        for j in range(1, powers + 1):
            sums[j] = 0
            if j % f.q:
                for d in range(width - 1, -1, -1):
                    sums[j] = sums[j] * f.p + digits[row, at + d]
                at += width
                sums[j] = _times(f, sums[j], f.p - 1) if mode == DOWN else sums[j]
            elif sums[j // f.q]:
                sums[j] = f.exp[f.log[sums[j // f.q]] * f.q % f.period]
        poly[:] = 0
        poly[0] = 1
        if mode == BCH:
            degree = _berlekamp_massey(f, sums, poly, old, spare)
        else:
            degree = _newton(f, sums, steps, poly)
        rest[:] = poly
        e = 0
        for left in range(degree, 0, -1):
            e = _next_root(f, rest, left, e, length)
            if e < 0:
                break
            # Divide the root out; it may come again, as one cell can drop several levels.
            for j in range(1, left):
                rest[j] = _add(f, rest[j], _times(f, rest[j - 1], f.exp[e]))
            change = 1 if mode == DOWN else f.p - 1
            if mode == BCH:
                change = _forney(f, sums, poly, degree, e, spare)
            if not 0 < change < f.q:
                break
            level: Any = np.int64(words[row, length - 1 - e])
            words[row, length - 1 - e] = _add(f, level, change)

"""Varshamov-Tenengolts and Constantin-Rao codes."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence

import numpy as np

from asymcodes.algebra.codes.group import GroupCode, check_group
from asymcodes.algebra.rings.words import words_of
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import factorize
from asymcodes.algebra.support.validation import MAX_LENGTH, integer


def constantin_rao_code(
    length: int,
    q: int = 2,
    group: Sequence[int] | None = None,
    residue: Sequence[int] | None = None,
) -> GroupCode:
    """The 1-code of all x with sum x_i g_i = residue, g_i the first n nonzero elements of a group.

    `group` lists the orders of cyclic factors, and needs more than n elements. The default, of
    order n + 1 with factors of prime order and residue 0, gives the largest code of that order.

    >>> constantin_rao_code(8).size, constantin_rao_code(8, group=[9]).size
    (32, 30)
    """
    n = integer("length", length, 1, MAX_LENGTH)
    if group is None:
        group = [p for p, exponent in factorize(n + 1).items() for _ in range(exponent)]
    factors = check_group(group)
    if math.prod(factors) <= n:
        raise InputError(
            f"length {n} needs a group of order {n + 1} or more, not {math.prod(factors)}"
        )
    code = GroupCode(q, factors, words_of(np.arange(1, n + 1), factors), residue)
    name = " × ".join(
        f"Z{m}" + (f"^{count}" if (count := len(list(same))) > 1 else "")
        for m, same in itertools.groupby(factors)
    )
    shown = ",".join(map(str, code.residue)) if any(code.residue) else "0"
    return code.relabelled(construction=f"Constantin-Rao code over {name}, residue {shown}")


def varshamov_tenengolts_code(length: int, q: int = 2, residue: int = 0) -> GroupCode:
    """The 1-code of all x with x_1 + 2 x_2 + ... + n x_n = residue modulo n + 1.

    >>> varshamov_tenengolts_code(10).size
    94
    """
    n = integer("length", length, 1, MAX_LENGTH)
    code = constantin_rao_code(n, q, [n + 1], [integer("residue", residue, 0, n)])
    return code.relabelled(construction=f"Varshamov-Tenengolts code, residue {residue}")


def abelian_groups(order: int) -> Iterator[list[int]]:
    """Every abelian group of this order, as the orders of its cyclic factors."""

    def partitions(total: int, largest: int) -> Iterator[list[int]]:
        if total == 0:
            yield []
        for part in range(1, min(total, largest) + 1):
            yield from ([*rest, part] for rest in partitions(total - part, part))

    choices = [
        [[p**part for part in parts] for parts in partitions(exponent, exponent)]
        for p, exponent in factorize(order).items()
    ]
    return (list(itertools.chain(*pick)) for pick in itertools.product(*choices))

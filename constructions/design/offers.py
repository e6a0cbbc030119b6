"""The families that take part in the comparison. A new one joins by being added to `FAMILIES`.

A family offers generously: each code is then verified on the channel asked for, and dropped unless
it is proved to correct it.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.codes.listed import ListedCode
from asymcodes.algebra.codes.repeated import repeated
from asymcodes.algebra.proof import verify
from asymcodes.algebra.rings.words import words_of
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import ceil_log, factorize, is_prime, is_prime_power
from asymcodes.algebra.support.threads import loading
from asymcodes.constructions.baselines import symmetric_code, whole_space
from asymcodes.constructions.coset import coset_code
from asymcodes.constructions.design.request import Offer, Request
from asymcodes.constructions.groups import (
    abelian_groups,
    constantin_rao_code,
    varshamov_tenengolts_code,
)
from asymcodes.constructions.outer import lee_code, lee_length
from asymcodes.constructions.partition import partition_code
from asymcodes.constructions.records import list_records, record_code
from asymcodes.constructions.several import power_sum_code, residues_in
from asymcodes.constructions.ternary import ternary_code

SHORT = 32
"""Up to this length, all groups of order up to 2n + 2 are tried. Longer codes have very nearly
q^n / |G| words, so only the smallest group that holds matters."""


def _coset(r: Request) -> Iterator[Offer]:
    if r.suits_single_error_codes and r.q > 2:
        yield Offer("coset, Lee outer", partial(coset_code, r.q, r.length))
        yield Offer("coset, Hamming outer", partial(coset_code, r.q, r.length, "hamming"))
        redundancy = next(k for k in range(1, 64) if lee_length(r.q, k) >= r.length)
        yield Offer("Lee", partial(lee_code, r.q, redundancy, r.length))


def _binary(r: Request) -> Iterator[Offer]:
    if r.suits_single_error_codes and r.q == 2:
        yield Offer("ternary, linear outer", partial(ternary_code, r.length))
        yield Offer("ternary, cyclic outer", partial(ternary_code, r.length, "cyclic"))
        yield Offer("partition", partial(partition_code, r.length))


def _groups(r: Request) -> Iterator[Offer]:
    if r.suits_single_error_codes:
        yield Offer("Constantin-Rao", partial(constantin_rao_code, r.length, r.q))
        yield Offer("Varshamov-Tenengolts", partial(varshamov_tenengolts_code, r.length, r.q))
        if len(factorize(r.q)) > 1:
            group = _smallest_wrapping_group(r.q, r.length)
            yield Offer(
                "Constantin-Rao, wrapping", partial(constantin_rao_code, r.length, r.q, group)
            )
        if r.length <= SHORT:
            yield Offer("best other group", partial(_best_other_group, r))


def _smallest_wrapping_group(q: int, length: int) -> list[int]:
    """Where q·g = 0 for every g, a drop that wraps round changes the sum as any other does."""
    groups: list[list[int]] = [[]]
    for p in factorize(q):
        most = [ceil_log(p, length // math.prod(group) + 1) for group in groups]
        groups = [g + [p] * e for g, top in zip(groups, most, strict=True) for e in range(top + 1)]
    return min((group for group in groups if math.prod(group) > length), key=math.prod)


def _best_other_group(r: Request) -> Code:
    """The largest code that holds, over all residues of all groups of order up to 2n + 2."""
    n, found = r.length, []
    usual = constantin_rao_code(n, r.q).group, (n + 1,)
    for order in range(n + 1, 2 * n + 3):
        for group in {*map(tuple, abelian_groups(order)), (order,)}:
            counts = constantin_rao_code(n, r.q, group)._trellis.counts().tolist()
            first = int(group in usual)
            found += [(-size, group, index) for index, size in enumerate(counts)][first:]
    failed: dict[tuple[int, ...], int] = {}
    for _, group, index in sorted(found):
        # Past a few cells the residue hardly decides whether a code holds.
        if failed.get(group, 0) < (64 if n <= 6 else 1):
            code = constantin_rao_code(
                n, r.q, group, words_of(np.array([index]), group)[0].tolist()
            )
            if verify(code, r.channel):
                return code
            failed[group] = failed.get(group, 0) + 1
    raise InputError("no group code holds")


def _records(r: Request) -> Iterator[Offer]:
    for record in list_records():
        if record.q == r.q and (record.errors >= r.steps or r.length <= 6):
            build = partial(record_code, record.length, r.q, record.errors, record.structure)
            name = "ternary record" if record.structure == "ternary" else "record"
            if record.length == r.length:
                yield Offer(name, build)
            elif record.length == r.length + 1 and record.structure == "any":
                yield Offer("shortened record", partial(_shortened, build))


def _shortened_codes(r: Request) -> Iterator[Offer]:
    if r.cells == 1 and r.q ** (r.length + 1) <= 1 << 20:
        longer = partial(constantin_rao_code, r.length + 1, r.q)
        yield Offer("shortened Constantin-Rao", partial(_shortened, longer))
    if r.cells == 1 and r.q == 2:
        yield Offer(
            "shortened partition", partial(_shortened, partial(partition_code, r.length + 1))
        )


def _shortened(build: Callable[[], Code]) -> Code:
    """Keep the words with the commonest level in some coordinate, and drop that coordinate."""
    code = build()
    words = code.word_array()
    counts = np.array([np.bincount(column, minlength=code.q) for column in words.T])
    position, level = divmod(int(np.argmax(counts)), code.q)
    kept = np.delete(words[words[:, position] == level], position, axis=1)
    name = f"shortened from the {code.parameters} code ({code.construction})"
    return ListedCode(kept, code.q, construction=name)


def _algebraic(r: Request) -> Iterator[Offer]:
    if r.steps > 1 and is_prime(r.q):
        yield Offer("power sums", partial(power_sum_code, r.q, r.length, r.steps))
    name = ["all words", "Hamming (symmetric)", "BCH (symmetric)"][min(r.cells, 2)]
    yield Offer(name, partial(symmetric_code, r.q, r.length, r.cells))


def _residues(r: Request) -> Iterator[Offer]:
    def lifted(family: Callable[[int, int, int], Code], modulus: int, errors: int) -> Code:
        return residues_in(family(modulus, r.length, errors), r.q)

    moduli = [m for m in range(r.magnitude + 1, r.q) if r.q % m == 0 and is_prime_power(m)]
    for m in moduli[:2] if r.cells else ():
        yield Offer(f"residues modulo {m}", partial(lifted, symmetric_code, m, r.cells))
        if is_prime(m) and 1 < r.steps < m:
            yield Offer(f"power sums modulo {m}", partial(lifted, power_sum_code, m, r.steps))


def _repetitions(r: Request) -> Iterator[Offer]:
    t = r.channel.errors
    if r.channel.length is not None or t == 0:
        return
    divisors = [times for times in range(2, r.length + 1) if r.length % times == 0]
    # With more copies than 2t + 1 the outer code is all words already, and only gets shorter.
    for times in divisors[: sum(times <= 2 * t for times in divisors) + 1]:
        for errors in sorted({t // times, min(2 * t // times, t - 1)}):
            outer = replace(r, length=r.length // times, channel=r.channel.with_errors(errors))
            yield Offer("repetition", partial(_repeated_best, outer, times), r.q**outer.length)
    if 1 < t < r.length <= SHORT:
        yield Offer("shortened repetition", partial(_shortened_repetition, r))


def _repeated_best(r: Request, times: int) -> Code:
    with loading:
        from asymcodes.constructions.design.comparison import proved_offers

    found = proved_offers(r, only_best=True) if r.cells else [("", whole_space(r.q, r.length))]
    if not found:
        raise InputError("no outer code applies")
    outer = found[0][1]
    name = f"{times}-fold repetition of the {outer.parameters} outer code ({outer.construction})"
    return repeated(outer, times).relabelled(construction=name)


def _shortened_repetition(r: Request) -> Code:
    """For a length that the number of copies does not divide."""
    codes = []
    for times in range(2, r.channel.errors + 2):
        if extra := -r.length % times:
            channel = r.channel.with_errors(r.channel.errors // times)
            try:
                code = _repeated_best(
                    Request(r.q, (r.length + extra) // times, channel, True), times
                )
            except InputError:
                continue
            if isinstance(code, LinearCode):
                codes.append(code.shorten(range(extra)))
    if not codes:
        raise InputError("no linear outer code applies")
    return max(codes, key=lambda code: code.size)


FAMILIES: list[Callable[[Request], Iterator[Offer]]] = [
    _coset,
    _algebraic,
    _groups,
    _binary,
    _records,
    _residues,
    _repetitions,
    _shortened_codes,
]

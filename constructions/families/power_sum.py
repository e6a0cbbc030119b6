"""Varshamov's codes for several drops, whose checks are power sums."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

from asymcodes.algebra.channels import (
    asymmetric_channel,
)
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.codes.power_sum import PowerSumCode
from asymcodes.algebra.rings.alphabet import GF
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import is_prime
from asymcodes.algebra.support.validation import MAX_Q, integer
from asymcodes.constructions.family import (
    ERRORS,
    LENGTH,
    Family,
    Q,
)
from asymcodes.constructions.offers import Offer, Request


def power_sum_code(q: int, length: int, errors: int) -> LinearCode:
    """Varshamov's linear t-code over GF(q), q a prime above t; it also corrects wrap-around.

    Its columns are (a, a², ..., a^t) for distinct nonzero a in the least GF(q^m) with q^m > n, so
    the redundancy is at most t·m.

    >>> power_sum_code(5, 24, 2).parameters
    '[24,20]_5'
    """
    q, t = integer("q", q, 2, MAX_Q), integer("errors", errors, 1)
    if not is_prime(q) or t >= q:
        raise InputError(f"power sums need a prime q above the number of errors, not {q} and {t}")
    name = "Varshamov's power-sum code"
    return PowerSumCode(GF(q), length, t, channel=asymmetric_channel(q, t), construction=name)


def _offers(request: Request) -> Iterator[Offer]:
    if request.steps > 1 and is_prime(request.q):
        yield Offer("power sums", partial(power_sum_code, request.q, request.length, request.steps))


FAMILY = Family(
    "power-sum",
    "Varshamov's linear t-codes, for prime q.",
    help="Build Varshamov's linear code for T asymmetric errors, for a prime Q above T.",
    options=[Q, LENGTH, ERRORS],
    build=power_sum_code,
    offers=_offers,
    examples=lambda: [power_sum_code(3, 7, 2), power_sum_code(5, 4, 3)],
)

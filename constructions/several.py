"""Codes for several errors: repetition, Varshamov's power sums, and residues of a BCH code."""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.channels import (
    asymmetric_channel,
    limited_magnitude_channel,
    symmetric_channel,
)
from asymcodes.algebra.codes.base import Code, check_code
from asymcodes.algebra.codes.concatenated import ConcatenatedCode
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.codes.partition import Partition
from asymcodes.algebra.codes.power_sum import MAX_POWERS, PowerSumCode
from asymcodes.algebra.codes.repeated import repeated
from asymcodes.algebra.proof import require_correcting
from asymcodes.algebra.rings.alphabet import GF, Zmod
from asymcodes.algebra.support.errors import InputError, UnknownDistanceError
from asymcodes.algebra.support.integers import is_prime
from asymcodes.algebra.support.validation import MAX_LENGTH, MAX_Q, integer


def repeat_code(outer: Code, times: int = 2) -> Code:
    """Write each symbol `times` times, which multiplies the asymmetric distance Δ by `times`.

    The result is made for times·Δ - 1 errors, so a 1-code doubled is a 3-code. They are rises if
    `outer` was made for rises, and else drops. Where Δ is out of reach, the largest lower bound
    that can be proved stands in for it.

    >>> from asymcodes import coset_code
    >>> code = repeat_code(coset_code(3, 5))
    >>> code.parameters, code.channel.errors
    ('[10,3]_3', 3)
    """
    check_code("outer", outer)
    times = integer("times", times, 1)
    code = repeated(outer, times)
    if outer.size < 2:
        raise InputError("a code with fewer than two words has no distance to multiply")
    try:
        distance = outer.minimum_distance("asymmetric") or 1
    except UnknownDistanceError as error:
        distance = error.at_least
    direction = "up" if all(cell.rises for cell in outer.channel.cells) else "down"
    return code.relabelled(
        asymmetric_channel(outer.q, times * distance - 1, direction=direction),
        f"{times}-fold repetition of the {outer.parameters} outer code ({outer.construction})",
    )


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


def bch_code(q: int, length: int, errors: int) -> LinearCode:
    """The shortened narrow-sense BCH code over GF(q) that corrects `errors` symmetric errors.

    >>> bch_code(2, 15, 2).parameters
    '[15,7]_2'
    """
    t = integer("errors", errors, 1, MAX_POWERS // 2)
    return PowerSumCode(
        GF(q), length, 2 * t, channel=symmetric_channel(q, t), construction="BCH code"
    )


def residue_code(
    q: int, length: int, errors: int, magnitude: int = 1, outer: Code | None = None
) -> ConcatenatedCode:
    """All words whose levels modulo ℓ + 1 lie in a code for t symmetric errors.

    This corrects t errors of magnitude up to ℓ, with wrap-around too (Cassuto, Schwartz, Bohossian
    and Bruck). ℓ + 1 must divide q. `outer` defaults to a BCH code, which needs ℓ + 1 prime.

    >>> residue_code(8, 15, 2).size == 4**15 * 2**7
    True
    """
    q, errors = integer("q", q, 2, MAX_Q), integer("errors", errors, 1)
    channel = limited_magnitude_channel(q, errors, magnitude)
    n, modulus = integer("length", length, 1, MAX_LENGTH), int(magnitude) + 1
    if q % modulus:
        raise InputError(f"magnitude + 1 must divide q, but {modulus} does not divide {q}")
    if outer is None:
        if not is_prime(modulus):
            raise InputError(
                f"the built-in BCH code needs magnitude + 1 prime, not {modulus}; "
                f"give an outer code on {modulus} levels"
            )
        outer = bch_code(modulus, n, errors)
    check_code("outer", outer)
    if (outer.q, outer.length) != (modulus, n):
        raise InputError(
            f"the outer code must have {modulus} levels and length {n}, "
            f"not {outer.q} and {outer.length}"
        )
    require_correcting(outer, symmetric_channel(modulus, errors), "the outer code")
    return residues_in(outer, q).relabelled(channel)


def residues_in(outer: Code, q: int) -> ConcatenatedCode:
    """All words over q levels whose residues spell a word of `outer`."""
    name = f"levels modulo {outer.q} in the {outer.parameters} outer code ({outer.construction})"
    blocks = [(Partition(np.arange(q) % outer.q), outer.length)]
    return ConcatenatedCode(outer, blocks, Zmod(q), construction=name)

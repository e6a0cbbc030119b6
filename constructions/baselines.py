"""What an asymmetric code is measured against: no code at all, and a symmetric code."""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.channels import asymmetric_channel, symmetric_channel
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.rings.alphabet import Zmod
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import factorize, is_prime_power
from asymcodes.constructions.outer import hamming_code, hamming_redundancy
from asymcodes.constructions.several import bch_code


def whole_space(q: int, length: int) -> LinearCode:
    """All words, which correct nothing."""
    checks = np.zeros((0, length), np.uint8)
    return LinearCode(checks, Zmod(q), channel=asymmetric_channel(q, 0), construction="all words")


def symmetric_code(q: int, length: int, errors: int) -> LinearCode:
    """The best code for symmetric errors that we can build: Hamming for one, else BCH."""
    if errors == 0:
        return whole_space(q, length)
    if is_prime_power(q):
        if errors > 1:
            return bch_code(q, length, errors)
        return hamming_code(q, hamming_redundancy(q, length), length)
    if errors > 1:
        raise InputError(f"BCH codes need a field, and {q} is not a prime power")
    # Columns that are pairwise independent modulo p stay so modulo p^e, for each factor of Z_q.
    rows = [
        symmetric_code(p, length, 1)._checks * (q // p**exponent)
        for p, exponent in factorize(q).items()
    ]
    name = f"Hamming checks for each prime factor of {q}"
    return LinearCode(np.vstack(rows), Zmod(q), channel=symmetric_channel(q), construction=name)

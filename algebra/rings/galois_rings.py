"""The Galois ring GR(p^k, m): Z_q[x] modulo the Conway polynomial of GF(p^m), read over Z_q."""

from __future__ import annotations

from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from asymcodes.algebra.rings.locators import LocatorField, powers_of_matrix, prime_power_field
from asymcodes.algebra.rings.polynomials import companion_matrix, conway_polynomial
from asymcodes.algebra.support.integers import factorize
from asymcodes.algebra.support.validation import Levels, frozen


class GaloisRing(NamedTuple):
    """`teichmuller[e]` has the coefficients of the root of unity over g^e of `field`."""

    q: int
    field: LocatorField
    teichmuller: Levels

    def artin_hasse(self, degree: int) -> list[int]:
        """The coefficients of exp(x + x^p/p + x^(p²)/p² + ...), which exist modulo p."""
        p, series = self.field.p, [Fraction(1)]
        for n in range(1, degree + 1):
            earlier = [series[n - p**i] for i in range(n.bit_length()) if p**i <= n]
            series.append(sum(earlier, Fraction()) / n)
        return [term.numerator * pow(term.denominator, -1, p) % p for term in series]


@lru_cache(maxsize=16)
def galois_ring(q: int, degree: int) -> GaloisRing:
    ((p, precision),) = factorize(q).items()
    field = prime_power_field(p, degree)
    period = len(field.exp)
    # Each power p^degree makes x a root of unity modulo one more power of p.
    root = companion_matrix(conway_polynomial(p, degree), q)
    for _ in range(degree * (precision - 1)):
        power = root
        for _ in range(p - 1):
            power = power @ root % q
        root = power
    powers = np.concatenate(
        [block.astype(np.uint8) for block in powers_of_matrix(root, q, period + 1)]
    )
    residues = powers[:period].astype(np.int32) % p @ p ** np.arange(degree)
    if not (np.array_equal(powers[period], powers[0]) and np.array_equal(residues, field.exp)):
        raise AssertionError(
            f"the roots of unity in GR({q}, {degree}) are wrong; please report this"
        )
    return GaloisRing(q, field, frozen(powers[:period]))

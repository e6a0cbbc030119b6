"""The addition and multiplication tables of (Z_p)[x] modulo a polynomial, checked when made."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from asymcodes.algebra.rings.polynomials import Coefficients, companion_matrix
from asymcodes.algebra.support.validation import Levels, frozen


@dataclass(frozen=True)
class Tables:
    """An alphabet's arithmetic. `inverse` is 0 for a non-unit; `digits` are lowest first."""

    add: Levels
    multiply: Levels
    negative: Levels
    inverse: Levels
    digits: Levels

    @property
    def is_field(self) -> bool:
        return bool(self.inverse[1:].all())

    def powers(self, level: int) -> list[int]:
        """1, x, x², ... for a unit x, up to the last before 1 comes again."""
        found = [1]
        while (following := int(self.multiply[found[-1], level])) != 1:
            found.append(following)
        return found

    def power(self, level: int, exponent: int) -> int:
        result = 1
        for bit in f"{exponent:b}":
            result = int(self.multiply[result, result])
            if bit == "1":
                result = int(self.multiply[result, level])
        return result

    def value(self, coefficients: Coefficients, level: int) -> int:
        """A polynomial, with levels for coefficients, at a level."""
        total = 0
        for coefficient in reversed(coefficients):
            total = int(self.add[self.multiply[total, level], coefficient])
        return total


@lru_cache(maxsize=512)
def quotient_tables(p: int, modulus: Coefficients) -> Tables:
    """A level's digits in base p are its coefficients. With degree 1 this is Z_p, for any p."""
    degree = len(modulus) - 1
    places = p ** np.arange(degree)
    digits = np.arange(p**degree)[:, None] // places % p
    # shifted[i, b] has the digits of x^i · b.
    shifted = [digits]
    for _ in range(1, degree):
        shifted.append(shifted[-1] @ companion_matrix(modulus, p) % p)
    add = (digits[:, None] + digits) % p @ places
    multiply = np.tensordot(digits, np.array(shifted), 1) % p @ places
    negative = np.argmax(add == 0, axis=1)
    inverse = np.argmax(multiply == 1, axis=1)
    parts = add, multiply, negative, inverse, digits
    table = Tables(*(frozen(part.astype(np.uint8)) for part in parts))
    # The product is linear in each factor by its making, so these two laws settle the rest.
    commutes = np.array_equal(multiply, multiply.T)
    if not commutes or (degree > 1 and table.value(modulus, p) != 0):
        raise AssertionError(f"the tables modulo {p} and {modulus} are wrong; please report this")
    return table

"""Alphabets: the field GF(q) and the ring Z_q, acting on arrays of levels."""

from __future__ import annotations

import sys
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import factorize, is_prime, is_prime_power
from asymcodes.algebra.support.validation import (
    MAX_Q,
    Levels,
    frozen,
    integer,
    integer_array,
    level_array,
)


@dataclass(frozen=True, repr=False)
class Alphabet:
    """The levels 0..q-1 with the arithmetic of GF(q) or of Z_q. Make one with `GF` or `Zmod`.

    A level of GF(p^m) is galois's integer label: its base-p digits are the coefficients of a
    polynomial in the generator, a root of the Conway polynomial. For prime q the two are the same.
    """

    q: int
    is_field: bool
    generator_name: str = "a"

    def __post_init__(self) -> None:
        q = integer("q", self.q, 2, MAX_Q)
        if self.is_field and not is_prime_power(q):
            raise InputError(f"there is no field GF({q}), as {q} is not a prime power; use Z{q}")
        name = self.generator_name
        if not (isinstance(name, str) and name.isascii() and name.isalpha()):
            raise InputError(f"the generator's name must be made of letters, not {name!r}")
        object.__setattr__(self, "q", q)
        object.__setattr__(self, "is_field", bool(self.is_field) or is_prime(q))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Alphabet) and self.name == other.name

    def __hash__(self) -> int:
        return hash(self.name)

    def __repr__(self) -> str:
        return self.name

    @property
    def name(self) -> str:
        """`"GF(5)"` or `"Z4"`."""
        return f"GF({self.q})" if self.is_field else f"Z{self.q}"

    @property
    def characteristic(self) -> int:
        """p for GF(p^m), and q for Z_q."""
        return min(factorize(self.q)) if self.is_field else self.q

    @property
    def degree(self) -> int:
        """m for GF(p^m), and 1 for Z_q."""
        return factorize(self.q)[self.characteristic] if self.is_field else 1

    @property
    def galois_field(self) -> Any:
        """The galois array class of a field, in whatever mode the user has left it."""
        if not self.is_field:
            raise InputError(f"{self} is not a field")
        import galois

        return galois.GF(self.q)

    @property
    def polynomial(self) -> str | None:
        """The Conway polynomial of an extension field, as `"x^3 + x + 1"`; else None."""
        return _polynomial_of(self.galois_field) if self.degree > 1 else None

    def show(self, level: int) -> str:
        """Write a level as a polynomial in the generator.

        >>> GF(8).show(3), GF(9, "w").show(7), Zmod(8).show(3)
        ('a + 1', '2*w + 1', '3')
        """
        digits = tables(self).digits[integer("level", level, 0, self.q - 1)]
        terms = []
        for power, digit in reversed(list(enumerate(digits.tolist()))):
            if digit and power:
                base = self.generator_name + (f"^{power}" if power > 1 else "")
                terms.append(base if digit == 1 else f"{digit}*{base}")
            elif digit:
                terms.append(str(digit))
        return " + ".join(terms) or "0"


def GF(q: int, name: str = "a") -> Alphabet:
    """The field with q <= 256 elements; `name` is how its generator is shown."""
    return Alphabet(q, True, name)


def Zmod(q: int) -> Alphabet:
    """The ring of integers modulo q <= 256."""
    return Alphabet(q, False)


@dataclass(frozen=True)
class Tables:
    """An alphabet's arithmetic. `inverse` is 0 for a non-unit; `digits` are lowest first."""

    add: Levels
    multiply: Levels
    negative: Levels
    inverse: Levels
    digits: Levels


@cache
def tables(alphabet: Alphabet) -> Tables:
    levels = np.arange(alphabet.q)
    if alphabet.degree == 1:
        # Integers modulo q need no galois, whose import takes longer than most jobs.
        add = (levels[:, None] + levels) % alphabet.q
        multiply = (levels[:, None] * levels) % alphabet.q
    else:
        elements = alphabet.galois_field(levels)
        add = np.asarray(elements[:, None] + elements)
        multiply = np.asarray(elements[:, None] * elements)
    p = alphabet.characteristic
    digits = levels[:, None] // p ** np.arange(alphabet.degree) % p
    parts = add, multiply, np.argmax(add == 0, axis=1), np.argmax(multiply == 1, axis=1), digits
    return Tables(*(frozen(part.astype(np.uint8)) for part in parts))


def _polynomial_of(field: Any) -> str:
    """Not galois's own text, which follows the display mode that the user may have set."""
    terms = []
    for power, factor in reversed(list(enumerate(field.irreducible_poly.coeffs.tolist()[::-1]))):
        variable = "" if power == 0 else "x" if power == 1 else f"x^{power}"
        terms += [variable if factor == 1 and power else f"{factor}{variable}"] * (factor > 0)
    return " + ".join(terms)


def own_alphabet(values: object) -> Alphabet | None:
    """The alphabet of a galois array, or None for anything else."""
    galois = sys.modules.get("galois")
    if galois is None or not isinstance(values, galois.FieldArray):
        return None
    field = type(values)
    alphabet = GF(field.order)
    if alphabet.degree > 1 and _polynomial_of(field) != alphabet.polynomial:
        raise InputError(
            f"this {alphabet} is defined by {_polynomial_of(field)}, "
            f"but levels are labelled by the Conway polynomial {alphabet.polynomial}"
        )
    return alphabet


def resolve_alphabet(alphabet: Alphabet | int | None, values: object = None) -> Alphabet:
    """The alphabet that was named, or that a galois array carries. Never a guess."""
    own = own_alphabet(values)
    if alphabet is None:
        if own is None:
            raise InputError("name the alphabet, as GF(q) or Zmod(q), or pass a galois array")
        return own
    if not isinstance(alphabet, Alphabet):
        q = integer("the alphabet's size", alphabet, 2, MAX_Q)
        if own is None and is_prime_power(q) and not is_prime(q):
            raise InputError(f"q = {q} could mean GF({q}) or Zmod({q}); pass one of them")
        alphabet = own if own is not None and own.q == q else Zmod(q)
    if own is not None and own != alphabet:
        raise InputError(f"the array is over {own}, not {alphabet}")
    return alphabet


def matrix_over(alphabet: Alphabet, name: str, values: object) -> Levels:
    """A private copy of a matrix as levels. The entry -x stands for the negative of level x."""
    array = integer_array(name, values)
    if array.ndim != 2 or array.shape[1] == 0:
        raise InputError(f"{name} must have rows and at least one column, not shape {array.shape}")
    if array.size == 0 or array.min() >= 0 or int(array.min()) <= -alphabet.q:
        return np.array(level_array(name, array, alphabet.q), order="C")
    size = level_array(name, np.where(array < 0, 0 - array.astype(object), array), alphabet.q)
    return np.where(array < 0, tables(alphabet).negative[size], size)

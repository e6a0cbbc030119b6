"""Alphabets: the field GF(q) and the ring Z_q, acting on arrays of levels."""

from __future__ import annotations

import operator
import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np

from asymcodes.algebra.rings.arithmetic import Arithmetic, Tables, quotient_tables
from asymcodes.algebra.rings.elements import Element
from asymcodes.algebra.rings.flint import FlintRing, flint_ring
from asymcodes.algebra.rings.foreign import (
    ForeignRing,
    is_from,
    is_galois_array,
    is_sage_element,
    remark_on_galois_order,
    ring_of_galois,
    sage_level,
    sage_ring,
)
from asymcodes.algebra.rings.formulas.forms import ONE, Forms, Scalars
from asymcodes.algebra.rings.polynomials import Coefficients, conway_polynomial, polynomial_text
from asymcodes.algebra.support.errors import InputError, LimitError, MixedFieldsError, quoted
from asymcodes.algebra.support.integers import counted, factorize, is_prime, is_prime_power
from asymcodes.algebra.support.threads import cached_property, loading
from asymcodes.algebra.support.validation import (
    MAX_Q,
    integer,
    integer_array,
    several,
)

if TYPE_CHECKING:
    from asymcodes.algebra.rings.polynomial_rings import PolynomialRing

MAX_FIELD = 1 << 32


@dataclass(frozen=True, repr=False, eq=False)
class Alphabet:
    """The levels 0..q-1 with the arithmetic of GF(q) or of Z_q. Make one with `GF` or `Zmod`.

    A level of GF(p^m) is galois's integer representation: its base-p digits are the coefficients of
    a polynomial in the generator, a root of the modulus. For prime q the field and the ring are the
    same. `other_modulus` has the modulus's coefficients, constant term first, or is None for the
    Conway polynomial.

    As in Sage, `F(x)` makes an `Element` from an integer modulo the characteristic, from text, from
    a list of coefficients, or from another system's element. Iterating gives the elements in Sage's
    order, unless the modulus is not primitive. `F["x"]` is its `PolynomialRing`.

    >>> F = GF(9)
    >>> F(5), F.from_integer(5), F("a^2"), F([1, 2]), list(GF(4))
    (2, a + 2, a + 1, 2*a + 1, [0, a, a + 1, 1])
    """

    q: int
    is_field: bool
    generator_name: str = "a"
    other_modulus: Coefficients | None = None

    def __post_init__(self) -> None:
        q = integer("q", self.q, 2, MAX_FIELD if isinstance(self, LargeField) else MAX_Q)
        if self.is_field and not is_prime_power(q):
            raise InputError(f"there is no field GF({q}), as {q} is not a prime power; use Z{q}")
        name = self.generator_name
        if not (isinstance(name, str) and name.isascii() and name.isalpha()):
            raise InputError(f"the generator's name must be made of letters, not {name!r}")
        object.__setattr__(self, "q", q)
        object.__setattr__(self, "is_field", bool(self.is_field) or is_prime(q))
        if self.other_modulus is not None:
            object.__setattr__(self, "other_modulus", _checked_modulus(self, self.other_modulus))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Alphabet):
            return False
        return (self.name, self.other_modulus) == (other.name, other.other_modulus)

    def __hash__(self) -> int:
        return hash((self.q, self.is_field, self.other_modulus))

    def __repr__(self) -> str:
        return self.name if self.other_modulus is None else f"{self.name} modulo {self.polynomial}"

    @property
    def name(self) -> str:
        """`"GF(5)"` or `"Z4"`."""
        return f"GF({self.q})" if self.is_field else f"Z{self.q}"

    @cached_property
    def characteristic(self) -> int:
        """p for GF(p^m), and q for Z_q."""
        return min(factorize(self.q)) if self.is_field else self.q

    @cached_property
    def degree(self) -> int:
        """m for GF(p^m), and 1 for Z_q."""
        return factorize(self.q)[self.characteristic] if self.is_field else 1

    @property
    def galois_field(self) -> Any:
        """A field's array class in galois. Its compilation mode is left as it was."""
        if not self.is_field:
            raise InputError(f"{self} is not a field")
        with loading:
            from asymcodes.algebra.kernels.caching import import_galois

            galois = import_galois()
            if self.other_modulus is None:
                return galois.GF(self.q)
            return galois.GF(self.q, irreducible_poly=self.other_modulus[::-1])

    @property
    def polynomial(self) -> str | None:
        """The modulus of an extension field, as `"x^3 + x + 1"`; else None."""
        return polynomial_text(modulus_of(self)) if self.degree > 1 else None

    @property
    def arithmetic(self) -> Arithmetic:
        return tables(self)

    @property
    def in_flint(self) -> FlintRing:
        return flint_ring(self.characteristic, modulus_of(self) if self.is_field else None)

    def __getitem__(self, variable: str) -> PolynomialRing:
        with loading:
            from asymcodes.algebra.rings.polynomial_rings import PolynomialRing

        return PolynomialRing(self, variable)

    @property
    def scalars(self) -> Scalars:
        return Scalars(self.characteristic, self, self.generator_name if self.degree > 1 else None)

    def __call__(self, value: object) -> Element:
        if isinstance(value, str) or is_from("sympy", value):
            with loading:
                from asymcodes.algebra.rings.formulas.reading import form_of

            form = form_of(value, Forms(self.scalars, is_linear=True))
            if unknown := [name for name, _ in form if name]:
                raise InputError(f"{unknown[0]} is not an element of {self}")
            return Element(self, form[ONE])
        if isinstance(value, list | tuple):
            if len(value) > self.degree:
                raise InputError(f"an element of {self} has {counted(self.degree, 'coefficient')}")
            p = self.characteristic
            return Element(self, sum(int(self(digit)) * p**i for i, digit in enumerate(value)))
        element = self.element_of(value)
        own, level = element.parent(), element.to_integer()
        is_shared = own.characteristic == self.characteristic and 1 in (own.degree, self.degree)
        if own != self and not (is_shared and level < self.characteristic):
            raise MixedFieldsError(f"{element} is in {full_name(own)}, not in {full_name(self)}")
        return Element(self, level)

    def element_of(self, value: object) -> Element:
        """A scalar in its own alphabet; an integer has none, and so is taken into this one."""
        if isinstance(value, Element):
            return value
        scalar: Any = value
        if is_galois_array(value) and scalar.ndim == 0:
            return Element(alphabet_like(ring_of_galois(type(value))), int(scalar))
        if is_sage_element(value) and (ring := sage_ring(scalar.parent())) is not None:
            return Element(alphabet_like(ring), sage_level(value, ring))
        try:
            return Element(self, operator.index(scalar) % self.characteristic)
        except TypeError:
            raise InputError(f"{quoted(value)} is not an element of {self}") from None

    def __iter__(self) -> Iterator[Element]:
        if self.degree == 1:
            yield from map(self.from_integer, range(self.q))
            return
        yield self.zero()
        root, power = self.multiplicative_generator(), self.one()
        for _ in range(self.q - 1):
            yield (power := power * root)

    def __len__(self) -> int:
        return self.q

    def __contains__(self, value: object) -> bool:
        try:
            self(self.element_of(value))
        except InputError:
            return False
        return True

    def from_integer(self, level: int) -> Element:
        """The element whose integer representation is `level`."""
        return Element(self, integer("level", level, 0, self.q - 1))

    def zero(self) -> Element:
        return Element(self, 0)

    def one(self) -> Element:
        return Element(self, 1)

    def gen(self) -> Element:
        """The root of the modulus; 1 for GF(p) and Z_q, as in Sage."""
        return Element(self, self.characteristic if self.degree > 1 else 1)

    def _first_ngens(self, count: int) -> tuple[Element]:
        """For Sage's `F.<a> = GF(8)`."""
        return (self.gen(),)

    def order(self) -> int:
        """q."""
        return self.q

    cardinality = order

    def modulus(self) -> Any:
        """The minimal polynomial of `gen()`, as a `galois.Poly`."""
        return self.gen().minimal_polynomial()

    def multiplicative_generator(self) -> Element:
        """The first element that generates the units; `gen()` if the modulus is primitive."""
        if (level := self.arithmetic.generator()) is None:
            raise InputError(f"the units of {self} are not the powers of one of them")
        return Element(self, level)

    primitive_element = multiplicative_generator

    def prime_subfield(self) -> Alphabet:
        if not self.is_field:
            raise InputError(f"{self} is not a field")
        return _field(self.characteristic)

    def show(self, level: int) -> str:
        """The element `level` as text: a polynomial in the generator.

        >>> GF(8).show(3), GF(9, "w").show(7), Zmod(8).show(3)
        ('a + 1', '2*w + 1', '3')
        """
        level, p = integer("level", level, 0, self.q - 1), self.characteristic
        digits = [level // p**i % p for i in range(self.degree)]
        return polynomial_text(digits, self.generator_name, "*")


class LargeField(Alphabet):
    """A field of more than 256 elements. It serves elements and polynomials, but no code."""

    @property
    def arithmetic(self) -> Arithmetic:
        return self.in_flint


def _field(q: int, name: str = "a", modulus: Coefficients | None = None) -> Alphabet:
    kind = LargeField if integer("q", q, 2, MAX_FIELD) > MAX_Q else Alphabet
    return kind(q, True, name, modulus)


def for_codes(alphabet: Alphabet) -> Alphabet:
    """The alphabet, if its levels fit in a byte."""
    if alphabet.q > MAX_Q:
        raise LimitError(
            f"a code has at most {MAX_Q} levels; {alphabet.name} serves only for elements and "
            "polynomials"
        )
    return alphabet


def code_field(q: int) -> Alphabet:
    """GF(q), for a code."""
    return Alphabet(q, True)


def GF(q: int, name: str = "a", modulus: Any = None, *, names: Sequence[str] = ()) -> Alphabet:
    """The finite field with q <= 2^32 elements. The alphabet of a code has at most 256.

    Args:
        name: The name under which its generator is printed.
        modulus: An irreducible polynomial: text, coefficients with the constant term first, or a
            polynomial of galois, sympy or Sage. The default is the Conway polynomial, as in Sage,
            GAP, Magma and galois.
        names: For Sage's syntax `F.<a> = GF(8)`.

    >>> GF(64).polynomial, GF(64, modulus="x^6 + x + 1")
    ('x^6 + x^4 + x^3 + x + 1', GF(64) modulo x^6 + x + 1)
    """
    field = _field(q, several(names)[0] if names else name)
    if modulus is None or (isinstance(modulus, str) and modulus in ("conway", "primitive")):
        return field
    if isinstance(modulus, list | tuple | np.ndarray):
        coefficients = integer_array("modulus", modulus)
        if coefficients.ndim != 1:
            raise InputError(
                "modulus must be text such as 'x^3 + x + 1', or a list of coefficients"
            )
        remark_on_galois_order("modulus", modulus)
        return _field(q, field.generator_name, tuple(coefficients.tolist()))
    with loading:
        from asymcodes.algebra.rings.formulas.reading import polynomial_coefficients

    try:
        forms = Forms(field.prime_subfield().scalars, is_linear=False)
        lowest_first = polynomial_coefficients(modulus, forms, field.degree)
    except LimitError:
        raise _wrong_degree(field, str(modulus)) from None
    except InputError as error:
        raise InputError(
            f"{quoted(modulus, 60)} is not a polynomial over GF({field.characteristic}): {error}"
        ) from None
    return _field(q, field.generator_name, tuple(lowest_first))


def Zmod(q: int) -> Alphabet:
    """The ring of integers modulo q <= 256."""
    return Alphabet(q, False)


@lru_cache(maxsize=512)
def alphabet_like(ring: ForeignRing) -> Alphabet:
    if ring.is_field or (MAX_Q < ring.q <= MAX_FIELD and is_prime(ring.q)):
        return _field(ring.q, ring.name, ring.modulus)
    return Alphabet(ring.q, False, ring.name)


def full_name(alphabet: Alphabet) -> str:
    """With the modulus of an extension field, even if it is Conway's."""
    return f"{alphabet.name} modulo {alphabet.polynomial}" if alphabet.degree > 1 else alphabet.name


def _wrong_degree(field: Alphabet, text: str) -> InputError:
    return InputError(f"{text:.60} cannot define {field.name}, which needs degree {field.degree}")


def _checked_modulus(field: Alphabet, given: Coefficients) -> Coefficients | None:
    """The monic form; or None where it labels the levels as Conway's polynomial does."""
    p = field.characteristic
    reduced = [coefficient % p for coefficient in given]
    if not field.is_field or len(reduced) != field.degree + 1 or reduced[-1] == 0:
        raise _wrong_degree(field, polynomial_text(reduced))
    monic = tuple(coefficient * pow(reduced[-1], -1, p) % p for coefficient in reduced)
    if field.degree == 1 and monic != (p - 1, 1):
        warnings.warn(f"{field.name} needs no modulus; its gen() stays 1", stacklevel=5)
    if field.degree == 1 or monic == conway_polynomial(p, field.degree):
        return None
    if field.q > MAX_Q:
        is_irreducible = field.prime_subfield().in_flint.polynomial(monic).is_irreducible()
    else:
        is_irreducible = quotient_tables(p, monic).is_field
    if not is_irreducible:
        raise InputError(f"{polynomial_text(reduced)} is reducible modulo {p}, so gives no field")
    return monic


def modulus_of(field: Alphabet) -> Coefficients:
    """The coefficients of the polynomial that defines a field, lowest first."""
    return field.other_modulus or conway_polynomial(field.characteristic, field.degree)


@lru_cache(maxsize=512)
def tables(alphabet: Alphabet) -> Tables:
    """Our own arithmetic: galois's can be corrupted by another thread that uses it."""
    if for_codes(alphabet).degree == 1:
        return quotient_tables(alphabet.q, (0, 1))
    table = quotient_tables(alphabet.characteristic, modulus_of(alphabet))
    if not table.is_field:
        raise AssertionError(f"{alphabet.polynomial} gives no field; please reinstall galois")
    return table

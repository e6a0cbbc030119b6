"""The large fields whose elements name the positions of a code."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from asymcodes.algebra import kernels
from asymcodes.algebra.rings.alphabet import Alphabet, tables
from asymcodes.algebra.rings.conway import conway_logarithms
from asymcodes.algebra.rings.polynomials import companion_matrix, conway_polynomial
from asymcodes.algebra.support.errors import LimitError
from asymcodes.algebra.support.integers import ceil_log
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import Array, Levels, frozen

MAX_LOCATOR_FIELD = 1 << 20
_BLOCK = 1 << 12

if TYPE_CHECKING:
    from asymcodes.algebra.kernels.fields import Field


@dataclass(frozen=True)
class LocatorField:
    """GF(q^m) as tables of the powers of its generator g, a root of the Conway polynomial.

    An element's label is its coordinates over GF(q) on 1, g, ..., g^(m-1), read in base q. So the
    levels of GF(q) keep their labels, and labels add digit by digit in base p.
    """

    degree: int
    exp: Array
    log: Array
    p: int

    @cached_property
    def tables(self) -> Field:
        """For the kernels."""
        return kernels.fields.field_tables(self.exp, self.log, self.p)

    def digits(self, labels: Array) -> Array:
        """In base p, the lowest first, along a new last axis."""
        return np.asarray(
            labels[..., None] // self.p ** np.arange(ceil_log(self.p, len(self.log))) % self.p
        )

    def add(self, left: Array, right: Array) -> Array:
        if self.p == 2:
            return np.asarray(left ^ right)
        digits = (self.digits(left) + self.digits(right)) % self.p
        return np.asarray(digits @ self.p ** np.arange(digits.shape[-1]))

    def multiply(self, left: Array, right: Array) -> Array:
        product = self.exp[(self.log[left] + self.log[right]) % len(self.exp)]
        return np.where((left == 0) | (right == 0), 0, product)

    def weighted_powers(self, locators: Array, weights: Array, count: int) -> Levels:
        """For j below `count`, rows with the digits of each weight times its locator to the j."""
        rows = []
        for _ in range(count):
            rows.append(self.digits(weights).T.astype(np.uint8))
            weights = self.multiply(weights, locators)
        return np.vstack(rows)


@lru_cache(maxsize=32)
def locator_field(alphabet: Alphabet, degree: int) -> LocatorField:
    field = prime_power_field(alphabet.characteristic, alphabet.degree * degree)
    if alphabet.degree > 1:
        field = _from_powers(degree, _over_subfield(field.exp, alphabet, degree), field.p)
    labels = np.arange(alphabet.q)
    if not np.array_equal(field.multiply(labels[:, None], labels), tables(alphabet).multiply):
        raise AssertionError(f"the tables of GF({len(field.log)}) are wrong; please report this")
    return field


@lru_cache(maxsize=64)
def prime_power_field(p: int, degree: int) -> LocatorField:
    """GF(p^degree) over GF(p), for a prime of any size."""
    check_field_size(p, degree)
    times_g = companion_matrix(conway_polynomial(p, degree), p)
    return _from_powers(degree, _labels_of_powers(times_g, p, p**degree - 1), p)


def check_field_size(q: int, degree: int) -> None:
    if q**degree > MAX_LOCATOR_FIELD:
        raise LimitError(
            f"this length needs the field GF({q}^{degree}); "
            f"the limit is {MAX_LOCATOR_FIELD} elements"
        )


def _from_powers(degree: int, exp: Array, p: int) -> LocatorField:
    log = np.zeros(len(exp) + 1, np.int64)
    log[exp] = np.arange(len(exp))
    if not np.array_equal(exp[log[1:]], np.arange(1, len(log))):
        raise AssertionError(
            f"the generator of GF({len(log)}) is not primitive; please report this"
        )
    return LocatorField(degree, frozen(exp), frozen(log), p)


@lru_cache(maxsize=4096)
def cyclotomic_cosets(q: int, degree: int, powers: int) -> tuple[tuple[int, int], ...]:
    """The least member and the size of each coset modulo q^degree - 1 that meets 1..powers."""
    period, seen, cosets = q**degree - 1, set[int](), []
    for j in range(1, powers + 1):
        if j % period not in seen:
            members = {j * q**i % period for i in range(degree)}
            seen |= members
            cosets.append((j, len(members)))
    return tuple(cosets)


def generator_of_powers(field: LocatorField, q: int, powers: int, stride: int) -> Levels:
    """The least polynomial over GF(q) with the roots b, ..., b^powers.

    b = g^stride is primitive. The levels come with the highest term first.
    """
    cosets = [(j * stride, size) for j, size in cyclotomic_cosets(q, field.degree, powers)]
    if q == 2:
        return np.array(list(map(int, f"{_binary_generator(field, cosets):b}")), np.uint8)
    terms, period = np.ones(1, np.int64), len(field.exp)
    for leader, size in cosets:
        for i in range(size):
            minus_root = field.exp[(leader * q**i + int(field.log[field.p - 1])) % period]
            terms = field.add(np.append(terms, 0), np.append(0, field.multiply(terms, minus_root)))
    return terms.astype(np.uint8)


def _binary_generator(field: LocatorField, cosets: list[tuple[int, int]]) -> int:
    """Bit i is its term x^i."""
    leaders, sizes = np.array(cosets).T
    minimal = np.zeros((len(leaders), field.degree + 1), np.int64)
    minimal[:, 0] = 1
    for i in range(field.degree):
        roots = field.exp[(leaders << i) % len(field.exp), None]
        grown = np.roll(minimal, 1, axis=1) ^ field.multiply(minimal, roots)
        minimal = np.where(i < sizes[:, None], grown, minimal)
    generator = 1
    for terms in minimal.tolist():
        product = 0
        for exponent, coefficient in enumerate(terms):
            product ^= (coefficient * generator) << exponent
        generator = product
    return generator


def powers_of_matrix(matrix: Array, modulus: int, count: int) -> Iterator[Array]:
    """The first rows of its powers 0..count-1, and perhaps more, in blocks."""
    # Floats are exact here, and let BLAS multiply a whole block by one power.
    jump = matrix.astype(np.float64)
    block = np.eye(1, len(jump))
    while len(block) < min(count, _BLOCK):
        block = np.vstack([block, block @ jump % modulus])
        jump = jump @ jump % modulus
    kind = np.int32 if len(jump) * modulus**2 < 1 << 31 else np.int64
    digits: Array = block.astype(kind)
    for _ in range(0, count, len(block)):
        yield digits
        digits = (digits @ jump).astype(kind) % modulus


def _labels_of_powers(times_g: Array, p: int, count: int) -> Array:
    """g^0..g^(count-1), each as its coefficients over GF(p), read in base p."""
    places = p ** np.arange(len(times_g))
    blocks = [digits @ places for digits in powers_of_matrix(times_g, p, count)]
    return np.concatenate(blocks)[:count]


def _over_subfield(exp: Array, subfield: Alphabet, degree: int) -> Array:
    """The same elements, labelled by their coordinates over GF(q) rather than GF(p)."""
    p, period = subfield.characteristic, len(exp)
    # Conway polynomials are compatible: the root of GF(q)'s is g^(period / (q - 1)).
    generator_log = conway_logarithms(subfield)[p] * (period // (subfield.q - 1))
    basis = [
        exp[(j + i * generator_log) % period] for j in range(degree) for i in range(subfield.degree)
    ]
    # The old label of each new one: every combination of the basis, one digit at a time.
    old = np.zeros(period + 1, np.int64)
    for place in (p**i for i in range(len(basis))):
        digits = np.zeros(1, np.uint8 if p < 16 else np.int32)
        for element in basis:
            multiples = (np.arange(p) * (element // place) % p).astype(digits.dtype)
            digits = ((multiples[:, None] + digits) % p).ravel()
        old += digits.astype(np.int64) * place
    new = np.zeros_like(old)
    new[old] = np.arange(period + 1)
    return np.asarray(new[exp])

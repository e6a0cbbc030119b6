"""The large fields whose elements name the positions of a code."""

from __future__ import annotations

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from asymcodes.algebra.rings.alphabet import Alphabet, conway_logarithms, tables
from asymcodes.algebra.rings.polynomials import companion_matrix, conway_polynomial
from asymcodes.algebra.support.validation import Array, frozen

MAX_LOCATOR_FIELD = 1 << 20
_BLOCK = 1 << 12


@dataclass(frozen=True)
class LocatorField:
    """GF(q^m) as tables of the powers of its generator g, a root of the Conway polynomial.

    An element's label is its coordinates over GF(q) on 1, g, ..., g^(m-1), read in base q. So the
    levels of GF(q) keep their labels, and labels add digit by digit in base p.
    """

    degree: int
    exp: Array
    log: Array


@lru_cache(maxsize=32)
def locator_field(alphabet: Alphabet, degree: int) -> LocatorField:
    p, period = alphabet.characteristic, alphabet.q**degree - 1
    times_g = companion_matrix(conway_polynomial(p, alphabet.degree * degree), p)
    exp = _labels_of_powers(times_g, p, period)
    if alphabet.degree > 1:
        exp = _over_subfield(exp, alphabet, degree)
    log = np.zeros(period + 1, np.int64)
    log[exp] = np.arange(period)
    field = LocatorField(degree, frozen(exp), frozen(log))
    _check(field, alphabet)
    return field


def _labels_of_powers(times_g: Array, p: int, count: int) -> Array:
    """g^0..g^(count-1), each as its coefficients over GF(p), read in base p."""
    # Floats are exact here, and let BLAS multiply a whole block by one power of g.
    jump = times_g.astype(np.float64)
    block = np.eye(1, len(jump))
    while len(block) < min(count, _BLOCK):
        block = np.vstack([block, block @ jump % p])
        jump = jump @ jump % p
    places, labels = p ** np.arange(len(jump)), []
    digits = block.astype(np.int32)
    for _ in range(0, count, len(block)):
        labels.append(digits @ places)
        digits = (digits @ jump).astype(np.int32) % p
    return np.concatenate(labels)[:count]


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


def _check(field: LocatorField, subfield: Alphabet) -> None:
    """g is primitive, and the labels below q multiply as the levels do."""
    period, logs = len(field.exp), field.log[1 : subfield.q]
    is_primitive = np.array_equal(field.exp[field.log[1:]], np.arange(1, period + 1))
    products = field.exp[(logs[:, None] + logs) % period]
    if not (is_primitive and np.array_equal(products, tables(subfield).multiply[1:, 1:])):
        raise AssertionError(f"the tables of GF({period + 1}) are wrong; please report this")

"""Cyclic and constacyclic codes, from their generator polynomials."""

from __future__ import annotations

import re
import warnings
from contextlib import suppress
from typing import Any

import numpy as np

from asymcodes.algebra.rings.alphabet import Alphabet, tables
from asymcodes.algebra.rings.conway import GAP_ELEMENT, gap_level
from asymcodes.algebra.rings.foreign import is_from, remark_on_galois_order
from asymcodes.algebra.rings.formulas.forms import Forms
from asymcodes.algebra.rings.formulas.reading import polynomial_coefficients
from asymcodes.algebra.rings.inputs import matrix_over
from asymcodes.algebra.rings.polynomial_rings import PolynomialRing
from asymcodes.algebra.rings.polynomials import bracketed, polynomial_text
from asymcodes.algebra.support.errors import InputError, LimitError
from asymcodes.algebra.support.integers import ceil_log
from asymcodes.algebra.support.validation import Levels, check_entries, integer

_QUICK_DEGREE = 1 << 10


def remainders_of_powers(alphabet: Alphabet, polynomial: list[int], count: int) -> Levels:
    """Row i has x^i modulo the polynomial, whose coefficients come lowest first."""
    table, degree = tables(alphabet), len(polynomial) - 1
    if not table.inverse[polynomial[-1]]:
        raise InputError("the polynomial's leading coefficient must be a unit")
    check_entries("the parity-check matrix", degree, count)
    top_power = table.negative[table.multiply[table.inverse[polynomial[-1]], polynomial[:-1]]]
    rows = np.zeros((count, degree), np.uint8)
    rows[0, :1] = 1
    for i in range(1, count if degree else 0):
        rows[i, 1:] = rows[i - 1, :-1]
        if carried := rows[i - 1, -1]:
            rows[i] = table.add[rows[i], table.multiply[carried].take(top_power)]
    return rows


def polynomial_code(
    alphabet: Alphabet, polynomial: list[int], length: int, twist: int
) -> tuple[Levels, str]:
    """H for the multiples of a polynomial, with the coefficient of x^i in cell i; and its name.

    The polynomial divides x^n - twist, or else has a period above n.
    """
    table, name = tables(alphabet), polynomial_name(alphabet, polynomial)
    if not table.inverse[twist]:
        raise InputError(f"the twist must be a unit, not {alphabet.show(twist)}")
    rows = remainders_of_powers(alphabet, polynomial, length + 1)
    checks = np.ascontiguousarray(rows[:length].T)
    if np.array_equal(rows[length], rows[0] * twist):
        return checks, f"{'cyclic' if twist == 1 else 'constacyclic'} code of {name}"
    fault = (
        f"the polynomial does not divide x^{length} - {bracketed(alphabet.show(twist))} "
        f"over {alphabet}"
    )
    if twist != 1 or not table.inverse[polynomial[0]] or len(polynomial) > length:
        raise InputError(fault)
    if (periods := np.flatnonzero((rows[1:] == rows[0]).all(axis=1))).size:
        raise InputError(
            f"{fault}; the length must be below its period, {periods[0] + 1}, or a multiple"
        )
    if alphabet.q ** ceil_log(alphabet.q, length) == length + 1:
        warnings.warn(
            f"{fault}, so this is a shortened code; if that is not meant, check the polynomial "
            "and the field's modulus",
            stacklevel=3,
        )
    return checks, f"cyclic code of {name}, shortened{_from_period(alphabet, polynomial)}"


def _from_period(alphabet: Alphabet, polynomial: list[int]) -> str:
    """For the code's name, where the period is quickly found."""
    if alphabet.is_field and len(polynomial) <= _QUICK_DEGREE:
        ring = PolynomialRing(alphabet, "variable")
        with suppress(LimitError):
            return f" from {ring(list(map(alphabet.from_integer, polynomial))).order()}"
    return ""


def coefficients_of(polynomial: Any) -> object:
    """As they were given, and so with their field, if they know it."""
    if is_from("galois", polynomial) and hasattr(polynomial, "coeffs"):
        return polynomial.coeffs
    if hasattr(polynomial, "degree") and hasattr(polynomial, "list"):
        return polynomial.list()
    return polynomial if isinstance(polynomial, list | tuple | np.ndarray) else None


def polynomial_over(alphabet: Alphabet, polynomial: Any, most: int) -> list[int]:
    """Its levels, lowest first, from any form that a user may give."""
    if isinstance(polynomial, list | tuple | np.ndarray):
        levels = np.trim_zeros(matrix_over(alphabet, "the coefficients", polynomial).ravel(), "b")
        integer("the polynomial's degree", max(len(levels) - 1, 0), 0, most)
        remark_on_galois_order("polynomial", polynomial)
        return list(levels.tolist()) or [0]
    if isinstance(polynomial, str):
        polynomial = _in_our_names(alphabet, polynomial)
    forms = Forms(alphabet.scalars, is_linear=False)
    coefficients = polynomial_coefficients(polynomial, forms, most)
    forms.remark()
    return coefficients or [0]


def _in_our_names(alphabet: Alphabet, text: str) -> str:
    """From GAP's Z(q) and its variable x_1, and from Sage's zm for the generator of GF(p^m)."""
    text, count = GAP_ELEMENT.subn(lambda z: f"({alphabet.show(gap_level(alphabet, z))})", text)
    if count:
        text = re.sub(r"\bx_1\b", "x", text)
    # Alone, z2 is more likely a slip for z^2.
    if alphabet.degree > 1 and re.search(r"\b[xXy]\b", text):
        text = re.sub(rf"\bz{alphabet.degree}\b", alphabet.generator_name, text)
    return text


def polynomial_name(alphabet: Alphabet, coefficients: list[int]) -> str:
    """As Sage prints it, or only its degree if that would be long."""
    if np.count_nonzero(coefficients) > 12:
        return f"a polynomial of degree {len(coefficients) - 1}"
    return polynomial_text(coefficients, "x", "*", alphabet.show)

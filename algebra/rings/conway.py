"""Elements as powers of a root of the Conway polynomial, which is how GAP writes them."""

from __future__ import annotations

import re
from functools import lru_cache

import numpy as np

from asymcodes.algebra.rings.alphabet import Alphabet, tables
from asymcodes.algebra.rings.polynomials import conway_polynomial, polynomial_text
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.validation import Levels, frozen

GAP_ELEMENT = re.compile(r"(?<![\w^])(0\*)?Z\(([0-9]{1,3})(?:\^([1-8]))?\)(?:\^([0-9]{1,9}))?")


@lru_cache(maxsize=512)
def conway_powers(field: Alphabet) -> Levels:
    """The levels of z^0..z^(q-2), for a root z of the Conway polynomial: GAP's Z(q).

    Under another modulus z is the root with the least level, which fixes the isomorphism.
    """
    table = tables(field)
    conway = conway_polynomial(field.characteristic, field.degree)
    root = next(level for level in range(1, field.q) if table.value(conway, level) == 0)
    powers = table.powers(root)
    if len(powers) != field.q - 1:
        raise AssertionError(f"{polynomial_text(conway)} is not primitive; please reinstall galois")
    return frozen(np.array(powers, np.uint8))


def conway_logarithms(field: Alphabet) -> list[int]:
    """For each level its exponent in `conway_powers`, and -1 for zero."""
    exponents = np.full(field.q, -1)
    exponents[conway_powers(field)] = np.arange(field.q - 1)
    return list(exponents.tolist())


def subfield_power(field: Alphabet, order: int, exponent: int) -> int | None:
    """The level of Z(order)^exponent; None if that is no subfield."""
    subfields = [field.characteristic ** (d + 1) for d in range(field.degree)]
    if not field.is_field or order not in subfields or (field.q - 1) % (order - 1):
        return None
    # Conway polynomials are compatible: a subfield's generator is this power of Z(q).
    step = (field.q - 1) // (order - 1)
    return int(conway_powers(field)[step * exponent % (field.q - 1)])


def gap_order(element: re.Match[str]) -> int:
    """Of the field that a `GAP_ELEMENT` names."""
    return int(int(element[2]) ** int(element[3] or 1))


def gap_level(field: Alphabet, element: re.Match[str]) -> int:
    level = subfield_power(field, gap_order(element), int(element[4] or 1))
    if level is None:
        raise InputError(f"{element[0]} is not an element of {field}")
    return 0 if element[1] else level

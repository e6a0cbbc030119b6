"""Field elements as other systems write them: powers of the generator, and polynomials."""

import re
from functools import cache

import numpy as np

from asymcodes.algebra.rings.alphabet import Alphabet, tables
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.validation import Array, Levels, frozen

_TERM = re.compile(r"([+-]?)(?:([0-9]{1,9})(?:\*(?=x))?)?(?:(x)(?:\^([0-9]{1,9}))?)?")


@cache
def powers(field: Alphabet) -> Levels:
    """The levels of g^0..g^(q-2), for the root g of the Conway polynomial: GAP's Z(q)."""
    multiply = tables(field).multiply
    # The least primitive label: x in an extension field, else the least primitive root.
    for generator in range(1, field.q):
        cycle = [1]
        while (following := int(multiply[cycle[-1], generator])) != 1:
            cycle.append(following)
        if len(cycle) == field.q - 1:
            break
    return frozen(np.array(cycle, np.uint8))


def logarithms(field: Alphabet) -> Array:
    """For each level its exponent, and -1 for zero."""
    exponents = np.full(field.q, -1)
    exponents[powers(field)] = np.arange(field.q - 1)
    return exponents


def conway_coefficients(field: Alphabet) -> list[int]:
    """The defining polynomial of an extension field, lowest coefficient first."""
    table = tables(field)
    return [*table.digits[table.negative[powers(field)[field.degree]]].tolist(), 1]


def parse_polynomial(text: str, p: int) -> dict[int, int]:
    """The nonzero coefficients modulo p, by exponent, of a polynomial in x such as `x^2-x+2`."""
    coefficients: dict[int, int] = {}
    for term in re.split(r"(?<=.)(?=[+-])", text.replace(" ", "")):
        match = _TERM.fullmatch(term)
        if match is None or not (match[2] or match[3]):
            raise InputError(f"{text!r:.60} is not a polynomial in x")
        exponent = int(match[4] or 1) if match[3] else 0
        value = coefficients.get(exponent, 0) + int(match[1] + (match[2] or "1"))
        coefficients[exponent] = value % p
    return {exponent: value for exponent, value in coefficients.items() if value}


def value_at(field: Alphabet, polynomial: dict[int, int], exponent: int) -> int:
    """The level of a polynomial over the prime field at g^exponent."""
    table, total = tables(field), 0
    for degree, coefficient in polynomial.items():
        power = powers(field)[degree * exponent % (field.q - 1)]
        total = int(table.add[total, table.multiply[coefficient, power]])
    return total


def check_polynomial(alphabet: Alphabet, text: object) -> None:
    """Refuse levels that were labelled by another polynomial than ours."""
    if text is None or alphabet.degree == 1:
        return
    conway = {i: c for i, c in enumerate(conway_coefficients(alphabet)) if c}
    if parse_polynomial(str(text), alphabet.characteristic) != conway:
        raise InputError(
            f"the file defines {alphabet} by {text!s:.60}, "
            f"but levels are labelled by the Conway polynomial {alphabet.polynomial}"
        )

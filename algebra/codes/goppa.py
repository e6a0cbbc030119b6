"""Binary Goppa codes, which have all 2^m elements for locators and t·m checks."""

from __future__ import annotations

from typing import Any

import numpy as np

from asymcodes.algebra.codes.base import Code, Stored, Views
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.codes.views import GoppaSums
from asymcodes.algebra.rings.locators import LocatorField, prime_power_field
from asymcodes.algebra.support.errors import InputError, LimitError
from asymcodes.algebra.support.integers import ceil_log
from asymcodes.algebra.support.validation import MAX_LENGTH, Array, integer

MAX_REDUCTION = 1 << 33


class GoppaCode(LinearCode, kind="goppa"):
    """The words with sum x_i / (z - a_i) = 0 modulo g(z), of degree t.

    g is a product of different irreducible factors: z² + z + c for the least labels c that give
    one, and for odd t the first such z³ + z + c. So it has no root and no repeated factor, and the
    code is also that of g², whose distance is above 2t.
    """

    def __init__(self, length: int, errors: int) -> None:
        length = integer("length", length, 4, MAX_LENGTH)
        errors = integer("errors", errors, 2)
        field = prime_power_field(2, ceil_log(2, length))
        height = errors * field.degree
        if height >= length:
            raise InputError(
                f"{errors} errors need {height} checks, which leaves no code of length {length}"
            )
        if height**2 * length > MAX_REDUCTION:
            raise LimitError(
                f"a Goppa code with {height} × {length} checks is too large to row-reduce"
            )
        locators = np.append(field.exp[: length - 1][::-1], 0)
        weights = field.exp[-_logs_of_polynomial(field, errors, locators) % len(field.exp)]
        self._sums = GoppaSums(field, errors, locators, weights)
        super().__init__(
            field.weighted_powers(locators, weights, errors), 2, construction="Goppa code"
        )

    def definition(self) -> dict[str, Any]:
        return {"errors": self._sums.errors}

    @classmethod
    def from_definition(cls, stored: Stored) -> Code:
        return cls(stored.length, stored.record.integer("errors", 2))

    def _views(self) -> Views:
        return super()._views() | {GoppaSums: lambda: self._sums}


def _logs_of_polynomial(field: LocatorField, degree: int, points: Array) -> Array:
    everything = np.arange(len(field.log))
    squares = field.multiply(everything, everything)
    shapes = (
        (squares ^ everything, degree // 2 - degree % 2),
        (field.multiply(squares, everything) ^ everything, degree % 2),
    )
    logs = np.zeros(len(points), np.int64)
    for values, count in shapes:
        # A factor of degree 2 or 3 without a root is irreducible.
        constants = np.setdiff1d(everything, values)[:count]
        if len(constants) < count:
            raise InputError(f"GF({len(everything)}) has too few irreducible polynomials")
        for constant in constants:
            logs += field.log[values[points] ^ constant]
    return logs

"""Checks of the sizes that a file states."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.support.integers import counted
from asymcodes.formats.read.facts import Claim

_CHEAP_DISTANCE = 1 << 22


def rows_claim(origin: str, count: int, is_binding: bool = True) -> Claim:
    def fault(code: Code, rows: int) -> str | None:
        return None if rows == count else f"it has {counted(rows, 'row')}"

    return Claim(origin, fault, is_binding)


def shape_claim(origin: str, shapes: Sequence[tuple[int, int]], is_binding: bool) -> Claim:
    """The matrix has one of these shapes."""

    def fault(code: Code, rows: int) -> str | None:
        return None if (rows, code.length) in shapes else f"the rows are {rows} × {code.length}"

    return Claim(origin, fault, is_binding)


class Parameters(NamedTuple):
    """A length and a dimension, where None is any. In round brackets the second may be a size."""

    length: int | None
    second: int | None
    may_be_size: bool = False

    def fit(self, code: Code) -> bool:
        if self.length not in (None, code.length):
            return False
        if self.second is None or (self.may_be_size and self.second == code.size):
            return True
        if isinstance(code, LinearCode):
            # Over a ring, Magma counts the generators.
            return self.second == len(code.message_radices)
        return self.second <= code.length and code.q**self.second == code.size


def parameters_claim(origin: str, choices: Sequence[Parameters], is_binding: bool) -> Claim:
    """The code has one of these."""

    def fault(code: Code, rows: int) -> str | None:
        if any(choice.fit(code) for choice in choices):
            return None
        return f"its rows give a {code.parameters} code"

    return Claim(origin, fault, is_binding)


def distance_claim(origin: str, distance: int) -> Claim:
    """Never binding: the user may want to test that very claim, or mean another metric."""

    def fault(code: Code, rows: int) -> str | None:
        if code.size < 2 or code.size**2 * code.length > _CHEAP_DISTANCE:
            return None
        found = [code.minimum_distance(metric) for metric in ("hamming", "lee", "asymmetric")]
        return None if distance in found else f"the Hamming distance is {found[0]}"

    return Claim(origin, fault, False)

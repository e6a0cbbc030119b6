"""How many bits a block carries. Stored data depends on it: see docs/encoding.md."""

from __future__ import annotations

from typing import NamedTuple

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.encoder import SymbolEncoder
from asymcodes.algebra.support.errors import InputError

GROUP_SIZE = 1 << 128
"""A group of symbols is closed once it can hold this many values, so that it wastes under 1%."""


class Span(NamedTuple):
    """The symbols start..stop-1, and how many values they can hold together."""

    start: int
    stop: int
    size: int

    @property
    def bits(self) -> int:
        return self.size.bit_length() - 1


def symbol_groups(radices: list[int]) -> list[Span]:
    groups, start, size = [], 0, 1
    for position, radix in enumerate(radices):
        size *= radix
        if size >= GROUP_SIZE:
            groups.append(Span(start, position + 1, size))
            start, size = position + 1, 1
    if not groups:
        return [Span(0, len(radices), size)]
    last = groups.pop()
    return [*groups, Span(last.start, len(radices), last.size * size)]


def symbol_bits(radices: list[int]) -> int:
    return sum(group.bits for group in symbol_groups(radices))


def sector_bits(code: Code) -> int:
    """The recorded size; or else whole bytes, unless a block carries less than one."""
    bits = payload_bits(code)
    if code.data_bits is None:
        return bits // 8 * 8 or bits
    if code.data_bits > bits:
        raise InputError(f"the code records {code.data_bits} data bits, but can carry only {bits}")
    return code.data_bits


def stored_bits(code: Code) -> int:
    """The data in a block: the sector that it was designed for, or else all that it carries."""
    return code.data_bits or payload_bits(code)


def payload_bits(code: Code) -> int:
    if code.size < 2 or not isinstance(code.encoder, SymbolEncoder):
        return max(code.size.bit_length() - 1, 0)
    return code.encoder.bit_count or symbol_bits(code.encoder.radices.tolist())

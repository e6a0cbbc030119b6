"""Between bits and messages. Stored data depends on all of it: see docs/encoding.md."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.rings.words import bits_to_numbers, numbers_to_bits
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import ceil_divide
from asymcodes.algebra.support.threads import loading
from asymcodes.algebra.support.validation import Array, Levels

GROUP_SIZE = 1 << 128
"""A group of symbols is closed once it can hold this many values, so that it wastes under 1%."""


class _Span(NamedTuple):
    """The symbols start..stop-1, and how many values they can hold together."""

    start: int
    stop: int
    size: int


def _groups(radices: list[int]) -> list[_Span]:
    groups, start, size = [], 0, 1
    for position, radix in enumerate(radices):
        size *= radix
        if size >= GROUP_SIZE:
            groups.append(_Span(start, position + 1, size))
            start, size = position + 1, 1
    if not groups:
        return [_Span(0, len(radices), size)]
    last = groups.pop()
    return [*groups, _Span(last.start, len(radices), last.size * size)]


def _limb_spans(radices: list[int], group: _Span) -> list[_Span]:
    """The group cut into parts whose values fit in 32 bits."""
    spans, start, size = [], group.start, 1
    for position in range(group.start, group.stop):
        if size * radices[position] >= 1 << 32:
            spans.append(_Span(start, position, size))
            start, size = position, 1
        size *= radices[position]
    return [*spans, _Span(start, group.stop, size)]


class SymbolPacker:
    """A linear code's message is cut into groups, each one number in the symbols' radices."""

    def __init__(self, radices: list[int]) -> None:
        table, spans = [], list[_Span]()
        for group in _groups(radices):
            first = len(spans)
            spans += _limb_spans(radices, group)
            table.append((first, len(spans), group.size.bit_length() - 1))
        self.bits = sum(bits for _, _, bits in table)
        self._tables = np.array(table), np.array(spans), np.array(radices, np.uint32)

    def messages(self, data: bytes, count: int) -> Array:
        with loading:
            from asymcodes.algebra.kernels.packing import spread

        symbols = np.empty((count, len(self._tables[2])), np.uint8)
        spread(np.frombuffer(data, np.uint8), *self._tables, symbols)
        return symbols

    def data(self, messages: Levels) -> tuple[bytes, Array]:
        with loading:
            from asymcodes.algebra.kernels.packing import gather

        data = np.empty(ceil_divide(len(messages) * self.bits, 8), np.uint8)
        unused = np.zeros(len(messages), bool)
        gather(np.ascontiguousarray(messages), *self._tables, data, unused)
        return data.tobytes(), unused


class NumberPacker:
    """A nonlinear code's message is one number of as many bits as always fit."""

    def __init__(self, size: int) -> None:
        self.bits = size.bit_length() - 1

    def messages(self, data: bytes, count: int) -> Array:
        stream = np.unpackbits(np.frombuffer(data, np.uint8), count=count * self.bits)
        return bits_to_numbers(stream.reshape(count, self.bits))

    def data(self, messages: Array) -> tuple[bytes, Array]:
        unused = messages >> self.bits != 0
        bits = numbers_to_bits(np.where(unused, 0, messages), self.bits)
        return np.packbits(bits.ravel()).tobytes(), unused


def packer_for(code: Code) -> SymbolPacker | NumberPacker:
    """`bits` per block; `messages(data, count)`; `data(messages)`, with those that no bits give."""
    if code.size < 2:
        raise InputError(f"a code with {'one word' if code.size else 'no words'} can carry no data")
    if isinstance(code, LinearCode):
        return SymbolPacker(code.encoder.radices.tolist())
    return NumberPacker(code.size)

"""Between bits and messages. Stored data depends on all of it: see docs/encoding.md."""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.rings.words import bits_to_numbers, numbers_to_bits
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.threads import loading
from asymcodes.algebra.support.validation import Array, Levels

GROUP_SIZE = 1 << 128
"""A group of symbols is closed once it can hold this many values, so that it wastes under 1%."""


class SymbolPacker:
    """A linear code's message is cut into groups, each one number in the symbols' radices."""

    def __init__(self, radices: list[int]) -> None:
        groups: list[list[int]] = [[0, 0, 1]]
        for position, radix in enumerate(radices):
            if groups[-1][2] >= GROUP_SIZE:
                groups.append([position, position, 1])
            groups[-1][1:] = position + 1, groups[-1][2] * radix
        if len(groups) > 1 and groups[-1][2] < GROUP_SIZE:
            _, stop, size = groups.pop()
            groups[-1][1:] = stop, groups[-1][2] * size

        spans: list[list[int]] = []
        table = []
        for start, stop, size in groups:
            first = len(spans)
            spans.append([start, start, 1])
            for position in range(start, stop):
                if spans[-1][2] * radices[position] >> 32:
                    spans.append([position, position, 1])
                spans[-1][1:] = position + 1, spans[-1][2] * radices[position]
            table.append((first, len(spans), size.bit_length() - 1))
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

        data = np.empty(-(-len(messages) * self.bits // 8), np.uint8)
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
        return SymbolPacker(code._radices.tolist())
    return NumberPacker(code.size)

"""Between bits and messages. Stored data depends on all of it: see docs/encoding.md."""

from __future__ import annotations

from abc import ABC, abstractmethod

import numpy as np

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.encoder import SymbolEncoder
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.codes.payload import Span, symbol_groups
from asymcodes.algebra.codes.views import Whitening
from asymcodes.algebra.decoding import DecodeResult
from asymcodes.algebra.kernels.bits import (
    bytes_of_rows,
    empty_rows,
    numbers_of_rows,
    rows_of_bytes,
    rows_of_numbers,
)
from asymcodes.algebra.kernels.packing import MAX_SPAN, gather, spread
from asymcodes.algebra.rings.words import index_array
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import ceil_divide
from asymcodes.algebra.support.validation import Array, Levels, frozen
from asymcodes.algebra.support.whitening import number_shifts, scramble, symbol_shifts


def _limb_spans(radices: list[int], group: Span) -> list[Span]:
    """The group cut into parts whose values the kernels can hold."""
    spans, start, size = [], group.start, 1
    for position in range(group.start, group.stop):
        if size * radices[position] > MAX_SPAN:
            spans.append(Span(start, position, size))
            start, size = position, 1
        size *= radices[position]
    return [*spans, Span(start, group.stop, size)]


class Packer(ABC):
    """A block carries `bits` bits. They are handled as the rows of `kernels.bits`.

    Under a whitened code each block's message is shifted pseudo-randomly. Then any file uses all
    messages alike, also those that no bits give, as the failure bound assumes.
    """

    bits: int

    def __init__(self, code: Code) -> None:
        self.code = code
        self._is_scrambled = code.view(Whitening) is not None

    def cells(self, data: bytes | memoryview, blocks_before: int = 0) -> Levels:
        """The blocks for these bytes, the last filled with zeros."""
        count = ceil_divide(8 * len(data), self.bits)
        return self.encode(rows_of_bytes(data, count, self.bits), blocks_before)

    def data(self, result: DecodeResult, blocks_before: int = 0) -> tuple[memoryview, Array]:
        """The bytes of decoded blocks, and which blocks hold a message that no bits give."""
        rows, unused = self.rows(result, blocks_before)
        return bytes_of_rows(rows, self.bits).data, unused

    def _symbols(self, result: DecodeResult, encoder: SymbolEncoder) -> Levels:
        if isinstance(self.code, LinearCode):
            return np.asarray(result.messages)
        return encoder.messages(result.codewords)

    @abstractmethod
    def encode(self, rows: Array, blocks_before: int) -> Levels:
        """A block for each row of bits, which it may change."""

    @abstractmethod
    def rows(self, result: DecodeResult, blocks_before: int) -> tuple[Array, Array]:
        """The inverse of `encode`, and which blocks hold a message that no bits give."""


class _BitPacker(Packer):
    """Where the message is a string of bits, both rules below come to this."""

    def __init__(self, code: Code, bits: int) -> None:
        super().__init__(code)
        self.bits = bits

    def encode(self, rows: Array, blocks_before: int) -> Levels:
        if self._is_scrambled:
            scramble(rows, self.bits, blocks_before)
        return self.code.encoder.encode_bits(rows)

    def rows(self, result: DecodeResult, blocks_before: int) -> tuple[Array, Array]:
        encoder = self.code.encoder
        if isinstance(encoder, SymbolEncoder):
            rows = encoder.bits_of(self._symbols(result, encoder))
        else:
            rows = encoder.message_bits(result.codewords)
            rows[result.errors < 0] = 0
        if self._is_scrambled:
            scramble(rows, self.bits, blocks_before)
        return rows, np.zeros(len(rows), bool)


class _SymbolPacker(Packer):
    """A message of symbols is cut into groups, each one number in the symbols' radices."""

    def __init__(self, code: Code, encoder: SymbolEncoder) -> None:
        super().__init__(code)
        self._encoder, radices = encoder, encoder.radices.tolist()
        table, spans = [], list[Span]()
        for group in symbol_groups(radices):
            first = len(spans)
            spans += _limb_spans(radices, group)
            table.append((first, len(spans), group.bits))
        self.bits = sum(bits for _, _, bits in table)
        self._tables = np.array(table), np.array(spans), np.array(radices, np.uint32)

    def encode(self, rows: Array, blocks_before: int) -> Levels:
        symbols = np.empty((len(rows), len(self._tables[2])), np.uint8)
        spread(rows, *self._tables, symbols)
        return self._encoder.encode(self._shifted(symbols, 1, blocks_before))

    def rows(self, result: DecodeResult, blocks_before: int) -> tuple[Array, Array]:
        symbols = self._shifted(self._symbols(result, self._encoder), -1, blocks_before)
        symbols = frozen(np.ascontiguousarray(symbols))
        rows = empty_rows(len(symbols), self.bits)
        unused = np.zeros(len(symbols), bool)
        gather(symbols, *self._tables, rows, unused)
        return rows, unused

    def _shifted(self, symbols: Levels, sign: int, blocks_before: int) -> Levels:
        if not self._is_scrambled:
            return symbols
        radices = self._encoder.radices.astype(np.int16)
        shifts = symbol_shifts(radices, blocks_before, len(symbols))
        return np.asarray((symbols + sign * shifts) % radices, np.uint8)


class _NumberPacker(Packer):
    """Any other message is one number, of as many bits as always fit."""

    def __init__(self, code: Code) -> None:
        super().__init__(code)
        self.bits = code.size.bit_length() - 1

    def encode(self, rows: Array, blocks_before: int) -> Levels:
        numbers = self._shifted(numbers_of_rows(rows, self.bits), 1, blocks_before)
        return self.code.encoder.unrank(index_array(numbers, self.code.size))

    def rows(self, result: DecodeResult, blocks_before: int) -> tuple[Array, Array]:
        numbers = self._shifted(result.messages, -1, blocks_before)
        unused = (numbers >> self.bits) != 0
        return rows_of_numbers(np.where(unused, 0, numbers), self.bits), unused

    def _shifted(self, numbers: Array, sign: int, blocks_before: int) -> Array:
        if not self._is_scrambled:
            return numbers
        shifts = number_shifts(self.code.size, blocks_before, len(numbers))
        return np.asarray((numbers.astype(object) + sign * shifts) % self.code.size)


def packer_for(code: Code) -> Packer:
    if code.size < 2:
        raise InputError(f"a code with {'one word' if code.size else 'no words'} can carry no data")
    encoder = code.encoder
    encoder.remark()
    if encoder.bit_count is not None:
        return _BitPacker(code, encoder.bit_count)
    return (
        _SymbolPacker(code, encoder) if isinstance(encoder, SymbolEncoder) else _NumberPacker(code)
    )

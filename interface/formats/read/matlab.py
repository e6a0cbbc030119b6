"""The numeric variables of a MAT-file of level 5, which MATLAB's -v6 and -v7 write.

scipy's `loadmat` is not used, as a damaged file can crash it, and the interpreter with it.
"""

import math
import struct
import zlib
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from asymcodes.algebra.rings.sparse import sparse_matrix
from asymcodes.algebra.support.errors import LimitError
from asymcodes.algebra.support.validation import Array
from asymcodes.formats.files import MAX_BYTES, damage_named
from asymcodes.formats.read.grid import check_shape

_HEADER_BYTES = 128
_MATRIX, _COMPRESSED = 14, 15
_TYPES = "i1 u1 i2 u2 i4 u4 f4 f8 i8 u8 u1 u2 u4"
_NUMBERS = dict(zip((1, 2, 3, 4, 5, 6, 7, 9, 12, 13, 16, 17, 18), _TYPES.split(), strict=True))
_CHARACTERS, _SPARSE, _NUMERIC = 4, 5, range(6, 16)
_IS_LOGICAL, _IS_COMPLEX = 1 << 9, 1 << 11


class Unusable(NamedTuple):
    """A variable that is neither numbers nor text."""

    reason: str


class Digits(np.ndarray[Any, Any]):
    """A matrix that was saved as text."""


def text_variable(lines: list[str]) -> Any:
    """Lines of digits, as `dec2bin` makes them, are words; any other text is a remark."""
    text = "".join(lines)
    if len(lines) > 1 and len(set(map(len, lines))) == 1 and text.isascii() and text.isdigit():
        digits = np.frombuffer(text.encode(), np.uint8) - np.uint8(ord("0"))
        return digits.reshape(len(lines), -1).view(Digits)
    return " ".join(lines)[:1000]


class _Element(NamedTuple):
    type: int
    data: memoryview
    order: str

    def numbers(self) -> Array:
        return np.frombuffer(self.data, self.order + _NUMBERS[self.type])


def _elements(data: memoryview, order: str) -> Iterator[_Element]:
    at = 0
    while at < len(data):
        kind, size = struct.unpack_from(f"{order}II", data, at)
        if kind >> 16:
            # Up to four bytes share the tag's eight.
            yield _Element(kind & 0xFFFF, data[at + 4 : at + 4 + (kind >> 16)], order)
            at += 8
            continue
        if at + 8 + size > len(data):
            raise ValueError("an element ends after the file does")
        yield _Element(kind, data[at + 8 : at + 8 + size], order)
        at += 8 + size + (0 if kind == _COMPRESSED else -size % 8)


@damage_named("MAT-file")
def mat_variables(data: bytes) -> dict[str, Any]:
    """Each name with its array, sparse matrix or text, or else why it is `Unusable`."""
    order = {b"IM": "<", b"MI": ">"}[data[_HEADER_BYTES - 2 : _HEADER_BYTES]]
    room, variables = MAX_BYTES, {}
    for element in _elements(memoryview(data)[_HEADER_BYTES:], order):
        if element.type == _COMPRESSED:
            inflater = zlib.decompressobj()
            inner = inflater.decompress(element.data, room + 1)
            if (room := room - len(inner)) < 0:
                raise LimitError(f"unpacked, the file is past the limit of {MAX_BYTES >> 20} MiB")
            if not inflater.eof:
                raise ValueError("a compressed variable is incomplete")
            # Not by its stated size, which Octave overstates for a short matrix of characters.
            kind = struct.unpack_from(f"{order}I", inner)[0]
            element = _Element(kind, memoryview(inner)[8:], order)
        if element.type != _MATRIX:
            raise ValueError("an element is not a variable")
        name, value = _variable(_elements(element.data, order))
        # MATLAB keeps the insides of objects in a variable without a name.
        if name:
            variables[name] = value
    return variables


def _variable(parts: Iterator[_Element]) -> tuple[str, Any]:
    flags, second = int(next(parts).numbers()[0]), next(parts)
    if (flags & 255) not in (_CHARACTERS, _SPARSE, *_NUMERIC):
        # Newer objects have no shape before their name.
        return _name(second if second.type == 1 else next(parts)), Unusable("is no plain matrix")
    shape, name = second.numbers().tolist(), _name(next(parts))
    if (flags & 255) == _CHARACTERS:
        text = "".join(map(chr, next(parts).numbers().tolist()))
        return name, text_variable(
            [text[row :: shape[0]] for row in range(min(shape[0], len(text)))]
        )
    if flags & _IS_COMPLEX or math.prod(shape) == 0:
        return name, Unusable("is complex" if flags & _IS_COMPLEX else "is empty")
    check_shape(shape[0], math.prod(shape[1:]), f"the variable {name}", (flags & 255) == _SPARSE)
    first, *others = islice(parts, 3)
    # Not told by its class: Octave calls a logical sparse matrix uint8.
    if not others:
        return name, first.numbers().reshape(shape, order="F")
    rows, starts, values = first.numbers(), others[0].numbers().astype(int), others[1]
    count = int(starts[-1])
    # MATLAB stores a logical matrix's entries as bytes, whatever type it states.
    is_bytes = flags & _IS_LOGICAL and len(values.data) < 8 * count
    entries = np.frombuffer(values.data, np.uint8) if is_bytes else values.numbers()
    native = entries[:count].astype(entries.dtype.newbyteorder("="))
    if count > len(rows) or starts[0] or (np.diff(starts) < 0).any():
        raise ValueError("a sparse matrix's columns are out of order")
    columns = np.repeat(np.arange(shape[1]), np.diff(starts))
    return name, sparse_matrix(native, rows[:count], columns, shape)


def _name(element: _Element) -> str:
    name = bytes(element.data[:64]).decode("ascii")
    if name and not name.isidentifier():
        raise ValueError("a variable has no proper name")
    return name

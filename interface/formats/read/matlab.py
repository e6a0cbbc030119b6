"""The numeric variables of a MAT-file of level 5, which MATLAB's -v6 and -v7 write.

scipy's `loadmat` is not used, as a damaged file can crash it, and the interpreter with it.
"""

from __future__ import annotations

import math
import struct
import zlib
from collections.abc import Iterator
from itertools import islice
from typing import Any, NamedTuple

import numpy as np

from asymcodes.algebra.support.errors import InputError, LimitError
from asymcodes.algebra.support.threads import loading
from asymcodes.algebra.support.validation import Array
from asymcodes.formats.read.meaning import check_shape
from asymcodes.formats.read.source import MAX_BYTES

_HEADER_BYTES = 128
_MATRIX, _COMPRESSED = 14, 15
_NUMBERS = {
    1: "i1",
    2: "u1",
    3: "i2",
    4: "u2",
    5: "i4",
    6: "u4",
    7: "f4",
    9: "f8",
    12: "i8",
    13: "u8",
    16: "u1",
    17: "u2",
    18: "u4",
}
_CHARACTERS, _SPARSE, _NUMERIC = 4, 5, range(6, 16)
_IS_LOGICAL, _IS_COMPLEX = 1 << 9, 1 << 11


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


def mat_variables(data: bytes) -> Iterator[tuple[str, Any]]:
    """Each name with its array, sparse matrix or text; None for a cell, struct or object."""
    order = {b"IM": "<", b"MI": ">"}[data[_HEADER_BYTES - 2 : _HEADER_BYTES]]
    room = MAX_BYTES
    for element in _elements(memoryview(data)[_HEADER_BYTES:], order):
        if element.type == _COMPRESSED:
            inflater = zlib.decompressobj()
            inner = inflater.decompress(element.data, room + 1)
            if (room := room - len(inner)) < 0:
                raise LimitError(f"unpacked, the file is past the limit of {MAX_BYTES >> 20} MiB")
            if not inflater.eof:
                raise ValueError("a compressed variable is incomplete")
            element = next(_elements(memoryview(inner), order))
        if element.type != _MATRIX:
            raise ValueError("an element is not a variable")
        name, value = _variable(_elements(element.data, order))
        # MATLAB keeps the insides of objects in a variable without a name.
        if name:
            yield name, value


def _variable(parts: Iterator[_Element]) -> tuple[str, Any]:
    flags, second = int(next(parts).numbers()[0]), next(parts)
    if (flags & 255) not in (_CHARACTERS, _SPARSE, *_NUMERIC):
        # Newer objects have no shape before their name.
        return _name(second if second.type == 1 else next(parts)), None
    shape, name = second.numbers().tolist(), _name(next(parts))
    if (flags & 255) == _CHARACTERS:
        return name, "".join(map(chr, next(parts).numbers()[:1000].tolist()))
    if flags & _IS_COMPLEX:
        raise InputError(f"the variable {name} is complex")
    if math.prod(shape) == 0:
        return name, None
    check_shape(shape[0], math.prod(shape[1:]), f"the variable {name}")
    first, *others = islice(parts, 3)
    # Not told by its class: Octave calls a logical sparse matrix uint8.
    if not others:
        return name, first.numbers().reshape(shape, order="F")
    with loading:
        from scipy.sparse import csc_array

    rows = first.numbers()
    starts = others[0].numbers()
    values = others[1]
    count = int(starts[-1])
    # MATLAB stores a logical matrix's entries as bytes, whatever type it states.
    is_bytes = flags & _IS_LOGICAL and len(values.data) < 8 * count
    entries = np.frombuffer(values.data, np.uint8) if is_bytes else values.numbers()
    native = entries[:count].astype(entries.dtype.newbyteorder("="))
    return name, csc_array((native, rows[:count].astype(int), starts.astype(int)), shape=shape)


def _name(element: _Element) -> str:
    name = bytes(element.data[:64]).decode("ascii")
    if name and not name.isidentifier():
        raise ValueError("a variable has no proper name")
    return name

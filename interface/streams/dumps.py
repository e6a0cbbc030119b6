"""Dumps of cells, as firmware writes them: one byte to a cell, with nothing between the blocks."""

from __future__ import annotations

import string
from collections.abc import Iterable, Iterator

import numpy as np

from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.validation import Levels
from asymcodes.formats.files import GZIP
from asymcodes.formats.read.archives import MAT_MAGIC, ZIP_MAGIC

_SAMPLE = 1 << 16
_DIGITS = list(string.digits.encode())
_CONTROLS = [byte for byte in range(1, 32) if chr(byte) not in string.whitespace]


def is_dump(head: bytes, q: int) -> bool:
    """Whether most of these bytes are levels, and more are control characters than digits."""
    if head.startswith((GZIP, MAT_MAGIC, ZIP_MAGIC)):
        return False
    counts = np.bincount(np.frombuffer(head[:_SAMPLE], np.uint8), minlength=256)
    digits, controls = counts[_DIGITS].sum(), counts[_CONTROLS].sum()
    if not digits:
        # Beside digits, these could be UTF-16 and its mark.
        controls += counts[0] + counts[255]
    return bool(controls > digits and 2 * counts[:q].sum() > counts.sum())


def dump_pieces(chunks: Iterable[bytes], length: int) -> Iterator[Levels]:
    rest, total = b"", 0
    for chunk in chunks:
        data, total = rest + chunk, total + len(chunk)
        whole = len(data) - len(data) % length
        rest = data[whole:]
        if whole:
            yield np.frombuffer(data, np.uint8, whole).reshape(-1, length)
    if rest:
        raise InputError(
            f"with one byte to a cell, the file has {total} cells, which is no whole number of "
            f"blocks of {length}"
        )

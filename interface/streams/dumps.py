"""Dumps of cells, as firmware writes them: one byte to a cell, with nothing between the blocks."""

from __future__ import annotations

import codecs
import string
from collections.abc import Callable, Iterable, Iterator

import numpy as np

from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.validation import Levels
from asymcodes.formats.files import GZIP
from asymcodes.formats.read.archives import MAT_MAGIC, ZIP_MAGIC

_SAMPLE = 1 << 16
_DIGITS = list(string.digits.encode())
_CONTROLS = [byte for byte in range(1, 32) if chr(byte) not in string.whitespace]


def is_dump(head: bytes, parse: Callable[[bytes], object] | None) -> bool:
    """Whether a file that starts so is binary. With all of it here, `parse` must fail on it."""
    if head.startswith((GZIP, MAT_MAGIC, ZIP_MAGIC)) or not _is_binary(head[:_SAMPLE]):
        return False
    if parse is None:
        return True
    try:
        parse(head)
    except InputError:
        return True
    return False


def _is_binary(sample: bytes) -> bool:
    """Whether it has fewer digits than bytes that are no text."""
    counts = np.bincount(np.frombuffer(sample, np.uint8), minlength=256)
    digits = counts[_DIGITS].sum()
    if digits and sample.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return False
    undecoded = sample.decode(errors="replace").count("\N{REPLACEMENT CHARACTER}")
    return bool(counts[_CONTROLS].sum() + undecoded + (0 if digits else counts[0]) > digits)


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

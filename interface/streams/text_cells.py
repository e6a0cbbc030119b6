"""Parsing text cells that are too many to hold at once: plain rows of levels, and comments."""

from __future__ import annotations

import codecs
import itertools
import re
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.validation import Array

_COMMENT = re.compile(rb"#[^\n]*")
_ALLOWED = b"0123456789 \t,;\n"
_MARGIN = b"   "
"""Put before the text, so that a number's three digits can be read back from its end."""
MAX_LINE = 1 << 26
ERASED = -1
# Not in a title or a comment.
_HAS_ERASURES = re.compile(rb"^[^A-Za-z#%/\n]*\?", re.MULTILINE)


def parse_with_erasures(parse: Callable[[bytes], Array], text: bytes) -> Array:
    """The rows, with `ERASED` for each `?`: that is where reading it as 0 and as 1 differ."""
    try:
        return parse(text)
    except InputError:
        if not _HAS_ERASURES.search(text):
            raise

    def read_as(digit: bytes) -> Array:
        return parse(_HAS_ERASURES.sub(lambda line: line[0].replace(b"?", digit), text))

    zeros, ones = read_as(b"0"), read_as(b"1")
    if zeros.shape != ones.shape or (zeros[zeros != ones] != 0).any():
        raise InputError("a ? must stand alone for one cell, in a row of levels")
    return np.where(zeros == ones, zeros, ERASED)


def text_pieces(chunks: Iterator[bytes], width: int, may_be_erased: bool) -> Iterator[Array]:
    rest, line = b"", 1
    for chunk in itertools.chain(_as_utf8(chunks), [b"\n"]):
        # A CR at the very end may be half of a CRLF, so it waits for the next chunk.
        data = rest + chunk
        cut = max(data.rfind(b"\n"), data.rfind(b"\r", 0, -1)) + 1
        text, rest = data[:cut], data[cut:]
        if len(rest) > MAX_LINE:
            raise InputError(f"line {line} is too long to be a block of {width} cells")
        if b"\r" in text:
            text = text.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        text = _COMMENT.sub(b"", text) if b"#" in text else text
        parse = partial(_parse, width=width, first_line=line)
        yield parse_with_erasures(parse, text) if may_be_erased else parse(text)
        line += text.count(b"\n")


def _as_utf8(chunks: Iterator[bytes]) -> Iterator[bytes]:
    first = next(chunks)
    if first.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        texts = codecs.iterdecode(itertools.chain([first], chunks), "utf-16", "replace")
        return (text.encode() for text in texts)
    return itertools.chain([first.removeprefix(codecs.BOM_UTF8)], chunks)


def _parse(text: bytes, width: int, first_line: int) -> Array:
    def refuse(at: int, cause: str) -> InputError:
        line = first_line + text.count(b"\n", 0, at)
        column = at - text.rfind(b"\n", 0, at)
        return InputError(f"line {line}, column {column}: {cause}")

    if stray := text.translate(None, _ALLOWED):
        raise refuse(
            text.index(stray[:1]), "the cells must be .npy, or text with only rows of levels"
        )
    codes = np.frombuffer(_MARGIN + text, np.uint8)
    digits = codes - np.uint8(ord("0"))
    is_digit = digits < 10
    ends = np.flatnonzero(is_digit[:-1] & ~is_digit[1:])
    values = digits[ends].astype(np.int16)
    longer = np.flatnonzero(is_digit[ends - 1])
    for place in (1, 2):
        values[longer] += digits[ends[longer] - place] * np.int16(10**place)
        longer = longer[is_digit[ends[longer] - place - 1]]
    if longer.size:
        raise refuse(int(ends[longer[0]]) - len(_MARGIN), "this number is too long to be a level")
    breaks = np.flatnonzero(codes == ord("\n"))
    counts = np.diff(np.searchsorted(ends, breaks), prepend=0)
    if (wrong := np.flatnonzero((counts != 0) & (counts != width))).size:
        raise refuse(
            int(breaks[wrong[0]]) - len(_MARGIN),
            f"a block has {width} cells, not {counts[wrong[0]]}",
        )
    return values.reshape(-1, width)

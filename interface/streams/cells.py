"""Files of cells, as text, `.npy` or a dump of bytes: written and read a piece at a time."""

from __future__ import annotations

import io
import itertools
from collections.abc import Iterable, Iterator
from functools import partial
from typing import BinaryIO

import numpy as np

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.decoding import Decoder, DecodeResult
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.options import option
from asymcodes.algebra.support.validation import Array, Levels, integer_array
from asymcodes.formats import npy
from asymcodes.formats.files import MAX_BYTES
from asymcodes.formats.reader import read_rows
from asymcodes.formats.rows import format_rows
from asymcodes.streams.analog import Analog, analog_of
from asymcodes.streams.dumps import dump_pieces, is_dump
from asymcodes.streams.text_cells import ERASED, parse_with_erasures, text_pieces

PIECE_BYTES = 1 << 22


def write_cells(stream: BinaryIO, pieces: Iterable[Levels], length: int, as_npy: bool) -> int:
    """Write the rows, and return their number."""
    blocks = 0
    if as_npy:
        if not stream.seekable():
            raise InputError("a .npy file starts with its size, so it cannot be written to a pipe")
        start = stream.tell()
        stream.write(npy.header_bytes("|u1", 0, length))
    for rows in pieces:
        stream.write(np.ascontiguousarray(rows).reshape(-1).data if as_npy else format_rows(rows))
        blocks += len(rows)
    if as_npy:
        end = stream.tell()
        stream.seek(start)
        stream.write(npy.header_bytes("|u1", blocks, length))
        stream.seek(end)
    return blocks


def read_cells(
    stream: BinaryIO,
    length: int,
    q: int,
    rows_at_once: int | None = None,
    *,
    is_received: bool = False,
    analog: Analog | None = None,
) -> Iterator[Levels]:
    """The rows of a text or `.npy` file, told by its content, from a stream of `reading`.

    With `rows_at_once`, for speed, rows of bytes come so many at a time, for the caller to check.
    With `is_received` the file may be a dump, and text may have `?` for a cell; such rows are
    int16, for `decoded`.
    """

    def parse(text: bytes) -> Array:
        return read_rows(Named(text, stream), length)

    parse_whole = partial(parse_with_erasures, parse) if is_received else parse

    pieces: Iterator[Array]
    head, is_text = stream.read(len(npy.MAGIC)), False
    if head == npy.MAGIC:
        pieces = _npy_pieces(stream, length, rows_at_once)
    else:
        head += stream.read(PIECE_BYTES)
        chunks = itertools.chain([head], iter(lambda: stream.read(PIECE_BYTES), b""))
        is_short = len(head) < PIECE_BYTES
        is_text = not (is_received and is_dump(head, parse_whole if is_short else None))
        if not is_text:
            pieces = dump_pieces(chunks, length)
        elif analog is not None and analog.is_in_text(head):
            pieces = iter([analog.of_text(Named(head + stream.read(MAX_BYTES), stream), length)])
        elif is_short:
            pieces = iter([parse_whole(head)])
        else:
            pieces = text_pieces(chunks, length, is_received)
    done = 0
    for rows in pieces:
        # In an array of integers, -1 is no mark but an entry that is out of range.
        is_marked = is_text
        if not is_text and analog is not None and analog.is_in_array(rows):
            rows, is_marked = analog.of_array(rows), True
        elif not is_text:
            rows = _whole(rows) if is_received else integer_array("the cells", rows)
        has_erasures = is_marked and rows.min(initial=0) == ERASED
        if not (rows_at_once and rows.dtype == np.uint8):
            check_cells(np.maximum(rows, 0) if has_erasures else rows, q, done, analog)
        done += len(rows)
        yield rows.astype(np.int16 if has_erasures else np.uint8, copy=False)


def read_received(
    stream: BinaryIO, code: Code, is_analog: bool, rows_at_once: int | None = None
) -> Iterator[Levels]:
    """`read_cells` for a decoder of this code."""
    count = code.q if code.reads is None else len(code.reads.decisions)
    analog = analog_of(code, is_analog)
    # Soft readings are checked here, where their range is known.
    rows_at_once = rows_at_once if code.reads is None else None
    return read_cells(stream, code.length, count, rows_at_once, is_received=True, analog=analog)


def _whole(rows: Array) -> Array:
    try:
        return integer_array("the cells", rows)
    except InputError as error:
        hint = f"only a code from an allocation with {option('reads', 'R')} takes analog values"
        raise InputError(f"{error}; {hint}") from None


def erasures_in(rows: Array) -> Array | None:
    """For rows of `read_cells`."""
    return None if rows.dtype == np.uint8 else rows == ERASED


def decoded(decoder: Decoder, rows: Array) -> DecodeResult:
    return decoder.decode(rows, erasures_in(rows))


def check_cells(rows: Array, q: int, blocks_before: int, analog: Analog | None = None) -> None:
    if rows.size and (rows.min() < 0 or rows.max() >= q):
        row, column = np.argwhere((rows < 0) | (rows >= q))[0].tolist()
        fault = f"level in 0..{q - 1}"
        if analog is not None:
            fault = f"soft reading in 0..{q - 1}; for analog values give {option('analog', True)}"
        place = f"block {blocks_before + row + 1}, cell {column + 1}"
        raise InputError(f"{place}: {rows[row, column]} is not a {fault}")


class Named(io.BytesIO):
    """Bytes that keep their file's name, for the reader's messages."""

    def __init__(self, data: bytes, source: BinaryIO) -> None:
        super().__init__(data)
        self.name = getattr(source, "name", "the input")


def _npy_pieces(stream: BinaryIO, length: int, rows_at_once: int | None) -> Iterator[Array]:
    header = npy.read_header(stream)
    if header.shape == (length,):
        header = header._replace(shape=(1, length))
    if len(header.shape) != 2 or header.shape[1] != length:
        raise InputError(
            f"the cells must be numbers of shape (blocks, {length}), "
            f"not {header.dtype}{header.shape}"
        )
    blocks, size = header.shape[0], length * header.dtype.itemsize
    if header.by_columns and blocks * size > 64 * PIECE_BYTES:
        raise InputError("a large .npy file must be in C order; save numpy.ascontiguousarray of it")
    step = max(1, blocks if header.by_columns else rows_at_once or PIECE_BYTES // size)
    for start in range(0, blocks, step):
        count = min(step, blocks - start)
        data = stream.read(count * size)
        if len(data) < count * size:
            raise InputError(
                f"the .npy file ends in block {start + len(data) // size + 1} of {blocks}"
            )
        yield header.array(data, (count, length))
    if stream.read(1):
        raise InputError(f"the .npy file goes on after its {blocks} blocks; give one array")

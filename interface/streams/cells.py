"""Files of cells, a block to a row, as text or `.npy`: written and read a piece at a time."""

from __future__ import annotations

import io
import itertools
from collections.abc import Iterable, Iterator
from typing import BinaryIO

import numpy as np
from numpy.lib import format as npy

from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.validation import Array, Levels, integer_array
from asymcodes.formats.reader import read_rows
from asymcodes.formats.rows import format_rows
from asymcodes.streams.framing import read_fully
from asymcodes.streams.text_cells import text_pieces

PIECE_BYTES = 1 << 22


def _npy_header(blocks: int, length: int) -> bytes:
    header = io.BytesIO()
    shape = {"descr": "|u1", "fortran_order": False, "shape": (blocks, length)}
    # numpy pads the header so that the first axis can grow in place.
    npy.write_array_header_1_0(header, shape)
    return header.getvalue()


def write_cells(stream: BinaryIO, pieces: Iterable[Levels], length: int, as_npy: bool) -> int:
    """Write the rows, and return their number."""
    blocks = 0
    if as_npy:
        if not stream.seekable():
            raise InputError("a .npy file starts with its size, so it cannot be written to a pipe")
        start = stream.tell()
        stream.write(_npy_header(0, length))
    for rows in pieces:
        stream.write(rows.tobytes() if as_npy else format_rows(rows))
        blocks += len(rows)
    if as_npy:
        end = stream.tell()
        stream.seek(start)
        stream.write(_npy_header(blocks, length))
        stream.seek(end)
    return blocks


def read_cells(stream: BinaryIO, length: int, q: int) -> Iterator[Levels]:
    """The rows of a text or `.npy` file, which is told by its content."""
    head = read_fully(stream, len(npy.MAGIC_PREFIX) + 2)
    if head.startswith(npy.MAGIC_PREFIX):
        pieces = _npy_pieces(stream, head[-2], length)
    else:
        head += read_fully(stream, PIECE_BYTES)
        if len(head) < PIECE_BYTES:
            pieces = iter([read_rows(_Named(head, stream), length)])
        else:
            more = iter(lambda: stream.read(PIECE_BYTES), b"")
            pieces = text_pieces(itertools.chain([head], more), length)
    done = 0
    for rows in pieces:
        if rows.size and (rows.min() < 0 or rows.max() >= q):
            row, column = np.argwhere((rows < 0) | (rows >= q))[0].tolist()
            raise InputError(
                f"block {done + row + 1}, cell {column + 1}: {rows[row, column]} is not a level "
                f"in 0..{q - 1}"
            )
        done += len(rows)
        yield rows.astype(np.uint8, copy=False)


class _Named(io.BytesIO):
    """Bytes that keep their file's name, for the reader's messages."""

    def __init__(self, data: bytes, source: BinaryIO) -> None:
        super().__init__(data)
        self.name = getattr(source, "name", "the input")


def _npy_pieces(stream: BinaryIO, version: int, length: int) -> Iterator[Array]:
    try:
        read = npy.read_array_header_1_0 if version == 1 else npy.read_array_header_2_0
        shape, by_columns, kind = read(stream)
    except Exception as error:  # numpy's parser lets several kinds through
        raise InputError(f"the .npy header is damaged: {error}") from None
    if kind.kind not in "iubf" or len(shape) != 2 or shape[1] != length or shape[0] < 0:
        raise InputError(
            f"the cells must be numbers of shape (blocks, {length}), not {kind}{shape}"
        )
    blocks, size = shape[0], length * kind.itemsize
    if by_columns and blocks * size > 64 * PIECE_BYTES:
        raise InputError("a large .npy file must be in C order; save numpy.ascontiguousarray of it")
    step = max(1, blocks if by_columns else PIECE_BYTES // size)
    for start in range(0, blocks, step):
        count = min(step, blocks - start)
        data = read_fully(stream, count * size)
        if len(data) < count * size:
            raise InputError(
                f"the .npy file ends in block {start + len(data) // size + 1} of {blocks}"
            )
        rows = np.frombuffer(data, kind).reshape(count, length, order="F" if by_columns else "C")
        yield integer_array("the cells", rows)

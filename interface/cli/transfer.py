"""What `encode` and `decode` share: their arguments, and input with a progress bar."""

from __future__ import annotations

import math
import os
import shutil
import sys
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import BinaryIO, cast

import click
import numpy as np

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import decimal_string
from asymcodes.algebra.support.validation import Array, integer
from asymcodes.cli import options
from asymcodes.cli.display import terminal_progress
from asymcodes.formats import npy
from asymcodes.formats.files import MAX_BYTES, File, extension_of, reading, writing
from asymcodes.formats.reader import read_rows
from asymcodes.formats.rows import NUMERALS, format_rows, spell_rows
from asymcodes.streams.cells import PIECE_BYTES, Named, read_cells
from asymcodes.streams.sectors import LAST_BLOCK

arguments = options.stack(
    click.argument("file"),
    click.argument("source", metavar="[INPUT]", default="-"),
    click.option("--bytes", "as_bytes", is_flag=True, help="The data is any file, not messages."),
    click.option("--raw", is_flag=True, help="The data is whole sectors, each in one block."),
    click.option(
        "--block", type=int, metavar="B", help="With --raw: the first sector's number. Default: 0."
    ),
    options.output_option(
        "Write here, not to standard output. A name in .npy selects that format."
    ),
)


def checked_target(file: str, source: str, output: str | None) -> File:
    """Where to write, once it is clear that the two inputs and the output do not clash."""
    if file == source == "-":
        raise InputError("the code and the input cannot both come from standard input")
    if extension_of(file) == ".npy" and extension_of(source) == ".json":
        raise InputError(f"the code file comes first: give {source} before {file}")
    return options.target_of(output, file, source)


def first_block(raw: bool, block: int | None, **others: bool) -> int:
    """For --raw, which goes with none of the other flags."""
    if block is not None and not raw:
        raise InputError("--block numbers the sectors of --raw; add that")
    given = [f"--{name}" for name, is_set in {**others, "raw": raw}.items() if is_set]
    if len(given) > 1:
        raise InputError(f"{given[0]} and {given[1]} ask for different outputs; give one")
    return integer("block", block or 0, 0, LAST_BLOCK)


@contextmanager
def held_back(target: File) -> Iterator[BinaryIO]:
    """Like `writing`; but a stream too gets nothing unless all goes well."""
    if isinstance(target, str):
        with writing(target) as stream:
            yield stream
        return
    with tempfile.SpooledTemporaryFile(PIECE_BYTES) as waiting:
        yield cast(BinaryIO, waiting)
        waiting.seek(0)
        with writing(target) as stream:
            shutil.copyfileobj(waiting, stream)


@contextmanager
def watched(source: str, label: str) -> Iterator[BinaryIO]:
    """Open the input; on a terminal, reading it moves a progress bar."""
    with reading(options.source_of(source)) as stream:
        if not sys.stderr.isatty() or not os.path.isfile(source):
            yield stream
            return
        with terminal_progress() as bar:
            yield bar.wrap_file(stream, os.path.getsize(source), description=label)


def write_messages(target: File, pieces: Iterable[Array]) -> None:
    """Rows of symbols, or numbers one to a line. There is at least one piece.

    Bad input further on leaves nothing written. A .npy file gets the type that holds them all.
    """
    if extension_of(target) != ".npy":
        with held_back(target) as stream:
            for piece in pieces:
                stream.write(_text(piece))
        return
    with tempfile.SpooledTemporaryFile(PIECE_BYTES) as waiting:
        kinds, shapes = [], []
        for piece in pieces:
            if piece.dtype == object:
                raise InputError("these messages are too large for .npy; write them as text")
            waiting.write(piece.tobytes())
            kinds.append(piece.dtype)
            shapes.append(piece.shape)
        waiting.seek(0)
        with writing(target) as stream:
            common = np.result_type(*set(kinds))
            stream.write(
                npy.header_bytes(common.str, sum(shape[0] for shape in shapes), *shapes[0][1:])
            )
            for kind, shape in zip(kinds, shapes, strict=True):
                data = waiting.read(math.prod(shape) * kind.itemsize)
                stream.write(np.frombuffer(data, kind).astype(common).tobytes())


def _text(messages: Array) -> bytes:
    if messages.dtype == np.uint8:
        return format_rows(messages)
    if messages.ndim == 2:
        return spell_rows(messages + 1, ["-1", *NUMERALS], b"", b" ", b"\n")
    return "".join(f"{decimal_string(m)}\n" for m in messages.tolist()).encode()


def message_pieces(source: str, code: Code) -> Iterator[Array]:
    """The messages in a file, a few at a time. A long file of plain rows is never held whole."""
    width = len(code.encoder.radices) if isinstance(code, LinearCode) else 1
    with watched(source, "encoding") as stream, tempfile.SpooledTemporaryFile(PIECE_BYTES) as copy:
        shutil.copyfileobj(stream, copy)
        is_long, held = copy.tell() > PIECE_BYTES, cast(BinaryIO, copy)
        if is_long and isinstance(code, LinearCode) and _is_plain(held, width, code.q):
            yield from read_cells(held, width, code.q)
            return
        copy.seek(0)
        rows = read_rows(Named(copy.read(MAX_BYTES + 1), stream), width)
    step = max(1, PIECE_BYTES // code.length)
    for start in range(0, max(len(rows), 1), step):
        yield (
            rows[start : start + step]
            if isinstance(code, LinearCode)
            else rows[start : start + step, 0]
        )


def _is_plain(stream: BinaryIO, width: int, q: int) -> bool:
    """Whether the streaming reader takes all of it; the usual one takes more forms."""
    stream.seek(0)
    try:
        count = sum(map(len, read_cells(stream, width, q)))
    except InputError:
        return False
    stream.seek(0)
    return count > 0

"""Opening what the user named: a path, or a binary stream."""

from __future__ import annotations

import gzip
import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO, TypeAlias, cast

from asymcodes.algebra.support.atomic import atomic_write
from asymcodes.algebra.support.errors import InputError, LimitError
from asymcodes.formats.pipes import FullReader, FullWriter

File: TypeAlias = str | os.PathLike[str] | BinaryIO
MAX_BYTES = 1 << 29
"""Of a file that is read whole."""
GZIP = b"\x1f\x8b"


def extension_of(file: File) -> str:
    """The extension of a path in lower case, with its dot; a stream has none."""
    return os.path.splitext(file)[1].lower() if isinstance(file, str | os.PathLike) else ""


def source_name(source: File) -> str:
    """What to call a source in a message."""
    if isinstance(source, str | os.PathLike):
        return os.fsdecode(source)
    name = getattr(source, "name", None)
    return name if isinstance(name, str) and name != "<stdin>" else "the input"


def _check_stream(name: str, stream: object, method: str) -> None:
    if hasattr(stream, "encoding") or not hasattr(stream, method):
        raise InputError(f"{name} must be a path or a binary stream, not {type(stream).__name__}")


@contextmanager
def reading(source: File) -> Iterator[BinaryIO]:
    """A stream whose `read` gives fewer bytes than asked only at the end."""
    if isinstance(source, str | os.PathLike):
        with open(source, "rb") as stream:
            yield cast(BinaryIO, FullReader(stream, source_name(source)))
    else:
        _check_stream("source", source, "read")
        yield cast(BinaryIO, FullReader(source, source_name(source)))


def read_bytes(source: File) -> bytes:
    if isinstance(source, str | os.PathLike):
        _check_size(os.path.getsize(source))
    with reading(source) as stream:
        data = stream.read(MAX_BYTES + 1)
    _check_size(len(data))
    if data.startswith(GZIP):
        with damage_named("gzip file"):
            data = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_BYTES + 1)
        _check_size(len(data))
    return data


@contextmanager
def damage_named(what: str) -> Iterator[None]:
    """Other libraries' readers raise all kinds of exception on a damaged file."""
    try:
        yield
    except (InputError, MemoryError):
        raise
    except Exception as error:
        raise InputError(f"this {what} is damaged or cut short ({error!s:.80})") from None


def _check_size(size: int) -> None:
    if size > MAX_BYTES:
        raise LimitError(f"the file is larger than the limit of {MAX_BYTES >> 20} MiB")


@contextmanager
def writing(target: File) -> Iterator[BinaryIO]:
    """A path is written whole or not at all. A stream takes every byte, and is flushed."""
    if isinstance(target, str | os.PathLike):
        with atomic_write(target) as stream:
            yield stream
        return
    _check_stream("target", target, "write")
    writer = FullWriter(target)
    try:
        yield cast(BinaryIO, writer)
    finally:
        writer.flush()

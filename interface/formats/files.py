"""Opening what the user named: a path, or a binary stream."""

import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO, TypeAlias

from asymcodes.algebra.support.atomic import atomic_write
from asymcodes.algebra.support.errors import InputError

File: TypeAlias = str | os.PathLike[str] | BinaryIO


def extension_of(file: File) -> str:
    """The extension of a path in lower case, with its dot; a stream has none."""
    return os.path.splitext(file)[1].lower() if isinstance(file, str | os.PathLike) else ""


def _check_stream(name: str, stream: object, method: str) -> None:
    if hasattr(stream, "encoding") or not hasattr(stream, method):
        raise InputError(f"{name} must be a path or a binary stream, not {type(stream).__name__}")


@contextmanager
def reading(source: File) -> Iterator[BinaryIO]:
    if isinstance(source, str | os.PathLike):
        with open(source, "rb") as stream:
            yield stream
    else:
        _check_stream("source", source, "read")
        yield source


@contextmanager
def writing(target: File) -> Iterator[BinaryIO]:
    """A path is written whole or not at all."""
    if isinstance(target, str | os.PathLike):
        with atomic_write(target) as stream:
            yield stream
        return
    _check_stream("target", target, "write")
    raw: Any = target
    if not isinstance(raw, io.RawIOBase):
        yield target
        return
    # An unbuffered stream may take only a part of each write.
    buffered = io.BufferedWriter(raw)
    try:
        yield buffered
    finally:
        buffered.detach()

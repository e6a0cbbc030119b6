"""Standard output and error, made safe for the length of a command."""

from __future__ import annotations

import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, BinaryIO, cast

from asymcodes.formats.pipes import FullWriter


def _patient(stream: Any) -> Any:
    """Python's own text streams lose what a non-blocking pipe does not take at once."""
    if not hasattr(stream, "buffer"):
        return stream
    stream.flush()
    # A file or a pipe would get the locale's code page, which on Windows lacks most signs.
    is_chosen = stream.isatty() or "PYTHONIOENCODING" in os.environ
    return io.TextIOWrapper(
        cast(BinaryIO, FullWriter(stream.buffer)),
        encoding=stream.encoding if is_chosen else "utf-8",
        errors="backslashreplace",
        write_through=True,
    )


@contextmanager
def patient_output() -> Iterator[None]:
    streams = sys.stdout, sys.stderr
    sys.stdout, sys.stderr = map(_patient, streams)
    try:
        yield
    finally:
        sys.stdout, sys.stderr = streams

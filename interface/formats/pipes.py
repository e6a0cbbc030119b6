"""Reading and writing in full, on streams that give or take only a part, or nothing yet."""

from __future__ import annotations

import errno
import io
import selectors
import time
from typing import Any

from asymcodes.algebra.support.errors import InputError

_PIECE = 1 << 24


def is_closed_pipe(error: OSError) -> bool:
    """Whether the reader of our output has gone. Windows says EINVAL, and names no file."""
    on_windows = error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or on_windows


def _wait(stream: Any, event: int) -> None:
    """Until the stream may be ready. It stays non-blocking, as other processes share that mode."""
    try:
        with selectors.DefaultSelector() as selector:
            selector.register(stream, event)
            selector.select(1.0)
    except (OSError, ValueError):
        # No file descriptor, or a pipe on Windows.
        time.sleep(0.005)


class FullReader(io.BufferedIOBase):
    """`read(count)` gives fewer bytes only at the true end. Closing leaves the stream open."""

    def __init__(self, stream: Any, name: str) -> None:
        self._stream, self._has_ended = stream, False
        self.name = name

    def readable(self) -> bool:
        return True

    def read(self, count: int | None = -1) -> bytes:
        left = float("inf") if count is None or count < 0 else count
        parts = []
        while left > 0 and not self._has_ended:
            part = self._read_some(int(min(left, _PIECE)))
            parts.append(part)
            left -= len(part)
            self._has_ended = not part
        return b"".join(parts)

    def _read_some(self, count: int) -> bytes:
        while True:
            try:
                part = self._stream.read(count)
            except BlockingIOError:
                part = None
            except OSError as error:
                if error.errno and error.filename is None:
                    error.filename = self.name
                raise
            if isinstance(part, str):
                raise InputError("the stream gives text; open it in binary mode")
            if part is not None:
                return bytes(part)
            _wait(self._stream, selectors.EVENT_READ)


class FullWriter(io.BufferedIOBase):
    """`write` returns only when the stream has taken all. Closing leaves the stream open."""

    def __init__(self, stream: Any) -> None:
        self._stream = stream

    def writable(self) -> bool:
        return True

    def isatty(self) -> bool:
        return bool(self._stream.isatty())

    def fileno(self) -> int:
        return int(self._stream.fileno())

    def write(self, data: Any) -> int:
        whole = rest = bytes(data)
        done = 0
        while rest:
            taken = self._write_some(rest)
            if not taken:
                _wait(self._stream, selectors.EVENT_WRITE)
            done += taken
            # Small pieces, as copying all the rest each time would take quadratic time.
            rest = whole[done : done + max(2 * taken, 1 << 16)]
        return done

    def _write_some(self, data: bytes) -> int:
        try:
            taken = self._stream.write(data)
        except BlockingIOError as error:
            return getattr(error, "characters_written", 0)
        if taken is None:
            # From a raw stream this means "not yet"; other objects just do not count.
            return 0 if isinstance(self._stream, io.RawIOBase) else len(data)
        return int(taken)

    def flush(self) -> None:
        # Its owner may close the stream first, and closing has flushed it.
        if getattr(self._stream, "closed", False):
            return
        while hasattr(self._stream, "flush"):
            try:
                self._stream.flush()
            except BlockingIOError:
                _wait(self._stream, selectors.EVENT_WRITE)
            else:
                return

    def close(self) -> None:
        """Nothing is held here, and the stream is its owner's to close."""

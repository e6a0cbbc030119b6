"""Batches of levels as lines of text, without a Python loop over the entries."""

from collections.abc import Sequence

import numpy as np

from asymcodes.algebra.support.validation import MAX_Q, Levels

NUMERALS = tuple(str(level) for level in range(MAX_Q))


def format_rows(levels: Levels, separator: bytes = b" ") -> bytes:
    """One line for each row of a uint8 array.

    >>> format_rows(np.array([[0, 12], [255, 3]], np.uint8))
    b'0 12\\n255 3\\n'
    """
    return spell_rows(levels, NUMERALS, b"", separator, b"\n")


def spell_rows(
    levels: Levels, names: Sequence[str], start: bytes, separator: bytes, end: bytes
) -> bytes:
    """Each row as `start`, the names of its levels with `separator` between them, and `end`."""
    count, width = levels.shape
    if levels.size == 0:
        return (start + end) * len(levels)
    # numpy pads the shorter names with NUL, which is removed at the end.
    cells = np.array([name.encode() + separator for name in names[: int(levels.max()) + 1]])
    last = np.array([name.encode() for name in names[: len(cells)]])
    parts = [
        np.tile(np.frombuffer(start, np.uint8), (count, 1)),
        cells.take(levels[:, :-1]).view(np.uint8).reshape(count, (width - 1) * cells.itemsize),
        last.take(levels[:, -1]).view(np.uint8).reshape(count, last.itemsize),
        np.tile(np.frombuffer(end, np.uint8), (count, 1)),
    ]
    return np.hstack(parts).tobytes().replace(b"\0", b"")

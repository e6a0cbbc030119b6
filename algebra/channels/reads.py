"""Soft readings: more read thresholds than there are levels."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from asymcodes.algebra.support.errors import InputError, quoted
from asymcodes.algebra.support.validation import Array, Levels

MOST_SOFT_READINGS = 256


class Reads(NamedTuple):
    """Soft reading i has the hard decision `decisions[i]`, and begins at `thresholds[i - 1]`.

    A block with no entry above q - 1 is taken to hold levels, and any other soft readings.
    """

    decisions: tuple[int, ...]
    thresholds: tuple[float, ...] | None

    def keeps_levels(self, q: int) -> bool:
        """Whether the first q readings are decided as themselves, as in an erasure channel."""
        return self.decisions[:q] == tuple(range(q))

    def hard_thresholds(self) -> list[float]:
        """Those at which the decision changes."""
        pairs = zip(self.thresholds or (), itertools.pairwise(self.decisions), strict=False)
        return [threshold for threshold, (below, above) in pairs if below != above]

    def decided(self, rows: Levels) -> Levels:
        """The hard decision of each soft reading."""
        table = bytes(self.decisions).ljust(256, b"\0")
        # Several times as fast as numpy's indexing.
        levels = bytearray(np.ascontiguousarray(rows).data).translate(table)
        return np.frombuffer(levels, np.uint8).reshape(rows.shape)

    def readings_of(self, received: Array) -> Array:
        """Floats are analog values, if there are thresholds; anything else is left as it is."""
        is_float = type(received) is np.ndarray and received.dtype.kind == "f"
        return quantised(received, self.thresholds) if is_float and self.thresholds else received

    def levels_of(self, rows: Levels, q: int) -> tuple[Levels, Array]:
        """The hard decisions, and which rows held soft readings."""
        levels, is_soft = self.decided(rows), rows.max(axis=1) >= q
        levels[~is_soft] = rows[~is_soft]
        return levels, is_soft


def quantised(values: ArrayLike, thresholds: Sequence[float]) -> Array:
    """For each analog value, how many of the thresholds it reaches."""
    try:
        analog = np.asarray(values, float)
    except (TypeError, ValueError):
        raise InputError(f"readings must be real numbers, not {quoted(values, 60)}") from None
    if np.isnan(analog).any():
        raise InputError("a reading is not a number")
    return np.searchsorted(thresholds, analog, "right").astype(np.min_scalar_type(len(thresholds)))

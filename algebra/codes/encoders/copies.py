"""The encoders of repeated codes: the outer code's, with each symbol then written again."""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.codes.encoder import Encoder, LinearEncoder
from asymcodes.algebra.support.validation import Array, Levels, check_entries


class Copies(Encoder):
    name = "outer"

    def __init__(self, outer: Encoder, times: int) -> None:
        self._outer, self._times = outer, times

    @property
    def is_within_reach(self) -> bool:
        return self._outer.is_within_reach

    @property
    def is_systematic(self) -> bool:
        return self._outer.is_systematic

    def remark(self) -> None:
        self._outer.remark()

    def unrank(self, indices: Array) -> Levels:
        return np.repeat(self._outer.unrank(indices), self._times, axis=1)

    def rank(self, codewords: Levels) -> Array:
        return self._outer.rank(codewords[:, :: self._times])


class LinearCopies(Copies, LinearEncoder):
    _outer: LinearEncoder

    @property
    def radices(self) -> Array:
        return self._outer.radices

    @property
    def information_set(self) -> Array | None:
        positions = self._outer.information_set
        return None if positions is None else positions * self._times

    def generator_rows(self, start: int = 0, stop: int | None = None) -> Levels:
        rows = self._outer.generator_rows(start, stop)
        check_entries("the matrix", len(rows), rows.shape[1] * self._times)
        return np.repeat(rows, self._times, axis=1)

    def encode(self, messages: Levels) -> Levels:
        return np.repeat(self._outer.encode(messages), self._times, axis=1)

    def messages(self, codewords: Levels) -> Levels:
        return self._outer.messages(codewords[:, :: self._times])

"""Codes that write each symbol of an outer code several times in a row."""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.rings.alphabet import tables
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import (
    MAX_LENGTH,
    Array,
    Levels,
    check_entries,
    frozen,
    integer,
)


class RepeatedCode(Code):
    """`outer` with each symbol written `times` times; messages are those of `outer`."""

    def __init__(
        self,
        outer: Code,
        times: int,
        *,
        channel: Channel | None = None,
        construction: str = "a repetition",
    ) -> None:
        self.outer = outer
        self._times = integer("times", times, 1, MAX_LENGTH // outer.length)
        Code.__init__(self, outer.alphabet, outer.length * self._times, channel, construction)

    @property
    def _repetition(self) -> tuple[Code, int]:
        return self.outer, self._times

    @property
    def _can_encode(self) -> bool:
        return self.outer._can_encode

    def _count(self) -> int:
        return self.outer.size

    def _contains(self, words: Levels) -> Array:
        first = words[:, :: self._times]
        constant = (np.repeat(first, self._times, axis=1) == words).all(axis=1)
        return np.asarray(constant & self.outer._contains(first))

    def _unrank(self, indices: Array) -> Levels:
        return np.repeat(self.outer._unrank(indices), self._times, axis=1)

    def _rank(self, codewords: Levels) -> Array:
        return self.outer._rank(codewords[:, :: self._times])


class RepeatedLinearCode(RepeatedCode, LinearCode):
    """The repetition of a linear code. Its many check rows are made only when asked for."""

    outer: LinearCode

    @cached_property
    def _checks(self) -> Levels:
        outer, times = self.outer._checks, self._times
        copies = np.flatnonzero(np.arange(self.length) % times)
        check_entries("the parity-check matrix", len(outer) + len(copies), self.length)
        checks = np.zeros((len(outer) + len(copies), self.length), np.uint8)
        checks[: len(outer), ::times] = outer
        rows = np.arange(len(outer), len(checks))
        checks[rows, copies] = 1
        checks[rows, copies - copies % times] = tables(self.alphabet).negative[1]
        return frozen(checks)

    @property
    def _radices(self) -> Array:
        return self.outer._radices

    @property
    def information_set(self) -> tuple[int, ...] | None:
        outer = self.outer.information_set
        return None if outer is None else tuple(i * self._times for i in outer)

    def _generator_rows(self, start: int = 0, stop: int | None = None) -> Levels:
        check_entries("the matrix", len(self._radices[start:stop]), self.length)
        return np.repeat(self.outer._generator_rows(start, stop), self._times, axis=1)

    def _encode(self, messages: Levels) -> Levels:
        return np.repeat(self.outer._encode(messages), self._times, axis=1)

    def _messages(self, codewords: Levels) -> Levels:
        return self.outer._messages(codewords[:, :: self._times])


def repeated(outer: Code, times: int) -> RepeatedCode:
    """The repetition of `outer`, linear if that is."""
    return (RepeatedLinearCode if isinstance(outer, LinearCode) else RepeatedCode)(outer, times)

"""Translates of a code: one fixed word is added to all of its words."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from asymcodes.algebra.channels import Cell, Channel
from asymcodes.algebra.codes.base import Code, Stored, Views
from asymcodes.algebra.codes.mapped import MappedCode
from asymcodes.algebra.codes.views import Checksum, Checksummed, Image, ParityChecks, Projection
from asymcodes.algebra.rings.alphabet import Alphabet, tables
from asymcodes.algebra.rings.inputs import words_over
from asymcodes.algebra.rings.linalg import add
from asymcodes.algebra.support.errors import InputError, LimitError
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import Array, Levels, frozen
from asymcodes.algebra.support.work import Work


class Offset(NamedTuple):
    """`word` is added to each outer word, in `alphabet`."""

    word: Levels
    alphabet: Alphabet

    def to_outer(self, words: Levels) -> Levels:
        return add(self.alphabet, words, tables(self.alphabet).negative[self.word])

    def from_outer(self, words: Levels) -> Levels:
        return add(self.alphabet, words, self.word)


class Translation(NamedTuple):
    """An `Image` of `outer`, under an `Offset`."""

    outer: Code
    word: Levels
    alphabet: Alphabet

    @property
    def relation(self) -> str:
        return "it is a translate"

    @property
    def plan(self) -> Offset:
        return Offset(self.word, self.alphabet)

    def to_outer(self, words: Levels) -> Levels:
        return self.plan.to_outer(words)

    def from_outer(self, words: Levels) -> Levels:
        return self.plan.from_outer(words)

    def outer_erasures(self, erased: Array) -> Array:
        return erased

    def outer_channel(self, channel: Channel) -> Channel:
        """Each change costs the least that any translate of it does."""
        cell = channel.shared_cell
        if cell is None:
            raise LimitError("it needs the same channel in every coordinate")
        shifts = tables(self.alphabet).add[np.unique(self.word)]
        cost = np.min([cell.cost[np.ix_(shift, shift)] for shift in shifts], axis=0)
        return Channel((cell if np.array_equal(cost, cell.cost) else Cell(cost),), channel.errors)


class _ShiftedChecks:
    """The `Checksummed` view of a coset: the linear code's, with another target."""

    def __init__(self, checks: ParityChecks, word: Levels) -> None:
        self.digits, self.period, self.rank = checks.digits, checks.period, checks.rank
        self._checks, self._word = checks, word

    @cached_property
    def checksum(self) -> Checksum:
        linear = self._checks.checksum
        return replace(linear, target=linear.syndromes(self._word[None])[0])

    def projection(self, positions: Sequence[int], work: Work) -> Projection:
        inner = self._checks.projection(positions, work)
        return _ShiftedProjection(inner, self._checks.alphabet, self._word, list(positions))


class _ShiftedProjection(NamedTuple):
    inner: Projection
    alphabet: Alphabet
    word: Levels
    positions: list[int]

    def _back(self, values: Levels) -> Levels:
        return add(self.alphabet, values, tables(self.alphabet).negative[self.word[self.positions]])

    def extends(self, values: Levels) -> Array:
        return self.inner.extends(self._back(values))

    def extend(self, values: Levels) -> Levels:
        return add(self.alphabet, self.inner.extend(self._back(values)), self.word)


class TranslatedCode(MappedCode, kind="translate"):
    _map: Translation

    def __init__(self, outer: Code, word: object) -> None:
        levels = words_over(outer.alphabet, "word", word, outer.length)
        if levels.ndim != 1:
            raise InputError(f"word must be one word, not shape {levels.shape}")
        translation = Translation(outer, frozen(levels.copy()), outer.alphabet)
        super().__init__(translation, outer.alphabet, outer.length, "a translate")

    def definition(self) -> dict[str, Any]:
        return {"word": self._map.word, "outer": self.outer}

    @classmethod
    def from_definition(cls, stored: Stored) -> Code:
        return cls(stored.code("outer"), stored.record.array("word", 1))

    def _views(self) -> Views:
        return {Image: lambda: self._map, Checksummed: self._shifted_checks}

    def _shifted_checks(self) -> _ShiftedChecks | None:
        checks = self.outer.view(ParityChecks)
        return None if checks is None else _ShiftedChecks(checks, self._map.word)

"""The view of a code that is another one in disguise."""

from __future__ import annotations

from typing import Protocol

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.support.validation import Array, Levels


class Bijection(Protocol):
    """Between the words of a code and those of its outer code."""

    def to_outer(self, words: Levels) -> Levels: ...

    def from_outer(self, words: Levels) -> Levels: ...


class WordMap(Bijection, Protocol):
    """The codewords are the x with `to_outer(x)` in `outer` and `from_outer` of that x again."""

    @property
    def outer(self) -> Code: ...


def plan_of(words: WordMap) -> Bijection | None:
    """The map as plain data, if it has that form."""
    plan = getattr(words, "plan", None)
    return plan if hasattr(plan, "to_outer") else None


class LinearMap(WordMap, Protocol):
    def moved(self, positions: Array) -> Array:
        """Where these outer coordinates stand unchanged."""


class Image(WordMap, Protocol):
    """A map under which each error is one of `outer_channel`, so the outer code's proof serves."""

    @property
    def relation(self) -> str:
        """For a proof: how the two codes are related."""

    def outer_erasures(self, erased: Array) -> Array:
        """Which cells of `to_outer` depend on these erased cells."""

    def outer_channel(self, channel: Channel) -> Channel: ...

"""The map from messages to codewords. Stored data depends on each one: see docs/encoding.md."""

from __future__ import annotations

from abc import ABC, abstractmethod
from typing import Any

from asymcodes.algebra.rings.words import word_values, words_of
from asymcodes.algebra.support.validation import Array, Levels


class Encoder(ABC):
    """Numbers the words of a code from 0. A code file records its `name` and `parameters`."""

    name: str

    @property
    def is_within_reach(self) -> bool:
        """False if numbering the codewords is past a limit."""
        return True

    @property
    def is_systematic(self) -> bool:
        """Whether the message stands unchanged in the digits of its cells."""
        return False

    def parameters(self) -> dict[str, Any]:
        return {}

    def remark(self) -> None:  # noqa: B027
        """Warn of anything that a user who looks at messages should know."""

    @abstractmethod
    def unrank(self, indices: Array) -> Levels:
        """The codeword with each number."""

    @abstractmethod
    def rank(self, codewords: Levels) -> Array:
        """The inverse of `unrank`."""


class SymbolEncoder(Encoder):
    """Its message is a row of symbols, whose number has the first symbol most significant."""

    @property
    @abstractmethod
    def radices(self) -> Array:
        """How many values each symbol takes."""

    @abstractmethod
    def encode(self, messages: Levels) -> Levels:
        """The codeword of each row of uint8, whose values are checked here."""

    @abstractmethod
    def messages(self, codewords: Levels) -> Levels:
        """The inverse of `encode`. Any other word gives some row of symbols."""

    def unrank(self, indices: Array) -> Levels:
        return self.encode(words_of(indices, self.radices))

    def rank(self, codewords: Levels) -> Array:
        return word_values(self.messages(codewords), self.radices)


class LinearEncoder(SymbolEncoder):
    """The codeword of m is m·G."""

    @property
    @abstractmethod
    def information_set(self) -> Array | None:
        """For each message symbol, a coordinate that holds it; None if one has none."""

    @property
    def is_systematic(self) -> bool:
        return self.information_set is not None

    @abstractmethod
    def generator_rows(self, start: int = 0, stop: int | None = None) -> Levels:
        """Some rows of G, so that a large one can be streamed."""

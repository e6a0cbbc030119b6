"""Codes with one word for each word of an outer code."""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.encoder import Encoder
from asymcodes.algebra.codes.encoders.outer import ThroughOuter
from asymcodes.algebra.codes.views.image import WordMap
from asymcodes.algebra.rings.alphabet import Alphabet
from asymcodes.algebra.support.validation import Array, Levels


class MappedCode(Code):
    """Its messages are those of `outer`."""

    def __init__(self, words: WordMap, alphabet: Alphabet, length: int, construction: str) -> None:
        self.outer, self._map = words.outer, words
        Code.__init__(self, alphabet, length, None, construction)

    @property
    def rough_bits(self) -> float:
        return self.outer.rough_bits

    def _count(self) -> int:
        return self.outer.size

    def _contains(self, words: Levels) -> Array:
        outer = self._map.to_outer(words)
        return np.asarray(
            self.outer.contains(outer) & (self._map.from_outer(outer) == words).all(axis=1)
        )

    def _original_encoder(self) -> Encoder:
        return ThroughOuter(self._map)

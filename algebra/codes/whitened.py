"""A pseudo-random coset of a code, so that any data uses all levels alike."""

from __future__ import annotations

from typing import Any

import numpy as np

from asymcodes.algebra.codes.base import Code, Stored, Views
from asymcodes.algebra.codes.encoder import Encoder, SymbolEncoder
from asymcodes.algebra.codes.encoders.outer import SymbolsThroughOuter, ThroughOuter
from asymcodes.algebra.codes.mapped import MappedCode
from asymcodes.algebra.codes.translated import Translation
from asymcodes.algebra.codes.views import Image, Whitening
from asymcodes.algebra.rings.alphabet import GF, Zmod
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import is_power_of_two
from asymcodes.algebra.support.validation import Levels, frozen, level_array
from asymcodes.algebra.support.whitening import balanced_word

ADDITIONS = "modular", "xor"


class WhitenedCode(MappedCode, kind="whitened"):
    """`addition` must be one under which the channel looks the same from every level."""

    _map: Translation

    def __init__(self, outer: Code, addition: str, word: Levels | None = None) -> None:
        q, length = outer.q, outer.length
        if addition == "xor" and not is_power_of_two(q):
            raise InputError(f"XOR needs a power of two for q, not {q}")
        word = balanced_word(q, length) if word is None else level_array("word", word, q, length)
        self._addition = addition
        translation = Translation(
            outer, frozen(word.copy()), GF(q) if addition == "xor" else Zmod(q)
        )
        super().__init__(translation, Zmod(q), length, f"{outer.construction}, whitened")

    def definition(self) -> dict[str, Any]:
        return {"addition": self._addition, "word": self._map.word, "outer": self.outer}

    @classmethod
    def from_definition(cls, stored: Stored) -> Code:
        record = stored.record
        return cls(
            stored.code("outer"), record.choice("addition", ADDITIONS), record.array("word", 1)
        )

    def _views(self) -> Views:
        return {Image: lambda: self._map, Whitening: lambda: Whitening(np.arange(self.q))}

    def _original_encoder(self) -> Encoder:
        has_symbols = isinstance(self.outer.encoder, SymbolEncoder)
        return SymbolsThroughOuter(self._map) if has_symbols else ThroughOuter(self._map)

"""The systematic subcode of a group code, which encodes in linear time."""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.codes.base import Code, Stored, Views
from asymcodes.algebra.codes.encoder import Encoder, SymbolEncoder
from asymcodes.algebra.codes.views import Checksum, GroupSum, Image
from asymcodes.algebra.rings.words import product
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import ceil_divide, ceil_log
from asymcodes.algebra.support.validation import Array, Levels, level_array


class DigitPlan(NamedTuple):
    """Symbol i, times `units[i]`, stands in `cells[i]`, and all other cells are 0.

    Each of the `digits` is (cell, factor, place): that cell adds this base-q digit of what the
    word's sum under `checksum` lacks in this factor.
    """

    cells: Array
    units: Levels
    digits: tuple[tuple[int, int, int], ...]
    checksum: Checksum


class CheckDigits(SymbolEncoder):
    """For each factor Z_m, the cells with the elements 1, q, q², ... spell its missing sum.

    The last of them needs only its lowest u levels, so it also takes u times a symbol below q // u.
    All other cells hold symbols as they are. This is Abdel-Ghaffar and Ferreira's encoder, for any
    q and group. It is also the code's `Image` in the whole group code.
    """

    name = "check-digits"
    relation = "it is a subcode"

    def __init__(self, outer: Code) -> None:
        view = outer.view(GroupSum)
        if view is None:
            raise InputError("check digits need a group code")
        self.outer, self._checksum, q = outer, view.checksum, outer.q
        keys = self._checksum.keys(view.elements)
        self._digits, units = [], np.ones(outer.length, np.int64)
        for factor, m in enumerate(view.group):
            for place in (q**i for i in range(ceil_log(q, m))):
                cells = np.flatnonzero(keys == place * self._checksum.weights[factor])
                if not cells.size:
                    raise InputError(
                        f"a systematic encoder needs the element {place} of the factor Z{m}; "
                        "take a group of order n + 1"
                    )
                self._digits.append((int(cells[0]), factor, place))
                units[cells[0]] = min(ceil_divide(m, place), q)
        self._cells = np.flatnonzero(q // units > 1)
        self._units = units[self._cells].astype(np.uint8)
        self._radices = q // units[self._cells]

    @property
    def is_systematic(self) -> bool:
        return True

    @property
    def radices(self) -> Array:
        return self._radices

    @property
    def plan(self) -> DigitPlan:
        return DigitPlan(self._cells, self._units, tuple(self._digits), self._checksum)

    def encode(self, messages: Levels) -> Levels:
        words = np.zeros((len(messages), self.outer.length), np.uint8)
        words[:, self._cells] = level_array("messages", messages, self._radices) * self._units
        missing = -self._checksum.fast_syndromes(words) % self._checksum.moduli
        for cell, factor, place in self._digits:
            words[:, cell] += (missing[:, factor] // place % self.outer.q).astype(np.uint8)
        return words

    def messages(self, codewords: Levels) -> Levels:
        symbols = codewords.take(self._cells, axis=1)
        shared = np.flatnonzero(self._units > 1)
        symbols[:, shared] = np.minimum(
            symbols[:, shared] // self._units[shared], self._radices[shared] - 1
        )
        return symbols

    def to_outer(self, words: Levels) -> Levels:
        return words

    def from_outer(self, words: Levels) -> Levels:
        return self.encode(self.messages(words))

    def outer_erasures(self, erased: Array) -> Array:
        return erased

    def outer_channel(self, channel: Channel) -> Channel:
        return channel


class CheckDigitCode(Code, kind="check-digits"):
    def __init__(self, outer: Code) -> None:
        self.outer, self._digits = outer, CheckDigits(outer)
        super().__init__(
            outer.alphabet,
            outer.length,
            outer.channel,
            f"systematic subcode of the {outer.construction}",
        )

    def definition(self) -> dict[str, Any]:
        return {"outer": self.outer}

    @classmethod
    def from_definition(cls, stored: Stored) -> Code:
        return cls(stored.code("outer"))

    def _count(self) -> int:
        return product(self._digits.radices)

    def _contains(self, words: Levels) -> Array:
        return np.asarray((self._digits.from_outer(words) == words).all(axis=1))

    def _views(self) -> Views:
        return {Image: lambda: self._digits}

    def _original_encoder(self) -> Encoder:
        return self._digits

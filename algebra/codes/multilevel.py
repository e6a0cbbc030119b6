"""Multilevel codes, after Imai and Hirakawa, and Blokh and Zyablov: a BCH code on each plane."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from asymcodes.algebra import kernels
from asymcodes.algebra.channels import symmetric_channel
from asymcodes.algebra.codes.base import Code, Stored, Views
from asymcodes.algebra.codes.encoder import Encoder, SymbolEncoder
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.codes.power_sum import PowerSumCode
from asymcodes.algebra.codes.views import Stages, Whitening
from asymcodes.algebra.codes.views.stages import Digit, Plane, distinct_levels
from asymcodes.algebra.rings.alphabet import GF, Zmod
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import is_prime
from asymcodes.algebra.support.record import JsonObject
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import MAX_LENGTH, Array, Levels, frozen, level_array


class MultilevelCode(Code, kind="multilevel"):
    encoder: _Planes

    def __init__(
        self,
        planes: Sequence[Plane],
        levels: Levels,
        decisions: Sequence[Levels],
        length: int,
        word: Levels | None = None,
    ) -> None:
        """See `Stages`. Without a `word` the code is not whitened."""
        self._is_whitened = word is not None
        offsets = np.zeros(length, np.uint8) if word is None else word
        self._codes = [_plane_code(plane) for plane in planes]
        self._stages = Stages(planes, self._codes, levels, offsets, decisions)
        super().__init__(Zmod(self._stages.q), length, None, "a multilevel code")

    def definition(self) -> dict[str, Any]:
        stages = self._stages
        pairs = zip(stages.planes, stages.decisions, strict=True)
        return {
            "planes": [plane._asdict() | {"guesses": decisions} for plane, decisions in pairs],
            "levels": stages.levels,
            "word": stages.word if self._is_whitened else None,
        }

    @classmethod
    def from_definition(cls, stored: Stored) -> Code:
        record, q, length = stored.record, stored.alphabet.q, stored.length
        planes, decisions, labels = [], [], 1
        for each in record.records("planes"):
            plane = _stored_plane(each, q // labels, length)
            table = level_array(each.name("guesses"), each.array("guesses", 2), plane.radix, q)
            if len(table) != labels:
                raise InputError(f"{each.name('guesses')} must have {labels} rows")
            planes.append(plane)
            decisions.append(table)
            labels *= plane.radix
        if not planes:
            raise InputError(f"{record.name('planes')} is empty")
        levels = distinct_levels(record.name("levels"), record.array("levels", 1), q, labels)
        if record.is_null("word"):
            return cls(planes, levels, decisions, length)
        word = level_array(record.name("word"), record.array("word", 1), labels, length)
        return cls(planes, levels, decisions, length, word)

    def _count(self) -> int:
        return math.prod(plane.radix**plane.dimension for plane in self._stages.planes)

    def _contains(self, words: Levels) -> Array:
        return np.asarray((self.encoder.encode(self.encoder.messages(words)) == words).all(axis=1))

    def _views(self) -> Views:
        stages = self._stages
        return {
            Stages: lambda: stages,
            Whitening: lambda: Whitening(stages.levels) if self._is_whitened else None,
        }

    def _original_encoder(self) -> Encoder:
        return _Planes(self._stages, self._codes)


def _plane_code(plane: Plane) -> LinearCode | None:
    """None where the plane has only the word 0."""
    radix, errors, length = plane
    if plane.dimension == 0:
        return None
    channel = symmetric_channel(radix, errors)
    if errors == 0:
        return LinearCode(np.zeros((0, length), np.uint8), Zmod(radix), channel=channel)
    return PowerSumCode(GF(radix), length, 2 * errors, channel=channel)


def _stored_plane(record: JsonObject, most_radix: int, length: int) -> Plane:
    radix = record.integer("radix", 2, most_radix)
    if not is_prime(radix):
        raise InputError(f"{record.name('radix')} must be a prime, not {radix}")
    return Plane(
        radix, record.integer("errors", 0, MAX_LENGTH), record.integer("length", 1, length)
    )


class MultilevelPlan(NamedTuple):
    """Each digit's plane takes the next of the `dimensions` symbols, and a label has its level.

    `codes` has the plan of each plane's encoder, or None for a plane without check symbols.
    """

    levels: Levels
    digits: tuple[Digit, ...]
    dimensions: tuple[int, ...]
    codes: tuple[object | None, ...]


class _Planes(SymbolEncoder):
    """The first plane's message, then the second's, and so on."""

    name = "planes"

    def __init__(self, stages: Stages, codes: list[LinearCode | None]) -> None:
        self._stages = stages
        self._dimensions = tuple(plane.dimension for plane in stages.planes)
        self._encoders = [c.encoder if c is not None and c.channel.errors else None for c in codes]

    @property
    def plan(self) -> MultilevelPlan:
        codes = tuple(None if encoder is None else encoder.plan for encoder in self._encoders)
        return MultilevelPlan(self._stages.levels, self._stages.digits, self._dimensions, codes)

    @property
    def is_systematic(self) -> bool:
        return True

    @cached_property
    def radices(self) -> Array:
        return np.repeat([plane.radix for plane in self._stages.planes], self._dimensions)

    def encode(self, messages: Levels) -> Levels:
        stages = self._stages
        messages = level_array("messages", messages, self.radices)
        words = np.empty((len(messages), len(stages.word)), np.uint8)

        def work(rows: slice) -> None:
            labels = np.zeros(words[rows].shape, np.uint8)
            parts = np.hsplit(messages[rows], np.cumsum(self._dimensions)[:-1])
            for digit, encoder, part in zip(stages.digits, self._encoders, parts, strict=True):
                digit.enter(part if encoder is None else encoder.encode(part), labels)
            stages.levels.take(labels, out=words[rows], mode="clip")

        kernels.runtime.in_pieces(work, *words.shape)
        return words

    def messages(self, codewords: Levels) -> Levels:
        stages, nothing = self._stages, np.zeros(codewords.shape, np.uint8)
        parts = [nothing[:, :0]]
        for digit, encoder, k in zip(stages.digits, self._encoders, self._dimensions, strict=True):
            if k:
                own = (stages.labels.astype(int) // digit.place % digit.radix).astype(np.uint8)
                words = digit.decide(frozen(own[None]), nothing, codewords)
                parts.append(words if encoder is None else encoder.messages(words))
        return np.hstack(parts)

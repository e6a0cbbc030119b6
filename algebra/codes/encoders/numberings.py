"""Numbering the words of an outer code when each symbol stands for several inner words."""

from __future__ import annotations

from typing import Protocol, TypeAlias

import numpy as np

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.encoders.trellis import Trellis
from asymcodes.algebra.codes.views import Checksummed
from asymcodes.algebra.codes.views.checksum import Checksum
from asymcodes.algebra.rings.words import index_array, product, word_values, words_of
from asymcodes.algebra.support.validation import Array, Levels

WeightRuns: TypeAlias = list[tuple[Array, slice]]
"""For each run of coordinates, the number of inner words of each symbol."""


class Numbering(Protocol):
    """A bijection between 0..total-1 and pairs (outer word, a place for each of its symbols)."""

    @property
    def can_rank(self) -> bool: ...

    def total(self) -> int: ...

    def unrank(self, indices: Array) -> tuple[Levels, Array]: ...

    def rank(self, words: Levels, places: Array, /) -> Array: ...


def by_checksum(outer: Code, weights: Array, runs: WeightRuns) -> Numbering:
    """Lexicographic in (symbol, place), for an outer code that is too large to list."""
    view = outer.view(Checksummed)
    assert view is not None
    checksum = view.checksum
    if outer.q == 3 and checksum.period == 3 and 1 < checksum.order <= 3**14:
        return _TernaryTrellis(checksum, weights, runs)
    return Trellis(checksum, weights)


class Uniform:
    """All inner codes of a block have one size: the outer message, then the places as digits."""

    can_rank = True

    def __init__(self, outer: Code, radices: Array) -> None:
        self.outer = outer
        self.radices = radices
        self.scale = product(radices)

    def total(self) -> int:
        return self.outer.size * self.scale

    def unrank(self, indices: Array) -> tuple[Levels, Array]:
        high = index_array(indices // self.scale, self.outer.size)
        return self.outer.encoder.unrank(high), words_of(indices % self.scale, self.radices)

    def rank(self, words: Levels, places: Array) -> Array:
        high = index_array(self.outer.encoder.rank(words), self.total())
        low = index_array(word_values(places, self.radices), self.total())
        return np.asarray(high * self.scale + low)


class Listed:
    """Each outer word, in message order, takes as many numbers as its image has words."""

    can_rank = True

    def __init__(self, outer: Code, weights: Array) -> None:
        self.outer, self.words = outer, outer.word_array()
        self.weights = index_array(weights, 2 * product(weights.sum(axis=1)))
        images = np.ones(len(self.words), self.weights.dtype)
        for position, column in enumerate(self.words.T):
            images *= self.weights[position, column]
        self.ends = np.cumsum(images)
        self.starts = self.ends - images

    def total(self) -> int:
        return int(self.ends[-1]) if len(self.ends) else 0

    def unrank(self, indices: Array) -> tuple[Levels, Array]:
        rows = np.searchsorted(self.ends, indices.astype(self.ends.dtype), side="right")
        words, left = self.words[rows], indices - self.starts[rows]
        places = np.empty(words.shape, np.int32)
        for position in reversed(range(words.shape[1])):
            radix = self.weights[position, words[:, position]]
            places[:, position], left = left % radix, left // radix
        return words, places

    def rank(self, words: Levels, places: Array) -> Array:
        offsets = np.zeros(len(words), self.weights.dtype)
        for position in range(words.shape[1]):
            offsets = offsets * self.weights[position, words[:, position]] + places[:, position]
        return np.asarray(self.starts[self.outer.encoder.rank(words).astype(np.intp)] + offsets)


class _TernaryTrellis(Trellis):
    """A linear ternary outer code, counted through its small dual: MacWilliams with weights."""

    def __init__(self, checksum: Checksum, weights: Array, runs: WeightRuns) -> None:
        super().__init__(checksum, weights)
        self.runs = runs

    def total(self) -> int:
        profiles = np.hstack([self._symbol_counts(span) for _, span in self.runs])
        # The transform of each run's weights at 0, 1, 2, as a + bω.
        factors = [
            factor
            for w0, w1, w2 in (sizes.tolist() for sizes, _ in self.runs)
            for factor in [(w0 + w1 + w2, 0), (w0 - w2, w1 - w2), (w0 - w1, w2 - w1)]
        ]
        twice_real = 0
        for profile, count in zip(*np.unique(profiles, axis=0, return_counts=True), strict=True):
            value = (1, 0)
            for factor, exponent in zip(factors, profile.tolist(), strict=True):
                value = _times(value, _power(factor, exponent))
            twice_real += int(count) * (2 * value[0] - value[1])
        return twice_real // (2 * self.checksum.order)

    def _symbol_counts(self, span: slice) -> Array:
        """For each dual word, how many 0s, 1s and 2s it has in the span."""
        checksum = self.checksum
        columns = np.bincount(checksum.keys(checksum.basis[span, 0]), minlength=checksum.order)
        # At u the transform is n0 + n1/ω + n2/ω²; small integers, so rounding is exact.
        spectrum = np.fft.fftn(columns.reshape(checksum.moduli)).reshape(-1, 1)
        turned = spectrum * np.exp(2j * np.pi * np.arange(3) / 3)
        return np.asarray(np.rint((span.stop - span.start + 2 * turned.real) / 3), dtype=np.int64)


def _times(x: tuple[int, int], y: tuple[int, int]) -> tuple[int, int]:
    """The product of two numbers a + bω, where ω² = -1 - ω."""
    return x[0] * y[0] - x[1] * y[1], x[0] * y[1] + x[1] * y[0] - x[1] * y[1]


def _power(x: tuple[int, int], exponent: int) -> tuple[int, int]:
    if x[1] == 0 or exponent == 0:
        return x[0] ** exponent, 0
    half = _power(_times(x, x), exponent // 2)
    return _times(half, x) if exponent % 2 else half

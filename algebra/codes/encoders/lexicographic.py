"""Encoders under which message i is the i-th word in lexicographic order."""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.codes.encoder import Encoder
from asymcodes.algebra.codes.encoders.trellis import Trellis
from asymcodes.algebra.codes.views import Checksum
from asymcodes.algebra.rings.words import sort_keys
from asymcodes.algebra.support.validation import Array, Levels


class SortedList(Encoder):
    """For sorted words, with their `sort_keys`."""

    name = "lexicographic"

    def __init__(self, words: Levels, keys: Array, q: int) -> None:
        self._words, self._keys, self._q = words, keys, q

    def unrank(self, indices: Array) -> Levels:
        return self._words[indices]

    def rank(self, codewords: Levels) -> Array:
        return np.searchsorted(self._keys, sort_keys(codewords, self._q))


class ChecksumOrder(Encoder):
    """For the words that meet a checksum, which are counted rather than listed."""

    name = "lexicographic"

    def __init__(self, checksum: Checksum) -> None:
        shape = len(checksum.basis), len(checksum.digits)
        self.trellis = Trellis(checksum, np.broadcast_to(1, shape))

    @property
    def is_within_reach(self) -> bool:
        return self.trellis.can_rank

    def unrank(self, indices: Array) -> Levels:
        return self.trellis.unrank(indices)[0]

    def rank(self, codewords: Levels) -> Array:
        return self.trellis.rank(codewords, np.zeros_like(codewords))

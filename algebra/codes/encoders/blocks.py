"""The encoders of concatenated codes."""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.codes.encoder import Encoder
from asymcodes.algebra.codes.encoders import numberings
from asymcodes.algebra.codes.views import Concatenation
from asymcodes.algebra.support.errors import LimitError
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import Array, Levels

LISTED_SIZE = 1 << 16
_TRELLIS_KINDS = "linear", "coset", "power-sum", "group"


class BlockEncoder(Encoder):
    """Numbers the pairs (outer word, each block's place), in the way that `name` says."""

    def __init__(self, blocks: Concatenation, name: str) -> None:
        self._blocks, self.name = blocks, name

    @cached_property
    def numbering(self) -> numberings.Numbering:
        outer = self._blocks.outer
        runs = [(run.partition.sizes[: outer.q], run.outer) for run in self._blocks.runs]
        weights = np.concatenate([np.tile(sizes, (s.stop - s.start, 1)) for sizes, s in runs])
        if self.name == "mixed-radix":
            return numberings.Uniform(outer, weights[:, 0])
        if self.name == "outer-list":
            return numberings.Listed(outer, weights)
        return numberings.by_checksum(outer, weights, runs)

    @property
    def is_within_reach(self) -> bool:
        return self.numbering.can_rank and self._blocks.outer.encoder.is_within_reach

    @property
    def is_systematic(self) -> bool:
        sizes = [int(run.partition.sizes[0]) for run in self._blocks.runs]
        return (
            self.name == "mixed-radix" and all(sizes) and self._blocks.outer.encoder.is_systematic
        )

    def unrank(self, indices: Array) -> Levels:
        return self._blocks.words(self._blocks.members(*self.numbering.unrank(indices)))

    def rank(self, codewords: Levels) -> Array:
        values = self._blocks.block_values(codewords)
        return self.numbering.rank(self._blocks.symbols(values), self._blocks.places(values))


def original_name(blocks: Concatenation) -> str:
    """The rule of code file version 1. It goes by kinds, so that no new view can change it."""
    outer = blocks.outer
    if all(len(set(run.partition.sizes[: outer.q].tolist())) == 1 for run in blocks.runs):
        return "mixed-radix"
    repeated = outer
    while repeated.kind == "repetition":
        repeated = repeated.definition()["outer"]
    if outer.kind not in _TRELLIS_KINDS and repeated.kind not in _TRELLIS_KINDS[:3]:
        return "outer-list"
    try:
        return "outer-list" if outer.size <= LISTED_SIZE else "block-lexicographic"
    except LimitError:
        return "block-lexicographic"

"""The linear code that coset concatenation makes of a linear outer code."""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.concatenated import ConcatenatedCode
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.codes.partition import Partition
from asymcodes.algebra.rings.alphabet import Alphabet, tables
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import integer


def coset_blocks(outer: Code, arithmetic: Alphabet, unpaired: int, slope: int) -> ConcatenatedCode:
    """Keep the first `unpaired` outer symbols; turn each other s into any pair (a, slope·a + s)."""
    table = tables(arithmetic)
    pairs = Partition(table.add[table.negative[table.multiply[slope]]])
    blocks = [(Partition(np.arange(outer.q)), unpaired), (pairs, outer.length - unpaired)]
    return ConcatenatedCode(outer, blocks, outer.alphabet)


class CosetLift(LinearCode):
    """`coset_blocks` of a linear code: a paired column h of its checks becomes (-slope·h, h)."""

    def __init__(
        self,
        outer: LinearCode,
        unpaired: int,
        slope: int,
        *,
        channel: Channel | None = None,
        construction: str = "a coset concatenation",
    ) -> None:
        self.outer = outer
        self._unpaired = integer("unpaired", unpaired, 0, outer.length)
        self._slope = integer("slope", slope, 0, outer.q - 1)
        table = tables(outer.alphabet)
        single, paired = np.hsplit(outer._checks, [unpaired])
        checks = np.hstack([single, np.repeat(paired, 2, axis=1)])
        checks[:, unpaired::2] = table.negative[table.multiply[slope]][paired]
        super().__init__(checks, outer.alphabet, channel=channel, construction=construction)

    @cached_property
    def _concatenation(self) -> ConcatenatedCode:
        return coset_blocks(self.outer, self.alphabet, self._unpaired, self._slope)

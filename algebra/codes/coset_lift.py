"""The linear code that coset concatenation makes of a linear outer code."""

from __future__ import annotations

from typing import Any

import numpy as np

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.codes.base import Code, Stored, Views
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.codes.views import Concatenation
from asymcodes.algebra.codes.views.partition import Partition
from asymcodes.algebra.rings.alphabet import Alphabet, tables
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.validation import check_entries, integer


def coset_blocks(
    length: int, arithmetic: Alphabet, unpaired: int, slope: int
) -> list[tuple[Partition, int]]:
    """Keep the first `unpaired` outer symbols; turn each other s into any pair (a, slope·a + s)."""
    table = tables(arithmetic)
    pairs = Partition(table.add[table.negative[table.multiply[slope]]])
    return [(Partition(np.arange(arithmetic.q)), unpaired), (pairs, length - unpaired)]


class CosetLift(LinearCode, kind="coset"):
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
        single, paired = np.hsplit(outer.checks.matrix, [unpaired])
        checks = np.hstack([single, np.repeat(paired, 2, axis=1)])
        checks[:, unpaired::2] = table.negative[table.multiply[slope]][paired]
        super().__init__(checks, outer.alphabet, channel=channel, construction=construction)

    def definition(self) -> dict[str, Any]:
        return {"unpaired": self._unpaired, "slope": self._slope, "outer": self.outer}

    @classmethod
    def from_definition(cls, stored: Stored) -> Code:
        outer = stored.code("outer")
        if not isinstance(outer, LinearCode):
            raise InputError("the outer code of a linear coset code must be linear")
        unpaired = stored.record.integer("unpaired", 0, outer.length)
        check_entries("the parity-check matrix", outer.checks.height, 2 * outer.length - unpaired)
        return cls(outer, unpaired, stored.record.integer("slope", 0))

    def _views(self) -> Views:
        return super()._views() | {Concatenation: self._concatenation}

    def _concatenation(self) -> Concatenation:
        blocks = coset_blocks(self.outer.length, self.alphabet, self._unpaired, self._slope)
        return Concatenation(self.outer, blocks)

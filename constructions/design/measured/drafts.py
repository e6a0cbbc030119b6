"""Codes that are chosen as if cells were independent, and are built only on request."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

from asymcodes.algebra.codes.base import Code, with_reads
from asymcodes.constructions.design.measured.demands import Demands


class Draft(NamedTuple):
    """A block of it carries `data_bits`."""

    name: str
    data_bits: int
    build: Callable[[], Code]


class Source(NamedTuple):
    """`drafts(length, failure rate)` use so many `levels`, and are judged under `demands`.

    With a `rival`, they are of interest only where they beat the candidate of that name; "" stands
    for the best of all.
    """

    drafts: Callable[[int, float], Iterable[Draft]]
    demands: Demands
    levels: int
    rival: str | None = None

    def built(self, draft: Draft) -> Code:
        return with_reads(draft.build(), self.demands.reads)

    def best(self, length: int, target: float) -> Draft | None:
        return max(self.drafts(length, target), key=lambda draft: draft.data_bits, default=None)

    def bits(self, length: int, target: float) -> int:
        return max((draft.data_bits for draft in self.drafts(length, target)), default=0)

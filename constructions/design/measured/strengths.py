"""How to share a failure rate among the BCH codes of a multilevel code."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from asymcodes.algebra.codes.views.power_sums import bch_checks, useful_lengths
from asymcodes.algebra.codes.views.stages import Plane
from asymcodes.constructions.design.measured.demands import WorstCell

_NEGLIGIBLE = 1e-4


class Strengths(NamedTuple):
    """Planes, with their check `bits` and the sum of their `failure` rates."""

    bits: float
    failure: float
    planes: tuple[Plane, ...]


def plane_choices(
    radix: int, cells: int, wrong: WorstCell, target: float, least_rate: float = 0
) -> list[Strengths]:
    """Those that may serve the target. The last holds no message, and so cannot fail."""
    bits, choices = math.log2(radix), []
    ample = wrong.ample_budget(cells, target * _NEGLIGIBLE)
    for length in useful_lengths(radix, cells):
        checks = bch_checks(radix, length) + cells - length
        checks = checks[checks <= cells - least_rate * length]
        strongest = np.flatnonzero(np.diff(checks, append=cells + 1))
        strongest = strongest[: np.searchsorted(strongest, ample) + 1]
        failures = wrong.tails(length, int(strongest.max(initial=0)))
        for t in strongest[failures[strongest] <= target].tolist():
            choices.append(Strengths(bits * checks[t], failures[t], (Plane(radix, t, length),)))
            if failures[t] <= target * _NEGLIGIBLE:
                break
    return _front([*choices, Strengths(bits * cells, 0, (Plane(radix, cells, cells),))])


def cheapest(planes: Sequence[Sequence[Strengths]], target: float) -> Strengths:
    """One choice for each plane, with the fewest bits in all that meet the target."""
    front = [Strengths(0, 0, ())]
    for choices in planes:
        joined = (
            Strengths(a.bits + b.bits, a.failure + b.failure, a.planes + b.planes)
            for a in front
            for b in choices
        )
        front = _front([choice for choice in joined if choice.failure <= target])
    return front[0]


def _front(choices: list[Strengths]) -> list[Strengths]:
    """By rising bits, those that are safer than all before them."""
    front: list[Strengths] = []
    for choice in sorted(choices, key=lambda each: (round(each.bits, 6), each.failure)):
        if not front or choice.failure < front[-1].failure:
            front.append(choice)
    return front

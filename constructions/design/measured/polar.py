"""Choosing a multilevel polar code: which levels to use, and how many bits to leave free."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial

import numpy as np

from asymcodes.algebra.codes.views.stages import digit_chances
from asymcodes.algebra.decoding.failure import posterior
from asymcodes.algebra.decoding.failure.conditions import Conditions
from asymcodes.algebra.decoding.failure.cosets import LEAST_MARGIN, coset_margin
from asymcodes.algebra.decoding.failure.evolution import (
    LEAST_LENGTH,
    bit_errors,
    limit_over_draws,
    may_average,
)
from asymcodes.algebra.support.polar_tree import APART, FREE, FROZEN, steps_of
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import Array, Levels
from asymcodes.constructions.design.measured.demands import Demands
from asymcodes.constructions.design.measured.drafts import Draft
from asymcodes.constructions.design.measured.labellings import descent
from asymcodes.constructions.families.polar.ranking import Ranking, channel_for_tables, scale_for

POLAR = "polar"
_CLOSE = 0.1
"""Another number of planes is tried too if its estimate is within so many bits a cell."""
_NEGLIGIBLE = 1e-4
_SAFE_SHARE = 0.995
"""Of the target. The rest is for refused blocks, and for free bits that share a node."""


class PolarChooser:
    """The levels are chosen for the first length and failure rate that give a code."""

    def __init__(self, demands: Demands) -> None:
        self._demands = demands
        self._chosen: Levels | None = None

    def drafts(self, length: int, target: float) -> Iterator[Draft]:
        """The largest that we find, if its failure rate can be calculated."""
        if length < LEAST_LENGTH or not all(map(may_average, self._demands.conditions)):
            return
        if self._chosen is not None and (draft := self._draft(self._chosen, length, target)):
            yield draft
            return
        best = None
        for estimate, levels in self._labellings:
            if best is not None and estimate > self._labellings[0][0] + _CLOSE:
                break
            draft = self._draft(levels, length, target)
            if draft is not None and (best is None or draft.data_bits > best.data_bits):
                best, self._chosen = draft, levels
        if best is not None:
            yield best

    def _draft(self, levels: Levels, length: int, target: float) -> Draft | None:
        conditions = self._demands.conditions
        ranking = Ranking(conditions, levels, length, scale_for(target))
        # Only the bits near the edge need a node of their own in every draw.
        kinds = np.where(ranking.errors * len(ranking.errors) < _NEGLIGIBLE * target, FREE, APART)
        kinds[ranking.errors > target] = FROZEN
        steps = list(map(steps_of, kinds.reshape(-1, length)))
        order, bits = ranking.order[: np.count_nonzero(kinds != FROZEN)], len(kinds)
        for each in conditions:
            bits = min(bits, _most_bits(ranking, order, steps, levels, each, target))
        return Draft(POLAR, bits, partial(ranking.code, bits, target)) if bits else None

    @cached_property
    def _labellings(self) -> list[tuple[float, Levels]]:
        """For each number of planes, the best that swaps lead to, with its estimate; best first."""
        q, found = self._demands.q, []
        channel = channel_for_tables(self._demands.conditions, True)
        for planes in range(1, q.bit_length()):
            start = _least_confused(channel, 1 << planes)
            *_, (bits, order) = descent(start, (2,) * planes, partial(_lost_bits, channel))
            found.append((bits, order[: 1 << planes]))
        return sorted(found, key=lambda pair: pair[0])


def _most_bits(
    ranking: Ranking,
    order: Array,
    steps: list[Array],
    levels: Levels,
    each: Conditions,
    target: float,
) -> int:
    """How many of the bits in this order can be free. The margin depends on which they are."""
    chances = posterior.channels(each.readings, levels, each.confidence)
    errors = bit_errors(steps, ranking.tables, chances, each.stuck)
    sums = np.cumsum(errors.reshape(len(chances), -1)[:, order], axis=1)
    failures, margin = limit_over_draws(sums, each.confidence), LEAST_MARGIN
    while bits := int(np.searchsorted(margin * failures, _SAFE_SHARE * target, "right")):
        free = ranking.free(bits)
        draw = int(np.argmin(np.abs(sums[:, bits - 1] - failures[bits - 1])))
        own = list(map(steps_of, free.astype(np.int8)))
        margin = coset_margin(own, ranking.tables, chances[draw], errors[draw] * free)
        if margin * failures[bits - 1] <= _SAFE_SHARE * target:
            break
    return bits


def _least_confused(channel: Array, count: int) -> Levels:
    """All levels: first so many, in rising order, whose neighbours overlap least in all."""
    q = len(channel)
    overlaps = np.sqrt(channel) @ np.sqrt(channel).T
    overlaps[np.tril_indices(q)] = np.inf
    # For each level, the best chain that ends there.
    totals, chains = np.zeros(q), [[level] for level in range(q)]
    for _ in range(count - 1):
        longer = totals[:, None] + overlaps
        chains = [[*chains[before], level] for level, before in enumerate(longer.argmin(axis=0))]
        totals = longer.min(axis=0)
    best = chains[int(totals.argmin())]
    return np.array([*best, *sorted(set(range(q)) - set(best))], np.uint8)


def _lost_bits(channel: Array, levels: Levels) -> float:
    """Roughly minus the data bits in a cell, by each plane's entropy and Bhattacharyya parameter.

    The formula is a fit to density evolution for 4,096 cells at 10^-9, good to about 0.01 a plane.
    """
    bits = 0.0
    for chances in digit_chances(
        channel[levels] / len(levels), [2] * (len(levels).bit_length() - 1)
    ):
        entropy = -(chances * np.log2(chances / chances.sum(axis=0))).sum()
        overlap = 2 * np.sqrt(chances[0] * chances[1]).sum()
        bits += max(1 - ((entropy + overlap) / 2) ** 0.6, 0) ** 1.25
    return -bits

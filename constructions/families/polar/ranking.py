"""For measured cells: a polar code's tables of ratios, and which of its bits to freeze."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from asymcodes.algebra.channels import asymmetric_channel
from asymcodes.algebra.channels.noise import decisions_of, reads_of
from asymcodes.algebra.codes.base import Code, with_reads
from asymcodes.algebra.codes.polar import PolarCode
from asymcodes.algebra.codes.views import PolarPlanes
from asymcodes.algebra.codes.views.stages import digit_chances
from asymcodes.algebra.decoding.checking import channel_prices
from asymcodes.algebra.decoding.failure import posterior
from asymcodes.algebra.decoding.failure.conditions import Conditions
from asymcodes.algebra.decoding.failure.evolution import LEAST_LENGTH, bit_errors
from asymcodes.algebra.decoding.failure.tails import chernoff_budget
from asymcodes.algebra.decoding.methods.cancellation import CancellationGuess, error_costs
from asymcodes.algebra.proof.strategies.cancellation import sure_errors
from asymcodes.algebra.support.polar_tree import (
    APART,
    LARGEST_RATIO,
    RIGHT,
    paths,
    steps_of,
)
from asymcodes.algebra.support.validation import (
    Array,
    Levels,
    frozen,
)
from asymcodes.algebra.support.whitening import shuffled_word, splitmix

_FINEST_SCALE = 3.5
_RANGE = 80
"""The scale is lowered until the logarithm of the failure rate comes to so many units."""
_RANKING_DRAWS = 12
_REFUSED_SHARE = 1e-6
_RANDOM_BLOCKS = 32
_INTERLEAVER = 1 << 41
"""Where its keys start among those of `splitmix`."""


def scale_for(failure: float) -> float:
    """The units in a log-likelihood ratio of 1, for a code that fails about so often."""
    return min(_FINEST_SCALE, _RANGE / -math.log(failure))


class Ranking:
    """The bits of all planes, under ratios of this `scale`.

    `errors` has each bit's chance of error, plane after plane, and `order` the safest first.
    """

    def __init__(
        self, conditions: Sequence[Conditions], levels: Levels, length: int, scale: float
    ) -> None:
        self._conditions, self._levels, self.scale = conditions, levels, scale
        self._hard, self._soft = _tables(conditions, levels, scale)
        self.tables = self._soft or self._hard
        steps = [steps_of(np.full(length, APART))] * len(self.tables)
        # Not the draws of the bound, which the order would be fitted to.
        draws = [
            posterior.channels(c.readings, levels, c.confidence, _RANKING_DRAWS) for c in conditions
        ]
        errors = bit_errors(steps, self.tables, np.concatenate(draws), conditions[0].stuck)
        self.errors = errors.mean(axis=0).ravel()
        # Where the chances are too small to tell apart, more variable nodes are safer.
        depths = np.arange((length - 1).bit_length())
        weights = np.tile((paths(length) == RIGHT) @ (1 + 2.0**-depths / 8), len(steps))
        self.order = np.lexsort([-weights, self.errors])

    def free(self, bits: int) -> Array:
        """[plane, position] for a code of so many bits."""
        free = np.zeros(len(self.order), bool)
        free[self.order[:bits]] = True
        return free.reshape(len(self.tables), -1)

    def code(self, bits: int, target: float) -> Code:
        """Its decoder refuses a right word far more seldom than the `target` failure rate."""
        free, levels, first = (
            frozen(self.free(bits)),
            frozen(self._levels.copy()),
            self._conditions[0],
        )
        q, n = first.noise.q, free.shape[1]
        word = frozen(shuffled_word(len(levels), n))
        # Neighbouring positions hold the lightest codewords, so a burst must not hit them.
        cells = frozen(np.argsort(splitmix(_INTERLEAVER, n), kind="stable"))
        planes = PolarPlanes(levels, word, free, self._hard, self._soft, 0, cells)
        drops = asymmetric_channel(q)
        errors = min(sure_errors(planes, drops.cells[0]), n * (q - 1))
        most = max(self._most_errors(planes, target), errors)
        code = PolarCode(replace(planes, most_errors=most))
        counts = ", ".join(map(str, free.sum(axis=1)))
        name = f"polar codes on the bit planes, with {counts} data bits"
        if not np.array_equal(levels, np.arange(q)):
            name += f", on the levels {' '.join(map(str, levels))}"
        described = code.relabelled(drops.with_errors(errors), f"{name}, whitened")
        return with_reads(described, reads_of(first.readings))

    def _most_errors(self, planes: PolarPlanes, target: float) -> int:
        """The decoder finds a codeword in anything, so a wrong one shows only by its cost.

        The limit is halfway from a typical block to random readings, unless that is too low.
        """
        noise, n = self._conditions[0].readings, len(planes.word)
        prices = channel_prices(asymmetric_channel(noise.q), n, False)
        ladder = np.cumsum(noise.probabilities[planes.levels].mean(axis=0))[:-1]
        draws = splitmix(0, _RANDOM_BLOCKS * n).reshape(-1, n) / 2**64
        readings = np.searchsorted(ladder, draws).astype(np.uint8)
        words, found = CancellationGuess(planes, self.tables)(readings)
        random, most = prices.of(words, decisions_of(noise)[readings].astype(np.uint8), found), 0
        for each in self._conditions:
            cell = error_costs(prices, planes.levels, each)
            halfway = int(chernoff_budget(cell, n, 0.9) + random.min()) // 2
            if n < LEAST_LENGTH:
                # Its bound is for the worst word.
                cell = error_costs(prices, None, each)
            most = max(most, halfway, chernoff_budget(cell, n, _REFUSED_SHARE * target))
        return min(most, n * noise.q)


def channel_for_tables(conditions: Sequence[Conditions], is_soft: bool) -> Array:
    """[level, reading], for the tables. Where it has no chance, a nearer level is likelier."""
    noises = [each.readings if is_soft else each.noise for each in conditions]
    mean = np.mean([posterior.mean_channel(n, conditions[0].confidence) for n in noises], axis=0)
    reads, levels = reads_of(noises[0]), np.arange(len(mean))
    distances = np.abs(levels[:, None] - (levels if reads is None else reads.decisions))
    return np.asarray(mean + 1e-60 * 0.3**distances)


def _tables(
    conditions: Sequence[Conditions], levels: Levels, scale: float
) -> tuple[list[Array], list[Array] | None]:
    """For levels, and for any soft readings."""
    q, reads = conditions[0].noise.q, reads_of(conditions[0].readings)
    finest = _ratios(channel_for_tables(conditions, True), levels, scale)
    if reads is None or reads.keeps_levels(q):
        _favour_own_bits(finest, levels)
        return [table[:, :q] for table in finest], None if reads is None else finest
    hard = _ratios(channel_for_tables(conditions, False), levels, scale)
    _favour_own_bits(hard, levels)
    return hard, finest


def _ratios(channel: Array, levels: Levels, scale: float) -> list[Array]:
    tables = []
    for zero, one in digit_chances(channel[levels], [2] * (len(levels).bit_length() - 1)):
        ratios = np.rint(scale * (np.log(zero) - np.log(one)))
        tables.append(np.clip(ratios, -LARGEST_RATIO, LARGEST_RATIO).astype(np.int8))
    return tables


def _favour_own_bits(tables: list[Array], levels: Levels) -> None:
    """A level that may be unchanged counts for its own bits, so that clean words decode."""
    labels = np.arange(len(levels))
    for table in tables:
        places, signs = (labels % len(table), levels), 1 - labels // len(table) % 2 * 2
        table[places] = signs * np.maximum(signs * table[places], 1)

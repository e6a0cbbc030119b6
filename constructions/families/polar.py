"""Multilevel polar codes for measured cells: their tables of ratios, and their frozen bits."""

from __future__ import annotations

import math
import warnings
from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from asymcodes.algebra.analysis.failure import (
    cautions,
    failure_bound,
    failure_text,
    further_assumptions,
    is_average,
)
from asymcodes.algebra.channels import asymmetric_channel
from asymcodes.algebra.channels.noise import Noise, decisions_of, reads_of, step_noise
from asymcodes.algebra.codes.base import Code, with_reads
from asymcodes.algebra.codes.polar import PolarCode
from asymcodes.algebra.codes.views import PolarPlanes
from asymcodes.algebra.codes.views.stages import digit_chances, distinct_levels
from asymcodes.algebra.decoding.checking import channel_prices
from asymcodes.algebra.decoding.choice import preferred_method
from asymcodes.algebra.decoding.failure import posterior
from asymcodes.algebra.decoding.failure.conditions import Conditions, checked_conditions
from asymcodes.algebra.decoding.failure.evolution import LEAST_LENGTH, bit_errors
from asymcodes.algebra.decoding.failure.tails import chernoff_budget
from asymcodes.algebra.decoding.methods.cancellation import CancellationGuess, error_costs
from asymcodes.algebra.proof.strategies.cancellation import sure_errors
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import is_power_of_two
from asymcodes.algebra.support.options import option
from asymcodes.algebra.support.polar_tree import (
    APART,
    LARGEST_RATIO,
    MAX_POLAR_LENGTH,
    RIGHT,
    paths,
    steps_of,
)
from asymcodes.algebra.support.validation import (
    Array,
    Levels,
    frozen,
    integer,
    several,
)
from asymcodes.algebra.support.whitening import shuffled_word, splitmix
from asymcodes.constructions.family import LENGTH, Built, Family, Option

_FINEST_SCALE = 3.5
_RANGE = 80
"""The scale is lowered until the logarithm of the failure rate comes to so many units."""
_RANKING_DRAWS = 12
_REFUSED_SHARE = 1e-6
_RANDOM_BLOCKS = 32
_INTERLEAVER = 1 << 41
"""Where its keys start among those of `splitmix`."""
_LEAST_CHANCE = 1e-120
_UNSEEN = 1e-20
_HOPELESS = 0.5


def polar_code(
    noise: Noise,
    length: int,
    data_bits: int,
    *,
    levels: Iterable[int] | None = None,
    confidence: float = 0.95,
) -> Code:
    """The multilevel polar code that holds `data_bits` in `length` cells most safely under `noise`.

    `levels` are the 2^k levels to write, in the order of their labels; by default all. `confidence`
    is as for `failure_bound`: with 0 the code is fitted to the counts as they stand.
    `design_measured` also chooses the levels and the number of bits.

    >>> import asymcodes as ac
    >>> cells = ac.Noise([[0.99, 0.01], [0.05, 0.95]])
    >>> ac.failure_bound(polar_code(cells, 1000, 400), cells) < 1e-6
    True
    """
    conditions = [checked_conditions(noise, confidence, 0, False)]
    n, used = integer("length", length, 1, MAX_POLAR_LENGTH), _checked_levels(levels, noise.q)
    bits = integer("data_bits", data_bits, 1, n * (len(used).bit_length() - 1))
    ranking = Ranking(conditions, used, n, scale_for(1e-9))
    # Lower failure rates need a wider range of ratios, which lowers them again.
    for _ in range(3):
        failure = min(float(np.sort(ranking.errors)[:bits].sum()) + _LEAST_CHANCE, 0.5)
        if scale_for(failure) == ranking.scale:
            break
        ranking = Ranking(conditions, used, n, scale_for(failure))
    code = ranking.code(bits, failure)
    if preferred_method(code, code.channel).mistake_bound(conditions[0]) > max(failure, _UNSEEN):
        _remark_on_low_readings(noise)
    return code


def _remark_on_low_readings(noise: Noise) -> None:
    advice = "write some higher levels, or take more thresholds"
    if noise.thresholds is None:
        advice = f"order the readings so that the first {noise.q} are decided as those levels"
    warnings.warn(
        f"a block with no soft reading above {noise.q - 1} is taken to hold levels, which raises "
        f"this code's failure bound; {advice}",
        stacklevel=3,
    )


def scale_for(failure: float) -> float:
    """The units in a log-likelihood ratio of 1, for a code that fails about so often."""
    return min(_FINEST_SCALE, _RANGE / -math.log(failure))


def _checked_levels(levels: Iterable[int] | None, q: int) -> Levels:
    used = distinct_levels("levels", list(range(q)) if levels is None else several(levels), q)
    if used.ndim > 1 or len(used) < 2 or not is_power_of_two(len(used)):
        raise InputError(
            f"a polar code writes 2, 4, 8, ... levels, not {used.size}; name them with "
            f"{option('levels', 'L0,L1,...')}"
        )
    return used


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


def _build(
    length: int, data_bits: int, levels: list[int] | None, confidence: float, noise: Noise | None
) -> Built:
    if noise is None:
        raise InputError("a polar code is made for measured cells; give --measured FILE")
    code = polar_code(noise, length, data_bits, levels=levels, confidence=confidence)
    failure = failure_bound(code, noise, confidence=confidence)
    sample = ""
    if noise.counts is not None:
        sample = (
            f", with {100 * confidence:.10g}% confidence" if confidence else ", at the rates seen"
        )
    if (noise.counts is None or not confidence) and not noise.probabilities.all():
        sample += "; no transition that these rates rule out"
    rows = [
        ("Failure", failure_text(code, failure)),
        ("Assumes", f"cells that err independently{sample}{further_assumptions(code)}"),
    ]
    conditions = checked_conditions(noise, confidence, 0, False)
    rows += [("Caution", text) for text in cautions(code, [conditions])]
    if length < LEAST_LENGTH:
        text = f"below {LEAST_LENGTH} cells the bound is for the worst word, and can be very loose"
        rows.append(("Note", f"{text}; `simulate --measured` shows the usual rate"))
    if failure > _HOPELESS:
        advice = "take fewer data bits, or let `asymcodes design --measured` choose"
        rows.append(("Warning", f"this code may lose most of its blocks; {advice}"))
    keys = {"failure": failure, "failure_is_average": is_average(code)}
    return Built(code, rows, keys, may_correct_more=True)


def _examples() -> list[Code]:
    return [
        polar_code(Noise(0.8 * np.eye(2) + 0.1), 9, 3),
        polar_code(step_noise(4, 0.1), 5, 6),
        polar_code(step_noise(5, 0.1), 3, 3, levels=[0, 4, 1, 3]),
    ]


FAMILY = Family(
    "polar",
    "A polar code on each bit plane, for measured cells.",
    help="""Put a polar code on each bit plane, and freeze the bits that these cells carry worst.

    It is decoded by successive cancellation, from levels or from the soft readings of `allocate
    --reads`. To have the levels and the number of bits chosen too, use `asymcodes design
    --measured`.
    """,
    options=[
        LENGTH,
        Option("data-bits", "K", "The bits that a block holds.", is_required=True),
        Option("levels", "L0,L1,...", "The 2^k levels to write. Default: all.", list),
        Option("confidence", "C", "In the measured rates; 0 takes them as exact.", float, 0.95),
    ],
    reads="noise",
    build=_build,
    examples=_examples,
)

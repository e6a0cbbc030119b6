"""Multilevel polar codes for measured cells."""

from __future__ import annotations

import warnings
from collections.abc import Iterable

import numpy as np

from asymcodes.algebra.analysis.failure import (
    cautions,
    failure_bound,
    failure_text,
    further_assumptions,
    is_average,
)
from asymcodes.algebra.channels.noise import Noise, step_noise
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.views.stages import distinct_levels
from asymcodes.algebra.decoding.choice import preferred_method
from asymcodes.algebra.decoding.failure.conditions import checked_conditions
from asymcodes.algebra.decoding.failure.evolution import LEAST_LENGTH
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import is_power_of_two
from asymcodes.algebra.support.options import option
from asymcodes.algebra.support.polar_tree import MAX_POLAR_LENGTH
from asymcodes.algebra.support.validation import Levels, integer, several
from asymcodes.constructions.families.polar.ranking import Ranking, scale_for
from asymcodes.constructions.family import LENGTH, Built, Family, Option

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


def _checked_levels(levels: Iterable[int] | None, q: int) -> Levels:
    used = distinct_levels("levels", list(range(q)) if levels is None else several(levels), q)
    if used.ndim > 1 or len(used) < 2 or not is_power_of_two(len(used)):
        raise InputError(
            f"a polar code writes 2, 4, 8, ... levels, not {used.size}; name them with "
            f"{option('levels', 'L0,L1,...')}"
        )
    return used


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

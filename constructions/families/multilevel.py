"""Multilevel codes: a BCH code on each bit plane, each with its own strength."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

import numpy as np

from asymcodes.algebra.analysis.failure import failure_bound, failure_text, is_average
from asymcodes.algebra.channels import asymmetric_channel
from asymcodes.algebra.channels.families import gray_channel, lee_channel
from asymcodes.algebra.channels.noise import Noise, check_noise
from asymcodes.algebra.channels.steps import most_steps
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.multilevel import MultilevelCode
from asymcodes.algebra.codes.views.gray import planes_of
from asymcodes.algebra.codes.views.power_sums import MAX_POWERS
from asymcodes.algebra.codes.views.stages import (
    Plane,
    Stages,
    cheapest_decisions,
    decision_weights,
    likeliest_decisions,
    wrong_decisions,
)
from asymcodes.algebra.codes.whitened import WhitenedCode
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import counted, factorize, is_prime_power
from asymcodes.algebra.support.validation import MAX_LENGTH, Levels, integer, several
from asymcodes.algebra.support.whitening import balanced_word
from asymcodes.constructions.design.offers import Offer, Request
from asymcodes.constructions.families.gray import gray_code
from asymcodes.constructions.families.power_sum import power_sum_code
from asymcodes.constructions.family import LENGTH, Built, Family, Option, Q

MAX_ERRORS = MAX_POWERS // 2


def multilevel_code(q: int, length: int, errors: Iterable[int], noise: Noise | None = None) -> Code:
    """A multilevel code on q = 2^k levels: bit plane i holds a BCH code for `errors[i]` errors.

    Plane 0 has the lowest bit of each level. The decoder is multistage (Imai and Hirakawa, 1977):
    it makes a hard decision on each bit, from the level read and the planes already decoded. It
    decides for the nearest level that fits, and in a tie for a drop. With a `noise` it makes the
    maximum-likelihood decision, and the code is whitened.

    >>> round(multilevel_code(8, 4095, [334, 52, 0]).redundant_bits)
    3493
    """
    count, n = planes_of(q), integer("length", length, 1, MAX_LENGTH)
    strengths = [integer("errors", each, 0, MAX_ERRORS) for each in several(errors)]
    if len(strengths) != count:
        raise InputError(
            f"{q} levels have {counted(count, 'bit plane')}, so errors must be "
            f"{counted(count, 'number')}, not {len(strengths)}"
        )
    planes = [Plane(2, t, n) for t in strengths]
    levels = np.arange(1 << count).astype(np.uint8)
    if noise is not None:
        return code_for_noise(check_noise(noise, len(levels)), n, planes, levels)
    weights = decision_weights(np.zeros((len(levels), len(levels))))
    return _unwhitened(planes, levels, likeliest_decisions(weights, [2] * count), n)


def code_for_noise(
    noise: Noise, length: int, planes: Sequence[Plane], levels: Levels, is_whitened: bool = True
) -> Code:
    """`levels` has the level of each label."""
    weights = decision_weights(noise.probabilities)[levels]
    decisions = likeliest_decisions(weights, [plane.radix for plane in planes])
    word = balanced_word(len(levels), length) if is_whitened else None
    code = _described(MultilevelCode(planes, levels, decisions, length, word))
    return code.relabelled(construction=code.construction + ", whitened" * is_whitened)


def _described(code: Code) -> Code:
    stages = code.view(Stages)
    assert stages is not None
    strengths = ", ".join(str(p.errors) if p.dimension else "all" for p in stages.planes)
    radices = [plane.radix for plane in stages.planes]
    planes = (
        "bit planes" if max(radices) == 2 else f"digits in bases {', '.join(map(str, radices))}"
    )
    name = f"BCH codes on the {planes} for {strengths} errors"
    if not np.array_equal(stages.levels, np.arange(stages.q)):
        name += f", with the levels in the order {' '.join(map(str, stages.levels))}"
    return code.relabelled(asymmetric_channel(stages.q, _sure_drops(stages)), name)


def _sure_drops(stages: Stages) -> int:
    """The most drops that the decisions can always decode."""
    drops = np.arange(stages.q)[:, None] - np.arange(stages.q)
    most = min(len(stages.word) * (stages.q - 1), 1 << 14)
    for index, plane in enumerate(stages.planes):
        missed = drops[(stages.misses(index, stages.decisions[index]) > 0) & (drops > 0)]
        if plane.dimension and missed.size:
            most = min(most, (plane.errors + 1) * int(missed.min()) - 1)
    return most


def digit_offers(request: Request) -> Iterator[Offer]:
    """A BCH code on each prime factor of q, where no field has q elements."""
    q, n, cell = request.q, request.length, request.channel.shared_cell
    if is_prime_power(q) or cell is None:
        return
    levels = np.arange(q).astype(np.uint8)
    for radices in factor_orders(q):
        decisions, planes = cheapest_decisions(cell.cost, radices), []
        for radix, table in zip(radices, decisions, strict=True):
            errors = most_steps(cell, request.channel.errors, wrong_decisions(table, radix, levels))
            planes.append(Plane(radix, min(errors, n), n))
        build = partial(_unwhitened, planes, levels, decisions, n)
        yield Offer("multilevel", build, is_second_choice=True)


def _unwhitened(planes: list[Plane], levels: Levels, decisions: list[Levels], length: int) -> Code:
    return _described(MultilevelCode(planes, levels, decisions, length))


def factor_orders(count: int) -> list[tuple[int, ...]]:
    """Its prime factors, rising and falling."""
    primes = tuple(p for p, times in sorted(factorize(count).items()) for _ in range(times))
    return list(dict.fromkeys([primes, primes[::-1]]))


def _build(q: int, length: int, errors: list[int], noise: Noise | None) -> Built:
    code = multilevel_code(q, length, errors, noise)
    strengths = ", ".join(map(str, errors))
    rows = [("Decodes", f"any block with at most {strengths} wrong decisions in its planes")]
    if noise is None:
        return Built(code, rows)
    failure = failure_bound(code, noise)
    how = "" if noise.counts is None else ", at the 95% upper confidence limits of their rates"
    rows += [
        ("Failure", failure_text(code, failure)),
        ("Assumes", f"cells that err independently{how}"),
    ]
    return Built(code, rows, {"failure": failure, "failure_is_average": is_average(code)})


def _examples() -> list[Code]:
    leaky = Noise(np.eye(6) * 0.9 + np.roll(np.eye(6), -1, axis=1) * 0.1)
    return [
        multilevel_code(4, 6, [1, 0]),
        multilevel_code(8, 3, [2, 1, 0]),
        code_for_noise(leaky, 4, [Plane(2, 1, 3), Plane(3, 0, 4)], np.arange(6, dtype=np.uint8)),
        code_for_noise(
            leaky, 4, [Plane(2, 1, 3), Plane(2, 0, 4)], np.array([0, 2, 3, 5], np.uint8)
        ),
        WhitenedCode(gray_code(8, 3, 1), "xor").relabelled(gray_channel(8, 1)),
        WhitenedCode(power_sum_code(5, 4, 1, "lee"), "modular").relabelled(lee_channel(5)),
    ]


FAMILY = Family(
    "multilevel",
    "A BCH code on each bit plane, decoded in stages.",
    help="""Protect each bit plane of Q = 2^k levels with a BCH code of its own.

    Decoding is multistage: from the lowest plane up, a hard decision on each bit, given the level
    read and the planes below. A block decodes if no plane has more wrong decisions than its T. With
    --measured, they are maximum-likelihood decisions for those cells. To have the T chosen too, use
    `asymcodes design --measured`.
    """,
    options=[
        Q,
        LENGTH,
        Option("errors", "T0,T1,...", "Errors in each plane, the lowest first.", list, None, True),
    ],
    reads="noise",
    build=_build,
    examples=_examples,
)

"""Choosing among the decoding methods."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import numpy as np

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.decoding.method import METHODS, Corrector, ErasureGuess, Method
from asymcodes.algebra.support.errors import LimitError
from asymcodes.algebra.support.validation import Array, Levels

USUAL_WORDS = 10_000
"""A method is chosen to be the fastest for about this many words, its set-up included."""


def _ranked(
    code: Code, channel: Channel, words: int, may_go_beyond: bool
) -> list[tuple[float, Method[Any]]]:
    """Those that correct more than the channel's errors first, if they may; then the cheapest."""
    found = []
    for kind in METHODS:
        is_wanted = "levels" in kind.inputs and (may_go_beyond or kind.is_bounded_distance)
        if is_wanted and (method := kind.of(code, channel)) is not None:
            try:
                found.append((method.cost(words), method))
            except LimitError:
                continue
    return sorted(found, key=lambda pair: (pair[1].is_bounded_distance, pair[0]))


def preferred_method(code: Code, channel: Channel) -> Method[Any]:
    """The one that `Decoder` tries first. Those that it falls back on correct the same errors."""
    return _ranked(code, channel, USUAL_WORDS, True)[0][1]


def goes_beyond_channel(code: Code) -> bool:
    """Whether its `Decoder` corrects more than the errors of its channel."""
    kinds = (kind for kind in METHODS if not kind.is_bounded_distance)
    return any(kind.of(code, code.channel) is not None for kind in kinds)


def weighs_soft_readings(code: Code) -> bool:
    """Whether its `Decoder` makes more of soft readings than their hard decisions."""
    kinds = (kind for kind in METHODS if "readings" in kind.inputs)
    return any(kind.of(code, code.channel) is not None for kind in kinds)


def most_errors(code: Code, channel: Channel) -> int:
    """The largest budget of the method that `Decoder` prefers."""
    method = preferred_method(code, channel)
    if method.prices.budget is not None:
        return method.prices.budget
    return max((budget.errors for budget in method.budgets()), default=0)


def set_up(code: Code, channel: Channel, may_go_beyond: bool) -> tuple[Method[Any], Corrector]:
    """The best method within reach, for a code that is known to correct the channel."""
    obstacles = []
    for _, method in _ranked(code, channel, USUAL_WORDS, may_go_beyond):
        try:
            return method, method.corrector()
        except LimitError as error:
            obstacles.append(f"{method.name} ({error})")
            if not method.is_bounded_distance:
                # Its failure bound would not hold for the others.
                break
    tried = "; ".join(obstacles)
    raise LimitError(f"no decoder of this code for {channel} is within reach: tried {tried}")


def corrector(code: Code, channel: Channel) -> Corrector:
    """For a code inside another: it corrects exactly the channel's errors."""
    return set_up(code, channel, False)[1]


def decoding_cost(code: Code, channel: Channel, words: int) -> float:
    """The estimate of the method that `corrector` would try first."""
    return min((cost for cost, _ in _ranked(code, channel, words, False)), default=math.inf)


def _erasure_methods(code: Code, channel: Channel) -> Iterator[tuple[Method[Any], ErasureGuess]]:
    for kind in METHODS:
        if "erasures" in kind.inputs and (method := kind.of(code, channel)) is not None:
            with suppress(LimitError):
                yield method, method.erasure_guess()


def erasure_cost(code: Code, channel: Channel) -> int | None:
    """That of the method which `erasure_guess` tries first."""
    return next((method.erasure_cost() for method, _ in _erasure_methods(code, channel)), None)


def erasure_guess(code: Code, channel: Channel) -> ErasureGuess:
    """Every method that takes erasures, in the order of the list, until one finds a codeword."""
    guesses = [guess for _, guess in _erasure_methods(code, channel)]
    if not guesses:
        raise LimitError(
            f"the {code.parameters} code cannot decode erasures; that takes a linear code, a coset "
            "of one, Gray labels on one, or a multilevel or polar code"
        )
    return partial(_first_found, guesses)


def _first_found(
    guesses: Sequence[ErasureGuess], received: Levels, erased: Array
) -> tuple[Levels, Array]:
    words, found = received.copy(), np.zeros(len(received), bool)
    for guess in guesses:
        if (rows := np.flatnonzero(~found)).size:
            words[rows], found[rows] = guess(received[rows], erased[rows])
    return words, found

"""The chance that a block is lost on measured cells, calculated as an upper bound."""

from __future__ import annotations

import math
from numbers import Real
from typing import NamedTuple

import numpy as np

from asymcodes.algebra.analysis.tails import cell_cost, tails, tails_of_words
from asymcodes.algebra.channels import Channel
from asymcodes.algebra.channels.noise import Noise, check_noise
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.foreign import as_code
from asymcodes.algebra.codes.views import Whitening
from asymcodes.algebra.correction import require_correcting
from asymcodes.algebra.correction.strategies.stages import own_stages
from asymcodes.algebra.support.errors import InputError, quoted
from asymcodes.algebra.support.validation import Array, Levels, integer

MAX_BUDGET = 1 << 14
_LISTING_WORK = 1 << 27
_MOST_WORDS = 1 << 18


class _Budget(NamedTuple):
    """Decoding needs the first `cells` cells to cost at most `errors` under `cost`."""

    cost: Array
    errors: int
    cells: int


def failure_bound(
    code: Code, noise: Noise, *, confidence: float = 0.95, channel: Channel | None = None
) -> float:
    """An upper bound on the chance that `Decoder(code, channel)` does not give the word written.

    Cells are taken to err independently, and any error that the code does not cover counts as a
    failure. Rates from counts are raised to their upper limits at this `confidence`; 0 takes them
    as exact. A whitened code's cells hold all levels alike; any other's all hold the worst level.

    >>> import asymcodes as ac
    >>> noise = ac.measured_noise([[1, 0], [0.001, 0.999]])
    >>> round(ac.failure_bound(ac.varshamov_tenengolts_code(10), noise), 8)
    4.476e-05
    """
    code = as_code("code", code)
    confidence = check_confidence(confidence)
    noise = check_noise(noise, code.q)
    channel = code.channel if channel is None else channel
    require_correcting(code, channel)
    budgets, whitening = _budgets(code, channel), code.view(Whitening)
    levels = None if whitening is None else whitening.levels
    each = shared_confidence(confidence, len(budgets))
    words = None if whitening is None else _words_if_few(code, budgets)
    total = 0.0
    for budget in budgets:
        chance = _tail(noise, budget, levels, each)
        # The words of one short coset may be worse than uniform levels are.
        if words is not None and (uniform := _tail(noise, budget, levels, 0)):
            exact = tails_of_words(noise, budget.cost, budget.errors, words[:, : budget.cells])
            chance *= max(float(exact.mean()) / uniform, 1)
        total += chance
    return min(total, 1.0)


def rate_at_failure(code: Code, noise: Noise, failure: float) -> float:
    """About the error rate to which the noise must be scaled for the bound to be `failure`."""
    low, high = noise.highest_rate * 1e-12, noise.highest_rate
    for _ in range(20):
        middle = math.sqrt(low * high)
        if failure_bound(code, noise.scaled(middle)) < failure:
            low = middle
        else:
            high = middle
    return low


def bound_text(bound: float) -> str:
    """Two digits, rounded up so that it stays a bound."""
    if bound == 0:
        return "0"
    unit = 10.0 ** (math.floor(math.log10(bound)) - 1)
    return f"{math.ceil(bound / unit - 1e-9) * unit:.1e}"


def check_confidence(confidence: object) -> float:
    if not isinstance(confidence, Real) or not 0 <= float(confidence) < 1:
        raise InputError(
            f"confidence must be at least 0 and below 1, such as 0.95, not {quoted(confidence)}"
        )
    return float(confidence)


def shared_confidence(confidence: float, parts: int) -> float:
    """For each of several limits, so that all hold together with this confidence."""
    return 1 - (1 - confidence) / max(parts, 1) if confidence else 0.0


def _budgets(code: Code, channel: Channel) -> list[_Budget]:
    stages = own_stages(code, channel)
    if stages is not None:
        return [
            _Budget(stages.misses(index, stages.guesses[index]), plane.errors, plane.length)
            for index, plane in enumerate(stages.planes)
            if plane.dimension
        ]
    if channel.shared_cell is None:
        raise InputError("a failure rate needs the same channel in every cell")
    errors = integer("for a failure rate, the number of errors", channel.errors, 0, MAX_BUDGET)
    return [_Budget(channel.shared_cell.cost, errors, code.length)]


def _tail(noise: Noise, budget: _Budget, levels: Array | None, confidence: float) -> float:
    cell = cell_cost(noise, budget.cost, levels, confidence)
    return float(tails(cell, budget.cells, budget.errors)[-1])


def _words_if_few(code: Code, budgets: list[_Budget]) -> Levels | None:
    work = sum(b.cells * (b.errors + 1) * len(np.unique(b.cost)) for b in budgets)
    is_few = code.size <= _MOST_WORDS and code.size * work <= _LISTING_WORK
    return code.word_array() if is_few else None

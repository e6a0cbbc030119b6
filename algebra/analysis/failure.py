"""The chance that a block is lost on measured cells, calculated as an upper bound."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.channels.noise import Noise
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.foreign import as_code
from asymcodes.algebra.codes.views import Stages, Whitening
from asymcodes.algebra.decoding.choice import erasure_cost, preferred_method, weighs_soft_readings
from asymcodes.algebra.decoding.failure.budgets import Budget, if_independent
from asymcodes.algebra.decoding.failure.conditions import Conditions, checked_conditions
from asymcodes.algebra.proof import require_correcting
from asymcodes.algebra.support.validation import Array


def failure_bound(
    code: Code,
    noise: Noise,
    *,
    confidence: float = 0.95,
    channel: Channel | None = None,
    stuck: float = 0,
    worst_data: bool = False,
) -> float:
    """An upper bound on the block error rate of `Decoder(code, channel)` under the `noise`.

    It counts decoding failures and miscorrections alike. Cells are taken to err independently, and
    any error that the code does not cover counts as a lost block. Rates that come from counts are
    raised to their Clopper-Pearson upper limits at this `confidence`; 0 takes them as exact.

    For a whitened code, as `design_measured` makes them, the bound is an average over all messages,
    and one message can fail far more often. For any other, or with `worst_data`, it holds for each
    message. `stuck` is the chance that a cell is known to be bad, and is decoded as an erasure.

    For a polar code it comes from density evolution, and rests on a margin for its coset; counts
    give a Bayesian limit. docs/measured.md says what each of these guarantees.

    >>> import asymcodes as ac
    >>> noise = ac.measured_noise([[1, 0], [0.001, 0.999]])
    >>> round(ac.failure_bound(ac.varshamov_tenengolts_code(10), noise), 8)
    4.476e-05
    """
    code = as_code("code", code)
    conditions = checked_conditions(noise, confidence, stuck, worst_data, code)
    channel = code.channel if channel is None else channel
    require_correcting(code, channel)
    erased = erasure_cost(code, channel) if stuck else None
    method = preferred_method(code, channel)
    return min(method.failure_bound(conditions, erased) + method.mistake_bound(conditions), 1.0)


def bound_under(code: Code, conditions: Conditions) -> float:
    noise, (_, confidence, stuck, worst_data, _) = conditions.readings, conditions
    return failure_bound(code, noise, confidence=confidence, stuck=stuck, worst_data=worst_data)


def is_average(code: Code, channel: Channel | None = None) -> bool:
    """Whether `failure_bound` is an average over the messages, rather than true of each."""
    return preferred_method(code, code.channel if channel is None else channel).is_average()


def failure_scope(code: Code) -> str:
    """The words that go beside a printed bound."""
    return "on average over the data" if is_average(code) else "whatever the data"


def failure_text(code: Code, bound: float) -> str:
    text = f"at most {bound_text(bound)} of the blocks are lost, {failure_scope(code)}"
    if bound and is_average(code):
        text += (
            "; files are scrambled to make that so, but one fixed message can fail far more often"
        )
    return text


def further_assumptions(code: Code) -> str:
    """To follow the other assumptions of a printed bound."""
    return "".join(f"; {each}" for each in preferred_method(code, code.channel).assumptions())


def cautions(code: Code, conditions: Sequence[Conditions]) -> list[str]:
    """What a reader of a printed bound could wrongly take for granted."""
    found = []
    if weighs_soft_readings(code) and code.reads and all(each.soft for each in conditions):
        hard = max(bound_under(code, each._replace(soft=None)) for each in conditions)
        found.append(
            "that bound needs soft readings. From levels alone it is "
            f"{bound_text(hard)}, so trying a hard read first can give wrong data"
        )
    return found + preferred_method(code, code.channel).cautions()


def _budgets(code: Code, conditions: Conditions) -> list[Budget]:
    erased = erasure_cost(code, code.channel) if conditions.stuck else None
    return [each._replace(erased=erased) for each in preferred_method(code, code.channel).budgets()]


def failure_estimate(code: Code, conditions: Conditions) -> float:
    """What the bound would be if a whitened code's cells were independent. It is no bound."""
    if not preferred_method(code, code.channel).has_budgets:
        return bound_under(code, conditions)
    whitening = code.view(Whitening)
    levels = None if whitening is None else whitening.levels
    return if_independent(_budgets(code, conditions), levels, conditions)


def used_levels(code: Code) -> Array:
    planes = code.view(Stages) or code.view(Whitening)
    return np.arange(code.q) if planes is None else np.sort(planes.levels)


def error_load(code: Code, conditions: Conditions) -> tuple[float, float]:
    """The mean number of misread cells in a block, and about how many such the code corrects.

    The second is where their mean cost fills a budget. It is infinite if none costs anything.
    For a method without budgets it is where half of the blocks are lost.
    """
    noise, stuck, levels = conditions.noise, conditions.stuck, used_levels(code)
    typical, margin = code.length * float(noise.error_rates[levels].mean()), math.inf
    if typical and not preferred_method(code, code.channel).has_budgets:
        half_lost = rate_at_failure(code, conditions.readings, 0.5, stuck)
        return typical, typical * half_lost / noise.error_rate
    for budget in _budgets(code, conditions):
        costs = np.minimum(budget.cost, budget.errors + 1) * noise.probabilities
        if mean := budget.cells * float(costs[levels].sum(axis=1).mean()):
            room = budget.errors - budget.cells * stuck * budget.erasure_cost / 2
            margin = min(margin, max(room, 0) / mean)
    return typical, typical * margin if typical else math.inf


def rate_at_failure(code: Code, noise: Noise, failure: float, stuck: float = 0) -> float:
    """About the error rate to which the noise must be scaled for the bound to be `failure`.

    If no scaling raises the bound so far, it is about the highest rate.
    """
    low, high = noise.highest_rate * 1e-12, noise.highest_rate
    while high > 1.002 * low:
        middle = math.sqrt(low * high)
        if failure_bound(code, noise.scaled(middle), stuck=stuck) < failure:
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

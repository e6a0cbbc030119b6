"""From measured cells to the code with the fewest check bits that meets a failure rate."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from numbers import Real
from typing import NamedTuple

from asymcodes.algebra.analysis.failure import check_confidence, failure_bound, shared_confidence
from asymcodes.algebra.channels.noise import Noise, check_noise
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.support.errors import InputError, quoted
from asymcodes.algebra.support.integers import is_power_of_two
from asymcodes.algebra.support.markdown import plain_text
from asymcodes.algebra.support.validation import integer
from asymcodes.constructions.measured.budgets import family_codes, gray_baseline
from asymcodes.constructions.measured.labellings import best_multilevel

MAX_LENGTH = 1 << 17
LEAST_FAILURE = 1e-100
BASELINE = "Gray + BCH"
_RETRIES = 6
_BISECTIONS = 8
# What is chosen by the sample also fits its chance pattern, so its limits get this much less risk.
_GUESS_ALLOWANCE, _SEARCH_ALLOWANCE = 2, 20


class _Source(NamedTuple):
    """Named `codes` for a failure rate, and the `confidence` at which to judge them."""

    codes: Callable[[float, float], Iterable[tuple[str, Code | None]]]
    confidence: float


@dataclass(frozen=True)
class MeasuredCandidate:
    """One family's `code`, and the bound on its `failure`."""

    name: str
    code: Code
    failure: float

    @property
    def redundant_bits(self) -> float:
        return self.code.redundant_bits


@dataclass(frozen=True, repr=False)
class MeasuredDesign:
    """The `candidates` that meet the target, the fewest check bits first.

    `code` is the first one's. If there is none, `nearest` is the safest code that was found.
    `capacity_bits` are the check bits of a code at the cells' capacity.
    """

    candidates: tuple[MeasuredCandidate, ...]
    capacity_bits: float
    nearest: MeasuredCandidate | None

    @property
    def code(self) -> Code | None:
        return self.candidates[0].code if self.candidates else None

    def __repr__(self) -> str:
        if not self.candidates:
            return "<design for measured cells: no code meets the target>"
        best = self.candidates[0]
        return (
            f"<design for measured cells: {best.name}, with {best.redundant_bits:.0f} check bits "
            f"and failure at most {best.failure:.2g}>"
        )

    def _repr_markdown_(self) -> str:
        rows = [
            f"| {plain_text(c.name)} | {c.redundant_bits:.0f} "
            f"| {c.code.rate:.4f} | {c.failure:.2g} |"
            for c in self.candidates
        ]
        head = "| Construction | Check bits | Rate | Failure at most |\n|---|--:|--:|--:|"
        return "\n".join([head, *rows, f"| capacity | {self.capacity_bits:.0f} | | |"])


def design_measured(
    noise: Noise, length: int, failure: float, *, confidence: float = 0.95
) -> MeasuredDesign:
    """Compare the codes that lose at most this share of blocks, each with the least strength.

    They are Gray + BCH, multilevel codes, and every systematic family that applies. `failure_bound`
    gives each one's figure, and says what it assumes.

    >>> import asymcodes as ac
    >>> cells = ac.measured_noise([[99, 1, 0, 0], [5, 95, 0, 0], [0, 4, 96, 0], [0, 0, 6, 94]])
    >>> design_measured(cells, 1023, 1e-6, confidence=0)
    <design for measured cells: multilevel, with 730 check bits and failure at most 7.1e-07>
    """
    noise = check_noise(noise)
    n = integer("length", length, 1, MAX_LENGTH)
    confidence = check_confidence(confidence)
    if not isinstance(failure, Real) or not LEAST_FAILURE <= float(failure) < 1:
        raise InputError(
            f"failure must be a chance below 1 and at least {LEAST_FAILURE:g}, such as 1e-9, "
            f"not {quoted(failure)}"
        )

    def baseline(target: float, confidence: float) -> Iterator[tuple[str, Code | None]]:
        if is_power_of_two(noise.q):
            yield BASELINE, gray_baseline(noise, n, target, confidence)

    def multilevel(
        is_searched: bool, target: float, confidence: float
    ) -> Iterator[tuple[str, Code | None]]:
        yield "multilevel", best_multilevel(noise, n, target, confidence, is_searched)

    strong = [
        _Source(baseline, confidence),
        _Source(partial(multilevel, False), shared_confidence(confidence, _GUESS_ALLOWANCE)),
        _Source(partial(multilevel, True), shared_confidence(confidence, _SEARCH_ALLOWANCE)),
    ]
    others = _Source(partial(family_codes, noise, n), confidence)
    candidates = _meeting([*strong, others], noise, float(failure))
    nearest = None if candidates else _safest(strong, noise, float(failure))
    if nearest is not None and nearest.failure <= float(failure):
        candidates, nearest = (nearest,), None
    return MeasuredDesign(candidates, n * (math.log2(noise.q) - noise.capacity()), nearest)


def _meeting(sources: list[_Source], noise: Noise, failure: float) -> tuple[MeasuredCandidate, ...]:
    """The largest of each name. Whatever chose a code, its bound is worked out from the code."""
    best: dict[str, MeasuredCandidate] = {}
    for codes, confidence in sources:
        target = failure
        for _ in range(_RETRIES):
            worst = 0.0
            for name, code in codes(target, confidence):
                if code is not None and (name not in best or code.size > best[name].code.size):
                    chance = failure_bound(code, noise, confidence=confidence)
                    worst = max(worst, chance)
                    if chance <= failure:
                        best[name] = MeasuredCandidate(name, code, chance)
            if worst <= failure:
                break
            # A short code can be worse than the uniform levels for which it was chosen.
            target *= 0.9 * failure / worst
    return tuple(sorted(best.values(), key=lambda each: -each.code.size))


def _safest(sources: list[_Source], noise: Noise, unmet: float) -> MeasuredCandidate | None:
    safest, met = None, 1 - 1e-6
    for step in range(_BISECTIONS):
        target = math.sqrt(unmet * met) if step else met
        found = _meeting(sources, noise, target)
        if found:
            safest = min(found, key=lambda each: each.failure)
            if safest.failure <= unmet:
                break
            met = safest.failure
        elif step == 0:
            break
        else:
            unmet = target
    return safest

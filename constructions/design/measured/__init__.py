"""From measured cells to the best code for a length, a sector or a failure rate."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial
from itertools import chain
from numbers import Real

from asymcodes.algebra.analysis.failure import bound_text, error_load, failure_scope
from asymcodes.algebra.channels.noise import Noise, reads_of
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.payload import stored_bits
from asymcodes.algebra.decoding.failure.conditions import checked_conditions
from asymcodes.algebra.support.errors import InputError, quoted
from asymcodes.algebra.support.integers import is_power_of_two
from asymcodes.algebra.support.markdown import plain_text
from asymcodes.algebra.support.options import option
from asymcodes.algebra.support.validation import integer
from asymcodes.constructions.design.measured.budgets import family_drafts, gray_drafts
from asymcodes.constructions.design.measured.demands import Demands
from asymcodes.constructions.design.measured.drafts import Draft, Source
from asymcodes.constructions.design.measured.goals import (
    ALMOST_ALWAYS,
    LEAST_FAILURE,
    MAX_LENGTH,
    FewestCells,
    Goal,
    MeasuredCandidate,
    MostData,
    Safest,
)
from asymcodes.constructions.design.measured.labellings import (
    MULTILEVEL,
    MultilevelChooser,
    other_shapes,
    usual_shapes,
)
from asymcodes.constructions.design.measured.polar import PolarChooser
from asymcodes.constructions.gray_bch import GRAY_BCH

__all__ = ["MeasuredCandidate", "MeasuredDesign", "Wish", "design_measured"]

_BISECTIONS = 8
# What is chosen by the sample also fits its chance pattern, so its limits get this much less risk.
_DECISION_ALLOWANCE, _SEARCH_ALLOWANCE = 2, 20
_LEAST_RATES = 0, 1 / 8
"""A plane of low rate ties its cells together, which can cost the bound more than it holds."""
_COSTLY_DOUBT = 10
"""A sample whose doubt raises a failure rate less than so many times costs next to nothing."""


@dataclass(frozen=True)
class Wish:
    """The arguments of `design_measured` that say what is wanted, checked."""

    length: int | None
    data_bits: int | None
    failure: float | None
    uber: float | None

    def __post_init__(self) -> None:
        length, bits = option("length", "N"), option("data_bits", "K")
        rates = option("failure", 1e-9), option("uber", 1e-15)
        if self.length is not None:
            object.__setattr__(self, "length", integer("length", self.length, 1, MAX_LENGTH))
        if self.data_bits is not None:
            checked = integer("data_bits", self.data_bits, 1, 8 * MAX_LENGTH)
            object.__setattr__(self, "data_bits", checked)
        elif self.length is None:
            raise InputError(f"give the size of a block, as {length} or {bits}")
        if self.failure is not None and self.uber is not None:
            raise InputError("failure and uber both set the target; give one")
        if self.failure is self.uber is None and None in (self.length, self.data_bits):
            raise InputError("measured cells need a target, such as {} or {}".format(*rates))
        for name, value, example in (("failure", self.failure, 1e-9), ("uber", self.uber, 1e-15)):
            is_chance = isinstance(value, Real) and LEAST_FAILURE <= float(value) < 1
            if value is not None and not is_chance:
                raise InputError(
                    f"{name} must be a chance below 1 and at least {LEAST_FAILURE:g}, such as "
                    f"{example:g}, not {quoted(value)}"
                )
        if (self.target(self.data_bits or 1) or 0) >= 1:
            raise InputError(f"an uber of {self.uber:g} would allow every block to be lost")

    def target(self, data_bits: int) -> float | None:
        """The block failure rate that is allowed."""
        if self.uber is not None:
            return float(self.uber) * data_bits
        return None if self.failure is None else float(self.failure)

    def goal(self) -> Goal:
        if self.length is not None and self.data_bits is not None:
            return Safest(self.data_bits, self.length)
        rate = self.target(self.data_bits or 1)
        assert rate is not None
        if self.data_bits is not None:
            return FewestCells(self.data_bits, rate)
        assert self.length is not None
        return MostData(self.length, rate, self.uber is not None)


@dataclass(frozen=True, repr=False)
class MeasuredDesign:
    """The `candidates` of `design_measured` that meet its target, the best first.

    `code` is the first one's. If there is none, `nearest` is the candidate with the lowest failure
    bound. `capacity_bits` is the redundancy of a code of that length at the channel's capacity.
    """

    candidates: tuple[MeasuredCandidate, ...]
    capacity_bits: float
    nearest: MeasuredCandidate | None
    target: float | None = None
    """The block failure rate that was allowed."""
    typical_errors: float | None = None
    """The mean number of misread cells in a block of `code`."""
    correctable_errors: float | None = None
    """About how many such errors it corrects; infinite if none of those measured troubles it."""
    normal_approximation_bits: float | None = None
    """About the least redundancy of any code of that length and failure rate."""
    _from_tenfold: Callable[[], MeasuredDesign] | None = field(default=None, compare=False)

    @property
    def code(self) -> Code | None:
        return self.candidates[0].code if self.candidates else None

    @property
    def gray_bch_bits(self) -> int | None:
        """The redundancy of Gray labels with one BCH code, if that is among the candidates."""
        return next((round(c.redundant_bits) for c in self.candidates if c.name == GRAY_BCH), None)

    def with_tenfold_sample(self) -> MeasuredDesign | None:
        """The design from ten times the cells at the same rates.

        It is None where the size of the sample costs next to nothing.
        """
        return None if self._from_tenfold is None else self._from_tenfold()

    def __repr__(self) -> str:
        if not self.candidates:
            return "<design for measured cells: no code meets the target>"
        best = self.candidates[0]
        return (
            f"<design for measured cells: {best.name}, with {best.redundant_bits:.0f} check bits "
            f"and failure at most {bound_text(best.failure)} {failure_scope(best.code)}>"
        )

    def _repr_markdown_(self) -> str:
        rows = [
            f"| {plain_text(c.name)} | {c.code.length} | {c.redundant_bits:.0f} "
            f"| {c.code.rate:.4f} | {bound_text(c.failure)} {failure_scope(c.code)} |"
            for c in self.candidates
        ]
        head = (
            "| Construction | Cells | Check bits | Rate | Failure at most |\n|---|--:|--:|--:|--:|"
        )
        if self.normal_approximation_bits is not None:
            rows.append(f"| normal approximation | | {self.normal_approximation_bits:.0f} | | |")
        return "\n".join([head, *rows, f"| capacity | | {self.capacity_bits:.0f} | | |"])


def design_measured(
    noise: Noise | Sequence[Noise],
    length: int | None = None,
    failure: float | None = None,
    *,
    confidence: float = 0.95,
    data_bits: int | None = None,
    uber: float | None = None,
    stuck: float = 0,
    worst_data: bool = False,
) -> MeasuredDesign:
    """Find the best code for measured cells, and give a `MeasuredDesign`.

    With `length` it is the one with the least redundancy, and with `data_bits` the one with the
    fewest cells, whose block error rate is at most `failure`. With both it is the safest that fits.
    The candidates are Gray labels with a BCH code, multilevel BCH and polar codes, which may leave
    levels unused, and every systematic family that applies.

    Args:
        noise: One, or several that the same code and decoder must all withstand. If it has
            soft readings, the code takes those.
        uber: In place of `failure`: the block error rate for each data bit of a block.
        confidence: With `stuck` and `worst_data`, as for `failure_bound`, which gives each rate.
            With `worst_data` the codes are not whitened.

    >>> import asymcodes as ac
    >>> cells = ac.measured_noise([[99, 1, 0, 0], [5, 95, 0, 0], [0, 4, 96, 0], [0, 0, 6, 94]])
    >>> best = design_measured(cells, 1023, 1e-6, confidence=0).candidates[0]
    >>> best.name, round(best.redundant_bits), best.failure < 1e-6
    ('polar', 673, True)
    """
    noises = list(noise) if isinstance(noise, list | tuple) and noise else [noise]
    demands = Demands([checked_conditions(each, confidence, stuck, worst_data) for each in noises])
    _check_alike([each.readings for each in demands.conditions])
    if worst_data and demands.reads is not None:
        raise InputError(
            f"{option('worst_data', True)} needs cells that are read as levels, not soft readings"
        )
    return _design(demands, Wish(length, data_bits, failure, uber))


def _check_alike(noises: list[Noise]) -> None:
    if len(counts := sorted({noise.q for noise in noises})) > 1:
        raise InputError(
            f"one code cannot serve cells of {counts[0]} levels and cells of {counts[1]}"
        )
    if len(set(map(reads_of, noises))) > 1:
        raise InputError(
            "one decoder cannot take different soft readings; allocate once, and the others with "
            f"{option('like', 'FIRST')}"
        )
    if len({noise.targets for noise in noises} - {None}) > 1:
        warnings.warn(
            "these cells were allocated with different write targets, which one block cannot have; "
            f"allocate once, and the others with {option('like', 'FIRST')}",
            stacklevel=3,
        )


def _design(demands: Demands, wish: Wish) -> MeasuredDesign:
    goal = wish.goal()
    families = _kept(partial(family_drafts, demands, wish.data_bits is not None))
    sources = chain(_strong_sources(demands), [Source(families, demands, demands.q, "")])
    candidates, nearest = goal.candidates(sources), None
    if not candidates and isinstance(goal, MostData):
        candidates = _safest(demands, goal)
    if candidates:
        code = candidates[0].code
        target = wish.target(stored_bits(code))
        nearest, candidates = candidates[0], _within(wish, candidates)
    else:
        target = wish.target(wish.data_bits) if wish.data_bits else wish.failure
    length = candidates[0].code.length if candidates else wish.length or 0
    capacity_bits = length * (math.log2(demands.q) - demands.capacity)
    rate, least_bits = target or (candidates[0].failure if candidates else 0), None
    if length and 0 < rate < 1:
        least_bits = length * (math.log2(demands.q) - demands.normal_approximation(length, rate))
    if not candidates:
        return MeasuredDesign((), capacity_bits, nearest, target, None, None, least_bits)
    loads = (error_load(code, each) for each in demands.conditions)
    load = min(loads, key=lambda pair: (pair[1] / pair[0] if pair[0] else math.inf, -pair[0]))
    exact = Demands([each._replace(confidence=0) for each in demands.conditions])
    is_costly = demands.estimate(code) > _COSTLY_DOUBT * exact.estimate(code)
    again = partial(_design, _tenfold(demands), wish) if is_costly else None
    return MeasuredDesign(candidates, capacity_bits, None, target, *load, least_bits, again)


def _within(wish: Wish, found: tuple[MeasuredCandidate, ...]) -> tuple[MeasuredCandidate, ...]:
    """Those that meet the target, if there is one."""
    limits = (wish.target(stored_bits(each.code)) for each in found)
    pairs = zip(found, limits, strict=True)
    return tuple(each for each, limit in pairs if limit is None or each.failure <= limit)


def _tenfold(demands: Demands) -> Demands:
    def larger(noise: Noise) -> Noise:
        return replace(noise, counts=None if noise.counts is None else 10 * noise.counts)

    return Demands(
        [
            c._replace(noise=larger(c.noise), soft=c.soft and larger(c.soft))
            for c in demands.conditions
        ]
    )


def _strong_sources(demands: Demands) -> Iterator[Source]:
    """Gray + BCH, and multilevel BCH and polar codes. The simplest, which win ties, first."""
    q = demands.q
    if is_power_of_two(q):
        yield Source(_kept(partial(gray_drafts, demands)), demands, q)
    searches = [(shape, False) for shape in usual_shapes(q)]
    searches += [(shape, True) for shape in (*usual_shapes(q), *other_shapes(q))]
    for radices, is_searched in searches:
        own = demands.shared(_SEARCH_ALLOWANCE if is_searched else _DECISION_ALLOWANCE)
        chooser = MultilevelChooser(own, radices, is_searched)
        for least_rate in _LEAST_RATES:
            drafts = _kept(partial(chooser.drafts, least_rate))
            yield Source(drafts, own, math.prod(radices), MULTILEVEL)
    yield polar_source(demands)


def polar_source(demands: Demands) -> Source:
    own = demands.shared(_DECISION_ALLOWANCE)
    return Source(_kept(PolarChooser(own).drafts), own, 1 << (demands.q.bit_length() - 1), "")


def _kept(drafts: Callable[[int, float], Iterator[Draft]]) -> Callable[[int, float], list[Draft]]:
    return cache(lambda length, target: list(drafts(length, target)))


def _safest(demands: Demands, goal: MostData) -> tuple[MeasuredCandidate, ...]:
    """The code of any size with the lowest bound, where none meets the goal."""
    safest, met, unmet = None, ALMOST_ALWAYS, goal.failure
    for step in range(_BISECTIONS):
        target = math.sqrt(unmet * met) if step else met
        found = MostData(goal.length, target).candidates(_strong_sources(demands))
        if found:
            safest = min(found, key=lambda each: each.failure)
            if safest.failure <= unmet:
                break
            met = safest.failure
        elif step == 0:
            break
        else:
            unmet = target
    return () if safest is None else (safest,)

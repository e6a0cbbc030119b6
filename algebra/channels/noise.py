"""What cells really do: a probability for each transition, and the counts behind it."""

from __future__ import annotations

import itertools
import math
import sys
from dataclasses import dataclass
from numbers import Real
from statistics import NormalDist
from typing import Any, cast

import numpy as np
from numpy.typing import ArrayLike

from asymcodes.algebra.channels.channel import IMPOSSIBLE, Channel
from asymcodes.algebra.channels.families import (
    asymmetric_channel,
    lee_channel,
    limited_magnitude_channel,
    symmetric_channel,
)
from asymcodes.algebra.channels.reads import MOST_SOFT_READINGS, Reads
from asymcodes.algebra.rings.inputs import plain_levels
from asymcodes.algebra.support.errors import InputError, quoted
from asymcodes.algebra.support.integers import counted
from asymcodes.algebra.support.validation import MAX_Q, Array, frozen, integer, level_array

MAX_READINGS = 1 << 16
ROUNDING = 0.025
"""How far from 1 a row of printed probabilities may sum."""
_CAPACITY_ROUNDS = 5000
_CAPACITY_PRECISION = 1e-7
_ONE_WAY_SHARE = 0.75
_MOST_MEAN_STEP = 1.5


@dataclass(frozen=True, eq=False, repr=False)
class Noise:
    """A discrete memoryless channel, with the transition matrix `probabilities[written, reading]`.

    Its shape is (q, readings), and each row sums to 1. Usually there are q readings, which are then
    levels too. With any other number, the errors are those of `hard_decisions`. `counts` is the
    sample behind the probabilities, of the same shape, or None if they are exact. Mean rates assume
    that all levels are written equally often. `measured_noise` makes one from counts or from a
    file. One from `allocate` also has the write `targets` of its levels, and the `thresholds`
    between its readings. `decisions` has the level that each reading is taken for, where that is
    not to be left to the probabilities.
    """

    probabilities: Array
    counts: Array | None = None
    targets: tuple[float | str, ...] | None = None
    thresholds: tuple[float, ...] | None = None
    decisions: tuple[int, ...] | None = None

    def __post_init__(self) -> None:
        table = _matrix("probabilities", self.probabilities)
        integer("the number of written levels", len(table), 2, MAX_Q)
        integer("the number of readings", table.shape[1], 2, MAX_READINGS)
        sums = table.sum(axis=1)
        if (misses := np.abs(sums - 1)).max() > ROUNDING:
            raise InputError(
                f"the probabilities of level {misses.argmax()} sum to {sums[misses.argmax()]:.6g}, "
                "not to 1; for counts, use measured_noise"
            )
        table = table / sums[:, None] if misses.max() > 1e-9 else table
        object.__setattr__(self, "probabilities", frozen(table))
        if self.counts is not None:
            counts = _matrix("counts", self.counts)
            if counts.shape != table.shape or (counts % 1).any() or not counts.any(axis=1).all():
                raise InputError(
                    "counts must be whole numbers in the shape of the probabilities, "
                    "with some for every level"
                )
            object.__setattr__(self, "counts", frozen(counts.astype(np.int64)))
        if self.targets is not None:
            object.__setattr__(self, "targets", _targets(self.targets, self.q))
        if self.thresholds is not None:
            rising = checked_thresholds(self.thresholds, self.readings)
            object.__setattr__(self, "thresholds", rising)
        if self.decisions is not None:
            levels = level_array("decisions", self.decisions, self.q)
            if levels.shape != (self.readings,) or self.readings == self.q:
                raise InputError("decisions needs soft readings, and has one level for each")
            object.__setattr__(self, "decisions", tuple(levels.tolist()))

    @property
    def q(self) -> int:
        """The number of written levels."""
        return len(self.probabilities)

    @property
    def readings(self) -> int:
        """The number of values that a cell can be read as."""
        return int(self.probabilities.shape[1])

    def hard_decisions(self) -> Noise:
        """The q × q channel of the `decisions`, or else the likeliest; itself if it is square."""
        if self.readings == self.q:
            return self
        decided = np.eye(self.q, dtype=np.int64)[decisions_of(self)]
        counts = None if self.counts is None else self.counts @ decided
        return Noise(self.probabilities @ decided, counts, self.targets)

    @property
    def _errors(self) -> Array:
        return np.asarray(self.hard_decisions().probabilities * (1 - np.eye(self.q)))

    @property
    def error_rates(self) -> Array:
        """For each written level, the probability that another is read: shape (q,)."""
        return np.asarray(self._errors.sum(axis=1))

    @property
    def error_rate(self) -> float:
        """The raw symbol error rate: the mean of `error_rates`."""
        return float(self.error_rates.mean())

    @property
    def steps(self) -> dict[int, float]:
        """A dict from each change of level, negative for a drop, to its fraction of the errors."""
        errors = self._errors
        totals = {step: float(np.trace(errors, step)) for step in range(1 - self.q, self.q)}
        return {step: total / float(errors.sum()) for step, total in totals.items() if total}

    @property
    def drop_share(self) -> float:
        """The fraction of the errors that lower the level."""
        return math.fsum(share for step, share in self.steps.items() if step < 0)

    @property
    def rise_share(self) -> float:
        """The fraction of the errors that raise the level."""
        return math.fsum(share for step, share in self.steps.items() if step > 0)

    def capacity(self) -> float:
        """The capacity in bits per cell, by the Blahut-Arimoto algorithm. It is never too low."""
        return self._best_inputs()[1]

    def _best_inputs(self) -> tuple[Array, float]:
        table, inputs = self.probabilities, np.full(self.q, 1 / self.q)
        own = (table * _log2(table)).sum(axis=1)
        for _ in range(_CAPACITY_ROUNDS):
            divergences = own - table @ _log2(inputs @ table)
            if divergences.max() - inputs @ divergences < _CAPACITY_PRECISION:
                break
            inputs = inputs * 2**divergences
            inputs /= inputs.sum()
        return inputs, float(np.clip(divergences.max(), 0, math.log2(self.q)))

    def normal_approximation(self, length: int, failure: float) -> float:
        """About the most bits per cell in blocks of this `length`, at this block `failure` rate.

        It is C - sqrt(V/n)·Q^-1(failure), for the capacity C and the dispersion V (Polyanskiy, Poor
        and Verdú, 2010). It is no bound, and is rough for short blocks and very rare errors.
        """
        n = integer("length", length, 1)
        if not isinstance(failure, Real) or not 0 < float(failure) < 1:
            raise InputError(f"failure must be a chance above 0 and below 1, not {quoted(failure)}")
        table, (inputs, capacity) = self.probabilities, self._best_inputs()
        information = _log2(table) - _log2(inputs @ table)
        deviations = information - (table * information).sum(axis=1, keepdims=True)
        dispersion = float(inputs @ (table * deviations**2).sum(axis=1))
        bits = capacity + math.sqrt(dispersion / n) * NormalDist().inv_cdf(float(failure))
        return min(max(bits, 0.0), math.log2(self.q))

    def nearest_channel(self) -> Channel:
        """The `Channel` for one error that fits these errors best.

        It is asymmetric if three errors in four go the same way. It counts steps if an error has at
        most 1.5 on average, and else it counts cells.
        """
        if not self.steps:
            return asymmetric_channel(self.q)
        for direction, sign in (("down", -1), ("up", 1)):
            sizes = {sign * step: share for step, share in self.steps.items() if sign * step > 0}
            if sum(sizes.values()) >= _ONE_WAY_SHARE:
                if _mean(sizes) <= _MOST_MEAN_STEP:
                    return asymmetric_channel(self.q, direction=direction)
                return limited_magnitude_channel(self.q, 1, max(sizes), direction=direction)
        lee = lee_channel(self.q)
        mean = float((self._errors * lee.cells[0].cost).sum() / self._errors.sum())
        return lee if mean <= _MOST_MEAN_STEP else symmetric_channel(self.q)

    def uncovered(self, channel: Channel) -> float:
        """The fraction of the errors that `channel` does not allow, whatever its budget."""
        cell = channel.shared_cell if isinstance(channel, Channel) else None
        if cell is None or cell.q != self.q:
            raise InputError(f"channel must have the same {self.q} levels in every cell")
        total = float(self._errors.sum())
        return float(self._errors[cell.cost >= IMPOSSIBLE].sum()) / total if total else 0.0

    @property
    def highest_rate(self) -> float:
        """The most that `scaled` allows, at which one level is always wrong."""
        return self.error_rate / float(self.error_rates.max()) if self.error_rate else 0.0

    def scaled(self, error_rate: float) -> Noise:
        """With all errors scaled by one factor to the mean `error_rate`, and taken as exact."""
        if not isinstance(error_rate, Real) or not 0 <= float(error_rate) <= self.highest_rate:
            raise InputError(
                f"these errors can be scaled to a rate between 0 and {self.highest_rate:.4g}, "
                f"not {quoted(error_rate)}"
            )
        decisions, table = decisions_of(self), self.probabilities
        is_right = decisions == np.arange(self.q)[:, None]
        if not is_right.any(axis=1).all():
            raise InputError("these errors cannot be scaled: one level is no reading's decision")
        errors = table * ~is_right * (float(error_rate) / self.error_rate if error_rate else 0)
        # A level that was never read rightly shares what is left equally.
        right = (table + 1e-300) * is_right
        right /= right.sum(axis=1, keepdims=True)
        scaled = errors + right * np.maximum(1 - errors.sum(axis=1, keepdims=True), 0)
        if self.readings == self.q:
            return Noise(scaled)
        return Noise(scaled, None, self.targets, self.thresholds, tuple(decisions.tolist()))

    def apply(self, words: ArrayLike, seed: int | np.random.Generator = 0) -> Array:
        """Random readings of cells that hold `words`, an array of levels of any shape."""
        rng, are_levels = random_generator(seed), self.readings == self.q
        kind = np.uint8 if self.readings <= 256 else np.uint16
        read: Array = np.array(level_array("words", plain_levels(words), self.q), kind, order="C")
        # Most cells keep their level, and then need no search.
        ladders = np.cumsum(self._errors if are_levels else self.probabilities, axis=1)
        if not are_levels:
            ladders /= ladders[:, -1:]
        cells = read.reshape(-1)
        for start in range(0, len(cells), 1 << 20):
            part = cells[start : start + (1 << 20)]
            draws = rng.random(len(part))
            hit = np.flatnonzero(draws < ladders[:, -1].take(part))
            written = part[hit]
            for level in np.unique(written):
                own = hit[written == level]
                part[own] = np.searchsorted(ladders[level], draws[own], side="right")
        return read

    def __repr__(self) -> str:
        source = "exact" if self.counts is None else f"from {int(self.counts.sum())} cells"
        finer = "" if self.readings == self.q else f" with {self.readings} readings"
        return (
            f"<noise on {self.q} levels{finer}: {self.error_rate:.3g} of the cells err; {source}>"
        )


def decisions_of(noise: Noise) -> Array:
    """The level that each reading is taken for. One that never occurs goes with the nearest."""
    if noise.readings == noise.q or noise.decisions is not None:
        return np.array(noise.decisions or range(noise.q))
    seen = np.flatnonzero(noise.probabilities.any(axis=0))
    nearest = np.searchsorted((seen[:-1] + seen[1:]) / 2, np.arange(noise.readings))
    return np.asarray(noise.probabilities.argmax(axis=0)[seen[nearest]])


def reads_of(noise: Noise) -> Reads | None:
    """For a code that takes these soft readings; None if they are levels."""
    if noise.readings == noise.q:
        return None
    return Reads(tuple(decisions_of(noise).tolist()), noise.thresholds)


def step_noise(q: int, probability: float, rises: bool = False) -> Noise:
    """Each cell that can do so drops by one level with this probability, or else rises."""
    steps = probability * np.eye(q, k=1 if rises else -1)
    return Noise(steps + np.diag(1 - steps.sum(axis=1)))


def _matrix(name: str, given: ArrayLike) -> Array:
    """A copy, in floats."""
    try:
        table = np.array(given)
        is_real = table.dtype.kind in "biufO"
        table = table.astype(float) if is_real else table
    except (TypeError, ValueError):
        is_real = False
    if not is_real or table.ndim != 2:
        raise InputError(f"{name} must be a matrix of real numbers, not {quoted(given, 60)}")
    if (wrong := ~np.isfinite(table) | (table < 0)).any():
        row, column = np.argwhere(wrong)[0].tolist()
        raise InputError(f"{name}[{row}, {column}] is {table[row, column]:g}; it must be 0 or more")
    return table


def _values(given: object, kind: Any) -> tuple[Any, ...]:
    """None of them, unless all are of this kind."""
    values = given.tolist() if isinstance(given, np.ndarray) else given
    is_fit = isinstance(values, list | tuple) and all(isinstance(each, kind) for each in values)
    return tuple(cast(Any, values)) if is_fit else ()


def _targets(given: object, q: int) -> tuple[float | str, ...]:
    values = _values(given, Real | str)
    if len(set(values)) == len(values) == q:
        return values
    raise InputError(f"targets must be {q} different numbers or names, not {quoted(given, 60)}")


def checked_thresholds(given: object, readings: int) -> tuple[float, ...]:
    values = _values(given, Real)
    edges = [-sys.float_info.max, *values, sys.float_info.max]
    if len(values) == readings - 1 and all(a < b for a, b in itertools.pairwise(edges)):
        return values
    raise InputError(
        f"thresholds must be {counted(readings - 1, 'number')} in rising order, "
        f"not {quoted(given, 60)}"
    )


def _log2(values: Array) -> Array:
    """Finite at 0, where it is only ever multiplied by 0."""
    return np.asarray(np.log2(np.maximum(values, np.finfo(float).tiny)))


def _mean(shares: dict[int, float]) -> float:
    return sum(size * share for size, share in shares.items()) / sum(shares.values())


def random_generator(seed: int | np.random.Generator) -> np.random.Generator:
    if isinstance(seed, np.random.Generator):
        return seed
    return np.random.default_rng(integer("seed", seed, 0))


def check_noise(noise: object, q: int | None = None, *, may_be_soft: bool = False) -> Noise:
    if not isinstance(noise, Noise):
        hint = "; give its .noise" * hasattr(noise, "noise")
        raise InputError(
            f"noise must come from measured_noise or Noise, not be {quoted(noise, 60)}{hint}"
        )
    most = MOST_SOFT_READINGS if may_be_soft else noise.q
    if not noise.q <= noise.readings <= most:
        taken = f"{noise.q} to {most} readings" if may_be_soft else "as many readings as levels"
        raise InputError(
            f"this noise has {noise.readings} readings of {noise.q} levels, but this needs "
            f"{taken}; give noise.hard_decisions()"
        )
    if q not in (None, noise.q):
        raise InputError(f"the code has {q} levels, but the measured cells have {noise.q}")
    return noise

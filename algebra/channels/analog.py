"""What cells read as before any threshold: for each write target, a distribution of readings."""

from __future__ import annotations

import itertools
import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from asymcodes.algebra.support import libraries
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import Array

Target: TypeAlias = float | str
"""A value of the written column."""
_DEGREES_OF_FREEDOM = 5
_LEAST_WEIGHT = 1e-6
_MOST_CUTS = 1024


class Readings(ABC):
    """Distribution i belongs to `targets[i]`. A cut is a threshold that might be chosen."""

    targets: Sequence[Target]
    is_logarithmic = False
    """Whether readings are better spaced by their ratios."""

    @property
    @abstractmethod
    def centres(self) -> Array: ...

    @abstractmethod
    def cuts(self, indices: Sequence[int]) -> Array:
        """Those that are worth trying among these targets, in rising order."""

    @abstractmethod
    def tails(self, index: int, cuts: Array) -> tuple[Array, Array]:
        """The chances of a reading below each cut, and of one that is not."""

    def costs(self, index: int, cuts: Array) -> tuple[Array, Array]:
        """The same, as a choice of thresholds should weigh them."""
        return self.tails(index, cuts)

    def table(self, indices: Sequence[int], thresholds: Array) -> Array:
        """[target, interval]: the chance of a reading there."""
        rows = []
        for index in indices:
            below, above = self.tails(index, thresholds)
            # Each from its own side, so that a far tail is not lost to rounding.
            from_below, from_above = np.diff([0, *below, 1]), -np.diff([1, *above, 0])
            rows.append(np.where(np.append(below, 1) < 0.5, from_below, from_above))
        return np.maximum(rows, 0)


class Gaussians(Readings):
    def __init__(self, targets: Sequence[Target], means: Array, deviations: Array) -> None:
        self.targets, self.means, self.deviations = targets, means, deviations

    @property
    def centres(self) -> Array:
        return self.means

    def cuts(self, indices: Sequence[int]) -> Array:
        means, deviations = self.means[list(indices)], self.deviations[list(indices)]
        if len(indices) == 2 and (crossing := _crossing(means, deviations)) is not None:
            return np.array([crossing])
        edges = np.sort([*means, means.min() - deviations.min(), means.max() + deviations.min()])
        each = max(2 * _MOST_CUTS // len(edges), 2)
        return np.unique([np.linspace(a, b, each) for a, b in itertools.pairwise(edges)])

    def tails(self, index: int, cuts: Array) -> tuple[Array, Array]:
        z = (cuts - self.means[index]) / self.deviations[index]
        return libraries.special.ndtr(z), libraries.special.ndtr(-z)

    def costs(self, index: int, cuts: Array) -> tuple[Array, Array]:
        """Where the tails underflow, the margins still count."""
        z = (cuts - self.means[index]) / self.deviations[index]
        below, above = self.tails(index, cuts)
        return below + 1e-200 * _heavy_tail(z), above + 1e-200 * _heavy_tail(-z)


def _crossing(means: Array, deviations: Array) -> float | None:
    """Where two densities are equal between their means, which misreads the fewest cells."""

    def excess(x: float) -> float:
        logs = -(((x - means) / deviations) ** 2) / 2 - np.log(deviations)
        return float(logs[0] - logs[1])

    if not excess(means[0]) > 0 > excess(means[1]):
        return None
    precision = 1e-12 * (means[1] - means[0])
    return float(libraries.optimize.brentq(excess, *means, xtol=precision))


def _heavy_tail(z: Array) -> Array:
    """Student's distribution function, scaled to the variance 1."""
    scale = math.sqrt(_DEGREES_OF_FREEDOM / (_DEGREES_OF_FREEDOM - 2))
    return np.asarray(libraries.special.stdtr(_DEGREES_OF_FREEDOM, z * scale))


class Samples(Readings):
    """`values[i]` are the readings of target i, in rising order.

    In its `costs`, a smooth curve with the sample's mean and deviation counts as `smoothing` more
    cells. With 0 it only breaks ties, towards the widest margins.
    """

    def __init__(self, targets: Sequence[Target], values: list[Array], smoothing: int = 0) -> None:
        self.targets, self.values, self._smoothing = targets, values, smoothing
        self.are_integers = not any((each % 1).any() for each in values)
        self.is_logarithmic = _spreads_with_size(values)

    def _on_axis(self, readings: Array) -> Array:
        return np.log(np.maximum(readings, 1e-300)) if self.is_logarithmic else readings

    @cached_property
    def centres(self) -> Array:
        return np.array([self._on_axis(each).mean() for each in self.values])

    @cached_property
    def _deviations(self) -> Array:
        least = 1e-4 * (np.ptp(self.centres) or 1)
        return np.array([max(self._on_axis(each).std(), least) for each in self.values])

    def cuts(self, indices: Sequence[int]) -> Array:
        """Between neighbouring readings; and evenly spread, for the gaps."""
        seen = np.unique(np.concatenate([self.values[index] for index in indices]))
        between = seen[:-1] / 2 + seen[1:] / 2
        # Two floats may have none between them.
        between = np.where(between > seen[:-1], between, seen[1:])
        if len(indices) > 2:
            between = between[:: 1 + len(between) // _MOST_CUTS]
        spaced = np.geomspace if self.is_logarithmic else np.linspace
        cuts = np.concatenate([between, spaced(seen[0], seen[-1], _MOST_CUTS)[1:]])
        cuts = np.unique(np.ceil(cuts) if self.are_integers else cuts)
        return np.asarray(cuts[cuts > seen[0]])

    def tails(self, index: int, cuts: Array) -> tuple[Array, Array]:
        count = len(self.values[index])
        below = np.searchsorted(self.values[index], cuts)
        return below / count, (count - below) / count

    def costs(self, index: int, cuts: Array) -> tuple[Array, Array]:
        edges = self._on_axis(cuts - 0.5 if self.are_integers else cuts)
        z = (edges - self.centres[index]) / self._deviations[index]
        count = len(self.values[index])
        weight = max(self._smoothing, _LEAST_WEIGHT) / (count + self._smoothing)
        below, above = self.tails(index, cuts)
        return (
            (1 - weight) * below + weight * _heavy_tail(z),
            (1 - weight) * above + weight * _heavy_tail(-z),
        )

    def counts(self, indices: Sequence[int], thresholds: Array) -> Array:
        """[target, interval]: the cells that were read there."""
        rows = [self.values[index] for index in indices]
        return np.array([np.diff([0, *np.searchsorted(row, thresholds), len(row)]) for row in rows])


def _spreads_with_size(values: list[Array]) -> bool:
    """Whether the readings span a decade, and their logarithms have the more even widths."""
    if min(each[0] for each in values) <= 0:
        return False
    low, middle, high = np.array([np.quantile(each, [0.1, 0.5, 0.9]) for each in values]).T
    if middle.max() < 10 * middle.min() or not (high > low).all():
        return False
    return bool(np.log(np.log(high / low)).std() < np.log(high - low).std())

"""The view of a multilevel code: each digit of the cells' labels has a code of its own."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from asymcodes.algebra import kernels
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.views.power_sums import power_sum_checks
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import Array, Levels, frozen, level_array


class Plane(NamedTuple):
    """One digit in base `radix`. In the first `length` cells it is a word of the BCH code for
    `errors`, and in all others 0.
    """

    radix: int
    errors: int
    length: int

    @property
    def dimension(self) -> int:
        if 2 * self.errors >= self.length:
            return 0
        return self.length - power_sum_checks(self.radix, self.length, 2 * self.errors)


class Digit(NamedTuple):
    """One digit of the labels, worth `place`: its plane's word, plus `offsets`, modulo `radix`.

    The plane's word has `length` symbols, and is taken to go on with zeros.
    """

    radix: int
    place: int
    length: int
    offsets: Levels

    def enter(self, words: Levels, labels: Levels) -> None:
        """Add the plane's words to the labels."""
        words = np.require(words, requirements=["C", "W"])
        kernels.stages.add_digits(words, self.radix, self.offsets, self.place, labels)

    def decide(self, table: Levels, labels: Levels, received: Levels) -> Levels:
        """The plane's received words: the hard decisions `table[lower digits, level read]`."""
        words = np.empty((len(labels), self.length), np.uint8)
        received = frozen(np.ascontiguousarray(received).view())
        kernels.stages.decide_digits(table, self.radix, self.offsets, labels, received, words)
        return words


class Stages:
    """A label has the digits of the `planes`, the first lowest, and stands for `levels[label]`.

    Each digit is stored plus that of the cell's entry in `word`. `decisions[i][low, read]` is what
    the decoder takes digit i to be, given the label's lower digits and the level read. `codes` has
    each plane's code, or None if its only word is 0.
    """

    def __init__(
        self,
        planes: Sequence[Plane],
        codes: Sequence[Code | None],
        levels: Levels,
        word: Levels,
        decisions: Sequence[Levels],
    ) -> None:
        self.planes = list(planes)
        self.codes = list(codes)
        self.q = decisions[0].shape[1]
        self.levels, self.word = frozen(levels.copy()), frozen(word.copy())
        self.decisions = [frozen(table.copy()) for table in decisions]

    @cached_property
    def digits(self) -> tuple[Digit, ...]:
        digits, place = [], 1
        for radix, _, length in self.planes:
            table = (np.arange(256) // place % radix).astype(np.uint8)
            digits.append(Digit(radix, place, length, frozen(table.take(self.word))))
            place *= radix
        return tuple(digits)

    @cached_property
    def labels(self) -> Levels:
        return labels_of(self.levels, self.q)

    def misses(self, index: int, table: Levels) -> Array:
        """[written, read]: 1 where this decision is wrong although the planes below are right."""
        return wrong_decisions(table, self.planes[index].radix, self.levels)


def labels_of(levels: Array, q: int) -> Levels:
    """The inverse of `levels`; 0 for a level that is not in use."""
    labels = np.zeros(q, np.uint8)
    labels[levels] = np.arange(len(levels))
    return labels


def distinct_levels(name: str, values: object, q: int, count: int | None = None) -> Levels:
    """The level of each label, checked."""
    levels = level_array(name, values, q, count)
    if len(np.unique(levels)) < levels.size:
        raise InputError(f"{name} has a level twice")
    return levels


def wrong_decisions(table: Levels, radix: int, levels: Levels) -> Array:
    """See `Stages.misses`."""
    place, q = table.shape
    labels = np.arange(len(levels))
    wrong = np.zeros((q, q), np.int64)
    wrong[levels] = table[labels % place] != (labels // place % radix)[:, None]
    return wrong


def digit_chances(weights: Array, radices: Sequence[int]) -> list[Array]:
    """From weights[label, read], for each plane their sums [digit, lower digits, read]."""
    chances = []
    for radix in reversed(radices):
        chances.append(weights.reshape(radix, -1, weights.shape[-1]))
        weights = chances[-1].sum(axis=0)
    return chances[::-1]


def decision_weights(probabilities: Array) -> Array:
    """[written, read], for `likeliest_decisions`.

    A level that may be unchanged is always taken to be, so that cells without errors decode. Where
    the probabilities do not decide, the nearer level does, and then the drop.
    """
    q = len(probabilities)
    drops = np.arange(q)[:, None] - np.arange(q)
    # 1 for a drop by one level, 2 for such a rise, 3 for a drop by two, and so on.
    rank = np.where(drops > 0, 2.0 * drops - 1, -2.0 * drops)
    # Far below any measured probability, so it only breaks ties.
    nearness = 1e-30 * 0.3**rank
    return np.asarray(probabilities + nearness + q * np.eye(q))


def likeliest_decisions(weights: Array, radices: Sequence[int]) -> list[Levels]:
    return [each.argmax(axis=0).astype(np.uint8) for each in digit_chances(weights, radices)]


def cheapest_decisions(costs: Array, radices: Sequence[int]) -> list[Levels]:
    """From costs[label, read]: the digit of the cheapest label that has the lower digits."""
    decisions = []
    for radix in reversed(radices):
        by_digit = costs.reshape(radix, -1, costs.shape[-1])
        decisions.append(by_digit.argmin(axis=0).astype(np.uint8))
        costs = by_digit.min(axis=0)
    return decisions[::-1]

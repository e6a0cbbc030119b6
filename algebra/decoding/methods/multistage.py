"""Multistage decoding of a multilevel code: each plane from the level read and the planes below."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import ClassVar, NamedTuple, Self

import numpy as np

from asymcodes.algebra import kernels
from asymcodes.algebra.channels import Channel
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.views import PowerSums, Stages
from asymcodes.algebra.codes.views.stages import Digit
from asymcodes.algebra.decoding.choice import corrector, decoding_cost, erasure_guess
from asymcodes.algebra.decoding.failure.budgets import Budget
from asymcodes.algebra.decoding.failure.covers import (
    UNCOVERED,
    CellSet,
    Cover,
    bch_exponent,
    covers_by_size,
)
from asymcodes.algebra.decoding.method import Corrector, ErasureGuess, Method
from asymcodes.algebra.proof.strategies.stages import ByStages, always_decodes
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import Array, Levels


class Stage(NamedTuple):
    """`decisions[lower digits, level read]` gives a plane's word, and `correct` corrects it.

    A plane without `decisions` has only the word 0, and one without `correct` has no checks.
    """

    digit: Digit
    decisions: Levels | None
    correct: Corrector | None


@dataclass(frozen=True)
class MultistageGuess:
    """The `stages` find each cell's label, the lowest digit first. `levels` has its level."""

    stages: tuple[Stage, ...]
    levels: Levels

    def __call__(self, received: Levels) -> tuple[Levels, Array]:
        words, found = np.empty(received.shape, np.uint8), np.empty(len(received), bool)

        def work(rows: slice) -> None:
            words[rows], found[rows] = self.at_once(received[rows])

        kernels.runtime.in_pieces(work, *received.shape)
        return words, found

    def at_once(self, received: Levels) -> tuple[Levels, Array]:
        """The words, and whether all their planes decoded."""
        labels, found = np.zeros(received.shape, np.uint8), np.ones(len(received), bool)
        for digit, decisions, correct in self.stages:
            plane = (
                labels[:, :0] if decisions is None else digit.decide(decisions, labels, received)
            )
            if correct is not None:
                plane, errors = correct(plane)
                found &= errors >= 0
            digit.enter(plane, labels)
        return self.levels.take(labels), found


class BoundedMultistage(Method[Stages]):
    """For any channel for which the planes are proved."""

    name = "multistage"
    needs = Stages
    inputs: ClassVar[tuple[str, ...]] = ("levels", "erasures")

    @cached_property
    def _decisions(self) -> Sequence[Levels]:
        return ByStages(self.code, self.channel, self.view).decisions

    def cost(self, words: int) -> float:
        codes = [code for code in self.view.codes if code is not None and code.channel.errors]
        own = sum(decoding_cost(code, code.channel, words) for code in codes)
        return own + len(self._decisions) * (self.code.q**2 + 2 * words * self.code.length)

    def corrector(self) -> Corrector:
        planes = [
            corrector(code, code.channel) if code is not None and code.channel.errors else None
            for code in self.view.codes
        ]
        return self.checked(self._guess(planes))

    def erasure_guess(self) -> ErasureGuess:
        inner = [None if c is None else erasure_guess(c, c.channel) for c in self.view.codes]

        def guess(received: Levels, erased: Array) -> tuple[Levels, Array]:
            planes = [None if each is None else partial(_erasing, each, erased) for each in inner]
            return self._guess(planes).at_once(received)

        return guess

    def erasure_cost(self) -> int | None:
        """It holds for the planes' budgets, which are those on the code's own channel."""
        return None if Multistage.of(self.code, self.channel) is None else 1

    def _guess(self, planes: Sequence[Corrector | None]) -> MultistageGuess:
        view, stages = self.view, []
        for index, correct in enumerate(planes):
            decisions = None if view.codes[index] is None else self._decisions[index]
            stages.append(Stage(view.digits[index], decisions, correct))
        return MultistageGuess(tuple(stages), view.levels)

    def covers(self, labels: int) -> Iterator[Cover]:
        ends = sorted({0, self.code.length, *(plane.length for plane in self.view.planes)})
        yield _cover_by_planes(self.view, ends)
        yield from covers_by_size(self.code, labels, ends)


class Multistage(BoundedMultistage):
    """On the code's own channel: every block in which each plane can be decoded."""

    inputs = ("levels",)
    is_bounded_distance = False

    @classmethod
    def of(cls, code: Code, channel: Channel) -> Self | None:
        stages, cell = code.view(Stages), channel.shared_cell
        if stages is None or cell is None or channel != code.channel:
            return None
        is_covered = always_decodes(stages, stages.decisions, cell, channel.errors)
        return cls(code, channel, stages) if is_covered else None

    def budgets(self) -> list[Budget]:
        stages = self.view
        return [
            Budget(stages.misses(index, stages.decisions[index]), plane.errors, plane.length)
            for index, plane in enumerate(stages.planes)
            if plane.dimension
        ]


def _erasing(guess: ErasureGuess, erased: Array, digits: Levels) -> tuple[Levels, Array]:
    """As a plane's corrector: an erased cell has lost its digit in every plane."""
    words, found = guess(digits, erased[:, : digits.shape[1]])
    return words, np.where(found, 0, -1)


def _cover_by_planes(stages: Stages, ends: list[int]) -> Cover:
    exponents: dict[int, float] = {}
    log_factor = 0.0
    for digit, code in enumerate(stages.codes):
        if code is not None:
            sums = code.view(PowerSums)
            exponents[digit], more = (1, 0) if sums is None else bch_exponent(sums, 1, sums.length)
            log_factor += more
    radices, runs = tuple(plane.radix for plane in stages.planes), []
    for start, stop in itertools.pairwise(ends):
        # The least exponent goes first, which gives the least nested norm.
        by_size = sorted(exponents.items(), key=lambda pair: pair[1])
        varying = {digit: rho for digit, rho in by_size if stop <= stages.planes[digit].length}
        fixed = [digit for digit in range(len(radices)) if digit not in varying]
        # Over cells that take all values of the fixed digits alike, a product is at most a mean.
        even = _evenly_spread(stages, fixed, slice(start, stop))
        runs.append(CellSet(even, stop, varying | dict.fromkeys(fixed, 1)))
        runs.append(CellSet(stop - start - even, stop, varying | dict.fromkeys(fixed, UNCOVERED)))
    return Cover(radices, runs, log_factor)


def _evenly_spread(stages: Stages, digits: list[int], cells: slice) -> int:
    """The most of these cells in which the coset's digits take every value equally often."""
    values, count = np.zeros(cells.stop - cells.start, np.int64), 1
    for digit in digits:
        values += count * stages.digits[digit].offsets[cells].astype(np.int64)
        count *= stages.planes[digit].radix
    return count * int(np.bincount(values, minlength=count).min())

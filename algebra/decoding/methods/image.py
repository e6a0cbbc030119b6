"""A code that is the image of another: map the word back, and decode the outer code."""

from __future__ import annotations

from dataclasses import dataclass
from typing import ClassVar

from asymcodes.algebra.codes.translated import Translation
from asymcodes.algebra.codes.views import Image
from asymcodes.algebra.codes.views.image import Bijection, plan_of
from asymcodes.algebra.decoding.choice import (
    corrector,
    decoding_cost,
    erasure_cost,
    erasure_guess,
    preferred_method,
)
from asymcodes.algebra.decoding.method import Corrector, ErasureGuess, Method
from asymcodes.algebra.proof.strategies.image import ByImage
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import Array, Levels
from asymcodes.algebra.support.work import Work


@dataclass(frozen=True)
class ImageGuess:
    """The word is mapped to the outer code, corrected there, and mapped back."""

    words: Bijection
    outer: Corrector

    def __call__(self, received: Levels) -> tuple[Levels, Array]:
        outer, errors = self.outer(self.words.to_outer(received))
        words = self.words.from_outer(outer)
        return words, (errors >= 0) & (self.words.to_outer(words) == outer).all(axis=1)


class ThroughImage(Method[Image]):
    name = "outer code"
    needs: ClassVar[type] = Image
    inputs = ("levels", "erasures")

    @cached_property
    def _proof(self) -> ByImage:
        return ByImage(self.code, self.channel, self.view)

    def cost(self, words: int) -> float:
        return (
            decoding_cost(self.view.outer, self._proof.outer_channel, words)
            + 4 * words * self.code.length
        )

    def corrector(self) -> Corrector:
        # Another argument may have proved the code where this one does not.
        self._proof.prove(Work(), 0)
        outer = corrector(self.view.outer, self._proof.outer_channel)
        return self.checked(ImageGuess(plan_of(self.view) or self.view, outer))

    def erasure_cost(self) -> int | None:
        """A translate's errors cost no more in the outer code, and its erasures are the same."""
        outer = self.view.outer, self._proof.outer_channel
        # A method that goes beyond the channel has its cost for other budgets than ours.
        if isinstance(self.view, Translation) and preferred_method(*outer).is_bounded_distance:
            return erasure_cost(*outer)
        return None

    def erasure_guess(self) -> ErasureGuess:
        view = self.view
        inner = erasure_guess(view.outer, view.outer.channel)

        def guess(received: Levels, erased: Array) -> tuple[Levels, Array]:
            outer, found = inner(view.to_outer(received), view.outer_erasures(erased))
            words = view.from_outer(outer)
            return words, found & (view.to_outer(words) == outer).all(axis=1)

        return guess

"""What a decoding method must offer, and the one list of them."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, ClassVar, TypeAlias, TypeVar

from asymcodes.algebra.codes.views import Whitening
from asymcodes.algebra.decoding.checking import CheckedPlan, Guess, Prices, channel_prices
from asymcodes.algebra.decoding.failure.budgets import (
    Budget,
    chance_of_exceeding,
    chance_of_levels,
    channel_budget,
)
from asymcodes.algebra.decoding.failure.conditions import Conditions
from asymcodes.algebra.decoding.failure.covers import Cover, covers_of
from asymcodes.algebra.proof.strategy import OnView
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import Array, Levels

_View = TypeVar("_View")

Corrector: TypeAlias = Callable[[Levels], tuple[Levels, Array]]
"""From received rows, whose levels it checks, to corrected rows and their cost (-1: failed)."""
ErasureGuess: TypeAlias = Callable[[Levels, Array], tuple[Levels, Array]]
"""A `Guess`, given also which cells are erased. What those hold makes no difference."""

METHODS: list[type[Method[Any]]] = []


class Method(OnView[_View]):
    """One way from what was read to codewords, for a code that is known to correct the channel."""

    inputs: ClassVar[tuple[str, ...]] = ("levels",)
    """With "levels" it has a `cost` and a `corrector`, with "erasures" an `erasure_guess`, and with
    "readings" a `soft_guess`. Any other method gets the hard decisions of soft readings.
    """
    is_bounded_distance: ClassVar[bool] = True
    """Whether it corrects exactly the channel's errors. Else it corrects those and more."""
    has_budgets: ClassVar[bool] = True
    """Whether its `budgets` tell about all that it decodes, and so give a quick estimate."""

    def cost(self, words: int) -> float:
        """An estimate for setting up and decoding this many words."""
        raise NotImplementedError

    def corrector(self) -> Corrector:
        """The function that corrects. It must correct every error of the channel.

        Make it a plan if others are to read its tables: see docs/architecture.md.
        """
        raise NotImplementedError

    def erasure_guess(self) -> ErasureGuess:
        """Within its reach it finds the word that was written; past that it should find none."""
        raise NotImplementedError

    def soft_guess(self, readings: Levels, erased: Array | None) -> tuple[Levels, Array] | None:
        """A `Guess` from soft readings; None if their hard decisions serve as well."""
        return None

    def may_mistake_readings(self) -> bool:
        """Whether soft readings that are all below q, and so pass for levels, can mislead it."""
        return self.code.reads is not None and not self.code.reads.keeps_levels(self.code.q)

    def mistake_bound(self, conditions: Conditions) -> float:
        """An upper bound on the chance of that, to add to `failure_bound`."""
        is_at_risk = self.may_mistake_readings()
        return chance_of_levels(self.code, self.covers, conditions) if is_at_risk else 0

    def erasure_cost(self) -> int | None:
        """w, if `erasure_guess` is right when 2·cost + w·erasures <= 2·errors in every budget."""
        return None

    def failure_bound(self, conditions: Conditions, erased: int | None) -> float:
        """An upper bound on the chance that it does not give the word that was written.

        `erased` is the `erasure_cost` of the method that takes the blocks with stuck cells.
        """
        budgets = [budget._replace(erased=erased) for budget in self.budgets()]
        return chance_of_exceeding(self.code, budgets, self.covers, conditions)

    def is_average(self) -> bool:
        """Whether `failure_bound` is an average over the messages, rather than true of each."""
        return self.code.view(Whitening) is not None

    def assumptions(self) -> list[str]:
        """In words, what `failure_bound` rests on besides the noise."""
        return []

    def cautions(self) -> list[str]:
        """In words, how it goes wrong where the noise is not as assumed."""
        return []

    def budgets(self) -> list[Budget]:
        """It decodes every block that keeps within all of these."""
        return [channel_budget(self.channel, self.code.length)]

    def covers(self, labels: int) -> Iterable[Cover]:
        """How nearly independent the cells of a whitened code are."""
        return covers_of(self.code, labels)

    def checked(self, guess: Guess) -> Corrector:
        """Accept a guess only if it is a codeword, and within the channel's budget if need be."""
        return CheckedPlan(guess, self.prices)

    @cached_property
    def prices(self) -> Prices:
        return channel_prices(self.channel, self.code.length, self.is_bounded_distance)

"""What a way to prove and decode must offer, and the one list of them."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, ClassVar, Generic, Self, TypeAlias, TypeVar

import numpy as np

from asymcodes.algebra.channels import Cell, Channel
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.correction.verdict import Witness
from asymcodes.algebra.support.errors import LimitError
from asymcodes.algebra.support.threads import loading
from asymcodes.algebra.support.validation import Array, Levels, level_array
from asymcodes.algebra.support.work import Work

_View = TypeVar("_View")

Corrector: TypeAlias = Callable[[Levels], tuple[Levels, Array]]
"""From received rows, whose levels it checks, to corrected rows and errors (-1: failed)."""
Guess: TypeAlias = Callable[[Levels], tuple[Levels, Array]]
"""From valid rows to a fresh array of words, and which of them are codewords."""

INSTANT = 1 << 24
"""Below this many steps nobody waits, so the clearest argument wins: the first in the list."""

STRATEGIES: list[type[Strategy[Any]]] = []


class Strategy(ABC, Generic[_View]):
    """One argument about one `view` of a code, with the corrector that follows from it.

    Any method may raise `LimitError` to say why it cannot go on. Costs are in the steps of `Work`.
    """

    name: ClassVar[str]
    """What a verdict calls its method."""
    needs: ClassVar[type]
    """The kind of view; `Code` if any code will do."""
    refusal: ClassVar[str] = "this code lacks the structure that it needs"

    def __init__(self, code: Code, channel: Channel, view: _View) -> None:
        self.code, self.channel, self.view = code, channel, view

    @classmethod
    def of(cls, code: Code, channel: Channel) -> Self | None:
        """The strategy for this code and channel, if it applies."""
        view: Any = code if cls.needs is Code else code.view(cls.needs)
        return None if view is None else cls(code, channel, view)

    @abstractmethod
    def cost(self) -> float:
        """An estimate for `prove`; infinite if it should run only when asked for by name."""

    def is_instant(self) -> bool:
        return self.cost() <= INSTANT

    @abstractmethod
    def prove(self, work: Work, spare: int) -> Witness | str:
        """A witness, or the reason why there is none.

        With `spare`, one of the two codewords has that many fewer errors. It may be ignored: the
        proof still holds, and a witness that needs those errors is not used.
        """

    @abstractmethod
    def decoding_cost(self, words: int) -> float:
        """An estimate for making the corrector and running it on this many words."""

    @abstractmethod
    def corrector(self) -> Corrector:
        """For a code that is known to correct the channel, by this argument or another."""

    @property
    def cell(self) -> Cell:
        """For an argument that treats all coordinates alike."""
        cell = self.channel.shared_cell
        if cell is None:
            raise LimitError("it needs the same channel in every coordinate")
        return cell

    def checked(self, guess: Guess) -> Corrector:
        """Accept a guess only if it is a codeword that can produce the received word."""
        with loading:
            from asymcodes.algebra.kernels.costs import add_costs

        channel, length = self.channel, self.code.length
        levels = np.array(channel.levels(length))

        def correct(received: Levels) -> tuple[Levels, Array]:
            words, is_codeword = guess(level_array("received", received, levels))
            errors = np.zeros(len(words), np.int64)
            for cell, span in channel.runs(length):
                add_costs(cell.cost, words[:, span], received[:, span], errors)
            failed = ~is_codeword | (errors > channel.errors)
            words[failed], errors[failed] = received[failed], -1
            return words, errors

        return correct


def method_names() -> list[str]:
    return list(dict.fromkeys(strategy.name for strategy in STRATEGIES))


def rough_size(code: Code) -> float:
    """For estimates, capped so that its square is finite."""
    return float(2.0 ** min(code.rough_bits, 300))

"""What a designer is asked for, and what a family offers in return."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import Array


@dataclass(frozen=True)
class Request:
    """The cells and their channel. The properties size the errors up; they prove nothing."""

    q: int
    length: int
    channel: Channel
    linear: bool

    @cached_property
    def _moves(self) -> tuple[Array, Array]:
        """The cost of each possible move, and the levels that it spans modulo q."""
        costs, spans = [], []
        for cell in self.channel.cells:
            sent, received = np.nonzero((cell.cost > 0) & (cell.cost <= self.channel.errors))
            down, up = (sent - received) % cell.q, (received - sent) % cell.q
            costs.append(cell.cost[sent, received])
            spans.append(min(down, up, key=lambda span: (span / costs[-1]).max(initial=0)))
        return np.concatenate(costs), np.concatenate(spans)

    @property
    def cells(self) -> int:
        """The most cells that one error pattern changes."""
        return min(int((self.channel.errors // self._moves[0]).max(initial=0)), self.length)

    @property
    def magnitude(self) -> int:
        """The most levels that one cell moves."""
        return int(self._moves[1].max(initial=0))

    @property
    def steps(self) -> int:
        """The most levels that all cells move together."""
        costs, spans = self._moves
        return int((spans * self.channel.errors // costs).max(initial=0))

    @property
    def suits_single_error_codes(self) -> bool:
        """A very short 1-code may happen to correct more, and is cheap to try."""
        return self.cells <= 1 or self.length <= 10


class Offer(NamedTuple):
    """A code to try. `build` may raise `InputError` if the family does not apply after all."""

    name: str
    build: Callable[[], Code]
    ceiling: int | None = None
    """A size that the code cannot exceed, to spare a costly `build`."""

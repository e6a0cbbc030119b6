"""What a designer is asked for, what the families offer in return, and which offers hold.

A family offers generously: each code is then verified on the channel asked for, and dropped unless
it is proved to correct it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.correction import verify
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import Array

SHORT = 32
"""Up to this length the exact sizes differ enough to try many variants of a family."""


@dataclass(frozen=True)
class Request:
    """The cells and their channel. The properties size the errors up; they prove nothing."""

    q: int
    length: int
    channel: Channel
    linear: bool
    families: Sequence[Offers]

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


Offers: TypeAlias = Callable[[Request], Iterable[Offer]]


def _merit(code: Code) -> tuple[int, bool]:
    return code.size, code.dimension is not None


def proved_offers(request: Request, only_best: bool = False) -> list[tuple[str, Code]]:
    """The best proved code of each name: the largest first, and of equals a linear one."""
    best: dict[str, Code] = {}
    for family in request.families:
        for name, build, ceiling in family(request):
            rivals = [code for other, code in best.items() if only_best or other == name]
            to_beat = max(map(_merit, rivals), default=(1, True))
            if ceiling is not None and (ceiling, True) <= to_beat:
                continue
            try:
                code = build()
                wanted = code.dimension is not None or not request.linear
                if wanted and _merit(code) > to_beat and verify(code, request.channel):
                    best[name] = code.relabelled(request.channel)
            except InputError:
                # The family does not apply, is past a limit, or cannot be proved here.
                continue
    return sorted(best.items(), key=lambda item: _merit(item[1]), reverse=True)


def best_code(request: Request) -> Code:
    """For a family that builds on the best code of other parameters."""
    found = proved_offers(request, only_best=True)
    if not found:
        raise InputError("no family gives two or more words")
    return found[0][1]

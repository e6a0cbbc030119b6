"""What a designer is asked for, what the families offer in return, and which offers hold.

A family offers generously: each code is then verified on the channel asked for, and dropped unless
it is proved to correct it.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple, TypeAlias

import numpy as np

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.channels.balls import mean_ball_size
from asymcodes.algebra.channels.steps import drops_modulo, most_steps
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.subcode import free_within
from asymcodes.algebra.proof import verify
from asymcodes.algebra.support.errors import InputError, LimitError
from asymcodes.algebra.support.integers import ceil_log
from asymcodes.algebra.support.threads import cached_property, loading
from asymcodes.algebra.support.validation import Array

_MOST_ANSWERS = 80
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
    systematic: bool = False
    encodable: bool = False
    for_firmware: bool = False
    """Whether only codes that export as C are wanted."""
    role: str = "asked"
    """Or "neighbour" or "outer", for one that is made from another."""
    answers: dict[object, list[Proved]] = field(default_factory=dict)
    """What `best_code` has found, shared with all requests that are made from this one."""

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

    @cached_property
    def lee_steps(self) -> int:
        """The most steps up and down, modulo q, that all cells take together."""
        drops = (drops_modulo(cell.q) for cell in self.channel.cells)
        pairs = zip(self.channel.cells, drops, strict=True)
        return max(most_steps(cell, self.channel.errors, np.minimum(d, d.T)) for cell, d in pairs)

    @cached_property
    def is_one_way(self) -> bool:
        """Whether levels only drop or only rise, without wrap-around."""
        cell = self.channel.shared_cell
        if cell is None:
            return False
        possible = cell.cost <= self.channel.errors
        return not (np.triu(possible, 1).any() and np.tril(possible, -1).any())

    @property
    def all_bits(self) -> float:
        return self.length * math.log2(self.q)

    @cached_property
    def most_bits(self) -> float:
        """A generous guess at the largest code: 5/4 of what mean balls allow, and a word."""
        bits = self.all_bits - math.log2(mean_ball_size(self.channel, self.length))
        # The floor keeps the power finite.
        one_word = 2.0 ** -max(bits, -10)
        return min(bits + math.log2(1.25 + one_word), self.all_bits)

    def accepts(self, code: Code) -> bool:
        if self.linear and code.dimension is None:
            return False
        if self.encodable and not code.encoder.is_within_reach:
            return False
        return not self.systematic or code.encoder.is_systematic

    @property
    def suits_single_error_codes(self) -> bool:
        """A very short 1-code may happen to correct more, and is cheap to try."""
        if self.steps <= 1 or (self.cells <= 1 and self.length > 1):
            return True
        checks = max(2 * self.length + 2, self.q ** ceil_log(self.q, self.length + 1))
        may_fit = self.all_bits - math.log2(checks) <= self.most_bits
        return self.length <= 10 and self.role == "asked" and may_fit


class Offer(NamedTuple):
    """A code to try. `build` may raise `InputError` if the family does not apply after all."""

    name: str
    build: Callable[[], Code]
    ceiling: float = math.inf
    """Bits that the code's size cannot exceed, to spare a costly `build`."""
    is_second_choice: bool = False
    """Whether it gives way to any code of its size, so that `design` keeps the answers it gave."""
    is_long_shot: bool = False
    """Whether it is left out unless it beats all that came before."""


Offers: TypeAlias = Callable[[Request], Iterable[Offer]]


class Proved(NamedTuple):
    """`merit` orders codes: by size; then one with an encoder, a first choice, a linear one."""

    name: str
    code: Code
    merit: tuple[int, bool, bool, bool]


def proved(offer: Offer, request: Request, rival: Proved | None) -> Proved | None:
    """The offer's code, if it is wanted, beats the rival, and is proved on the channel."""
    to_beat = (1, True, True, True) if rival is None else rival.merit
    # Rounding must not hide a tie that this offer could win.
    may_win_tie = (True, not offer.is_second_choice, True) > to_beat[1:]
    # Among [n, k] codes, a larger one has a whole symbol more.
    gain = math.log2(request.q) - 1e-6 if request.linear else 1e-6
    if offer.ceiling < math.log2(to_beat[0]) + (-1e-6 if may_win_tie else gain):
        return None
    try:
        code = free_within(offer.build()) if request.linear else offer.build()
        if not request.accepts(code) or code.size < to_beat[0]:
            return None
        merit = (
            code.size,
            code.encoder.is_within_reach,
            not offer.is_second_choice,
            code.dimension is not None,
        )
        if merit <= to_beat or not verify(code, request.channel):
            return None
        if not request.for_firmware or has_layers(code, request.channel):
            return Proved(offer.name, code.relabelled(request.channel), merit)
    except InputError:
        # The family does not apply, is past a limit, or cannot be proved here.
        pass
    return None


def has_layers(code: Code, channel: Channel) -> bool:
    # Most designs have no need of the decoders, which take time to load.
    with loading:
        from asymcodes.algebra.decoding.layers import layers_of
    try:
        layers_of(code, channel)
    except LimitError:
        return False
    return True


def best_of(found: Iterable[Proved]) -> Proved | None:
    return max(found, key=lambda each: each.merit, default=None)


def proved_offers(
    request: Request, only_best: bool = False, known: Proved | None = None
) -> list[Proved]:
    """The best proved code of each name, the best first. One may be `known` beforehand."""
    best = {} if known is None else {known.name: known}
    for family in request.families:
        for offer in family(request):
            is_open_contest = only_best or offer.is_long_shot
            rival = best_of(best.values()) if is_open_contest else best.get(offer.name)
            if (found := proved(offer, request, rival)) is not None:
                best[offer.name] = found
    return sorted(best.values(), key=lambda each: each.merit, reverse=True)


def best_code(request: Request) -> Code:
    """For a family that builds on the best code of other parameters."""
    demands = request.linear, request.systematic, request.encodable, request.for_firmware
    key = request.length, request.channel, *demands, *request.families
    if key not in request.answers:
        if request.role == "neighbour" and len(request.answers) > _MOST_ANSWERS:
            raise LimitError("enough outer codes have been tried")
        request.answers[key] = proved_offers(replace(request, role="outer"), only_best=True)[:1]
    found = request.answers[key]
    if not found:
        raise InputError("no family gives two or more words")
    return found[0].code

"""What a channel does to the blocks of a concatenated code."""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.channels import IMPOSSIBLE, Cell, Channel
from asymcodes.algebra.channels.balls import check_ball_entries, error_balls
from asymcodes.algebra.codes.views import Concatenation
from asymcodes.algebra.codes.views.partition import Partition
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import MAX_Q, Array, Levels


class BlockErrors:
    """Every transition `sent` → `received` of one block within the budget, blocks as values.

    `reading` has the outer symbol that each received block is taken for.
    """

    def __init__(self, partition: Partition, channel: Channel) -> None:
        self.partition = partition
        members = np.flatnonzero(partition.is_member)
        check_ball_entries(4 * len(members), channel, partition.width)
        rows, self.received, self.cost = error_balls(partition.words[members], channel)
        self.sent = members[rows]
        self.symbol = partition.symbols[self.sent]
        # A stray block is read as the symbol that reaches it most cheaply.
        self.reading = partition.symbols.copy()
        strays = np.flatnonzero(~partition.is_member[self.received])
        strays = strays[np.lexsort((self.symbol[strays], self.cost[strays]))]
        blocks, first = np.unique(self.received[strays], return_index=True)
        self.reading[blocks] = self.symbol[strays[first]]

    def read(self, values: Array) -> Levels:
        return (
            self.partition.symbols_of(values)
            if self.partition.covers
            else self.reading.take(values)
        )

    def induced(self, symbols: int) -> Cell:
        """The least cost at which the block's outer symbol can change from one to another."""
        cost = np.full((symbols, symbols), IMPOSSIBLE)
        np.minimum.at(cost, (self.symbol, self.reading[self.received]), self.cost)
        np.fill_diagonal(cost, 0)
        return Cell(cost)

    @cached_property
    def by_outcome(self) -> tuple[Array, Array]:
        """The transitions in the order of their `_outcome_keys`, and those keys."""
        keys = _outcome_keys(self.received, self.symbol)
        order = np.argsort(keys, kind="stable")
        return order, keys[order]

    def inner_conflicts(self, smaller_budget: int) -> Array:
        """Rows (block, block of the same inner code, block received from both).

        One of the two blocks stays within `smaller_budget`.
        """
        order, keys = self.by_outcome
        at = np.flatnonzero(keys[1:] == keys[:-1])
        first, second = order[at], order[at + 1]
        rows = np.column_stack([self.sent[first], self.sent[second], self.received[first]])
        return rows[np.minimum(self.cost[first], self.cost[second]) <= smaller_budget]

    def sources(self, received: Array, symbols: Array | int) -> tuple[Array, Array]:
        """A block of each symbol's inner code that gives each received one, and at what cost.

        Where there is none, the cost is `IMPOSSIBLE`.
        """
        order, keys = self.by_outcome
        wanted = _outcome_keys(received, symbols)
        at = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
        found = order[at]
        return self.sent[found], np.where(keys[at] == wanted, self.cost[found], IMPOSSIBLE)

    def meetings(self, first: int, second: int) -> Array:
        """Rows (block, block, received block, cost, cost) for two symbols' inner codes."""
        mine = np.flatnonzero(self.symbol == first)
        theirs, costs = self.sources(self.received[mine], second)
        parts = self.sent[mine], theirs, self.received[mine], self.cost[mine], costs
        return np.column_stack(parts)[costs < IMPOSSIBLE]


def _outcome_keys(received: Array, symbols: Array | int) -> Array:
    """One number for each pair of a received block and a sent symbol."""
    return received.astype(np.int64) * MAX_Q + symbols


def block_errors(view: Concatenation, channel: Channel) -> tuple[list[BlockErrors], Channel]:
    """The errors of each run's blocks, and the channel that they induce on the outer code."""
    distinct = dict.fromkeys(run.partition for run in view.runs)
    errors = {partition: BlockErrors(partition, channel) for partition in distinct}
    induced = {partition: block.induced(view.outer.q) for partition, block in errors.items()}
    blocks = [errors[run.partition] for run in view.runs]
    cells = tuple(induced[run.partition] for run in view.runs)
    return blocks, Channel(cells, channel.errors, tuple(run.blocks for run in view.runs))

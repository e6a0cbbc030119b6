"""Error balls: every word that a channel can make of a sent word."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from asymcodes.algebra.channels.channel import Channel
from asymcodes.algebra.rings.words import key_weights, keys_are_exact
from asymcodes.algebra.support.errors import LimitError
from asymcodes.algebra.support.integers import brief
from asymcodes.algebra.support.validation import Array, Levels

MAX_BALL_ENTRIES = 1 << 27
"""The most received words, over all sent words, that are ever listed."""


class Balls(NamedTuple):
    """Parallel arrays, one entry per (sent word, received word).

    `owner` is the sent word's row. `key` is the received word's value as int64, or a hash of it if
    values overflow (see `keys_are_exact`).
    """

    owner: Array
    key: Array
    cost: Array


def count_patterns(runs: list[tuple[Array, int]], budget: int) -> float:
    """Ways to pick a move per coordinate within the budget; runs are (moves by cost, length)."""
    # Capped so that huge counts stay finite; callers only compare them with limits.
    cap, total = 1e100, np.ones(1)
    for moves, count in runs:
        power = np.trim_zeros(np.asarray(moves, dtype=float), "b")
        while count:
            if count & 1:
                total = np.minimum(np.convolve(total, power)[: budget + 1], cap)
            if total.sum() >= cap or power.sum() >= cap:
                return cap
            power = np.minimum(np.convolve(power, power)[: budget + 1], cap)
            count >>= 1
    return float(total.sum())


def mean_ball_size(channel: Channel, length: int) -> float:
    """The size of an error ball, averaged over all words."""
    runs = [
        (np.bincount(cell.cost[cell.cost <= channel.errors]) / cell.q, span.stop - span.start)
        for cell, span in channel.runs(length)
    ]
    return count_patterns(runs, channel.errors)


def check_ball_entries(count: int, channel: Channel, length: int) -> None:
    """Refuse at once to list the balls of `count` words if they are clearly too many."""
    if count > MAX_BALL_ENTRIES / mean_ball_size(channel, length):
        raise _too_many(count)


def _too_many(count: int) -> LimitError:
    return LimitError(
        f"the error balls of {brief(count)} words hold more than {MAX_BALL_ENTRIES} received words"
    )


def _slots(cost: Array, budget: int) -> list[tuple[Array, Array]]:
    """The j-th cheapest move of every level, as (change of level, cost), for each j."""
    order = np.argsort(cost, axis=1, kind="stable")
    prices = np.minimum(np.take_along_axis(cost, order, axis=1), budget + 1).astype(np.int32)
    changes = order - np.arange(len(cost))[:, None]
    return [
        (changes[:, j], prices[:, j].copy())
        for j in range(1, len(cost))
        if prices[:, j].min() <= budget
    ]


def ball_pieces(words: Levels, channel: Channel) -> Iterator[Balls]:
    """The error balls of all words, in pieces small enough to stay in cache."""
    count, length = words.shape
    check_ball_entries(count, channel, length)
    weights = key_weights(channel.levels(length)).view(np.int64)
    runs = [(_slots(cell.cost, channel.errors), span) for cell, span in channel.runs(length)]
    step, listed = max(1, (1 << 22) // length), 0
    for start in range(0, count, step):
        columns = np.ascontiguousarray(words[start : start + step].T)
        for piece in _expand(columns, weights, runs, channel.errors):
            listed += len(piece.key)
            if listed > MAX_BALL_ENTRIES:
                raise _too_many(count)
            yield piece._replace(owner=piece.owner + start)


def _expand(
    columns: Levels,
    weights: Array,
    runs: list[tuple[list[tuple[Array, Array]], slice]],
    budget: int,
) -> Iterator[Balls]:
    """Walk the coordinates, carrying along the received words that have budget left."""
    count = columns.shape[1]
    keys = np.einsum("i,ij->j", weights, columns)
    live = Balls(np.arange(count, dtype=np.int32), keys, np.zeros(count, np.int32))
    yield live
    for slots, span in runs:
        for position in range(span.start, span.stop):
            levels = columns[position].take(live.owner)
            grown = [live]
            for change, price in slots:
                cost = live.cost + price.take(levels)
                able = np.flatnonzero(cost <= budget)
                key = live.key[able] + (change * weights[position]).take(levels[able])
                piece = Balls(live.owner[able], key, cost[able])
                yield piece
                if (spare := piece.cost < budget).any():
                    grown.append(Balls(*(part[spare] for part in piece)))
            live = _joined(grown) if len(grown) > 1 else live


def _joined(pieces: list[Balls]) -> Balls:
    return Balls(*(np.concatenate(parts) for parts in zip(*pieces, strict=True)))


def error_balls(words: Levels, channel: Channel) -> Balls:
    """The error balls of all words, the words themselves included, in no set order."""
    empty = Balls(np.zeros(0, np.int32), np.zeros(0, np.int64), np.zeros(0, np.int32))
    return _joined([empty, *ball_pieces(words, channel)])


def balls_are_exact(channel: Channel, length: int) -> bool:
    """Whether keys are the received words' values rather than hashes."""
    return keys_are_exact(channel.levels(length))

"""Exact minimum distances, as the fewest errors that confuse two codewords."""

from __future__ import annotations

import itertools

from asymcodes.algebra.analysis.metrics import asymmetric_distance
from asymcodes.algebra.channels import Channel, asymmetric_channel, lee_channel, symmetric_channel
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.views import Repetition
from asymcodes.algebra.correction.choice import decide, verify
from asymcodes.algebra.support.errors import LimitError, UnknownDistanceError
from asymcodes.algebra.support.validation import choice

_CHANNELS = {"hamming": symmetric_channel, "lee": lee_channel, "asymmetric": asymmetric_channel}


def minimum_distance(code: Code, metric: str) -> int | None:
    choice("metric", metric, tuple(_CHANNELS))
    if code.size < 2:
        return None
    if (repetition := code.view(Repetition)) is not None:
        outer, times = repetition
        try:
            return times * (minimum_distance(outer, metric) or 0)
        except UnknownDistanceError as error:
            raise UnknownDistanceError(metric, times * error.at_least) from None
    channel = _CHANNELS[metric](code.q)
    if pair_work(code) <= 1 << 24:
        return _over_all_pairs(code, channel, metric)
    for distance in itertools.count(1):
        try:
            if _within(code, channel, metric, distance):
                break
        except LimitError:
            if pair_work(code) <= 1 << 30:
                return _over_all_pairs(code, channel, metric)
            raise UnknownDistanceError(metric, distance) from None
    return distance


def pair_work(code: Code) -> int:
    return code.size * code.size // 2 * code.length


def _over_all_pairs(code: Code, channel: Channel, metric: str) -> int:
    words, cost = code.word_array(), channel.costs(1)[0]
    pairs = ((words[index], words[:index]) for index in range(1, len(words)))
    if metric == "asymmetric":
        return min(int(asymmetric_distance(word, rest).min()) for word, rest in pairs)
    return min(int(cost[word, rest].sum(axis=1).min()) for word, rest in pairs)


def _within(code: Code, channel: Channel, metric: str, distance: int) -> bool:
    """Whether two codewords are at most this far apart."""
    if metric == "asymmetric":
        return not verify(code, channel.with_errors(distance))
    # In a path metric, words at distance d meet with ceil(d/2) errors and floor(d/2).
    channel, spare = channel.with_errors((distance + 1) // 2), distance % 2
    if not spare:
        return not verify(code, channel)
    return not verify(code, channel) and not decide(code, channel, spare)

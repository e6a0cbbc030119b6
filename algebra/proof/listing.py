"""Deciding by error balls: list every received word, and look for one listed twice."""

from __future__ import annotations

import itertools

import numpy as np

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.channels.balls import ball_pieces, check_ball_entries
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.proof.pairs import common_received
from asymcodes.algebra.proof.verdict import Witness, witness_of
from asymcodes.algebra.support.validation import Array, Levels


def _sorted_keys(words: Levels, channel: Channel) -> Array:
    keys = np.concatenate([np.zeros(0, np.int64), *(p.key for p in ball_pieces(words, channel))])
    keys.sort()
    return keys


def ball_witness(code: Code, channel: Channel, spare: int = 0) -> Witness | None:
    check_ball_entries(code.size, channel, code.length)
    words = code.word_array()
    keys = _sorted_keys(words, channel)
    shared = keys[1:][keys[1:] == keys[:-1]]
    if spare:
        inner = _sorted_keys(words, channel.with_errors(channel.errors - spare))
        shared = shared[np.isin(shared, inner)]
    # Keys may be hashes, so a shared key is confirmed on the words. The first nearly always holds.
    while shared.size:
        key, shared = shared[0], shared[shared != shared[0]]
        found = [
            (p.owner[at], p.cost[at]) for p in ball_pieces(words, channel) for at in [p.key == key]
        ]
        owners, costs = (np.concatenate(part) for part in zip(*found, strict=True))
        for second, first in itertools.combinations(owners[np.argsort(costs)].tolist(), 2):
            received = common_received(channel, words[first], words[second], spare)
            if received is not None and first != second:
                return witness_of(words[first], words[second], received)
    return None

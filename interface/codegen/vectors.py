"""Blocks for a generated test, with what this library makes of each."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.decoding import Decoder
from asymcodes.algebra.decoding.choice import most_errors
from asymcodes.algebra.support.validation import Levels
from asymcodes.streams.sectors import Sectors

_TRIES = 20


class Vector(NamedTuple):
    """`data` gives `cells`. `received` gives the `result`, the data `decoded` and `corrected`."""

    kind: str
    block: int
    result: int
    data: Levels
    cells: Levels
    received: Levels
    decoded: Levels
    corrected: Levels


def damaged(decoder: Decoder, word: Levels, index: int, rng: np.random.Generator) -> Levels:
    """In turn: clean, with all errors that fit, uncorrectable if it can be, and with any number."""
    most = most_errors(decoder.code, decoder.channel)
    if index % 4 == 0:
        return word.copy()
    if index % 4 == 1:
        return _with_errors(decoder, word, decoder.channel.errors, rng)
    if index % 4 == 3:
        return _with_errors(decoder, word, int(rng.integers(2 * most + 2)), rng)
    for attempt in range(_TRIES):
        received = word.copy()
        cells = rng.permutation(len(word))[: (most + 1) * (1 + attempt % 3)]
        received[cells] = rng.integers(decoder.code.q, size=len(cells))
        if decoder.decode(received).errors < 0:
            break
    return received


def _with_errors(decoder: Decoder, word: Levels, budget: int, rng: np.random.Generator) -> Levels:
    """Of the kinds that the channel makes, at a cost within the budget."""
    cost, received = decoder.channel.cells[0].cost, word.copy()
    for cell in rng.permutation(len(word)).tolist():
        if budget <= 0:
            break
        costs = cost[word[cell]]
        if (levels := np.flatnonzero((costs > 0) & (costs <= budget))).size:
            odds = 4.0 ** -(costs[levels] - costs[levels].min())
            received[cell] = rng.choice(levels, p=odds / odds.sum())
            budget -= int(costs[received[cell]])
    return received


def _as_soft(decisions: Sequence[int], levels: Levels, rng: np.random.Generator) -> Levels:
    """For each level, any of the soft readings whose decisions are nearest to it."""
    distances = np.abs(np.array(decisions) - levels[:, None].astype(int))
    return np.asarray((distances + rng.random(distances.shape)).argmin(axis=1), np.uint8)


def kind_of(result: int, is_right: bool) -> str:
    if result < 0:
        return "uncorrectable"
    return ("correctable" if result else "clean") if is_right else "miscorrected"


def sector_vectors(code: Code, count: int) -> list[Vector]:
    rng, decoder, sectors = np.random.default_rng(0), Decoder(code), Sectors(code)
    vectors = []
    for index in range(count):
        block = int(rng.integers(1 << 64, dtype=np.uint64)) if index % 3 == 2 else index
        data = np.packbits(rng.integers(2, size=sectors.bits, dtype=np.uint8))
        (cells,) = sectors.encode(data.tobytes(), block)
        received = damaged(decoder, cells, index, rng)
        if code.reads is not None and index % 8 >= 4:
            received = _as_soft(code.reads.decisions, received, rng)
        result = sectors.decode(decoder, received[None], None, block)
        errors, decoded = int(result.errors[0]), np.frombuffer(result.data, np.uint8)
        corrected = received if errors < 0 else sectors.encode(result.data, block)[0]
        kind = kind_of(errors, np.array_equal(decoded, data))
        vectors.append(Vector(kind, block, errors, data, cells, received, decoded, corrected))
    return vectors

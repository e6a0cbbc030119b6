"""The words of a Z-channel with several errors, whose balls and graph are too large to hold.

Conflicts are found from the words' bits. A code is improved on a small part of the graph: its own
words, and those that conflict with few of them.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from random import Random

import numpy as np

from asymcodes.constructions.search.graph import Graph, log_uniform
from asymcodes.constructions.search.groups import Group
from asymcodes.constructions.search.kernels import Indices, Integers, Mask, bit_words
from asymcodes.constructions.search.kernels.bit_words import HALF, HALF_BITS
from asymcodes.constructions.search.problem import MAX_EDGES, Problem
from asymcodes.constructions.search.space import Orbits, Space

_FEWEST_NEAR, _MOST_NEAR = 2000, 12_000


def _image_tables(group: Group) -> Iterator[tuple[Indices, Indices]]:
    """For each element in turn, the parts of a word's image that come from its two halves."""
    # The last ones are the least alike, and the identity is of the least use.
    points = np.array(group.elements)[::-1, ::2]
    length = points.shape[1]
    worths = np.ascontiguousarray((1 << (length - 1 - points // 2))[:, ::-1], np.int32)
    low, high = np.zeros(HALF, np.uint32), np.zeros(HALF, np.uint32)
    for worth, is_complemented in zip(worths, (points[:, 0] % 2).tolist(), strict=True):
        flipped = (1 << length) - 1 if is_complemented else 0
        bit_words.image_table(flipped, worth[:HALF_BITS], low)
        bit_words.image_table(0, worth[HALF_BITS:], high)
        yield low, high


def _members(group: Group, leaders: Indices) -> Indices:
    """A row for each orbit, with its leader's image under each element."""
    lows, highs = leaders % HALF, leaders // HALF
    return np.column_stack([low[lows] ^ high[highs] for low, high in _image_tables(group)])


@dataclass(frozen=True, eq=False)
class _BitOrbits(Orbits):
    def words(self, chosen: Mask) -> Mask:
        words = np.zeros(1 << (len(self.group.elements[0]) // 2), np.bool_)
        words[_members(self.group, self.leaders[chosen])] = True
        return words


def graph_of_words(values: Indices, errors: int) -> Graph:
    """The confusion graph on a few words."""
    starts, targets = _room(len(values))
    work = bit_words.link_by_pairs(values[:, None].copy(), errors, starts, targets)
    assert work >= 0
    return Graph(starts, targets[: starts[-1]], np.ones(len(values), np.int32))


def _room(count: int) -> tuple[Indices, Indices]:
    return np.empty(count + 1, np.uint32), np.empty(min(count**2, MAX_EDGES), np.uint32)


class BitSpace(Space[_BitOrbits]):
    useful_graph = 2500

    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        n, self._errors = problem.length, problem.channel.errors
        steps = range(self._errors + 1)
        self._ball = sum(math.comb(n, k) for k in steps)
        # The figures for a word of the middle weight.
        ones, zeros = ([math.comb(half, k) for k in steps] for half in (n // 2, n - n // 2))
        self._degree = sum(ones) * sum(zeros)
        self._conflict_rate = int(np.dot(ones, zeros)) / math.comb(n, n // 2)

    def order_for(self, vertices: int) -> float:
        # The larger an orbit, the likelier it holds a conflict; and orders tend to overshoot.
        order = 1.0
        while self.size / order * math.exp(-order * self._conflict_rate / 3) > 1.5 * vertices:
            order *= 1.1
        return order

    def orbits(self, group: Group) -> _BitOrbits:
        leaders = np.arange(self.size, dtype=np.uint32)
        for low, high in _image_tables(group):
            self.work += 3 * len(leaders) + 20_000
            leaders = leaders[: bit_words.keep_leaders(leaders, low, high, self._errors)]
        fixing = np.zeros(len(leaders), np.int32)
        lows, highs = leaders % HALF, leaders // HALF
        for low, high in _image_tables(group):
            is_fixed = (low[lows] ^ high[highs]) == leaders
            fixing += is_fixed
        self.work += 5 * group.order * len(leaders)
        return self._collapsed(group, leaders.copy(), group.order // fixing)

    def graph(self, collapsed: _BitOrbits) -> Graph | None:
        count = len(collapsed.leaders)
        members = _members(collapsed.group, collapsed.leaders)
        starts, targets = _room(count)
        # A comparison of two orbits ends at the first conflict.
        if count * min(collapsed.group.order, 2 / self._conflict_rate) < self._degree:
            work = bit_words.link_by_pairs(members, self._errors, starts, targets)
        else:
            label = np.full(self.size, -1, np.int32)
            label[members] = np.arange(count)[:, None]
            work = bit_words.link_by_flips(
                label, collapsed.leaders, self._errors, self._ball, starts, targets
            )
        self.work += max(work, self.size)
        return None if work < 0 else Graph(starts, targets[: starts[-1]], collapsed.weights)

    def near(self, group: Group, words: Mask, rng: Random) -> tuple[_BitOrbits, Graph | None]:
        every = self.floor_orbits if group.order == self.problem.group.order else self.orbits(group)
        is_taken = words[every.leaders]
        wanted = log_uniform(rng, _FEWEST_NEAR, _MOST_NEAR)
        if len(is_taken) <= wanted:
            return every, self.graph(every)
        counts = np.zeros(self.size, np.uint32)
        values = np.flatnonzero(words).astype(np.uint32)
        self.work += 2 * bit_words.count_conflicts(values, self._errors, self._ball, counts)
        price = np.random.default_rng(rng.getrandbits(63)).random(len(is_taken), np.float32)
        price += counts[every.leaders]
        price[is_taken | ~self._some_layers(every, rng)] = np.inf
        is_taken |= price < np.partition(price, wanted)[wanted]
        kept = self._collapsed(group, every.leaders[is_taken], every.weights[is_taken])
        return replace(kept, is_whole=False), self.graph(kept)

    def heights(self, collapsed: _BitOrbits) -> Indices:
        heights = np.bitwise_count(collapsed.leaders).astype(np.uint32)
        has_complement = any(generator[0] % 2 for generator in collapsed.group.generators)
        return np.minimum(heights, self.problem.length - heights) if has_complement else heights

    def _some_layers(self, collapsed: _BitOrbits, rng: Random) -> Mask:
        """All, or a run of them; the outer ones have few words, and would else be crowded out."""
        n, heights = self.problem.length, self.heights(collapsed)
        low, high = (0, n) if rng.random() < 0.3 else sorted(rng.sample(range(n + 1), 2))
        return (heights >= low) & (heights <= high)

    def _collapsed(self, group: Group, leaders: Indices, weights: Integers) -> _BitOrbits:
        return _BitOrbits(group, leaders, weights, len(leaders) * min(len(leaders), self._degree))

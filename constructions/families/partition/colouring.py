"""Find the two partitions by weighted colouring.

A partition into 1-codes is a colouring of the confusion graph. With the other partition fixed, a
word of colour i is worth the size of the other's class i, so the two are improved in turn.
"""

from __future__ import annotations

from random import Random

import numpy as np
from numpy.typing import NDArray

from asymcodes.constructions.search.ball_space import BallSpace
from asymcodes.constructions.search.graph import Graph
from asymcodes.constructions.search.kernels import Mask
from asymcodes.constructions.search.problem import make_problem

Colours = NDArray[np.int64]
_NONE = -1
_ROUNDS = 4


def colour_partitions(left: int, right: int, iterations: int, seed: int) -> tuple[Colours, Colours]:
    """Colour all words of length `left` and the even-weight words of length `right`.

    Both arrays are indexed by the words' values, and odd-weight words get -1.
    """
    rng = Random(f"partition {seed}")
    first = _Colouring(left, np.ones(1 << left, np.bool_), rng)
    weights = np.bitwise_count(np.arange(1 << right))
    # Words whose weights differ by two are never confusable, so each layer is coloured alone,
    # and at even length the upper layers are the complements of the lower.
    mirrored = right % 2 == 0
    top = right // 2 if mirrored else right
    layers = [_Colouring(right, weights == w, rng) for w in range(0, top + 1, 2)]

    def second() -> Colours:
        colours: Colours = np.max([layer.colours for layer in layers], axis=0)
        return np.where(weights > top, colours[::-1], colours)

    for _ in range(_ROUNDS):
        for layer in layers:
            layer.improve(_sizes(first.colours), iterations)
        first.improve(_sizes(second()), iterations)
    return first.colours, second()


def _sizes(colours: Colours) -> NDArray[np.int64]:
    return np.bincount(colours[colours != _NONE])


def _value(colours: Colours, worth: NDArray[np.int64]) -> int:
    sizes = _sizes(colours)[: len(worth)]
    return int(sizes @ worth[: len(sizes)])


def _by_size(colours: Colours) -> Colours:
    """Rename the colours so that the largest class is the first."""
    rank = np.argsort(np.argsort(-_sizes(colours), kind="stable"))
    return np.append(rank, _NONE)[colours]


def _layered(graph: Graph, worth: NDArray[np.int64]) -> Graph:
    """One copy of `graph` for each colour, with the copies of a vertex joined.

    Its independent sets are the partial colourings, and their weights are their values.
    """
    size, count = graph.size, len(worth)
    sources = np.repeat(np.arange(size), np.diff(graph.starts))
    vertices = np.arange(size)
    rows = np.concatenate([sources, *[vertices] * (count - 1)])
    order = np.argsort(rows, kind="stable")
    targets = []
    for colour in range(count):
        twins = [vertices + other * size for other in range(count) if other != colour]
        targets.append(np.concatenate([graph.targets + colour * size, *twins])[order])
    starts = np.append(0, np.cumsum(np.tile(np.bincount(rows, minlength=size), count)))
    weights = np.repeat(worth, size).astype(np.int32)
    return Graph(starts.astype(np.uint32), np.concatenate(targets).astype(np.uint32), weights)


class _Colouring:
    """The best colouring so far of some binary words."""

    def __init__(self, length: int, members: Mask, rng: Random) -> None:
        self.length, self.members, self.rng = length, members, rng
        # The Varshamov-Tenengolts codes are a first partition.
        bits = (np.arange(len(members))[:, None] >> np.arange(length)) & 1
        checksums = bits @ np.arange(1, length + 1) % (length + 1)
        self.colours = _by_size(np.where(members, checksums, _NONE))

    def improve(self, worth: NDArray[np.int64], iterations: int) -> None:
        count = int(self.members.sum())
        if count < 3:
            return
        space = BallSpace(make_problem(self.length))
        graph = space.floor_graph
        assert graph is not None
        for _ in range(iterations):
            self._offer(self._peel_orbits(space, graph), worth)
        for _ in range(iterations):
            self._offer(self._recolour(graph, worth), worth)

    def _offer(self, colours: Colours, worth: NDArray[np.int64]) -> None:
        colours = _by_size(colours)
        if _value(colours, worth) >= _value(self.colours, worth):
            self.colours = colours

    def _peel(self, graph: Graph, colours: Colours, left: Mask, start: int = 0) -> Colours:
        """Enlarge each class from `start` on in turn, out of what the earlier ones leave."""
        colours, left, colour = colours.copy(), left.copy(), start
        while left.any():
            part, chosen = graph.subgraph(left), colours[left] == colour
            part.tabu(chosen, part.size * (2000 + 10 * part.size), self.rng)
            colours[left & (colours == colour)] = _NONE
            taken = np.flatnonzero(left)[chosen]
            colours[taken], left[taken] = colour, False
            colour += 1
        return colours

    def _peel_orbits(self, space: BallSpace, graph: Graph) -> Colours:
        """A new colouring, grown from one whose classes are unions of orbits of a random group."""
        group = space.problem.group
        for _ in range(self.rng.randrange(4)):
            group = space.problem.symmetries.enlarged(group, 60, self.rng) or group
        orbits = space.orbits(group)
        quotient = space.graph(orbits)
        assert quotient is not None
        inside = np.ones(quotient.size + 1, np.bool_)
        inside[orbits.label[~self.members]] = False
        colours = self._peel(quotient, np.full(quotient.size, _NONE), inside[:-1])
        return self._peel(graph, np.append(colours, _NONE)[orbits.label], self.members)

    def _recolour(self, graph: Graph, worth: NDArray[np.int64]) -> Colours:
        """Search the colourings of the words of a few classes, with the others fixed."""
        classes = min(len(worth), int(self.colours.max()) + 1)
        picked = np.array(sorted(self.rng.sample(range(classes), self.rng.randint(1, classes))))
        free = np.isin(self.colours, picked) | (self.colours >= classes)
        layered = _layered(graph.subgraph(free), worth[picked])
        chosen = self.colours[free] == picked[:, None]
        layered.improve(chosen.reshape(-1), layered.size * 20_000, self.rng)
        colours = self.colours.copy()
        colours[free] = np.where(chosen.any(axis=0), picked[chosen.argmax(axis=0)], _NONE)
        return self._peel(graph, colours, self.members & (colours == _NONE), classes)

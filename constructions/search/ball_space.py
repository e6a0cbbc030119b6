"""The words of any channel, with all their error balls in memory."""

from __future__ import annotations

from dataclasses import dataclass
from random import Random

import numpy as np
from numpy.typing import NDArray

from asymcodes.algebra.channels.balls import error_balls
from asymcodes.algebra.rings.words import all_words
from asymcodes.algebra.support.threads import cached_property
from asymcodes.constructions.search.graph import Graph
from asymcodes.constructions.search.groups import Group
from asymcodes.constructions.search.kernels import Indices, Integers, Mask, orbits
from asymcodes.constructions.search.problem import MAX_EDGES, Problem
from asymcodes.constructions.search.space import Orbits, Space


def _rows(
    rows: NDArray[np.int64], entries: NDArray[np.int64], count: int
) -> tuple[Indices, Indices]:
    starts = np.append(0, np.cumsum(np.bincount(rows, minlength=count)))
    return starts.astype(np.uint32), entries[np.argsort(rows, kind="stable")].astype(np.uint32)


@dataclass(frozen=True, eq=False)
class LabelledOrbits(Orbits):
    label: Integers
    """For each word the number of its orbit, or -1 if that orbit is of no use."""

    def words(self, chosen: Mask) -> Mask:
        return np.append(chosen, False)[self.label]


class BallSpace(Space[LabelledOrbits]):
    def __init__(self, problem: Problem) -> None:
        super().__init__(problem)
        self.weights = problem.word_weights()
        self.useful_graph = max(2500, self.size / 100)
        balls = error_balls(all_words(problem.levels), problem.outer_channel)
        owner, key = balls.owner, balls.key.astype(np.int64)
        # Who can receive what, and who can have sent it.
        self.balls = (*_rows(owner, key, self.size), *_rows(key, owner, self.size))

    def order_for(self, vertices: int) -> float:
        # About two orbits in three are usable, and orders tend to overshoot.
        return self.size / (1.5 * vertices)

    def orbits(self, group: Group) -> LabelledOrbits:
        label, leaders = self._all_orbits(group)
        degrees = np.empty(len(leaders), np.int64)
        self.work += 5 * orbits.link_orbits(self.balls, label, leaders, degrees, leaders[:0])
        usable = degrees >= 0
        weights = np.bincount(label, self.weights)[usable].astype(np.int32)
        label = np.where(usable, np.cumsum(usable) - 1, -1).astype(np.int32)[label]
        return LabelledOrbits(group, leaders[usable], weights, int(degrees[usable].sum()), label)

    def graph(self, collapsed: LabelledOrbits) -> Graph | None:
        return self.floor_graph if collapsed.group is self.problem.group else self._link(collapsed)

    def near(self, group: Group, words: Mask, rng: Random) -> tuple[LabelledOrbits, Graph | None]:
        every = self.floor_orbits if group.order == self.problem.group.order else self.orbits(group)
        return every, self.graph(every)

    def heights(self, collapsed: LabelledOrbits) -> Indices:
        heights = np.full(len(collapsed.leaders) + 1, self.size, np.uint32)
        np.minimum.at(heights, collapsed.label, np.diff(self.balls[0]))
        return heights[:-1]

    def filled(self, words: Mask, rng: Random) -> Mask:
        if self.problem.group.order > 1:
            return words
        ties = np.random.default_rng(rng.getrandbits(63)).random(len(words))
        order = np.lexsort((ties, self.heights(self.floor_orbits), ~words))
        return orbits.pack_balls(*self.balls[:2], order.astype(np.uint32))

    @cached_property
    def floor_graph(self) -> Graph | None:
        work = self.work
        graph = self._link(self.floor_orbits)
        self.work = work
        return graph

    def _link(self, collapsed: LabelledOrbits) -> Graph | None:
        if collapsed.edge_bound > MAX_EDGES:
            return None
        degrees = np.empty(len(collapsed.leaders), np.int64)
        targets = np.empty(collapsed.edge_bound, np.uint32)
        self.work += 5 * orbits.link_orbits(
            self.balls, collapsed.label, collapsed.leaders, degrees, targets
        )
        starts = np.append(0, np.cumsum(degrees)).astype(np.uint32)
        return Graph(starts, targets[: starts[-1]], collapsed.weights, max(self.problem.levels) > 4)

    def _all_orbits(self, group: Group) -> tuple[Integers, Indices]:
        """The number of each word's orbit, and the least word of each orbit."""
        levels = np.array(self.problem.levels, np.int64)
        images = np.empty((len(group.generators), self.size), np.uint32)
        place_values = self.size // np.cumprod(levels)
        for generator, image in zip(group.generators, images, strict=True):
            worth = np.zeros((len(levels), levels.max()), np.int64)
            for row, j, own in zip(worth, *self.problem.symmetries.parts(generator), strict=True):
                row[: len(own)] = np.array(own) * place_values[j]
            orbits.word_permutation(worth, levels, image)
        label = np.full(self.size, -1, np.int32)
        leaders = np.empty(self.size, np.uint32)
        self.work += 20 * self.size
        return label, leaders[: orbits.label_orbits(images, label, leaders)]

"""The words of a problem with their error balls, and the confusion graph modulo a group."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from asymcodes.algebra.channels.balls import error_balls
from asymcodes.algebra.rings.words import all_words
from asymcodes.algebra.support.threads import cached_property
from asymcodes.constructions.search.graph import Graph
from asymcodes.constructions.search.groups import Group
from asymcodes.constructions.search.kernels import Indices, Integers, Mask, orbits
from asymcodes.constructions.search.problem import MAX_EDGES, Problem


@dataclass(frozen=True, eq=False)
class Orbits:
    """The orbits of a group in which no two words are confusable."""

    group: Group
    label: Integers
    """For each word the number of its orbit, or -1 if that orbit is of no use."""
    leaders: Indices
    """The least word of each orbit."""
    weights: Integers
    edge_bound: int
    """No fewer than the entries in the rows of the graph on these orbits."""

    def words(self, chosen: Mask) -> Mask:
        """The union of the chosen orbits."""
        return np.append(chosen, False)[self.label]

    @property
    def family(self) -> tuple[int, int, int]:
        """Numbers that conjugate groups share, and other groups seldom do."""
        return self.group.order, len(self.leaders), self.edge_bound


def _rows(
    rows: NDArray[np.int64], entries: NDArray[np.int64], count: int
) -> tuple[Indices, Indices]:
    starts = np.append(0, np.cumsum(np.bincount(rows, minlength=count)))
    return starts.astype(np.uint32), entries[np.argsort(rows, kind="stable")].astype(np.uint32)


class Space:
    """All words of a problem, numbered by their values."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.size = problem.word_count
        self.weights = problem.word_weights()
        self._levels = np.array(problem.levels, np.int64)
        balls = error_balls(all_words(problem.levels), problem.outer_channel)
        owner, key = balls.owner, balls.key.astype(np.int64)
        # Who can receive what, and who can have sent it.
        self.balls = (*_rows(owner, key, self.size), *_rows(key, owner, self.size))
        self.work = 0
        """The work spent on orbits and graphs so far, in the kernels' units."""

    def orbits(self, group: Group) -> Orbits:
        images = np.empty((len(group.generators), self.size), np.uint32)
        place_values = self.size // np.cumprod(self._levels)
        for generator, image in zip(group.generators, images, strict=True):
            worth = np.zeros((len(self._levels), self._levels.max()), np.int64)
            for row, j, levels in zip(
                worth, *self.problem.symmetries.parts(generator), strict=True
            ):
                row[: len(levels)] = np.array(levels) * place_values[j]
            orbits.word_permutation(worth, self._levels, image)
        label, leaders = np.full(self.size, -1, np.int32), np.empty(self.size, np.uint32)
        leaders = leaders[: orbits.label_orbits(images, label, leaders)]
        degrees = np.empty(len(leaders), np.int64)
        self.work += 20 * self.size
        self.work += 5 * orbits.link_orbits(self.balls, label, leaders, degrees, leaders[:0])
        usable = degrees >= 0
        weights = np.bincount(label, self.weights)[usable].astype(np.int32)
        label = np.where(usable, np.cumsum(usable) - 1, -1).astype(np.int32)[label]
        return Orbits(group, label, leaders[usable], weights, int(degrees[usable].sum()))

    def graph(self, collapsed: Orbits) -> Graph | None:
        """The confusion graph on these orbits, or None if it would not fit in memory."""
        if collapsed.edge_bound > MAX_EDGES:
            return None
        degrees = np.empty(len(collapsed.leaders), np.int64)
        targets = np.empty(collapsed.edge_bound, np.uint32)
        self.work += 5 * orbits.link_orbits(
            self.balls, collapsed.label, collapsed.leaders, degrees, targets
        )
        starts = np.append(0, np.cumsum(degrees)).astype(np.uint32)
        return Graph(starts, targets[: starts[-1]], collapsed.weights, max(self.problem.levels) > 4)

    @cached_property
    def floor(self) -> tuple[Orbits, Graph | None]:
        """The orbits and graph of the prescribed group, where every descent ends."""
        work = self.work
        collapsed = self.orbits(self.problem.group)
        graph = self.graph(collapsed)
        self.work = work  # Whether a task finds this in the cache must not change its course.
        return collapsed, graph

    def heights(self, collapsed: Orbits) -> Indices:
        """The least ball size in each orbit. On the Z-channel these are the layers of weight."""
        heights = np.full(len(collapsed.leaders) + 1, self.size, np.uint32)
        np.minimum.at(heights, collapsed.label, np.diff(self.balls[0]))
        return heights[:-1]

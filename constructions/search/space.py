"""The words of a problem, and the confusion graph modulo a group."""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass, field
from random import Random
from typing import Generic, TypeVar

from asymcodes.algebra.support.threads import cached_property
from asymcodes.constructions.search.graph import Graph
from asymcodes.constructions.search.groups import Group
from asymcodes.constructions.search.kernels import Indices, Integers, Mask
from asymcodes.constructions.search.problem import Problem


@dataclass(frozen=True, eq=False)
class Orbits(ABC):
    """The orbits of a group in which no two words are confusable."""

    group: Group
    leaders: Indices
    """The least word of each orbit."""
    weights: Integers
    edge_bound: int
    """No fewer than the entries in the rows of the graph on these orbits."""
    is_whole: bool = field(default=True, kw_only=True)
    """Whether these are all of them."""

    @abstractmethod
    def words(self, chosen: Mask) -> Mask:
        """The union of the chosen orbits."""

    @property
    def family(self) -> tuple[int, int, int]:
        """Numbers that conjugate groups share, and other groups seldom do."""
        return self.group.order, len(self.leaders), self.edge_bound


_Orbits = TypeVar("_Orbits", bound=Orbits)


class Space(ABC, Generic[_Orbits]):
    """All words of a problem, numbered by their values."""

    useful_graph: float
    """The vertices of the largest graph that a short task should search."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.size = problem.word_count
        self.work = 0
        """The work spent on orbits and graphs so far, in the kernels' units."""

    @abstractmethod
    def order_for(self, vertices: int) -> float:
        """About the order of a group with so many usable orbits."""

    @abstractmethod
    def orbits(self, group: Group) -> _Orbits: ...

    @abstractmethod
    def graph(self, collapsed: _Orbits) -> Graph | None:
        """The confusion graph on these orbits, or None if it would not fit in memory."""

    @abstractmethod
    def near(self, group: Group, words: Mask, rng: Random) -> tuple[_Orbits, Graph | None]:
        """The orbits among which to improve a code that the group keeps, and their graph."""

    @abstractmethod
    def heights(self, collapsed: _Orbits) -> Indices:
        """Each orbit's layer. On the Z-channel these go by weight."""

    def filled(self, words: Mask, rng: Random) -> Mask:
        """The code with any words that can be added without a graph."""
        return words

    @cached_property
    def floor_orbits(self) -> _Orbits:
        """Those of the prescribed group, where every descent ends."""
        work = self.work
        collapsed = self.orbits(self.problem.group)
        self.work = work  # Whether a task finds this in the cache must not change its course.
        return collapsed

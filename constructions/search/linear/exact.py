"""Prove a length optimal by trying every set of columns, up to a change of basis."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator

import numpy as np

from asymcodes.algebra.rings.words import all_words
from asymcodes.algebra.support.integers import factorize
from asymcodes.algebra.support.validation import Array
from asymcodes.constructions.search.job import Proof
from asymcodes.constructions.search.kernels import columns as kernels
from asymcodes.constructions.search.linear.problem import ColumnProblem
from asymcodes.constructions.search.linear.tasks import Workspace
from asymcodes.constructions.search.schedule import Find

_TICK_SECONDS = 0.1


def prove(problem: ColumnProblem, known: Find, deadline: float, tick: Callable[[], None]) -> Proof:
    """Bound the length of every solution, and better `known` if that can be done."""
    tree, ticked = _Tree(problem, known), time.monotonic()
    try:
        for _ in tree.walk():
            if (now := time.monotonic()) >= deadline:
                return Proof(tree.best, problem.counting_bound, interrupted=False)
            if now > ticked + _TICK_SECONDS:
                ticked = now
                tick()
    except KeyboardInterrupt:
        return Proof(tree.best, problem.counting_bound, interrupted=True)
    # A set that fills the workspace could not have grown, whether or not a longer one exists.
    is_full = tree.best.size >= problem.most_columns
    return Proof(tree.best, problem.counting_bound if is_full else tree.best.size, False)


class _Tree:
    def __init__(self, problem: ColumnProblem, best: Find) -> None:
        self.problem, self.space, self.best = problem, Workspace(problem), best
        self.origin = np.zeros(int(problem.is_affine), np.int64)

    def walk(self) -> Iterator[None]:
        """Pauses at each set of columns."""
        problem, space = self.problem, self.space
        columns = space.packed(all_words([problem.q] * problem.redundancy))
        # Over Z_q with q a prime power, the kernel of r checks holds a code with checks [I | A].
        units = space.places if len(factorize(problem.q)) == 1 else columns[:0]
        candidates = self._extensions(units, columns)
        # Reordering the rows sorts the entries of one column: the one that then is least.
        shapes = space.packed(np.sort(space.digits(candidates), axis=1))
        if len(units) > self.best.size:
            self.best = problem.find_of(space.digits(units))
        for shape in np.unique(shapes):
            yield from self._below(np.append(units, shape), candidates[shapes >= shape])

    def _below(self, columns: Array, candidates: Array) -> Iterator[None]:
        """Depth first, with a stack of its own, as the sets can be long."""
        stack = [(columns, self._extensions(columns, candidates))]
        while stack and self.best.size < self.problem.most_columns:
            yield
            columns, candidates = stack.pop()
            if len(columns) > self.best.size:
                self.best = self.problem.find_of(self.space.digits(columns))
            if len(columns) + len(candidates) > self.best.size:
                longer, rest = np.append(columns, candidates[0]), candidates[1:]
                stack += [(columns, rest), (longer, self._extensions(longer, rest))]

    def _extensions(self, columns: Array, candidates: Array) -> Array:
        points = np.concatenate([self.origin, columns])
        return kernels.extensions(self.space.sums, self.space.ball, points, candidates)

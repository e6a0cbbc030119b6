"""What a worker does in a linear search. An outcome follows from the problem and the task alone.

scout   draws matrices, and tries unions of each one's orbits briefly
dive    searches one good matrix's orbits at length, and then those of its powers
polish  swaps single columns
"""

from __future__ import annotations

import zlib
from dataclasses import replace
from random import Random

import numpy as np

from asymcodes.algebra.channels import IMPOSSIBLE
from asymcodes.algebra.support.integers import factorize
from asymcodes.algebra.support.validation import Array
from asymcodes.constructions.search.graph import log_uniform
from asymcodes.constructions.search.kernels import columns as kernels
from asymcodes.constructions.search.linear.matrices import (
    invariant_parts,
    matrix_power,
    power_sum_matrix,
    random_matrix,
    useful_orders,
)
from asymcodes.constructions.search.linear.problem import ColumnProblem
from asymcodes.constructions.search.schedule import Find, Outcome, Task

# About a fifth of a second.
_EFFORT = 40_000_000
_COST_OF_A_MATRIX = 30_000
_DRAWS, _MASKS = 512, 8


class Workspace:
    """The kernels' tables for one problem, and the packing of elements into integers."""

    def __init__(self, problem: ColumnProblem) -> None:
        self.problem, budget, longest = problem, problem.channel.errors, problem.most_columns
        self.places = 1 << problem.width * np.arange(problem.redundancy)
        drops = np.flatnonzero(problem.prices < IMPOSSIBLE)[1:]
        steps = np.column_stack([drops, problem.prices[drops]])[np.argsort(problem.prices[drops])]
        shape = problem.q, problem.width, int(self.places.sum())
        self.sums = kernels.Sums(*shape, steps, budget, problem.is_affine, problem.is_signed)
        sizes = problem.patterns(longest), problem.patterns(longest, budget - 1)
        self.ball = kernels.new_ball(self.sums, *sizes, longest + problem.is_affine)

    def packed(self, digits: Array) -> Array:
        return np.asarray(digits.astype(np.int64) @ self.places)

    def digits(self, points: Array) -> Array:
        return np.asarray(points[:, None] // self.places % (1 << self.problem.width), np.uint8)

    def points_of(self, find: Find) -> Array:
        return self.packed(self.problem.points_of(find))

    def length(self, points: Array) -> int:
        return max(len(points) - self.sums.is_affine, 0)


def run_task(problem: ColumnProblem, task: Task) -> Outcome:
    run = _Run(Workspace(problem), task)
    {"scout": run.scout, "dive": run.dive, "polish": run.polish}[task.kind]()
    return Outcome(task, tuple(run.roots), tuple(run.leaders))


class _Run:
    def __init__(self, space: Workspace, task: Task) -> None:
        self.space, self.problem, self.task = space, space.problem, task
        self.rng = Random(f"task {task.seed} {task.index}")
        q, size = self.problem.q, self.problem.redundancy
        numbers = np.random.default_rng(self.rng.getrandbits(64))
        self.draws = space.packed(numbers.integers(q, size=(_DRAWS, size)))
        self.identity, self.nothing = np.eye(size, dtype=np.int64), self.draws[:0]
        self.usual_patterns = self.problem.patterns(self.problem.greedy_columns)
        self.effort = min(max(_EFFORT, 100 * self.usual_patterns), 100_000 + 20_000 * q**size)
        self.roots: list[Find] = []
        self.leaders: list[Find] = []

    def scout(self) -> None:
        problem, rng, left = self.problem, self.rng, self.effort
        orders = useful_orders(problem.q, problem.redundancy, problem.most_columns + 1)
        odds = [min(1, problem.greedy_columns / order) for order in orders]
        if self.task.index % 16 == 0:
            self._try_power_sums()
        while left > 0:
            (order,) = rng.choices(orders, odds)
            if self.task.parent and rng.random() < 0.7:
                order = min(max(self.task.parent.family[0], 1), problem.most_columns + 1)
            matrix = random_matrix(problem.q, problem.redundancy, order, rng)
            # With one or two orbits, a matrix succeeds at once or never.
            most = 300 if 2 * order < problem.greedy_columns else 20
            work = log_uniform(rng, 2, most) * self.usual_patterns
            points = self._improved(matrix, order, self._fresh_start(), work)
            self.roots.append(self._find(matrix, order, points))
            left -= work + _COST_OF_A_MATRIX
        self.roots = sorted(self.roots, key=lambda find: -find.size)[:20]
        self._descend(self.roots[0], self.space.points_of(self.roots[0]), self.effort // 8)

    def _try_power_sums(self) -> None:
        problem = self.problem
        for count in range(1, 2 * problem.channel.errors + 1):
            found = power_sum_matrix(problem.q, problem.redundancy, count, self.rng)
            if found and found[1] <= 2 * problem.most_columns + 2:
                for start in (self.nothing, np.zeros(1, np.int64)):
                    points = self._improved(*found, start, self.effort // 64)
                    self.roots.append(self._find(*found, points))
            if found and problem.most_columns < min(found[1], problem.counting_bound):
                self._try_part_of_an_orbit(found[0])

    def _try_part_of_an_orbit(self, matrix: Array) -> None:
        """For an orbit that is longer than the search has room for."""
        points = [np.ones(len(matrix), np.int64)]
        for _ in range(len(self.space.ball.points) - 1):
            points.append(points[-1] @ matrix % self.problem.q)
        packed = self.space.packed(np.array(points))
        if kernels.all_fit(self.space.sums, self.space.ball, packed):
            self.leaders.append(self._find(self.identity, 1, packed))

    def dive(self) -> None:
        parent = self.task.parent
        assert parent is not None
        matrix, order = np.array(parent.generators), parent.family[0]
        runs = self.rng.choice((1, 4, 16))
        points = self.space.points_of(parent)
        for run in range(runs):
            start = points if run == 0 and self.rng.random() < 0.5 else self._fresh_start()
            found = self._improved(matrix, order, start, self.effort // runs)
            points = found if len(found) >= len(points) else points
        self.roots.append(self._find(matrix, order, points))
        self._descend(parent, points, self.effort // 2)

    def polish(self) -> None:
        parent = self.task.parent
        assert parent is not None
        self._settle(parent, self.space.points_of(parent), self.effort)

    def _descend(self, root: Find, points: Array, work: int) -> None:
        """Give up the symmetry one prime factor of its order at a time."""
        matrix, order = np.array(root.generators), max(root.family[0], 1)
        primes = [p for p, count in factorize(order).items() for _ in range(count)]
        self.rng.shuffle(primes)
        for prime in primes[1:]:
            matrix, order = matrix_power(matrix, prime, self.problem.q), order // prime
            found = self._improved(matrix, order, points, work // len(primes))
            points = found if len(found) >= len(points) else points
        self._settle(root, points, work // max(len(primes), 1))

    def _settle(self, root: Find, points: Array, work: int) -> None:
        points = self._improved(self.identity, 1, points, work)
        find = self._find(self.identity, 1, points)
        if find.size:
            self.leaders.append(replace(find, family=root.family))

    def _fresh_start(self) -> Array:
        """In a B_t set the fixed point 0 may help, or be in the way."""
        has_zero = self.space.sums.is_affine and self.rng.random() < 0.5
        return np.zeros(1, np.int64) if has_zero else self.nothing

    def _improved(self, matrix: Array, order: int, start: Array, work: int) -> Array:
        space, q, rng = self.space, self.problem.q, self.rng
        images = space.packed(np.arange(q)[:, None] * matrix[:, None] % q)
        digit = (1 << self.problem.width) - 1
        parts = [digit * int(space.places[part].sum()) for part in invariant_parts(matrix)]
        masks = np.array([sum(p for p in parts if rng.random() < 0.5) for _ in range(_MASKS)])
        if len(parts) == len(matrix) and order == 1:
            masks[:] = -1
        patience = min(2 * q**self.problem.redundancy // max(order, 1), 1 << 40)
        effort = int(work), patience, rng.getrandbits(63)
        return kernels.improve(space.sums, space.ball, images, self.draws, masks, start, effort)

    def _find(self, matrix: Array, order: int, points: Array) -> Find:
        generators = tuple(map(tuple, matrix.tolist()))
        family = order, len(points) // max(order, 1), zlib.crc32(repr(generators).encode())
        words = self.space.digits(points).tobytes()
        return Find(self.space.length(points), words, generators, family, self.task.index)

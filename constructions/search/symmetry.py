"""The symmetries of a confusion graph that act coordinate by coordinate, and random groups of them.

A *point* is a level at a coordinate, and a symmetry is a permutation of the points that takes
coordinates to coordinates. Whether two words are confusable depends only on what it costs each of
them, at each coordinate, to reach a common level. A symmetry either keeps those pairs of costs
everywhere or swaps them everywhere, as complementing all bits does on the Z-channel.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, permutations
from random import Random

import numpy as np
from numpy.typing import NDArray

from asymcodes.constructions.search.groups import Group, Permutation, cycles, powers

# The level maps allowed at each coordinate, for symmetries of one of the two sorts.
LevelMaps = list[list[Permutation]]


def _candidate_maps(q: int) -> list[Permutation]:
    if q <= 5:
        return list(permutations(range(q)))
    return [
        tuple((sign * a + shift) % q for a in range(q)) for sign in (1, -1) for shift in range(q)
    ]


def _meeting_costs(cost: NDArray[np.int64], budget: int) -> NDArray[np.int64]:
    """[a, b, k]: the least that b pays to meet a, when a pays at most the k-th distinct cost."""
    cost = np.minimum(cost, budget + 1)
    limits = np.unique(cost[cost <= budget])
    table = np.empty((len(cost), len(cost), len(limits)), np.int64)
    for a, row in enumerate(cost):
        for k, limit in enumerate(limits):
            table[a, :, k] = cost[:, row <= limit].min(axis=1)
    return table


def _level_maps(
    cost: NDArray[np.int64], budget: int, weights: Sequence[int]
) -> tuple[list[Permutation], list[Permutation]]:
    """The maps of a coordinate's levels that keep its pairs of costs, and those that swap them."""
    table = _meeting_costs(cost, budget)
    keeping: list[Permutation] = []
    swapping: list[Permutation] = []
    for image in _candidate_maps(len(cost)):
        if [weights[a] for a in image] != list(weights):
            continue
        for found, wanted in ((keeping, table), (swapping, table.swapaxes(0, 1))):
            if all(np.array_equal(table[b, list(image)], wanted[a]) for a, b in enumerate(image)):
                found.append(image)
    return keeping, swapping


class Symmetries:
    """The symmetries for these costs and this budget that keep the weight of every level."""

    def __init__(
        self, costs: Sequence[NDArray[np.int64]], budget: int, weights: Sequence[Sequence[int]]
    ) -> None:
        self.levels = [len(cost) for cost in costs]
        *self.offsets, self.degree = accumulate(self.levels, initial=0)
        self.coordinate = [i for i, q in enumerate(self.levels) for _ in range(q)]
        kinds: dict[tuple[bytes, tuple[int, ...]], list[int]] = {}
        for i, cost in enumerate(costs):
            kinds.setdefault((cost.tobytes(), tuple(weights[i])), []).append(i)
        # Only coordinates of one kind may trade places.
        self.kinds = list(kinds.values())
        self.alike = {i: kind for kind in self.kinds for i in kind}
        maps = {
            kind[0]: _level_maps(costs[kind[0]], budget, weights[kind[0]]) for kind in self.kinds
        }
        own_maps = [maps[self.alike[i][0]] for i in range(len(costs))]
        keeping, swapping = [own[0] for own in own_maps], [own[1] for own in own_maps]
        # A symmetry is of one sort in all coordinates.
        self.sorts: list[LevelMaps] = [sort for sort in (keeping, swapping) if all(sort)]

    def element(self, places: Sequence[int], maps: Sequence[Sequence[int]]) -> Permutation:
        """The permutation that takes level a at coordinate i to `maps[i][a]` at `places[i]`."""
        return tuple(
            self.offsets[j] + a for j, image in zip(places, maps, strict=True) for a in image
        )

    def parts(self, element: Permutation) -> tuple[list[int], list[Permutation]]:
        """The places and the level maps of `element`."""
        places = [self.coordinate[element[offset]] for offset in self.offsets]
        maps = [
            tuple(point - self.offsets[j] for point in element[offset : offset + q])
            for offset, q, j in zip(self.offsets, self.levels, places, strict=True)
        ]
        return places, maps

    def __contains__(self, element: Permutation) -> bool:
        if sorted(element) != list(range(self.degree)):
            return False
        places, maps = self.parts(element)
        return all(j in self.alike[i] for i, j in enumerate(places)) and any(
            all(image in allowed for image, allowed in zip(maps, sort, strict=True))
            for sort in self.sorts
        )

    def enlarged(self, group: Group, limit: int, rng: Random) -> Group | None:
        """`group` with a random symmetry that normalises it, or None if the draw fails."""
        element = self._normalising(group, rng) if group.generators else self._cyclic(rng)
        if element is None:
            return None
        if group.generators:
            # A power of the element enlarges the group by a smaller factor.
            inside = set(group.elements)
            chain = powers(element)
            index = next(k for k, power in enumerate(chain, 1) if power in inside)
            exponents = [k for k in range(1, index) if index % k == 0]
            element = chain[rng.choice(exponents or [1]) - 1]
        larger = group.extended(element, limit)
        return None if larger is group else larger

    def _cyclic(self, rng: Random) -> Permutation:
        """A symmetry whose cycles on the coordinates are mostly of one length."""
        sort = rng.choice(self.sorts)
        longest = max(map(len, self.kinds))
        # Of two draws the shorter: short cycles leave room for more generators.
        period = min(rng.randint(1, longest), rng.randint(min(2, longest), longest))
        divisors = [d for d in range(1, period + 1) if period % d == 0]
        places = list(range(len(self.levels)))
        maps = [allowed[0] for allowed in sort]
        twist = rng.choice((0.0, 0.5, 1.0))
        for kind in self.kinds:
            left = kind
            while left:
                fitting = [d for d in divisors if d <= len(left)]
                size = fitting[-1] if rng.random() < 0.75 else rng.choice(fitting)
                cycle, left = left[:size], left[size:]
                for i, j in zip(cycle, cycle[1:] + cycle[:1], strict=True):
                    places[i] = j
                if rng.random() < twist:
                    usual, *others = sort[cycle[0]]
                    maps[cycle[0]] = rng.choice(others or [usual])
        return self.element(places, maps)

    def _normalising(self, group: Group, rng: Random) -> Permutation | None:
        """A symmetry that conjugates each generator to a random element of the same shape."""

        def shape(element: Permutation) -> list[int]:
            return sorted(map(len, cycles(element)))

        pairs = []
        for generator in group.generators:
            drawn = rng.choices(group.elements, k=4 if rng.random() < 0.7 else 0)
            wanted = shape(generator)
            pairs.append((generator, next((e for e in drawn if shape(e) == wanted), generator)))
        sort = rng.choice(self.sorts)
        image: dict[int, int] = {}
        for i, offset in enumerate(self.offsets):
            if offset in image:
                continue
            used = set(image.values())
            options = [
                (j, m) for j in self.alike[i] if self.offsets[j] not in used for m in sort[i]
            ]
            rng.shuffle(options)
            for j, level_map in options[:64]:
                trial = {offset + a: self.offsets[j] + b for a, b in enumerate(level_map)}
                if _propagate(trial, pairs):
                    image |= trial
                    break
            else:
                return None
        element = tuple(image[point] for point in range(self.degree))
        return element if element in self else None


def _propagate(image: dict[int, int], pairs: list[tuple[Permutation, Permutation]]) -> bool:
    """Extend `image` to whole orbits so that image∘g = h∘image for each pair, if that can be."""
    points = list(image)
    for point in points:
        for g, h in pairs:
            if g[point] not in image:
                image[g[point]] = h[image[point]]
                points.append(g[point])
            elif image[g[point]] != h[image[point]]:
                return False
    return len(set(image.values())) == len(image)

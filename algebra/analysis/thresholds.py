"""The write targets and thresholds that misread the fewest cells, or that tell the most."""

from __future__ import annotations

import itertools
import math

import numpy as np

from asymcodes.algebra.channels.analog import Readings
from asymcodes.algebra.support import libraries
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import ceil_divide
from asymcodes.algebra.support.validation import Array

_MOST_CUTS = 600


def best_levels(readings: Readings, q: int) -> tuple[list[int], Array]:
    """The indices of q targets, in the order of their readings, and the thresholds between them."""
    order = np.argsort(readings.centres, kind="stable").tolist()
    cuts = readings.cuts(order)
    if len(cuts) < q - 1:
        raise InputError(f"the readings take too few different values to tell {q} levels apart")
    below, above = np.array([readings.costs(index, cuts) for index in order]).transpose(1, 0, 2)
    rows, columns = _cheapest_path(below, above, q)
    chosen = [order[row] for row in rows]
    return chosen, _refined(readings, chosen, cuts[columns])


def informative_thresholds(
    readings: Readings, chosen: list[int], count: int
) -> tuple[Array, Array]:
    """At most so many, for the most mutual information; and the likeliest level of each reading.

    The information is a sum over the intervals, so dynamic programming finds the best.
    """
    cuts = readings.cuts(chosen)
    cuts = cuts[:: ceil_divide(len(cuts), _MOST_CUTS)]
    below = np.array([[0, *readings.costs(index, cuts)[0], 1] for index in chosen])
    if count < len(cuts):
        kept = _best_cuts(below, count)
        cuts, below = cuts[np.array(kept) - 1], below[:, [0, *kept, -1]]
    # Without needless digits: none moves by a hundredth of the least gap.
    digits = 2 - math.floor(math.log10(np.diff(cuts).min())) if len(cuts) > 1 else 17
    cuts = np.array([round(cut, digits) for cut in cuts.tolist()])
    return cuts, np.maximum.accumulate(np.diff(below).argmax(axis=0))


def _best_cuts(below: Array, count: int) -> list[int]:
    """Of the inner columns of below[level, edge], the chance of a lower reading."""

    def entropy(totals: Array) -> Array:
        """[a, b]: -p·log p of the interval from edge a to edge b."""
        return np.asarray(libraries.special.entr(np.maximum(totals - totals[:, None], 0)))

    gains = entropy(below.mean(axis=0)) - sum(map(entropy, below)) / len(below)
    gains[np.tril_indices(len(gains))] = -np.inf
    best, earlier = gains[0], []
    for _ in range(count):
        longer = best[:, None] + gains
        earlier.append(longer.argmax(axis=0))
        best = longer.max(axis=0)
    edges = [len(gains) - 1]
    for choice in reversed(earlier):
        edges.append(int(choice[edges[-1]]))
    return edges[:0:-1]


def _cheapest_path(below: Array, above: Array, q: int) -> tuple[list[int], list[int]]:
    """Dynamic programming over [target, cut], both of which rise from each level to the next.

    `ends[t, c]` is the least cost of the levels so far, if the last has the target t and ends at
    the cut c. `starts[t, c]` is that with one more level, which has the target t and starts at c.
    """
    ends, steps = above, []
    for _ in range(q - 1):
        starts = _least_before(ends, 0) + below
        # Only the choices are kept, as they take far less memory than the costs.
        earlier_target = _place_of_least(ends, 0)
        steps.append((earlier_target, _place_of_least(starts, 1)))
        ends = _least_before(starts, 1) + above
    target, cut = map(int, np.unravel_index(np.argmin(starts), starts.shape))
    targets, cuts = [target], [cut]
    for level in reversed(range(q - 1)):
        target = int(steps[level][0][target - 1, cut])
        targets.append(target)
        if level:
            cut = int(steps[level - 1][1][target, cut - 1])
            cuts.append(cut)
    return targets[::-1], cuts[::-1]


def _least_before(costs: Array, axis: int) -> Array:
    least = np.roll(np.minimum.accumulate(costs, axis), 1, axis)
    least.swapaxes(0, axis)[0] = np.inf
    return least


def _place_of_least(costs: Array, axis: int) -> Array:
    """For each place along the axis, where the least cost up to it stands."""
    places: Array = np.indices(costs.shape, np.int16, sparse=True)[axis]
    is_least = costs == np.minimum.accumulate(costs, axis)
    return np.asarray(np.maximum.accumulate(places * is_least, axis))


def _refined(readings: Readings, chosen: list[int], thresholds: Array) -> Array:
    """Each threshold matters only to its two targets, so it is tried at all of their cuts."""
    edges = [-np.inf, *thresholds, np.inf]
    for place, (low, high) in enumerate(itertools.pairwise(chosen), 1):
        cuts = np.append(readings.cuts([low, high]), edges[place])
        cuts = cuts[(edges[place - 1] < cuts) & (cuts < edges[place + 1])]
        best = cuts[np.argmin(_misread(readings, low, high, cuts))]
        # Of those that are as good, the one with the fewest digits.
        rounded = np.array([float(f"{best:.{digits}g}") for digits in range(4, 18)])
        costs = _misread(readings, low, high, rounded)
        fits = (edges[place - 1] < rounded) & (rounded < edges[place + 1])
        edges[place] = rounded[np.argmax(fits & (costs <= costs[-1] * (1 + 1e-7)))]
    return np.array(edges[1:-1])


def _misread(readings: Readings, low: int, high: int, cuts: Array) -> Array:
    return np.asarray(readings.costs(low, cuts)[1] + readings.costs(high, cuts)[0])

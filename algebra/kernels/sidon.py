"""Finding which cells moved, from the sum of their elements in a Sidon set."""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.kernels.fields import Field, divide_out, negative, over, plus, times
from asymcodes.algebra.kernels.locators import newton
from asymcodes.algebra.kernels.runtime import compiled, lean
from asymcodes.algebra.support.validation import Array, Levels


@lean
def _interpolate(f: Field, points: Array, values: Array, poly: Array) -> int:
    """The monic polynomial of degree len(points) with these values, highest term first.

    So it is prod(1 - a x) over its roots a. The result is the degree of that.
    """
    t = len(points)
    for gap in range(1, t):
        for i in range(t - 1, gap - 1, -1):
            rise = plus(f, values[i], negative(f, values[i - 1]))
            values[i] = over(f, rise, plus(f, points[i], negative(f, points[i - gap])))
    poly[:], degree = 0, 0
    poly[0] = 1
    for done in range(t):
        point = negative(f, points[t - 1 - done])
        for j in range(done + 1, 0, -1):
            poly[j] = plus(f, poly[j], times(f, poly[j - 1], point))
        poly[done + 1] = plus(f, poly[done + 1], values[t - 1 - done])
    for j in range(t + 1):
        degree = j if poly[j] else degree
    return degree


@compiled
def from_values(
    f: Field,
    points: Array,
    locators: Array,
    step: int,
    values: Array,
    words: Levels,
    changes: Array,
    counts: Array,
) -> None:
    """List changes for `patch`: each root of the locator polynomial moves its cell by `step`.

    A row of `values` has that polynomial at the `points`; without points, the power sums from 1.
    """
    t = values.shape[1]
    poly, sums = np.zeros(t + 1, np.int64), np.zeros(t + 1, np.int64)
    for row in range(len(words)):
        sums[1:] = values[row]
        degree = (
            _interpolate(f, points, sums[1:], poly) if len(points) else newton(f, sums, t, poly)
        )
        count = 0
        for cell in range(len(locators)):
            if degree == 0:
                break
            moves = 0
            while degree and divide_out(f, poly, degree, locators[cell]):
                moves, degree = moves + 1, degree - 1
            if moves:
                changes[row, count, 0] = cell
                changes[row, count, 1] = np.int64(words[row, cell]) + step * moves
                count += 1
        counts[row] = count

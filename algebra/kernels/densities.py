"""Density evolution for successive cancellation in saturating integer min-sum.

A density has the chance of each ratio from -127 to 127, with the sign that makes positive right.
Only sums and products of positive numbers are taken, so tiny chances keep their precision.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from asymcodes.algebra.kernels.runtime import compiled, lean
from asymcodes.algebra.support.polar_tree import (
    FREE,
    FROZEN,
    LARGEST_RATIO,
    LEFT,
    RATIO_VALUES,
    RIGHT,
)
from asymcodes.algebra.support.validation import Array

TOP, VALUES = LARGEST_RATIO, RATIO_VALUES
NEGLIGIBLE = 1e-150
"""Smaller chances are dropped, as their products would underflow. The caller allows for them."""


@lean
def check_density(a: Array, b: Array, out: Array) -> None:
    """Of the min-sum of two ratios."""
    a_up = a_down = b_up = b_down = 0.0
    for size in range(TOP, 0, -1):
        up, down = TOP + size, TOP - size
        b_up, b_down = b_up + b[up], b_down + b[down]
        out[up] = a[up] * b_up + a[down] * b_down + b[up] * a_up + b[down] * a_down
        out[down] = a[up] * b_down + a[down] * b_up + b[up] * a_down + b[down] * a_up
        a_up, a_down = a_up + a[up], a_down + a[down]
    out[TOP] = a[TOP] * (b_up + b[TOP] + b_down) + b[TOP] * (a_up + a_down)


@lean
def least_density(a: Array, b: Array, out: Array) -> None:
    """Of the minimum of two ratios, which is monotone, and never above their min-sum."""
    a_above = b_above = 0.0
    for i in range(VALUES - 1, -1, -1):
        b_above += b[i]
        out[i] = a[i] * b_above + b[i] * a_above
        a_above += a[i]


@partial(compiled, _nrt=False, fastmath=True)
def variable_density(a: Array, b: Array, out: Array, spare: Array) -> None:
    """Of the saturated sum of two ratios. `spare` is room for another density."""
    is_same = True
    for i in range(VALUES):
        spare[i] = b[VALUES - 1 - i]
        is_same &= a[i] == b[i]
    for value in range(1 - TOP, TOP):
        count = VALUES - abs(value)
        first, second = a[max(value, 0) :], spare[max(-value, 0) :]
        # The terms of equal densities come in pairs, from the two ends.
        total, half = 0.0, count // 2
        for i in range(half if is_same else count):
            total += first[i] * second[i]
        if is_same:
            total = 2 * total + count % 2 * first[half] * second[half]
        out[TOP + value] = total
    high = low = b_high = b_low = 0.0
    for size in range(TOP + 1):
        b_high, b_low = b_high + b[VALUES - 1 - size], b_low + b[size]
        high, low = high + a[TOP + size] * b_high, low + a[TOP - size] * b_low
    out[0], out[VALUES - 1] = low, high


@compiled
def bit_errors(steps: Array, density: Array, tie: float, is_monotone: bool) -> Array:
    """For each position, the chance that it is decided wrongly if all earlier ones were right.

    It is 0 for a frozen one, and a ratio of 0 counts as `tie` of an error. In each node all ratios
    but the first have one density, as only the first can have gone without a partner. With
    `is_monotone` the result also bounds that of any ratios that are stochastically larger.
    """
    errors = np.zeros(steps[0, 2])
    depths = steps[:, 3].max() + 2
    common, first = np.zeros((depths, VALUES)), np.zeros((depths, VALUES))
    are_alike, spare = np.ones(depths, np.bool_), np.zeros(VALUES)
    common[0], first[0] = density, density
    for index in range(len(steps)):
        step, start, size, d = steps[index]
        if step == FREE:
            errors[start : start + size] = common[d, :TOP].sum() + tie * common[d, TOP]
            errors[start] = first[d, :TOP].sum() + tie * first[d, TOP]
        elif step in (LEFT, RIGHT) and steps[index + 1, 0] != FROZEN:
            is_odd = size % 2 == 1
            are_alike[d + 1] = (is_odd and step == RIGHT) or (are_alike[d] and not is_odd)
            if size > 2 or are_alike[d + 1]:
                _child(step, common[d], common[d], common[d + 1], spare, is_monotone)
            if are_alike[d + 1]:
                first[d + 1] = common[d + 1]
            elif is_odd:
                first[d + 1] = first[d]
            else:
                _child(step, first[d], common[d], first[d + 1], spare, is_monotone)
    return errors


@lean
def _child(step: int, a: Array, b: Array, out: Array, spare: Array, is_monotone: bool) -> None:
    if step == RIGHT:
        variable_density(a, b, out, spare)
    elif is_monotone:
        least_density(a, b, out)
    else:
        check_density(a, b, out)
    for i in range(VALUES):
        out[i] = out[i] if out[i] >= NEGLIGIBLE else 0.0

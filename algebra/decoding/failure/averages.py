"""The chance that the errors of a random codeword pass a budget, although its cells are dependent.

Given the word, the chance is a Cauchy integral of a product with one factor for each cell. A
`Cover` bounds the mean of the product's modulus. docs/measured.md has the whole argument.
"""

from __future__ import annotations

import math

import numpy as np

from asymcodes.algebra.decoding.failure.covers import UNCOVERED, Cover
from asymcodes.algebra.decoding.failure.tails import LEAST_TAIL, LevelCosts
from asymcodes.algebra.support.validation import Array

_LOG_RADII = np.geomspace(2e-3, 300, 240)
_MOST_POINTS = 1 << 13
_NEGLIGIBLE = 1e-3
_ROUNDED_UP = 1 + 1e-6
"""A power of up to 2^22 multiplies the rounding of one factor."""


def average_tail(cell: LevelCosts, cover: Cover, budget: int) -> float:
    """An upper bound on the chance that the covered cells cost more than the budget.

    Either some cell costs more than a cut, or the costs clipped there pass the budget. Any cut
    gives a bound, and a low one keeps a rare large cost from spoiling the integral.
    """
    affordable = int((cell.costs <= budget).sum())
    cuts = {0, affordable, *(1 << i for i in range(affordable.bit_length()))}
    best = 1.0
    for cut in sorted(cuts):
        above = _any_reaches(cell, cut, cover)
        if above < best:
            best = min(best, above + _contour_bound(cell.first(cut), cover, budget))
        if above <= _NEGLIGIBLE * best:
            break
    return best * _ROUNDED_UP


def average_product(values: Array, cover: Cover) -> float:
    """An upper bound on the mean of the product of `values[label]` over all cells."""
    column, total = np.maximum(values, LEAST_TAIL)[:, None], cover.log_factor
    for run in cover.runs:
        norm = _nested_norm(column, column, column.mean(axis=0), cover.radices, run.exponents)
        total += run.cells * math.log(norm[0])
    return math.exp(min(total, 0)) * _ROUNDED_UP


def _any_reaches(cell: LevelCosts, index: int, cover: Cover) -> float:
    """The union bound on some cell having the cost with this index, or more."""
    if index == len(cell.costs):
        return 0
    total = 0.0
    for run in cover.runs:
        is_uniform = cover.log_factor == 0 and UNCOVERED not in run.exponents.values()
        total += run.cells * float(cell.mean[index] if is_uniform else cell.high[index].max())
    return total


def _contour_bound(cell: LevelCosts, cover: Cover, budget: int) -> float:
    """With F the generating function of the cost, F(z)/(1 - 1/z) has the tails as coefficients.

    All are positive, so the mean over any number of points round any circle |z| > 1 is at least the
    one that we want. The circle through the saddle point loses least by taking moduli.
    """
    possible = cell.costs[cell.high.any(axis=1)]
    if sum(run.cells for run in cover.runs) * int(possible.max(initial=0)) <= budget:
        return 0

    def log_integrand(log_z: Array, is_one_circle: bool) -> Array:
        with np.errstate(all="ignore"):
            logs = _log_product(cell, cover, log_z)
            if is_one_circle:
                # |f(z)| <= f(|z|), which the slack of a sample's limits can hide.
                logs = np.fmin(logs, logs[0])
            logs -= (budget + 1) * log_z.real + np.log(np.abs(np.expm1(-log_z)))
        # An overflow only means that this circle gives no bound.
        return np.where(np.isnan(logs), np.inf, logs)

    log_radius = _LOG_RADII[np.argmin(log_integrand(_LOG_RADII + 0j, False))]
    # Enough that the other coefficients, which alias into the mean, are negligible.
    wanted = 4 * math.sqrt(possible.max() * (budget + 1)) + 6 / log_radius
    half = min(math.ceil(wanted), _MOST_POINTS)
    # The lower half of the circle mirrors the upper.
    logs = log_integrand(log_radius + 1j * np.linspace(0, np.pi, half + 1), True)
    terms = np.exp(np.clip(logs, math.log(LEAST_TAIL), 700))
    return float(terms[:-1].sum() + terms[1:].sum()) / (2 * half)


def _log_product(cell: LevelCosts, cover: Cover, log_z: Array) -> Array:
    """For each z, an upper bound on log E Π |f(x_i)|, where f(x) = E z^cost for a cell at x."""
    least, most, mean = _moduli(cell, log_z)
    total = np.full(len(log_z), cover.log_factor, float)
    for run in cover.runs:
        limits = least, most, mean, cover.radices, run.exponents
        total += run.cells * np.log(np.fmin(_nested_norm(*limits), _chord_norm(*limits)))
    return total


def _moduli(cell: LevelCosts, log_z: Array) -> tuple[Array, Array, Array]:
    """[label, z]: limits on |f| from below and above; and for each z, one from above on its mean.

    f is linear in the chances. It is turned so that its mean is real, and |f| is then its real
    part, whose mean is known closely, and a rest that is small.
    """
    steps = np.diff(np.exp(cell.costs[:, None] * log_z), axis=0, prepend=1)
    turn = np.exp(-1j * np.angle(1 + cell.mean @ steps))
    steps = steps * turn
    centre = turn + ((cell.high + cell.low) / 2).T @ steps
    half_width = ((cell.high - cell.low) / 2).T
    real_slack, imaginary_slack = half_width @ np.abs(steps.real), half_width @ np.abs(steps.imag)
    real, imaginary = np.abs(centre.real), np.abs(centre.imag)
    least = np.hypot(np.maximum(real - real_slack, 0), np.maximum(imaginary - imaginary_slack, 0))
    most = np.hypot(real + real_slack, imaginary + imaginary_slack)

    worst_means = np.where(steps.real > 0, cell.mean[:, None], cell.low.mean(axis=1)[:, None])
    real_mean = turn.real + (worst_means * steps.real).sum(axis=0)
    least_real = centre.real - real_slack
    rest = np.hypot(least_real, imaginary + imaginary_slack) - least_real
    return least, most, real_mean + rest.mean(axis=0)


def _nested_norm(
    least: Array, most: Array, mean: Array, radices: tuple[int, ...], exponents: dict[int, float]
) -> Array:
    """An upper bound on the ρ-norm of |f| over one digit, then over the next, and so on.

    It is the mean plus what each norm adds, so that a sample's doubt about single levels enters
    only in second order.
    """
    axes = [*(len(radices) - 1 - digit for digit in exponents), len(radices)]
    least, most = (each.reshape(*radices[::-1], -1).transpose(axes) for each in (least, most))
    of_most, added = most, np.zeros(most.shape)
    for exponent in exponents.values():
        of_most = _norm(of_most, exponent)
        added = added.mean(axis=0) + _norm_gap(least + added, most + added, exponent)
        least, most = least.mean(axis=0), most.mean(axis=0)
    return np.asarray(np.fmin(of_most, mean + added))


def _chord_norm(
    least: Array, most: Array, mean: Array, radices: tuple[int, ...], exponents: dict[int, float]
) -> Array:
    """Another bound on the nested norm, for a small sample: not all levels can be at their worst.

    A group of values in [low, high] has a norm that is at most a concave function of its mean. So
    the groups' norms have at most that function of `mean` as their mean, for the next digit.
    """
    low, high, groups = least.min(axis=0), most.max(axis=0), math.prod(radices)
    mean = np.clip(mean, low, high)
    for digit, exponent in exponents.items():
        groups //= radices[digit]
        # The mean of all groups, and the largest that one can have.
        excess = np.minimum(high - low, np.multiply.outer([1, groups], mean - low))
        if exponent == UNCOVERED:
            mean, high = np.minimum(high, low + excess * radices[digit])
        else:
            floor = (low / high) ** exponent
            mean, high = high * (floor + excess / (high - low) * (1 - floor)) ** (1 / exponent)
    return mean


def _norm(values: Array, exponent: float) -> Array:
    top = values.max(axis=0)
    if exponent == UNCOVERED:
        return np.asarray(top)
    shares = values / np.maximum(top, LEAST_TAIL)
    return np.asarray(top * (shares**exponent).mean(axis=0) ** (1 / exponent))


def _norm_gap(low: Array, high: Array, exponent: float) -> Array:
    """The most by which the norm can exceed the mean, for values between these limits."""
    gap = high.max(axis=0) - low.mean(axis=0)
    if exponent == UNCOVERED:
        return np.asarray(gap)
    # The root lies below its tangent at any centre, which leaves a convex term for each value.
    centre = _norm((low + high) / 2, exponent)
    ends = [centre * (1 + ((end / centre) ** exponent - 1) / exponent) - end for end in (low, high)]
    return np.asarray(np.fmin(gap, np.maximum(*ends).mean(axis=0)))

"""The failure rate of a polar code, by density evolution. docs/measured.md has the argument."""

from __future__ import annotations

import math
import warnings
from collections.abc import Sequence

import numpy as np

from asymcodes.algebra import kernels
from asymcodes.algebra.channels.noise import Noise
from asymcodes.algebra.codes.views import PolarPlanes
from asymcodes.algebra.codes.views.polar import signed_ratios
from asymcodes.algebra.decoding.failure import posterior
from asymcodes.algebra.decoding.failure.conditions import Conditions
from asymcodes.algebra.decoding.failure.cosets import coset_margin
from asymcodes.algebra.decoding.failure.tails import upper_limit
from asymcodes.algebra.support.polar_tree import LARGEST_RATIO, RATIO_VALUES
from asymcodes.algebra.support.validation import Array, Levels
from asymcodes.algebra.support.whitening import shuffled_word

LEAST_LENGTH = 512
"""Shorter codes get the bound for the worst level, which holds in every coset."""
_ROUNDED_UP = 1 + 1e-6
_DROPPED = 1e-130
"""More than all that the chances which the kernel drops can add to a block of 2^17 cells."""


def bit_errors(
    steps: Sequence[Array], tables: Sequence[Array], chances: Array, stuck: float = 0
) -> Array:
    """[channel, plane, position], from chances[channel, label, reading]: the mean over all cosets.

    A tie is wrong half of the time, but in a block with erasures it is always refused.
    """
    count, labels, _ = chances.shape
    errors = np.empty((count, len(steps), steps[0][0, 2]))
    places = [LARGEST_RATIO + signed_ratios(table, labels).ravel() for table in tables]

    def work(channels: slice) -> None:
        for channel in range(count)[channels]:
            for plane, (own, place) in enumerate(zip(steps, places, strict=True)):
                density = np.bincount(place, chances[channel].ravel(), RATIO_VALUES) / labels
                errors[channel, plane] = _evolved(own, density, stuck, 1 if stuck else 0.5, False)

    kernels.runtime.in_threads(work, count, RATIO_VALUES**2 * sum(map(len, steps)) // 16)
    return errors


def _evolved(steps: Array, density: Array, stuck: float, tie: float, is_monotone: bool) -> Array:
    density = density * (1 - stuck)
    density[LARGEST_RATIO] += stuck
    return kernels.densities.bit_errors(steps, density, float(tie), is_monotone) * _ROUNDED_UP


def limit_over_draws(errors: Array, confidence: float) -> Array:
    """From sums of `bit_errors`, with the `posterior.channels` along the first axis."""
    return np.asarray(posterior.upper_quantile(errors, confidence) + _DROPPED)


def mean_and_margin(
    steps: Sequence[Array],
    tables: Sequence[Array],
    levels: Levels,
    noise: Noise,
    conditions: Conditions,
) -> tuple[float, float]:
    """The failure rate on average over the cosets, and the factor for any one of them."""
    chances = posterior.channels(noise, levels, conditions.confidence)
    errors = bit_errors(steps, tables, chances, conditions.stuck)
    totals = errors.sum(axis=(1, 2))
    mean = float(limit_over_draws(totals, conditions.confidence))
    draw = int(np.argmin(np.abs(totals - mean)))
    return mean, coset_margin(steps, tables, chances[draw], errors[draw])


def has_random_coset(planes: PolarPlanes) -> bool:
    """Whether it is long enough, and has our pseudo-random word. A file may hold any other."""
    n = len(planes.word)
    return n >= LEAST_LENGTH and np.array_equal(planes.word, shuffled_word(len(planes.levels), n))


def may_average(conditions: Conditions) -> bool:
    """Whether a bound may come from the mean over the cosets."""
    is_reachable = posterior.is_within_reach(conditions.noise, conditions.confidence)
    return is_reachable and not conditions.is_worst_data


def polar_failure(planes: PolarPlanes, conditions: Conditions) -> tuple[float, float]:
    """Two factors of a bound on the chance that successive cancellation does not find the word.

    The second is the margin for the coset.
    """
    soft_ratios = None if conditions.soft is None else planes.soft_ratios
    noise = conditions.noise if soft_ratios is None else conditions.readings
    tables = soft_ratios or planes.ratios
    if has_random_coset(planes) and may_average(conditions):
        return mean_and_margin(planes.steps, tables, planes.levels, noise, conditions)
    if has_random_coset(planes) and not conditions.is_worst_data:
        warnings.warn(
            "above a confidence of 0.999, a polar code gets the bound for the worst data, which is "
            "far looser",
            stacklevel=4,
        )
    # All limits must hold together: those of each level, for each reading, in each plane.
    each = conditions.shared(len(tables) * len(planes.levels) * noise.readings).confidence
    total = _DROPPED
    for steps, table in zip(planes.steps, tables, strict=True):
        density = _worst_density(table, noise, planes.levels, each)
        total += math.fsum(_evolved(steps, density, conditions.stuck, 1, True))
    return total, 1


def _worst_density(table: Array, noise: Noise, levels: Levels, confidence: float) -> Array:
    """One that lies below that of every level: it has the largest chance of each lower tail."""
    at_most = np.zeros((len(levels), RATIO_VALUES))
    places = np.arange(len(levels))[:, None], LARGEST_RATIO + signed_ratios(table, len(levels))
    np.add.at(at_most, places, noise.probabilities[levels])
    at_most = np.minimum(np.cumsum(at_most, axis=1), 1)
    if noise.counts is not None and confidence:
        at_most = upper_limit(at_most, noise.counts[levels].sum(axis=1)[:, None], confidence)
        at_most[:, : places[1].min()] = 0
    tails = np.maximum.accumulate(np.minimum(at_most.max(axis=0) * _ROUNDED_UP, 1))
    return np.diff(np.append(tails[:-1], 1), prepend=0)

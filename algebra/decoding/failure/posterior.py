"""The channels that could have given a sample: draws from a Dirichlet posterior, level by level."""

from __future__ import annotations

import math

import numpy as np

from asymcodes.algebra.channels.noise import Noise
from asymcodes.algebra.support import libraries
from asymcodes.algebra.support.validation import Array, Levels
from asymcodes.algebra.support.whitening import splitmix

_LEAST_DRAWS, _MOST_DRAWS = 39, 2000
_JEFFREYS = 0.5
_DECAY = 0.5
_ANYWHERE = 0.5


def weights(noise: Noise) -> Array:
    """The counts plus the prior, which is Jeffreys' for a reading that was seen.

    It falls with the distance from the nearest such reading, and a little is spread over all.
    """
    assert noise.counts is not None
    places = np.arange(noise.readings)
    gaps = np.array([np.abs(places[:, None] - places[row > 0]).min(axis=1) for row in noise.counts])
    return np.asarray(noise.counts + _JEFFREYS * _DECAY**gaps + _ANYWHERE / noise.readings)


def mean_channel(noise: Noise, confidence: float) -> Array:
    if noise.counts is None or not confidence:
        return noise.probabilities
    counts = weights(noise)
    return np.asarray(counts / counts.sum(axis=1, keepdims=True))


def _draws(confidence: float) -> int:
    """So many that the quantile is the second largest, or a later one."""
    return max(math.ceil(2 / (1 - confidence) - 1e-9) - 1, _LEAST_DRAWS)


def is_within_reach(noise: Noise, confidence: float) -> bool:
    return noise.counts is None or _draws(confidence) <= _MOST_DRAWS


def channels(noise: Noise, levels: Levels, confidence: float, others: int = 0) -> Array:
    """[draw, label, reading]: those for `upper_quantile`, or else so many `others`.

    An exact noise is its only draw. The draws are fixed, so that a bound is the same each time.
    """
    if noise.counts is None or not confidence:
        return noise.probabilities[None, levels]
    shape = others or _draws(confidence), noise.q, noise.readings
    keys = splitmix(bool(others) << 40, math.prod(shape)).reshape(shape)[:, levels]
    uniform = ((keys >> np.uint64(12)) + 0.5) / 2**52
    gammas = libraries.special.gammaincinv(weights(noise)[levels], uniform)
    return np.asarray(gammas / gammas.sum(axis=2, keepdims=True))


def upper_quantile(values: Array, confidence: float) -> Array:
    """Along the draws: one more draw exceeds this with at most the chance 1 - confidence."""
    rank = max(math.floor((1 - confidence) * (len(values) + 1) + 1e-9), 1)
    return np.asarray(np.sort(values, axis=0)[-min(rank, len(values))])

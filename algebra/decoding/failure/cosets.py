"""How far one coset of a polar code can be from the mean of all, which density evolution gives.

Over the cosets, the failure rate has the variance Σ ĥ(s)², where s runs through the nonzero words
of the dual code and ĥ is the Fourier transform of the failure rate of a single word. A bit is
decided wrongly through one *deviation set* of cells, which has both children of each variable node
above that bit and one child of each check node. So ĥ(s) is about the chance that this set holds s,
times a factor θ for each cell of s.

The sum is estimated from the dual generator. The row of a frozen position has both children where
its path turns left, and one where it turns right. With c left turns below a right turn, the row has
2^c nodes there: a deviation set at a check node keeps to it with the chance 2^-(2^c), and the row's
affine images have 2^(c + 1) ways to go. Sums of such words add about the further terms of an
exponential.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from asymcodes.algebra.codes.views.polar import signed_ratios
from asymcodes.algebra.support.polar_tree import FREE, FROZEN, LEFT, RIGHT, paths
from asymcodes.algebra.support.validation import Array

LEAST_MARGIN = 1.2
MOST_MARGIN = 1000
"""By Markov's inequality, at most one coset in so many fails more often by this factor."""
_DEVIATIONS = 32
"""By Cantelli's inequality, fewer still are so many standard deviations above the mean."""
_MOST_NODES = 256
_NEVER = 1000
_TILTS = np.geomspace(1e-3, 5, 60)
_TURNS = np.linspace(0, np.pi, 257)


def coset_margin(
    steps: Sequence[Array], tables: Sequence[Array], chances: Array, errors: Array
) -> float:
    """The factor on the mean, from chances[label, reading] and its errors[plane, position]."""
    if not errors.any():
        return LEAST_MARGIN
    spread = math.sqrt(math.expm1(min(_variance(steps, tables, chances, errors), 50)))
    return min(max(1 + _DEVIATIONS * spread, LEAST_MARGIN), MOST_MARGIN)


def _variance(
    steps: Sequence[Array], tables: Sequence[Array], chances: Array, errors: Array
) -> float:
    """Relative to the squared mean. A word of the dual code may lie in several planes at once."""
    turns, total = paths(errors.shape[1]), 0.0
    is_frozen = np.zeros(errors.shape, bool)
    for plane, own in enumerate(steps):
        for _, start, size, _ in own[own[:, 0] == FROZEN].tolist():
            is_frozen[plane, start : start + size] = True
    rows = turns[is_frozen.any(axis=0)]
    spans, picks = rows == LEFT, rows == RIGHT
    later = np.cumsum(spans[:, ::-1], axis=1)[:, ::-1] - spans
    cells, images = 2.0 ** spans.sum(axis=1), 2.0 ** ((1 + later) * picks).sum(axis=1)
    # For each depth, -log2 of the chance that a check node there keeps to the row.
    choices = np.where(spans, _NEVER, 2.0**later * picks)
    held, factors = [], []
    for own, table, shares in zip(steps, tables, errors / errors.sum(), strict=True):
        _, starts, sizes, depths = own[own[:, 0] == FREE].T
        weights = np.diff(np.append(0, np.cumsum(shares))[[starts, starts + sizes]], axis=0)[0]
        # The lesser nodes are taken to be like the greater ones.
        top = np.argsort(weights)[-_MOST_NODES:]
        is_check = (turns[starts[top]] != RIGHT) | (np.arange(turns.shape[1]) >= depths[top, None])
        scale = weights.sum() / max(weights[top].sum(), 1e-300)
        held.append(2.0 ** -np.minimum(choices @ is_check.T, _NEVER) @ weights[top] * scale)
        factors.append(_cell_factors(table, chances))
        # A tie in the last node is decided by the coset's bit in one cell.
        total += float((weights**2 / sizes)[starts + sizes == errors.shape[1]].sum())
    planes_frozen = (is_frozen.T @ (1 << np.arange(len(steps))))[is_frozen.any(axis=0)]
    for planes in range(1, len(chances)):
        transform = sum(
            each * factor[planes] ** cells for each, factor in zip(held, factors, strict=True)
        )
        total += float((images * transform**2)[planes_frozen & planes == planes].sum())
    return total


def _cell_factors(table: Array, chances: Array) -> Array:
    """For each set of planes: how much the XOR of their bits can sway one cell's part in an error.

    That part is E z^-ratio, for any z on the circle through Chernoff's bound.
    """
    labels, ratios = np.arange(len(chances)), signed_ratios(table, len(chances))
    values = np.arange(ratios[chances > 0].min(), ratios.max() + 1)
    densities = np.array(
        [(each[:, None] == values).T @ own for each, own in zip(ratios, chances, strict=True)]
    )
    tilted = np.exp(-np.outer(_TILTS, values))
    densities = densities * tilted[np.argmin(tilted @ densities.sum(axis=0))]
    signs = 1 - 2 * (np.bitwise_count(labels[:, None] & labels) % 2).astype(float)
    swayed = np.abs(signs @ densities @ np.exp(1j * np.outer(values, _TURNS)))
    return np.asarray(np.minimum(swayed.max(axis=1) / max(densities.sum(), 1e-300), 1))

"""The distributions of analog readings, with the thresholds between them."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from asymcodes.algebra.channels.analog import Gaussians, Samples
from asymcodes.algebra.channels.noise import decisions_of
from asymcodes.algebra.support.errors import InputError, quoted
from asymcodes.algebra.support.validation import Array
from asymcodes.constructions.design.allocation import Allocation
from asymcodes.plots.axes import axes_or_new

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_BINS = 160
_MOST_LABELLED = 16


def plot_allocation(allocation: Allocation, *, ax: Axes | None = None) -> Axes:
    """Draw the readings of each level of an `allocation`, and its thresholds. Return the axes.

    It shows the cells that were held out, if any were, on a logarithmic scale for the tails.
    """
    if not isinstance(allocation, Allocation):
        raise InputError(f"allocation must come from allocate, not be {quoted(allocation, 60)}")
    ax, readings = axes_or_new(ax), allocation.readings
    chosen = [list(readings.targets).index(target) for target in allocation.targets]
    edges = _edges(allocation, chosen)
    shares = readings.table(chosen, edges)[:, 1:-1]
    is_sample = isinstance(readings, Samples)
    least = shares[shares > 0].min() / 2 if is_sample else 1e-7
    for level, (target, row) in enumerate(zip(allocation.targets, shares, strict=True)):
        colour = f"C{level % 10}"
        ax.stairs(np.maximum(row, least), edges, baseline=least, fill=True, color=colour, alpha=0.5)
        if allocation.q <= _MOST_LABELLED:
            peak = int(np.argmax(row))
            place = (edges[peak] + edges[peak + 1]) / 2, 1.15 * row[peak]
            # A target's name is the user's text, and no formula.
            ax.text(*place, f"{target!s:.12}", ha="center", color=colour, parse_math=False)
    is_hard = np.diff(decisions_of(allocation.noise)) != 0
    for threshold, parts_levels in zip(allocation.thresholds, is_hard, strict=True):
        style = ("black", "--") if parts_levels else ("grey", ":")
        ax.axvline(threshold, color=style[0], linestyle=style[1], linewidth=0.8)
    kind = ("held-out " if allocation.is_held_out else "fitted ") * is_sample
    ax.set(
        xscale="log" if readings.is_logarithmic else "linear",
        yscale="log",
        ylim=(least, 2.5 * shares.max()),
        xlabel="Reading; each peak is named by its write target",
        ylabel="Share of the level's cells",
        title=f"{allocation.q} levels: {100 * allocation.noise.error_rate:.3g}% of the {kind}cells "
        "are misread",
    )
    return ax


def _edges(allocation: Allocation, chosen: list[int]) -> Array:
    readings = allocation.readings
    if isinstance(readings, Gaussians):
        means, reach = readings.means[chosen], 5 * readings.deviations[chosen]
        return np.linspace((means - reach).min(), (means + reach).max(), 4 * _BINS)
    assert isinstance(readings, Samples)
    low = min(readings.values[index][0] for index in chosen)
    high = max(readings.values[index][-1] for index in chosen)
    if readings.is_logarithmic:
        return np.geomspace(low, 1.001 * high, _BINS)
    if readings.are_integers:
        return np.arange(low, high + 2 + (high - low) // _BINS, 1 + (high - low) // _BINS)
    return np.linspace(low, high + ((high - low) or 1) / _BINS, _BINS)

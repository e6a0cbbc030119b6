"""Where to draw."""

from __future__ import annotations

from typing import TYPE_CHECKING

from asymcodes.algebra.support.extras import require
from asymcodes.algebra.support.threads import loading

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def axes_or_new(ax: Axes | None) -> Axes:
    """The caller's axes, or those of a new pyplot figure."""
    if ax is not None:
        return ax
    # pyplot numbers its figures in a global table.
    with loading:
        axes: Axes = require("matplotlib.pyplot", "plot").subplots(layout="constrained")[1]
    return axes

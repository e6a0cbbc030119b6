"""Saving a plot without a window."""

from __future__ import annotations

import io
from collections.abc import Callable
from typing import TYPE_CHECKING

from asymcodes.algebra.support.extras import require
from asymcodes.cli.options import target_of
from asymcodes.formats.files import writing

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def check_available() -> None:
    """Fail before a long computation rather than after it."""
    require("matplotlib", "plot")


def write(
    draw: Callable[[Axes], object],
    output: str | None,
    form: str,
    size: tuple[float, float] = (7.5, 4.8),
) -> None:
    target = target_of(output, binary=form == "png")
    # Not through pyplot, which may want a display.
    figure = require("matplotlib.figure", "plot").Figure(figsize=size, layout="constrained")
    draw(figure.subplots())
    # A fixed salt and no date make the same plot the same file.
    with require("matplotlib", "plot").rc_context({"svg.hashsalt": "asymcodes"}):
        figure.savefig(picture := io.BytesIO(), format=form, dpi=150, metadata={"Date": None})
    with writing(target) as stream:
        stream.write(picture.getvalue())

"""The fewest cells that hold a given number of data bits."""

from __future__ import annotations

import math
from collections.abc import Callable

_CAREFUL_STEPS = 8


def fewest_cells(bits_at: Callable[[int], int], wanted: int, levels: int, most: int) -> int | None:
    """The least length up to `most` at which `bits_at` reaches `wanted`; None if it finds none.

    A cell adds at most log2(levels) bits, so a shortfall rules out the next few lengths. Going up
    by those steps also finds a short code just below a jump in redundancy, which bisection can
    miss. Only where that is slow do the steps grow, and the gap is then bisected.
    """
    too_short, length, bits, step = 0, 0, 0, 0
    while bits < wanted:
        needed = math.ceil((wanted - bits) / math.log2(levels) - 1e-9)
        if length + needed > most:
            return None
        too_short = length + needed - 1
        length = min(length + (needed << max(step - _CAREFUL_STEPS, 0)), most)
        bits, step = bits_at(length), step + 1
    while length - too_short > 1:
        middle = (too_short + length) // 2
        if bits_at(middle) >= wanted:
            length = middle
        else:
            too_short = middle
    # Rounding to whole bits can let one cell add a little more.
    while length > 1 and bits_at(length - 1) >= wanted:
        length -= 1
    return length

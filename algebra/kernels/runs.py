"""Copying runs of coordinates between rows of different widths, in whole vectors."""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.kernels.runtime import COPY_BYTES, compiled, inlined
from asymcodes.algebra.kernels.vectors import copy
from asymcodes.algebra.support.validation import Array, Levels


def runs_of(positions: Array) -> Array:
    """The runs (from, to, length) that gather these positions side by side."""
    starts = np.flatnonzero(np.diff(positions, prepend=-2) != 1)
    return np.column_stack([positions[starts], starts, np.diff(starts, append=len(positions))])


@inlined
def _vectors(length: int) -> int:
    return (length + COPY_BYTES - 1) // COPY_BYTES


@inlined
def _copy_exactly(
    run: Array, source: Levels, width: int, target: Levels, new_width: int, count: int, whole: int
) -> None:
    """Copy `whole` vectors of a run, and one more that overlaps them to end where the run does."""
    start, to, last = run[0], run[1], run[2] - COPY_BYTES
    for row in range(count):
        copy(source, row * width + start, target, row * new_width + to, whole)
        copy(source, row * width + start + last, target, row * new_width + to + last, 1)


@compiled
def copy_rows(
    runs: Array, source: Levels, width: int, target: Levels, new_width: int, count: int
) -> bool:
    """Copy each run of each row. A copy spills past its run, and the next one mends that."""
    for row in range(count):
        for run in range(len(runs)):
            start, to = row * width + runs[run, 0], row * new_width + runs[run, 1]
            if runs[run, 2] <= COPY_BYTES:
                copy(source, start, target, to, 1)
            else:
                copy(source, start, target, to, _vectors(runs[run, 2]))
    return True


@compiled
def copy_runs(
    runs: Array, source: Levels, width: int, target: Levels, new_width: int, count: int
) -> bool:
    """`copy_rows`, but faster for rows that are in cache."""
    if runs[0, 2] < COPY_BYTES or len(runs) > 8:
        return copy_rows(runs, source, width, target, new_width, count)
    # Run by run, the loops are far tighter. The first goes last, to mend spills from the row above.
    for run in range(1, len(runs)):
        start = runs[run, 0]
        to = runs[run, 1]
        vectors = _vectors(runs[run, 2])
        if vectors == 1:
            for row in range(count):
                copy(source, row * width + start, target, row * new_width + to, 1)
        else:
            for row in range(count):
                copy(source, row * width + start, target, row * new_width + to, vectors)
    # A constant count unrolls.
    whole = _vectors(runs[0, 2]) - 1
    if whole == 1:
        _copy_exactly(runs[0], source, width, target, new_width, count, 1)
    elif whole == 2:
        _copy_exactly(runs[0], source, width, target, new_width, count, 2)
    elif whole == 3:
        _copy_exactly(runs[0], source, width, target, new_width, count, 3)
    else:
        _copy_exactly(runs[0], source, width, target, new_width, count, whole)
    return True

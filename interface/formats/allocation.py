"""`allocate`: from a file of analog readings to levels, and perhaps to a code."""

from __future__ import annotations

import json
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from asymcodes.algebra.channels.analog import Gaussians, Readings
from asymcodes.algebra.channels.noise import Noise
from asymcodes.algebra.decoding.failure.conditions import checked_share
from asymcodes.algebra.support.errors import InputError, quoted
from asymcodes.algebra.support.options import option
from asymcodes.algebra.support.validation import MAX_Q, integer
from asymcodes.constructions.design.allocation import (
    Allocation,
    Cells,
    Holdout,
    allocation,
    bit_error_rate,
    noise_of,
    split,
)
from asymcodes.constructions.design.measured import Wish, design_measured
from asymcodes.formats.allocation_file import allocated_columns, allocated_noise, noise_to_dict
from asymcodes.formats.files import File, writing
from asymcodes.formats.noise import is_file, measured_table
from asymcodes.formats.read.facts import Facts
from asymcodes.formats.reader import named_reading
from asymcodes.formats.readings import ColumnChoice, analog_readings


def allocate(
    readings: Any,
    levels: int | Iterable[int] | None = None,
    *,
    written: str | int | None = None,
    read: str | int | None = None,
    address: str | int | None = None,
    where: Mapping[Any, Any] | None = None,
    table: int | str | None = None,
    holdout: float = 0.5,
    reads: int | None = None,
    like: Allocation | File | None = None,
    length: int | None = None,
    data_bits: int | None = None,
    failure: float | None = None,
    uber: float | None = None,
    confidence: float = 0.95,
    target: File | None = None,
    progress: Callable[[int], None] | None = None,
) -> Allocation:
    """Choose write targets and read thresholds for analog cells, and give an `Allocation`.

    Args:
        readings: A path, a binary stream, an array or a data frame. It has a row (written value,
            reading) for each cell, or the columns "mean" and "sigma" with a row for each target.
        levels: Their number. Of several, it takes the one whose code stores most bits in a cell.
        written: The column of the written values, by its name or its number from 1. `read` is
            that of the readings, and `address` one whose cells are held out together.
        where: Keep only the rows that have these values in these columns.
        table: Of several tables in a file, the one to take.
        holdout: The share of the cells that do not choose the thresholds, and give the counts.
        reads: For soft readings, the number of thresholds, if it is above q - 1. They are placed
            for the most mutual information.
        like: An earlier allocation or its file, whose targets and thresholds are kept; and its
            columns, if these readings have them and no others are named.
        length: With `data_bits`, `failure`, `uber` and `confidence`, as for `design_measured`.
        target: A path or a binary stream to write it to, for `measured_noise` and `like`.
        progress: Called with each number of levels before its code is designed.

    >>> import numpy as np
    >>> written = np.arange(4000) % 8
    >>> read = np.random.default_rng(0).normal(10 * written, 2)
    >>> allocate({"written": written, "reading": read}, 2).targets
    (0, 7)
    """
    wish = {"length": length, "data_bits": data_bits, "failure": failure, "uber": uber}
    is_designing = any(value is not None for value in wish.values())
    if is_designing:
        Wish(length, data_bits, failure, uber)
    earlier, columns = (None, ()) if like is None else _earlier(like)
    counts = _numbers_of_levels(levels, earlier, is_designing)
    holdout = checked_share("holdout", holdout, 0.5)
    if reads is not None and earlier is not None:
        raise InputError(
            f"the earlier allocation has its thresholds; leave out {option('reads', reads)}"
        )
    if reads is not None:
        reads = integer(f"for {counts[-1]} levels, reads", reads, counts[-1] - 1)
    checked_share("confidence", confidence, 0.95)
    if not isinstance(where, Mapping | None):
        raise InputError(f"where must map columns to values, not be {quoted(where, 60)}")
    cells = analog_readings(
        readings, ColumnChoice(written, read, address, where or {}, table, columns)
    )
    found = [_judged(cells, earlier)] if earlier else _allocations(cells, counts, holdout, reads)
    if isinstance(cells, Cells):
        found = [replace(each, columns=cells.columns) for each in found]
    for index, each in enumerate(found if is_designing else ()):
        if progress is not None:
            progress(each.q)
        design = design_measured(each.noise, confidence=confidence, **wish)  # type: ignore[arg-type]
        found[index] = replace(each, design=design)
    best = replace(min(found, key=_rank), compared=tuple(found) if len(found) > 1 else ())
    if target is not None:
        save_allocation(best, target)
    return best


def _earlier(like: Allocation | File) -> tuple[Noise, tuple[str, ...]]:
    if isinstance(like, Allocation):
        return like.noise, like.columns
    facts = Facts()
    facts.is_measured = True
    with named_reading(like if is_file(like) else None, facts):
        data = measured_table(like, None, facts)
        if not isinstance(data, dict):
            raise InputError(f"{option('like', 'FILE')} needs an allocation, and not only counts")
        return allocated_noise(data), allocated_columns(data)


def _numbers_of_levels(
    levels: int | Iterable[int] | None, earlier: Noise | None, is_designing: bool
) -> list[int]:
    if levels is None:
        if earlier is None:
            raise InputError(f"give the number of levels, as {option('levels', 'Q')}")
        return [earlier.q]
    given = levels if isinstance(levels, Iterable) and not isinstance(levels, str) else [levels]
    counts = sorted({integer("levels", each, 2, MAX_Q) for each in given})
    if not counts:
        raise InputError("the range of levels is empty")
    if earlier is not None and counts != [earlier.q]:
        raise InputError(f"the earlier allocation has {earlier.q} levels; leave out the levels")
    if len(counts) > 1 and not is_designing:
        raise InputError(
            "to choose among several numbers of levels, give a block's size and a target, such as "
            f"{option('length', 4095)} and {option('failure', 1e-9)}"
        )
    return counts


def _allocations(
    cells: Cells | Gaussians, counts: list[int], holdout: float, reads: int | None
) -> list[Allocation]:
    if isinstance(cells, Gaussians):
        parts = Holdout(cells, None)
    else:
        parts = split(cells, holdout, counts[0], counts[-1])
        if not holdout:
            warnings.warn(
                "no cells were held out, so the counts are overfitted: other cells will err more "
                "often, and a code designed from these may miss its target",
                stacklevel=3,
            )
    most = max(len(parts.fitting.targets), counts[0])
    if counts[-1] > most:
        warnings.warn(f"there are only {most} write targets, so no more levels", stacklevel=3)
    return [allocation(parts, q, reads) for q in counts if q <= most]


def _judged(cells: Cells | Gaussians, earlier: Noise) -> Allocation:
    """Under targets and thresholds that other cells chose."""
    assert earlier.targets is not None
    if missing := [each for each in earlier.targets if each not in cells.targets]:
        raise InputError(f"no cell here has the earlier allocation's target {missing[0]}")
    chosen = [list(cells.targets).index(each) for each in earlier.targets]
    readings: Readings
    if isinstance(cells, Gaussians):
        readings = cells
    else:
        readings = cells.samples(chosen, np.ones(len(cells.written), bool))
        chosen = list(range(earlier.q))
    noise = noise_of(readings, chosen, np.array(earlier.thresholds), earlier.decisions)
    return Allocation(noise, None, True, readings)


def _rank(each: Allocation) -> tuple[float, float]:
    """The most bits in a cell; and where the sector fills the same cells, the safest."""
    if each.design is None or each.design.code is None:
        return 0, each.noise.error_rate
    code, failure = each.design.code, each.design.candidates[0].failure
    return -(each.bits_per_cell or 0), 0 if code.data_bits is None else failure


def allocation_to_dict(result: Allocation) -> dict[str, Any]:
    return noise_to_dict(result.noise) | {
        "columns": list(result.columns) or None,
        "q": result.q,
        "fitted_error_rate": result.fitted_error_rate,
        "error_rate": result.error_rate,
        "fitted_bit_error_rate": None if result.fitted is None else bit_error_rate(result.fitted),
        "bit_error_rate": bit_error_rate(result.noise) if result.is_held_out else None,
    }


def save_allocation(result: Allocation, target: File) -> None:
    items = allocation_to_dict(result).items()
    lines = ",\n".join(f" {json.dumps(key)}: {json.dumps(value)}" for key, value in items)
    with writing(target) as stream:
        stream.write(f"{{\n{lines}\n}}\n".encode())

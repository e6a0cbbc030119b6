"""From analog readings to levels, with the counts that a code can then be designed from."""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from asymcodes.algebra.analysis.thresholds import best_levels, informative_thresholds
from asymcodes.algebra.channels.analog import Readings, Samples, Target
from asymcodes.algebra.channels.channel import gray_flips
from asymcodes.algebra.channels.noise import Noise, decisions_of
from asymcodes.algebra.channels.reads import MOST_SOFT_READINGS, quantised
from asymcodes.algebra.codes.payload import stored_bits
from asymcodes.algebra.support.errors import InputError, LimitError
from asymcodes.algebra.support.integers import counted, first_few, is_power_of_two
from asymcodes.algebra.support.markdown import markdown_table
from asymcodes.algebra.support.validation import Array
from asymcodes.algebra.support.whitening import splitmix
from asymcodes.constructions.design.measured import MeasuredDesign

LEAST_CELLS = 10
_RARE = 1 / 4
"""A target with this share of the usual cells may look clean by luck, and costs check bits."""
_SMOOTHING = 150


@dataclass(frozen=True, eq=False, repr=False)
class Allocation:
    """Levels for analog cells, from `allocate`. Level 0 has the lowest readings.

    `noise` is the channel from the levels to what is read, for `design_measured`. It comes from
    the cells that were held out, if any were. `fitted` is the same on the cells that chose the
    thresholds.
    """

    noise: Noise
    fitted: Noise | None
    is_held_out: bool
    """Whether `noise` owes nothing to the choice of the thresholds."""
    readings: Readings = field(repr=False)
    design: MeasuredDesign | None = None
    """The best code for these levels, if a block's size was given."""
    compared: tuple[Allocation, ...] = ()
    """One for each number of levels that was tried, if there were several."""
    columns: tuple[str, ...] = ()
    """The headings of the written values and of the readings, if they had any."""

    @property
    def q(self) -> int:
        return self.noise.q

    @property
    def targets(self) -> tuple[Target, ...]:
        """For each level, the value to write."""
        return self.noise.targets or ()

    @property
    def thresholds(self) -> tuple[float, ...]:
        """In rising order. A reading that is equal to one goes up."""
        return self.noise.thresholds or ()

    @property
    def error_rate(self) -> float | None:
        """The share of the held-out cells that is misread, with all levels written alike."""
        return self.noise.error_rate if self.is_held_out else None

    @property
    def fitted_error_rate(self) -> float | None:
        """The same on the cells that chose the thresholds, which makes it too low."""
        return None if self.fitted is None else self.fitted.error_rate

    @property
    def bits_per_cell(self) -> float | None:
        """The data that `design` stores in a cell."""
        if self.design is None or (code := self.design.code) is None:
            return None
        return stored_bits(code) / code.length

    def levels_of(self, readings: ArrayLike) -> Array:
        """The level of each of the analog `readings`, in the same shape."""
        return np.asarray(
            decisions_of(self.noise).astype(np.uint8)[quantised(readings, self.thresholds)]
        )

    def __repr__(self) -> str:
        kind = "held-out" if self.is_held_out else "fitted"
        return f"<{self.q} levels: {self.noise.error_rate:.3g} of the {kind} cells are misread>"

    def _repr_markdown_(self) -> str:
        rates = (f"{rate:.3g}" for rate in self.noise.error_rates)
        rows = zip(range(self.q), self.targets, self._starts(), rates, strict=True)
        return markdown_table(["Level", "Write", "Read from", "Misread"], rows)

    def _starts(self) -> list[float | str]:
        """The threshold at which each level's hard decisions begin."""
        edges: list[float | str] = ["", *self.thresholds]
        decisions = decisions_of(self.noise).tolist()
        return [edges[decisions.index(x)] if x in decisions else "" for x in range(self.q)]


def bit_error_rate(noise: Noise) -> float | None:
    """Under Gray labels, for q = 2^k."""
    if not is_power_of_two(noise.q):
        return None
    flips = (noise.hard_decisions().probabilities * gray_flips(noise.q)).sum(axis=1)
    return float(flips.mean()) / (noise.q.bit_length() - 1)


class Cells(NamedTuple):
    """For each cell: the index of its target, its reading, and the number of its address."""

    targets: Sequence[Target]
    written: Array
    readings: Array
    addresses: Array
    columns: tuple[str, ...] = ()

    def samples(self, kept: Sequence[int], is_taken: Array, smoothing: int = 0) -> Samples:
        """Of some targets, from some of their cells."""
        written, readings = self.written[is_taken], self.readings[is_taken]
        order = np.argsort(written, kind="stable")
        ends = np.cumsum(np.bincount(written, minlength=len(self.targets)))
        parts = np.split(readings[order], ends[:-1])
        values = [np.sort(parts[index]) for index in kept]
        return Samples([self.targets[index] for index in kept], values, smoothing)


class Holdout(NamedTuple):
    """The readings that choose the levels, and those that judge them, of the same targets."""

    fitting: Readings
    judging: Readings | None


def split(cells: Cells, holdout: float, least: int, most: int) -> Holdout:
    """For `least` to `most` levels. Targets with too few cells are left out."""
    is_held = _held_out(cells, holdout)
    count = len(cells.targets)
    totals, held = (
        np.bincount(each, minlength=count) for each in (cells.written, cells.written[is_held])
    )
    is_enough = totals >= LEAST_CELLS
    if is_enough.sum() < least:
        raise InputError(_too_few(cells, totals, least))
    is_usable = is_enough & (held < totals) & ((held > 0) | (holdout == 0))
    if is_usable.sum() < least:
        target = cells.targets[int(np.argmax(is_enough & ~is_usable))]
        raise InputError(
            f"the cells of the target {target} have too few addresses to hold some of them out"
        )
    is_common = is_usable & (totals >= _RARE * np.median(totals[is_usable]))
    kept = np.flatnonzero(is_common if is_common.sum() >= most else is_usable).tolist()
    if dropped := sorted(set(range(count)) - set(kept)):
        names = first_few((cells.targets[index] for index in dropped), 6)
        warnings.warn(f"left out the targets with few cells: {names}", stacklevel=3)
    if not holdout:
        return Holdout(cells.samples(kept, ~is_held), None)
    return Holdout(cells.samples(kept, ~is_held, _SMOOTHING), cells.samples(kept, is_held))


def _too_few(cells: Cells, totals: Array, least: int) -> str:
    if len(totals) < least:
        return f"{least} levels need as many write targets, but there are only {len(totals)}"
    index = int(np.argmax(np.where(totals < LEAST_CELLS, totals, -1)))
    return (
        f"too few cells: {least} levels need as many targets with {LEAST_CELLS} cells each, but "
        f"the target {cells.targets[index]} has {counted(int(totals[index]), 'cell')}"
    )


def _held_out(cells: Cells, share: float) -> Array:
    """Whole addresses, in a fixed pseudo-random order: that share of those of each target."""
    _, firsts, numbers = np.unique(cells.addresses, return_index=True, return_inverse=True)
    targets = cells.written[firsts]
    order = np.lexsort([splitmix(0, len(firsts)), targets])
    sizes = np.bincount(targets)
    places = np.empty(len(firsts), np.int64)
    places[order] = np.arange(len(firsts)) - (np.cumsum(sizes) - sizes)[targets[order]]
    held = np.clip(np.rint(share * sizes), 1, sizes - 1) if share else np.zeros(len(sizes))
    return np.asarray((places < held[targets])[numbers])


def allocation(parts: Holdout, q: int, reads: int | None) -> Allocation:
    fitting, judging = parts
    if len(fitting.targets) < q:
        raise InputError(
            f"{q} levels need as many write targets, but there are only {len(fitting.targets)}"
        )
    (chosen, thresholds), decisions = best_levels(fitting, q), None
    if reads is not None and reads >= q:
        soft, levels = informative_thresholds(fitting, chosen, min(reads, MOST_SOFT_READINGS))
        if len(soft) >= MOST_SOFT_READINGS:
            raise LimitError(f"reads must be at most {MOST_SOFT_READINGS - 1}, not {reads}")
        if len(soft) < reads:
            told = counted(len(soft), "threshold")
            warnings.warn(f"{told} tell all of these readings apart", stacklevel=4)
        if len(soft) >= q:
            thresholds, decisions = soft, tuple(levels.tolist())
    fitted = noise_of(fitting, chosen, thresholds, decisions)
    if judging is None:
        return Allocation(fitted, fitted, not isinstance(fitting, Samples), fitting)
    return Allocation(noise_of(judging, chosen, thresholds, decisions), fitted, True, judging)


def noise_of(
    readings: Readings, chosen: Sequence[int], thresholds: Array, decisions: tuple[int, ...] | None
) -> Noise:
    counts = readings.counts(chosen, thresholds) if isinstance(readings, Samples) else None
    targets = tuple(readings.targets[index] for index in chosen)
    edges = tuple(map(plain_number, thresholds.tolist()))
    return Noise(readings.table(chosen, thresholds), counts, targets, edges, decisions)


def plain_number(value: float) -> float:
    """An int where it is one, for printing."""
    return int(value) if value % 1 == 0 and abs(value) < 2**53 else value

"""Correcting words by looking their syndromes up among the error patterns."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from asymcodes.algebra.codes.checksum import Checksum
from asymcodes.algebra.kernels.runs import copy_runs, runs_of
from asymcodes.algebra.kernels.runtime import compiled, in_threads, with_slack
from asymcodes.algebra.kernels.sums import SumPlan, chunk_sums, refuse, sum_plan
from asymcodes.algebra.proof.patterns import Patterns
from asymcodes.algebra.support.validation import Array, Levels

_SPREAD = np.uint64(0x9E3779B97F4A7C15)


class _Table(NamedTuple):
    """Patterns in buckets by key; a key's bucket is key·multiplier >> shift.

    Rows of `moves` are (position, outcome row, parent), and the root's outcome row is 0. `outcomes`
    has, for an outcome row and a received level, the level that was sent plus 256 times the cost,
    or a negative number if there is none. `single` has a bucket's (position, outcome row) if that
    one move is all that the bucket can mean, else -1.
    """

    weights: Array
    multiplier: np.uint64
    shift: np.uint64
    single: Array
    starts: Array
    keys: Array
    moves: Array
    outcomes: Array
    budget: int


@compiled
def _explain(
    table: _Table, key: int, bucket: np.int64, word: Levels, out: Levels, slots: Array
) -> int:
    """Undo the pattern with this key that the received levels admit; at most one does."""
    moves, outcomes = table.moves, table.outcomes
    for pattern in range(table.starts[bucket], table.starts[bucket + 1]):
        spent, at = 0 if table.keys[pattern] == key else table.budget + 1, pattern
        while moves[at, 1] and spent <= table.budget:
            outcome = outcomes[moves[at, 1], word[moves[at, 0]]]
            spent, at = spent + (outcome >> 8 if outcome >= 0 else table.budget + 1), moves[at, 2]
        if spent <= table.budget:
            at = pattern
            while moves[at, 1]:
                if slots[moves[at, 0]] >= 0:
                    out[slots[moves[at, 0]]] = outcomes[moves[at, 1], word[moves[at, 0]]] & 255
                at = moves[at, 2]
            return spent
    return -1


@compiled
def _correct(
    plan: SumPlan, table: _Table, kept: _Kept, received: Levels, out: Levels, errors: Array
) -> bool:
    n, k, width = plan.length, kept.width, plan.width
    single, outcomes, slots = table.single, table.outcomes, kept.slots
    sums, keys = np.empty(len(plan.offsets), np.uint32), np.empty(plan.chunk, np.int64)
    for start in range(0, len(errors), plan.chunk):
        count = min(plan.chunk, len(errors) - start)
        source, target, counts = received[start * n :], out[start * k :], errors[start:]
        if not chunk_sums(plan, source, count, sums, target):
            return False
        copy_runs(kept.runs, source, n, target, k, count)
        keys[:] = 0
        for j in range(plan.rank):
            weight = table.weights[j]
            for row in range(count):
                keys[row] += sums[np.uint64(row * width + j)] * weight
        # Unsigned indices spare numba's test for negative ones.
        for row in range(count):
            bucket = np.uint64(keys[row]) * table.multiplier >> table.shift
            position = single[bucket, 0]
            if position < 0:
                counts[row] = -2
                continue
            outcome = outcomes[np.uint32(single[bucket, 1]), source[np.uint64(row * n + position)]]
            counts[row], slot = outcome >> 8, slots[np.uint32(position)]
            if slot >= 0:
                target[np.uint64(row * k + slot)] = outcome & 255
        for row in range(count):
            if counts[row] == -2:
                at = np.int64(np.uint64(keys[row]) * table.multiplier >> table.shift)
                word, fixed = source[row * n :], target[row * k :]
                counts[row] = _explain(table, keys[row], at, word, fixed, slots)
    return True


class _Kept(NamedTuple):
    """The coordinates to write out: their runs, each coordinate's slot or -1, and their count."""

    runs: Array
    slots: Array
    width: int


class SyndromeTable:
    """Calling it gives corrected words and their errors; `keeping` gives only some coordinates."""

    def __init__(self, checksum: Checksum, patterns: Patterns, budget: int) -> None:
        self._plan = sum_plan(checksum)
        bits = len(patterns.key).bit_length() + 1
        direct = checksum.order <= 4 << bits
        multiplier, shift = (np.uint64(1), 0) if direct else (_SPREAD, 64 - bits)
        buckets = (patterns.key.view(np.uint64) * multiplier >> np.uint64(shift)).astype(np.intp)
        order = np.argsort(buckets, kind="stable")
        sizes = np.bincount(buckets, minlength=checksum.order if direct else 1 << bits)

        steps, position = patterns.steps, np.maximum(patterns.position, 0)
        rows = np.where(patterns.step, steps.run[position] * len(steps.source) + patterns.step, 0)
        levels = np.arange(steps.source.shape[1])
        cost = steps.cost[:, steps.source, levels]
        possible = (steps.source >= 0) & (cost <= budget)
        outcomes = np.where(possible, cost << 8 | steps.source, levels - 256).astype(np.int32)
        moves = np.stack([position, rows, np.argsort(order)[patterns.parent]], 1, dtype=np.int32)
        single = np.full((len(sizes), 2), -1, np.int32)
        alone = (sizes[buckets] == 1) & (patterns.parent == 0) & direct
        single[buckets[alone]] = moves[alone, :2]
        self._table = _Table(
            np.ascontiguousarray(checksum.weights),
            multiplier,
            np.uint64(shift),
            single,
            np.concatenate([[0], np.cumsum(sizes)]).astype(np.int32),
            patterns.key[order],
            moves[order],
            np.ascontiguousarray(outcomes.reshape(-1, len(levels))),
            budget,
        )
        self._whole = self.keeping(np.arange(self._plan.length))

    def __call__(self, received: Levels) -> tuple[Levels, Array]:
        return self._whole(received)

    def keeping(self, positions: Array) -> Callable[[Levels], tuple[Levels, Array]]:
        slots = np.full(self._plan.length, -1, np.int32)
        slots[positions] = np.arange(len(positions))
        kept = _Kept(runs_of(positions), slots, len(positions))

        def correct(received: Levels) -> tuple[Levels, Array]:
            out = np.empty((len(received), kept.width), np.uint8)
            errors = np.empty(len(received), np.int32)

            def kernel(source: Levels, target: Levels, rows: slice) -> bool:
                return _correct(self._plan, self._table, kept, source, target, errors[rows])

            if not with_slack(kernel, received, out):
                refuse("received", received, self._plan.q)
            return out, errors

        return correct


@compiled
def _add_costs(cost: Array, sent: Levels, received: Levels, totals: Array) -> None:
    for row in range(len(totals)):
        for i in range(sent.shape[1]):
            if sent[row, i] != received[row, i]:
                totals[row] += cost[sent[row, i], received[row, i]]


def add_costs(cost: Array, sent: Levels, received: Levels, totals: Array) -> None:
    """Add the cost of each row's transitions to its total."""
    sent, received = (np.require(rows, requirements=["C", "W"]) for rows in (sent, received))
    in_threads(lambda r: _add_costs(cost, sent[r], received[r], totals[r]), *sent.shape)

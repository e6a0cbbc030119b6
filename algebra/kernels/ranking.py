"""`Trellis.unrank` and `Trellis.rank` on numbers held as 64-bit limbs, lowest first."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from asymcodes.algebra.kernels.runtime import compiled, in_threads, inlined
from asymcodes.algebra.support.validation import Array, Levels


class _Tables(NamedTuple):
    """The count for position i and sum g is `limbs[i]` words at `starts[i] + g·limbs[i]`."""

    counts: Array
    starts: Array
    limbs: Array
    terms: Array
    weights: Array
    moduli: Array
    places: Array
    target: Array


def _to_limbs(numbers: Array, limbs: int) -> Array:
    data = bytearray().join([number.to_bytes(8 * limbs, "little") for number in numbers.tolist()])
    return np.frombuffer(data, "<u8").astype(np.uint64, copy=False).reshape(-1, limbs)


@inlined
def _branch(t: _Tables, position: int, needed: Array, row: int, symbol: int) -> int:
    """Where the count of the ways to go on after this symbol starts."""
    key = 0
    for j in range(len(t.moduli)):
        rest = needed[row, j] - t.terms[position, symbol, j]
        key += (rest + t.moduli[j] if rest < 0 else rest) * t.places[j]
    return int(t.starts[position + 1] + key * t.limbs[position + 1])


@inlined
def _advance(t: _Tables, position: int, needed: Array, row: int, symbol: int) -> None:
    for j in range(len(t.moduli)):
        rest = needed[row, j] - t.terms[position, symbol, j]
        needed[row, j] = rest + t.moduli[j] if rest < 0 else rest


@inlined
def _subtract(numbers: Array, row: int, top: int, counts: Array, at: int, limbs: int) -> bool:
    """Subtract the count if the number, of `top` limbs, is at least as large."""
    for i in range(top - 1, -1, -1):
        limb = counts[at + i] if i < limbs else np.uint64(0)
        if numbers[row, i] < limb:
            return False
        if numbers[row, i] > limb:
            break
    borrow = False
    for i in range(top):
        old = numbers[row, i]
        limb = counts[at + i] if i < limbs else np.uint64(0)
        numbers[row, i] = old - limb - np.uint64(borrow)
        borrow = (old < limb) | ((old == limb) & borrow)
    return True


@compiled
def _unrank(t: _Tables, numbers: Array, needed: Array, symbols: Levels, copies: Array) -> None:
    # Position by position, so that one layer of the table serves the whole batch from cache.
    for position in range(symbols.shape[1]):
        top, limbs = t.limbs[position], t.limbs[position + 1]
        for row in range(len(numbers)):
            for symbol in range(t.weights.shape[1]):
                at, copy = _branch(t, position, needed, row, symbol), 0
                weight = t.weights[position, symbol]
                while copy < weight and _subtract(numbers, row, top, t.counts, at, limbs):
                    copy += 1
                if copy < weight:
                    symbols[row, position], copies[row, position] = symbol, copy
                    _advance(t, position, needed, row, symbol)
                    break


@compiled
def _rank(t: _Tables, numbers: Array, needed: Array, symbols: Levels, copies: Array) -> None:
    for position in range(symbols.shape[1]):
        limbs = t.limbs[position + 1]
        for row in range(len(numbers)):
            last = int(np.intp(symbols[row, position]))
            for symbol in range(last + 1):
                at = _branch(t, position, needed, row, symbol)
                passed = t.weights[position, symbol] if symbol < last else copies[row, position]
                for _ in range(passed):
                    carry, i = False, 0
                    while i < limbs or carry:
                        old = numbers[row, i]
                        limb = t.counts[at + i] if i < limbs else np.uint64(0)
                        numbers[row, i] = new = old + limb + np.uint64(carry)
                        carry, i = (new < old) | ((new == old) & carry), i + 1
            _advance(t, position, needed, row, last)


class LimbTrellis:
    """`terms[i, symbol]` is what a symbol adds to the sum, whose key has these `places`.

    `tails` are the layers of counts, from the end of the word.
    """

    def __init__(
        self,
        terms: Array,
        weights: Array,
        moduli: Array,
        places: Array,
        target: Array,
        tails: Iterator[Array],
    ) -> None:
        bits = np.append(np.cumsum(np.log2(weights.sum(axis=1))[::-1])[::-1], 0)
        limbs = (bits + 1).astype(np.int64) // 64 + 1
        starts = np.concatenate([[0], np.cumsum(limbs) * int(moduli.prod())])
        counts = np.empty(starts[-1], np.uint64)
        for i, layer in zip(reversed(range(len(limbs))), tails, strict=True):
            counts[starts[i] : starts[i + 1]] = _to_limbs(layer, int(limbs[i])).ravel()
        parts = terms, weights, moduli, places, target
        self._tables = _Tables(
            counts, starts, limbs, *(np.array(p, np.int64, order="C") for p in parts)
        )

    def _run(self, rank: bool, numbers: Array, symbols: Levels, copies: Array) -> None:
        tables, kernel = self._tables, _rank if rank else _unrank
        needed = np.tile(tables.target, (len(numbers), 1))

        def work(rows: slice) -> None:
            for start in range(rows.start, rows.stop, 2048):
                part = slice(start, min(start + 2048, rows.stop))
                kernel(tables, numbers[part], needed[part], symbols[part], copies[part])

        in_threads(work, len(numbers), 64 * symbols.shape[1])

    def unrank(self, indices: Array) -> tuple[Levels, Array]:
        shape = len(indices), len(self._tables.weights)
        symbols = np.zeros(shape, np.uint8)
        copies = np.zeros(shape, np.int32)
        self._run(False, _to_limbs(indices, int(self._tables.limbs[0])), symbols, copies)
        return symbols, copies

    def rank(self, words: Levels, copies: Array) -> Array:
        numbers = np.zeros((len(words), self._tables.limbs[0]), np.uint64)
        self._run(True, numbers, np.array(words, order="C"), np.array(copies, np.int32, order="C"))
        rows = numbers.astype("<u8", copy=False).view(f"V{8 * numbers.shape[1]}")[:, 0].tolist()
        return np.array([int.from_bytes(row, "little") for row in rows], dtype=object)

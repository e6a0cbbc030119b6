"""Both sides of A(n, 2d, w), the most binary words of weight w in which each has d ones that any
other lacks. Nothing is looked up: the lower bounds are codes, and the upper ones Johnson's."""

from __future__ import annotations

import itertools
from functools import cache

# Johnson's second bound says nothing of codes that are much larger than this.
_SMALL_CODE = 100


@cache
def at_least(n: int, d: int, w: int) -> int:
    """The size of the greedy code."""
    if not 0 <= w <= n:
        return 0
    code: list[int] = []
    for ones in itertools.combinations(range(n), min(w, n - w)):
        word = sum(1 << cell for cell in ones)
        if all((word & ~other).bit_count() >= d for other in code):
            code.append(word)
    return len(code)


def at_most(n: int, d: int, w: int) -> int:
    return doubly_at_most(d, (n, w), (0, 0))


def doubly_at_most(d: int, *parts: tuple[int, int]) -> int:
    """The same where each of two parts of the word has its own length and weight."""
    lighter = ((n, min(w, n - w)) if 0 < w < n else (0, 0) for n, w in parts)
    return _johnson(d, *sorted(lighter, reverse=True))


@cache
def _johnson(d: int, first: tuple[int, int], second: tuple[int, int]) -> int:
    if first[1] + second[1] < d:
        return 1
    bounds = []
    for (n, w), other in (first, second), (second, first):
        if w:
            # Count the ones, or the zeros, cell by cell.
            bounds.append(n * doubly_at_most(d, (n - 1, w - 1), other) // w)
            bounds.append(n * doubly_at_most(d, (n - 1, w), other) // (n - w))
    if second[1]:
        bounds.append(at_most(first[0] + second[0], d, first[1] + second[1]))
    elif (d, first[1], first[0] % 6) == (2, 3, 5):
        # The triples would leave out just one pair, but each cell is in an even number of those.
        bounds.append((first[0] * (first[0] - 1) // 2 - 4) // 3)
    best = min(bounds)
    sizes = range(2, min(best, _SMALL_CODE) + 1)
    return next((size - 1 for size in sizes if _overlap_too_much(size, d, first, second)), best)


def _overlap_too_much(size: int, d: int, *parts: tuple[int, int]) -> bool:
    """Whether so many words share too many ones, even with those spread evenly over the cells."""
    shared = 0
    for n, w in parts:
        if w:
            each, left_over = divmod(size * w, n)
            shared += n * each * (each - 1) + 2 * each * left_over
    return shared > size * (size - 1) * (sum(w for _, w in parts) - d)

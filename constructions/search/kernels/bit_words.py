"""Binary words as integers. Two conflict when each has at most t ones that the other lacks."""

import numpy as np

from asymcodes.algebra.kernels.bits import count_ones
from asymcodes.algebra.kernels.runtime import compiled
from asymcodes.constructions.search.kernels import Indices, Integers

HALF_BITS = 12
HALF = 1 << HALF_BITS


@compiled
def conflict(u: np.uint32, v: np.uint32, errors: int) -> bool:
    own = count_ones(np.uint64(u & ~v))
    other = count_ones(np.uint64(v & ~u))
    return bool(max(own, other) <= np.uint64(errors))


@compiled
def few_of(bits: np.int64, most: int, subsets: Indices) -> int:
    """Fill `subsets` with the choices of at most `most` of these bits. Return their number."""
    subsets[0] = start = 0
    count = 1
    for _ in range(most):
        stop = count
        for index in range(start, stop):
            smaller, rest = np.int64(subsets[index]), bits
            while rest:
                lowest = rest & -rest
                rest ^= lowest
                if lowest > smaller:
                    subsets[count] = smaller | lowest
                    count += 1
        start = stop
    return count


@compiled
def count_conflicts(words: Indices, errors: int, room: int, counts: Indices) -> int:
    """Add to `counts`, for every word, the `words` that it conflicts with. Return the work."""
    drops = np.empty(room, np.uint32)
    rises = np.empty(room, np.uint32)
    work = 0
    for word in words:
        downs = few_of(np.int64(word), errors, drops)
        ups = few_of(len(counts) - 1 - np.int64(word), errors, rises)
        work += downs * ups
        for drop in drops[:downs]:
            for rise in rises[:ups]:
                counts[word ^ drop ^ rise] += 1
    return work


@compiled
def image_table(first: int, worth: Integers, table: Indices) -> None:
    """Fill `table` with the XOR of `first` and the `worth` of each of the index's bits."""
    table[0] = first
    for bit in range(len(worth)):
        for index in range(1 << bit):
            table[index + (1 << bit)] = table[index] ^ worth[bit]


@compiled
def keep_leaders(words: Indices, low: Indices, high: Indices, errors: int) -> int:
    """Move to the front the words that one symmetry neither lowers nor takes to a conflict.

    `low` and `high` are its image tables for the two halves of a word. Return the number kept.
    """
    kept = np.uint64(0)
    for word in words:
        image = np.uint32(low[word & np.uint32(HALF - 1)] ^ high[word // np.uint32(HALF)])
        words[kept] = word
        kept += np.uint64((image == word) | ((image > word) & (not conflict(word, image, errors))))
    return int(kept)


@compiled
def link_by_flips(
    label: Integers, leaders: Indices, errors: int, room: int, starts: Indices, targets: Indices
) -> int:
    """The graph on the orbits, from all words near each leader.

    Return the work, or -1 if `targets` is too short. Words labelled -1 are passed over.
    """
    drops, rises = np.empty(room, np.uint32), np.empty(room, np.uint32)
    seen = np.full(len(leaders) + 1, -1, np.int32)
    starts[0] = filled = work = 0
    for orbit in range(len(leaders)):
        if filled + len(leaders) > len(targets):
            return -1
        word = leaders[orbit]
        seen[0] = seen[orbit + 1] = orbit
        downs = few_of(np.int64(word), errors, drops)
        ups = few_of(len(label) - 1 - np.int64(word), errors, rises)
        work += 2 * downs * ups
        for drop in drops[:downs]:
            for rise in rises[:ups]:
                other = label[word ^ drop ^ rise]
                if seen[np.uint32(other + 1)] != orbit:
                    seen[np.uint32(other + 1)] = orbit
                    targets[filled] = other
                    filled += 1
        starts[orbit + 1] = filled
    return work


@compiled
def link_by_pairs(members: Indices, errors: int, starts: Indices, targets: Indices) -> int:
    """The same by comparing words. Each row of `members` is an orbit."""
    count, order = members.shape
    starts[0] = filled = work = 0
    for orbit in range(count):
        if filled + count > len(targets):
            return -1
        word = members[orbit, 0]
        for other in range(count):
            for index in range(order):
                work += 2
                if conflict(word, members[other, index], errors):
                    if other != orbit:
                        targets[filled] = other
                        filled += 1
                    break
        starts[orbit + 1] = filled
    return work

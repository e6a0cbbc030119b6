"""The tree of a polar code of any length, as a list of steps. Stored data depends on its shape.

A node of s positions has a left child of the first ceil(s/2), and a right child of the rest. Its
word is (l + r | r) over GF(2), with r added to the *last* positions of l: so where s is odd, the
first position has no partner. For s = 2^m this is Arıkan's transform, without bit reversal.
"""

from __future__ import annotations

import numpy as np

from asymcodes.algebra.support.validation import Array, frozen

FROZEN, FREE, LEFT, RIGHT, JOIN = range(5)
"""A node that holds only 0, one that holds any word, and the three steps round two children."""
LARGEST_RATIO = 127
"""Log-likelihood ratios saturate here."""
RATIO_VALUES = 2 * LARGEST_RATIO + 1
MAX_POLAR_LENGTH = 1 << 17
APART = 2
"""In place of FROZEN or FREE: a free position that shares no node with its neighbours."""


def steps_of(kinds: Array) -> Array:
    """Rows (step, first position, size, depth) in decoding order, from each position's kind."""
    changes = np.append(0, np.cumsum((np.diff(kinds) != 0) | (kinds[1:] == APART))).tolist()
    is_free, steps = (kinds != FROZEN).tolist(), []

    def visit(start: int, size: int, depth: int) -> None:
        if changes[start] == changes[start + size - 1]:
            steps.append((FREE if is_free[start] else FROZEN, start, size, depth))
            return
        steps.append((LEFT, start, size, depth))
        visit(start, size - size // 2, depth + 1)
        steps.append((RIGHT, start, size, depth))
        visit(start + size - size // 2, size // 2, depth + 1)
        steps.append((JOIN, start, size, depth))

    visit(0, len(kinds), 0)
    return frozen(np.array(steps, np.int64))


def ratio_starts(length: int, depths: int) -> Array:
    """Where a decoder's ratios of each depth begin, and last where they all end."""
    return frozen(np.cumsum([0, *(((length - 1) >> depth) + 1 for depth in range(depths))]))


def paths(length: int) -> Array:
    """[position, depth]: LEFT or RIGHT for the child that it lies in; 0 once it stands alone."""
    places, sizes, turns = np.arange(length), np.full(length, length), []
    for _ in range((length - 1).bit_length()):
        left = sizes - sizes // 2
        is_right = places >= left
        turns.append(np.where(is_right, RIGHT, LEFT) * (sizes > 1))
        places, sizes = places - left * is_right, np.where(is_right, sizes // 2, left)
    return np.array(turns, np.int8).reshape(-1, length).T

"""Whether two codes are the same, as they stand or up to the order of their coordinates."""

from __future__ import annotations

import itertools
from contextlib import suppress
from typing import Any

import numpy as np

from asymcodes.algebra.codes.base import Code, check_code, word_batches
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.codes.views import ParityChecks, Repetition
from asymcodes.algebra.support.errors import LimitError, UndecidedError
from asymcodes.algebra.support.integers import brief
from asymcodes.algebra.support.validation import Array, Levels

MAX_ENTRIES = 1 << 22
MAX_WORK = 1 << 30


def same_words(code: Code, other: Code) -> bool:
    """Decided from the definitions where they allow it, else word by word."""
    if (code.q, code.length, code.size) != (other.q, other.length, other.size):
        return False
    if _same_definition(code, other):
        return True
    mine, theirs = code.view(ParityChecks), other.view(ParityChecks)
    if mine is not None and theirs is not None and code.alphabet == other.alphabet:
        return LinearCode(np.vstack([mine.matrix, theirs.matrix]), code.alphabet).size == code.size
    if code.encoder.is_within_reach:
        batches = word_batches(code)
        if not all(other.contains(words).all() for words in itertools.islice(batches, 64)):
            return False
        if next(batches, None) is None:
            return True
    raise UndecidedError(f"two codes of {brief(code.size)} words are too large to compare")


def _same_definition(code: Code, other: Code) -> bool:
    if code is other:
        return True
    # Only checks depend on the alphabet's arithmetic.
    is_linear = code.view(ParityChecks) is not None and code.view(Repetition) is None
    if code.kind != other.kind or (is_linear and code.alphabet != other.alphabet):
        return False
    return _same_value(code.definition(), other.definition())


def _same_value(mine: Any, theirs: Any) -> bool:
    """For the parts of two definitions."""
    if isinstance(mine, Code):
        return same_words(mine, theirs)
    if isinstance(mine, dict):
        return all(_same_value(value, theirs[key]) for key, value in mine.items())
    if isinstance(mine, list) and any(isinstance(item, dict | Code) for item in mine):
        return len(mine) == len(theirs) and all(map(_same_value, mine, theirs))
    return bool(np.array_equal(mine, theirs))


def coordinate_permutation(code: Code, other: Code) -> tuple[int, ...] | None:
    """An order p of coordinates, from 0, with {x[p] for x in code} = other; None if there is none.

    >>> from asymcodes import ListedCode
    >>> coordinate_permutation(ListedCode(["001", "011"], 2), ListedCode(["100", "110"], 2))
    (2, 1, 0)
    """
    check_code("code", code)
    check_code("other", other)
    if (code.q, code.length, code.size) != (other.q, other.length, other.size):
        return None
    with suppress(UndecidedError):
        if same_words(code, other):
            return tuple(range(code.length))
    if code.size * code.length > MAX_ENTRIES or code.length > 500:
        raise LimitError(
            f"{brief(code.size)} words of length {code.length} are too many to compare"
        )
    words = code.word_array()
    return _Search(words, other.word_array()).extend((), _profiles(words, other.word_array()))


def _profiles(words: Levels, target: Levels) -> Array:
    """For the rows of both, a class that no permutation changes: the row's sorted levels."""
    rows = np.sort(np.concatenate([words, target]), axis=1)
    return np.asarray(np.unique(rows, axis=0, return_inverse=True)[1]).reshape(2, -1)


class _Search:
    """Match one coordinate at a time, keeping the two codes' multisets of prefixes equal."""

    def __init__(self, words: Levels, target: Levels) -> None:
        self.words, self.target, self.work = words, target, 0

    def extend(self, order: tuple[int, ...], classes: Array) -> tuple[int, ...] | None:
        if len(order) == self.words.shape[1]:
            return order
        wanted = classes[1] * 256 + self.target[:, len(order)]
        expected, seen = np.sort(wanted), set()
        for column in sorted(set(range(self.words.shape[1])) - set(order)):
            self.work += len(wanted) + 1000
            if self.work > MAX_WORK:
                raise LimitError("the search for an order of coordinates is too long")
            got = classes[0] * 256 + self.words[:, column]
            if got.tobytes() not in seen and np.array_equal(np.sort(got), expected):
                seen.add(got.tobytes())
                refined = np.searchsorted(expected, np.stack([got, wanted]))
                if (found := self.extend((*order, column), refined)) is not None:
                    return found
        return None

"""Whether two codes have the same words."""

from __future__ import annotations

import itertools
from typing import Any

import numpy as np

from asymcodes.algebra.codes.base import Code, word_batches
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.codes.translated import Translation
from asymcodes.algebra.codes.views import Concatenation, Image, ParityChecks
from asymcodes.algebra.support.errors import UndecidedError
from asymcodes.algebra.support.integers import brief


def same_words(code: Code, other: Code) -> bool:
    """Decided from the definitions where they allow it, else word by word."""
    if (code.q, code.length, code.size) != (other.q, other.length, other.size):
        return False
    if _same_definition(_unmoved(code), _unmoved(other)):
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


def _unmoved(code: Code) -> Code:
    """For a translate by 0, the code that it came from."""
    image = code.view(Image)
    return image.outer if isinstance(image, Translation) and not image.word.any() else code


def _same_definition(code: Code, other: Code) -> bool:
    if code is other:
        return True
    mine, theirs = code.view(Concatenation), other.view(Concatenation)
    if mine is not None and theirs is not None and _layout(mine) == _layout(theirs):
        return same_words(mine.outer, theirs.outer)
    # Other kinds depend on the alphabet's arithmetic.
    is_plain = code.kind in ("group", "listed", "concatenated", "repetition")
    if code.kind != other.kind or not (is_plain or code.alphabet == other.alphabet):
        return False
    return _same_value(code.definition(), other.definition())


def _layout(view: Concatenation) -> object:
    """All of it but the outer code, in a form to compare."""
    runs: list[tuple[tuple[int, bytes], int]] = []
    for run in view.runs:
        labels = (run.partition.width, run.partition.labels.tobytes())
        count = run.blocks
        if runs and runs[-1][0] == labels:
            count += runs.pop()[1]
        runs.append((labels, count))
    return runs, None if view.positions is None else view.positions.tolist()


def _same_value(mine: Any, theirs: Any) -> bool:
    """For the parts of two definitions."""
    if isinstance(mine, Code):
        return same_words(mine, theirs)
    if isinstance(mine, dict):
        return mine.keys() == theirs.keys() and all(
            _same_value(value, theirs[key]) for key, value in mine.items()
        )
    if isinstance(mine, list) and any(isinstance(item, dict | Code) for item in mine):
        return len(mine) == len(theirs) and all(map(_same_value, mine, theirs))
    return bool(np.array_equal(mine, theirs))

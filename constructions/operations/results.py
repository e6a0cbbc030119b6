"""The result of an operation: its words, and the errors that it is proved to correct."""

from __future__ import annotations

import warnings
from collections.abc import Iterable, Iterator

import numpy as np

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.codes.base import Code, word_batches
from asymcodes.algebra.codes.listed import ListedCode
from asymcodes.algebra.decoding.choice import goes_beyond_channel
from asymcodes.algebra.proof import verify
from asymcodes.algebra.rings.words import sort_keys
from asymcodes.algebra.support.errors import InputError, LimitError
from asymcodes.algebra.support.integers import brief
from asymcodes.algebra.support.validation import Levels

MAX_LISTED = 1 << 27
"""The most cells in the words of a nonlinear code that an operation has to list."""


def with_proved_channel(code: Code, wanted: Channel, construction: str) -> Code:
    """The code, made for the most errors up to the wanted number that can be proved."""
    try:
        code.check_channel(wanted)
    except InputError:
        # The source had fewer levels in some cells than the result uses.
        wanted = code.channel
    proved, failed, errors = 0, wanted.errors + 1, wanted.errors
    while errors > proved:
        try:
            holds = bool(verify(code, wanted.with_errors(errors)))
        except LimitError:
            holds = False
        proved, failed = (errors, failed) if holds else (proved, errors)
        errors = (proved + failed) // 2
    return code.relabelled(wanted.with_errors(proved), construction)


def remark_on_lost_decoder(*sources: Code) -> None:
    """For an operation whose result is decoded through its sources, within its own channel."""
    if any(map(goes_beyond_channel, sources)):
        warnings.warn(
            "a multilevel or polar code is decoded far past its channel's errors, but this new "
            "code only within its own channel's; `failure_bound` shows what that loses",
            stacklevel=4,
        )


def listed_batches(code: Code, job: str) -> Iterator[Levels]:
    if code.size * code.length > MAX_LISTED:
        raise LimitError(f"{job} this nonlinear code would list {brief(code.size)} words")
    return word_batches(code)


def code_of_batches(
    batches: Iterable[Levels], like: Code, nothing: str = "the code has no words"
) -> Code:
    found = [batch for batch in batches if len(batch)]
    if not found:
        raise InputError(nothing)
    words = np.concatenate(found)
    first = np.unique(sort_keys(words, like.q), return_index=True)[1]
    return ListedCode(words[first], like.alphabet)

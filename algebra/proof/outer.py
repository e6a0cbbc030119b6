"""Deciding through the outer code, for concatenated and repeated codes.

A concatenated code corrects the errors if every inner code does and the outer code corrects the
induced ones: the outer word is then known, and after it each block. The converse can fail, so a
failure counts only once it is turned into a witness on the code itself.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.concatenated import ConcatenatedCode
from asymcodes.algebra.proof.induced import BlockErrors, block_errors
from asymcodes.algebra.proof.pairs import choose, common_received, meeting_costs
from asymcodes.algebra.proof.verdict import Verdict, Witness, witness_of
from asymcodes.algebra.support.errors import LimitError, UndecidedError
from asymcodes.algebra.support.validation import Array

Verifier: TypeAlias = Callable[[Code, Channel], Verdict]


def outer_proof(code: Code, channel: Channel, verify: Verifier) -> Witness | str:
    """A witness, or the reason why there is none."""
    if code._repetition is not None:
        return _through_repetition(*code._repetition, channel, verify)
    if code._concatenation is not None:
        return _through_blocks(code._concatenation, channel, verify)
    raise LimitError("this code has no outer code")


def _through_repetition(
    outer: Code, times: int, channel: Channel, verify: Verifier
) -> Witness | str:
    if channel.shared_cell is None:
        raise LimitError("the outer code's proof needs the same channel in every coordinate")
    # Two words that meet do so in every copy, and in one copy for 1/times of their joint cost.
    # Where levels have one best place to meet, each word's own cost divides evenly.
    joint = 2 * channel.errors if meeting_costs(channel.shared_cell) is None else channel.errors
    for budget in sorted({channel.errors // times, joint // times}):
        verdict = verify(outer, Channel((channel.shared_cell,), budget))
        if verdict.witness is not None:
            words = [*verdict.witness.codewords, verdict.witness.received]
            first, second, copied = np.repeat(np.array(words, np.uint8), times, axis=1)
            fits = budget * times <= channel.errors
            if (received := copied if fits else common_received(channel, first, second)) is None:
                raise LimitError("the outer code's proof does not settle this channel")
            return witness_of(first, second, received)
    return f"each symbol stands {times} times, and the outer code {verdict}"


def _through_blocks(code: ConcatenatedCode, channel: Channel, verify: Verifier) -> Witness | str:
    blocks, induced = block_errors(code, channel)
    if any(len(block.inner_conflicts()) for block in blocks):
        return _inner_witness(code, blocks)
    try:
        verdict = verify(code.outer, induced)
    except UndecidedError:
        raise LimitError("the proof for its outer code is out of reach") from None
    if verdict.witness is not None:
        return _lifted_witness(code, blocks, verdict.witness, channel.errors)
    return (
        f"the inner codes correct them, and the outer {code.outer.parameters} code corrects "
        f"the induced errors ({verdict.reason})"
    )


def _from_blocks(code: ConcatenatedCode, values: Array) -> Witness:
    """The witness whose three words have these block values."""
    return witness_of(*code._from_blocks([values[:, run.outer] for run in code._runs]))


def _first_blocks(code: ConcatenatedCode, symbols: Array) -> Array | None:
    """Block values of one word over an outer word, three times; None if it has no image."""
    if not all(run.partition.sizes[symbols[run.outer]].all() for run in code._runs):
        return None
    blocks = code._members(symbols[None], np.zeros((1, len(symbols)), np.intp))
    return np.tile(np.hstack(blocks), (3, 1))


def _inner_witness(code: ConcatenatedCode, blocks: list[BlockErrors]) -> Witness:
    """Put two words of a failing inner code into a codeword that uses it."""
    clashes = [block.inner_conflicts() for block in blocks]
    for symbols in next(code.outer._batches(), np.zeros((0, 0), np.uint8))[:1000]:
        for run, rows in zip(code._runs, clashes, strict=True):
            failing = run.partition.symbols[rows[:, 0]]
            hits = np.flatnonzero(np.isin(symbols[run.outer], failing)) + run.outer.start
            if hits.size and (values := _first_blocks(code, symbols)) is not None:
                values[:, hits[0]] = rows[np.argmax(failing == symbols[hits[0]])]
                return _from_blocks(code, values)
    raise LimitError("an inner code fails, but no codeword was found that uses it")


def _lifted_witness(
    code: ConcatenatedCode, blocks: list[BlockErrors], outer: Witness, budget: int
) -> Witness:
    first, second = np.array(outer.codewords)
    differ = np.flatnonzero(first != second)
    runs = np.searchsorted([run.outer.stop for run in code._runs], differ, side="right")
    options = [blocks[r].meetings(first[i], second[i]) for r, i in zip(runs, differ, strict=True)]
    picks = choose([rows[:, 3:] for rows in options], budget, budget)
    values = _first_blocks(code, first)
    if picks is None or values is None:
        raise LimitError("the outer code fails, but that does not settle the concatenated code")
    for position, rows, pick in zip(differ, options, picks, strict=True):
        values[:, position] = rows[pick, :3]
    return _from_blocks(code, values)

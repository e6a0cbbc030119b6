"""Ways to correct rows of levels, for a code that is known to correct the channel."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.channels.balls import balls_are_exact, check_ball_entries, error_balls
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.checksum import linear_checksum
from asymcodes.algebra.codes.power_sum import PowerSumCode
from asymcodes.algebra.kernels.lookup import SyndromeTable, add_costs
from asymcodes.algebra.kernels.runtime import in_threads
from asymcodes.algebra.kernels.sums import sum_plan, syndromes
from asymcodes.algebra.proof import verify
from asymcodes.algebra.proof.induced import block_errors
from asymcodes.algebra.proof.patterns import Patterns
from asymcodes.algebra.rings.words import key_weights, keys_are_exact
from asymcodes.algebra.support.errors import LimitError
from asymcodes.algebra.support.threads import loading
from asymcodes.algebra.support.validation import Array, Levels, level_array

Corrector: TypeAlias = Callable[[Levels], tuple[Levels, Array]]
"""From received rows, whose levels it checks, to corrected rows and errors (-1: failed)."""
Guess: TypeAlias = Callable[[Levels], tuple[Levels, Array]]
"""From valid rows to a fresh array of words, and which of them are codewords."""

MAX_COMPARED = 1 << 22


def corrector(code: Code, channel: Channel) -> Corrector:
    """The first method that applies and is within its limits."""
    obstacle = "it has no structure to decode by"
    for method in _METHODS:
        try:
            if (found := method(code, channel)) is not None:
                return found
        except LimitError as error:
            obstacle = str(error)
    raise LimitError(f"no decoder of this code for {channel} is within reach: {obstacle}")


def _checked(code: Code, channel: Channel, guess: Guess) -> Corrector:
    """Accept a guess only if it is a codeword that can produce the received word."""
    levels = np.array(channel.levels(code.length))

    def correct(received: Levels) -> tuple[Levels, Array]:
        words, valid = guess(level_array("received", received, levels))
        errors = np.zeros(len(words), np.int64)
        for cell, span in channel.runs(code.length):
            add_costs(cell.cost, words[:, span], received[:, span], errors)
        failed = ~valid | (errors > channel.errors)
        words[failed], errors[failed] = received[failed], -1
        return words, errors

    return correct


def _by_copies(code: Code, channel: Channel) -> Corrector | None:
    """Some copy of the outer word has at most its share of the errors."""
    if code._repetition is None or channel.shared_cell is None:
        return None
    outer, times = code._repetition
    inner = corrector(outer, Channel((channel.shared_cell,), channel.errors // times))

    def attempt(copy: int) -> Corrector:
        def guess(received: Levels) -> tuple[Levels, Array]:
            words, errors = inner(received[:, copy::times])
            return np.repeat(words, times, axis=1), errors >= 0

        return _checked(code, channel, guess)

    def correct(received: Levels) -> tuple[Levels, Array]:
        words, errors = attempt(0)(received)
        for copy in range(1, times):
            if not (left := np.flatnonzero(errors < 0)).size:
                break
            words[left], errors[left] = attempt(copy)(received[left])
        return words, errors

    return correct


def _by_power_sums(code: Code, channel: Channel) -> Corrector | None:
    if not isinstance(code, PowerSumCode) or channel.shared_cell is None or channel.errors < 2:
        return None
    if (guarantee := code._guarantee(channel)) is None:
        return None
    with loading:
        from asymcodes.algebra.kernels import locators

    mode = {"bch": locators.BCH, "down": locators.DOWN, "up": locators.UP}[guarantee]
    steps = (
        0
        if guarantee == "bch"
        else code._most_steps(channel.shared_cell, channel.errors, guarantee)
    )
    field = locators.field_tables(
        code._field.exp, code._field.log, code.alphabet.characteristic, code.q
    )
    plan = sum_plan(linear_checksum(code.alphabet, code._checks))

    def guess(received: Levels) -> tuple[Levels, Array]:
        words, sums = np.array(received, order="C"), syndromes(plan, received)

        def work(rows: slice) -> None:
            locators.correct(field, sums[rows], code._powers, mode, steps, words[rows])

        in_threads(work, len(words), 16 * code.length)
        return words, np.asarray(~syndromes(plan, words).any(axis=1))

    return _checked(code, channel, guess)


def _by_syndromes(code: Code, channel: Channel) -> Corrector | None:
    if (checksum := code._checksum) is None:
        return None
    table = SyndromeTable(checksum, Patterns(checksum, channel), channel.errors)
    if keys_are_exact(checksum.moduli):
        return table

    def guess(received: Levels) -> tuple[Levels, Array]:
        words, _ = table(received)
        return words, code._contains(words)

    return _checked(code, channel, guess)


def _by_outer_code(code: Code, channel: Channel) -> Corrector | None:
    """Correct the outer word; each block then has one inner word that can have produced it."""
    whole = code._concatenation
    if whole is None or not verify(whole, channel, method="outer"):
        return None
    blocks, induced = block_errors(whole, channel)
    inner, symbols = corrector(whole.outer, induced), whole.outer.q
    sources = []
    for block in blocks:
        # Where nothing fits the block stays as received, and the word is refused below.
        source = np.repeat(np.arange(len(block.partition.words), dtype=np.uint16), symbols)
        source[block.received * symbols + block.symbol] = block.sent
        sources.append(source)

    def guess(received: Levels) -> tuple[Levels, Array]:
        values = whole._block_values(received)
        outer, errors = inner(whole._symbols(values))
        sent = [
            source.take(part.astype(np.int32) * symbols + outer[:, run.outer])
            for source, part, run in zip(sources, values, whole._runs, strict=True)
        ]
        return whole._from_blocks(sent), (errors >= 0) & (whole._symbols(sent) == outer).all(axis=1)

    return _checked(code, channel, guess)


def _by_balls(code: Code, channel: Channel) -> Corrector | None:
    check_ball_entries(4 * code.size, channel, code.length)
    words = code.word_array()
    balls = error_balls(words, channel)
    order = np.argsort(balls.key)
    keys, owners = balls.key[order], balls.owner[order]
    if not balls_are_exact(channel, code.length) and (keys[1:] == keys[:-1]).any():
        return None
    weights = key_weights(channel.levels(code.length)).view(np.int64)

    def guess(received: Levels) -> tuple[Levels, Array]:
        at = np.searchsorted(keys, np.einsum("ij,j->i", received, weights))
        return words[owners.take(at, mode="clip")], np.ones(len(received), bool)

    return _checked(code, channel, guess) if len(words) else None


def _by_comparison(code: Code, channel: Channel) -> Corrector | None:
    """Try every codeword: for a few words with balls too large to list."""
    if code.size * code.length > MAX_COMPARED:
        return None

    def attempt(word: Levels) -> Corrector:
        return _checked(
            code, channel, lambda r: (np.tile(word, (len(r), 1)), np.ones(len(r), bool))
        )

    attempts = [attempt(word) for word in code.word_array()]

    def correct(received: Levels) -> tuple[Levels, Array]:
        words = level_array("received", received, code.q).copy()
        errors = np.full(len(words), -1)
        for one in attempts:
            left = np.flatnonzero(errors < 0)
            words[left], errors[left] = one(received[left])
        return words, errors

    return correct


_METHODS = _by_copies, _by_power_sums, _by_syndromes, _by_outer_code, _by_balls, _by_comparison

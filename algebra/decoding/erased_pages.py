"""Telling a page that was never written from a block that is damaged."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.decoding.choice import most_errors
from asymcodes.algebra.decoding.decoder import Decoder
from asymcodes.algebra.support.validation import Array


class ErasedPage(NamedTuple):
    """All cells of this `block` are at the lowest or the highest `level`, but for some `flips`."""

    block: int
    level: int
    flips: int


def erased_page_flips(code: Code, channel: Channel) -> int:
    """In an erased page: as many as the code corrects errors, but at most a quarter of it."""
    return min(max(most_errors(code, channel), 1), code.length // 4)


def erased_pages(
    decoder: Decoder, received: Array, erasures: Array | None, errors: Array, first: int
) -> tuple[ErasedPage, ...]:
    """Among rows that had these `errors`, of which the first has that number.

    A row counts if it has at most `erased_page_flips`, and either failed or is nearer to the erased
    page than to the codeword found. An erased page that is itself a codeword reads as data.
    """
    code, pages = decoder.code, dict[int, ErasedPage]()
    if not (rows := np.flatnonzero(errors)).size:
        return ()
    most = erased_page_flips(code, decoder.channel)
    for cells in _as_levels(code, received, erasures):
        # The first few cells rule out nearly all rows.
        heads = cells[rows, : 2 * most + 8]
        for level in (0, code.q - 1):
            near = rows[np.count_nonzero(heads != level, axis=1) <= most]
            flips = np.count_nonzero(cells[near] != level, axis=1)
            is_erased = (flips <= most) & ((errors[near] < 0) | (flips < errors[near]))
            for row, count in zip(near[is_erased].tolist(), flips[is_erased].tolist(), strict=True):
                if row not in pages or count < pages[row].flips:
                    pages[row] = ErasedPage(first + row, level, count)
    return tuple(sorted(pages.values()))


def _as_levels(code: Code, received: Array, erasures: Array | None) -> list[Array]:
    """Each way to take the rows. A cell that could not be read is at no level."""
    ways = [received]
    if (reads := code.reads) is not None:
        readings = reads.readings_of(np.nan_to_num(received)).astype(np.uint8)
        # The soft readings of a page at the lowest level are so low as to pass for levels.
        ways = [reads.levels_of(readings, code.q)[0], reads.decided(readings)]
    return ways if erasures is None else [np.where(erasures, np.int16(-1), each) for each in ways]

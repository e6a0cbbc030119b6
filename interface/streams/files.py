"""Any file through any code and back, in constant memory."""

from __future__ import annotations

import bisect
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from asymcodes.algebra.channels import Channel
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.foreign import as_code
from asymcodes.algebra.decoding import Decoder
from asymcodes.algebra.decoding.decoder import as_decoder
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import ceil_divide
from asymcodes.algebra.support.validation import Array, Levels
from asymcodes.formats.files import File, extension_of, reading, writing
from asymcodes.streams.cells import PIECE_BYTES, check_cells, decoded, read_received, write_cells
from asymcodes.streams.framing import MAGIC, Framer, Unframer
from asymcodes.streams.overlap import overlapped
from asymcodes.streams.packing import packer_for

MAX_LISTED = 1000


@dataclass(frozen=True)
class StreamReport:
    """The outcome for a file of `length` bytes in `blocks` blocks; true if all checksums hold.

    `corrected` is the total cost of the errors corrected. `failed` counts the blocks that did not
    decode, and `failed_blocks` lists the first thousand, from 0. `suspect_blocks` are further
    ranges in which a checksum caught a miscorrection. `problem` says in words what is wrong, or is
    None.
    """

    length: int
    blocks: int
    corrected: int = 0
    failed: int = 0
    failed_blocks: tuple[int, ...] = ()
    suspect_blocks: tuple[range, ...] = ()
    problem: str | None = None

    def __bool__(self) -> bool:
        return self.problem is None


def blocks_per_piece(code: Code) -> int:
    """A multiple of 8, so that a piece is a whole number of bytes."""
    # Messages that are no strings of bits are held beside their cells.
    size = PIECE_BYTES if code.encoder.bit_count else PIECE_BYTES // 2
    return 8 * max(1, size // (8 * max(code.length, 64)))


def encode_bytes(code: Code, source: File, target: File) -> StreamReport:
    """Encode any file as blocks of cells, with its length and checksums, and give a `StreamReport`.

    `source` and `target` are paths or binary streams. A target named `.npy` gets an array of shape
    (blocks, n), and any other gets text.
    """
    code = as_code("code", code)
    packer = packer_for(code)
    step = blocks_per_piece(code)
    size = step * packer.bits // 8

    def encoded(piece: tuple[int, memoryview]) -> Levels:
        number, data = piece
        return packer.cells(data, number * step)

    def pieces(framed: Iterable[bytes | memoryview]) -> Iterator[memoryview]:
        parts, held = list[bytes | memoryview](), 0
        for part in framed:
            parts.append(part)
            held += len(part)
            if held >= size:
                data = memoryview(b"".join(parts))
                yield from (data[start : start + size] for start in range(0, held - size + 1, size))
                held %= size
                parts = [data[len(data) - held :]]
        yield memoryview(b"".join(parts))

    with reading(source) as data, writing(target) as cells:
        framer = Framer(data)
        rows = overlapped(encoded, enumerate(pieces(framer)))
        blocks = write_cells(cells, rows, code.length, extension_of(target) == ".npy")
    return StreamReport(framer.length, blocks)


class _DamagedError(Exception):
    """Leaves the `with` block so that a damaged file is not put in place."""


def decode_bytes(
    code: Code | Decoder,
    source: File,
    target: File,
    channel: Channel | None = None,
    *,
    analog: bool = False,
) -> StreamReport:
    """Correct the cells that `encode_bytes` wrote, recover the file, and give a `StreamReport`.

    `source` and `target` are paths or binary streams. `code` may be a `Decoder`, which spares
    setting one up for each file. If the report is false, a target path is left as it was, and a
    target stream has been given only the frames before the first damaged one.

    A code that has `reads` also takes soft readings, and floats as analog values. With `analog`,
    integers are analog values too, as from an ADC.
    """
    decoder = as_decoder(code, channel)
    code = decoder.code
    with suppress(_DamagedError), reading(source) as cells, writing(target) as data:
        count = blocks_per_piece(code)
        rows = _regrouped(read_received(cells, code, analog, count), count)
        report = _Recovery(decoder, data.write).run(rows)
        if not report:
            raise _DamagedError
    return report


def starts_a_file(decoder: Decoder, blocks: Levels) -> bool:
    """Whether these blocks begin as those of `encode_bytes` do."""
    if decoder.code.size < 2:
        return False
    data, _ = packer_for(decoder.code).data(decoded(decoder, blocks[: 8 * len(MAGIC)]))
    return data[: len(MAGIC)] == MAGIC


def _regrouped(pieces: Iterable[Levels], count: int) -> Iterator[Levels]:
    """The same rows, at most `count` at a time, and in multiples of 8 up to the last few."""
    rest = None
    for rows in pieces:
        if rest is not None and len(rest):
            rows = np.concatenate([rest, rows])
        whole, rest = np.split(rows, [len(rows) // 8 * 8])
        yield from (whole[start : start + count] for start in range(0, len(whole), count))
    if rest is not None and len(rest):
        yield rest


def _numbered(pieces: Iterable[Levels]) -> Iterator[tuple[int, Levels]]:
    """Each with the number of blocks before it."""
    done = 0
    for rows in pieces:
        yield done, rows
        done += len(rows)


class _Recovery:
    """Decodes the blocks in order, and keeps account of what went wrong where."""

    def __init__(self, decoder: Decoder, write: Callable[[bytes], object]) -> None:
        self.decoder, self.packer = decoder, packer_for(decoder.code)
        self.unframer = Unframer(write, self._damaged, self.packer.bits // 8 + 2)
        self.blocks = self.corrected = self.failed = 0
        self.failed_blocks: list[int] = []
        self.suspects: list[range] = []

    def _decoded(self, piece: tuple[int, Levels]) -> tuple[memoryview, Array, Array]:
        """The bytes, each block's errors, and the blocks that failed."""
        blocks_before, rows = piece
        try:
            result = decoded(self.decoder, rows)
        except InputError:
            check_cells(np.maximum(rows, 0), self.decoder.code.q, blocks_before)
            raise
        data, unused = self.packer.data(result, blocks_before)
        return data, result.errors, np.flatnonzero(unused | (result.errors < 0))

    def run(self, pieces: Iterable[Levels]) -> StreamReport:
        for data, errors, failed in overlapped(self._decoded, _numbered(pieces)):
            room = MAX_LISTED - len(self.failed_blocks)
            self.failed_blocks += (self.blocks + failed[:room]).tolist()
            self.failed += len(failed)
            self.corrected += int(errors[errors > 0].sum())
            self.blocks += len(errors)
            self.unframer.feed(data)
        ended = self.unframer.finish()
        counts = self.unframer.length, self.blocks, self.corrected, self.failed
        lists = tuple(self.failed_blocks), tuple(self.suspects)
        return StreamReport(*counts, *lists, self._problem(ended))

    def _damaged(self, start: int, stop: int) -> None:
        bits = self.packer.bits
        blocks = range(8 * start // bits, min(ceil_divide(8 * stop, bits), self.blocks))
        at = bisect.bisect_left(self.failed_blocks, blocks.start)
        explained = at < len(self.failed_blocks) and self.failed_blocks[at] in blocks
        if blocks and not explained and max(len(self.suspects), self.failed) < MAX_LISTED:
            if self.suspects and self.suspects[-1].stop >= blocks.start:
                blocks = range(self.suspects.pop().start, blocks.stop)
            self.suspects.append(blocks)

    def _problem(self, ended: bool) -> str | None:
        if self.unframer.intact:
            return None
        if not (self.unframer.recognised or ended):
            return (
                "the blocks neither start nor end as an encoded file does: the code is not the one "
                "that wrote them, they were not written as bytes, or the damage is heavy"
            )
        if not ended:
            return "the end of the file is missing or damaged"
        return "there are more errors than the code corrects"

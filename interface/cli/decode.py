"""`asymcodes decode`."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass, field

import click
import numpy as np

from asymcodes.algebra.codes.views import Whitening
from asymcodes.algebra.decoding import Decoder
from asymcodes.algebra.decoding.erased_pages import ErasedPage, erased_pages
from asymcodes.algebra.support.integers import counted, first_few
from asymcodes.algebra.support.validation import Array
from asymcodes.cli import options, transfer
from asymcodes.formats.files import File
from asymcodes.streams.cells import decoded, erasures_in, read_received
from asymcodes.streams.files import MAX_LISTED, StreamReport, decode_bytes, starts_a_file
from asymcodes.streams.sectors import Sectors

_MOST_SHOWN = 20


@click.command("decode")
@transfer.arguments
@click.option("--codewords", is_flag=True, help="Write the corrected blocks, not their messages.")
@click.option(
    "--analog",
    is_flag=True,
    help="Integers in INPUT are analog values, as from an ADC, to be cut at the code's thresholds.",
)
@options.channel_options
@options.file_options
def command(
    file: str,
    source: str,
    as_bytes: bool,
    raw: bool,
    block: int | None,
    output: str | None,
    codewords: bool,
    analog: bool,
    channel: options.ChannelOptions,
    reading: options.FileOptions,
) -> int:
    """Correct the blocks in INPUT, or standard input, with the code in FILE.

    INPUT is text, .npy, or a dump with one byte to a cell. In text, ? stands for an erased cell.

    The messages are written one to a row; a block that does not decode gives a row of -1. With
    --bytes the original file is recovered, and -o is written only if its checksums hold. The status
    is 1 if anything is lost. Blocks count from 1.

    With --raw each block gives one sector, and one that fails gives zeros. Sectors go by their
    numbers, which start at --block. There is no checksum, so a block with too many errors can give
    wrong data unnoticed.

    A code that was designed for `allocate --reads` also takes its soft readings, counted from 0,
    in any block that has an entry above the top level; and fractions as analog values.
    """
    target = transfer.checked_target(file, source, output)
    number = transfer.first_block(raw, block, bytes=as_bytes, codewords=codewords)
    code = reading.load(file)
    errors = channel.for_code(code)
    decoder = Decoder(code, errors)
    tally = _Tally("sector", number) if raw else _Tally()
    if as_bytes:
        with transfer.watched(source, "decoding") as stream:
            status = _account(decode_bytes(decoder, stream, target, analog=analog), output, tally)
    elif raw:
        status = _sectors(decoder, source, target, analog, tally)
    else:
        status = _words(decoder, source, target, codewords, analog, tally)
    if tally.is_mostly_lost and raw and code.view(Whitening) is not None:
        click.echo(
            f"note: this code scrambles each sector by its number; if the first is not {number}, "
            "give --block, since those that decoded are then wrong too",
            err=True,
        )
    if (
        tally.is_mostly_lost
        and code.reads is not None
        and (cuts := code.reads.thresholds) is not None
    ):
        integers = "analog values too" if analog else "soft readings or levels (see --analog)"
        click.echo(
            f"note: floats are taken as analog values, for thresholds from {cuts[0]} to "
            f"{cuts[-1]}, and integers as {integers}",
            err=True,
        )
    return status


def _words(
    decoder: Decoder, source: str, target: File, codewords: bool, analog: bool, tally: _Tally
) -> int:
    code = decoder.code
    with transfer.watched(source, "decoding") as stream:
        pieces = read_received(stream, code, analog)
        first = next(pieces, np.zeros((0, code.length), np.uint8))
        if not codewords and starts_a_file(decoder, first):
            click.echo(
                "note: these blocks start as an encoded file does; --bytes recovers it", err=True
            )
        rows = (_rows(decoder, each, codewords, tally) for each in itertools.chain([first], pieces))
        transfer.write_messages(target, rows)
    return tally.report()


@dataclass
class _Tally:
    """Blocks are named as a `noun`, by numbers from `first`."""

    noun: str = "block"
    first: int = 1
    blocks: int = 0
    corrected: int = 0
    failed: int = 0
    failed_blocks: list[int] = field(default_factory=list)
    erased: int = 0
    erased_lines: list[str] = field(default_factory=list)

    @property
    def next_number(self) -> int:
        return self.first + self.blocks

    @property
    def is_mostly_lost(self) -> bool:
        """Then the input is more likely misread than damaged."""
        return 2 * self.failed > self.blocks

    def count(self, errors: Array, erased: Sequence[ErasedPage]) -> None:
        failed = errors < 0
        listed = np.flatnonzero(failed)[: MAX_LISTED - len(self.failed_blocks)]
        self.failed_blocks += (self.blocks + listed).tolist()
        for page in erased[: _MOST_SHOWN - len(self.erased_lines)]:
            line = f"an erased page: all cells are at level {page.level}"
            line += f", with {counted(page.flips, 'flip')}"
            if failed[page.block - self.next_number]:
                self.erased_lines.append(f"{self.noun} {page.block} is {line}")
            else:
                self.erased_lines.append(f"{self.noun} {page.block} decodes, but looks like {line}")
        self.erased += len(erased)
        self.blocks += len(errors)
        self.failed += int(failed.sum())
        self.corrected += int(errors[~failed].sum())

    def report(self) -> int:
        """Print it, and give the exit status."""
        text = f"{counted(self.blocks, self.noun)}, {counted(self.corrected, 'error')} corrected"
        if self.failed:
            shown = first_few((self.first + index for index in self.failed_blocks), _MOST_SHOWN)
            text += f"; {self.failed} did not decode: {self.noun}{'s' * (self.failed > 1)} {shown}"
        lines = [text, *self.erased_lines]
        if more := self.erased - len(self.erased_lines):
            lines.append(f"and {counted(more, 'more erased page')}")
        click.echo("\n".join(lines), err=True)
        return int(self.failed > 0)


def _rows(decoder: Decoder, received: Array, codewords: bool, tally: _Tally) -> Array:
    """What to write for these blocks, having counted them."""
    result = decoded(decoder, received)
    pages = erased_pages(decoder, received, erasures_in(received), result.errors, tally.next_number)
    tally.count(result.errors, pages)
    rows: Array = result.codewords if codewords else result.messages
    failed = result.errors < 0
    return (
        np.where(failed[:, None], np.int16(-1), rows) if failed.any() and rows.ndim == 2 else rows
    )


def _sectors(decoder: Decoder, source: str, target: File, analog: bool, tally: _Tally) -> int:
    code = decoder.code
    sectors = Sectors(code)
    with transfer.watched(source, "decoding") as stream, transfer.held_back(target) as data:
        for rows in read_received(stream, code, analog):
            result = sectors.decode(decoder, rows, erasures_in(rows), tally.next_number)
            tally.count(result.errors, result.erased)
            data.write(result.data)
    status = tally.report()
    if status:
        click.echo(
            "the output has zeros for each of those; the others are written as they decoded",
            err=True,
        )
    return status


def _account(report: StreamReport, output: str | None, tally: _Tally) -> int:
    tally.blocks, tally.corrected = report.blocks, report.corrected
    tally.failed, tally.failed_blocks = report.failed, list(report.failed_blocks)
    tally.report()
    if report:
        click.echo(f"recovered {counted(report.length, 'byte')}; the checksums hold", err=True)
        return 0
    if report.suspect_blocks:
        ranges = ", ".join(f"{r.start + 1}-{r.stop}" for r in report.suspect_blocks[:20])
        click.echo(f"a checksum fails somewhere in blocks {ranges}", err=True)
    kept = f"{output} was not written" if output else "the output stops before the damage"
    click.echo(f"not recovered: {report.problem}; {kept}", err=True)
    return 1

"""`asymcodes decode`."""

from collections.abc import Sequence

import click
import numpy as np

from asymcodes.algebra.correction import Decoder
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import counted, first_few
from asymcodes.cli import options, transfer
from asymcodes.streams.cells import read_cells
from asymcodes.streams.files import StreamReport, decode_bytes, starts_a_file


@click.command("decode")
@transfer.arguments
@click.option("--codewords", is_flag=True, help="Write the corrected blocks, not their messages.")
@options.channel_options
@options.file_options
def command(
    file: str,
    source: str,
    as_bytes: bool,
    output: str | None,
    codewords: bool,
    channel: options.ChannelOptions,
    reading: options.FileOptions,
) -> int:
    """Correct the blocks in INPUT, or standard input, with the code in FILE.

    The messages are written one to a row; a block that does not decode gives a row of -1. With
    --bytes the original file is recovered, and -o is written only if its checksums hold. The status
    is 1 if anything is lost. Blocks count from 1.
    """
    target = transfer.checked_target(file, source, output)
    if as_bytes and codewords:
        raise InputError("--bytes and --codewords ask for different outputs; give one")
    code = reading.load(file)
    errors = channel.for_code(code)
    if as_bytes:
        with transfer.watched(source, "decoding") as stream:
            report = decode_bytes(code, stream, target, errors)
        return _account(report, output)
    decoder = Decoder(code, errors)
    with transfer.watched(source, "decoding") as stream:
        pieces = list(read_cells(stream, code.length, code.q))
    result = decoder.decode(np.concatenate([np.zeros((0, code.length), np.uint8), *pieces]))
    if not codewords and starts_a_file(code, result.messages):
        click.echo(
            "note: these blocks start as an encoded file does; --bytes recovers it", err=True
        )
    rows, failed = result.codewords if codewords else result.messages, result.errors < 0
    if failed.any() and rows.ndim == 2:
        rows = np.where(failed[:, None], np.int16(-1), rows)
    transfer.write_messages(target, rows)
    _totals(
        len(rows),
        int(result.errors[~failed].sum()),
        int(failed.sum()),
        np.flatnonzero(failed).tolist(),
    )
    return int(failed.any())


def _totals(blocks: int, corrected: int, failed: int, failed_blocks: Sequence[int]) -> None:
    text = f"{counted(blocks, 'block')}, {counted(corrected, 'error')} corrected"
    if failed:
        shown = first_few((block + 1 for block in failed_blocks), 20)
        text += f"; {failed} did not decode: {'blocks' if failed > 1 else 'block'} {shown}"
    click.echo(text, err=True)


def _account(report: StreamReport, output: str | None) -> int:
    _totals(report.blocks, report.corrected, report.failed, report.failed_blocks)
    if report:
        click.echo(f"recovered {counted(report.length, 'byte')}; the checksums hold", err=True)
        return 0
    if report.suspect_blocks:
        ranges = ", ".join(f"{r.start + 1}-{r.stop}" for r in report.suspect_blocks[:20])
        click.echo(f"a checksum fails somewhere in blocks {ranges}", err=True)
    kept = f"{output} was not written" if output else "the output stops before the damage"
    click.echo(f"not recovered: {report.problem}; {kept}", err=True)
    return 1

"""`asymcodes encode`."""

from collections.abc import Iterator
from typing import BinaryIO

import click

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.proof import verify
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import counted
from asymcodes.algebra.support.validation import Array, Levels
from asymcodes.cli import options, transfer
from asymcodes.formats.files import extension_of
from asymcodes.streams.cells import write_cells
from asymcodes.streams.files import blocks_per_piece, encode_bytes
from asymcodes.streams.sectors import Sectors


@click.command("encode")
@transfer.arguments
@options.file_options
def command(
    file: str,
    source: str,
    as_bytes: bool,
    raw: bool,
    block: int | None,
    output: str | None,
    reading: options.FileOptions,
) -> None:
    """Encode INPUT, or standard input, with the code in FILE, and write one block to a row.

    Each row of INPUT is a message: k symbols for a linear code, else one number below the code's
    size. With --bytes, INPUT is any file, and its length and checksums go into the blocks too.

    With --raw, INPUT is whole sectors: of the size that the code was designed for, or else of as
    many bytes as a block carries. Each becomes one block, without a checksum.
    """
    target = transfer.checked_target(file, source, output)
    first = transfer.first_block(raw, block, bytes=as_bytes)
    code = reading.load(file)
    if not (as_bytes or raw):
        transfer.write_messages(target, map(code.encode, _messages(source, code)))
        return
    # Say so now, rather than when the data is wanted back.
    if not (verdict := verify(code)):
        click.echo(f"note: the code {verdict}; decode will need other channel flags", err=True)
    with transfer.watched(source, "encoding") as stream:
        if raw:
            sectors = Sectors(code)
            with transfer.held_back(target) as cells:
                pieces = _sector_blocks(sectors, stream, blocks_per_piece(code), first)
                count = write_cells(cells, pieces, code.length, extension_of(target) == ".npy")
            amount = f"{counted(count, 'sector')} of {counted(sectors.size, 'byte')}"
        else:
            report = encode_bytes(code, stream, target)
            count, amount = report.blocks, counted(report.length, "byte")
    blocks = f"{counted(count, 'block')} of {counted(code.length, 'cell')}"
    click.echo(f"encoded {amount} in {blocks}", err=True)
    if extension_of(target) == ".bin":
        click.echo(f"note: {output} holds text, not a byte for each cell", err=True)


def _sector_blocks(sectors: Sectors, stream: BinaryIO, step: int, first: int) -> Iterator[Levels]:
    total = 0
    while data := stream.read(step * sectors.size):
        sectors.check_size(total + len(data))
        yield sectors.encode(data, first + total // sectors.size)
        total += len(data)


def _messages(source: str, code: Code) -> Iterator[Array]:
    try:
        yield from transfer.message_pieces(source, code)
    except InputError as error:
        raise InputError(f"{error}. (To encode a file as it is, add --bytes.)") from None

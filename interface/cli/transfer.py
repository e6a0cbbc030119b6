"""What `encode` and `decode` share: their arguments, and input with a progress bar."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import BinaryIO

import click
import numpy as np

from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import decimal_string
from asymcodes.algebra.support.validation import Array
from asymcodes.cli import options
from asymcodes.cli.display import terminal_progress
from asymcodes.formats.files import File, extension_of, reading, writing
from asymcodes.streams.cells import write_cells

arguments = options.stack(
    click.argument("file"),
    click.argument("source", metavar="[INPUT]", default="-"),
    click.option("--bytes", "as_bytes", is_flag=True, help="The data is any file, not messages."),
    options.output_option(
        "Write here, not to standard output. A name in .npy selects that format."
    ),
)


def checked_target(file: str, source: str, output: str | None) -> File:
    """Where to write, once it is clear that the two inputs and the output do not clash."""
    if file == source == "-":
        raise InputError("the code and the input cannot both come from standard input")
    if extension_of(file) == ".npy" and extension_of(source) == ".json":
        raise InputError(f"the code file comes first: give {source} before {file}")
    return options.target_of(output, file, source)


@contextmanager
def watched(source: str, label: str) -> Iterator[BinaryIO]:
    """Open the input; on a terminal, reading it moves a progress bar."""
    with reading(options.source_of(source)) as stream:
        if not sys.stderr.isatty() or not os.path.isfile(source):
            yield stream
            return
        with terminal_progress() as bar:
            yield bar.wrap_file(stream, os.path.getsize(source), description=label)


def write_messages(target: File, messages: Array) -> None:
    """Rows of symbols, or numbers one to a line."""
    as_npy = extension_of(target) == ".npy"
    if as_npy and messages.dtype == object:
        raise InputError("these messages are too large for .npy; write them as text")
    with writing(target) as stream:
        if messages.dtype == np.uint8:
            write_cells(stream, [messages], messages.shape[1], as_npy)
        elif as_npy:
            np.save(stream, messages)
        elif messages.ndim == 2:
            np.savetxt(stream, messages, fmt="%d")
        else:
            stream.write("".join(f"{decimal_string(m)}\n" for m in messages.tolist()).encode())

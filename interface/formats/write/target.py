"""Where output goes, and which format its name asks for."""

import itertools
from collections.abc import Iterator, Mapping

from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.options import option
from asymcodes.formats.files import File, extension_of, writing


def format_for(target: File, extensions: Mapping[str, str]) -> str:
    """The format that a path's extension names; for a stream, that of no extension."""
    extension = extension_of(target)
    if extension not in extensions:
        known = " ".join(filter(None, extensions))
        raise InputError(
            f"the extension {extension} names no format; "
            f"give {option('format', 'NAME')}, or use {known}"
        )
    return extensions[extension]


def write_chunks(chunks: Iterator[bytes], target: File) -> None:
    """Write to a stream, or to a file whole or not at all."""
    # A writer refuses before its first chunk, so a refusal leaves the target untouched.
    chunks = itertools.chain([next(chunks, b"")], chunks)
    with writing(target) as stream:
        for chunk in chunks:
            stream.write(chunk)

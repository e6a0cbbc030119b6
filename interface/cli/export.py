"""`asymcodes export`."""

import click

from asymcodes.algebra.support.errors import InputError
from asymcodes.cli import options
from asymcodes.formats.writer import CONTENTS, WRITERS, export


@click.command("export")
@click.argument("file")
@click.option(
    "--what",
    type=click.Choice(CONTENTS),
    help="Default: the parity checks of a linear code, else the words.",
)
@click.option(
    "--format",
    type=click.Choice(list(WRITERS), case_sensitive=False),
    help="Default: by the extension of the output file, else text.",
)
@click.option("--limit", type=int, metavar="N", help="Write only the first N words.")
@click.option(
    "--outer",
    count=True,
    help="Export the outer code that this one is made from. Give it twice for that code's "
    "own, as for the BCH code under whitened Gray labels.",
)
@options.output_option("Write here instead of to standard output.")
@options.file_options
def command(
    file: str,
    what: str | None,
    format: str | None,
    limit: int | None,
    outer: int,
    output: str | None,
    reading: options.FileOptions,
) -> int:
    """Write the matrices, words or equations of the code in FILE for another system.

    FILE is a code file, a matrix, a word list, equations or congruences; - is standard input.
    """
    target = options.target_of(output, file, binary=format == "npy")
    code = reading.load(file)
    for _ in range(outer):
        if not hasattr(code, "outer"):
            raise InputError(
                f"--outer needs a code that is made from another, "
                f"unlike this {code.parameters} code"
            )
        code = code.outer
    export(code, target, what=what, format=format, limit=limit)
    return 0

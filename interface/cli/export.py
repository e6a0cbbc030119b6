"""`asymcodes export`."""

import shlex

import click

from asymcodes.algebra.support.errors import InputError
from asymcodes.cli import options
from asymcodes.exports import CONTENTS, LANGUAGES, WRITERS, write


@click.command("export")
@click.argument("file")
@click.option(
    "--what",
    type=click.Choice(CONTENTS),
    help="Default: the parity checks of a linear code, else the words.",
)
@click.option(
    "--format",
    type=click.Choice([*WRITERS, *LANGUAGES], case_sensitive=False),
    help="Default: by the extension of the output file, else text.",
)
@click.option("--limit", type=int, metavar="N", help="Write only the first N words.")
@click.option(
    "--outer",
    count=True,
    help="Export the outer code that this one is made from. Give it twice for that code's "
    "own, as for the BCH code under whitened Gray labels.",
)
@click.option("--plane", type=int, metavar="I", help="Export one plane's code, counted from 0.")
@click.option(
    "--vectors",
    type=int,
    default=0,
    metavar="N",
    help="With C or Verilog: also write a self-checking test of N blocks.",
)
@options.output_option("Write here instead of to standard output.")
@options.file_options
def command(
    file: str,
    what: str | None,
    format: str | None,
    limit: int | None,
    outer: int,
    plane: int | None,
    vectors: int,
    output: str | None,
    reading: options.FileOptions,
) -> int:
    """Write the matrices, words or equations of the code in FILE for another system.

    FILE is a code file, a matrix, a word list, equations or congruences; - is standard input.

    With -o ecc.c or -o ecc.sv it writes an encoder and a decoder, in C with a header or in
    SystemVerilog. Their names come from the file's stem.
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
    source = shlex.quote(file) + reading.flags() + " --outer" * outer
    if paths := write(code, target, what, format, limit, plane, vectors, source):
        click.echo(f"wrote {', '.join(map(str, paths))}", err=True)
    return 0

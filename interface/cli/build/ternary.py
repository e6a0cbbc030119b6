"""`asymcodes build ternary`."""

import click

from asymcodes.algebra.support.errors import InputError
from asymcodes.cli import options
from asymcodes.cli.build.shared import load_outer
from asymcodes.cli.summary import present
from asymcodes.constructions.ternary import ternary_code, ternary_concatenation


@click.command("ternary")
@options.length_option
@click.option(
    "--outer",
    default="linear",
    show_default=True,
    metavar="linear|cyclic|FILE",
    help="A shortened Hamming code, the paper's cyclic codes (N = 6..16), or your own.",
)
@options.outer_file_options
@options.result_options
def command(
    length: int, outer: str, reading: options.FileOptions, output: str | None, as_json: bool
) -> int:
    """Build a binary code for one asymmetric error from a ternary outer code.

    Of an outer code of length m, the first 2m - N symbols stay bits, and each other becomes two.
    """
    if outer in ("linear", "cyclic"):
        return present(ternary_code(length, outer), output, as_json)
    own = load_outer(reading, outer, 3)
    if not own.length <= length <= 2 * own.length:
        raise InputError(
            f"an outer code of length {own.length} gives --length {own.length}..{2 * own.length}, "
            f"not {length}"
        )
    return present(ternary_concatenation(own, 2 * own.length - length), output, as_json)

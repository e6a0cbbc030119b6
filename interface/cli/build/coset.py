"""`asymcodes build coset`."""

import click

from asymcodes.algebra.rings.alphabet import GF
from asymcodes.algebra.support.errors import InputError
from asymcodes.cli import options
from asymcodes.cli.build.shared import load_outer
from asymcodes.cli.summary import present
from asymcodes.constructions.coset import coset_code, coset_concatenation


@click.command("coset")
@options.q_option()
@options.length_option
@click.option(
    "--outer",
    default="lee",
    show_default=True,
    metavar="lee|hamming|FILE",
    help="The outer code, of half the length, rounded up.",
)
@options.outer_file_options
@options.result_options
def command(
    q: int, length: int, outer: str, reading: options.FileOptions, output: str | None, as_json: bool
) -> int:
    """Lift an outer code to a code for one asymmetric error, for Q > 2.

    The Lee outer code gives a linear code over Z_Q whose redundancy is the least r with Q^r > N.
    The Hamming outer code gives one over GF(Q).
    """
    if outer in ("lee", "hamming"):
        code = coset_code(q, length, outer)
    else:
        own = load_outer(reading, outer, q)
        if own.length != (length + 1) // 2:
            raise InputError(
                f"an outer code of length {own.length} gives --length {2 * own.length - 1} "
                f"or {2 * own.length}, not {length}"
            )
        code = coset_concatenation(own, odd=length % 2 == 1)
    note = "this lift is not linear; --outer lee gives a linear code over Z4"
    rows = [("Note", note)] if q == 4 and code.alphabet == GF(4) else []
    return present(code, output, as_json, rows=rows)

"""`asymcodes bounds`."""

import math

import click
import numpy as np

from asymcodes.algebra.analysis.bounds import upper_bounds
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import brief, decimal_string
from asymcodes.algebra.support.validation import MAX_LENGTH, integer
from asymcodes.cli import options, pictures
from asymcodes.cli.display import print_json, print_table
from asymcodes.formats.files import extension_of

MAX_POINTS = 40


def _lengths(_: click.Context, __: click.Parameter, text: str) -> list[int]:
    try:
        ends = [int(part) for part in text.replace("..", ":").split(":")]
    except ValueError:
        ends = []
    if len(ends) not in (1, 2) or ends[0] > ends[-1]:
        raise click.BadParameter(f"{text!r} is neither a length nor a range such as 4..32.")
    low, high = (integer("length", end, 1, MAX_LENGTH) for end in (ends[0], ends[-1]))
    if high - low < 2 * MAX_POINTS:
        return list(range(low, high + 1))
    return sorted(set(np.rint(np.geomspace(low, high, MAX_POINTS)).astype(int).tolist()))


@click.command("bounds")
@options.q_option()
@click.option(
    "--length",
    "lengths",
    required=True,
    callback=_lengths,
    metavar="N|LOW..HIGH",
    help=f"Cells in a word. A wide range is sampled at {MAX_POINTS} lengths.",
)
@options.channel_options
@options.output_option(
    "Plot rate against length, for the constructions and the bound (.svg, .png)."
)
@options.json_option
def command(
    q: int, lengths: list[int], channel: options.ChannelOptions, output: str | None, as_json: bool
) -> None:
    """Show the upper bounds on the size of a code that hold for a channel.

    Computed bounds are rigorous. Published figures are marked as cited.
    """
    errors = channel.for_levels(q)
    if output:
        from asymcodes.plots.curves import plot_rates

        form = extension_of(output)[1:]
        if form not in ("svg", "png"):
            raise InputError(f"-o writes a plot, so its name must end in .svg or .png: {output}")
        if len(lengths) < 2:
            raise InputError("a plot needs a range of lengths, such as --length 4..32")
        pictures.write(lambda ax: plot_rates(q, lengths, errors, ax=ax), output, form)
    found = [(n, bound) for n in lengths for bound in upper_bounds(n, errors)]
    if as_json:
        rows = [
            {"length": n, "name": b.name, "size": decimal_string(b.size), "cited": b.cited}
            for n, b in found
        ]
        print_json({"q": q, "channel": str(errors), "bounds": rows})
        return
    if len(lengths) > 1:
        found = sorted(dict(reversed(found)).items())
    click.echo(f"Upper bounds for {errors} on {q} levels")
    print_table(
        [">Length", ">Words", ">Rate", "Bound"],
        [
            [
                str(n),
                brief(b.size),
                f"{math.log(b.size, q) / n:.4f}",
                f"{b.name} (cited)" if b.cited else b.name,
            ]
            for n, b in found
        ],
    )

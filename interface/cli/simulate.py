"""`asymcodes simulate`."""

from __future__ import annotations

import csv
import io
from dataclasses import asdict
from typing import Any

import click
import numpy as np

from asymcodes.algebra.analysis.failure import bound_text, rate_at_failure
from asymcodes.algebra.analysis.simulation import MeasuredPoint, SimulationPoint, simulate
from asymcodes.algebra.channels.noise import Noise
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.decoding.failure.conditions import noise_for
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.validation import integer
from asymcodes.cli import options, pictures
from asymcodes.cli.display import print_json, print_table, progress_bar
from asymcodes.cli.measured import MeasuredOptions, measured_options
from asymcodes.constructions.baselines import baseline_codes
from asymcodes.formats.files import extension_of, writing

Curves = dict[str, list[SimulationPoint]]


def _probabilities(_: click.Context, __: click.Parameter, texts: tuple[str, ...]) -> list[float]:
    return [probability for text in texts for probability in _parse(text)]


def _parse(text: str) -> list[float]:
    try:
        if ":" not in text:
            return [float(part) for part in text.split(",")]
        low, high, count = text.split(":")
        if not (0 < float(low) <= float(high) <= 1 and 1 <= int(count) <= 1000):
            raise ValueError
        return [float(f"{p:.4g}") for p in np.geomspace(float(low), float(high), int(count))]
    except ValueError:
        raise click.BadParameter(f"{text!r} is not like 0.01,0.02 or 0.001:0.1:5.") from None


@click.command("simulate")
@click.argument("files", metavar="FILE...", nargs=-1, required=True)
@click.option(
    "--probabilities",
    "-p",
    multiple=True,
    callback=_probabilities,
    metavar="P,P,...|LOW:HIGH:COUNT",
    help="The chance that a cell drops. Default: 5 values, for 0.03 to 3 drops in a word. With "
    "--measured, the error rates to scale those cells to. Default: their own; and for a plot also "
    "those at which failures can be seen.",
)
@click.option("--trials", default=10_000, show_default=True, help="Words for each probability.")
@click.option("--seed", default=0, show_default=True, help="The same seed gives the same figures.")
@click.option(
    "--baselines/--no-baselines",
    default=True,
    help="Add uncoded data, and a symmetric code and Gray + BCH of the same length. Default: on.",
)
@click.option(
    "--format",
    "form",
    type=click.Choice(["table", "csv", "svg", "png"]),
    help="Default: by the extension of -o, else a table.",
)
@options.output_option("Write the CSV or the plot here.")
@measured_options
@options.channel_options
@options.file_options
@options.json_option
def command(
    files: tuple[str, ...],
    probabilities: list[float],
    trials: int,
    seed: int,
    baselines: bool,
    form: str | None,
    output: str | None,
    measured: MeasuredOptions,
    channel: options.ChannelOptions,
    reading: options.FileOptions,
    as_json: bool,
) -> None:
    """Estimate the word error rate of each code when every cell may drop by one level.

    A failure is a word that the decoder flags. A miscorrection is a wrong word that it accepts.
    The channel flags say what the decoder corrects, which the code must be able to; with --errors 0
    it only detects.

    With --measured the cells err as those did, and the calculated bound stands beside each result.
    That bound takes the counts as exact, as `design --confidence 0` does. The baseline is then
    Gray + BCH with no more check bits.
    """
    form = form or (extension_of(output)[1:] if output else "table")
    if form not in ("table", "csv", "svg", "png") or (output and form == "table"):
        raise InputError("-o writes csv, svg or png: give it that extension, or add --format")
    if as_json and form != "table" and not output:
        raise InputError(f"--json and --format {form} both use standard output; add -o")
    options.check_not_input(output, *files, *measured.paths)
    if form == "png":
        options.target_of(output, binary=True)
    if form in ("svg", "png"):
        pictures.check_available()
    codes = {name: reading.load(name) for name in files}
    codes = {
        f"{name} {code.parameters}": code.relabelled(channel.for_code(code))
        for name, code in codes.items()
    }
    noise, own = measured.load(), list(codes.values())
    if noise is None:
        probabilities = probabilities or _usual_rates(own)
    else:
        for code in own:
            noise_for(code, _noise_of(code, noise))
        probabilities = probabilities or _measured_rates(own, noise, form in ("svg", "png"))
    for code in own if baselines else ():
        codes |= baseline_codes(code, measured=noise is not None)
    total = integer("trials", trials, 1) * len(codes) * len(probabilities)
    with progress_bar("simulating", total) as advance:
        curves = {
            label: simulate(
                code,
                probabilities,
                trials=trials,
                seed=seed,
                progress=advance,
                noise=noise and _noise_of(code, noise),
            )
            for label, code in codes.items()
        }
    if form == "csv":
        _write_csv(curves, output)
    elif form != "table":
        from asymcodes.plots.curves import plot_error_rates

        pictures.write(lambda ax: plot_error_rates(curves, ax=ax), output, form)
    if as_json:
        print_json({"seed": seed, "points": _records(curves)})
    elif output or form == "table":
        _print_table(curves)


def _noise_of(code: Code, noise: Noise) -> Noise:
    """A code that takes no soft readings gets their hard decisions."""
    return noise.hard_decisions() if code.reads is None else noise


def _usual_rates(codes: list[Code]) -> list[float]:
    longest = max(code.length for code in codes)
    return sorted({float(f"{min(drops / longest, 0.5):.1g}") for drops in (0.03, 0.1, 0.3, 1, 3)})


def _measured_rates(codes: list[Code], noise: Noise, is_plot: bool) -> list[float]:
    if not is_plot:
        return [noise.error_rate]
    visible = (
        rate_at_failure(codes[0], _noise_of(codes[0], noise), failure)
        for failure in (1e-3, 1e-2, 0.1, 0.7)
    )
    return sorted({noise.error_rate, *visible})


def _records(curves: Curves) -> list[dict[str, Any]]:
    return [
        {"code": label, **asdict(point), "word_error_rate": point.word_error_rate}
        | dict(zip(("low", "high"), point.interval, strict=True))
        for label, points in curves.items()
        for point in points
    ]


def _write_csv(curves: Curves, output: str | None) -> None:
    records, text = _records(curves), io.StringIO()
    writer = csv.DictWriter(text, list(records[0]), lineterminator="\n")
    writer.writeheader()
    for record in records:
        # A file's name must not reach a spreadsheet as a formula.
        name = record["code"]
        writer.writerow(record | {"code": name if name[0].isalnum() else f"'{name}"})
    with writing(options.target_of(output)) as stream:
        stream.write(text.getvalue().encode(errors="backslashreplace"))


def _print_table(curves: Curves) -> None:
    columns = ["Code", ">p", ">Word errors", "95% interval", ">Failures", ">Miscorrections"]
    rows = []
    for label, points in curves.items():
        for index, point in enumerate(points):
            row = [
                "" if index else label,
                f"{point.probability:g}",
                f"{point.word_error_rate:.2e}",
                "{:.2e}..{:.2e}".format(*point.interval),
                str(point.failures),
                str(point.miscorrections),
            ]
            rows.append(
                [*row, bound_text(point.bound)] if isinstance(point, MeasuredPoint) else row
            )
    print_table([*columns, ">Bound"][: len(rows[0])], rows)
    if len(rows[0]) > len(columns):
        click.echo(
            "The bound takes the measured rates as exact. For a whitened code it is an average\n"
            "over the data, as the simulation is: one fixed message can fail far more often."
        )

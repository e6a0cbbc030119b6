"""`asymcodes noise`."""

from __future__ import annotations

import math
import shlex
from typing import Any

import click

from asymcodes.algebra.channels.noise import Noise
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import counted
from asymcodes.cli import options, pictures
from asymcodes.cli.display import percent, print_fields, print_json, print_table
from asymcodes.cli.measured import MeasuredOptions, measured_argument
from asymcodes.formats.files import extension_of

_MOST_SIZES = 5
_LENGTH, _FAILURE = 4095, 1e-9


@click.command("noise")
@measured_argument
@options.output_option("Draw the matrix here, as .svg or .png.")
@options.json_option
def command(measured: MeasuredOptions, output: str | None, as_json: bool) -> None:
    """Describe the errors of the measured cells in FILE.

    FILE holds a matrix of counts or of probabilities, with a row for each written level and a
    column for each level read. Or it has a row for each cell: the level written, then the level
    read. Overall figures are for data that uses all levels equally.
    """
    form = extension_of(output)[1:] if output else None
    if output:
        if form not in ("svg", "png"):
            raise InputError("-o draws a picture: give it the extension .svg or .png")
        options.check_not_input(output, *measured.paths)
        pictures.check_available()
    noise = measured.load()
    assert noise is not None
    if output and form:
        from asymcodes.plots.noise import plot_noise

        pictures.write(
            lambda ax: plot_noise(noise.hard_decisions(), ax=ax), output, form, (6.4, 5.2)
        )
    if as_json:
        print_json(_json(noise))
    else:
        _print_report(noise, measured)
    if output:
        click.echo(f"wrote {output}", err=True)


def _json(noise: Noise) -> dict[str, Any]:
    nearest = noise.nearest_channel()
    return {
        "q": noise.q,
        "cells": None if noise.counts is None else int(noise.counts.sum()),
        "error_rate": noise.error_rate,
        "error_rates": noise.error_rates.tolist(),
        "drop_share": noise.drop_share,
        "rise_share": noise.rise_share,
        "steps": noise.steps,
        "capacity": noise.capacity(),
        "normal_approximation": {
            "length": _LENGTH,
            "failure": _FAILURE,
            "bits": noise.normal_approximation(_LENGTH, _FAILURE),
        },
        "readings": noise.readings,
        "nearest_channel": str(nearest),
        "uncovered": noise.uncovered(nearest),
        "counts": None if noise.counts is None else noise.counts.tolist(),
        "probabilities": noise.probabilities.tolist(),
    }


def _print_report(noise: Noise, measured: MeasuredOptions) -> None:
    source = "exact" if noise.counts is None else f"from {counted(int(noise.counts.sum()), 'cell')}"
    flags = f"--measured {shlex.quote(measured.paths[0])}"
    if measured.transpose:
        flags += " --transpose"
    if measured.soft:
        flags += " --soft"
    if measured.table is not None:
        flags += f" --table {shlex.quote(measured.table)}"
    soft = f", from {noise.readings} soft readings" * (noise.readings != noise.q)
    limit = (
        f"about {noise.normal_approximation(_LENGTH, _FAILURE):.4f} for {_LENGTH} cells and a "
        "failure rate of 1e-9, by the normal approximation"
    )
    rows: list[tuple[str, str | list[str]]] = [
        ("Errors", f"{percent(noise.error_rate)} of the cells"),
        ("Drops", _sizes(noise, -1)),
        ("Rises", _sizes(noise, 1)),
        ("Capacity", f"{noise.capacity():.4f} of {math.log2(noise.q):.4g} bits a cell{soft}"),
        ("Limit", limit),
        ("Nearest", _nearest(noise)),
        ("Next", [f"asymcodes design {flags} --length {_LENGTH} --failure 1e-9"]),
    ]
    if noise.rise_share > noise.drop_share and not (measured.transpose or noise.targets):
        hint = (
            "most errors are rises; if the file's columns are the written levels, add --transpose"
        )
        rows.insert(-1, ("Note", hint))
    print_fields(f"Cells of {noise.q} levels, {source}", rows)
    click.echo()
    print_table(
        [">Level", ">Written", ">Errors", ">Drops", ">Rises"],
        (
            [
                str(level),
                "" if noise.counts is None else str(noise.counts[level].sum()),
                percent(noise.error_rates[level]),
                percent(chances[:level].sum()),
                percent(chances[level + 1 :].sum()),
            ]
            for level, chances in enumerate(noise.hard_decisions().probabilities)
        ),
    )


def _sizes(noise: Noise, sign: int) -> str:
    sizes = sorted((sign * step, share) for step, share in noise.steps.items() if sign * step > 0)
    if not sizes:
        return "none"
    parts = [f"{percent(share)} by {size}" for size, share in sizes[:_MOST_SIZES]]
    if rest := sizes[_MOST_SIZES:]:
        parts.append(f"{percent(sum(share for _, share in rest))} by up to {rest[-1][0]}")
    total = f"{percent(sum(share for _, share in sizes))} of the errors"
    if len(sizes) == 1:
        return f"{total}, all by {counted(sizes[0][0], 'level')}"
    return f"{total}: {', '.join(parts)} levels"


def _nearest(noise: Noise) -> str:
    channel = noise.nearest_channel()
    name = f"the channel of {channel}"
    share = noise.uncovered(channel)
    if not share:
        return f"{name}, which covers every kind of error here"
    blocks = min(1 - (1 - share * noise.error_rate) ** 512, 0.9999)
    return (
        f"{name}, which leaves {percent(share)} of the errors uncovered; "
        f"{percent(blocks)} of blocks of 512 cells hold one of those"
    )

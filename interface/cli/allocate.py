"""`asymcodes allocate`."""

from __future__ import annotations

import shlex
from functools import partial
from typing import Any

import click
import numpy as np

from asymcodes.algebra.analysis.failure import bound_text, failure_scope, used_levels
from asymcodes.algebra.channels.noise import Noise, reads_of
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import counted
from asymcodes.cli import options, pictures
from asymcodes.cli.display import percent, print_fields, print_json, print_table, status_line
from asymcodes.cli.summary import Rows
from asymcodes.cli.targets import TargetOptions, target_options
from asymcodes.constructions.design.allocation import Allocation, bit_error_rate
from asymcodes.formats.allocation import allocate, allocation_to_dict, save_allocation
from asymcodes.formats.files import extension_of

_PICTURES = ".svg", ".png"


def _input(name: str, metavar: str, help: str) -> options.Decorator:
    return click.option(f"--{name}", cls=options.InputOption, metavar=metavar, help=help)


@click.command("allocate")
@click.argument("file")
@options.range_option("levels", "The number of levels, or a range to choose from.")
@_input("written", "COLUMN", "The column of the written values, by name or number.")
@_input("read", "COLUMN", "The column of the readings.")
@_input("address", "COLUMN", "Cells that share this value are held out together. Default: addr.")
@click.option("--where", multiple=True, metavar="COLUMN=VALUE", help="Keep only such rows.")
@_input("table", "N|NAME", "Of several tables in the file, the one to take.")
@click.option(
    "--holdout",
    type=float,
    default=0.5,
    show_default=True,
    metavar="SHARE",
    help="The share of the cells that do not choose the thresholds, and give the counts.",
)
@click.option(
    "--reads",
    type=int,
    metavar="R",
    help="For soft readings: keep R thresholds, placed for the most information. Default: one "
    "fewer than the levels.",
)
@_input("like", "FILE", "Keep the targets, thresholds and columns of an earlier allocation.")
@target_options
@click.option(
    "-o",
    "--output",
    "outputs",
    multiple=True,
    type=click.Path(dir_okay=False),
    help="Write the allocation here, for --measured; or draw it, as .svg or .png. May be repeated.",
)
@options.json_option
def command(
    file: str,
    where: tuple[str, ...],
    like: str | None,
    target: TargetOptions,
    outputs: tuple[str, ...],
    as_json: bool,
    **settings: Any,
) -> int:
    """Choose write targets and read thresholds for the analog readings in FILE.

    FILE has a row for each cell, with the value written and the reading; or the columns mean and
    sigma, with a row for each target. Level 0 has the lowest readings.

    With a block's size and a failure rate, it designs a code for each number of levels, and takes
    the one with the most data bits a cell. The status is 1 if none meets the target.
    """
    for output in outputs:
        if output == "-":
            raise InputError("the summary uses standard output, so -o needs a file's name")
        options.check_not_input(output, file, like)
        if extension_of(output) in _PICTURES:
            pictures.check_available()
    with status_line() as show:
        result = allocate(
            options.source_of(file),
            where=_conditions(where),
            like=like,
            progress=lambda q: show(f"designing for {q} levels"),
            **settings,
            **target.keywords(),
        )
    for output in outputs:
        _write(result, output)
    saved = next((each for each in outputs if extension_of(each) not in _PICTURES), None)
    if as_json:
        print_json(_json(result))
    else:
        _print_report(result, target, saved)
    for output in outputs:
        click.echo(f"wrote {output}", err=True)
    return int(result.design is not None and result.design.code is None)


def _conditions(where: tuple[str, ...]) -> dict[str, str]:
    found: dict[str, str] = {}
    for text in where:
        name, sign, value = text.rpartition("=")
        if not sign or found.setdefault(name, value) != value:
            raise InputError(f"--where takes COLUMN=VALUE, once for a column, not {text!r}")
    return found


def _write(result: Allocation, output: str) -> None:
    if (extension := extension_of(output)) not in _PICTURES:
        save_allocation(result, output)
        return
    from asymcodes.plots.allocation import plot_allocation

    draw = partial(plot_allocation, result)
    pictures.write(lambda ax: draw(ax=ax), output, extension[1:], (8, 4))


def _json(result: Allocation) -> dict[str, Any]:
    compared = [
        {"q": each.q, "error_rate": each.error_rate} | _code_json(each) for each in result.compared
    ]
    return allocation_to_dict(result) | _code_json(result) | {"candidates": compared}


def _code_json(result: Allocation) -> dict[str, Any]:
    best = result.design.candidates[0] if result.design and result.design.code else None
    return {
        "bits_per_cell": result.bits_per_cell,
        "name": best and best.name,
        "length": best and best.code.length,
        "failure": best and best.failure,
    }


def _print_report(result: Allocation, target: TargetOptions, saved: str | None) -> None:
    if result.compared:
        head = ["", ">Levels", ">Misread", "Construction", ">Cells", ">Bits a cell"]
        print_table(head, (_compared_row(each, each.q == result.q) for each in result.compared))
        click.echo()
    rows: Rows = [
        ("Write", ", ".join(map(str, result.targets))),
        ("Thresholds", ", ".join(map(str, result.thresholds)) + "; an equal reading goes up"),
        *_soft_rows(result),
        *_error_rows(result),
        *_code_rows(result),
    ]
    if not isinstance(result.targets[0], str) and (np.diff(np.array(result.targets)) < 0).all():
        rows.append(("Note", "readings fall as the written value rises, and level 0 reads lowest"))
    flags = target.flags() if result.design else " --data-bytes 512 --uber 1e-15"
    step = f"asymcodes design --measured {shlex.quote(saved or 'cells.json')}{flags} -o code.json"
    rows.append(
        ("Next", [step] if saved else ["add -o cells.json to keep these levels, then:", step])
    )
    print_fields(f"Cells of {result.q} levels", rows)


def _compared_row(result: Allocation, is_best: bool) -> list[str]:
    keys, row = _code_json(result), ["*" * is_best, str(result.q), percent(result.noise.error_rate)]
    if keys["name"] is None:
        return [*row, "none", "", ""]
    return [*row, keys["name"], str(keys["length"]), f"{keys['bits_per_cell']:.3f}"]


def _soft_rows(result: Allocation) -> Rows:
    if (reads := reads_of(noise := result.noise)) is None:
        return []
    soft, hard = noise.capacity(), noise.hard_decisions().capacity()
    text = (
        f"{noise.readings} readings, with a capacity of {soft:.3f} bits a cell; their hard "
        f"decisions, which the rates below are for, have {hard:.3f}"
    )
    return [("Soft", text), ("Hard", ", ".join(map(str, reads.hard_thresholds())))]


def _error_rows(result: Allocation) -> Rows:
    if result.noise.counts is None:
        return [("Misread", _misread(result.noise, ""))]
    rows: Rows = []
    if result.fitted is None:
        text = _misread(result.noise, "")
        return [("Held out", f"{text}. That is too low if any of them chose the thresholds")]
    if result.is_held_out:
        rows.append(("Held out", _misread(result.noise, " that did not choose the thresholds")))
    rows.append(("Fitted", _misread(result.fitted, " that chose the thresholds")))
    return rows


def _misread(noise: Noise, which: str) -> str:
    text = f"{percent(noise.error_rate)} of the cells"
    if noise.counts is not None:
        text = f"{percent(noise.error_rate)} misread, of the {int(noise.counts.sum())} cells{which}"
    bits = bit_error_rate(noise)
    return text if bits is None else f"{text}; {percent(bits)} of the bits, under Gray labels"


def _code_rows(result: Allocation) -> Rows:
    if result.design is None:
        return []
    if result.design.code is None:
        return [("Code", "none of ours is shown to meet this target")]
    best = result.design.candidates[0]
    used = len(used_levels(best.code))
    text = (
        f"{best.name}{f' on {used} of the levels' * (used < result.q)}, with "
        f"{result.bits_per_cell:.3f} data bits a cell in {counted(best.code.length, 'cell')}; it "
        f"loses at most {bound_text(best.failure)} of the blocks, {failure_scope(best.code)}"
    )
    return [("Code", text)]

"""`asymcodes design`."""

from functools import partial
from typing import Any

import click

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.integers import brief, counted, decimal_string
from asymcodes.cli import options, summary
from asymcodes.cli.display import print_json, print_table
from asymcodes.cli.measured import MeasuredOptions, several_measured_options
from asymcodes.cli.targets import TargetOptions, target_options
from asymcodes.constructions.design.ranking import Design, design
from asymcodes.constructions.search.problem import MAX_WORDS


@click.command("design")
@click.option("--q", type=int, metavar="Q", help="Levels in a cell. Required without --measured.")
@target_options
@options.channel_options
@click.option("--linear", is_flag=True, help="Recommend the largest linear [n,k] code.")
@click.option(
    "--systematic", is_flag=True, help="Keep to codes that encode in linear time at any length."
)
@click.option(
    "--largest", is_flag=True, help="Recommend the very largest code, even if it has no encoder."
)
@several_measured_options
@click.option(
    "--stuck",
    type=float,
    metavar="SHARE",
    help="With --measured: the share of cells that are known to be bad, and decoded as erasures.",
)
@click.option(
    "--worst-data",
    is_flag=True,
    help="With --measured: bound the failure of every message, and do not scramble.",
)
@options.result_options
def command(
    q: int | None,
    target: TargetOptions,
    channel: options.ChannelOptions,
    linear: bool,
    systematic: bool,
    largest: bool,
    measured: MeasuredOptions,
    stuck: float | None,
    worst_data: bool,
    output: str | None,
    as_json: bool,
) -> int:
    """Compare every construction for N cells of Q levels, and recommend one.

    That is the largest code that can be encoded. Every code in the table is proved to correct the
    channel. "Gap" is log2 of the upper bound over its size, in bits. The status is 1 if no
    construction gives two or more words.

    For a sector of --data-bits or --data-bytes, it is the code with the fewest cells that exports
    as C, or with --largest that can be encoded. With --length as well, it is the safest that fits.

    With --measured, each code has the least strength that loses at most P of its blocks on those
    cells, by a calculated bound.
    """
    if target.length is target.bits is None:
        raise click.UsageError(
            "Missing option '--length', or else '--data-bits' or '--data-bytes'."
        )
    if measured.paths:
        if flags := channel.flags() + " --linear" * linear + " --largest" * largest:
            raise InputError(
                f"--measured chooses the channel and the kind of code itself; leave out{flags}"
            )
        if target.failure is target.uber is None and None in (target.length, target.bits):
            raise click.UsageError(
                "--measured needs a failure rate, such as --failure 1e-9 or --uber 1e-15."
            )
        options.check_not_input(output, *measured.paths)
    elif target.failure is not None or target.confidence is not None:
        raise InputError("--failure and --confidence need --measured FILE")
    elif target.uber is not None or stuck is not None or worst_data:
        raise InputError("--uber, --stuck and --worst-data need --measured FILE")
    if noises := measured.load_all():
        from asymcodes.cli.design_measured import recommend

        if q not in (None, noises[0].q):
            raise InputError(f"--q is {q}, but the measured cells have {noises[0].q} levels")
        return recommend(noises, target, stuck or 0, worst_data, output, as_json)
    if q is None:
        raise click.UsageError("Missing option '--q'.")
    kinds = {"linear": linear, "systematic": systematic, "largest": largest}
    result = design(q, target.length, channel.for_levels(q), data_bits=target.bits, **kinds)
    keys = _json(result) if as_json else {}
    table = partial(_print_candidates, result)
    if result.code is not None:
        rows = _advice(result, not linear)
        return summary.present(
            result.code, output, as_json, rows=rows, keys=keys, print_above=table
        )
    length = target.length or 0
    if target.bits is None:
        advice = _why_none(result, length, channel, linear, systematic)
    else:
        advice = (
            f"None of our codes on {counted(length, 'cell')} holds "
            f"{counted(target.bits, 'data bit')} against {result.channel}.\n"
            "Leave out --length to find the fewest cells that do."
        )
    if as_json:
        print_json(keys | {"length": length, "q": q, "size": None, "advice": advice})
    else:
        if result.candidates:
            table()
        click.echo(advice)
    return 1


def _why_none(
    result: Design, length: int, channel: options.ChannelOptions, linear: bool, systematic: bool
) -> str:
    q = result.channel.q
    demands = [name for name, is_set in (("linear", linear), ("systematic", systematic)) if is_set]
    kind = " ".join([*demands, "construction"])
    advice = f"No {kind} has two words that withstand {result.channel}."
    if result.bound.size < 2:
        advice += " The upper bound shows that no code has."
    if (nearest := result.nearest) is not None:
        advice += f"\nNearest: the {nearest.parameters} code for {nearest.channel}."
    search = f"asymcodes search --q {q} --length {length}{channel.flags()}"
    if length < 64 and q**length <= MAX_WORDS:
        advice += f"\nA search will find the best that it can: {search}"
    else:
        advice += f"\n`asymcodes search` takes up to {MAX_WORDS} words; try a shorter length."
    return advice


def _json(result: Design) -> dict[str, Any]:
    bound = result.bound
    return {
        "upper_bound": {
            "name": bound.name,
            "size": decimal_string(bound.size),
            "cited": bound.cited,
        },
        "candidates": [
            summary.code_json(c.code)
            | {
                "name": c.name,
                "encodes": c.code.encoder.is_within_reach,
                "systematic": c.systematic,
            }
            | {"redundant_bits": c.redundant_bits, "gap_bits": c.gap_bits}
            for c in result.candidates
        ],
    }


def _print_candidates(result: Design) -> None:
    marks = {id(_best_with_encoder(result)): "+", id(result.code): "*"}
    rows = [
        [
            marks.get(id(c.code), ""),
            c.name if c.code.encoder.is_within_reach else f"{c.name} (no encoder)",
            brief(c.code.size),
            f"{c.code.rate:.4f}",
            f"{c.redundant_bits:.2f}",
            "yes" if isinstance(c.code, LinearCode) else "no",
            "yes" if c.systematic else "no",
            f"{c.gap_bits:.2f}",
        ]
        for c in result.candidates
    ]
    print_table(
        ["", "Construction", ">Words", ">Rate", ">Redundant bits", "Linear", "Systematic", ">Gap"],
        rows,
    )
    bound = result.bound
    source = f"{bound.name}, cited" if bound.cited else bound.name
    click.echo(f"Upper bound: {brief(bound.size, 'up')} words ({source})\n")


def _best_with_encoder(result: Design) -> Code | None:
    """Where the recommended code has none."""
    if result.code is None or result.code.encoder.is_within_reach:
        return None
    return next((c.code for c in result.candidates if c.code.encoder.is_within_reach), None)


def _advice(result: Design, is_any_kind: bool) -> list[tuple[str, str]]:
    code = result.code
    if code is None:
        return []
    rows, first = [], result.candidates[0]
    if is_any_kind and first.code.size > code.size:
        gain = code.redundant_bits - first.redundant_bits
        text = (
            f"the first in the table has {gain:.2f} more bits, but no encoder; --largest takes it"
        )
        rows.append(("Larger", text))
    unfree = [c for c in result.candidates if isinstance(c.code, LinearCode) and not c.linear]
    if not is_any_kind and unfree and unfree[0].code.size > code.size:
        gain = code.redundant_bits - unfree[0].redundant_bits
        text = (
            f"{unfree[0].name} has {gain:.2f} more bits and is linear over Z_{code.q}, but not "
            f"free: some of its message symbols take fewer than {code.q} values, so it is no "
            "[n,k] code"
        )
        rows.append(("Passed over", text))
    if code.encoder.is_systematic:
        return rows
    note = (
        "this code encodes slowly" if code.encoder.is_within_reach else "this code has no encoder"
    )
    if _best_with_encoder(result) is not None:
        note += ", and + marks the best that has"
    for flag, candidate in [
        ("--systematic", next((c for c in result.candidates if c.systematic), None)),
        ("--linear", next((c for c in result.candidates if c.linear), None)),
    ]:
        if candidate is not None:
            cost = max(candidate.redundant_bits - code.redundant_bits, 0)
            note += f"; {flag} costs at most {cost:.2f} more bits"
    return [*rows, ("Note", note)]

"""`asymcodes verify`."""

from dataclasses import replace

import click

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.views import Whitening
from asymcodes.algebra.proof import method_names, verify
from asymcodes.algebra.proof.detection import detects
from asymcodes.algebra.proof.verdict import Detection
from asymcodes.algebra.support.errors import InputError
from asymcodes.cli import options, summary
from asymcodes.cli.display import print_fields, print_json

_MOST_DRAWN = 100


def _count_or_all(text: str) -> int | str:
    try:
        return text if text == "all" else int(text)
    except ValueError:
        raise click.BadParameter(f"{text!r} is neither an integer nor all.") from None


@click.command("verify")
@click.argument("file")
@options.channel_options_with(_count_or_all, "T|all")
@click.option(
    "--detect",
    is_flag=True,
    help="Decide only whether the errors are detected: no codeword can become another. "
    "--errors may then be all.",
)
@click.option("--method", type=click.Choice(method_names()), help="Force one way to the proof.")
@options.file_options
@options.json_option
def command(
    file: str,
    channel: options.ChannelOptions,
    detect: bool,
    method: str | None,
    reading: options.FileOptions,
    as_json: bool,
) -> int:
    """Decide whether the code in FILE corrects a channel's errors, or detects them.

    Yes (status 0) is a proof. No (status 1) shows two codewords and a word that both can become.
    FILE is a code file, a matrix, a word list, equations or congruences; - is standard input.
    """
    is_unbounded = str(channel.errors) == "all"
    if is_unbounded and not detect:
        raise InputError("--errors all needs --detect")
    if detect and method is not None:
        raise InputError("--method is for correction, not for --detect")
    code = reading.load(file)
    if detect:
        kind = replace(channel, errors=None).for_code(code)
        errors = max(kind.errors, 1) if channel.errors is None else channel.errors
        return _show_detection(code, detects(code, kind, errors=errors), as_json)
    verdict = verify(code, channel.for_code(code), method=method)
    if verdict and code.size == 0:
        click.echo("note: this code has no words at all; check its equations", err=True)
    if as_json:
        print_json(summary.code_json(code) | summary.verdict_json(verdict))
    else:
        answer = "Yes: this {} corrects {}" if verdict else "No: this {} does not correct {}"
        heading = answer.format(summary.title(code), verdict.channel)
        rows = summary.verdict_rows(verdict)[1:]
        if not verdict and file != "-" and code.size <= _MOST_DRAWN:
            rows.append(("Next", _ways_on(code, channel)))
        if verdict and verdict.channel != code.channel and code.view(Whitening) is not None:
            text = f"for this guarantee, give `decode`{channel.flags()} too"
            rows.append(("Note", f"{text}; by default it decodes for the code's own channel"))
        print_fields(heading, rows)
    return 0 if verdict else 1


def _show_detection(code: Code, verdict: Detection, as_json: bool) -> int:
    if as_json:
        keys = {"channel": verdict.errors_text, "detects": verdict.detects}
        print_json(summary.code_json(code) | summary.verdict_json(verdict) | keys)
    elif verdict.witness is None:
        heading = f"Yes: this {summary.title(code)} detects {verdict.errors_text}"
        print_fields(heading, summary.verdict_rows(verdict)[1:])
    else:
        (sent, received, _), note = verdict.witness.shown()
        rows: summary.Rows = [("Codeword", [sent]), ("Becomes", [received])]
        heading = f"No: this {summary.title(code)} does not detect {verdict.errors_text}"
        print_fields(heading, [*rows, ("Shown", note)] if note else rows)
    return 0 if verdict else 1


def _ways_on(code: Code, channel: options.ChannelOptions) -> list[str]:
    return [
        "`graph` in place of `verify`, with -o conflicts.svg, draws every such pair",
        f"asymcodes design --q {code.q} --length {code.length}{channel.flags()}",
    ]

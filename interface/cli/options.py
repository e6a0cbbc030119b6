"""Options that several commands share. Each decorator passes one object to the command."""

from __future__ import annotations

import functools
import os
import shlex
import sys
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, fields
from typing import TYPE_CHECKING, Any, BinaryIO, TypeAlias

import click

from asymcodes.algebra import channels
from asymcodes.algebra.channels import Channel
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.options import option
from asymcodes.algebra.support.validation import MAX_LENGTH, integer

if TYPE_CHECKING:
    from asymcodes.algebra.codes.base import Code

Command: TypeAlias = Callable[..., Any]
Decorator: TypeAlias = Callable[[Command], Command]


def stack(*decorators: Decorator) -> Decorator:
    """One decorator from several, listed in the order in which --help shows them."""
    return lambda command: functools.reduce(lambda f, d: d(f), reversed(decorators), command)


def bundle(name: str, kind: Any, *options: Decorator) -> Decorator:
    """Pass options named `<name>_<field>` to the command as one dataclass of type `kind`."""

    def decorate(command: Command) -> Command:
        @functools.wraps(command)
        def wrapper(**arguments: Any) -> Any:
            values = {f.name: arguments.pop(f"{name}_{f.name}", None) for f in fields(kind)}
            return command(**arguments, **{name: kind(**values)})

        return stack(*options)(wrapper)

    return decorate


@dataclass(frozen=True)
class ChannelOptions:
    """The CHANNEL flags. They change the code's own channel, or the one that --channel names."""

    kind: str | None
    errors: int | None
    magnitude: int | None
    wrap: bool | None
    direction: str | None

    def flags(self) -> str:
        """The flags as they were given, for suggesting another command."""
        names = "channel", "errors", "magnitude", "direction"
        given = zip(names, (self.kind, self.errors, self.magnitude, self.direction), strict=True)
        text = "".join(f" --{name} {value}" for name, value in given if value is not None)
        return f"{text} --wrap" if self.wrap else text

    def for_code(self, code: Code) -> Channel:
        if self.kind == "ternary" and code.q == 3:
            from asymcodes.algebra.codes.views import WordList

            # Leading coordinates that only ever hold bits go through the Z-channel.
            listed = code.view(WordList)
            bits = listed.levels.index(3) if listed is not None and 3 in listed.levels else 0
            if bits:
                factors = [
                    (channels.asymmetric_channel(2), bits),
                    (self.for_levels(3), code.length - bits),
                ]
                return channels.product_channel(factors, factors[1][0].errors)
        return self.for_levels(code.q, None if self.kind else code.channel)

    def for_levels(self, q: int, base: Channel | None = None) -> Channel:
        base = channels.asymmetric_channel(q) if base is None else base
        errors = base.errors if self.errors is None else self.errors
        shape = self.magnitude, self.wrap, self.direction
        if self.kind is None and shape == (None, None, None):
            return base if self.errors is None else base.with_errors(errors)
        own = base.cells[0]
        kind = self.kind or ("limited" if self.magnitude is not None else own.kind)
        if kind not in ("asymmetric", "limited") or base.length is not None:
            if shape != (None, None, None):
                raise InputError(
                    "--magnitude, --wrap and --direction need --channel asymmetric or limited"
                )
            return _two_way_channel(kind, q, errors)
        wrap = own.wrap if self.wrap is None else self.wrap
        direction = self.direction or own.direction
        if kind == "asymmetric":
            if self.magnitude is not None:
                raise InputError("--magnitude needs --channel limited")
            return channels.asymmetric_channel(q, errors, wrap=wrap, direction=direction)
        magnitude = (own.magnitude or 1) if self.magnitude is None else self.magnitude
        return channels.limited_magnitude_channel(
            q, errors, magnitude, wrap=wrap, direction=direction
        )


def _two_way_channel(kind: str, q: int, errors: int) -> Channel:
    if kind == "ternary":
        if q != 3:
            raise InputError(f"--channel ternary has 3 levels, not {q}")
        return channels.ternary_channel(errors)
    return (channels.lee_channel if kind == "lee" else channels.symmetric_channel)(q, errors)


def channel_options_with(errors_type: Any, errors_metavar: str) -> Decorator:
    return bundle(
        "channel",
        ChannelOptions,
        click.option(
            "--channel",
            "channel_kind",
            type=click.Choice(["asymmetric", "limited", "lee", "symmetric", "ternary"]),
            help="The kind of error. Default: asymmetric, unless a code file names its own.",
        ),
        click.option(
            "--errors",
            "channel_errors",
            type=errors_type,
            metavar=errors_metavar,
            help="Errors in one word. Default: 1, or as for --channel.",
        ),
        click.option(
            "--magnitude",
            "channel_magnitude",
            type=int,
            metavar="L",
            help="The most levels that one limited-magnitude error moves a cell.",
        ),
        click.option(
            "--wrap/--no-wrap",
            "channel_wrap",
            default=None,
            help="Let level 0 drop to the top level.",
        ),
        click.option(
            "--direction",
            "channel_direction",
            type=click.Choice(["down", "up"]),
            help="Which way levels move. Default: down.",
        ),
    )


channel_options = channel_options_with(int, "T")
"""Passes `channel: ChannelOptions`."""


def source_of(path: str) -> str | BinaryIO:
    """A path, or standard input for `-`."""
    if path == "-" and sys.stdin is None:
        raise InputError("standard input is closed")
    return sys.stdin.buffer if path == "-" else path


def target_of(output: str | None, *inputs: str | None, binary: bool = False) -> str | BinaryIO:
    """The output file, unless it is one of the inputs; else standard output."""
    if output is None or output == "-":
        if binary and sys.stdout.isatty():
            raise InputError("this output is binary; give -o FILE, or redirect it")
        sys.stdout.flush()
        return sys.stdout.buffer
    check_not_input(output, *inputs)
    return output


def check_not_input(output: str | None, *inputs: str | None) -> None:
    for file in filter(os.path.isfile, filter(None, inputs)):
        if output and os.path.isfile(output) and os.path.samefile(file, output):
            raise InputError(f"{output} is also an input, which would be lost; choose another name")


class InputOption(click.Option):
    """It names an input, so a second one is refused, where click would drop the first."""

    def add_to_parser(self, parser: Any, ctx: click.Context) -> None:
        parser.add_option(obj=self, opts=self.opts, dest=self.name, action="append")

    def consume_value(self, ctx: click.Context, opts: Mapping[str, Any]) -> Any:
        name = str(self.name)
        if name not in opts:
            return super().consume_value(ctx, opts)
        first, *others = dict.fromkeys(opts[name])
        if others:
            raise click.UsageError(
                f"{self.opts[0]} is given twice, as {first!r} and {others[0]!r}; it takes one.", ctx
            )
        return super().consume_value(ctx, {name: first})


@dataclass(frozen=True)
class FileOptions:
    """The flags that say what a file holds where the file itself does not."""

    kind: str | None = None
    q: int | None = None
    over: str | None = None
    length: int | None = None
    header: bool | None = None
    modulus: str | None = None
    base: int | None = None
    matrix: str | None = None
    keep: bool = False

    def flags(self) -> str:
        """As they were given, for repeating a command."""
        given = {name: value for name, value in asdict(self).items() if value is not None}
        if not self.keep:
            del given["keep"]
        quoted = {name: shlex.quote(v) if isinstance(v, str) else v for name, v in given.items()}
        return "".join(f" {option(name, value)}" for name, value in quoted.items())

    def load(self, path: str) -> Code:
        from asymcodes.formats.reader import load

        return load(source_of(path), **asdict(self))

    def load_other(self, path: str) -> Code:
        """Read a second file: by its own word if it can say what it holds, else by the flags."""
        try:
            return FileOptions().load(path)
        except InputError:
            if path == "-" or self == FileOptions():
                raise
            return self.load(path)


_as = click.option(
    "--as",
    "reading_kind",
    type=click.Choice(["parity-check", "generator", "words", "vertices", "equations", "codeword"]),
    help="What the code's file holds, if it does not say. Vertices are a solver's answer to "
    "`graph`; a codeword is a generic one, such as x1 = m1 + m2.",
)
_over = click.option(
    "--over",
    "reading_over",
    type=click.Choice(["field", "ring"]),
    help="Whether the file's entries are in GF(q) or in Z_q, if it does not say.",
)
_header = click.option(
    "--header/--no-header",
    "reading_header",
    default=None,
    help="Whether a first row that could be entries is a header.",
)
_others = (
    click.option(
        "--modulus",
        "reading_modulus",
        metavar="P",
        help="The polynomial of the file's GF(q), such as x^3+x^2+1. Default: Conway's.",
    ),
    click.option(
        "--base",
        "reading_base",
        type=int,
        metavar="B",
        help="Each number in the file, in this base, is the value of a whole row.",
    ),
    click.option(
        "--matrix",
        "reading_matrix",
        cls=InputOption,
        metavar="N|NAME|all",
        help="Of several matrices in the file, the one to take; or all, joined.",
    ),
    click.option(
        "--keep-generator",
        "reading_keep",
        is_flag=True,
        help="Encode m as m·G for the file's generator G, not by the systematic one.",
    ),
)
file_options = bundle(
    "reading",
    FileOptions,
    _as,
    click.option("--q", "reading_q", type=int, metavar="Q", help="The number of levels."),
    _over,
    click.option("--length", "reading_length", type=int, metavar="N", help="The word length."),
    _header,
    *_others,
)
"""Passes `reading: FileOptions`."""
outer_file_options = bundle("reading", FileOptions, _as, _over, _header, *_others)
"""Likewise, for commands whose --q and --length describe the code to build."""

json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")


def q_option(default: int | None = None) -> Decorator:
    help = "Levels in a cell."
    if default is None:
        return click.option("--q", type=int, required=True, metavar="Q", help=help)
    return click.option("--q", type=int, default=default, show_default=True, metavar="Q", help=help)


_LETTERS = {"length": "N", "errors": "T", "levels": "Q"}


def range_option(name: str, help: str, default: str | None = None) -> Decorator:
    """Passes a `range` of numbers from 1 up, or None."""

    def parse(_: click.Context, __: click.Parameter, text: str | None) -> range | None:
        if text is None:
            return None
        try:
            ends = [int(part) for part in text.replace("..", ":").split(":")]
        except ValueError:
            ends = []
        if len(ends) not in (1, 2) or ends[0] > ends[-1]:
            what, example = ("a length", "4..32") if name == "length" else ("a number", "1..4")
            raise click.BadParameter(f"{text!r} is neither {what} nor a range such as {example}.")
        low, high = (integer(name, end, 1, MAX_LENGTH) for end in (ends[0], ends[-1]))
        return range(low, high + 1)

    return click.option(
        f"--{name}",
        callback=parse,
        default=default,
        show_default=True,
        metavar=f"{_LETTERS[name]}|LOW..HIGH",
        help=help,
    )


def output_option(help: str) -> Decorator:
    return click.option("-o", "--output", type=click.Path(dir_okay=False), help=help)


result_options = stack(output_option("Write the code file here."), json_option)
"""Passes `output` and `as_json`, for `summary.present`."""

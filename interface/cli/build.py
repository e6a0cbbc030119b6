"""`asymcodes build`: one subcommand for each family in the catalogue."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import click

from asymcodes.algebra.codes.base import Code
from asymcodes.cli import options
from asymcodes.cli.measured import measured_options
from asymcodes.cli.summary import present
from asymcodes.constructions.catalogue import families
from asymcodes.constructions.family import Built, Family, Option


def _integers(_: click.Context, __: click.Parameter, text: str | None) -> list[int] | None:
    try:
        return None if text is None else [int(part) for part in text.split(",")]
    except ValueError:
        raise click.BadParameter(f"{text!r} is not a list of integers, such as 3,3.") from None


def _flag(option: Option) -> options.Decorator:
    settings: dict[str, Any] = {"metavar": option.metavar, "required": option.is_required}
    if option.default is not None:
        settings |= {"default": option.default, "show_default": True}
    if "FILE" in (option.metavar or ""):
        settings["cls"] = options.InputOption
    if option.kind is bool:
        settings["is_flag"] = True
    elif option.kind is list:
        settings["callback"] = _integers
    else:
        settings["type"] = (
            click.Choice(option.kind) if isinstance(option.kind, tuple) else option.kind
        )
    return click.option(f"--{option.name}", help=option.help, **settings)


def _command(family: Family) -> click.Command:
    def run(
        output: str | None, as_json: bool, reading: options.FileOptions | None = None, **values: Any
    ) -> int:
        def read(path: str, q: int | None = None) -> Code:
            assert reading is not None
            return (reading if q is None else replace(reading, q=q)).load(path)

        assert family.build is not None
        if family.reads == "noise":
            measured = values.pop("measured")
            options.check_not_input(output, *measured.paths)
            values["noise"] = measured.load()
        elif family.reads:
            values["read"] = read
        made = family.build(**values)
        built = made if isinstance(made, Built) else Built(made)
        return present(
            built.code,
            output,
            as_json,
            rows=built.rows,
            keys=dict(built.keys),
            may_correct_more=built.may_correct_more,
        )

    flags = [_flag(option) for option in family.options]
    if family.reads == "outer":
        flags.append(options.outer_file_options)
    elif family.reads == "noise":
        flags.append(measured_options)
    elif family.reads == "file":
        flags = [click.argument("file"), *flags, options.file_options]
    with_flags = options.stack(*flags, options.result_options)(run)
    return click.command(family.name, help=family.help or family.summary)(with_flags)


class _FamilyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [family.name for family in _buildable()]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        for family in _buildable():
            if family.name == cmd_name:
                return _command(family)
        return None

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl([(family.name, family.summary) for family in _buildable()])


def _buildable() -> Iterator[Family]:
    return (family for family in families() if family.build is not None)


command = _FamilyGroup("build", help="Build a code, prove it, and print a summary.")

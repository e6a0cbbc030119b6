"""The flags that name a file of measured cells."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import click

from asymcodes.algebra.support.errors import InputError
from asymcodes.cli import options

if TYPE_CHECKING:
    from asymcodes.algebra.channels.noise import Noise


@dataclass(frozen=True)
class MeasuredOptions:
    given: str | tuple[str, ...] | None
    transpose: bool
    table: str | None
    soft: bool

    @property
    def paths(self) -> list[str]:
        return (
            [self.given] if isinstance(self.given, str) else list(dict.fromkeys(self.given or ()))
        )

    def load_all(self) -> list[Noise]:
        if not self.paths:
            if self.transpose or self.table is not None or self.soft:
                raise InputError("--soft, --transpose and --table need --measured FILE")
            return []
        from asymcodes.formats.noise import measured_noise

        sources = map(options.source_of, self.paths)
        return [
            measured_noise(s, transpose=self.transpose, table=self.table, soft=self.soft)
            for s in sources
        ]

    def load(self) -> Noise | None:
        """For a command that takes one file."""
        return next(iter(self.load_all()), None)


def _flags(path: options.Decorator) -> options.Decorator:
    transpose = click.option(
        "--transpose",
        "measured_transpose",
        is_flag=True,
        help="The columns are the written levels, and the rows the levels read.",
    )
    table = click.option(
        "--table",
        "measured_table",
        cls=options.InputOption,
        metavar="N|NAME",
        help="Of several tables of measurements in the file, the one to take.",
    )
    soft = click.option(
        "--soft",
        "measured_soft",
        is_flag=True,
        help="The matrix has a column for each soft reading, and so more columns than rows.",
    )
    return options.bundle("measured", MeasuredOptions, path, transpose, table, soft)


measured_argument = _flags(click.argument("measured_given", metavar="FILE"))
_HELP = "Counts of written and read levels, as `asymcodes noise` takes and `allocate` writes them."
measured_options = _flags(
    click.option(
        "--measured", "measured_given", cls=options.InputOption, metavar="FILE", help=_HELP
    )
)
several_measured_options = _flags(
    click.option(
        "--measured",
        "measured_given",
        multiple=True,
        metavar="FILE",
        help=f"{_HELP} Repeat it for cells that one code must all serve, such as several ages.",
    )
)
"""Each passes `measured: MeasuredOptions`."""

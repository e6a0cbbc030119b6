"""The flags that say how large a block is, and how often it may be lost."""

from __future__ import annotations

from dataclasses import asdict, dataclass
from typing import Any

import click

from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.validation import MAX_LENGTH, integer
from asymcodes.cli import options


@dataclass(frozen=True)
class TargetOptions:
    length: int | None
    data_bits: int | None
    data_bytes: int | None
    failure: float | None
    uber: float | None
    confidence: float | None

    @property
    def bits(self) -> int | None:
        if self.data_bytes is None:
            return self.data_bits
        if self.data_bits is not None:
            raise InputError("--data-bits and --data-bytes both set the sector's size; give one")
        return 8 * integer("data-bytes", self.data_bytes, 1, MAX_LENGTH)

    def keywords(self) -> dict[str, Any]:
        """For `design_measured`."""
        given = asdict(self) | {"data_bits": self.bits, "data_bytes": None}
        return {name: value for name, value in given.items() if value is not None}

    def flags(self) -> str:
        """As they were given, for suggesting another command."""
        given = ((name.replace("_", "-"), value) for name, value in asdict(self).items())
        return "".join(f" --{name} {value}" for name, value in given if value is not None)


def _option(flag: str, kind: type, metavar: str, help: str) -> options.Decorator:
    name = f"target_{flag.replace('-', '_')}"
    return click.option(f"--{flag}", name, type=kind, metavar=metavar, help=help)


target_options = options.bundle(
    "target",
    TargetOptions,
    _option("length", int, "N", "Cells in a word."),
    _option("data-bits", int, "K", "The bits of a sector, which one block must hold."),
    _option("data-bytes", int, "B", "The same in bytes."),
    _option("failure", float, "P", "For measured cells: the share of blocks that may be lost."),
    _option("uber", float, "U", "The same for each data bit: P is U times a block's data bits."),
    _option(
        "confidence",
        float,
        "C",
        "Raise measured rates to their upper limits at this confidence; 0 takes them as exact. "
        "Default: 0.95.",
    ),
)
"""Passes `target: TargetOptions`."""

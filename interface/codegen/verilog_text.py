"""Constants, long expressions and combinational modules, as Verilog writes them."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from asymcodes.codegen.text import WIDTH

_PIECE_BITS = 256


def bits_for(largest: int) -> int:
    return max(int(largest).bit_length(), 1)


def constant(value: int, width: int) -> str:
    """In hexadecimal. A long one comes in pieces, as tools limit the size of a token."""
    if width <= _PIECE_BITS:
        return f"{width}'h{value:x}"
    starts = reversed(range(0, width, _PIECE_BITS))
    sizes = ((at, min(_PIECE_BITS, width - at)) for at in starts)
    pieces = (constant(value >> at & (1 << size) - 1, size) for at, size in sizes)
    return "{\n      " + ",\n      ".join(pieces) + "}"


def packed(values: Iterable[int], widths: Iterable[int]) -> int:
    """The first is the lowest."""
    total = at = 0
    for value, width in zip(values, widths, strict=False):
        total, at = total | int(value) << at, at + width
    return total


def wrapped(statement: str) -> str:
    return textwrap.fill(
        statement, WIDTH, initial_indent="  ", subsequent_indent="      ", break_on_hyphens=False
    )


def joined(parts: Sequence[str]) -> str:
    return parts[0] if len(parts) == 1 else f"{{{', '.join(parts)}}}"


class Function(NamedTuple):
    name: str
    comment: str
    input_width: int
    width: int
    cases: list[tuple[str, str]]
    default: str


class Module:
    def __init__(self) -> None:
        self.functions: dict[str, Function] = {}
        self.stages: list[tuple[str, list[str]]] = []

    def stage(self, title: str) -> None:
        self.stages.append((title, []))

    def add(self, statement: str) -> None:
        self.stages[-1][1].append(wrapped(statement))

    def wire(self, name: str, width: int, value: str) -> str:
        self.add(f"wire {f'[{width - 1}:0] ' * (width > 0)}{name} = {value};")
        return name

    def lookup(
        self, name: str, comment: str, widths: tuple[int, int], table: dict[int, int], default: str
    ) -> str:
        cases = [
            (constant(key, widths[0]), constant(value, widths[1])) for key, value in table.items()
        ]
        self.functions[name] = Function(name, comment, *widths, sorted(cases), default)
        return name

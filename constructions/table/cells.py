"""The entries of a table, and the words in which every form of it shows them."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from asymcodes.algebra.analysis.bounds.upper import CERTIFIED, Bound
from asymcodes.algebra.support.integers import Rounding, brief, counted


@dataclass(frozen=True)
class TableCell:
    """One entry of the table: the largest size of a code lies between `lower` and `upper`."""

    q: int
    length: int
    errors: int
    lower: int
    upper: int
    lower_by: str
    """The construction of our largest code."""
    upper_by: str
    """The name of the least upper bound."""
    cited: bool
    """Whether `upper` is only cited, from the source that `upper_by` names."""
    command: str
    """The shell command that builds and proves a code of `lower` words."""
    found_by: str | None
    """For a stored record, the commands that search for it afresh."""
    computed: int
    """The least upper bound that is not cited."""
    upper_command: str
    """The shell command that proves `computed`."""
    published: int | None
    """The cited size of the best code in our sources."""
    published_by: str | None

    @property
    def optimal(self) -> bool:
        return self.lower == self.upper


@dataclass(frozen=True)
class LinearCell(TableCell):
    """`lower`, `upper` and `computed` are dimensions k of [n, k] codes, in place of sizes."""

    symmetric: int
    """The dimension of our best linear code for as many symmetric errors."""
    symmetric_by: str
    symmetric_upper: int
    """The most that any such code can have, by sphere packing and Singleton's bound."""


@dataclass(frozen=True)
class PairedCell(TableCell):
    """Among self-complementary codes."""

    pairs: int
    """Half of `lower`: the dimension of the quantum code."""


class _Wording(NamedTuple):
    """What a kind of table shows, in which unit; and the field in brackets, with its note."""

    subject: str
    unit: str
    bracketed: str | None = None
    note: str = ""


_WORDINGS = {
    TableCell: _Wording("The most words in a code", "word"),
    LinearCell: _Wording(
        "The largest dimension of a linear code",
        "message symbol",
        "symmetric",
        "our best linear code for t symmetric errors. Better ones may be known",
    ),
    PairedCell: _Wording(
        "The most words in a self-complementary code",
        "word",
        "pairs",
        "our code's pairs, which are the dimension of its quantum code",
    ),
}


def bound_command(flags: str, bound: Bound) -> str:
    """A cell's `upper_command`."""
    command = f"asymcodes bounds {flags}"
    if bound.name == CERTIFIED:
        command += " --certificate proof.json && asymcodes bounds --check proof.json"
    return command


def span(cell: TableCell, dash: str) -> str:
    if cell.optimal:
        return brief(cell.lower)
    return brief(cell.lower, "down") + dash + brief(cell.upper, "up")


def beside(cell: TableCell) -> str:
    """The figure in brackets after the `span`, if there is one."""
    field = _WORDINGS[type(cell)].bracketed
    return "" if field is None else f" ({getattr(cell, field)})"


def bracket_notes(cell: TableCell) -> list[str]:
    note = _WORDINGS[type(cell)].note
    return [f"In brackets: {note}."] if note else []


def amount(cell: TableCell, value: int, rounding: Rounding) -> str:
    return counted(value, _WORDINGS[type(cell)].unit, rounding)


def title_of(cell: TableCell) -> str:
    subject = _WORDINGS[type(cell)].subject
    return f"{subject} of n cells on {cell.q} levels that corrects t asymmetric errors"

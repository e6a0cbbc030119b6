"""How a family of codes presents itself to `build`, to `design` and to the contract test."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, Protocol

from asymcodes.algebra.codes.base import Code
from asymcodes.constructions.design.offers import Offers


class Option(NamedTuple):
    """A flag of `asymcodes build`. Its `kind` is int, float, str, bool, list or the choices."""

    name: str
    metavar: str | None
    help: str
    kind: type | tuple[str, ...] = int
    default: float | str | None = None
    is_required: bool = False


Q = Option("q", "Q", "Levels in a cell.", is_required=True)
Q_OR_BITS = Option("q", "Q", "Levels in a cell.", default=2)
LENGTH = Option("length", "N", "Cells in a word.", is_required=True)
ERRORS = Option("errors", "T", "Errors in one word.", is_required=True)


class Reader(Protocol):
    """Opens a user's code, which must have q levels if q is given."""

    def __call__(self, path: str, q: int | None = None) -> Code: ...


@dataclass(frozen=True)
class Built:
    """A code, with further `rows` for its summary and `keys` for its JSON.

    `may_correct_more` says that its channel's errors are only a lower bound on its strength.
    """

    code: Code
    rows: Sequence[tuple[str, str]] = ()
    keys: Mapping[str, Any] = field(default_factory=dict)
    may_correct_more: bool = False


@dataclass(frozen=True)
class Family:
    """`asymcodes build NAME` calls `build` with the `options` as keywords.

    If it `reads` an "outer" code or a "file" argument, `build` also gets `read`, a `Reader`; if it
    reads "noise", it gets `noise`, which may be None. A family without `build` serves only
    `design`, which tries all that it `offers`. The contract test runs the `examples`, which must be
    small enough to list.
    """

    name: str
    summary: str
    examples: Callable[[], Sequence[Code]]
    offers: Offers | None = None
    build: Callable[..., Code | Built] | None = None
    options: Sequence[Option] = ()
    help: str = ""
    reads: str | None = None

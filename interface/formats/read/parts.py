"""Choosing among the matrices of one file. Several are joined only on request."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Sequence
from itertools import accumulate
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from asymcodes.algebra.support.errors import InputError, LimitError
from asymcodes.algebra.support.options import option
from asymcodes.algebra.support.validation import check_entries
from asymcodes.formats.read.facts import Facts
from asymcodes.formats.read.grid import Table

MAX_JOINED = 1000


_Read = TypeVar("_Read")


class Part(NamedTuple, Generic[_Read]):
    """One matrix of a file: `where` it is, a `name` that picks it if it has one, and its reader."""

    where: Callable[[], str]
    name: str | None
    read: Callable[[], _Read]


def only_part(read: Callable[[], Table]) -> list[Part[Table]]:
    return [Part(lambda: "the file", None, read)]


def chosen_table(parts: Sequence[Part[Table]], wanted: int | str | None, facts: Facts) -> Table:
    """`wanted` is a number from 1, a name, or "all"."""
    if wanted == "all":
        return _joined(parts, facts) if len(parts) > 1 else parts[0].read()
    return chosen_part(
        parts, wanted, "matrix", f", or {option('matrix', 'all')} to join them"
    ).read()


def chosen_part(
    parts: Sequence[Part[_Read]], wanted: int | str | None, keyword: str, or_else: str = ""
) -> Part[_Read]:
    if not parts:
        raise InputError("the file holds no rows of numbers")
    if wanted is None and len(parts) > 1:
        raise InputError(
            f"the file holds {_listing(parts)}; give {option(keyword, 'N')} for the Nth{or_else}"
        )
    if wanted is None:
        return parts[0]
    matching = [
        part for number, part in enumerate(parts, 1) if str(wanted) in (str(number), part.name)
    ]
    if len(matching) != 1:
        raise InputError(f"{option(keyword, wanted)} does not pick one of {_listing(parts)}")
    return matching[0]


def _listing(parts: Sequence[Part[_Read]]) -> str:
    if len(parts) == 1:
        return "1 matrix"
    places = [part.where() for part in parts[:4]]
    if len(parts) > 4:
        places.append("...")
    return f"{len(parts)} matrices ({', '.join(places)})"


def _joined(parts: Sequence[Part[Table]], facts: Facts) -> Table:
    if len(parts) > MAX_JOINED:
        raise LimitError(f"at most {MAX_JOINED} matrices are joined, not {len(parts)}")
    tables: list[Table] = []
    for part in parts:
        tables.append(table := part.read())
        width, first_width = table.values.shape[1], tables[0].values.shape[1]
        if width != first_width:
            raise InputError(
                f"{part.where()}: this matrix has {width} columns, and the first has {first_width}"
            )
        check_entries("the joined matrix", sum(len(each.values) for each in tables), width)
    # What the file says of the size of each does not hold for all together.
    facts.claims.clear()
    starts = [0, *accumulate(len(table.values) for table in tables)]

    def place(row: int, column: int) -> str:
        index = bisect_right(starts, row) - 1
        return tables[index].place(row - starts[index], column)

    return Table(np.concatenate([table.values for table in tables]), place)

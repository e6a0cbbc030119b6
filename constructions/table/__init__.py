"""Both sides of the largest size of a code for t drops, and how to get each again."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from asymcodes.algebra.analysis.bounds.cited import cited_bound
from asymcodes.algebra.analysis.bounds.upper import leading_bounds
from asymcodes.algebra.channels import asymmetric_channel
from asymcodes.algebra.support.errors import InputError, LimitError
from asymcodes.algebra.support.markdown import markdown_table
from asymcodes.algebra.support.validation import choice, integer
from asymcodes.constructions.design.ranking import largest_code
from asymcodes.constructions.records import Record, find_record, list_records
from asymcodes.constructions.table.cells import (
    PairedCell,
    TableCell,
    beside,
    bound_command,
    bracket_notes,
    span,
)
from asymcodes.constructions.table.linear import linear_cell

MAX_CELLS = 1000
STRUCTURES = ("any", "self-complementary")


class BoundsTable(tuple[TableCell, ...]):
    """A tuple of `TableCell`s, by length and then by errors. A notebook shows it as a table."""

    def _repr_markdown_(self) -> str:
        rows = [list(row) for _, row in itertools.groupby(self, lambda cell: cell.length)]
        head = ["n", *(f"t = {cell.errors}" for cell in rows[0])]
        body = (
            [row[0].length, *(span(c, "–") + "†" * c.cited + beside(c) for c in row)]
            for row in rows
        )
        sources = dict.fromkeys(cell.upper_by for cell in self if cell.cited)
        notes = [f"† The upper bound is cited from {'; '.join(sources)}."] if sources else []
        return "\n\n".join([markdown_table(head, body), *notes, *bracket_notes(self[0])])


def bounds_table(
    q: int,
    lengths: int | Iterable[int],
    errors: int | Iterable[int],
    *,
    linear: bool = False,
    structure: str = "any",
) -> BoundsTable:
    """Our largest code and the least upper bound, for each length and number of asymmetric errors.

    `lengths` and `errors` are each an integer or several, such as a range. The result is a tuple of
    cells, which a notebook shows as a table.

    With `linear`, the cells hold the dimensions of [n, k] codes, and also have `symmetric`, that of
    our best linear code for symmetric errors. With `structure` "self-complementary" they are for
    such binary codes, and also have `pairs`.

    >>> [(cell.lower, cell.optimal) for cell in bounds_table(2, range(6, 9), 1)]
    [(12, True), (18, True), (36, True)]
    """
    return BoundsTable(table_cells(q, lengths, errors, linear, structure))


def table_cells(
    q: int,
    lengths: int | Iterable[int],
    errors: int | Iterable[int],
    linear: bool = False,
    structure: str = "any",
) -> Iterator[TableCell]:
    """The cells one at a time. Bad arguments are refused at once."""
    rows, columns = _numbers("lengths", lengths, 1), _numbers("errors", errors, 0)
    if len(rows) * len(columns) > MAX_CELLS:
        raise LimitError(f"a table has at most {MAX_CELLS} cells, and these ranges make more")
    q = asymmetric_channel(q, columns[-1]).q
    places = list(itertools.product(rows, columns))
    if choice("structure", structure, STRUCTURES) == "any":
        return ((linear_cell if linear else _cell)(q, n, t) for n, t in places)
    if linear:
        raise InputError("a table is of linear codes or of self-complementary ones, not both")
    return map(_paired_cell, [find_record(n, q, t, structure) for n, t in places])


def _numbers(name: str, given: int | Iterable[int], least: int) -> list[int]:
    values = itertools.islice(given, MAX_CELLS + 1) if np.iterable(given) else [given]
    numbers = sorted({integer(name, value, least) for value in values})
    if not numbers:
        raise InputError(f"{name} must hold at least one number")
    return numbers


def recorded_cell(q: int, length: int, errors: int) -> TableCell | None:
    """The cell if it has a record, as it then takes no time."""
    return _cell(q, length, errors) if _record(q, length, errors) else None


def _record(q: int, length: int, errors: int) -> Record | None:
    records = {(r.q, r.length, r.errors, r.structure): r for r in list_records()}
    return records.get((q, length, errors, "any"))


def _paired_cell(record: Record) -> PairedCell:
    """The bounds on all codes hold, down to an even number."""
    flags = f"--length {record.length} --structure {record.structure}"
    plain = _cell(record.q, record.length, record.errors)
    cell = replace(
        plain,
        lower=record.size,
        upper=plain.upper // 2 * 2,
        computed=plain.computed // 2 * 2,
        command=f"asymcodes build record {flags}",
        found_by=record.command,
        published=None,
        published_by=None,
    )
    return PairedCell(**vars(cell), pairs=record.size // 2)


def _cell(q: int, length: int, errors: int) -> TableCell:
    flags = f"--q {q} --length {length} --errors {errors}"
    channel = asymmetric_channel(q, errors)
    bounds = leading_bounds(length, channel)
    computed = next(bound for bound in bounds if not bound.cited)
    # Proving every family's code again would take seconds a cell. The tests hold each record at
    # least as large as all of them.
    if record := _record(q, length, errors):
        lower, lower_by, command = record.size, "record", f"asymcodes build record {flags}"
    elif best := largest_code(length, channel):
        lower, lower_by = best.code.size, best.name
        command = f"asymcodes design {flags}"
        if not best.code.encoder.is_within_reach:
            command += " --largest"
    else:
        lower, lower_by, command = 1, "a single word", f"asymcodes search {flags} --iterations 1"
    published = record.published if record else None
    source = cited_bound(length, errors) if published else None
    return TableCell(
        q=q,
        length=length,
        errors=errors,
        lower=lower,
        upper=bounds[0].size,
        lower_by=lower_by,
        upper_by=bounds[0].name,
        cited=bounds[0].cited,
        command=command,
        found_by=record.command if record else None,
        computed=computed.size,
        upper_command=bound_command(flags, computed),
        published=published,
        published_by=source[0] if source else None,
    )

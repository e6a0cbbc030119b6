"""Measured cells from a file or an array. docs/measured.md says what is accepted."""

from __future__ import annotations

import os
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from asymcodes.algebra.channels.noise import ROUNDING, Noise
from asymcodes.algebra.support.errors import InputError, LimitError, quoted
from asymcodes.algebra.support.integers import counted, first_few
from asymcodes.algebra.support.options import is_command_line, option
from asymcodes.algebra.support.validation import MAX_Q, Array, frozen, special_entries
from asymcodes.formats.allocation_file import allocated_noise
from asymcodes.formats.files import read_bytes
from asymcodes.formats.read.containers import ALLOCATION, content_of
from asymcodes.formats.read.facts import Facts
from asymcodes.formats.read.grid import Sheet
from asymcodes.formats.read.labels import READ, WRITTEN, are_bit_patterns, levels_named, roles
from asymcodes.formats.read.measurements import (
    Measurements,
    are_serial,
    measurements_of,
    tally_columns,
)
from asymcodes.formats.read.parts import chosen_part
from asymcodes.formats.read.structured import array_table
from asymcodes.formats.reader import named_reading

_MOST_CELLS = 2.0**53
_ANALOG = ". If these are analog readings, `asymcodes allocate` turns them into levels"


def measured_noise(
    counts: Any, *, transpose: bool = False, table: int | str | None = None, soft: bool = False
) -> Noise:
    """The `Noise` of measured cells, from an array, a path or a binary stream.

    `counts` holds a matrix [written, read] of counts or probabilities, or a row for each cell with
    the level written and the level read; or it is a file from `allocate`. `transpose` swaps the two
    roles. Of several tables in a file, `table` picks one by its number from 1 or its name. With
    `soft`, the matrix has more columns than rows: one for each soft reading.
    A choice that could be wrong gives a warning.

    >>> measured_noise([[98, 2], [10, 90]]).error_rates.tolist()
    [0.02, 0.1]
    """
    facts = Facts()
    facts.is_measured = True
    with named_reading(counts if is_file(counts) else None, facts):
        sheet = measured_table(counts, table, facts)
        if isinstance(sheet, dict):
            if transpose:
                raise InputError(f"an allocation takes no {option('transpose', True)}")
            return allocated_noise(sheet)
        found = measurements_of(sheet, facts)
        if soft:
            return _noise(_soft_matrix(found, transpose), False, transpose, facts)
        if _may_be_analog(found):
            facts.hint = _ANALOG if is_command_line() else _ANALOG.replace("asymcodes ", "")
        columns = tally_columns(found, transpose, facts)
        values = _tally(found, columns) if columns else _matrix(found, transpose, facts)
        return _noise(values.T if transpose else values, bool(columns), transpose, facts)


def is_file(source: object) -> bool:
    # A data frame may have a column that is named "read".
    return isinstance(source, str | os.PathLike) or callable(getattr(source, "read", None))


def measured_table(source: Any, wanted: int | str | None, facts: Facts) -> Sheet | dict[str, Any]:
    """From a file or an array. The file of an allocation gives its object."""
    if not is_file(source):
        return _given(source, facts.has_columns)
    content = content_of(read_bytes(source), "", wanted, facts)
    if isinstance(content, dict) and content["format"] == ALLOCATION:
        return content
    if not isinstance(content, list):
        raise InputError("this is a code file, not a table of measured cells")
    return chosen_part(content, wanted, "table").read()


def _may_be_analog(table: Measurements) -> bool:
    """Whether it is a long table whose entries are not all small levels."""
    values = table.values[np.isfinite(table.values)]
    is_long = len(table.values) > table.values.shape[1] + 1 and values.size > 0
    return bool(is_long and ((values % 1).any() or values.min() < 0 or values.max() > 15))


def _given(counts: Any, has_columns: bool) -> Sheet:
    if has_columns and getattr(getattr(counts, "dtype", None), "names", None):
        counts = {name: counts[name] for name in counts.dtype.names}
    if has_columns and isinstance(counts, Mapping):
        return _of_columns(counts)
    arrays = (each for each in special_entries(counts) if isinstance(each, np.ndarray))
    if any(np.any(getattr(array, "mask", False)) for array in arrays):
        raise InputError("the counts have masked entries; fill them in")
    try:
        array = np.asarray(counts.toarray() if hasattr(counts, "toarray") else counts)
    except ValueError:
        raise InputError("the counts have rows of unequal length") from None
    if not hasattr(counts, "columns"):
        return Sheet(array_table(array))
    rows: Any = getattr(counts, "index", ())
    names = [str(axis.name) for axis in (rows, counts.columns) if getattr(axis, "name", None)]
    columns = list(map(str, counts.columns))
    return Sheet(array_table(array), columns, list(map(str, rows)), "/".join(names))


def _of_columns(columns: Mapping[Any, Any]) -> Sheet:
    arrays = [np.asarray(column) for column in columns.values()]
    if len({array.shape for array in arrays}) != 1 or arrays[0].ndim != 1:
        raise InputError("the columns must be sequences of one length")
    kind = float if all(array.dtype.kind in "iufb" for array in arrays) else object
    return Sheet(array_table(np.array(arrays, kind).T), list(map(str, columns)))


def _check_entries(table: Measurements, columns: Sequence[int], noun: str) -> Array:
    values = table.values[:, columns]
    for wrong, complaint in (
        (~np.isfinite(values), "is not a number; write 0 where a count is zero, and 0.1 for 1/10"),
        (values < 0, f"is negative, which {noun} cannot be"),
        (values > _MOST_CELLS, "is too large"),
    ):
        if wrong.any():
            row, column = np.argwhere(wrong)[0].tolist()
            raise InputError(f"{table.describe(row, columns[column])} {complaint}")
    return values


def _tally(table: Measurements, columns: list[int]) -> Array:
    levels = _check_entries(table, columns[:2], "a level")
    if (wrong := (levels % 1 != 0) | (levels >= MAX_Q)).any():
        row, column = np.argwhere(wrong)[0].tolist()
        raise InputError(
            f"{table.describe(row, columns[column])} is not a level in 0..{MAX_Q - 1}; the table "
            "is no square matrix, so its rows are taken for pairs of levels"
        )
    weights = _check_entries(table, columns[2:], "a count")[:, 0] if columns[2:] else None
    written, read = levels.astype(np.int64).T
    q = int(levels.max(initial=0)) + 1
    return np.bincount(written * q + read, weights, q * q).reshape(q, q).astype(float)


def _matrix(table: Measurements, transpose: bool, facts: Facts) -> Array:
    values = _check_entries(table, range(table.values.shape[1]), "a count")
    rows = levels_named(table.rows)
    columns = levels_named(table.columns)
    if rows and columns and len(columns) == values.shape[1]:
        values = _placed(values, rows, columns)
        if len(columns) < len(rows):
            missing = first_few(sorted(set(rows) - set(columns)), 8)
            facts.remarks.append(f"there is no column for level {missing}: it counts as never read")
    elif values.shape[0] != values.shape[1]:
        raise InputError(
            f"the matrix is not square: it has {counted(len(values), 'row')} of written levels and "
            f"{counted(values.shape[1], 'column')} of levels read"
            + _soft_hint(values.T if transpose else values)
        )
    elif table.rows and sorted(table.rows) == sorted(set(table.columns)):
        values = values[:, [list(table.columns).index(name) for name in table.rows]]
    elif (order := rows or columns) and len(order) == len(values):
        values = _placed(values, order, order)
    if are_bit_patterns(table.rows) or are_bit_patterns(table.columns):
        facts.remarks.append("the labels are bit patterns, so the levels keep the file's order")
    elif not all(sorted(each) in (each, each[::-1]) for each in (rows, columns)):
        facts.remarks.append(
            "the levels were put in the order of their numbers; if those are Gray labels, "
            "and the file's order is the true one, remove them"
        )
    if not transpose and (name := _name_of_other_way(table)):
        facts.remarks.append(
            f"the table has the name {quoted(name)}, but its rows were taken for the written "
            f"levels; if they are the levels read, give {option('transpose', True)}"
        )
    return _without_totals(values, facts)


def _soft_hint(values: Array) -> str:
    hint = f"; if those are soft readings, give {option('soft', True)}"
    return hint if 1 < len(values) < values.shape[1] else ""


def _soft_matrix(table: Measurements, transpose: bool) -> Array:
    """It has no square shape to show which entries are only labels, or totals."""
    values = _check_entries(table, range(table.values.shape[1]), "a count")
    for name, lines in ("row", values), ("column", values.T):
        if any(len(each) > 2 and are_serial(each) for each in (lines[0], lines[0, 1:])):
            raise InputError(f"the first {name} may only number the others; remove it")
        if len(lines) > 2 and values.max() > 1 and (lines[-1] == lines[:-1].sum(axis=0)).all():
            raise InputError(f"the last {name} may only hold the totals; remove it")
    for axis, names in enumerate((table.rows, table.columns)):
        if len(numbers := levels_named(names)) == values.shape[axis]:
            values = values.take(np.argsort(numbers), axis)
    values = values.T if transpose else values
    if len(values) >= values.shape[1]:
        raise InputError(
            f"{option('soft', True)} needs more readings than levels, but there are "
            f"{counted(len(values), 'level')} and {counted(values.shape[1], 'reading')}"
        )
    return values


def _name_of_other_way(table: Measurements) -> str | None:
    """One that makes the rows the levels read, or the columns the written ones."""
    written, read = WRITTEN.search(table.corner), READ.search(table.corner)
    if read and (written is None or read.start() < written.start()):
        return table.corner.strip()
    if len(roles(table.rows)[1]) > 1:
        return table.rows[0]
    return table.columns[0] if len(roles(table.columns)[0]) > 1 else None


def _placed(values: Array, rows: list[int], columns: list[int]) -> Array:
    """In the order of their numbers. A table of pairs leaves out a level that never occurs."""
    if len(rows) == len(columns) and min(rows) != min(columns) and max(rows) != max(columns):
        # Such as an index from 0 beside names from 1.
        return values[np.ix_(np.argsort(rows), np.argsort(columns))]
    levels = sorted({*rows, *columns})
    if levels[0] == 0 and levels[-1] < 2 * len(levels):
        levels = list(range(levels[-1] + 1))
    full = np.zeros((len(levels), len(levels)))
    full[np.ix_(np.searchsorted(levels, rows), np.searchsorted(levels, columns))] = values
    return full


def _without_totals(values: Array, facts: Facts) -> Array:
    inner = values[:-1, :-1]
    ends_in_sums = all(np.allclose(each[-1], each[:-1].sum(axis=0)) for each in (values, values.T))
    if len(inner) > 1 and inner.any() and ends_in_sums:
        facts.remarks.append("skipped the last row and column, which are the totals")
        return inner
    return values


def _noise(values: Array, is_tally: bool, transpose: bool, facts: Facts) -> Noise:
    values = np.ascontiguousarray(values)
    q = len(values)
    written = values.sum(axis=1)
    read = values.sum(axis=0)
    if q > MAX_Q:
        raise LimitError(f"the matrix has {q} levels; the limit is {MAX_Q}")
    if q < 2:
        raise InputError("the cells must have at least 2 levels")
    other_way = f"{'leave out' if transpose else 'give'} {option('transpose', True)}"
    are_counts = not (values % 1).any() and (is_tally or values.max() > 1 or written.max() > 1)
    if not are_counts:
        _check_probabilities(written, read, other_way)
    if (never := np.flatnonzero(written == 0)).size:
        levels = "level {} was" if len(never) == 1 else "levels {} were"
        raise InputError(
            f"{levels.format(first_few(never.tolist(), 8))} never written, so nothing is known of "
            f"the errors there; levels count from 0, and the highest here is {q - 1}"
        )
    if not are_counts:
        facts.remarks.append("these are probabilities without counts, so they are taken as exact")
    elif np.ptp(read) == 0 < np.ptp(written):
        facts.remarks.append(
            "each level was read equally often, but not written so; if the two are the other way "
            f"round, {other_way}"
        )
    return Noise(
        frozen(values / written[:, None]), frozen(values.astype(np.int64)) if are_counts else None
    )


def _check_probabilities(rows: Array, columns: Array, other_way: str) -> None:
    """Rows must sum to 1 or to 100; or all to 1, as the chances of pairs do."""
    whole = 100 if rows.sum() > 10 * len(rows) else 1
    by_rows, by_columns = (
        np.abs(sums[sums > 0] / whole - 1).max(initial=0) for sums in (rows, columns)
    )
    if by_columns <= ROUNDING and by_rows > 4 * by_columns + 1e-6:
        raise InputError(
            "the columns sum to one, but the rows do not, and a row must be a written level; if "
            f"that is the column here, {other_way}"
        )
    if by_rows > ROUNDING and abs(rows.sum() - 1) > ROUNDING:
        row = int(np.argmax(np.abs(rows / whole - 1) * (rows > 0)))
        raise InputError(
            f"the entries are neither whole counts nor probabilities: the row of level {row} sums "
            f"to {rows[row]:.6g}"
        )

"""From a labelled table to real numbers, and which columns hold pairs of levels."""

import math
import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from asymcodes.algebra.rings.sparse import dense
from asymcodes.algebra.support.errors import InputError, LimitError, quoted
from asymcodes.algebra.support.integers import first_few
from asymcodes.algebra.support.options import option
from asymcodes.algebra.support.validation import MAX_Q, Array
from asymcodes.formats.read.entries import real_value, revealed
from asymcodes.formats.read.facts import Facts
from asymcodes.formats.read.grid import Grid, Sheet, Table
from asymcodes.formats.read.labels import TOTAL, WRITTEN, pair_columns, roles

_COUNT = re.compile(r"(?i:counts?|frequency|freq)")
_MAY_COUNT = re.compile(r"(?i:n|cells|number|times|size)")
_Entries = tuple[Array, Callable[[int, int], str], Callable[[int], Array]]


class Measurements(NamedTuple):
    """A `Sheet` as `values`, with nan where an entry is no number.

    `describe` places and shows an entry, and `entries` gives a column as it was written.
    """

    values: Array
    describe: Callable[[int, int], str]
    entries: Callable[[int], Array]
    columns: Sequence[str]
    rows: Sequence[str]
    corner: str


def measurements_of(sheet: Sheet, facts: Facts) -> Measurements:
    cells, columns, rows = sheet.cells, sheet.columns, sheet.rows
    if isinstance(cells, Table):
        values, *access = _of_array(cells, facts)
    else:
        values, *access = _of_tokens(cells, columns, facts)
    is_matrix = bool(rows) and not pair_columns(columns) and not facts.has_columns
    if is_matrix and TOTAL.fullmatch(rows[-1]):
        values, rows = values[:-1], rows[:-1]
    may_be_pairs = len(columns) == 3 and len(rows) > 2 and not WRITTEN.search(sheet.corner)
    if is_matrix and columns and TOTAL.fullmatch(columns[-1]) and not may_be_pairs:
        values, columns = values[:, :-1], columns[:-1]
    return Measurements._make([values, *access, columns, rows, sheet.corner])


def _of_array(table: Table, facts: Facts) -> _Entries:
    shape = table.values.shape
    if len(shape) != 2:
        raise InputError(f"the table must have rows and columns, not the shape {shape}")
    if min(shape) > MAX_Q and not facts.has_columns:
        raise LimitError(f"the matrix is {shape[0]} × {shape[1]}; the limit is {MAX_Q} levels")
    given = np.asarray(dense(table.values))
    if given.dtype.kind in "iufb":
        values = given.astype(float)
    else:
        values = np.vectorize(_real, [float])(given.astype(object))
        if not facts.has_columns and (given.dtype != object or np.isnan(values).any()):
            raise InputError("the table must hold only real numbers")

    def describe(row: int, column: int) -> str:
        return f"{table.place(row, column)}: {_shown(given[row, column], values[row, column])}"

    return values, describe, lambda column: given[:, column]


def _of_tokens(grid: Grid, names: Sequence[str], facts: Facts) -> _Entries:
    """A short row gets empty cells, which matter only in a column that is used."""
    if not facts.has_columns:
        _check_thousands(grid.vocabulary)
    width = max(int(grid.widths.max(initial=0)), len(names))
    if len(grid.widths) * width > 4 * len(grid.ids) + MAX_Q**2:
        raise InputError(f"rows of unequal length; the longest has {width} entries")
    tokens = np.array([*grid.vocabulary, ""], object)
    ids = np.full((len(grid.widths), width), len(tokens) - 1, np.int32)
    ids[np.arange(width) < grid.widths[:, None]] = grid.ids
    values = np.fromiter(map(real_value, tokens), float, len(tokens))[ids]

    def describe(row: int, column: int) -> str:
        start, count = int(grid.starts[row]), int(grid.widths[row])
        if column >= count:
            return f"{grid.place(start + count - 1)}: an empty cell (this row is short)"
        token = revealed(tokens[ids[row, column]], " ")
        return f"{grid.place(start + column)}: {_shown(token, values[row, column])}"

    short = grid.widths < (width if facts.has_columns else len(names))
    words_before = np.isnan(values[~short, : max(pair_columns(names), default=0)]).any()
    if grid.delimiter == " " and (words_before or facts.has_columns):
        grid.refuse(short, "a short row, and spaces do not show which cell is empty", grid.starts)
    return values, describe, lambda column: tokens[ids[:, column]]


def _real(entry: Any) -> float:
    """Of an entry of any type, such as a fraction."""
    try:
        return real_value(entry) if isinstance(entry, str) else float(entry)
    except (TypeError, OverflowError, ValueError):
        return math.nan


def _shown(entry: object, value: float) -> str:
    if not isinstance(entry, str):
        return f"{value:.12g}"
    return f"{entry:.40}" if not np.isnan(value) else quoted(entry) if entry else "an empty cell"


def _check_thousands(cells: Sequence[str]) -> None:
    """Any other group of digits gives a fraction among counts, which is refused later."""
    doubtful = [cell for cell in cells if re.fullmatch(r"[1-9][0-9]{0,2}\.000", cell)]
    if doubtful and any(cell.isdigit() and cell.lstrip("0") not in ("", "1") for cell in cells):
        whole = doubtful[0].removesuffix(".000")
        raise InputError(
            f"an entry could be {whole} or {whole}000; write counts without a mark for thousands"
        )


def are_serial(values: Array) -> bool:
    """Whether they are 0, 1, 2, ... or 1, 2, 3, ..."""
    return len(values) > 0 and values[0] in (0, 1) and bool((np.diff(values) == 1).all())


def tally_columns(table: Measurements, transpose: bool, facts: Facts) -> list[int]:
    """Those of the written level, the level read and any count; none if it is a matrix."""
    if levels := pair_columns(table.columns):
        return levels + _count_column(table, levels, facts)
    rows, width = table.values.shape
    if width != 2 or rows <= 2 or WRITTEN.search(table.corner):
        return []
    written, read = roles(table.columns)
    if len(table.columns) == 2 and len(written) < 2 and len(read) < 2 and (written or read):
        return [1, 0] if written == [1] or read == [0] else [0, 1]
    if table.columns and not transpose:
        facts.remarks.append(
            f"took the column {quoted(table.columns[0])} for the written levels; if it has the "
            f"levels read, give {option('transpose', True)}"
        )
    return [0, 1]


def _count_column(table: Measurements, levels: list[int], facts: Facts) -> list[int]:
    """A row's number must not pass for a count, nor a table of counts for single cells."""
    others = {}
    for index, name in enumerate(table.columns):
        values = table.values[:, index]
        if _COUNT.fullmatch(name):
            return [index]
        is_index = len(values) > 2 and are_serial(values)
        if name and index not in levels and not is_index and np.isfinite(values).any():
            others[name] = index
    if not others:
        return []
    are_distinct = len(np.unique(table.values[:, levels], axis=0)) == len(table.values)
    names = [name for name in others if _MAY_COUNT.fullmatch(name)]
    if names and not are_distinct:
        raise InputError(
            f"the column {quoted(names[0])} could count cells or number them; "
            "name it 'count', or else 'id'"
        )
    names = names or (list(others) if are_distinct else [])
    if len(names) > 1:
        raise InputError(
            "each pair of levels stands once, so a column must count them; "
            f"of {first_few(map(quoted, names), 4)}, name that one 'count'"
        )
    if names and not _MAY_COUNT.fullmatch(names[0]):
        facts.remarks.append(f"took the column {quoted(names[0])} for how often each pair occurs")
    return [others[name] for name in names]

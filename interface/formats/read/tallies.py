"""Telling the numbers of a table of measurements from its titles, labels and totals."""

from __future__ import annotations

import re
from collections.abc import Callable, Collection, Sequence
from typing import Any, NamedTuple

import numpy as np

from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.validation import MAX_Q, Array
from asymcodes.formats.read.facts import Facts

_VALUE = re.compile(r"[+-]?(?:[0-9]++\.?[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]{1,3})?")
_TOTAL = re.compile(r"(?i:(?:grand |row |column )?(?:totals?|sum|all)|Σ)")
_MISSING = re.compile(r"(?i:nan|#?n/?a|null|none|-?inf)")
WRITTEN = re.compile(r"(?i:writ|wrote|sent|program|target|true|input|stored|\bfrom\b|\btx\b)")
READ = re.compile(r"(?i:read|receiv|measur|observ|pred|output|sensed|\bto\b|\brx\b)")
# Only where no name is clearer. "Actual" is the reading beside a target, and else the truth.
_MAYBE_WRITTEN = re.compile(r"(?i:expect|ideal|intend|nominal|(?:^|_)(?:set|in)$)")
_MAYBE_READ = re.compile(r"(?i:(?:^|_)out$)")
_EITHER = re.compile(r"(?i:actual)")


class Row(NamedTuple):
    number: int
    cells: list[str]


class Measurements(NamedTuple):
    """`values` has nan where an entry is no number. `describe` says where one is, and what.

    The names are empty where the file has none. `corner` is the text above the rows' names.
    """

    values: Array
    describe: Callable[[int, int], str]
    columns: Sequence[str] = ()
    rows: Sequence[str] = ()
    corner: str = ""


def is_value(cell: str) -> bool:
    return _VALUE.fullmatch(cell) is not None


def levels_named(names: Sequence[str]) -> list[int]:
    """The numbers in names such as 3 or L3, if all are alike. Bits such as 01 are no numbers."""
    number = "[0-9]{1,3}" if re.search("[2-9]", "".join(names)) else "0|[1-9][0-9]{0,2}"
    matches = [re.fullmatch(rf"(\D*+)({number})(?:\.0++)?", name) for name in names]
    parts = [match.groups() for match in matches if match]
    if len(parts) < len(names) or len({stem for stem, _ in parts}) != 1:
        return []
    numbers = [int(number) for _, number in parts]
    return numbers if len(set(numbers)) == len(numbers) else []


def from_array(array: Any, columns: Sequence[str] = ()) -> Measurements:
    if array.ndim != 2:
        raise InputError(f"the table must have rows and columns, not the shape {array.shape}")
    try:
        if array.dtype.kind not in "iufbO":
            raise TypeError
        values = np.array(array, float)
    except (TypeError, ValueError, OverflowError):
        raise InputError("the table must hold only real numbers") from None

    def describe(row: int, column: int) -> str:
        return f"row {row + 1}, entry {column + 1}: {values[row, column]:.12g}"

    return Measurements(values, describe, columns)


def from_rows(rows: list[Row], facts: Facts, unit: str = "line") -> Measurements:
    """Rows of text. Whatever stands before the first row of numbers is a title or the header."""
    fields = {row.number: len(row.cells) for row in rows}
    rows = _trimmed(rows)
    first = next((i for i in range(len(rows)) if _is_data(rows, i)), None)
    if first is None:
        raise InputError("the file holds no rows of two or more numbers")
    titles, body = rows[:first], rows[first:]
    while len(body) > 1 and not any(map(is_value, body[-1].cells)) and len(body[-1].cells) == 1:
        if not re.search(r"[^\W\d]{3}", body[-1].cells[0]):
            break
        facts.remarks.append(f"{unit} {body.pop().number}: skipped a note below the table")
    if len({fields[row.number] for row in body}) == 1:
        # Rows that only look short, since they end in empty cells.
        longest = max(len(row.cells) for row in body)
        for row in body:
            row.cells.extend([""] * (longest - len(row.cells)))
    width = len(body[-1].cells)
    header = titles[-1].cells if titles else []
    if len(header) > width and (pair_columns(header) or levels_named(header[1:])):
        # The last columns are named but empty, which must not pass for a smaller table.
        body = [Row(row.number, (row.cells + [""] * len(header))[: len(header)]) for row in body]
    elif len(header) not in (width - 1, width):
        header = []
    corner = " ".join(title.cells[0] for title in titles[-1:] if title.cells[1:] == [])
    if not pair_columns(header) and _starts_with_header(body):
        header, body = body[0].cells, body[1:]
        if len(body) > 1 and len(body[0].cells) == 1:
            # pandas gives the index's name a line of its own.
            corner, header, body = body[0].cells[0], ["", *header[1:]], body[1:]
    for row in body:
        if len(row.cells) != len(body[0].cells) and not pair_columns(header):
            raise InputError(
                f"{unit} {row.number}: rows of unequal length; this one has {len(row.cells)} "
                f"entries, and the first has {len(body[0].cells)}"
            )
    if pair_columns(header):
        return _table(body, 0, len(header), unit)._replace(columns=header)
    header, body = _labels_first(*_without_notes(header, body, facts))
    return _labelled(body, header, corner, unit)


def _without_notes(header: list[str], body: list[Row], facts: Facts) -> tuple[list[str], list[Row]]:
    """Less any last columns of words."""
    while len(body[0].cells) > 2 and all(_is_note(row.cells[-1]) for row in body):
        if header and WRITTEN.search(header[-1]):
            break
        facts.remarks.append(f"skipped column {len(body[0].cells)}, which holds words")
        if len(header) == len(body[0].cells):
            header = header[:-1]
        body = [Row(row.number, row.cells[:-1]) for row in body]
    return header, body


def _is_note(cell: str) -> bool:
    return re.search(r"[^\W\d]{2}", cell) is not None and not _MISSING.fullmatch(cell)


def _labels_first(header: list[str], body: list[Row]) -> tuple[list[str], list[Row]]:
    """With the column of the written levels in front, if the header shows it elsewhere."""
    if len(header) != len(body[0].cells) or not 2 < len(header) <= MAX_Q + 1:
        return header, body
    if levels_named(header[1:]):
        return header, body
    for index, name in enumerate(header):
        others = header[:index] + header[index + 1 :]
        if levels_named(others) and not _TOTAL.fullmatch(name):
            moved = [
                Row(number, [cells[index], *cells[:index], *cells[index + 1 :]])
                for number, cells in body
            ]
            return [name, *others], moved
    return header, body


def _trimmed(rows: list[Row]) -> list[Row]:
    """Less the empty cells that end a row, and the empty columns before all rows."""
    for row in rows:
        while row.cells and not row.cells[-1]:
            row.cells.pop()
    rows = [row for row in rows if row.cells]
    tabular = [row.cells for row in rows if len(row.cells) > 1]
    while tabular and not any(cells[0] for cells in tabular):
        for cells in tabular:
            del cells[0]
    return rows


def _is_data(rows: list[Row], index: int) -> bool:
    """At least half numbers; or below a header that names the two readings, two."""
    cells = rows[index].cells
    numbers = sum(map(is_value, cells))
    if index and pair_columns(rows[index - 1].cells):
        return numbers > 0
    return numbers > 1 and 2 * numbers >= len(cells)


def pair_columns(names: Sequence[str]) -> list[int]:
    """The columns of the written level and the level read; or none."""
    written, read = roles(names)
    is_numbered = any(re.search("[0-9]$", names[i]) for i in read)
    if len(written) != 1 or len(read) != 1 or is_numbered or any(map(is_value, names)):
        return []
    return [*written, *read]


def roles(names: Sequence[str]) -> tuple[list[int], list[int]]:
    """The places of the names that speak of a written level, and of a level read."""

    def named(pattern: re.Pattern[str]) -> list[int]:
        return [i for i, name in enumerate(names) if pattern.search(name)]

    written = [i for i in named(WRITTEN) if not READ.search(names[i])]
    read = [i for i in named(READ) if not WRITTEN.search(names[i])]
    for pattern in (_MAYBE_WRITTEN, _EITHER):
        written = written or [i for i in named(pattern) if i not in read]
    for pattern in (_MAYBE_READ, _EITHER):
        read = read or [i for i in named(pattern) if i not in written]
    return written, read


def _count_up(cells: Sequence[str]) -> bool:
    numbers = [float(cell) for cell in cells if is_value(cell)]
    return len(numbers) == len(cells) > 1 and numbers[0] in (0, 1) and set(np.diff(numbers)) == {1}


def _are_labels(top: list[str], side: list[str]) -> bool:
    """Whether a first row and column name levels, and are not counts with a damaged corner."""
    across, down = ([float(c) for c in cells if is_value(c)] for cells in (top, side))
    is_same = sorted(across) == sorted(set(down))
    return is_same or all((np.diff(numbers) > 0).all() for numbers in (across, down))


def _starts_with_header(body: list[Row]) -> bool:
    """Whether the first row of numbers is that of the levels read."""
    if len(body) < 3:
        return False
    top, width = body[0].cells, len(body[-1].cells)
    top = top[:-1] if _TOTAL.fullmatch(top[-1]) else top
    if len(body[0].cells) == width - 1:
        return len(body) == width or _count_up(top)
    if not is_value(top[0]):
        below = body[1].cells[0]
        is_unlike = not top[0] or is_value(below) or len(body[1].cells) == 1
        side = [row.cells[0] for row in body[1:] if not _TOTAL.fullmatch(row.cells[0])]
        return (is_unlike or len(body) == width) and _are_labels(top[1:], side)
    if width == 2:
        return False
    if len(body) == width + 1:
        return _count_up(top)
    return width > 3 and _count_up(top[1:]) and top[1:] == [row.cells[0] for row in body[1:]]


def _labelled(body: list[Row], header: list[str], corner: str, unit: str) -> Measurements:
    width, first = len(body[0].cells), [row.cells[0] for row in body]
    is_index = _count_up(first[:-1] if _TOTAL.fullmatch(first[-1]) else first)
    has_corner = len(header) == width > 2 and not is_value(header[0])
    is_named = (
        not any(map(is_value, first))
        or (len(header) == width - 1 > 1)
        or (has_corner and (not header[0] or any(map(is_value, header))))
        or (has_corner and width == len(body) + 1)
        or (is_index and width > 2 and (width == len(body) + 1 or (width == 3 and len(body) > 3)))
        or (is_index and header[1:] == first)
        or (has_corner and bool(levels_named(header[1:])) and not levels_named(header))
    )
    if not is_named:
        return _table(body, 0, width, unit)._replace(columns=header)
    if len(header) == width:
        corner, header = f"{corner} {header[0]}", header[1:]
    if header and _TOTAL.fullmatch(header[-1]):
        header, width = header[:-1], width - 1
    if _TOTAL.fullmatch(first[-1]):
        first, body = first[:-1], body[:-1]
    return _table(body, 1, width, unit)._replace(columns=header, rows=first, corner=corner)


def _table(body: list[Row], start: int, stop: int, unit: str) -> Measurements:
    cells = [(row.cells + [""] * stop)[start:stop] for row in body]
    numbers = {
        cell: float(cell) if is_value(cell) else np.nan for row in cells for cell in set(row)
    }
    _check_thousands(numbers)
    values = np.array([[numbers[cell] for cell in row] for row in cells]).reshape(-1, stop - start)

    def describe(row: int, column: int) -> str:
        cell = cells[row][column]
        shown = cell if is_value(cell) else repr(cell) if cell else "an empty cell"
        return f"{unit} {body[row].number}, entry {start + column + 1}: {shown:.40}"

    return Measurements(values, describe)


def _check_thousands(cells: Collection[str]) -> None:
    """Any other group of digits gives a fraction among counts, which is refused later."""
    doubtful = [cell for cell in cells if re.fullmatch(r"[1-9][0-9]{0,2}\.000", cell)]
    if doubtful and any(cell.isdigit() and cell.lstrip("0") not in ("", "1") for cell in cells):
        whole = doubtful[0].removesuffix(".000")
        raise InputError(
            f"an entry could be {whole} or {whole}000; write counts without a mark for thousands"
        )


def from_frame(
    array: Any, columns: Sequence[object], rows: Sequence[object], corner: str = ""
) -> Measurements:
    """A data frame's names say which column is which, and in a matrix which row."""
    table = from_array(array, [str(name) for name in columns])._replace(corner=corner)
    is_matrix = array.shape[1] != 2 or len(array) == 2 or WRITTEN.search(corner)
    if is_matrix and not pair_columns(table.columns):
        return table._replace(rows=[str(name) for name in rows])
    return table

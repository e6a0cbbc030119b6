"""A long table with a name for each column, as analog readings come."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np

from asymcodes.algebra.rings.sparse import dense
from asymcodes.algebra.support.errors import InputError, quoted
from asymcodes.algebra.support.integers import counted, first_few
from asymcodes.algebra.support.threads import cached_property
from asymcodes.algebra.support.validation import Array
from asymcodes.formats.read.delimited import delimited_grid
from asymcodes.formats.read.entries import MISSING, is_number, real_value, revealed, split_off
from asymcodes.formats.read.facts import Facts
from asymcodes.formats.read.grid import Grid, Sheet
from asymcodes.formats.read.spelling import plain_measurements

_HEAD = 1 << 14
_NUMERALS = "0123456789eE+-.\n"


def column_sheet(text: str, facts: Facts) -> Sheet:
    """The rows of the usual width, under the last line of words above them."""
    cut = text.find("\n", _HEAD) + 1
    others = set(text[cut:].translate(str.maketrans("", "", _NUMERALS))) if cut else None
    if others is not None and len(others) <= 1 and others <= set(",;\t "):
        # Plain numbers need no respelling, which would take most of the time.
        text = plain_measurements(text[:cut], facts) + text[cut:]
    else:
        text = plain_measurements(text, facts)
    grid = delimited_grid(text)
    if not len(grid.ids):
        raise InputError("the file holds no rows of numbers")
    names: list[str] = []
    while len(grid.widths) and _is_heading(grid, names):
        grid, names = split_off(grid, slice(0, int(grid.widths[0])))
    if not len(grid.widths):
        raise InputError("the file holds no rows of numbers")
    width = int(np.bincount(grid.widths).argmax())
    if len(names) == width - 1 > 1:
        facts.remarks.append("the header is one name short; took the first column for an index")
        names = ["", *names]
    return Sheet(grid, names if len(names) >= width else [])


def _is_heading(grid: Grid, above: list[str]) -> bool:
    """A first row that lacks its reading is none: that cell may be one that failed."""
    tokens = grid.tokens(slice(0, int(grid.widths[0])))
    if any(map(is_number, tokens)):
        return False
    is_below_names = len(above) > 1 and len(above) >= grid.widths[-1]
    is_damaged = len(tokens) == 1 or any(token.lower() in MISSING for token in tokens if token)
    return not (is_below_names and is_damaged)


class Columns:
    """Each is named by its heading, or else by its number from 1."""

    def __init__(self, sheet: Sheet) -> None:
        self._cells = sheet.cells
        if isinstance(self._cells, Grid):
            width = len(sheet.columns) or int(np.bincount(self._cells.widths).argmax())
            complaint = f"this row has more than the table's {counted(width, 'column')}"
            self._cells.refuse(self._cells.widths > width, complaint, self._cells.starts)
        elif self._cells.values.ndim == 2:
            width = self._cells.values.shape[1]
        else:
            raise InputError(
                f"the table must have rows and columns, not the shape {self._cells.values.shape}"
            )
        self.has_names = bool(len(sheet.columns))
        self.names = list(sheet.columns) or [str(number + 1) for number in range(width)]

    def listing(self) -> str:
        return first_few(map(quoted, self.names), 12)

    def named(self, wanted: object, role: str) -> int:
        """By its name, in any case if that is clear; or by its number."""
        text = str(wanted).strip()
        for found in (
            [i for i, name in enumerate(self.names) if name == text],
            [i for i, name in enumerate(self.names) if name.casefold() == text.casefold()],
            [i for i in range(len(self.names)) if str(i + 1) == text],
        ):
            if len(found) > 1:
                raise InputError(f"{len(found)} columns are named {quoted(text)}; give its number")
            if found:
                return found[0]
        raise InputError(
            f"there is no column {quoted(text)} for {role}; the columns are {self.listing()}"
        )

    def matching(self, pattern: re.Pattern[str]) -> list[int]:
        return [index for index, name in enumerate(self.names) if pattern.search(name)]

    def categories(self, column: int) -> tuple[Sequence[float | str], Array]:
        """The column's different values in order, numbers or else names; and each row's index."""
        if isinstance(self._cells, Grid):
            are_names = bool(np.isnan(self._values[self._ids(column)]).all())
            entries = np.array(self._tokens, object)[self._ids(column)] if are_names else None
        else:
            entries = self._entries(column)
            are_names = all(isinstance(e, str) and not is_number(e) for e in entries)
        if are_names and entries is not None and "" not in entries:
            names, indices = np.unique(entries.astype(str), return_inverse=True)
            return [revealed(name, " ") for name in names.tolist()], indices
        values, merged = np.unique(self.numbers(column), return_inverse=True)
        return values.tolist(), merged

    def numbers(self, column: int) -> Array:
        if isinstance(self._cells, Grid):
            values = self._values[self._ids(column)]
        elif (entries := self._entries(column)).dtype.kind in "iufb":
            values = entries.astype(float)
        else:
            values = np.array([real_value(str(entry)) for entry in entries.tolist()])
        if (wrong := np.flatnonzero(~(np.abs(values) < 1e150))).size:
            place = self._describe(int(wrong[0]), column)
            fault = "is not a number" if np.isnan(values[wrong[0]]) else "is too large"
            raise InputError(f"{place} in the column {quoted(self.names[column])} {fault}")
        return np.asarray(values)

    def _entries(self, column: int) -> Array:
        assert not isinstance(self._cells, Grid)
        return np.asarray(dense(self._cells.values)[:, column])

    @cached_property
    def _tokens(self) -> list[str]:
        """The last stands for what a short row lacks."""
        assert isinstance(self._cells, Grid)
        return [*self._cells.vocabulary, ""]

    @cached_property
    def _values(self) -> Array:
        return np.fromiter(map(_real, self._tokens), float, len(self._tokens))

    def _ids(self, column: int) -> Array:
        grid = self._cells
        assert isinstance(grid, Grid)
        is_short = grid.widths < len(self.names)
        if grid.delimiter == " ":
            complaint = "a short row, and spaces do not show which cell is empty"
            grid.refuse(is_short, complaint, grid.starts)
        places = np.minimum(grid.starts + column, len(grid.ids) - 1)
        return np.where(grid.widths > column, grid.ids[places], len(self._tokens) - 1)

    def _describe(self, row: int, column: int) -> str:
        if not isinstance(self._cells, Grid):
            return (
                f"{self._cells.place(row, column)}: {quoted(self._entries(column).tolist()[row])}"
            )
        grid, token = self._cells, revealed(self._tokens[self._ids(column)[row]], " ")
        place = grid.place(int(grid.starts[row]) + min(column, int(grid.widths[row]) - 1))
        return f"{place}: {quoted(token) if token else 'an empty cell'}"


def _real(token: str) -> float:
    """`real_value`, but faster for a million plain ones."""
    try:
        return float(token) if token.isascii() and "_" not in token else real_value(token)
    except ValueError:
        return real_value(token)

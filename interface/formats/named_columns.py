"""Choosing among the columns of a long table, and taking each as numbers or as names."""

import re
from collections.abc import Sequence

import numpy as np

from asymcodes.algebra.support.errors import InputError, quoted
from asymcodes.algebra.support.integers import first_few
from asymcodes.algebra.support.validation import Array
from asymcodes.formats.read.entries import revealed
from asymcodes.formats.read.facts import Facts
from asymcodes.formats.read.grid import Sheet
from asymcodes.formats.read.measurements import measurements_of


class Columns:
    """Each is named by its heading, or else by its number from 1."""

    def __init__(self, sheet: Sheet, facts: Facts) -> None:
        self._table = measurements_of(sheet, facts)
        self.has_names = bool(len(sheet.columns))
        numbers = range(1, self._table.values.shape[1] + 1)
        self.names = list(sheet.columns) or list(map(str, numbers))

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
        if np.isnan(self._table.values[:, column]).all():
            entries = self._table.entries(column).tolist()
            if all(isinstance(entry, str) and entry for entry in entries):
                names, indices = np.unique(entries, return_inverse=True)
                return [revealed(name, " ") for name in names.tolist()], indices
        values, merged = np.unique(self.numbers(column), return_inverse=True)
        return values.tolist(), merged

    def numbers(self, column: int) -> Array:
        values = self._table.values[:, column]
        if (wrong := np.flatnonzero(~(np.abs(values) < 1e150))).size:
            place = self._table.describe(int(wrong[0]), column)
            fault = "is not a number" if np.isnan(values[wrong[0]]) else "is too large"
            raise InputError(f"{place} in the column {quoted(self.names[column])} {fault}")
        return values

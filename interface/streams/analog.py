"""Files of analog values, a block to a row, for a code that records its thresholds."""

from __future__ import annotations

import re
from typing import BinaryIO, NamedTuple

import numpy as np

from asymcodes.algebra.channels.reads import quantised
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.options import option
from asymcodes.algebra.support.validation import Array
from asymcodes.formats.noise import measured_table
from asymcodes.formats.read.facts import Facts
from asymcodes.formats.read.measurements import are_serial, measurements_of
from asymcodes.formats.reader import named_reading
from asymcodes.streams.text_cells import ERASED

# Not in a title or a comment.
_FRACTION = re.compile(
    rb"^(?:[^A-Za-z#%/\n]|(?i:nan))*?[0-9](?:\.[0-9]|[eE][-+]?[0-9]|,[0-9]++[;\t] *+-?[0-9]++,)",
    re.MULTILINE,
)
_ERASED_ENTRIES = "?", "nan", "NaN", "NAN"


class Analog(NamedTuple):
    """Floats are analog values, and so are integers if it `is_certain`. They become readings."""

    thresholds: tuple[float, ...]
    is_certain: bool

    def is_in_array(self, rows: Array) -> bool:
        return self.is_certain or rows.dtype.kind == "f"

    def of_array(self, rows: Array) -> Array:
        """With `ERASED` for each nan."""
        is_missing = np.isnan(rows)
        readings = quantised(np.where(is_missing, 0, rows), self.thresholds)
        return np.where(is_missing, ERASED, readings.astype(np.int16))

    def is_in_text(self, head: bytes) -> bool:
        return self.is_certain or _FRACTION.search(head.replace(b"\0", b"")) is not None

    def of_text(self, source: BinaryIO, length: int) -> Array:
        """With `ERASED` for each `?` or nan."""
        facts = Facts()
        facts.is_measured = facts.has_columns = True
        with named_reading(source, facts):
            sheet = measured_table(source, None, facts)
            table = None if isinstance(sheet, dict) else measurements_of(sheet, facts)
            if table is None or table.values.shape[1] not in (length, length + 1):
                raise InputError(f"each row must have the {length} analog values of a block")
            top, left = _frame(table.values, length, facts)
            for column in np.flatnonzero(np.isnan(table.values[top:]).any(axis=0)).tolist():
                is_erased = np.isin(table.entries(column).astype(str), _ERASED_ENTRIES)
                is_wrong = np.isnan(table.values[:, column]) & ~is_erased
                is_wrong[:top] = False
                if is_wrong.any():
                    raise InputError(
                        f"{table.describe(int(is_wrong.argmax()), column)} is not a number"
                    )
        return self.of_array(table.values[top:, left:])


def _frame(values: Array, length: int, facts: Facts) -> tuple[int, int]:
    """How many rows and columns only number the others, as pandas writes them: 0 or 1 of each."""
    left = values.shape[1] - length
    top = int(length > 2 and are_serial(values[0, left:]))
    if left and not are_serial(values[top:, 0]):
        raise InputError(f"each row must have the {length} analog values of a block")
    facts.remarks += ["skipped the first row, which numbers the cells"] * top
    facts.remarks += ["skipped the first column, which numbers the blocks"] * left
    return top, left


def analog_of(code: Code, is_certain: bool) -> Analog | None:
    thresholds = None if code.reads is None else code.reads.thresholds
    if thresholds is None and is_certain:
        raise InputError(
            f"{option('analog', True)} needs a code that records its thresholds: one designed for "
            f"an allocation with {option('reads', 'R')}, where R is at least its {code.q} levels"
        )
    return None if thresholds is None else Analog(thresholds, is_certain)

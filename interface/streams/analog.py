"""Files of analog values, a block to a row, for a code that records its thresholds."""

from __future__ import annotations

import re
from typing import BinaryIO, NamedTuple

import numpy as np

from asymcodes.algebra.channels.reads import quantised
from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.support.errors import InputError
from asymcodes.algebra.support.options import option
from asymcodes.algebra.support.validation import Array, integer_array
from asymcodes.formats.noise import measured_table
from asymcodes.formats.read.facts import Facts
from asymcodes.formats.read.measurements import measurements_of
from asymcodes.formats.reader import named_reading
from asymcodes.streams.text_cells import ERASED

# Not in a title or a comment.
_FRACTION = re.compile(rb"^[^A-Za-z#%/\n]*?[0-9](?:\.[0-9]|[eE][-+]?[0-9])", re.MULTILINE)


class Analog(NamedTuple):
    """Floats are analog values, and so are integers if it `is_certain`. They become readings."""

    thresholds: tuple[float, ...]
    is_certain: bool

    def of_array(self, rows: Array) -> Array:
        if self.is_certain or rows.dtype.kind == "f":
            return quantised(rows, self.thresholds)
        return integer_array("the cells", rows)

    def is_in_text(self, head: bytes) -> bool:
        return self.is_certain or _FRACTION.search(head.replace(b"\0", b"")) is not None

    def of_text(self, source: BinaryIO, length: int) -> Array:
        """With `ERASED` for each `?`."""
        facts = Facts()
        facts.is_measured = facts.has_columns = True
        with named_reading(source, facts):
            sheet = measured_table(source, None, facts)
            table = None if isinstance(sheet, dict) else measurements_of(sheet, facts)
            if table is None or table.values.shape[1] != length:
                raise InputError(f"each row must have the {length} analog values of a block")
            is_missing = np.isnan(table.values)
            for column in np.flatnonzero(is_missing.any(axis=0)).tolist():
                is_wrong = is_missing[:, column] & (table.entries(column) != "?")
                if is_wrong.any():
                    raise InputError(
                        f"{table.describe(int(is_wrong.argmax()), column)} is not a number"
                    )
        readings = quantised(np.where(is_missing, 0, table.values), self.thresholds)
        return np.where(is_missing, ERASED, readings.astype(np.int16))


def analog_of(code: Code, is_certain: bool) -> Analog | None:
    thresholds = None if code.reads is None else code.reads.thresholds
    if thresholds is None and is_certain:
        raise InputError(
            f"{option('analog', True)} needs a code that records its thresholds: one designed for "
            f"an allocation with {option('reads', 'R')}"
        )
    return None if thresholds is None else Analog(thresholds, is_certain)

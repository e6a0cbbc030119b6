"""In a table with a row for each cell or each pair of levels, which column is which."""

from __future__ import annotations

import re

import numpy as np

from asymcodes.algebra.support.errors import InputError, quoted
from asymcodes.algebra.support.integers import first_few
from asymcodes.algebra.support.options import option
from asymcodes.formats.read.facts import Facts
from asymcodes.formats.read.tallies import WRITTEN, Measurements, pair_columns, roles

_COUNT = re.compile(r"(?i:counts?|frequency|freq)")
_MAY_COUNT = re.compile(r"(?i:n|cells|number|times|size)")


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
        is_index = len(values) > 2 and values[0] in (0, 1) and (np.diff(values) == 1).all()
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

"""Analog readings from a file or an array: which columns hold them. See docs/allocation.md."""

from __future__ import annotations

import re
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from asymcodes.algebra.channels.analog import Gaussians, Target
from asymcodes.algebra.support.errors import InputError, LimitError, quoted
from asymcodes.algebra.support.integers import first_few
from asymcodes.algebra.support.options import is_command_line, option
from asymcodes.algebra.support.validation import Array
from asymcodes.constructions.design.allocation import Cells, plain_number
from asymcodes.formats.named_columns import Columns
from asymcodes.formats.noise import is_file, measured_table
from asymcodes.formats.read.entries import real_value
from asymcodes.formats.read.facts import Facts
from asymcodes.formats.read.labels import roles
from asymcodes.formats.reader import named_reading

MAX_TARGETS = 1024
_MEAN = re.compile(r"(?i)^(?:mean|mu|μ|average|avg)(?![a-z])")
_DEVIATION = re.compile(r"(?i)^(?:sigma|σ|sd|std|std?.?dev|(?:standard.)?deviation)(?![a-z])")
_LEVEL = re.compile(r"(?i)^(?:level|state)s?$")
_LATER = re.compile(r"(?i)after|post|before|time|count|pulses")
_ADDRESS = re.compile(r"(?i)^(?:addr|address|word|wordline|page)$")
_CONDITION = re.compile(r"(?i)time|^age|temp|cycle")
_MOST_CONDITIONS = 32


class ColumnChoice(NamedTuple):
    """The user's names for columns, each None if it is not given; and the rows to keep.

    `earlier` has the written and the read column of an allocation that this one is to be like.
    """

    written: object
    read: object
    address: object
    where: Mapping[Any, Any]
    table: int | str | None
    earlier: tuple[str, ...]


def analog_readings(source: Any, choice: ColumnChoice) -> Cells | Gaussians:
    facts = Facts()
    facts.is_measured = facts.has_columns = True
    with named_reading(source if is_file(source) else None, facts, "the readings"):
        sheet = measured_table(source, choice.table, facts)
        if isinstance(sheet, dict):
            raise InputError("this is an allocation, and holds no readings")
        columns = Columns(sheet, facts)
        rows = _kept_rows(columns, choice.where)
        means, deviations = columns.matching(_MEAN), columns.matching(_DEVIATION)
        if choice.read is None and len(means) == len(deviations) == 1:
            return _gaussians(columns, rows, (means[0], deviations[0]), choice, facts)
        return _cells(columns, rows, choice, facts)


def _kept_rows(columns: Columns, where: Mapping[Any, Any]) -> Array | slice:
    kept = None
    for name, wanted in where.items():
        values, indices = columns.categories(columns.named(name, "choosing rows"))
        value = str(wanted) if isinstance(values[0], str) else real_value(str(wanted))
        if value not in values:
            shown = first_few(map(_plain, values), 8)
            raise InputError(f"no row has {quoted(wanted)} for {quoted(name)}, only {shown}")
        is_equal = indices == values.index(value)
        kept = is_equal if kept is None else kept & is_equal
    if kept is not None and not kept.any():
        raise InputError("no row has all of these values at once")
    return slice(None) if kept is None else kept


def _plain(value: Target) -> Target:
    return value if isinstance(value, str) else plain_number(value)


def _targets(columns: Columns, column: int, rows: Array | slice) -> tuple[list[Target], Array]:
    values, indices = columns.categories(column)
    used, indices = np.unique(indices[rows], return_inverse=True)
    if len(used) > MAX_TARGETS:
        raise LimitError(
            f"the column {quoted(columns.names[column])} has {len(used)} different values, and "
            f"write targets at most {MAX_TARGETS}; if it holds the readings, name the other with "
            f"{option('written', 'COLUMN')}"
        )
    return [_plain(values[index]) for index in used.tolist()], indices


def _gaussians(
    columns: Columns, rows: Array | slice, pair: tuple[int, int], choice: ColumnChoice, facts: Facts
) -> Gaussians:
    means, deviations = (columns.numbers(column)[rows] for column in pair)
    if choice.written is not None:
        named = [columns.named(choice.written, "the written values")]
    else:
        named = roles(columns.names)[0] or columns.matching(_LEVEL)
    targets: list[Target] = list(range(len(means)))
    if len(named) == 1:
        values, indices = _targets(columns, named[0], rows)
        targets = [values[index] for index in indices.tolist()]
        if len(values) < len(targets):
            twice = next(value for value in targets if targets.count(value) > 1)
            raise InputError(f"the target {twice} has several rows; choose with {_where('COLUMN')}")
    if len(targets) > MAX_TARGETS:
        raise LimitError(f"there are {len(targets)} write targets; the limit is {MAX_TARGETS}")
    if (wrong := np.flatnonzero(deviations < 1e-150)).size:
        raise InputError(f"the deviation of the target {targets[wrong[0]]} must be above 0")
    facts.remarks.append("took each target as exactly Gaussian; real tails are often heavier")
    return Gaussians(targets, means, deviations)


def _where(name: str) -> str:
    return f"--where {name}=VALUE" if is_command_line() else f"where={{{name!r}: VALUE}}"


def _cells(columns: Columns, rows: Array | slice, choice: ColumnChoice, facts: Facts) -> Cells:
    written, read = _pair(columns, choice, facts)
    targets, indices = _targets(columns, written, rows)
    readings = columns.numbers(read)[rows]
    found = [column for column in columns.matching(_ADDRESS) if column not in (written, read)]
    if choice.address is not None:
        found = [columns.named(choice.address, "the addresses")]
    addresses = np.arange(len(readings))
    if found:
        numbers = columns.categories(found[0])[1][rows]
        if choice.address is not None or _are_spread(indices, numbers):
            addresses = numbers
        else:
            facts.remarks.append(
                f"the column {quoted(columns.names[found[0]])} has too few addresses to split by"
            )
    for column in set(columns.matching(_CONDITION)) - {written, read}:
        _remark_on_pooling(columns, column, rows, facts)
    headings = (columns.names[written], columns.names[read]) if columns.has_names else ()
    return Cells(targets, indices, readings, addresses, headings)


def _are_spread(targets: Array, addresses: Array) -> bool:
    """Whether a usual target has several."""
    pairs = np.unique(targets * (addresses.max() + 1) + addresses)
    return bool(np.median(np.bincount(pairs // (addresses.max() + 1))) >= 4)


def _remark_on_pooling(columns: Columns, column: int, rows: Array | slice, facts: Facts) -> None:
    try:
        values, indices = columns.categories(column)
    except InputError:
        return
    used, name = np.unique(indices[rows]).tolist(), columns.names[column]
    if 1 < len(used) <= _MOST_CONDITIONS:
        shown = first_few((_plain(values[index]) for index in used), 8)
        facts.remarks.append(
            f"pooled the rows for all values of {quoted(name)} ({shown}), and took each for a "
            f"cell of its own; {_where(name)} takes one"
        )


def _pair(columns: Columns, choice: ColumnChoice, facts: Facts) -> tuple[int, int]:
    """The columns of the written value and of the reading. Only two leave no room for doubt."""
    written, read = roles(columns.names)
    # "after_write" is a reading.
    written = [i for i in written if i not in columns.matching(_LATER)] or columns.matching(_LEVEL)
    if columns.has_names and choice.earlier:
        same = ([i for i, name in enumerate(columns.names) if name == e] for e in choice.earlier)
        written, read = next(same) or written, next(same) or read
    if choice.written is not None:
        written = [columns.named(choice.written, "the written values")]
        read = [column for column in read if column not in written]
    if choice.read is not None:
        read = [columns.named(choice.read, "the readings")]
        if choice.written is not None and written == read:
            raise InputError("the written values and the readings must be different columns")
        written = [column for column in written if column not in read]
    is_index = columns.has_names and len(columns.names) == 3 and not columns.names[0]
    pair = list(range(is_index, len(columns.names)))
    if len(pair) == 2 and len(written) < 2 and len(read) < 2:
        if not written and not read:
            written = pair[:1]
            facts.remarks.append(
                f"took the column {quoted(columns.names[pair[0]])} for the written values; if it "
                f"has the readings, give {option('read', columns.names[pair[0]])}"
            )
        written = written or [column for column in pair if column not in read]
        read = read or [column for column in pair if column not in written]
    if len(pair) < 2:
        raise InputError("there is one column, but each row needs a written value and a reading")
    if len(written) != 1 or len(read) != 1:
        missing = [("written", choice.written), ("read", choice.read)]
        flags = " and ".join(option(name, "COLUMN") for name, given in missing if given is None)
        raise InputError(
            f"of the columns {columns.listing()}, it is not clear which hold the written values "
            f"and the readings; give {flags}"
        )
    if len(pair) > 2 and None in (choice.written, choice.read):
        names = quoted(columns.names[written[0]]), quoted(columns.names[read[0]])
        facts.remarks.append(
            "took {} for the written values, and {} for the readings".format(*names)
        )
    return written[0], read[0]

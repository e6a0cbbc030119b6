"""Matrices in brackets, as Sage, GAP, Magma, MATLAB, numpy and Python print them."""

import re
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from asymcodes.algebra.support.errors import InputError, LimitError, quoted
from asymcodes.algebra.support.options import option
from asymcodes.formats.read.delimited import cells, split_rows, unquote
from asymcodes.formats.read.facts import ALPHABET, Facts, alphabet_of_name
from asymcodes.formats.read.grid import Grid
from asymcodes.formats.read.source import JOINED, blank, position

CALL = re.compile(r"\s*+(?:(?:\w++\.)?(?:array|[Mm]atrix|GF)\(|LinearCode *+<)")
_MAGMA_CODE = re.compile(
    rf"\s*+LinearCode *+< *+(?:(?P<alphabet>{ALPHABET})|[A-Za-z]\w*+) *+, *+"
    r"(?P<length>[0-9]{1,9})\s*+\|(?P<rows>[^>]*+)>"
)
# After an entry or a row's end; alone on its line, it is numpy's mark for rows left out.
_CONTINUATION = re.compile(r"(?<=[^\s.])[ \t]*+\.\.\.[ \t]*+\n")
_CLOSERS = {"[": "]", "(": ")", "{": "}"}
_BRACKET = re.compile(r"[\[\](){}]")
_STRAY = re.compile(r"[^\s,;]")
_OPENING = re.compile(
    CALL.pattern
    + rf"\s*+(?:(?:(?P<alphabet>{ALPHABET})|[A-Za-z]\w*+)\s*+,\s*+)?"
    + r"(?:(?P<rows>[0-9]{1,9})\s*+,\s*+(?P<columns>[0-9]{1,9})\s*+,\s*+)?(?=\[)"
)
_CLOSING = re.compile(
    r"(?:\s*+,\s*+(?:dtype=[\w.'<|]++|shape=\([0-9, ]++\)|order=(?P<order>[0-9^]++)))*+\s*+\)"
)


class _Group(NamedTuple):
    """The inside of brackets that hold no others."""

    start: int
    stop: int
    depth: int


def is_bracketed(text: str) -> bool:
    return bool(re.match(r"\s*+[\[({]", text) or CALL.match(text))


def bracket_grid(text: str, facts: Facts) -> Grid:
    text, shape = _unwrap(text, facts)
    text = unquote(text).replace("|", " ")
    if text.rstrip().endswith("."):
        text = text.rstrip()[:-1]
    groups = list(_innermost(text))
    if len(groups) == 1 and groups[0].depth == 1:
        text = _CONTINUATION.sub(lambda match: blank(match)[:-1] + JOINED, text)
    else:
        _check_wrapping(text, groups, facts)
    delimiter = "," if any("," in text[group.start : group.stop] for group in groups) else " "
    if delimiter == " " and facts.kind != "words":
        _check_one_matrix(text, groups)
    if len(groups) == 1 and groups[0].depth == 1:
        grid = _single_group(text, groups[0], delimiter, facts, shape)
    else:
        rows = ((start, cells(text[start:stop].rstrip(), delimiter)) for start, stop, _ in groups)
        grid = Grid.of(text, rows, delimiter)
        if 0 < len(grid.widths) < len(groups):
            empty = next(g for g in groups if not _STRAY.search(text, g.start, g.stop))
            raise InputError(f"{position(text, empty.start)}: an empty row")
    if shape and (len(grid.widths), len(grid.ids)) != (shape[0], shape[0] * shape[1]):
        raise InputError(f"the entries do not fill a {shape[0]} × {shape[1]} matrix")
    return grid


def _check_one_matrix(text: str, groups: list[_Group]) -> None:
    """Sage shows several matrices side by side, with a comma after the last row of each."""
    gaps = [(text[a.stop : b.start], b.start - 1) for a, b in pairwise(groups)]
    marked = [start for gap, start in gaps if "," in gap]
    beside = [start for gap, start in gaps if "\n" not in gap and not re.search("[,;]", gap)]
    for starts in (marked, beside):
        if 0 < len(starts) < len(gaps):
            raise InputError(
                f"{position(text, starts[0])}: the rows are not all set apart alike, as when "
                "several matrices are shown together; give only one"
            )


def _check_wrapping(text: str, groups: list[_Group], facts: Facts) -> None:
    """Magma wraps a long row within its brackets; MATLAB puts a whole matrix there."""
    if facts.length is not None or not groups or groups[0].depth > 1:
        return
    lines = text[groups[0].start : groups[0].stop].strip().split("\n")
    widths = {len(line.replace(",", " ").split()) for line in lines}
    if len(lines) > 1 and len(widths) == 1:
        raise InputError(
            f"{position(text, groups[1].start - 1)}: a second matrix, or a second row that is "
            f"wrapped; put an empty line between matrices, or give "
            f"{option('length', len(lines) * widths.pop())}"
        )


def _unwrap(text: str, facts: Facts) -> tuple[str, tuple[int, int] | None]:
    """Blank a call such as `array(..., dtype=int)` or `Matrix(GF(5), 2, 3, ...)` around a list."""
    if not CALL.match(text):
        return text, None
    where = position(text, len(text) - len(text.lstrip()))
    if code := _MAGMA_CODE.match(text):
        if code["alphabet"]:
            _state_constructor(code["alphabet"], code["rows"], where, facts)
        facts.state("kind", "generator", f"{where}, which has a LinearCode")
        facts.say("length", int(code["length"]), where)
        spaces = blank(code)
        return spaces[: code.start("rows")] + code["rows"] + " " + text[code.end() :], None
    opening = _OPENING.match(text)
    closing = _CLOSING.match(text, text.rfind("]") + 1)
    if opening is None or closing is None:
        raise InputError(f"{where}: this call is incomplete or not understood; paste only its list")
    if opening["alphabet"]:
        _state_constructor(opening["alphabet"], text[opening.end() : closing.start()], where, facts)
    if closing["order"]:
        facts.state_alphabet(f"GF({closing['order']})", position(text, closing.start("order")))
    inside = text[opening.end() : closing.start()]
    shape = (int(opening["rows"]), int(opening["columns"])) if opening["rows"] else None
    return blank(opening) + inside + blank(closing) + text[closing.end() :], shape


def _state_constructor(name: str, entries: str, where: str, facts: Facts) -> None:
    facts.state_alphabet(name, where)
    field = alphabet_of_name(name, where)
    if field.degree == 1:
        return
    integers = set(re.findall(r"(?<![\w^.\0])[0-9]{1,3}(?![0-9])", entries))
    if any(int(each) >= field.characteristic for each in integers):
        facts.remarks.append(
            f"{where}: integers were read as levels of {field}, but Sage and Magma would take "
            f"them modulo {field.characteristic}"
        )


def _innermost(text: str) -> Iterator[_Group]:
    """The rows, having checked that brackets match and that nothing stands between rows."""
    opened: list[int] = []
    last, row_depth, is_finished = -1, 0, False
    for match in _BRACKET.finditer(text):
        here, sign = match.start(), match[0]
        if sign not in _CLOSERS and opened and opened[-1] == last:
            if row_depth not in (0, len(opened)):
                raise InputError(f"{position(text, last)}: the rows are not nested alike")
            row_depth = len(opened)
            yield _Group(last + 1, here, row_depth)
        else:
            _check_gap(text, last + 1, here)
        if sign in _CLOSERS:
            if is_finished:
                raise InputError(f"{position(text, here)}: a second matrix; start it on a new line")
            if len(opened) == 2:
                raise LimitError(f"{position(text, here)}: lists are nested more than two deep")
            opened.append(here)
        elif not opened or _CLOSERS[text[opened.pop()]] != sign:
            raise InputError(f"{position(text, here)}: this {sign} matches no opening bracket")
        last, is_finished = here, row_depth == 2 and not opened
    if opened:
        raise InputError(f"{position(text, opened[-1])}: this bracket is never closed")
    _check_gap(text, last + 1, len(text))


def _check_gap(text: str, start: int, stop: int) -> None:
    if stray := _STRAY.search(text, start, stop):
        shown = text[stray.start() : stop].split(maxsplit=1)[0]
        cause = "rows were left out; print them all" if "..." in shown else "nothing is evaluated"
        raise InputError(
            f"{position(text, stray.start())}: {quoted(shown, 30)} is in no row; {cause}"
        )


def _single_group(
    text: str, group: _Group, delimiter: str, facts: Facts, shape: tuple[int, int] | None
) -> Grid:
    """MATLAB's `[1 0; 0 1]`, where a line end also ends a row; or one row that was wrapped."""
    grid = Grid.of(text, split_rows(text, ";", delimiter, group.start, group.stop), delimiter)
    inside = text[group.start : group.stop].strip()
    if ";" in inside or not len(grid.ids):
        return grid
    if shape and shape[1] and len(grid.ids) == shape[0] * shape[1]:
        return grid.regrouped(shape[1])
    if facts.length == len(grid.ids):
        return grid.regrouped(len(grid.ids))
    if facts.length is None and grid.is_rectangular and inside.find("\n") > 60:
        facts.remarks.append(
            f"read each line as a row; if they are one row, give {option('length', len(grid.ids))}"
        )
    return grid

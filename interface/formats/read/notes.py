"""What people put beside the rows of a table: columns of remarks, and a first line of sizes."""

from __future__ import annotations

import re

from asymcodes.algebra.support.errors import InputError, quoted
from asymcodes.formats.read import claims, statements
from asymcodes.formats.read.claims import Parameters
from asymcodes.formats.read.entries import is_element
from asymcodes.formats.read.facts import Facts
from asymcodes.formats.read.grid import Grid

_REMARKS = re.compile(r"(?i:(?:comment|remark|note|description|source|reference|status)s?)")
# Names with delimiters between them, above a line that has a cell of digits.
_HEADER = re.compile(
    r"""^[\t;,]*+(?:"?[^\W\d][\w .()-]*+"?[\t;,] *+(?=[\w"]))++"?[^\W\d][\w .()-]*+"?[\t;,]*+$"""
    r"""(?=\s*+(?:.*[\t;,])?["' ]*+-?[0-9.]++"?(?:[\t;,]|$))""",
    re.MULTILINE,
)
_NOT_PROSE = {"nan", "null", "none", "inf", "true", "false"}


def _cells(line: str, delimiter: str) -> list[str]:
    """Each cell with the delimiter before it; within quotation marks a delimiter is text."""
    return re.findall(rf'(?:^|{delimiter})(?: *+"(?:[^"]|"")*+")?[^{delimiter}]*+', line)


def _content(cell: str) -> str:
    return cell.strip(' \t,;"')


def _is_prose(cell: str) -> bool:
    has_word = re.search(r"[^\W\d]{2}", cell) is not None
    return has_word and cell.lower() not in _NOT_PROSE and not is_element(cell)


def strip_remark_columns(text: str, facts: Facts) -> str:
    """Blank the columns that a header names and that hold remarks."""
    header = _HEADER.search(text, 0, 100_000)
    if header is None:
        return text
    title = header[0]
    above = text[: header.start()]
    below = text[header.end() + 1 :]
    if not (_REMARKS.search(title) or re.search("[A-Za-z]{2}", below)):
        return text
    delimiter = next(mark for mark in "\t;," if mark in title.strip())
    names = _cells(" " + title, delimiter)
    rows = [_cells(" " + line, delimiter) for line in below.split("\n")]
    dropped = set()
    for column, name in enumerate(map(_content, names)):
        cells = [_content(row[column]) for row in rows if len(row) > column]
        filled = [cell for cell in cells if cell]
        # A first column of prose holds the names of the rows, which the frame takes care of.
        has_prose = column > 0 and len(filled) > 0 and all(map(_is_prose, filled))
        if _REMARKS.fullmatch(name) or (
            name and has_prose and not any(map(_content, names[column + 1 :]))
        ):
            dropped.add(column)
            facts.remarks.append(f"skipped the column {quoted(name)} as remarks")
            for cell in filter(_is_prose, filled):
                statements.read_polynomials(cell[: statements.LONGEST], f"{quoted(name)}", facts)
    if not dropped or len(dropped) == len(names):
        return text

    def without(cells: list[str]) -> str:
        kept = [" " * len(cell) if i in dropped else cell for i, cell in enumerate(cells)]
        line = "".join(kept)
        return (line.replace(delimiter, " ", 1) if 0 in dropped else line)[1:]

    return above + "\n".join(map(without, [names, *rows]))


def strip_sizes(grid: Grid, facts: Facts) -> Grid:
    """The grid less a first line such as `2 5`, which is checked against the rows below it."""
    if len(grid.widths) < 2 or grid.widths[0] not in (2, 3) or facts.header is False:
        return grid
    top = slice(0, int(grid.widths[0]))
    tokens = grid.tokens(top)
    if not all(re.fullmatch("[1-9][0-9]{0,8}", token) for token in tokens):
        return grid
    numbers, rest = list(map(int, tokens)), grid.without(top)
    first = rest.tokens(slice(0, 1))[0]
    width = len(first) if rest.widths[0] == 1 and first.isdigit() else int(rest.widths[0])
    are_levels = max(numbers) < (facts.q or 2)
    if not rest.is_rectangular or width not in numbers[:2] or (are_levels and width == len(tokens)):
        return grid
    where, line = grid.place(0).partition(",")[0], " ".join(tokens)
    other = numbers[1] if numbers[0] == width else numbers[0]
    is_shape = other == len(rest.widths)
    if not is_shape and (are_levels or width == len(tokens)):
        return grid
    origin = f"{where} says {line}"
    if not is_shape and numbers[0] == width and facts.kind == "parity-check":
        facts.claims.append(claims.parameters_claim(origin, [Parameters(width, other)], True))
        facts.remarks.append(f"{where}: took `{line}` for the code's length and dimension")
    elif not is_shape:
        facts.claims.append(claims.rows_claim(origin, other))
    if numbers[2:] and numbers[2] != facts.q:
        if numbers[0] != width:
            raise InputError(f"{where}: in `{line}`, the last number is not the {facts.q} levels")
        facts.claims.append(claims.distance_claim(origin, numbers[2]))
    if are_levels or width == len(tokens):
        facts.remarks.append(f"{where}: took `{line}` for the sizes of the matrix, not for a row")
    return rest

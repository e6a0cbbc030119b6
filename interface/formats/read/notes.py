"""What people put beside the rows of a table: columns of remarks, and a first line of sizes."""

import re

from asymcodes.algebra.support.errors import InputError, quoted
from asymcodes.formats.read import statements
from asymcodes.formats.read.entries import is_prose
from asymcodes.formats.read.facts import Facts
from asymcodes.formats.read.grid import Grid

_REMARKS = re.compile(r"(?i:(?:comment|remark|note|description|source|reference|status)s?)")
_NAME = r'"?[^\W\d][\w .()-]*+"?'
# Names with delimiters between them, above a line that has a cell of digits.
_HEADER = re.compile(
    rf"""^(?:""|[\t;,])*+(?:{_NAME}[\t;,] *+(?=[\w"]))++{_NAME}[\t;,]*+$"""
    r"""(?=\s*+(?:.*[\t;,])?["' ]*+-?[0-9.]++"?(?:[\t;,]|$))""",
    re.MULTILINE,
)


def _cells(line: str, delimiter: str) -> list[str]:
    """Each cell with the delimiter before it; within quotation marks a delimiter is text."""
    return re.findall(rf'(?:^|{delimiter})(?: *+"(?:[^"]|"")*+")?[^{delimiter}]*+', line)


def strip_remark_columns(text: str, facts: Facts) -> str:
    """Blank the columns that a header names and that hold remarks."""
    header = _HEADER.search(text, 0, 100_000)
    if header is None:
        return text
    title, below = header[0], text[header.end() + 1 :]
    if not (_REMARKS.search(title) or re.search("[A-Za-z]{2}", below)):
        return text
    delimiter = next(mark for mark in "\t;," if mark in title.strip())
    rows = [_cells(" " + line, delimiter) for line in [title, *below.split("\n")]]
    dropped = set()
    for column in range(len(rows[0])):
        name, *cells = (row[column].strip(' \t,;"') for row in rows if len(row) > column)
        filled = [cell for cell in cells if cell]
        if _REMARKS.fullmatch(name) or (name and filled and all(map(is_prose, filled))):
            dropped.add(column)
            facts.remarks.append(f"skipped the column {quoted(name)} as remarks")
            for cell in filter(is_prose, filled):
                statements.read_polynomials(cell[: statements.LONGEST], quoted(name), facts)
    if not dropped or len(dropped) == len(rows[0]):
        return text

    def without(cells: list[str]) -> str:
        line = "".join(" " * len(cell) if i in dropped else cell for i, cell in enumerate(cells))
        return (line.replace(delimiter, " ", 1) if 0 in dropped else line)[1:]

    return text[: header.start()] + "\n".join(map(without, rows))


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
        statements.claim_parameters(origin, [statements.Parameters(width, other)], facts, True)
        facts.remarks.append(f"{where}: took `{line}` for the code's length and dimension")
    elif not is_shape:
        statements.claim_rows(origin, other, facts)
    if numbers[2:] and numbers[2] != facts.q:
        if numbers[0] != width:
            raise InputError(f"{where}: in `{line}`, the last number is not the {facts.q} levels")
        statements.claim_distance(origin, numbers[2], facts)
    if are_levels or width == len(tokens):
        facts.remarks.append(f"{where}: took `{line}` for the sizes of the matrix, not for a row")
    return rest

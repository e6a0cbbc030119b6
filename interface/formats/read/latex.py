"""A matrix in a LaTeX environment."""

import re
from collections.abc import Iterator

from asymcodes.algebra.support.errors import InputError
from asymcodes.formats.read.entries import revealed
from asymcodes.formats.read.facts import Facts
from asymcodes.formats.read.grid import Grid
from asymcodes.formats.read.source import blank, position
from asymcodes.formats.read.statements import read_prose
from asymcodes.formats.read.titles import check_name

BEGIN = re.compile(
    r"\\begin\{(?:[pbBvV]?(?:small)?matrix\*?\}(?:\[[lcr]\])?"
    r"|(?:array|tabular)\}(?:\[[tcb]\])?\s*+\{(?:[^{}]|\{[^{}]*+\})*+\})"
)
BARE = re.compile(r"\s*+-?[0-9]++[ ,]*+&")
END = re.compile(r"\\end\{[a-zA-Z]++\*?\}")
CLOSING = re.compile(r"\s*+(?:(?:\\right)?[)\]])?\s*+[,.;]?(?:\$++|\\[\])])?")
"""What belongs to a matrix after its environment ends."""
BLOCK = re.compile(
    r"^Rows ([0-9]{1,9}) to [0-9]++, columns ([0-9]{1,9}) to [0-9]++ of \$[HGW]\$:$", re.MULTILINE
)
"""The heading of a piece of a matrix that `export` has cut to fit the page."""
_LAYOUT = re.compile(
    r"(\\\\)(?:\[[\w. -]{1,20}\])?|\\(?:hline|(?:top|mid|bottom)rule|h?phantom\{[^{}]*+\}|[,;! ])"
    r"|[$~{}]"
)
_NUMBERED_COLUMNS = re.compile(
    r"\s*+(?:\\(?:hline|toprule)\s*+)?(?:0 *+& *+)?1 *+& *+2[0-9 &]*+\\\\\s*+\\(?:hline|midrule)"
)
_ROW = re.compile(r"((?s:.*?))(?:\\\\|\Z)")
# Only these may touch the matrix: a factor, a transpose or a second block would change it.
_BEFORE = re.compile(
    r"(?:\A|[=$:.]|\\[\[(]|\\(?:begin|label|caption)\{[^{}]*+\}|\\centering)[\s&]*+"
    r"(?:(?:\\left)?[(\[]\s*+)?\Z"
)
_AFTER = re.compile(
    r"\s*+(?:(?:\\right)?[)\]])?\s*+(?:\Z|[$,.;]|\\[\])]|\\(?:end|in|pmod|label|caption|q?quad)\b)"
)


def latex_grid(text: str, facts: Facts) -> Grid:
    if BLOCK.search(text):
        return _blocks_grid(text)
    begin, *others = BEGIN.finditer(text)
    if others:
        raise InputError(f"{position(text, others[0].start())}: a second matrix; give only one")
    end = END.search(text, begin.end())
    if end is None:
        raise InputError(f"{position(text, begin.start())}: this environment never ends")
    before = text[: begin.start()].strip()[-200:]
    for offset, is_alone in (
        (begin.start(), _BEFORE.search(before)),
        (end.end(), _AFTER.match(text, end.end())),
    ):
        if not is_alone:
            raise InputError(
                f"{position(text, offset)}: the matrix is part of a formula, and nothing is "
                "evaluated; leave only the matrix"
            )
    check_name(before, facts)
    around = text[: begin.start()] + "\n" * text.count("\n", begin.start(), end.end())
    for number, line in enumerate((around + text[end.end() :]).split("\n"), 1):
        # A paper's sentences may be about any of its codes.
        read_prose(revealed(line, " "), f"line {number}", facts, is_binding=False)
    if _NUMBERED_COLUMNS.match(text, begin.end()):
        facts.remarks.append("the first row was read as entries; if it numbers columns, remove it")
    return body_grid(text, begin.end(), end.start())


def _blocks_grid(text: str) -> Grid:
    headings = list(BLOCK.finditer(text))
    rows = list[tuple[int, list[str]]]()
    if len(headings) != len(BEGIN.findall(text)):
        raise InputError("each block of the matrix needs one heading and one environment")
    top = 0
    for heading in headings:
        begin = BEGIN.search(text, heading.end())
        end = END.search(text, heading.end())
        if begin is None or end is None:
            raise InputError(f"{position(text, heading.start())}: this block is incomplete")
        body = _without_layout(text[begin.end() : end.start()])
        block = [(begin.end() + offset, cells) for offset, cells in _rows(body, 0, False)]
        if heading[2] == "1":
            top = len(rows)
            rows += [(offset, []) for offset, _ in block]
        corner = [str(top + 1), str(len(rows[-1][1]) + 1)] if rows else []
        if list(heading.groups()) != corner or len(block) != len(rows) - top:
            raise InputError(f"{position(text, heading.start())}: this block does not follow on")
        for (_, row), (_, cells) in zip(rows[top:], block, strict=True):
            row += cells
    return Grid.of(text, rows, "&")


def _without_layout(body: str) -> str:
    body = _LAYOUT.sub(lambda match: (match[1] or "") + blank(match)[len(match[1] or "") :], body)
    # Sage writes 2 a for 2*a.
    return re.sub(r"(?<=[0-9]) (?=\\?[a-z])", "\0", body)


def body_grid(text: str, start: int, stop: int) -> Grid:
    """The cells between `&` and the row ends. A listing of words has commas after them too."""
    body = _without_layout(text[start:stop])
    text = text[:start] + body
    return Grid.of(text, _rows(text, start, "," in body), "," if "," in body else "&")


def _rows(text: str, start: int, is_listing: bool) -> Iterator[tuple[int, list[str]]]:
    for row in _ROW.finditer(text, start):
        if row[1].strip():
            cells = row[1].rstrip(" \t\n&,") if is_listing else row[1]
            yield row.start(), [cell.strip(" \t\n,") for cell in cells.split("&")]

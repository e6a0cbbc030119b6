"""A matrix in a LaTeX environment."""

import re
from collections.abc import Iterator

from asymcodes.algebra.support.errors import InputError
from asymcodes.formats.read.grid import Grid
from asymcodes.formats.read.source import blank, position

BEGIN = re.compile(
    r"\\begin\{(?:[pbBvV]?(?:small)?matrix\*?\}(?:\[[lcr]\])?"
    r"|(?:array|tabular)\}(?:\[[tcb]\])?\s*+\{(?:[^{}]|\{[^{}]*+\})*+\})"
)
BARE = re.compile(r"\s*+-?[0-9]++[ ,]*+&")
_END = re.compile(r"\\end\{[a-zA-Z]++\*?\}")
_LAYOUT = re.compile(
    r"(\\\\)(?:\[[\w. -]{1,20}\])?|\\(?:hline|(?:top|mid|bottom)rule|h?phantom\{[^{}]*+\}|[,;! ])"
    r"|[$~{}]"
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


def latex_grid(text: str) -> Grid:
    begin, *others = BEGIN.finditer(text)
    if others:
        raise InputError(f"{position(text, others[0].start())}: a second matrix; give only one")
    end = _END.search(text, begin.end())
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
    return body_grid(text, begin.end(), end.start())


def body_grid(text: str, start: int, stop: int) -> Grid:
    """The cells between `&` and the row ends. A listing of words has commas after them too."""
    body = _LAYOUT.sub(
        lambda match: (match[1] or "") + blank(match)[len(match[1] or "") :], text[start:stop]
    )
    # Sage writes 2 a for 2*a.
    body = re.sub(r"(?<=[0-9]) (?=\\?[a-z])", "\0", body)
    text = text[:start] + body
    return Grid.of(text, _rows(text, start, "," in body), "," if "," in body else "&")


def _rows(text: str, start: int, is_listing: bool) -> Iterator[tuple[int, list[str]]]:
    for row in _ROW.finditer(text, start):
        if row[1].strip():
            cells = row[1].rstrip(" \t\n&,") if is_listing else row[1]
            yield row.start(), [cell.strip(" \t\n,") for cell in cells.split("&")]

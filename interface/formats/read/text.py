"""Free text, pasted or saved, as a labelled table."""

import re

import numpy as np

from asymcodes.algebra.support.errors import InputError, quoted
from asymcodes.algebra.support.integers import counted
from asymcodes.algebra.support.options import option
from asymcodes.formats.read import latex, prose
from asymcodes.formats.read.brackets import bracket_grid, is_bracketed
from asymcodes.formats.read.delimited import delimited_grid
from asymcodes.formats.read.entries import MISSING, bind_entries, is_number, revealed, split_off
from asymcodes.formats.read.facts import Facts
from asymcodes.formats.read.frame import labelled
from asymcodes.formats.read.grid import Grid, Sheet
from asymcodes.formats.read.notes import strip_remark_columns, strip_sizes
from asymcodes.formats.read.spelling import plain_measurements
from asymcodes.formats.read.titles import strip_titles

_DIMACS_GRAPH = re.compile(r"^p[ \t]++(?:edge|col)[ \t]++([0-9]{1,20})", re.MULTILINE)
_HEAD = 1 << 14
_NUMERALS = "0123456789eE+-.\n"


def text_grid(text: str, facts: Facts) -> tuple[Grid, str | None, bool]:
    """The tokens of a text without comments; its last title; and whether it may have a frame."""
    if "p" in text and (graph := _DIMACS_GRAPH.search(text)):
        raise InputError(
            f"this is a DIMACS graph on {graph[1]} vertices, not a code; "
            f"read a solver's answer with {option('kind', 'vertices')} {option('length', 'N')}"
        )
    text = bind_entries(prose.strip_decoration(text, facts))
    if "\\begin" in text and latex.BEGIN.search(text):
        return latex.latex_grid(text, facts), None, False
    if latex.BARE.match(text):
        return latex.body_grid(text, 0, len(text)), None, False
    if not facts.is_measured:
        text = strip_remark_columns(text, facts)
    text, title = strip_titles(text, facts)
    if is_bracketed(text):
        return bracket_grid(text, facts), title, False
    return delimited_grid(text), title, True


def text_sheet(grid: Grid, title: str | None, may_have_frame: bool, facts: Facts) -> Sheet:
    if not len(grid.ids):
        only = f", only text such as {quoted(revealed(title, ' ').strip())}" if title else ""
        raise InputError(f"the file holds no rows of numbers{only}")
    if may_have_frame and facts.has_options and not facts.is_measured:
        grid = strip_sizes(grid, facts)
    return labelled(grid, title, facts) if may_have_frame or facts.is_measured else Sheet(grid)


def column_sheet(text: str, facts: Facts) -> Sheet:
    """A long table, as analog readings come: its rows, under the last line of words above them."""
    cut = text.find("\n", _HEAD) + 1
    others = set(text[cut:].translate(str.maketrans("", "", _NUMERALS))) if cut else None
    if others is not None and len(others) <= 1 and others <= set(",;\t "):
        # Plain numbers need no respelling, which would take most of the time.
        text = plain_measurements(text[:cut], facts) + text[cut:]
    else:
        text = plain_measurements(text, facts)
    grid = delimited_grid(text)
    names: list[str] = []
    while len(grid.widths) and _is_heading(grid, names):
        grid, names = split_off(grid, slice(0, int(grid.widths[0])))
    if not len(grid.widths):
        raise InputError("the file holds no rows of numbers")
    width = int(np.bincount(grid.widths).argmax())
    if len(names) == width - 1 > 1:
        facts.remarks.append("the header is one name short; took the first column for an index")
        names = ["", *names]
    names = names if len(names) >= width else []
    width = len(names) or width
    complaint = f"this row has more than the table's {counted(width, 'column')}"
    grid.refuse(grid.widths > width, complaint, grid.starts)
    return Sheet(grid, names)


def _is_heading(grid: Grid, above: list[str]) -> bool:
    """A first row that lacks its reading is none: that cell may be one that failed."""
    tokens = grid.tokens(slice(0, int(grid.widths[0])))
    if any(map(is_number, tokens)):
        return False
    is_below_names = len(above) > 1 and len(above) >= grid.widths[-1]
    is_damaged = len(tokens) == 1 or any(token.lower() in MISSING for token in tokens if token)
    return not (is_below_names and is_damaged)

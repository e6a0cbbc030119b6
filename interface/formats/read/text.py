"""Free text, pasted or saved, as a table."""

import re

import numpy as np

from asymcodes.algebra.support.errors import InputError, quoted
from asymcodes.algebra.support.options import option
from asymcodes.formats.read import latex, prose
from asymcodes.formats.read.brackets import bracket_grid, is_bracketed
from asymcodes.formats.read.delimited import delimited_grid
from asymcodes.formats.read.entries import (
    bind_entries,
    element_values,
    is_number,
    state_symbols,
    values_of,
)
from asymcodes.formats.read.facts import Facts
from asymcodes.formats.read.frame import strip_frame
from asymcodes.formats.read.grid import Grid, Table
from asymcodes.formats.read.notes import strip_remark_columns, strip_sizes
from asymcodes.formats.read.numerals import numeral_hint
from asymcodes.formats.read.packed import packed_table
from asymcodes.formats.read.titles import strip_titles

_DIMACS_GRAPH = re.compile(r"^p[ \t]++(?:edge|col)[ \t]++([0-9]{1,20})", re.MULTILINE)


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
    text, title = strip_titles(strip_remark_columns(text, facts), facts)
    if is_bracketed(text):
        return bracket_grid(text, facts), title, False
    return delimited_grid(text), title, True


def code_table(grid: Grid, title: str | None, may_have_frame: bool, facts: Facts) -> Table:
    """The rows of a matrix or a word list."""
    if not len(grid.ids):
        shown = (title or "").replace("\0", "").strip()
        only = "" if title is None else f", only text such as {quoted(shown)}"
        raise InputError(f"the file holds no rows of numbers{only}")
    symbols = state_symbols(grid, facts)
    facts.require(_level_hint(grid))
    if may_have_frame:
        grid = strip_frame(strip_sizes(grid, facts), title, facts)
        if not len(grid.ids):
            raise InputError("the file holds no rows below its header")
    if symbols:
        return grid.table(element_values(grid, symbols, facts))
    facts.hint = numeral_hint(grid, facts)
    return packed_table(grid, facts) or grid.table(values_of(grid))


def number_table(grid: Grid, title: str | None, may_have_frame: bool, facts: Facts) -> Table:
    """Rows of a known length over no stated alphabet; there may be none."""
    if may_have_frame and len(grid.ids):
        grid = strip_frame(grid, title, facts)
    if not len(grid.ids):
        if title is not None:
            raise InputError(f"there are no rows of numbers, only text such as {quoted(title)}")
        return Table(np.zeros((0, facts.length or 0), np.int64), lambda row, column: "")
    return packed_table(grid, facts) or grid.table(values_of(grid))


def _level_hint(grid: Grid) -> str:
    if len(grid.vocabulary) > 11 or not all(len(t) == 1 and is_number(t) for t in grid.vocabulary):
        return ""
    return f" (its largest entry is {max(grid.vocabulary).replace('.', '0')})"

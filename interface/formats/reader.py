"""The one reader behind every command. docs/formats.md says what it accepts."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.support.errors import InputError, LimitError
from asymcodes.algebra.support.integers import brief, counted
from asymcodes.algebra.support.validation import Array, integer
from asymcodes.formats.code_file import code_from_dict
from asymcodes.formats.files import File
from asymcodes.formats.read import alist, matrix_market, structured, vertices
from asymcodes.formats.read.entries import values_of
from asymcodes.formats.read.facts import Facts
from asymcodes.formats.read.grid import Table
from asymcodes.formats.read.meaning import table_code
from asymcodes.formats.read.prose import strip_comments
from asymcodes.formats.read.source import decode, normalize, read_bytes, source_name
from asymcodes.formats.read.text import code_table, number_table, text_grid


def load(
    source: File,
    *,
    kind: str | None = None,
    q: int | None = None,
    over: str | None = None,
    length: int | None = None,
    header: bool | None = None,
) -> Code:
    """Read a code file, a matrix or a word list from a path or a binary stream.

    The keywords say what the file does not, and must agree with what it does. `kind` is
    `"parity-check"`, `"generator"`, `"words"` or `"vertices"`; `over` is `"field"` or `"ring"`;
    `header` says whether a first row that could be entries is a header. Remarks are warnings.

    >>> import io
    >>> load(io.BytesIO(b"[1 1 1; 0 1 -1]"), kind="parity-check", q=3).parameters
    '[3,1]_3'
    """
    facts = Facts(kind, q, over, length, header)
    with _reading(source, facts) as name:
        content = _content(read_bytes(source), facts)
        if isinstance(content, dict):
            return _saved_code(content, facts)
        table = _text_table(content, name, facts) if isinstance(content, str) else content
        return (vertices.vertex_code if facts.kind == "vertices" else table_code)(table, facts)


def read_rows(source: File, width: int) -> Array:
    """Rows of `width` non-negative integers: int64, or Python ints if one is too large for that.

    With width 1 each row is one number, never packed digits.
    """
    facts = Facts()
    facts.length, facts.has_flags = integer("width", width, 0) or None, False
    with _reading(source, facts):
        # Kept apart, so that a wrong length is reported by its row and not as a flag.
        stated = Facts()
        table = _content(read_bytes(source), stated)
        if isinstance(table, dict):
            raise InputError("this is a code file, not rows of numbers")
        if isinstance(table, str):
            text = strip_comments(table, stated)
            facts.q, facts.rows = stated.q, stated.rows
            table = number_table(*text_grid(text, facts), facts)
        elif width == 1 and len(table.values) == 1:
            table = Table(table.values.T, lambda row, column: f"entry {row + 1}")
        return _checked_rows(table, width)


@contextmanager
def _reading(source: File, facts: Facts) -> Iterator[str]:
    """Put the file's name on an error; or, if there is none, on each remark."""
    name = source_name(source)
    try:
        yield name
    except InputError as error:
        kind = LimitError if isinstance(error, LimitError) else InputError
        raise kind(f"{name}: {error}") from None
    for remark in dict.fromkeys(facts.remarks):
        warnings.warn(f"{name}: {remark}", stacklevel=4)


def _content(data: bytes, facts: Facts) -> Table | dict[str, Any] | str:
    """The table of a format that announces itself; or a code file's object; or free text."""
    if data.startswith(structured.NPY_MAGIC):
        return structured.npy_table(data)
    text = decode(data)
    if structured.JSON_OBJECT.match(text):
        value = structured.parse_json(text)
        return value if value.get("format") == "asymcodes" else structured.json_table(value, facts)
    text = normalize(text)
    if "%" in text and (banner := matrix_market.BANNER.search(text, 0, 10_000)):
        return matrix_market.matrix_market_table(text, banner, facts)
    return text


def _text_table(text: str, name: str, facts: Facts) -> Table:
    text = strip_comments(text, facts)
    if structured.JSON_OBJECT.match(text):
        raise InputError("JSON can have neither comments nor typographic quotation marks")
    if facts.kind == "vertices":
        grid = text_grid(vertices.strip_solver_marks(text), facts)[0]
        return Table(values_of(grid)[grid.ids, None], lambda row, column: grid.place(row))
    grid, title, may_have_frame = text_grid(text, facts)
    if name.lower().endswith(".alist") or alist.looks_like_alist(grid):
        return alist.alist_table(grid, facts)
    return code_table(grid, title, may_have_frame, facts)


def _saved_code(data: dict[str, Any], facts: Facts) -> Code:
    code = code_from_dict(data)
    facts.state_alphabet(code.alphabet.name, "the code file")
    facts.state("length", code.length, f"the code file, which says length {code.length}")
    fitting = ("parity-check", "generator") if isinstance(code, LinearCode) else ("words",)
    if facts.kind not in fitting:
        facts.state("kind", fitting[0], "the file, which is a code file")
    return code


def _checked_rows(table: Table, width: int) -> Array:
    values = table.values
    if len(values) and values.shape[1] != width:
        raise InputError(
            f"{table.place(0, 0)}: each row must have {counted(width, 'number')}, "
            f"not {values.shape[1]}"
        )
    if values.min(initial=0) < 0:
        row, column = divmod(int(np.argmax(values < 0)), width)
        raise InputError(
            f"{table.place(row, column)}: {brief(int(values[row, column]))} is negative"
        )
    kind = np.int64 if int(values.max(initial=0)) < 1 << 63 else object
    return values.astype(kind).reshape(len(values), width)

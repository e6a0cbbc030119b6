"""The one reader behind every command. docs/formats.md says what it accepts."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.support.errors import InputError, LimitError
from asymcodes.algebra.support.integers import counted
from asymcodes.algebra.support.options import option
from asymcodes.algebra.support.validation import Array, integer
from asymcodes.formats.code_file.reading import code_from_dict
from asymcodes.formats.files import File, read_bytes, source_name
from asymcodes.formats.read.containers import content_of, declared_content
from asymcodes.formats.read.facts import Facts
from asymcodes.formats.read.formulas import formula_code
from asymcodes.formats.read.grid import Grid, Table
from asymcodes.formats.read.meaning import integer_table, table_code
from asymcodes.formats.read.parts import chosen_table
from asymcodes.formats.read.prose import strip_comments
from asymcodes.formats.read.text import text_grid, text_sheet


def load(
    source: File,
    *,
    kind: str | None = None,
    q: int | None = None,
    over: str | None = None,
    length: int | None = None,
    header: bool | None = None,
    modulus: str | None = None,
    base: int | None = None,
    matrix: int | str | None = None,
    keep: bool = False,
) -> Code:
    """Read a code from a code file, a matrix, a word list or formulas.

    The keywords supply what the file does not say, and must agree with what it does say. A choice
    that could be wrong gives a warning, and a file that cannot be opened raises `OSError`.

    Args:
        source: A path or a binary stream.
        kind: "parity-check", "generator", "words", "vertices", "equations" or "codeword".
        over: "field" for GF(q), or "ring" for Z_q.
        header: Whether a first row that could be entries is a header.
        modulus: The defining polynomial of GF(q).
        base: Each word is written as one number in this base.
        matrix: Of several matrices, the one to take, by its number from 1 or its name; or "all" to
            stack them.
        keep: Encode with the generator matrix G as it is given, so that the codeword of m is m·G.

    >>> import io
    >>> load(io.BytesIO(b"[1 1 1; 0 1 -1]"), kind="parity-check", q=3).parameters
    '[3,1]_3'
    """
    facts = Facts(kind, q, over, length, header, modulus=modulus, base=base)
    if not isinstance(matrix, str | None):
        matrix = integer("matrix", matrix, 1)
    with named_reading(source, facts) as name:
        content = content_of(read_bytes(source), name, matrix, facts)
        if isinstance(content, dict):
            return _saved_code(content, facts, keep)
        if isinstance(content, str):
            return _formula_code(content, facts, keep)
        return table_code(chosen_table(content, matrix, facts), facts, keep)


def read_rows(source: File, width: int) -> Array:
    """Rows of `width` non-negative integers: int64, or Python ints if one is too large for that.

    With width 1 each row is one number, never packed digits.
    """
    facts = Facts()
    facts.length = integer("width", width, 0) or None
    facts.has_options = False
    with named_reading(source, facts):
        # Kept apart, so that a wrong length is reported by its row and not as a flag.
        stated = Facts()
        content = declared_content(read_bytes(source), None, stated)
        if isinstance(content, dict):
            raise InputError("this is a code file, not rows of numbers")
        if isinstance(content, str):
            text = strip_comments(content, stated)
            facts.q, facts.rows = stated.q, stated.rows
            is_empty = not text.strip(" \t\n[]()")
            cells = None if is_empty else text_sheet(*text_grid(text, facts), facts).cells
        elif len(content) > 1:
            raise InputError(f"the file holds {len(content)} tables; save the rows alone")
        else:
            cells = content[0].read().cells
        if cells is None or (isinstance(cells, Grid) and not len(cells.ids)):
            return np.zeros((0, width), np.int64)
        table = integer_table(cells, facts)
        if width == 1 and len(table.values) == 1 and isinstance(cells, Table):
            table = Table(table.values.T, lambda row, column: f"entry {row + 1}")
        return _checked_rows(table, width)


@contextmanager
def named_reading(source: File | None, facts: Facts, noun: str = "the counts") -> Iterator[str]:
    """Put the file's name on an error; or, if there is none, on each remark."""
    name = noun if source is None else source_name(source)
    try:
        yield name
    except InputError as error:
        kind = LimitError if isinstance(error, LimitError) else InputError
        raise kind(f"{name}: {error}{facts.hint}") from None
    for remark in dict.fromkeys(facts.remarks):
        warnings.warn(f"{name}: {remark}", stacklevel=4)


def _formula_code(text: str, facts: Facts, keep: bool) -> Code:
    code = formula_code(text, facts)
    if keep and facts.kind != "codeword":
        raise InputError(f"{option('keep', True)} needs a generator matrix, not equations")
    return code


def _saved_code(data: dict[str, Any], facts: Facts, keep: bool) -> Code:
    code = code_from_dict(data)
    if keep and code.encoder.name != "generator":
        raise InputError(
            f"{option('keep', True)} needs a generator matrix; a code file fixes its own encoder"
        )
    facts.state_alphabet(code.alphabet.name, "the code file")
    facts.state("length", code.length, f"the code file, which says length {code.length}")
    fitting = ("parity-check", "generator") if isinstance(code, LinearCode) else ("words",)
    if facts.kind not in fitting:
        facts.state("kind", fitting[0], "the file, which is a code file")
    if facts.moduli and facts.alphabet() != code.alphabet:
        raise InputError(f"{facts.moduli[0].origin} contradicts the code file")
    return code


def _checked_rows(table: Table, width: int) -> Array:
    values = table.values
    if len(values) and values.shape[1] != width:
        raise InputError(
            f"{table.place(0, 0)}: each row must have {counted(width, 'number')}, "
            f"not {values.shape[1]}"
        )
    table.check_range(0, int(values.max(initial=0)), "{} is negative")
    kind = np.int64 if int(values.max(initial=0)) < 1 << 63 else object
    return values.astype(kind).reshape(len(values), width)

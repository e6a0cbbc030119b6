"""From a table of integers to the code that it stands for."""

import numpy as np

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.codes.listed import ListedCode
from asymcodes.algebra.rings.alphabet import Alphabet
from asymcodes.algebra.rings.inputs import signed_levels
from asymcodes.algebra.rings.words import show_word, sort_keys
from asymcodes.algebra.support.errors import InputError, LimitError
from asymcodes.algebra.support.integers import brief, counted
from asymcodes.algebra.support.options import option
from asymcodes.algebra.support.validation import MAX_LENGTH, Levels, check_entries, integer
from asymcodes.formats.read.facts import Facts
from asymcodes.formats.read.grid import Table

MAX_MATRIX_ROWS = 1 << 18
MAY_BE_TRANSPOSED = "the matrix has more rows than columns; it may be stored transposed"


def check_shape(rows: int, columns: int, where: str) -> None:
    """Refuse a declared size before anything of that size is made."""
    check_entries(f"{where}: the matrix", integer(f"{where}: the number of rows", rows, 0), columns)
    integer(f"{where}: the number of columns", columns, 1, MAX_LENGTH)


def check_levels(table: Table, alphabet: Alphabet, may_be_negative: bool) -> Levels:
    """The table as levels; -x stands for the negative of level x."""
    values, q = table.values, alphabet.q
    low = 1 - q if may_be_negative else 0
    least, most = int(values.min(initial=0)), int(values.max(initial=0))
    if least < low or most >= q:
        wrong = (values < low) | (values >= q)
        row, column = divmod(int(np.argmax(wrong)), values.shape[1])
        raise InputError(
            f"{table.place(row, column)}: {brief(int(values[row, column]))} is out of range; "
            f"the levels of {alphabet} are 0..{q - 1}"
        )
    if least >= 0:
        return values.astype(np.uint8, copy=False)
    return signed_levels(alphabet, values)


def table_code(table: Table, facts: Facts, keep: bool) -> Code:
    if facts.kind in ("equations", "codeword"):
        raise InputError(f"the file holds rows of numbers, not {facts.kind}")
    alphabet = facts.alphabet()
    count, length = table.values.shape
    integer("the length", length, 1, MAX_LENGTH)
    facts.state("length", length, f"the rows, which have length {length}")
    is_matrix = facts.kind in ("parity-check", "generator")
    levels = check_levels(table, alphabet, is_matrix)
    if is_matrix and count > MAX_MATRIX_ROWS:
        raise LimitError(f"the matrix has {count} rows; the limit is {MAX_MATRIX_ROWS}")
    if keep and facts.kind != "generator":
        raise InputError(f"{option('keep', True)} needs a generator matrix, not {facts.kind} rows")
    code: Code
    if facts.kind == "parity-check":
        code = LinearCode(levels, alphabet)
    elif facts.kind == "generator":
        code = LinearCode.from_generator(levels, alphabet, keep=keep)
    elif facts.kind == "words":
        code = listed_code(table._replace(values=levels), alphabet, "a list of words")
    else:
        code = listed_code(table, alphabet, "an independent set, given by its vertices")
    facts.hint = ""
    # Our own exports state their rows.
    if is_matrix and count > length and facts.rows is None and code.size in (1, code.q**length):
        facts.remarks.append(MAY_BE_TRANSPOSED)
    facts.has_identity_block = _is_identity(levels[:, :count]) or _is_identity(levels[:, -count:])
    facts.check_claims(code, count)
    return code


def _is_identity(block: Levels) -> bool:
    count, width = block.shape
    return count == width == np.count_nonzero(block) and bool((block.diagonal() == 1).all())


def listed_code(table: Table, alphabet: Alphabet, construction: str) -> ListedCode:
    words = table.values
    if not len(words):
        raise InputError("the list has no words")
    try:
        return ListedCode(words, alphabet, construction=construction)
    except InputError:
        _, firsts, which = np.unique(
            sort_keys(words, alphabet.q), return_index=True, return_inverse=True
        )
        repeats = np.flatnonzero(firsts[which] != np.arange(len(words)))
        if not repeats.size:
            raise
    second = int(repeats[0])
    places = [
        table.place(row, 0).removesuffix(", digit 1") for row in (second, firsts[which[second]])
    ]
    raise InputError(
        f"{places[0]}: the word {show_word(words[second, :60].tolist())} is repeated from "
        f"{places[1]} ({counted(len(repeats), 'repeat')} in all)"
    )

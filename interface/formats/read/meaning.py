"""From a labelled table to the code that it stands for."""

import numpy as np

from asymcodes.algebra.codes.base import Code
from asymcodes.algebra.codes.linear import LinearCode
from asymcodes.algebra.codes.listed import ListedCode
from asymcodes.algebra.rings.alphabet import Alphabet
from asymcodes.algebra.rings.sparse import dense, is_sparse, is_worth_sparse
from asymcodes.algebra.rings.words import show_word, sort_keys
from asymcodes.algebra.support.errors import InputError, LimitError
from asymcodes.algebra.support.integers import counted
from asymcodes.algebra.support.options import option
from asymcodes.algebra.support.validation import MAX_LENGTH, Levels, integer, integer_array
from asymcodes.formats.read.entries import (
    element_values,
    is_number,
    least_gap_field,
    state_symbols,
    values_of,
)
from asymcodes.formats.read.facts import Facts
from asymcodes.formats.read.grid import (
    MAX_MATRIX_ROWS,
    MAY_BE_TRANSPOSED,
    Grid,
    Sheet,
    Table,
    check_levels,
)
from asymcodes.formats.read.numerals import numeral_hint, words_table
from asymcodes.formats.read.packed import packed_table
from asymcodes.formats.read.vertices import vertex_table

# For all other fields of 2^m elements up to 256, they agree with Conway.
_MATLAB_MODULI = {"GF(64)": "x^6+x+1", "GF(128)": "x^7+x^3+1"}


def level_table(sheet: Sheet, facts: Facts) -> Table:
    """The rows of a matrix or a word list."""
    if isinstance(sheet.cells, Grid):
        return _of_tokens(sheet.cells, facts)
    is_binary_check = (facts.kind, facts.q, facts.base) == ("parity-check", 2, None)
    if is_binary_check and is_sparse(values := sheet.cells.values) and is_worth_sparse(values):
        return sheet.cells
    table = integer_table(sheet.cells, facts)
    if sheet.is_final or (facts.base is None and facts.kind != "vertices"):
        return table
    if facts.kind == "vertices":
        return vertex_table(table, facts)
    if facts.base != 10:
        raise InputError(f"this file holds numbers, not digits; give {option('base', 10)}")
    width = table.values.shape[1]
    return words_table(table.values.ravel(), lambda i: table.place(*divmod(i, width)), facts)


def integer_table(cells: Grid | Table, facts: Facts) -> Table:
    """Over no stated alphabet."""
    if isinstance(cells, Grid):
        return packed_table(cells, facts) or cells.table(values_of(cells))
    if cells.values.ndim not in (1, 2):
        raise InputError(f"the array has {cells.values.ndim} axes; a matrix has two")
    return cells._replace(values=np.atleast_2d(integer_array("the array", dense(cells.values))))


def _of_tokens(grid: Grid, facts: Facts) -> Table:
    if not len(grid.ids):
        raise InputError("the file holds no rows below its header")
    symbols, tokens = state_symbols(grid, facts), grid.vocabulary
    are_digits = len(tokens) <= 11 and all(len(t) == 1 and is_number(t) for t in tokens)
    hint = f" (its largest entry is {max(tokens).replace('.', '0')})" if are_digits else ""
    if order := least_gap_field(symbols):
        # GAP writes each entry in its own smallest field, so the code's may be larger.
        hint = f" (its entries lie in GF({order}), but the code may be over an extension)"
    facts.require(hint)
    if symbols:
        return grid.table(element_values(grid, symbols, facts))
    facts.hint = numeral_hint(grid, facts)
    return integer_table(grid, facts)


def table_code(table: Table, facts: Facts, keep: bool) -> Code:
    if facts.kind in ("equations", "codeword"):
        raise InputError(f"the file holds rows of numbers, not {facts.kind}")
    alphabet = facts.alphabet()
    count, length = table.values.shape
    integer("the length", length, 1, MAX_LENGTH)
    facts.state("length", length, f"the rows, which have length {length}")
    is_matrix = facts.kind in ("parity-check", "generator")
    levels = table.values if is_sparse(table.values) else check_levels(table, alphabet, is_matrix)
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
    is_unnamed = not (facts.moduli or facts.has_field_line or facts.has_symbols)
    if is_matrix and is_unnamed and (other := _MATLAB_MODULI.get(alphabet.name)):
        facts.remarks.append(
            f"read modulo Conway's polynomial, {alphabet.polynomial}, but MATLAB and "
            f"galois.ReedSolomon default to {other}; for theirs give {option('modulus', other)}"
        )
    facts.has_identity_block = not is_sparse(levels) and _has_identity(levels)
    facts.check_claims(code, count)
    return code


def _has_identity(levels: Levels) -> bool:
    count, ends = len(levels), (levels[:, : len(levels)], levels[:, -len(levels) :])
    return any(np.count_nonzero(end) == count == (end.diagonal() == 1).sum() for end in ends)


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
